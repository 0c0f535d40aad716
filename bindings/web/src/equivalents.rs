//! The same question for the command and for Python.

use crate::form::{Field, Form, input_of};
use fogtab_scenario::defaults::contrast_percent;

/// Every text has been read as a value, and the quotes keep a shell from making more of it.
pub fn command(form: &Form<'_>) -> String {
    let words = form.fields.iter().map(|[flag, text]| {
        let is_plain = text.chars().all(|c| c.is_ascii_alphanumeric() || "+-./%:".contains(c));
        match is_plain {
            true => format!(" --{flag} {text}"),
            false => format!(" --{flag} '{}'", text.replace('\'', r"'\''")),
        }
    });
    format!("fogtab link{}", words.collect::<String>())
}

pub fn python(form: &Form<'_>, has_gas: bool) -> String {
    let request = &form.request;
    let (clouds, others): (Vec<_>, Vec<_>) =
        form.fields.iter().partition(|field| field[0] == "cloud");
    let clouds: Vec<&str> = clouds.into_iter().map(|field: &Field<'_>| field[1].trim()).collect();
    let arguments = others.into_iter().map(|&[flag, text]| match (input_of(flag), flag) {
        (Some(input), _) => {
            let number = fogtab_input::digits(request.get(input).unwrap_or_default(), 12);
            format!("{}={number}", input.key())
        }
        (_, "contrast") => {
            format!("contrast_percent={}", contrast_percent(request.contrast.unwrap_or_default()))
        }
        _ => format!("{}={:?}", flag.replace('-', "_"), text.trim()),
    });
    let arguments = arguments.chain((!clouds.is_empty()).then(|| format!("clouds={clouds:?}")));
    let warning = if has_gas { "" } else { "  # raises until it is given a gas loss" };
    format!("fogtab.link({}){warning}", arguments.collect::<Vec<_>>().join(", "))
}
