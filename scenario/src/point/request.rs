//! The inputs and the result of one point query.

use crate::{Carrier, MeasuredLoss, defaults};
use fogtab::{Attenuation, Quantities, Visibility};

/// What to do with a point that is outside the range of the table or the model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutOfRange {
    /// Return an error.
    #[default]
    Error,
    /// Return the result for the nearest point in range.
    Clamp,
    /// Return a result without quantities.
    Empty,
}

/// A fog type of one engine, from [`Engine::find_fog`](super::Engine::find_fog).
#[doc(alias = "fog type")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FogChoice(pub(super) usize);

impl FogChoice {
    /// Every fog type of the engine. The result is that of the type with the highest attenuation,
    /// together with a [`FogRange`].
    pub const ANY: Self = Self(usize::MAX);
}

/// The range of specific attenuation over the fog types, or over effective radii of 3 to 20 µm when
/// only a liquid water content is given.
///
/// It is a range of models, not a confidence interval. Its upper end is in [`Answer::quantities`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FogRange {
    /// The lowest specific attenuation.
    pub low: Attenuation,
    /// The fog type with the lowest attenuation, or [`FogChoice::ANY`] for a liquid water content
    /// alone.
    pub low_fog: FogChoice,
    /// The fog type with the highest attenuation, or [`FogChoice::ANY`] for a liquid water content
    /// alone.
    pub high_fog: FogChoice,
}

/// The inputs of one point query.
///
/// Describe the droplets in one of these ways:
///
/// - a visibility and a fog type
/// - a liquid water content, alone or with a visibility, an effective radius, a droplet number or a
///   fog type
/// - a visibility and a measured attenuation
/// - a fog type alone, if it has a nominal visibility, as the Shettle-Fenn types do
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Request {
    /// The frequency or wavelength.
    pub carrier: Carrier,
    /// The visibility in km, at the engine's contrast threshold.
    pub visibility_km: Option<f64>,
    /// The fog type.
    pub fog: Option<FogChoice>,
    /// The liquid water content, in g/m³.
    pub lwc_g_m3: Option<f64>,
    /// The effective radius in µm: the third moment of the droplet radius divided by the second.
    pub effective_radius_um: Option<f64>,
    /// The number of droplets per cm³, in place of the effective radius.
    pub droplets_per_cm3: Option<f64>,
    /// A measured specific attenuation, which determines the droplets together with the visibility.
    pub measured: Option<MeasuredLoss>,
    /// The temperature of the droplets, in °C.
    pub temperature_c: f64,
    /// The path length in km, if the attenuation is also wanted in dB.
    pub distance_km: Option<f64>,
}

impl Request {
    /// Creates a request at the default temperature. The caller then describes the droplets.
    pub fn new(carrier: Carrier) -> Self {
        Self {
            carrier,
            visibility_km: None,
            fog: None,
            lwc_g_m3: None,
            effective_radius_um: None,
            droplets_per_cm3: None,
            measured: None,
            temperature_c: defaults::TEMPERATURE_C,
            distance_km: None,
        }
    }

    /// Returns whether the result has a [`FogRange`], which it does for the fog type `any` and for
    /// a liquid water content alone.
    pub fn has_range(&self) -> bool {
        self.fog == Some(FogChoice::ANY)
            || matches!(
                self,
                Self {
                    lwc_g_m3: Some(_),
                    visibility_km: None,
                    fog: None,
                    effective_radius_um: None,
                    droplets_per_cm3: None,
                    ..
                }
            )
    }
}

/// The result of one point query.
#[doc(alias = "result")]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The visibility at 2 % contrast. It is infinite if there are no droplets, and NaN for a
    /// liquid water content alone.
    pub visibility: Visibility,
    /// The visibility in km at the engine's contrast threshold, as given or as derived from the
    /// droplets.
    pub visibility_km: f64,
    /// The specific attenuation and the other optical properties. It is `None` for a point out of
    /// range under [`OutOfRange::Empty`].
    pub quantities: Option<Quantities>,
    /// Whether the point was out of range, and so was clamped or left empty.
    pub is_out_of_range: bool,
    /// The range of attenuation, for [`FogChoice::ANY`] or a liquid water content alone.
    pub range: Option<FogRange>,
}
