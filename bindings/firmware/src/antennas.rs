//! Calculates a path between two antennas through a measured profile, and prints the total path loss
//! in units of 1e-6 dB.

use crate::board;
use core::hint::black_box;
use fogtab::link::{Budget, Geometry, Humidity, Layers, Level, Models, Pressure, Profile, Weather};
use fogtab::{Distance, Table, Temperature, Wave};

fn level([metres, celsius, percent, hpa, lwc_g_m3]: [f64; 5]) -> Option<Level> {
    let (temperature, humidity) =
        (Temperature::from_celsius(celsius), Humidity::from_percent(percent));
    let level =
        Level::new(Distance::from_m(metres), temperature, humidity, Pressure::from_hpa(hpa));
    level.ok()?.with_cloud(lwc_g_m3, Some(8.0)).ok()
}

#[inline(never)]
pub fn run(table: &Table<'_>) -> Option<()> {
    let models = black_box(Models::default().with_fog_table(table));
    let [low, high] = black_box([[0.0, 10.0, 100.0, 1000.0, 0.2], [900.0, 5.0, 80.0, 897.0, 0.0]]);
    let levels = [level(low)?, level(high)?];
    let mut layers = Layers::default();
    layers.profile = Some(Profile::new(black_box(&levels[..])).ok()?);
    let (wave, air, layers) = black_box((Wave::from_ghz(140.0), levels[0].air(), layers));
    let heights = black_box([100.0, 120.0]).map(Distance::from_m);
    let aim = layers.aim_between(wave, air, heights, black_box(Distance::from_km(30.0))).ok()?;
    let path = models.trace(wave, &Weather::clear(air), &layers, aim);
    let figures = path.as_ref().ok()?.figures(Geometry::default(), Budget::default());
    board::print(b"# antennas: ");
    board::print_number((1e6 * figures.ok()?.total?.db()) as u64, b'\n');
    Some(())
}
