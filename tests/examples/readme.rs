use fogtab::{Fog, Table, Temperature, Visibility, Wave};

fn main() -> Result<(), fogtab::Error> {
    let (wave, visibility) = (Wave::from_ghz(300.0), Visibility::from_m(100.0));
    let loss = Table::thz().attenuation(wave, visibility, Fog::ADVECTION, Temperature::from_celsius(10.0))?;
    println!("{:.3} dB/km", loss.db_per_km()); // 6.456
    Ok(())
}
