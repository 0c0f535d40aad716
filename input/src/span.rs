//! A value, or a sweep of values.

use crate::quantity::Dimension;

/// One value, or the ends of a sweep.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Span {
    /// As `300GHz`.
    One(f64),
    /// As `100GHz..1THz`.
    Sweep(f64, f64),
}

impl Span {
    /// From a quantity, or two with `..` between them.
    pub fn parse(dimension: &Dimension, text: &str) -> Result<Self, String> {
        match text.split_once("..") {
            None => dimension.parse(text).map(Self::One),
            Some((from, to)) => match (dimension.parse(from)?, dimension.parse(to)?) {
                (from, to) if from > 0.0 && to > 0.0 && from != to => Ok(Self::Sweep(from, to)),
                _ => Err("a sweep needs two different ends above zero".into()),
            },
        }
    }

    /// The value, unless this is a sweep.
    pub fn single(self) -> Option<f64> {
        if let Self::One(value) = self { Some(value) } else { None }
    }

    /// A sweep's `points` values are evenly spaced in the logarithm, and rounded to twelve digits.
    pub fn values(self, points: usize) -> Vec<f64> {
        let (from, to) = match self {
            Self::One(value) => return vec![value],
            Self::Sweep(from, to) => (from, to),
        };
        let inner = (1..points.saturating_sub(1)).map(|place| {
            let value = from * (to / from).powf(place as f64 / (points - 1) as f64);
            format!("{value:.11e}").parse().unwrap_or(value)
        });
        [from].into_iter().chain(inner).chain([to]).collect()
    }
}
