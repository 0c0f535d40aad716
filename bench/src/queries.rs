//! Queries at random points of the `thz` table, in advection and radiation fog.
//!
//! interpn gets the same nodes, takes its own logarithms and checks its ranges. It runs in both
//! precisions and with both of its cubics, and the fastest of the four is the one compared.

use crate::Outcome;
use crate::timing::{
    Case, NO_TARGET, against_fastest, case, each_against_fastest, show, time_and_show,
    time_interleaved,
};
use fogtab::grid::Grid;
use fogtab::link::{Air, Humidity, Models, Pressure, Weather, gas_attenuation};
use fogtab::{
    Attenuation, Distance, DropletPoint, Droplets, Fog, Point, Quantity, RainModel, RainRate,
    Table, Temperature, Visibility, Wave,
};
use fogtab_generator::comparison::p840_db_per_km_per_g_m3;
use interpn::{MultiBsplineRegular, MulticubicRegular};
use ndarray::{Array1, Array2, Axis, arr0};
use std::hint::black_box;

pub const POINTS: usize = 1 << 16;
pub const ROUNDS: usize = 101;
/// A query that fails would be quick, so none may.
pub const IN_RANGE: &str = "the point is in range";
const FOGS: [Fog; 2] = [Fog::ADVECTION, Fog::RADIATION];

/// Wavelength in µm, visibility in km, temperature in °C, and an index into [`FOGS`].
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
) -> Case<'a> {
    let mut out = vec![0.0; inputs.len()];
    case(name, move || {
        for (input, out) in black_box(inputs).iter().zip(&mut out) {
            *out = answer(input);
        }
        black_box(&mut out);
    })
}

fn batch<'a>(name: &str, table: &'a Table<'_>, inputs: &[Input]) -> Case<'a> {
    let (points, mut out) =
        (inputs.iter().map(point).collect::<Vec<_>>(), vec![Attenuation::default(); POINTS]);
    case(name, move || {
        table.attenuation_batch(black_box(&points), black_box(&mut out)).expect(IN_RANGE)
    })
}

#[inline]
fn all_quantities(table: &Table<'_>, input: &Input) -> f64 {
    let Point { wave, visibility, fog, temperature, .. } = point(input);
    black_box(&table.quantities(wave, visibility, fog, temperature))
        .as_ref()
        .expect(IN_RANGE)
        .lwc_g_m3
}

#[inline]
fn is_in_range(&(um, km, celsius, _): &Input) -> bool {
    (19.99..=29_979.0).contains(&um)
        && (0.01..=100.0).contains(&km)
        && (-30.0..=50.0).contains(&celsius)
}

/// Adds interpn's cases in one precision. Its tables are leaked, as they live to the end anyway.
macro_rules! add_peers {
    ($float:ty, $grid:expr, $inputs:expr, $singles:expr, $batches:expr) => {{
        let [wavelengths, visibilities, _, temperatures] = $grid.outline().shape();
        let dims = [wavelengths, visibilities, temperatures];
        let ends = |axis: usize| [0, dims[axis] - 1].map(|node| $grid.outline().axes[axis].nodes[node]).map(|end| if axis < 2 { end.ln() } else { end });
        let starts = [0, 1, 2].map(|axis| ends(axis)[0] as $float);
        let steps = [0, 1, 2].map(|axis| ((ends(axis)[1] - ends(axis)[0]) / (dims[axis] - 1) as f64) as $float);
        let values = [0, 1].map(|fog| -> &'static [$float] {
            let of_fog = $grid.values(Quantity::Attenuation).into_iter().flat_map(|all| all.index_axis_move(Axis(2), fog));
            of_fog.map(|&value| <$float>::from(value).ln()).collect::<Vec<_>>().leak()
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
        // The comparison is fair only if both give the same results.
        assert!($inputs.iter().all(|input| (single(input) / query(Table::thz(), point(input)) - 1.0).abs() < 0.02), "{name} disagrees");
        $singles.push(one_by_one(name, $inputs, single));

        // interpn's batch call takes one table, so it does not have to switch fog type between points.
        let (mut columns, mut out) = ([(); 3].map(|()| vec![0.0; POINTS]), vec![0.0; POINTS]);
        $batches.push(case(name, move || {
            for (index, input) in black_box($inputs).iter().enumerate() {
                assert!(is_in_range(input));
                [columns[0][index], columns[1][index], columns[2][index]] = coordinates(input);
            }
            assert!(by_fog[0].interp(&[&columns[0], &columns[1], &columns[2]], &mut out).is_ok());
            out.iter_mut().for_each(|value| *value = value.exp());
            black_box(&mut out);
        }));
    }};
}

/// interpn's cases for single queries, and for batches.
fn peers(inputs: &'static [Input]) -> Outcome<[Vec<Case<'static>>; 2]> {
    let (mut singles, mut batches) = (Vec::new(), Vec::new());
    let grid = Grid::of(Table::thz())?;
    add_peers!(f32, grid, inputs, singles, batches);
    add_peers!(f64, grid, inputs, singles, batches);
    Ok([singles, batches])
}

pub fn interpn_queries() -> Outcome<Vec<Case<'static>>> {
    peers(inputs().leak()).map(|[singles, _]| singles)
}

pub fn run() -> Outcome {
    let (table, inputs) = (black_box(Table::thz()), &*inputs().leak());
    let [singles, mut batches] = peers(inputs)?;
    // All the cases run interleaved with the peers, so that other load affects them alike.
    let mut ours = vec![
        (one_by_one("one query", inputs, |input| query(table, point(input))), NO_TARGET),
        (batch("a query in a batch", table, inputs), NO_TARGET),
    ];
    ours.extend(other_cases(table, inputs));
    each_against_fastest(ours, singles, ROUNDS, POINTS);
    let times = time_interleaved(&mut batches, ROUNDS, POINTS);
    show(
        "a query in interpn's fastest batch",
        times.iter().map(|time| time.fastest).fold(f64::INFINITY, f64::min),
    );
    by_droplets(table, inputs);
    in_cache(table, inputs);
    closed_form(table, inputs);
    arrays(table, inputs);
    channel(table, inputs)?;
    other_calls(table, inputs)
}

/// Rescales the points logarithmically to another range of wavelengths and visibilities.
fn rescaled(
    inputs: &[Input],
    [shortest_um, longest_um]: [f64; 2],
    clearest_km: f64,
) -> &'static [Input] {
    let at = |&(um, km, celsius, fog): &Input| {
        let um = shortest_um * (longest_um / shortest_um).powf((um / 20.0).log(1498.0));
        (um, 0.01 * (clearest_km / 0.01).powf((km / 0.01).log(1e4)), celsius, fog)
    };
    inputs.iter().map(at).collect::<Vec<_>>().leak()
}

fn air_of(&(_, km, celsius, _): &Input) -> Option<Air> {
    let (humidity, pressure) =
        (Humidity::from_percent(100.0 - 50.0 * km), Pressure::from_hpa(1000.0 + celsius));
    Air::new(Temperature::from_celsius(celsius), humidity, pressure).ok()
}

/// Returns the optical, rain, gas and link cases, each with its target speed relative to interpn.
fn other_cases<'a>(table: &'a Table<'_>, inputs: &'a [Input]) -> Vec<(Case<'a>, f64)> {
    let (optical_inputs, radio_inputs) =
        (rescaled(inputs, [0.35, 20.0], 10.0), rescaled(inputs, [300.0, 29_900.0], 1.0));
    let (optical, models) = black_box((Table::optical(), Models::built_in()));
    let airs: &[Air] = radio_inputs.iter().filter_map(air_of).collect::<Vec<_>>().leak();
    let whole_link = move |input: &Input, mm_h: f64| {
        let Point { wave, visibility, fog, .. } = point(input);
        let weather = Weather::clear(air_of(input).expect(IN_RANGE))
            .with_fog(visibility, fog)
            .with_rain(RainRate::from_mm_h(mm_h));
        models
            .link(wave, &weather)
            .and_then(|link| link.losses(Distance::from_km(0.5 + input.1)))
            .expect(IN_RANGE)
            .total
            .db()
    };
    let rain = |&(um, km, celsius, _): &Input| {
        let (rate, temperature) =
            (RainRate::from_mm_h(0.1 + km), Temperature::from_celsius(15.0 + 0.5 * celsius));
        Table::rain()
            .rain_attenuation(Wave::from_um(um), rate, RainModel::Weibull, temperature)
            .expect(IN_RANGE)
            .db_per_km()
    };
    let gas = move || {
        for (input, &air) in black_box(radio_inputs).iter().zip(airs) {
            black_box(gas_attenuation(Wave::from_um(input.0), air).expect(IN_RANGE));
        }
    };
    let link_gas = move || {
        for (input, &air) in black_box(radio_inputs).iter().zip(airs) {
            black_box(
                models.assess(Wave::from_um(input.0), &Weather::clear(air)).expect(IN_RANGE).gas,
            );
        }
    };
    vec![
        (
            one_by_one("one optical query", optical_inputs, move |input| {
                query(optical, point(input))
            }),
            2.0,
        ),
        (batch("an optical query in a batch", optical, optical_inputs), 4.0),
        (one_by_one("all quantities", inputs, |input| all_quantities(table, input)), NO_TARGET),
        (one_by_one("one query of Mie rain", inputs, rain), 2.0),
        (case("gas_attenuation, new conditions", gas), 0.4),
        (case("gaseous absorption of a link, new conditions", link_gas), 0.85),
        (
            one_by_one("a whole link, including set-up", radio_inputs, move |input| {
                whole_link(input, 0.0)
            }),
            0.6,
        ),
        (
            one_by_one("the same in rain", radio_inputs, move |input| {
                whole_link(input, 50.0 * input.1)
            }),
            0.2,
        ),
    ]
}

/// A batch by liquid water content and effective radius, beside a batch by visibility.
fn by_droplets(table: &Table<'_>, inputs: &[Input]) {
    let at_one_frequency = rescaled(inputs, [1000.0, 1000.0], 100.0);
    for (name, inputs) in [
        ("a batch by LWC and effective radius", inputs),
        ("the same at one frequency", at_one_frequency),
    ] {
        let of_input = |input: &Input| {
            let Point { wave, visibility, fog, temperature, .. } = point(input);
            let radius_um =
                table.fog_law(fog).expect(IN_RANGE).droplets(visibility).effective_radius_um();
            DropletPoint::new(wave, Droplets::new(0.1, radius_um), temperature)
        };
        let points: Vec<DropletPoint> = inputs.iter().map(of_input).collect();
        let mut out = vec![Attenuation::default(); POINTS];
        let ours = case(name, || {
            assert!(
                table.droplet_attenuation_batch(black_box(&points), black_box(&mut out)).is_ok()
            )
        });
        against_fastest(
            vec![ours, batch("a batch by visibility", table, inputs)],
            ROUNDS,
            POINTS,
            0.67,
        );
    }
}

/// At one frequency the table's rows stay in cache, so the difference from random points is memory latency.
fn in_cache(table: &Table<'_>, inputs: &[Input]) {
    let inputs = rescaled(inputs, [1000.0, 1000.0], 100.0);
    let mut cases = [
        batch("a query in a batch, at one frequency", table, inputs),
        one_by_one("all quantities, at one frequency", inputs, |input| {
            all_quantities(table, input)
        }),
    ];
    time_and_show(&mut cases, ROUNDS, POINTS);
}

/// ITU-R P.840's formula, as a user would write it, with the liquid water content of advection or radiation fog.
#[inline]
fn p840_db_per_km(&(um, km, celsius, fog): &Input) -> f64 {
    let (ghz, excess) = (299_792.458 / um, 300.0 / (celsius + 273.15) - 1.0);
    let (e0, primary_ghz) =
        (77.66 + 103.3 * excess, 20.2 - 146.0 * excess + 316.0 * excess * excess);
    let (e1, e2, x, y) = (0.0671 * e0, 3.52, ghz / primary_ghz, ghz / (39.8 * primary_ghz));
    let (first, second) = ((e0 - e1) / (1.0 + x * x), (e1 - e2) / (1.0 + y * y));
    let (real, imaginary) = (first + second + e2 + 2.0, first * x + second * y);
    let (per_km, power) = [(18.35, -1.43), (42.0, -1.54)][fog];
    0.819 * ghz * imaginary / (imaginary * imaginary + real * real) * (per_km * km).powf(power)
}

fn closed_form(table: &Table<'_>, inputs: &[Input]) {
    let radio_inputs = rescaled(inputs, [300.0, 29_900.0], 1.0);
    let warm = [(1000.0, 0.1, 10.0, 0), (3000.0, 0.3, 20.0, 1)];
    assert!(
        warm.iter()
            .all(|input| (p840_db_per_km(input) / query(table, point(input)) - 1.0).abs() < 0.1)
    );
    let batch = batch("the same in a batch", table, radio_inputs);
    let single =
        one_by_one("one query up to 1 THz", radio_inputs, |input| query(table, point(input)));
    let peer = one_by_one("P.840's closed form", radio_inputs, p840_db_per_km);
    each_against_fastest(vec![(single, NO_TARGET), (batch, NO_TARGET)], vec![peer], ROUNDS, POINTS);
}

/// 256 frequencies by 256 visibilities, through the array call and as the same points in a batch.
fn arrays(table: &Table<'_>, inputs: &[Input]) {
    let side = || inputs[..256].iter().map(point);
    let waves = side().map(|point| point.wave).collect::<Array1<_>>().insert_axis(Axis(1));
    let visibilities: Array1<_> = side().map(|point| point.visibility).collect();
    let (fog, temperature) = (Fog::ADVECTION, Temperature::from_celsius(10.0));
    let points: Vec<Point> = waves
        .iter()
        .flat_map(|&wave| side().map(move |at| Point::new(wave, at.visibility, fog, temperature)))
        .collect();
    let (mut array, mut flat) = (Array2::default((256, 256)), vec![Attenuation::default(); POINTS]);
    let cases = vec![
        case("a query in arrays that broadcast", || {
            let outcome = table.attenuation_array(
                &waves,
                &visibilities,
                &arr0(fog),
                &arr0(temperature),
                black_box(&mut array),
            );
            assert!(outcome.is_ok());
        }),
        case("a batch", || assert!(table.attenuation_batch(&points, black_box(&mut flat)).is_ok())),
    ];
    against_fastest(cases, ROUNDS, POINTS, 0.8);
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
    let cases = vec![
        case("a query in a batch on a channel", || {
            assert!(
                channel.attenuation_batch(black_box(&visibilities), black_box(&mut ours)).is_ok()
            )
        }),
        case("power law f64", || {
            power_law(&visibilities, &mut double, |km| coefficient * (18.35 * km).powf(-1.43))
        }),
        case("power law f32", || {
            power_law(&visibilities, &mut single, |km| {
                coefficient * f64::from((18.35 * km as f32).powf(-1.43))
            })
        }),
    ];
    against_fastest(cases, ROUNDS, POINTS, 1.0);
    Ok(())
}

fn other_calls(table: &Table<'_>, inputs: &[Input]) -> Outcome {
    let (wave, temperature) = (Wave::from_ghz(300.0), Temperature::from_celsius(10.0));
    let channel = table.channel(wave, Fog::ADVECTION, temperature)?;
    let mut cases = [
        one_by_one("one query on a channel", inputs, |input| {
            channel
                .attenuation(Visibility::from_km(input.1))
                .map_or(f64::NAN, Attenuation::db_per_km)
        }),
        one_by_one("one query by LWC and effective radius", inputs, |input| {
            let droplets = Droplets::new(0.1, 1.0 + 0.39 * input.1);
            table
                .droplet_attenuation(
                    Wave::from_um(input.0),
                    droplets,
                    Temperature::from_celsius(input.2),
                )
                .map_or(f64::NAN, Attenuation::db_per_km)
        }),
    ];
    time_and_show(&mut cases, ROUNDS, POINTS);
    Ok(())
}
