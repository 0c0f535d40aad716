//! Link tables, with a new temperature, humidity, pressure and fog at every point, and rain at a
//! third of them. The peer is interpn's fastest single query, as in `queries`.

use crate::Outcome;
use crate::queries::{IN_RANGE, POINTS, ROUNDS, interpn_queries};
use crate::timing::{Case, case, duration, each_against_fastest, seconds};
use fogtab::link::{DropletSize, Humidity, LinkTable, LiquidWater, Models, Pressure, WeatherState};
use fogtab::{Attenuation, Fog, RainRate, Temperature, Visibility, Wave};
use std::hint::black_box;

/// Returns the states by visibility, and those in the variables of a weather model. `coldest_c`
/// allows for the rain table, which starts at 0 °C.
fn states(coldest_c: f64) -> [&'static [WeatherState]; 2] {
    let mut random = fastrand::Rng::with_seed(5);
    let (by_visibility, by_water): (Vec<_>, Vec<_>) = (0..POINTS)
        .map(|_| {
            let fog = Fog::from_bits(random.u64(..6));
            let mut between = |low: f64, high: f64| low + (high - low) * random.f64();
            let temperature = Temperature::from_celsius(between(coldest_c, 40.0));
            let pressure = Pressure::from_hpa(between(600.0, 1100.0));
            let percent = between(0.0, 100.0);
            let rain = RainRate::from_mm_h(between(-100.0, 50.0).max(0.0));
            let visibility = Visibility::from_km(10f64.powf(between(-2.0, 2.0)));
            let humidity = Humidity::from_percent(percent);
            let state = WeatherState::new(temperature, humidity, pressure);

            let percent_per_g_kg = Humidity::from_specific_humidity(1e-3, temperature, pressure);
            let kg_kg = 1e-3 * percent / percent_per_g_kg.percent();
            let cell = WeatherState::with_specific_humidity(temperature, kg_kg, pressure);
            let water = LiquidWater::CloudWaterKgKg(between(-2e-4, 6e-4).max(0.0));
            let size = DropletSize::NumberPerCm3(between(20.0, 500.0));
            (
                state.with_fog(visibility, fog).with_rain(rain),
                cell.with_droplets(water, size).with_rain(rain),
            )
        })
        .unzip();
    [by_visibility.leak(), by_water.leak()]
}

fn batch<'a>(name: &str, table: &'a LinkTable<'_>, states: &'a [WeatherState]) -> Case<'a> {
    let mut out = vec![Attenuation::default(); states.len()];
    case(name, move || {
        table.attenuation_batch(black_box(states), black_box(&mut out)).expect(IN_RANGE)
    })
}

fn one_by_one<'a>(name: &str, table: &'a LinkTable<'_>, states: &'a [WeatherState]) -> Case<'a> {
    let mut out = vec![Attenuation::default(); states.len()];
    case(name, move || {
        for (state, out) in black_box(states).iter().zip(black_box(&mut out)) {
            *out = table.attenuation(state).expect(IN_RANGE);
        }
    })
}

/// Prints the median and the longest time to prepare a table, over the whole range of frequencies.
fn preparation(models: Models<'_>) {
    let mut times: Vec<f64> = (0..=200)
        .map(|step| {
            let wave = Wave::from_ghz(15_000f64.powf(f64::from(step) / 200.0));
            let prepare = || assert!(black_box(&LinkTable::new(models, wave)).is_ok());
            (0..5).map(|_| seconds(prepare)).fold(f64::INFINITY, f64::min)
        })
        .collect();
    times.sort_by(f64::total_cmp);
    println!(
        "  preparing a table: median {}, longest {} (target under 1 ms)",
        duration(times[times.len() / 2]),
        duration(times[times.len() - 1])
    );
    println!("  its size: {} bytes (target under 32 KiB)", size_of::<LinkTable<'_>>());
}

pub fn run() -> Outcome {
    let models = black_box(Models::built_in());
    let radio = LinkTable::new(models, Wave::from_ghz(140.0))?;
    let microwave = LinkTable::new(models, Wave::from_ghz(5.8))?;
    let terahertz = LinkTable::new(models, Wave::from_thz(3.4))?;
    let ([by_visibility, by_water], [warm, _]) = (states(-30.0), states(0.0));
    let ours = vec![
        (batch("by visibility, in a batch", &radio, by_visibility), 6.0),
        (one_by_one("by visibility, one call", &radio, by_visibility), 1.5),
        (batch("by cloud water and number, in a batch", &radio, by_water), 3.0),
        (one_by_one("by cloud water and number, one call", &radio, by_water), 0.75),
        (batch("at 5.8 GHz, in a batch", &microwave, by_visibility), 6.0),
        (one_by_one("at 5.8 GHz, one call", &microwave, by_visibility), 1.5),
        (batch("at 3.4 THz with Mie rain, in a batch", &terahertz, warm), 6.0),
        (one_by_one("at 3.4 THz with Mie rain, one call", &terahertz, warm), 1.5),
    ];
    each_against_fastest(ours, interpn_queries()?, ROUNDS, POINTS);
    preparation(models);
    Ok(())
}
