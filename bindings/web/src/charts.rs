//! The chart data, as columns named as in the saved CSV files. A missing value is null.

use crate::form::{Form, PATH_GROUPS};
use fogtab::link::{Aim, Losses, Models, Weather};
use fogtab::{Attenuation, Distance, Fog, Wave};
use fogtab_scenario::link::{Answer, Engine, Input, Output};
use fogtab_scenario::schema::Group;
use serde_json::Value;

/// Each band's limits in GHz and its number of steps. Absorption lines need finer steps at the lower frequencies.
const FREQUENCY_BANDS: [(f64, f64, u32); 3] =
    [(10.0, 1e3, 360), (1e3, 15e3, 240), (15e3, 856e3, 240)];
const DISTANCE_STEPS: u32 = 100;
const DISTANCE_COLUMNS: [&str; 6] =
    ["distance_m", "total_db", "total_low_db", "total_without_gas_db", "spreading_db", "budget_db"];

fn columns<const N: usize>(names: [&str; N], rows: &[[Option<f64>; N]]) -> Value {
    let column = |index: usize| rows.iter().map(|row| row[index]).collect::<Value>();
    names.into_iter().enumerate().map(|(index, name)| (name, column(index))).collect()
}

/// Specific attenuation against frequency. Gas, fog and rain are evaluated separately, so that a
/// frequency outside one model's range still has values for the others.
pub fn by_frequency(tables: Models<'_>, form: &Form<'_>, weather: &Weather) -> Value {
    let clear = Weather::clear(weather.air);
    let mut rainy = clear;
    rainy.rain = weather.rain;
    let foggy = weather.medium().map_or(clear, |medium| clear.with_medium(medium));
    // Measured droplets have no fog type, so there is no range of fog types to compare them with.
    let any_fog = weather.fog.map_or(foggy, |(visibility, _)| clear.with_fog(visibility, Fog::ANY));
    // Gaseous absorption is the slowest term, so it is skipped for fog and rain. The exception is haze at
    // optical wavelengths, whose attenuation excludes the molecular scattering that the gas model covers.
    let is_hazy = weather.fog.is_some_and(|(visibility, _)| visibility.is_beyond_fog());
    let mut without_gas = tables;
    without_gas.gas = Some(Attenuation::default());
    let row = |ghz: f64| {
        let assess = |group, weather: Weather| {
            (if group == Group::Air || (is_hazy && ghz > 14e3) { &tables } else { &without_gas })
                .assess(Wave::from_ghz(ghz), &weather)
                .ok()
                .filter(|_| form.are_valid(&[Group::Temperature, group]))
        };
        let range = assess(Group::Fog, any_fog);
        let selected = if foggy == any_fog { range } else { assess(Group::Fog, foggy) };
        let components = [
            assess(Group::Air, clear).and_then(|assessment| Some(assessment.gas?.0)),
            selected.map(|assessment| assessment.fog),
            range.map(|assessment| assessment.fog_range.map_or(assessment.fog, |range| range.low)),
            range.map(|assessment| assessment.fog),
            assess(Group::Rain, rainy).map(|assessment| assessment.rain),
        ];
        let [gas, fog, low, high, rain] =
            components.map(|component| component.map(|value| value.db_per_km()));
        [Some(ghz), Some(Wave::from_ghz(ghz).um()), gas, fog, low, high, rain]
    };
    let steps = FREQUENCY_BANDS.into_iter().flat_map(|(from, to, steps)| {
        (1..=steps).map(move |step| from * (to / from).powf(f64::from(step) / f64::from(steps)))
    });
    let rows: Vec<_> = [FREQUENCY_BANDS[0].0].into_iter().chain(steps).map(row).collect();
    let names = [
        "frequency_ghz",
        "wavelength_um",
        "gas_db_per_km",
        "fog_db_per_km",
        "fog_low_db_per_km",
        "fog_high_db_per_km",
        "rain_db_per_km",
    ];
    columns(names, &rows)
}

/// Path loss against distance, to 25 % beyond the link's distance or its maximum range.
pub fn by_distance(form: &Form<'_>, answer: &Answer) -> Value {
    let distance_km = form.request.get(Input::Distance).unwrap_or_default();
    let range_km = answer
        .figures
        .max_range
        .filter(|_| form.are_valid(PATH_GROUPS))
        .map_or(0.0, |range| range.km());
    let last_km = 1.25 * distance_km.max(range_km.min(100.0 * distance_km));
    let (link, assessment) = (answer.link_of_known_parts().ok(), &answer.figures.assessment);
    // The fraction by which the lowest fog attenuation of a range is below the highest.
    let reduction =
        assessment.fog_range.map(|range| 1.0 - range.low.db_per_km() / assessment.fog.db_per_km());
    let (has_path, has_gas) = (form.are_valid(PATH_GROUPS), answer.figures.gas.is_some());
    let row = |step: u32| {
        let km = last_km * f64::from(step) / f64::from(DISTANCE_STEPS);
        let losses = link.and_then(|link| link.losses(Distance::from_km(km)).ok());
        let reduction_db =
            losses.zip(reduction).map(|(losses, fraction)| (fraction * losses.fog.db()).max(0.0));
        let total = |losses: Option<Losses>| Some(losses.filter(|_| has_path)?.total.db());
        [
            Some(1e3 * km),
            total(losses).filter(|_| has_gas),
            total(losses)
                .zip(reduction_db)
                .filter(|_| has_gas)
                .map(|(total, reduction)| total - reduction),
            total(losses).filter(|_| !has_gas),
            losses
                .filter(|_| form.are_valid(&[Group::Carrier, Group::Antennas]))
                .map(|losses| losses.spreading.db()),
            answer.budget().map(|budget| budget.db()),
        ]
    };
    let rows: Vec<_> = (1..=DISTANCE_STEPS).map(row).collect();
    columns(DISTANCE_COLUMNS, &rows)
}

/// The total path loss of a slant path, its lowest estimate, the loss without atmosphere, and the link budget.
fn slant_losses(form: &Form<'_>, answer: Option<&Answer>) -> [Option<f64>; 4] {
    let get = |output| answer.filter(|_| form.are_valid(PATH_GROUPS))?.get(output);
    let ranges = [(Output::Fog, Output::FogLow), (Output::Cloud, Output::CloudLow)];
    let reduction_db = ranges
        .into_iter()
        .filter_map(|(high, low)| Some(get(high)? - get(low)?))
        .reduce(|a, b| a + b);
    [
        get(Output::Total),
        get(Output::Total).zip(reduction_db).map(|(total, reduction)| total - reduction),
        get(Output::Spreading),
        answer.and_then(Answer::budget).map(|budget| budget.db()),
    ]
}

/// Path loss between two antennas against distance, to 25 % beyond the link's distance.
pub fn by_distance_between_antennas(engine: &Engine<'_>, form: &Form<'_>) -> Value {
    let (mut request, mut answers) = (form.request, engine.answers());
    let last_km = 1.25 * request.get(Input::Distance).unwrap_or_default();
    let row = |step: u32| {
        let km = last_km * f64::from(step) / f64::from(DISTANCE_STEPS);
        let [total, low, spreading, budget] =
            slant_losses(form, answers.to(request.set(Input::Distance, km)).ok());
        [Some(1e3 * km), total, low, None, spreading, budget]
    };
    columns(DISTANCE_COLUMNS, &(1..=DISTANCE_STEPS).map(row).collect::<Vec<_>>())
}

/// Path loss of a slant path against elevation angle, in steps of 1°, to a fixed end height.
pub fn by_elevation(engine: &Engine<'_>, form: &Form<'_>, aim: Aim) -> Value {
    let (mut request, mut answers) = (form.request, engine.answers());
    request.set(Input::Distance, None).set(Input::Height, aim.height.km());
    let row = |degrees: u8| {
        let answer = answers.to(request.set(Input::Elevation, f64::from(degrees))).ok();
        let [total, low, spreading, budget] = slant_losses(form, answer);
        [Some(degrees.into()), total, low, spreading, budget]
    };
    let rows: Vec<_> = (1..=90).map(row).collect();
    columns(["elevation_deg", "total_db", "total_low_db", "spreading_db", "budget_db"], &rows)
}
