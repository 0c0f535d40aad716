//! One point, and its answer.

use crate::{Carrier, MeasuredLoss, defaults};
use fogtab::{Attenuation, Quantities, Visibility};

/// What becomes of a point outside the table or the model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutOfRange {
    /// It is a fault.
    #[default]
    Error,
    /// It gets the answer of the nearest point in range.
    Clamp,
    /// It gets no quantities.
    Empty,
}

/// One of an engine's fogs, from its `find_fog`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FogChoice(pub(super) usize);

impl FogChoice {
    /// Whichever of the engine's fogs loses most.
    pub const ANY: Self = Self(usize::MAX);
}

/// The least and the most that an engine's fogs lose, or that a water content alone may. It is a range of models, not a confidence interval.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FogRange {
    /// The least loss.
    pub low: Attenuation,
    /// The fog that has it; [`FogChoice::ANY`] for a water content alone.
    pub low_fog: FogChoice,
    /// The fog that has the most, and whose quantities the answer holds; likewise.
    pub high_fog: FogChoice,
}

/// One point, as given.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Request {
    /// The wave.
    pub carrier: Carrier,
    /// At the engine's contrast.
    pub visibility_km: Option<f64>,
    /// The kind of fog.
    pub fog: Option<FogChoice>,
    /// Liquid water content.
    pub lwc_g_m3: Option<f64>,
    /// The droplets' third moment of radius over their second.
    pub effective_radius_um: Option<f64>,
    /// With a visibility, it gives the droplets.
    pub measured: Option<MeasuredLoss>,
    /// Of the droplets.
    pub temperature_c: f64,
    /// The path that a loss in dB is wanted over.
    pub distance_km: Option<f64>,
}

impl Request {
    /// At the default temperature, with the droplets still to be given.
    pub fn new(carrier: Carrier) -> Self {
        Self {
            carrier,
            visibility_km: None,
            fog: None,
            lwc_g_m3: None,
            effective_radius_um: None,
            measured: None,
            temperature_c: defaults::TEMPERATURE_C,
            distance_km: None,
        }
    }

    /// Whether its answer has a range: its fog is `any`, or it gives a water content alone.
    pub fn has_range(&self) -> bool {
        self.fog == Some(FogChoice::ANY)
            || matches!(
                self,
                Self {
                    lwc_g_m3: Some(_),
                    visibility_km: None,
                    fog: None,
                    effective_radius_um: None,
                    ..
                }
            )
    }
}

/// What the droplets of a request do.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// At 2 % contrast. It is infinite with no droplets, and NaN for a water content alone.
    pub visibility: Visibility,
    /// As given, or else as it follows from the droplets, at the engine's contrast.
    pub visibility_km: f64,
    /// `None` for a point out of range that was left empty.
    pub quantities: Option<Quantities>,
    /// Whether it was clamped or left empty.
    pub is_out_of_range: bool,
    /// With [`FogChoice::ANY`], or a water content alone.
    pub range: Option<FogRange>,
}
