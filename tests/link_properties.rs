//! What must hold for a whole link, on seeded random inputs of every kind.

use fastrand::Rng;
use fogtab::Distance;
use fogtab::link::Cloud;
use fogtab_input::{Lines, Values};
use fogtab_scenario::link::{Engine, Input, Output, ProfileData, Request};

fn between(random: &mut Rng, from: f64, to: f64) -> f64 {
    from + (to - from) * random.f64()
}

fn logarithmic(random: &mut Rng, from: f64, to: f64) -> f64 {
    from * (to / from).powf(random.f64())
}

/// A rough profile, with inversions, ducts and patches of cloud.
fn random_profile(random: &mut Rng) -> ProfileData {
    let (mut metres, mut columns) = (between(random, -50.0, 2000.0), [const { Vec::new() }; 5]);
    for _ in 0..random.usize(2..40) {
        let celsius = (20.0 - 0.0065 * metres).max(-60.0) + between(random, -6.0, 6.0);
        let lwc_g_m3 = if random.bool() { 0.0 } else { between(random, -0.001, 0.4) };
        let level = [
            metres,
            1013.0 * (-metres / 8e3).exp(),
            celsius,
            between(random, 0.0, 105.0),
            lwc_g_m3,
        ];
        columns.iter_mut().zip(level).for_each(|(column, value)| column.push(value));
        metres += logarithmic(random, 5.0, 3000.0);
    }
    let names = ["height_m", "pressure_hpa", "temperature_c", "humidity_percent", "lwc_g_m3"];
    let named: Vec<_> =
        names.into_iter().zip(columns.iter().map(|column| Values::Numbers(column))).collect();
    ProfileData::read(Lines::of_columns(&named).unwrap()).unwrap()
}

fn random_request(random: &mut Rng, kind: usize, has_profile: bool) -> Request {
    let mut request = Request::default();
    request
        .set(Input::Frequency, logarithmic(random, 1.0, 8e5))
        .set(Input::Distance, logarithmic(random, 0.01, 300.0))
        .set(Input::WaterContent, logarithmic(random, 1e-5, 1.0))
        .set(Input::EffectiveRadius, logarithmic(random, 1.0, 40.0))
        .set(Input::Rain, logarithmic(random, 0.01, 80.0));
    if !has_profile {
        request
            .set(Input::Temperature, between(random, -25.0, 40.0))
            .set(Input::Humidity, between(random, 0.0, 110.0))
            .set(Input::Pressure, between(random, 600.0, 1080.0));
    }
    if kind > 0 {
        request.set(Input::FogTop, logarithmic(random, 0.005, 0.9));
    }
    if kind == 1 {
        request.set(Input::Elevation, logarithmic(random, 1.0, 90.0));
    } else if kind == 2 {
        let tx_m = logarithmic(random, 1.0, 1e4);
        let rx_m = if random.u8(..5) == 0 { tx_m } else { logarithmic(random, 1.0, 1e4) };
        request.set(Input::TxHeight, tx_m).set(Input::RxHeight, rx_m);
    }
    request
}

/// Calls `check` with random requests: horizontal, by elevation and between antennas, the last two
/// also in a profile.
fn for_random_links(seed: u64, mut check: impl FnMut(&mut Rng, &Engine<'_>, Request) -> bool) {
    let (mut random, mut counts) = (Rng::with_seed(seed), [0; 5]);
    let clouds = [Cloud::new(Distance::from_km(1.0), Distance::from_km(1.6), 0.3, Some(9.0))];
    for _ in 0..60 {
        let profile = random_profile(&mut random);
        for (index, (kind, has_profile)) in
            [(0, false), (1, false), (2, false), (1, true), (2, true)].into_iter().enumerate()
        {
            let engine = Engine::default().with_clouds(if kind > 0 { &clouds } else { &[] });
            let engine = if has_profile { engine.with_profile(&profile) } else { engine };
            for _ in 0..25 {
                let request = random_request(&mut random, kind, has_profile);
                counts[index] += usize::from(check(&mut random, &engine, request));
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 300), "too few inputs were accepted: {counts:?}");
}

#[test]
fn swapping_the_two_ends_changes_nothing() {
    for_random_links(1, |_, engine, mut request| {
        request.set(Input::Power, 10.0).set(Input::TxGain, 30.0).set(Input::RxGain, 5.0);
        let mut swapped = request;
        for [a, b] in [[Input::TxHeight, Input::RxHeight], [Input::TxGain, Input::RxGain]] {
            swapped.set(a, request.get(b)).set(b, request.get(a));
        }
        let [found, expected] = [swapped, request].map(|request| {
            let answer = engine.answer(&request).ok()?;
            Some(Output::ALL.iter().map(|&output| answer.get(output)).collect::<Vec<_>>())
        });
        assert_eq!(found, expected, "{request:?}");
        found.is_some()
    });
}

#[test]
fn attenuation_never_falls_as_the_distance_the_rain_or_the_liquid_water_rises() {
    for (seed, input) in (2..).zip([Input::Distance, Input::Rain, Input::WaterContent]) {
        for_random_links(seed, |random, engine, request| {
            let mut more = request;
            more.set(input, request.get(input).unwrap() * (1.0 + logarithmic(random, 0.01, 1.0)));
            let (Ok(before), Ok(after)) = (engine.answer(&request), engine.answer(&more)) else {
                return false;
            };
            // A longer ray between the same heights runs lower. It may then pass under a cloud, or
            // under the humid layers of a profile.
            let sinks = input == Input::Distance && request.has(Input::TxHeight);
            let parts: &[Output] = match (sinks, engine.profile_data()) {
                (true, Some(_)) => &[Output::Fog, Output::Rain],
                (true, None) => &[Output::Gas, Output::Fog, Output::Rain],
                _ => &[Output::Gas, Output::Fog, Output::Rain, Output::Cloud],
            };
            let [before_db, after_db] = [before, after]
                .map(|answer| parts.iter().filter_map(|&part| answer.get(part)).sum::<f64>());
            assert!(
                after_db >= before_db * (1.0 - 1e-6),
                "{input:?}: {before_db} {after_db} {request:?}"
            );
            true
        });
    }
}

#[test]
fn no_accepted_input_gives_nan_or_a_gain() {
    let extremes = [
        0.0,
        -0.0,
        1e-300,
        1e-13,
        -1e-4,
        1e-6,
        1.0,
        90.0,
        105.0,
        1e5,
        1e9,
        1e300,
        f64::INFINITY,
        f64::NAN,
    ];
    for_random_links(5, |random, engine, mut request| {
        match random.u8(..4) {
            0 => request.set(Input::EffectiveRadius, None).set(Input::DropletNumber, 100.0),
            1 => request.set(Input::WaterContent, None).set(Input::CloudWater, 1e-4),
            2 => {
                request.fog = engine.find_fog("any").ok();
                request
                    .set(Input::WaterContent, None)
                    .set(Input::EffectiveRadius, None)
                    .set(Input::Visibility, 0.3)
            }
            _ => request.set(Input::Budget, 150.0),
        };
        let given: Vec<_> =
            Input::ALL.iter().copied().filter(|&input| request.has(input)).collect();
        for _ in 0..random.u8(..3) {
            request
                .set(given[random.usize(..given.len())], extremes[random.usize(..extremes.len())]);
        }
        let Ok(answer) = engine.clamped_answer(&request) else { return false };
        answer.each(|output, value| {
            assert!(value.is_none_or(f64::is_finite), "{output:?}: {request:?}")
        });
        for output in [
            Output::Gas,
            Output::Fog,
            Output::Cloud,
            Output::Rain,
            Output::NoiseTemperature,
            Output::SkyTemperature,
        ] {
            assert!(answer.get(output).is_none_or(|value| value >= 0.0), "{output:?}: {request:?}");
        }
        true
    });
}
