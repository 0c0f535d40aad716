//! Total path loss of three 140 GHz links while a synthetic fog forms and clears.

use fogtab::link::{Air, Humidity, Models, Pressure, Weather};
use fogtab::{Distance, Fog, Temperature, Visibility, Wave};

fn main() -> Result<(), fogtab::Error> {
    let models = Models::built_in();
    let air = Air::new(
        Temperature::from_celsius(5.0),
        Humidity::from_percent(100.0),
        Pressure::from_hpa(1013.25),
    )?;
    for (hour, visibility_m) in [(0, 1000.0), (2, 200.0), (4, 40.0), (6, 200.0), (8, 1000.0)] {
        print!("{hour} h {visibility_m:5} m ");
        let visibility = Visibility::from_m(visibility_m);
        let weather = Weather::clear(air).with_fog(visibility, Fog::ADVECTION);
        let link = models.link(Wave::from_ghz(140.0), &weather)?;
        for distance_km in [0.5, 1.0, 1.5] {
            let losses = link.losses(Distance::from_km(distance_km))?;
            print!(" {:.2}", losses.total.db());
        }
        println!(" dB");
    }
    Ok(())
}
