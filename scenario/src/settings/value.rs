//! One input's value, and how it is read from text.

use crate::link::{parse_cloud, polarisation_named, rain_model_named};
use crate::schema::Kind;
use crate::schema::inputs::Setting;
use crate::{MeasuredLoss, defaults};
use fogtab_input::{DecimalMark, Dimension, Span, parse_number, quoted, unknown};
use std::ffi::{OsStr, OsString};

const LIST_ADVICE: &str = "in a list, each item needs its own unit";
const POINTS: std::ops::RangeInclusive<usize> = 2..=1_000_000;

#[derive(Clone, Debug)]
pub(super) enum Value {
    Number(f64),
    Range(f64, f64),
    List(Vec<f64>),
    /// A path, or text that is known to be well formed.
    Text(OsString),
}

impl Value {
    pub fn read(setting: Setting, given: &OsStr) -> Result<Self, String> {
        if let Kind::File = setting.declaration().kind {
            return Ok(Self::Text(given.into()));
        }
        let text = given.to_str().ok_or("the text is not valid UTF-8")?;
        if let Some(input) = setting.input() {
            let span = |text: &str| Span::parse(input.dimension(), text);
            return Self::read_numeric(setting, text, &|text| input.parse(text), &span);
        } else if setting == Setting::Angles {
            return Self::read_numeric(setting, text, &parse_angle, &parse_angle_range);
        }
        let names = || setting.declaration().choices.iter().map(|choice| choice.0);
        match (setting, setting.declaration().kind) {
            (_, Kind::Number(dimension)) => return dimension.parse(text).map(Self::Number),
            (Setting::Points, _) => {
                let points = text.parse().ok().filter(|points| POINTS.contains(points));
                let (min, max) = POINTS.into_inner();
                let invalid =
                    || format!("{} is not a whole number from {min} to {max}", quoted(text));
                return points.map(|points| Self::Number(points as f64)).ok_or_else(invalid);
            }
            (Setting::Measured, _) => _ = text.parse::<MeasuredLoss>()?,
            (Setting::RainModel, _) => _ = rain_model_named(text)?,
            (Setting::Polarisation, _) => _ = polarisation_named(text)?,
            (Setting::Cloud, _) => _ = parse_cloud(text)?,
            (Setting::OutOfRange, _) if names().all(|name| name != text) => {
                return Err(unknown("action", text, names()));
            }
            _ => {}
        }
        Ok(Self::Text(given.into()))
    }

    fn read_numeric(
        setting: Setting,
        text: &str,
        parse: &dyn Fn(&str) -> Result<f64, String>,
        parse_range: &dyn Fn(&str) -> Result<Span, String>,
    ) -> Result<Self, String> {
        // A comma after a digit is a decimal mark. A comma after a unit separates the items of a list.
        let follows_unit = |(at, _)| {
            text[..at].trim_end().ends_with(|c: char| !c.is_ascii_digit() && !"+-".contains(c))
        };
        let is_list = text.match_indices(',').any(follows_unit);
        match (setting.takes_list(), text.contains("..")) {
            (true, true) if is_list => Err("give either a range or a list, and not both".into()),
            (true, true) => parse_range(text).map(|span| match span {
                Span::One(value) => Self::Number(value),
                Span::Sweep(from, to) => Self::Range(from, to),
            }),
            (true, _) if is_list => {
                text.split(',').map(parse).collect::<Result<_, _>>().map(Self::List)
            }
            (false, true) => {
                Err(format!("{} is a range, but this input takes one value", quoted(text)))
            }
            (false, _) if is_list => {
                Err(format!("{} is a list, but this input takes one value", quoted(text)))
            }
            (true, _) if text.contains(',') => {
                parse(text).map(Self::Number).map_err(|why| format!("{why}; {LIST_ADVICE}"))
            }
            _ => parse(text).map(Self::Number),
        }
    }

    /// The numbers, with `points` of them in a range.
    pub fn numbers(&self, points: usize) -> Vec<f64> {
        match self {
            Self::Number(number) => vec![*number],
            Self::Range(from, to) => Span::Sweep(*from, *to).values(points),
            Self::List(numbers) => numbers.clone(),
            Self::Text(_) => Vec::new(),
        }
    }
}

fn parse_angle(text: &str) -> Result<f64, String> {
    defaults::checked_angle_deg(Dimension::ANGLE_DEG.parse(text)?)
}

/// Unlike a logarithmic sweep, a range of angles may include zero.
fn parse_angle_range(text: &str) -> Result<Span, String> {
    let (from, to) = text.split_once("..").unwrap_or((text, text));
    match (parse_angle(from)?, parse_angle(to)?) {
        (from, to) if from != to => Ok(Span::Sweep(from, to)),
        _ => Err("the two ends of a sweep must differ".into()),
    }
}

/// Says how a number with a comma in it was read, since the user may have meant a list.
pub(super) fn comma_reading(text: &str, takes_list: bool) -> String {
    let is_unit_character = |c: char| c.is_alphabetic() || "%°℃℉".contains(c);
    let (number, unit) = text.split_at(text.find(is_unit_character).unwrap_or(text.len()));
    let number = parse_number(number.trim(), DecimalMark::Unknown).unwrap_or(f64::NAN);
    let advice = if takes_list { format!("; {LIST_ADVICE}") } else { String::new() };
    format!("{} is read as one value, {number}{unit}{advice}", quoted(text))
}
