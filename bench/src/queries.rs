//! Queries at random points of the `thz` table, in advection and radiation fog.
//!
//! interpn gets the same nodes, takes its own logarithms and checks its ranges. It runs in both
//! precisions and with both of its cubics, and the fastest of the four is the one compared.

use crate::Outcome;
use crate::timing::{Entrant, against_fastest, entrant, race, show};
use fogtab::internal::Grid;
use fogtab::{Attenuation, Droplets, Fog, Point, Quantity, Table, Temperature, Visibility, Wave};
use fogtab_generator::internal::p840_db_per_km_per_g_m3;
use interpn::{MultiBsplineRegular, MulticubicRegular};
use std::hint::black_box;

const POINTS: usize = 1 << 16;
const ROUNDS: usize = 101;
const FOGS: [Fog; 2] = [Fog::ADVECTION, Fog::RADIATION];

/// Wavelength in µm, visibility in km, temperature in °C, and a place in [`FOGS`].
type Input = (f64, f64, f64, usize);

fn inputs() -> Vec<Input> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..POINTS)
        .map(|_| {
            (
                20.0 * 1498f64.powf(random.f64()),
                0.01 * 1e4f64.powf(random.f64()),
                80.0 * random.f64() - 30.0,
                random.usize(..2),
            )
        })
        .collect()
}

fn point(&(um, km, celsius, fog): &Input) -> Point {
    Point::new(
        Wave::from_um(um),
        Visibility::from_km(km),
        FOGS[fog],
        Temperature::from_celsius(celsius),
    )
}

#[inline]
fn query(table: &Table<'_>, point: Point) -> f64 {
    table
        .attenuation(point.wave, point.visibility, point.fog, point.temperature)
        .map_or(f64::NAN, Attenuation::db_per_km)
}

/// Runs `answer` on each input in turn.
fn one_by_one<'a>(
    name: impl Into<String>,
    inputs: &'a [Input],
    answer: impl Fn(&Input) -> f64 + 'a,
) -> Entrant<'a> {
    let mut out = vec![0.0; inputs.len()];
    entrant(name, move || {
        for (input, out) in black_box(inputs).iter().zip(&mut out) {
            *out = answer(input);
        }
        black_box(&mut out);
    })
}

#[inline]
fn is_in_range(&(um, km, celsius, _): &Input) -> bool {
    (19.99..=29_979.0).contains(&um)
        && (0.01..=100.0).contains(&km)
        && (-30.0..=50.0).contains(&celsius)
}

/// Adds interpn's entrants in one precision. Its tables are leaked, as they live to the end anyway.
macro_rules! add_peers {
    ($float:ty, $grid:expr, $inputs:expr, $singles:expr, $batches:expr) => {{
        let [wavelengths, visibilities, fogs, temperatures] = $grid.shape();
        let dims = [wavelengths, visibilities, temperatures];
        let ends = |axis: usize| [0, dims[axis] - 1].map(|node| $grid.axes[axis].nodes[node]).map(|end| if axis < 2 { end.ln() } else { end });
        let starts = [0, 1, 2].map(|axis| ends(axis)[0] as $float);
        let steps = [0, 1, 2].map(|axis| ((ends(axis)[1] - ends(axis)[0]) / (dims[axis] - 1) as f64) as $float);
        let values = [0, 1].map(|fog| -> &'static [$float] {
            let rows = $grid.values[Quantity::Attenuation as usize].chunks(temperatures).skip(fog).step_by(fogs);
            rows.flatten().map(|&value| <$float>::from(value).ln()).collect::<Vec<_>>().leak()
        });
        let cubics = [MulticubicRegular::new(dims, starts, steps, values[0], false)?, MulticubicRegular::new(dims, starts, steps, values[1], false)?];
        let spline = |values: &'static [$float]| {
            MultiBsplineRegular::from_values_with_workspace(dims, starts, steps, values, vec![0.0; values.len()].leak(), &mut vec![0.0; values.len()], false)
        };
        let splines = [spline(values[0])?, spline(values[1])?];
        add_peers!(@one $float, "cubic", cubics, $inputs, $singles, $batches);
        add_peers!(@one $float, "B-spline", splines, $inputs, $singles, $batches);
    }};
    (@one $float:ty, $kind:literal, $by_fog:expr, $inputs:expr, $singles:expr, $batches:expr) => {{
        let (name, by_fog) = (concat!("interpn ", $kind, " ", stringify!($float)), &*Box::leak(Box::new($by_fog)));
        let coordinates = |&(um, km, celsius, _): &Input| [(um as $float).ln(), (km as $float).ln(), celsius as $float];
        let single = move |input: &Input| match is_in_range(input).then(|| by_fog[input.3].interp_one(coordinates(input))) {
            Some(Ok(logarithm)) => f64::from(logarithm.exp()),
            _ => f64::NAN,
        };
        // The race is fair only if both do the same job.
        assert!($inputs.iter().all(|input| (single(input) / query(Table::thz(), point(input)) - 1.0).abs() < 0.02), "{name} disagrees");
        $singles.push(one_by_one(name, $inputs, single));

        // Its batch call takes one table, so it is spared the change of fog from point to point.
        let (mut columns, mut out) = ([(); 3].map(|()| vec![0.0; POINTS]), vec![0.0; POINTS]);
        $batches.push(entrant(name, move || {
            for (place, input) in black_box($inputs).iter().enumerate() {
                assert!(is_in_range(input));
                [columns[0][place], columns[1][place], columns[2][place]] = coordinates(input);
            }
            assert!(by_fog[0].interp(&[&columns[0], &columns[1], &columns[2]], &mut out).is_ok());
            out.iter_mut().for_each(|value| *value = value.exp());
            black_box(&mut out);
        }));
    }};
}

pub fn run() -> Outcome {
    let (table, inputs) = (black_box(Table::thz()), &*inputs().leak());
    let (points, mut out) =
        (inputs.iter().map(point).collect::<Vec<_>>(), vec![Attenuation::default(); POINTS]);
    let mut singles = vec![one_by_one("one query", inputs, |input| query(table, point(input)))];
    let mut batches = vec![entrant("a query in a batch", move || {
        assert!(table.attenuation_batch(black_box(&points), &mut out).is_ok());
        black_box(&mut out);
    })];
    let grid = Grid::from_table(table)?;
    add_peers!(f32, grid, inputs, singles, batches);
    add_peers!(f64, grid, inputs, singles, batches);
    against_fastest(singles, ROUNDS, POINTS, 3.0);
    against_fastest(batches, ROUNDS, POINTS, 5.0);
    channel(table, inputs)?;
    other_calls(table, inputs)
}

fn channel(table: &Table<'_>, inputs: &[Input]) -> Outcome {
    let (wave, temperature) = black_box((Wave::from_ghz(300.0), Temperature::from_celsius(10.0)));
    let channel = table.channel(wave, Fog::ADVECTION, temperature)?;
    let coefficient = p840_db_per_km_per_g_m3(wave, temperature).ok_or("P.840 covers 300 GHz")?;
    let visibilities: Vec<Visibility> =
        inputs.iter().map(|input| Visibility::from_km(input.1)).collect();
    let [mut ours, mut double, mut single] = [(); 3].map(|()| vec![Attenuation::default(); POINTS]);
    fn power_law(
        visibilities: &[Visibility],
        out: &mut [Attenuation],
        db_per_km: impl Fn(f64) -> f64,
    ) {
        for (visibility, out) in black_box(visibilities).iter().zip(black_box(out)) {
            *out = Attenuation::from_db_per_km(db_per_km(visibility.km()));
        }
    }
    let entrants = vec![
        entrant("a query in a batch on a channel", || {
            assert!(
                channel.attenuation_batch(black_box(&visibilities), black_box(&mut ours)).is_ok()
            )
        }),
        entrant("power law f64", || {
            power_law(&visibilities, &mut double, |km| coefficient * (18.35 * km).powf(-1.43))
        }),
        entrant("power law f32", || {
            power_law(&visibilities, &mut single, |km| {
                coefficient * f64::from((18.35 * km as f32).powf(-1.43))
            })
        }),
    ];
    against_fastest(entrants, ROUNDS, POINTS, 1.0);
    Ok(())
}

fn other_calls(table: &Table<'_>, inputs: &[Input]) -> Outcome {
    let (wave, temperature) = (Wave::from_ghz(300.0), Temperature::from_celsius(10.0));
    let channel = table.channel(wave, Fog::ADVECTION, temperature)?;
    let mut entrants = [
        one_by_one("one query on a channel", inputs, |input| {
            channel
                .attenuation(Visibility::from_km(input.1))
                .map_or(f64::NAN, Attenuation::db_per_km)
        }),
        one_by_one("all quantities", inputs, |input| {
            let Point { wave, visibility, fog, temperature, .. } = point(input);
            black_box(table.quantities(wave, visibility, fog, temperature))
                .map_or(f64::NAN, |found| found.lwc_g_m3)
        }),
        one_by_one("one query by water content and radius", inputs, |input| {
            let droplets = Droplets::new(0.1, 1.0 + 0.39 * input.1);
            table
                .droplet_attenuation(
                    Wave::from_um(input.0),
                    droplets,
                    Temperature::from_celsius(input.2),
                )
                .map_or(f64::NAN, Attenuation::db_per_km)
        }),
        one_by_one("one query of the optical table", inputs, |input| {
            let (wave, visibility) =
                (Wave::from_um(7.8 + 0.24 * input.2), Visibility::from_km(0.01 + 0.09 * input.1));
            query(Table::optical(), Point::new(wave, visibility, FOGS[input.3], temperature))
        }),
    ];
    let times = race(&mut entrants, ROUNDS, POINTS);
    entrants.iter().zip(times).for_each(|(entrant, time)| show(&entrant.name, time.fastest));
    Ok(())
}
