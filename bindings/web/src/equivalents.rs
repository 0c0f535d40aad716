//! Writes the calculator's inputs as an equivalent `fogtab link` command and Python call.

use crate::fields::flag;
use crate::form::{Field, Form};
use fogtab_input::{CommandLine, Message};
use fogtab_scenario::schema::{Python, Setting};

fn assignments(fields: &[Field<'_>]) -> Message {
    Message::join(fields.iter().map(|&(input, text)| Message::assignment(flag(input), text)), "")
}

pub fn command(form: &Form<'_>) -> String {
    format!("fogtab link {}", assignments(&form.fields).render(&CommandLine))
}

pub fn python(form: &Form<'_>, has_gas: bool) -> String {
    let (clouds, others): (Vec<Field<'_>>, Vec<_>) =
        form.fields.iter().partition(|field| field.0 == Setting::Cloud);
    let clouds: Vec<String> = clouds.iter().map(|(input, text)| input.literal(text)).collect();
    let clouds =
        if clouds.is_empty() { String::new() } else { format!(", clouds=[{}]", clouds.join(", ")) };
    let warning = if has_gas { "" } else { "  # raises an error unless gas_db_per_km is given" };
    format!("fogtab.link({}{clouds}){warning}", assignments(&others).render(&Python))
}
