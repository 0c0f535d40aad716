//! Every combination of the values of some inputs.

use super::request::Request;
use crate::schema::inputs::{Input, Setting};
use crate::schema::rules;
use crate::{Error, ErrorKind, defaults};
use fogtab_input::{Span, message};

const MAX_REQUESTS: usize = 1_000_000;

/// Requests that differ in the inputs that sweep. The first of those varies slowest.
#[derive(Clone, Debug)]
pub struct Sweep {
    template: Request,
    axes: Vec<(Input, Vec<f64>)>,
}

impl Sweep {
    /// Each span that is a sweep has `points`, evenly spaced in the logarithm.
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

    /// Each input has at least one value.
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
                message!("the sweeps come to more than {} rows; lower {--points}", MAX_REQUESTS);
            return Err(Error::of(ErrorKind::OutOfRange, &[Setting::Points], message));
        }
        Ok(Self { template, axes })
    }

    /// The inputs that sweep.
    pub fn inputs(&self) -> Vec<Input> {
        self.axes.iter().map(|axis| axis.0).collect()
    }

    /// The number of requests.
    pub fn count(&self) -> usize {
        self.axes.iter().map(|axis| axis.1.len()).product()
    }

    /// The request at a place below [`Sweep::count`].
    pub fn request(&self, mut place: usize) -> Request {
        let mut request = self.template;
        for (input, values) in self.axes.iter().rev() {
            request.set(*input, values[place % values.len()]);
            place /= values.len();
        }
        request
    }
}
