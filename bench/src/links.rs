//! Times links above 1 THz and slant paths, with new weather for each call. Each time is also given
//! as a multiple of the time for a horizontal link below 1 THz.

use crate::Outcome;
use crate::timing::{Case, case, duration, time_interleaved};
use fogtab::link::{
    Air, Budget, Cloud, Elevation, Geometry, Humidity, Layers, Level, Models, Pressure, Profile,
    Weather,
};
use fogtab::{Distance, Error, Fog, RainRate, Temperature, Visibility, Wave};
use std::cell::RefCell;
use std::hint::black_box;

const POINTS: usize = 1 << 11;
const ROUNDS: usize = 41;
const RADIO_GHZ: [f64; 2] = [10.0, 1000.0];

/// Random numbers from 0 to 1 that set the frequency, atmospheric conditions, fog and path.
type Input = [f64; 4];

fn wave([low_ghz, high_ghz]: [f64; 2], input: &Input) -> Wave {
    Wave::from_ghz(low_ghz + (high_ghz - low_ghz) * input[0])
}

#[inline]
fn weather(&[_, air, fog, _]: &Input) -> Result<Weather, Error> {
    let (temperature, humidity) =
        (Temperature::from_celsius(30.0 * air), Humidity::from_percent(100.0 - 20.0 * fog));
    let air = Air::new(temperature, humidity, Pressure::from_hpa(1000.0 + 20.0 * air))?;
    Ok(Weather::clear(air).with_fog(Visibility::from_m(20.0 + 900.0 * fog), Fog::ADVECTION))
}

/// As many levels as a radiosonde reports, up to 30 km.
fn sounding() -> Result<Vec<Level>, Error> {
    let level = |km: f64| {
        let temperature = Temperature::from_celsius((15.0 - 6.5 * km).max(-56.0));
        let pressure = Pressure::from_hpa(1013.25 * (-km / 7.5).exp());
        Level::new(
            Distance::from_km(km),
            temperature,
            Humidity::from_percent(70.0 - 2.3 * km),
            pressure,
        )
    };
    (0..250).map(|index| level(0.12 * f64::from(index))).collect()
}

fn each<'a, T>(
    name: &str,
    inputs: &'a [Input],
    answer: impl Fn(&Input) -> Result<T, Error> + 'a,
) -> Case<'a> {
    case(name, move || {
        assert!(black_box(inputs).iter().all(|input| black_box(&answer(input)).is_ok()))
    })
}

pub fn run() -> Outcome {
    let mut random = fastrand::Rng::with_seed(4);
    let inputs: Vec<Input> = (0..POINTS).map(|_| [(); 4].map(|()| random.f64())).collect();
    let (models, orbit) = (black_box(Models::built_in()), Distance::from_km(550.0));
    let horizontal = |span_ghz| {
        move |input: &Input| {
            models
                .link(wave(span_ghz, input), &weather(input)?)?
                .losses(Distance::from_km(0.1 + input[3]))
        }
    };
    let clouds = [Cloud::new(Distance::from_km(1.0), Distance::from_km(1.5), 0.3, Some(8.0))];
    let mut fog = Layers::default();
    fog.fog_top = Some(Distance::from_m(200.0));
    let mut cloudy = fog;
    cloudy.clouds = &clouds;
    let elevation = |input: &Input| Elevation::from_deg(1.0 + 89.0 * input[3]);
    let path = |input: &Input, layers: &Layers<'_>, mm_h| {
        let weather = weather(input)?.with_rain(RainRate::from_mm_h(mm_h));
        models.slant(wave(RADIO_GHZ, input), &weather, layers, orbit)
    };
    let (geometry, budget) = (Geometry::default(), Budget::default());
    let (foggy_pass, wet_pass) = (path(&inputs[0], &fog, 0.0)?, path(&inputs[0], &cloudy, 5.0)?);
    let levels = sounding()?;
    let mut measured = Layers::default();
    measured.profile = Some(Profile::new(&levels)?);
    let in_profile = |input: &Input| {
        let (wave, air) = (wave(RADIO_GHZ, input), levels[0].air());
        let aim = measured.aim_at(wave, air, Some(elevation(input)), Some(orbit), None)?;
        models.trace(wave, &Weather::clear(air), &measured, aim)
    };
    let profile_pass = RefCell::new(in_profile(&inputs[0])?);
    let (mut cases, limits): (Vec<_>, Vec<_>) = [
        (each("horizontal link below 1 THz", &inputs, horizontal(RADIO_GHZ)), None),
        (each("horizontal link, 1 to 15 THz", &inputs, horizontal([1001.0, 14_990.0])), Some(5.0)),
        (
            each("horizontal link, 20 µm to 413 nm", &inputs, horizontal([15_010.0, 725_000.0])),
            Some(5.0),
        ),
        (
            each("Earth-space path through fog", &inputs, |input| {
                path(input, &fog, 0.0)?.figures(elevation(input), geometry, budget)
            }),
            Some(30.0),
        ),
        (
            each("the same with cloud and rain", &inputs, |input| {
                path(input, &cloudy, 5.0)?.figures(elevation(input), geometry, budget)
            }),
            Some(30.0),
        ),
        (
            each("new elevation on a prepared path, in fog", &inputs, |input| {
                foggy_pass.figures(elevation(input), geometry, budget)
            }),
            Some(1.0),
        ),
        (
            each("the same with cloud and rain", &inputs, |input| {
                wet_pass.figures(elevation(input), geometry, budget)
            }),
            Some(1.0),
        ),
        (
            each("two antennas up to 2 km apart, in fog", &inputs, |input| {
                let (wave, weather) = (wave(RADIO_GHZ, input), weather(input)?);
                let heights = [10.0 + 40.0 * input[1], 1.5 + 20.0 * input[2]].map(Distance::from_m);
                let distance = Distance::from_km(0.1 + 1.9 * input[3]);
                let aim = fog.aim_between(wave, weather.air, heights, distance)?;
                models.trace(wave, &weather, &fog, aim)?.figures(geometry, budget)
            }),
            None,
        ),
        (
            each("Earth-space path, profile of 250 levels", &inputs, |input| {
                in_profile(input)?.figures(geometry, budget)
            }),
            None,
        ),
        (
            each("new elevation in that profile", &inputs, |input| {
                let mut path = profile_pass.borrow_mut();
                path.set_elevation(elevation(input))?;
                path.figures(geometry, budget)
            }),
            None,
        ),
    ]
    .into_iter()
    .unzip();
    let times = time_interleaved(&mut cases, ROUNDS, POINTS);
    for ((case, time), limit) in cases.iter().zip(&times).zip(limits) {
        let links = time.fastest / times[0].fastest;
        let verdict = limit.map(|limit| {
            format!(" (at most {limit}: {})", if links <= limit { "met" } else { "MISSED" })
        });
        println!(
            "  {:44} {:>10}  {links:7.2}× horizontal link{}",
            case.name,
            duration(time.fastest),
            verdict.unwrap_or_default()
        );
    }
    Ok(())
}
