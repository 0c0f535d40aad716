//! Total path loss of three 140 GHz links while a synthetic fog forms and clears.

use fogtab::link::{Humidity, LinkTable, Models, Pressure, WeatherState, free_space_loss};
use fogtab::{Distance, Fog, Temperature, Visibility, Wave};

fn main() -> Result<(), fogtab::Error> {
    let frequency = Wave::from_ghz(140.0);
    let table = LinkTable::new(Models::built_in(), frequency)?;
    let clear = WeatherState::new(
        Temperature::from_celsius(5.0),
        Humidity::from_percent(100.0),
        Pressure::from_hpa(1013.25),
    );
    for (hour, visibility_m) in [(0, 1000.0), (2, 200.0), (4, 40.0), (6, 200.0), (8, 1000.0)] {
        print!("{hour} h {visibility_m:5} m ");
        let state = clear.with_fog(Visibility::from_m(visibility_m), Fog::ADVECTION);
        let attenuation = table.attenuation(&state)?;
        for distance in [0.5, 1.0, 1.5].map(Distance::from_km) {
            let path_loss = free_space_loss(frequency, distance)? + attenuation * distance;
            print!(" {:.2}", path_loss.db());
        }
        println!(" dB");
    }
    Ok(())
}
