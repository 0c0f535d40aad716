//! All that the page shows. `page/engine.ts` has its type.

use crate::fields::flag;
use crate::form::{Form, PATH};
use crate::{charts, equivalents};
use fogtab::link::Models;
use fogtab_scenario::link::{Engine, Output};
use fogtab_scenario::schema::Group;
use serde_json::{Map, Value, json};

fn is_sound(form: &Form<'_>, output: Output) -> bool {
    let has_way = form.has(&[Group::Carrier, Group::Distance, Group::Antennas, Group::Slant]);
    let has_part = |group| has_way && form.has(&[Group::Temperature, group]);
    match output {
        Output::Spreading | Output::Distance | Output::Elevation | Output::Height => has_way,
        Output::Cloud | Output::CloudLow => has_part(Group::Slant),
        Output::Gas => has_part(Group::Air),
        Output::Fog | Output::FogLow | Output::WaterContent | Output::EffectiveRadius => {
            has_part(Group::Fog)
        }
        Output::Rain => has_part(Group::Rain),
        Output::Total | Output::Margin | Output::Received => {
            form.has(PATH) && form.has(&[Group::Distance])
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
    if !form.has(&[Group::Carrier]) {
        keys.extend(
            ["frequency_ghz", "gas_model", "rain_model"].map(|key| (key.into(), Value::Null)),
        );
    }
    let numbers: Map<_, _> = form
        .fields
        .iter()
        .filter_map(|&(own, text)| Some((flag(own).into(), own.input()?.parse(text).ok()?.into())))
        .collect();
    let remarks = |all: &[(&str, String)]| -> Value {
        all.iter().map(|(flag, why)| json!({ "flag": flag, "why": why })).collect()
    };
    let is_whole = form.faults.is_empty();
    json!({
        "figures": keys,
        "numbers": numbers,
        "faults": remarks(&form.faults),
        "idle": remarks(&form.idle),
        "readings": form.readings,
        "command": is_whole.then(|| equivalents::command(form)),
        "python": is_whole.then(|| equivalents::python(form, answer.no_total_reason().is_none())),
        "spectrum": charts::spectrum(tables, form, answer.weather()),
        "reach": answer.aim().is_none().then(|| charts::reach(form, &answer)),
        "pass": answer.aim().map(|aim| charts::pass(engine, form, aim)),
    })
}
