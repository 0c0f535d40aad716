use fogtab::{Fog, Table, Temperature, Visibility, Wave};

fn main() -> Result<(), fogtab::Error> {
    let frequency = Wave::from_ghz(300.0);
    let visibility = Visibility::from_m(100.0);
    let temperature = Temperature::from_celsius(10.0);
    let attenuation = Table::thz().attenuation(frequency, visibility, Fog::ADVECTION, temperature)?;
    println!("{:.3} dB/km", attenuation.db_per_km()); // 6.456
    Ok(())
}
