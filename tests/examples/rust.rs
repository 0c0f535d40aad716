use fogtab::{Attenuation, Contrast, Droplets, Error, Fog, Point, Table, Temperature, Visibility, Wave};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let table = Table::thz();
    let (wave, fog, cool) = (Wave::from_ghz(300.0), Fog::named("sea"), Temperature::from_celsius(4.0));

    // All quantities, for a weather station's report.
    let reported = Visibility::from_m(150.0).reported_at(Contrast::FivePercent);
    let all = table.quantities(wave, reported, fog, cool)?;
    assert!(all.absorption_per_km > all.scattering_per_km);

    // A batch fills your buffer.
    let points = [50.0, 500.0].map(|m| Point::new(wave, Visibility::from_m(m), fog, cool));
    let mut losses = [Attenuation::default(); 2];
    table.attenuation_batch(&points, &mut losses)?;

    // A channel is fastest where only visibility varies.
    let channel = table.channel(wave, fog, cool)?;
    assert!(channel.attenuation(reported)? < losses[0]);

    // Measured droplets: g/m³ and effective radius in µm.
    table.droplet_attenuation(wave, Droplets::new(0.2, 8.0), cool)?;

    // Out of range is an error, and clamping is your choice.
    let blind = Visibility::from_m(0.0);
    assert!(matches!(channel.attenuation(blind), Err(Error::OutOfRange { .. })));
    channel.attenuation(table.clamp_visibility(blind))?;
    Ok(())
}
