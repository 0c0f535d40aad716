//! Every combination of the values of some inputs.

use super::input::Input;
use super::request::Request;
use crate::{Error, defaults};
use fogtab_input::Span;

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
        mut template: Request,
        spans: impl IntoIterator<Item = (Input, Span)>,
        points: Option<usize>,
    ) -> Result<Self, Error> {
        let mut axes = Vec::new();
        for (input, span) in spans {
            let values = span.values(points.unwrap_or(defaults::SWEEP_POINTS));
            template.set(input, values[0]);
            axes.extend(span.single().is_none().then_some((input, values)));
        }
        if points.is_some() && axes.is_empty() {
            Err(defaults::POINTS_NEED_A_SWEEP.into())
        } else if axes.iter().map(|axis| axis.1.len() as f64).product::<f64>() > MAX_REQUESTS as f64
        {
            Err(format!("the sweeps come to more than {MAX_REQUESTS} rows; lower --points").into())
        } else {
            Ok(Self { template, axes })
        }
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
