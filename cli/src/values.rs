//! The values of flags.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use fogtab::Contrast;
use fogtab_input::{Dimension, Span};
use fogtab_scenario::defaults;
use fogtab_scenario::link::Input;
use fogtab_scenario::point::OutOfRange;

pub fn span(input: Input) -> impl Fn(&str) -> Result<Span, String> + Clone {
    move |text| {
        if text.contains("..") {
            Span::parse(input.dimension(), text)
        } else {
            input.parse(text).map(Span::One)
        }
    }
}

pub fn input(input: Input) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| input.parse(text)
}

pub fn quantity(dimension: &'static Dimension) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| dimension.parse(text)
}

pub fn contrast(text: &str) -> Result<Contrast, String> {
    defaults::contrast(Dimension::PERCENT.parse(text)?)
}

pub fn out_of_range() -> impl TypedValueParser<Value = OutOfRange> {
    let choices = [
        ("error", "Stop"),
        ("clamp", "Answer for the nearest point in range"),
        ("empty", "Leave the results empty"),
    ];
    PossibleValuesParser::new(choices.map(|(name, help)| PossibleValue::new(name).help(help))).map(
        |name| match name.as_str() {
            "clamp" => OutOfRange::Clamp,
            "empty" => OutOfRange::Empty,
            _ => OutOfRange::Error,
        },
    )
}
