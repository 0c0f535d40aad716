//! Finds the input behind an error of the runtime, which knows only the values that it was given.

use super::notes::missing_gas_model;
use super::request::Request;
use crate::droplets::radius_origin;
use crate::schema::inputs::{Input, Setting};
use crate::{Error, ErrorKind};
use fogtab::Error::{ColdDroplets, InvalidPath, NotListed, OutOfRange};
use fogtab::link::{Cloud, Layers};
use fogtab::{BatchError, Contrast, Distance, Parameter, Short};
use fogtab_input::message;

/// The visibilities of fog, in km. Within this range, the liquid water content is the likelier
/// mistake.
const FOG_KM: std::ops::RangeInclusive<f64> = 0.01..=1.0;
/// The liquid water contents that fog and cloud can have, in g/m³.
const LIKELY_G_M3: std::ops::RangeInclusive<f64> = 0.001..=5.0;

/// Names the input that caused an error, and explains where a derived value came from.
#[cold]
pub(crate) fn with_inputs_named(cause: fogtab::Error, request: &Request) -> Error {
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
            error.advising(format!(
                "this value is {} km at 5 % contrast, converted to 2 %",
                Short(km)
            ))
        }
        (Parameter::Elevation, _) if value < min => error.advising(message!(
            "for a lower angle, give {--tx-height}, {--rx-height} and {--distance}"
        )),
        // The transmit antenna is checked first, so another value is the receiver's.
        (Parameter::Height, _)
            if request.is_between_antennas()
                && value.to_bits()
                    != Distance::from_m(request.number(Input::TxHeight)).km().to_bits() =>
        {
            error.blaming(&[Setting::RxHeight])
        }
        (Parameter::WaterContent, _) if request.has(Input::CloudWater) => {
            error.advising("this value is derived from the cloud water mixing ratio")
        }
        (Parameter::EffectiveRadius, _) if request.has(Input::DropletNumber) => {
            error.advising(radius_origin(request.number(Input::DropletNumber)))
        }
        (Parameter::EffectiveRadius, _) if !request.has_droplets() => error,
        (Parameter::Visibility, None) => {
            error.advising("this value is derived from the fog type and the liquid water content")
        }
        (Parameter::EffectiveRadius, _) if request.has(Input::EffectiveRadius) => error,
        (Parameter::EffectiveRadius, None) => error
            .advising("a liquid water content alone is evaluated at effective radii of 3 to 20 µm"),
        (Parameter::EffectiveRadius, Some(km)) => {
            let error = error
                .advising("this value is derived from the liquid water content and the visibility");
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
    /// Converts the error of a band calculation in this request's weather to an [`Error`] that
    /// names the input that caused it.
    pub fn explain(&self, error: BatchError) -> Error {
        match error {
            BatchError::Point { error: fogtab::Error::NoGasModel(wave), .. } => {
                missing_gas_model(wave)
            }
            BatchError::Point { error, .. } => with_inputs_named(error, self),
            other => other.into(),
        }
    }
}

/// Names the input that caused an error on a slant path. `attempt` evaluates the path through some
/// layers. The runtime's error does not identify a cloud, so this finds the first cloud with which
/// the path fails.
#[cold]
pub(super) fn explain_slant_error(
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
    match (cause, count.checked_sub(1).and_then(|index| layers.clouds.get(index))) {
        (
            OutOfRange { parameter: Parameter::Wavelength | Parameter::Temperature, .. }
            | NotListed { parameter: Parameter::Wavelength | Parameter::Temperature, .. },
            _,
        ) => with_inputs_named(cause, request),
        (_, None) if is_in_profile(cause, layers, &attempt) => {
            let message = message!("in the cloud of the profile, {}", cause);
            Error::from(cause).worded(message).blaming(&[Setting::Profile])
        }
        (_, None) => with_inputs_named(cause, request),
        (_, Some(cloud)) => cloud_error(cause, cloud, &layers),
    }
}

/// Whether the droplets that caused an error are those of the profile, and not the fog.
fn is_in_profile(
    cause: fogtab::Error,
    mut layers: Layers<'_>,
    attempt: impl Fn(&Layers<'_>) -> Option<fogtab::Error>,
) -> bool {
    let is_of_droplets = matches!(
        cause,
        ColdDroplets { .. }
            | fogtab::Error::NoDropletShape
            | OutOfRange { parameter: Parameter::EffectiveRadius, .. }
            | NotListed { parameter: Parameter::EffectiveRadius, .. }
    );
    layers.clouds = &[];
    is_of_droplets && layers.profile.take().is_some() && attempt(&layers).is_none()
}

fn cloud_error(cause: fogtab::Error, cloud: &Cloud, layers: &Layers<'_>) -> Error {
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
