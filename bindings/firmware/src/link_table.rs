//! Prepares a link table, and prints the specific attenuation from one call and from a batch in units
//! of 1e-6 dB/km.

use crate::board;
use core::hint::black_box;
use fogtab::link::{Humidity, LinkTable, Models, Pressure, WeatherState};
use fogtab::{Attenuation, Fog, RainRate, Table, Temperature, Visibility, Wave};

#[inline(never)]
pub fn run(table: &Table<'_>) -> Option<()> {
    let models = black_box(Models::default().with_fog_table(table));
    let prepared = LinkTable::new(models, black_box(Wave::from_ghz(140.0)));
    let prepared = prepared.as_ref().ok().filter(|prepared| prepared.is_fitted())?;
    let temperature = Temperature::from_celsius(10.0);
    let state =
        WeatherState::new(temperature, Humidity::from_percent(90.0), Pressure::from_hpa(1000.0))
            .with_fog(Visibility::from_m(100.0), Fog::ADVECTION)
            .with_rain(RainRate::from_mm_h(5.0));
    let mut batch = [Attenuation::default()];
    prepared.attenuation_batch(black_box(&[state]), &mut batch).ok()?;
    for attenuation in [prepared.attenuation(black_box(&state)).ok()?, batch[0]] {
        board::print(b"# link table: ");
        board::print_number((1e6 * attenuation.db_per_km()) as u64, b'\n');
    }
    Some(())
}
