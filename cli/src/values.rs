//! The values of flags.

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use fogtab::Contrast;
use fogtab_generator::input::{Dimension, quoted};
use fogtab_generator::internal::OutOfRange;

/// One value, or the ends of a sweep.
#[derive(Clone, Copy, Debug)]
pub enum Span {
    One(f64),
    Sweep(f64, f64),
}

impl Span {
    pub fn parser(dimension: &'static Dimension) -> impl Fn(&str) -> Result<Self, String> + Clone {
        move |text| match text.split_once("..") {
            None => dimension.parse(text).map(Self::One),
            Some((from, to)) => match (dimension.parse(from)?, dimension.parse(to)?) {
                (from, to) if from > 0.0 && to > 0.0 && from != to => Ok(Self::Sweep(from, to)),
                _ => Err("a sweep needs two different ends above zero".into()),
            },
        }
    }

    pub fn is_sweep(self) -> bool {
        matches!(self, Self::Sweep(..))
    }

    /// A sweep's `points` values are evenly spaced in the logarithm.
    pub fn values(self, points: usize) -> Vec<f64> {
        match self {
            Self::One(value) => vec![value],
            Self::Sweep(from, to) => fogtab::internal::GridAxis::even(0, from, to, points).nodes,
        }
    }
}

pub fn quantity(dimension: &'static Dimension) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| dimension.parse(text)
}

pub fn distance_km(text: &str) -> Result<f64, String> {
    checked_distance_km(Dimension::LENGTH_KM.parse(text)?)
}

pub fn checked_distance_km(km: f64) -> Result<f64, String> {
    Some(km)
        .filter(|&km| km > 0.0 && km <= 1e9)
        .ok_or_else(|| "a distance must be above zero, and at most 1e9 km".into())
}

pub fn contrast(text: &str) -> Result<Contrast, String> {
    match Dimension::PERCENT.parse(text) {
        Ok(2.0) => Ok(Contrast::TwoPercent),
        Ok(5.0) => Ok(Contrast::FivePercent),
        _ => Err(format!("{} is no contrast; use 2% or 5%", quoted(text))),
    }
}

pub fn contrast_percent(contrast: Contrast) -> f64 {
    if contrast == Contrast::FivePercent { 5.0 } else { 2.0 }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// For reading
    Text,
    /// At full precision: an object for one result, a list for several
    Json,
    /// At full precision, under a header
    Csv,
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
