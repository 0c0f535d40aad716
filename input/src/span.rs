//! A single value, or a logarithmic sweep between two values.

use crate::units::Dimension;

/// A single value or the two ends of a sweep, in the output unit of a [`Dimension`].
///
/// # Examples
///
/// ```
/// use fogtab_input::{Dimension, Span};
///
/// let sweep = Span::parse(&Dimension::FREQUENCY_GHZ, "10GHz..1THz")?;
/// assert_eq!(sweep.values(3), [10.0, 100.0, 1000.0]);
/// # Ok::<(), String>(())
/// ```
#[doc(alias("sweep", "range"))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Span {
    /// A single value, written as `300GHz`.
    One(f64),
    /// The first and last values of a sweep, written as `100GHz..1THz`.
    Sweep(f64, f64),
}

impl Span {
    /// Parses one quantity, or two with `..` between them.
    ///
    /// # Errors
    ///
    /// Returns a message if [`Dimension::parse`] rejects a quantity, or if the ends of a sweep are
    /// equal or not both above zero.
    pub fn parse(dimension: &Dimension, text: &str) -> Result<Self, String> {
        match text.split_once("..") {
            None => dimension.parse(text).map(Self::One),
            Some((from, to)) => match (dimension.parse(from)?, dimension.parse(to)?) {
                (from, to) if from > 0.0 && to > 0.0 && from != to => Ok(Self::Sweep(from, to)),
                _ => Err("the two ends of a sweep must differ, and both must be above zero".into()),
            },
        }
    }

    /// Returns the single value, or `None` for a sweep.
    pub fn single(self) -> Option<f64> {
        if let Self::One(value) = self { Some(value) } else { None }
    }

    /// Returns the single value, or `points` logarithmically spaced values of a sweep.
    ///
    /// A sweep always includes both ends. The values between them are rounded to 12 significant
    /// digits.
    pub fn values(self, points: usize) -> Vec<f64> {
        let (from, to) = match self {
            Self::One(value) => return vec![value],
            Self::Sweep(from, to) => (from, to),
        };
        let inner = (1..points.saturating_sub(1)).map(|index| {
            let value = from * (to / from).powf(index as f64 / (points - 1) as f64);
            format!("{value:.11e}").parse().unwrap_or(value)
        });
        [from].into_iter().chain(inner).chain([to]).collect()
    }
}
