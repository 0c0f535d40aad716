//! All that the page shows. `page/engine.ts` has its type.

use crate::form::{Form, PATH, Topic, input_of};
use crate::{charts, equivalents};
use fogtab::link::Models;
use fogtab_scenario::link::{Engine, Output};
use serde_json::{Map, Value, json};

fn is_sound(form: &Form<'_>, output: Output) -> bool {
    let has_way = form.has(&[Topic::Wave, Topic::Distance, Topic::Geometry, Topic::Climb]);
    let has_part = |topic| has_way && form.has(&[Topic::Temperature, topic]);
    match output {
        Output::Spreading | Output::Distance | Output::Elevation | Output::Height => has_way,
        Output::Cloud | Output::CloudLow => has_part(Topic::Climb),
        Output::Gas => has_part(Topic::Gas),
        Output::Fog | Output::FogLow | Output::WaterContent | Output::EffectiveRadius => {
            has_part(Topic::Fog)
        }
        Output::Rain => has_part(Topic::Rain),
        Output::Total | Output::Margin | Output::Received => {
            form.has(PATH) && form.has(&[Topic::Distance])
        }
        Output::MaxRange => form.has(PATH),
        _ => false,
    }
}

pub fn of(engine: &Engine<'_>, tables: Models<'_>, form: &Form<'_>) -> Value {
    let Ok(answer) = engine.answer(&form.request) else { return Value::Null };
    let mut keys = engine.keys(&answer);
    for &output in Output::ALL.iter().filter(|&&output| !is_sound(form, output)) {
        keys.entry(output.key()).and_modify(|value| *value = Value::Null);
    }
    if !form.has(&[Topic::Wave]) {
        keys.extend(
            ["frequency_ghz", "gas_model", "rain_model"].map(|key| (key.into(), Value::Null)),
        );
    }
    let numbers: Map<_, _> = form
        .fields
        .iter()
        .filter_map(|&[flag, text]| Some((flag.into(), input_of(flag)?.parse(text).ok()?.into())))
        .collect();
    let is_whole = form.faults.is_empty();
    json!({
        "figures": keys,
        "numbers": numbers,
        "faults": form.faults.iter().map(|(flag, why)| json!({ "flag": flag, "why": why })).collect::<Value>(),
        "command": is_whole.then(|| equivalents::command(form)),
        "python": is_whole.then(|| equivalents::python(form, answer.no_total_reason().is_none())),
        "spectrum": charts::spectrum(tables, form, answer.weather()),
        "reach": answer.aim().is_none().then(|| charts::reach(form, &answer)),
        "pass": answer.aim().map(|aim| charts::pass(engine, form, aim)),
    })
}
