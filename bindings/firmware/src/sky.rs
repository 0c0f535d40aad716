//! Calculates a slant path up to a height of 2 km with each model of gaseous absorption, and prints
//! the total path loss in units of 1e-6 dB.

use crate::board;
use core::hint::black_box;
use fogtab::link::{
    Air, Budget, Cloud, Elevation, Geometry, Humidity, Layers, Models, Pressure, Weather,
};
use fogtab::{Distance, Fog, Table, Temperature, Visibility, Wave};

#[inline(never)]
pub fn run(table: &Table<'_>) -> Option<()> {
    let models = black_box(Models::default().with_fog_table(table).with_built_in_gas());
    let (celsius, percent) = (Temperature::from_celsius(10.0), Humidity::from_percent(100.0));
    let clear = Weather::clear(Air::new(celsius, percent, Pressure::from_hpa(1013.25)).ok()?);
    let clouds = [Cloud::new(Distance::from_km(1.0), Distance::from_km(1.5), 0.3, Some(8.0))];
    let mut cloudy = Layers::default();
    (cloudy.fog_top, cloudy.clouds) = (Some(Distance::from_m(200.0)), &clouds);
    let foggy = clear.with_fog(Visibility::from_m(100.0), Fog::ADVECTION);
    for (ghz, weather, layers) in black_box([
        (140.0, &foggy, &cloudy),
        (3400.0, &foggy, &cloudy),
        (228_849.0, &clear, &Layers::default()),
    ]) {
        let (elevation, height) = (Elevation::from_deg(30.0), Distance::from_km(2.0));
        let (elevation, height, length) = black_box((Some(elevation), Some(height), None));
        let aim = layers.aim(weather.air, elevation, height, length).ok()?;
        let path = models.slant(Wave::from_ghz(ghz), weather, layers, aim.height);
        let figures =
            path.as_ref().ok()?.figures(aim.elevation, Geometry::default(), Budget::default());
        board::print(b"# slant: ");
        board::print_number((1e6 * figures.ok()?.total?.db()) as u64, b'\n');
    }
    Some(())
}
