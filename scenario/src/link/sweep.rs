//! Sweeps of a link over ranges and lists of its inputs.

use super::request::Request;
use crate::schema::inputs::{Input, Setting};
use crate::schema::rules;
use crate::{Error, ErrorKind, defaults};
use fogtab_input::{Span, message};

const MAX_REQUESTS: usize = 1_000_000;

/// The link requests for every combination of the values of some inputs. The first input varies
/// slowest.
#[derive(Clone, Debug)]
pub struct Sweep {
    template: Request,
    axes: Vec<(Input, Vec<f64>)>,
}

impl Sweep {
    /// Creates a sweep of `template` over `spans`.
    ///
    /// Each range has `points` logarithmically spaced values, or [`defaults::SWEEP_POINTS`] by
    /// default.
    ///
    /// # Errors
    ///
    /// Fails if `points` is given and no span is a range, or if there are more than a million
    /// combinations.
    pub fn new(
        template: Request,
        spans: impl IntoIterator<Item = (Input, Span)>,
        points: Option<usize>,
    ) -> Result<Self, Error> {
        let count = points.unwrap_or(defaults::SWEEP_POINTS);
        let axes = spans.into_iter().map(|(input, span)| (input, span.values(count)));
        let sweep = Self::of_values(template, axes)?;
        if points.is_some() && sweep.axes.is_empty() {
            return Err(rules::points_need_a_range());
        }
        Ok(sweep)
    }

    /// Each input must have at least one value.
    pub(crate) fn of_values(
        mut template: Request,
        inputs: impl Iterator<Item = (Input, Vec<f64>)>,
    ) -> Result<Self, Error> {
        let mut axes = Vec::new();
        for (input, values) in inputs {
            template.set(input, values[0]);
            axes.extend((values.len() > 1).then_some((input, values)));
        }
        if axes.iter().map(|axis| axis.1.len() as f64).product::<f64>() > MAX_REQUESTS as f64 {
            let message =
                message!("the sweep has more than {} rows; reduce {--points}", MAX_REQUESTS);
            return Err(Error::of(ErrorKind::OutOfRange, &[Setting::Points], message));
        }
        Ok(Self { template, axes })
    }

    /// Returns the inputs that have more than one value.
    pub fn inputs(&self) -> Vec<Input> {
        self.axes.iter().map(|axis| axis.0).collect()
    }

    /// Returns the number of requests.
    pub fn count(&self) -> usize {
        self.axes.iter().map(|axis| axis.1.len()).product()
    }

    /// Returns the request with this index, which should be less than [`Sweep::count`].
    pub fn request(&self, mut index: usize) -> Request {
        let mut request = self.template;
        for (input, values) in self.axes.iter().rev() {
            request.set(*input, values[index % values.len()]);
            index /= values.len();
        }
        request
    }
}
