//! Finds the input behind an error of the runtime, which knows only the values that it was given.

use super::notes::no_total;
use super::request::Request;
use crate::schema::inputs::{Input, Setting};
use crate::{Error, ErrorKind};
use fogtab::Error::{ColdDroplets, InvalidPath, NotListed, OutOfRange};
use fogtab::link::{Cloud, Layers};
use fogtab::{BatchError, Contrast, Parameter, Short};
use fogtab_input::message;

/// The visibilities of fog, in km. Within them, the water content is the likelier mistake.
const FOG_KM: std::ops::RangeInclusive<f64> = 0.01..=1.0;
/// The water contents that fog and cloud can have, in g/m³.
const LIKELY_G_M3: std::ops::RangeInclusive<f64> = 0.001..=5.0;

/// Names the input at fault, and says where a value that the user did not type came from.
#[cold]
pub(crate) fn explained(cause: fogtab::Error, request: &Request) -> Error {
    let error = request.narrowed(cause.into());
    let OutOfRange { parameter, value, min, .. } = cause else {
        let is_empty = |&top: &Input| request.get(top).is_some_and(|km| km <= 0.0);
        return match (cause, [Input::FogTop, Input::RainTop].into_iter().find(is_empty)) {
            (InvalidPath(_), Some(top)) => {
                error.of_kind(ErrorKind::OutOfRange).blaming(&[top.into()])
            }
            (ColdDroplets { least_celsius, .. }, _)
                if request.number(Input::Temperature) <= least_celsius =>
            {
                error.blaming(&[Setting::Temperature])
            }
            _ => error,
        };
    };
    match (parameter, request.get(Input::Visibility)) {
        (Parameter::Visibility, Some(km)) if request.contrast == Some(Contrast::FivePercent) => {
            error.advising(format!("that is {} km at 5 % contrast, taken to 2 %", Short(km)))
        }
        (Parameter::Elevation, _) if value < min => {
            error.advising(message!("a lower path is level, and takes {--distance} alone"))
        }
        (Parameter::EffectiveRadius, _) if !request.has_droplets() => error,
        (Parameter::Visibility, None) => error.advising("it follows from the fog's water content"),
        (Parameter::EffectiveRadius, _) if request.has(Input::EffectiveRadius) => error,
        (Parameter::EffectiveRadius, None) => {
            error.advising("a water content alone spans 3 to 20 µm")
        }
        (Parameter::EffectiveRadius, Some(km)) => {
            let error = error.advising("it follows from the water content and the visibility");
            match request.get(Input::WaterContent).filter(|_| !FOG_KM.contains(&km)) {
                Some(g_m3) if LIKELY_G_M3.contains(&g_m3) => error.blaming(&[Setting::Visibility]),
                Some(_) => error.blaming(&[Setting::WaterContent, Setting::Visibility]),
                None => error,
            }
        }
        (Parameter::Temperature, _) if min == 0.0 && request.number(Input::Rain) > 0.0 => {
            error.advising("that is the range of the rain table")
        }
        _ => error,
    }
}

impl Request {
    /// The error of a band that was given this request's weather, with the input at fault.
    pub fn explain(&self, fault: BatchError) -> Error {
        match fault {
            BatchError::Point { error: fogtab::Error::NoGasModel(wave), .. } => no_total(wave),
            BatchError::Point { error, .. } => explained(error, self),
            other => other.into(),
        }
    }
}

/// Names the input at fault on a slant path. `attempt` works out the path through some layers. The runtime's error
/// does not say which cloud caused it, so this finds the first cloud with which the path fails.
#[cold]
pub(super) fn explained_aloft(
    cause: fogtab::Error,
    request: &Request,
    layers: Layers<'_>,
    attempt: impl Fn(&Layers<'_>) -> Option<fogtab::Error>,
) -> Error {
    let with_clouds = |count: usize| {
        let mut fewer = layers;
        fewer.clouds = &layers.clouds[..count];
        attempt(&fewer)
    };
    let counts: Vec<usize> = (0..=layers.clouds.len()).collect();
    let count = counts.partition_point(|&count| with_clouds(count).is_none());
    let cause = counts.get(count).and_then(|&count| with_clouds(count)).unwrap_or(cause);
    match (cause, count.checked_sub(1).and_then(|place| layers.clouds.get(place))) {
        (
            OutOfRange { parameter: Parameter::Wavelength | Parameter::Temperature, .. }
            | NotListed { parameter: Parameter::Wavelength | Parameter::Temperature, .. },
            _,
        )
        | (_, None) => explained(cause, request),
        (_, Some(cloud)) => of_cloud(cause, cloud, &layers),
    }
}

fn of_cloud(cause: fogtab::Error, cloud: &Cloud, layers: &Layers<'_>) -> Error {
    let [base, top] = [cloud.base, cloud.top].map(|height| Short(height.km()));
    let message = message!("in the cloud from {} to {} km, {}", base, top, cause);
    let error = Error::from(cause).worded(message).blaming(&[Setting::Cloud]);
    match cause {
        InvalidPath(_) if cloud.top <= cloud.base => error.of_kind(ErrorKind::OutOfRange),
        InvalidPath(_) if layers.fog_top.is_some_and(|top| cloud.base < top) => {
            error.blaming(&[Setting::Cloud, Setting::FogTop])
        }
        _ => error,
    }
}
