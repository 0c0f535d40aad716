//! Everything that the web calculator shows, as JSON. Its TypeScript type is `Report` in `page/engine.ts`.

use crate::fields::flag;
use crate::form::{Form, PATH_GROUPS};
use crate::{charts, equivalents};
use fogtab::link::Models;
use fogtab_scenario::link::{Engine, Input, Output};
use fogtab_scenario::schema::Group;
use serde_json::{Map, Value, json};

/// Whether every input that `output` depends on is valid.
fn has_valid_inputs(form: &Form<'_>, output: Output) -> bool {
    let has_geometry =
        form.are_valid(&[Group::Carrier, Group::Distance, Group::Antennas, Group::Slant]);
    let has_component = |group| has_geometry && form.are_valid(&[Group::Temperature, group]);
    match output {
        Output::Spreading | Output::Distance | Output::Elevation | Output::Height => has_geometry,
        Output::Cloud | Output::CloudLow => has_component(Group::Slant),
        Output::Gas => has_component(Group::Air),
        Output::Fog | Output::FogLow | Output::WaterContent | Output::EffectiveRadius => {
            has_component(Group::Fog)
        }
        Output::Rain => has_component(Group::Rain),
        Output::Total | Output::Margin | Output::Received => {
            form.are_valid(PATH_GROUPS) && form.are_valid(&[Group::Distance])
        }
        Output::MaxRange => form.are_valid(PATH_GROUPS),
        _ => false,
    }
}

pub fn to_json(engine: &Engine<'_>, tables: Models<'_>, form: &Form<'_>) -> Value {
    let Ok(answer) = engine.answer(&form.request) else { return Value::Null };
    let mut keys = engine.keys(&answer);
    for &output in Output::ALL.iter().filter(|&&output| !has_valid_inputs(form, output)) {
        keys.entry(output.key()).and_modify(|value| *value = Value::Null);
    }
    if !form.are_valid(&[Group::Carrier]) {
        keys.extend(
            ["frequency_ghz", "gas_model", "rain_model"].map(|key| (key.into(), Value::Null)),
        );
    }
    let numbers: Map<_, _> = form
        .fields
        .iter()
        .filter_map(|&(input, text)| {
            Some((flag(input).into(), input.input()?.parse(text).ok()?.into()))
        })
        .collect();
    let field_messages = |all: &[(&str, String)]| -> Value {
        all.iter().map(|(flag, message)| json!({ "flag": flag, "message": message })).collect()
    };
    let is_valid = form.errors.is_empty();
    let (by_distance, by_elevation) = match answer.aim() {
        None => (Some(charts::by_distance(form, &answer)), None),
        Some(_) if form.request.has(Input::TxHeight) => {
            (Some(charts::by_distance_between_antennas(engine, form)), None)
        }
        Some(aim) => (None, Some(charts::by_elevation(engine, form, aim))),
    };
    json!({
        "results": keys,
        "numbers": numbers,
        "errors": field_messages(&form.errors),
        "ignored": field_messages(&form.ignored),
        "input_notes": form.input_notes,
        "command": is_valid.then(|| equivalents::command(form)),
        "python": is_valid.then(|| equivalents::python(form, answer.no_total_reason().is_none())),
        "by_frequency": charts::by_frequency(tables, form, answer.weather()),
        "by_distance": by_distance,
        "by_elevation": by_elevation,
    })
}
