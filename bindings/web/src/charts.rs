//! The charts' numbers, as columns under the names that their CSV files have. A gap is null.

use crate::form::{Form, PATH};
use fogtab::link::{Aim, Losses, Models, Weather};
use fogtab::{Attenuation, Distance, Fog, Wave};
use fogtab_scenario::link::{Answer, Engine, Input, Output};
use fogtab_scenario::schema::Group;
use serde_json::Value;

/// From and to in GHz, and the number of steps. The air's lines need the closer ones.
const STRETCHES: [(f64, f64, u32); 3] = [(10.0, 1e3, 360), (1e3, 15e3, 240), (15e3, 856e3, 240)];
const DISTANCES: u32 = 100;

fn columns<const N: usize>(names: [&str; N], rows: &[[Option<f64>; N]]) -> Value {
    let column = |place: usize| rows.iter().map(|row| row[place]).collect::<Value>();
    names.into_iter().enumerate().map(|(place, name)| (name, column(place))).collect()
}

/// Each part is asked for alone, so that one that has no model leaves the others.
pub fn spectrum(tables: Models<'_>, form: &Form<'_>, weather: &Weather) -> Value {
    let clear = Weather::clear(weather.air);
    let mut rainy = clear;
    rainy.rain = weather.rain;
    let foggy = weather.medium().map_or(clear, |medium| clear.with_medium(medium));
    // Measured droplets have no other fogs to stand beside.
    let any_fog = weather.fog.map_or(foggy, |(visibility, _)| clear.with_fog(visibility, Fog::ANY));
    // The gas is the dearest part, and is wanted once; but haze leaves the air's own scattering to it.
    let is_hazy = weather.fog.is_some_and(|(visibility, _)| visibility.is_beyond_fog());
    let mut without_gas = tables;
    without_gas.gas = Some(Attenuation::default());
    let row = |ghz: f64| {
        let assess = |group, weather: Weather| {
            (if group == Group::Air || (is_hazy && ghz > 14e3) { &tables } else { &without_gas })
                .assess(Wave::from_ghz(ghz), &weather)
                .ok()
                .filter(|_| form.has(&[Group::Temperature, group]))
        };
        let range = assess(Group::Fog, any_fog);
        let own = if foggy == any_fog { range } else { assess(Group::Fog, foggy) };
        let parts = [
            assess(Group::Air, clear).and_then(|found| Some(found.gas?.0)),
            own.map(|found| found.fog),
            range.map(|found| found.fog_range.map_or(found.fog, |range| range.low)),
            range.map(|found| found.fog),
            assess(Group::Rain, rainy).map(|found| found.rain),
        ];
        let [gas, fog, low, high, rain] = parts.map(|part| part.map(|part| part.db_per_km()));
        [Some(ghz), Some(Wave::from_ghz(ghz).um()), gas, fog, low, high, rain]
    };
    let steps = STRETCHES.into_iter().flat_map(|(from, to, steps)| {
        (1..=steps).map(move |step| from * (to / from).powf(f64::from(step) / f64::from(steps)))
    });
    let rows: Vec<_> = [STRETCHES[0].0].into_iter().chain(steps).map(row).collect();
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

/// Out to a little past the link's own distance and its longest range.
pub fn reach(form: &Form<'_>, answer: &Answer) -> Value {
    let own_km = form.request.get(Input::Distance).unwrap_or_default();
    let range_km =
        answer.figures.max_range.filter(|_| form.has(PATH)).map_or(0.0, |range| range.km());
    let last_km = 1.25 * own_km.max(range_km.min(100.0 * own_km));
    let (link, found) = (answer.link_of_known_parts().ok(), &answer.figures.assessment);
    // The part of the fog's loss that the low end of a range spares.
    let spared = found.fog_range.map(|range| 1.0 - range.low.db_per_km() / found.fog.db_per_km());
    let (has_path, has_gas) = (form.has(PATH), answer.figures.gas.is_some());
    let row = |step: u32| {
        let km = last_km * f64::from(step) / f64::from(DISTANCES);
        let own = link.and_then(|link| link.losses(Distance::from_km(km)).ok());
        let spared_db = own.zip(spared).map(|(own, part)| (part * own.fog.db()).max(0.0));
        let total = |losses: Option<Losses>| Some(losses.filter(|_| has_path)?.total.db());
        [
            Some(1e3 * km),
            total(own).filter(|_| has_gas),
            total(own).zip(spared_db).filter(|_| has_gas).map(|(total, spared)| total - spared),
            total(own).filter(|_| !has_gas),
            own.filter(|_| form.has(&[Group::Carrier, Group::Antennas]))
                .map(|own| own.spreading.db()),
            answer.budget().map(|budget| budget.db()),
        ]
    };
    let rows: Vec<_> = (1..=DISTANCES).map(row).collect();
    columns(
        [
            "distance_m",
            "total_db",
            "total_low_db",
            "total_without_gas_db",
            "spreading_db",
            "budget_db",
        ],
        &rows,
    )
}

/// The same height, at every whole degree.
pub fn pass(engine: &Engine<'_>, form: &Form<'_>, aim: Aim) -> Value {
    let (mut request, mut answers) = (form.request, engine.answers());
    request.set(Input::Distance, None).set(Input::Height, aim.height.km());
    let row = |degrees: u8| {
        let answer = answers.to(request.set(Input::Elevation, f64::from(degrees))).ok();
        let get = |output| answer.filter(|_| form.has(PATH))?.get(output);
        let ranges = [(Output::Fog, Output::FogLow), (Output::Cloud, Output::CloudLow)];
        let spared_db = ranges
            .into_iter()
            .filter_map(|(high, low)| Some(get(high)? - get(low)?))
            .reduce(|a, b| a + b);
        [
            Some(degrees.into()),
            get(Output::Total),
            get(Output::Total).zip(spared_db).map(|(total, spared)| total - spared),
            get(Output::Spreading),
            answer.and_then(Answer::budget).map(|budget| budget.db()),
        ]
    };
    let rows: Vec<_> = (1..=90).map(row).collect();
    columns(["elevation_deg", "total_db", "total_low_db", "spreading_db", "budget_db"], &rows)
}
