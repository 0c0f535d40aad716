//! The inputs of a point query, and the sweep over every combination of their values.

use super::engine::Engine;
use super::request::{FogChoice, Request};
use crate::schema::inputs::Setting;
use crate::schema::rules;
use crate::{Carrier, Error, MeasuredLoss, defaults};
use fogtab_input::Span;

/// The inputs of a point query, in which some values may be ranges or lists.
///
/// [`Sweep`] expands it to requests. [`Points`](super::Points) uses it for the values that a file
/// lacks.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Question {
    /// The frequency in GHz. It takes precedence over `wavelength_um`.
    pub frequency_ghz: Option<Span>,
    /// The wavelength in vacuum, in µm.
    pub wavelength_um: Option<Span>,
    /// The visibility in km, at the engine's contrast threshold.
    pub visibility_km: Option<Span>,
    /// The names of the fog types.
    pub fogs: Vec<String>,
    /// The liquid water content, in g/m³.
    pub lwc_g_m3: Option<f64>,
    /// The effective radius of the droplets, in µm.
    pub effective_radius_um: Option<f64>,
    /// The number of droplets per cm³, in place of the effective radius.
    pub droplets_per_cm3: Option<f64>,
    /// A measured specific attenuation, which determines the droplets together with the visibility.
    pub measured: Option<MeasuredLoss>,
    /// The temperature of the droplets, in °C. The default is [`defaults::TEMPERATURE_C`].
    pub temperature_c: Option<f64>,
    /// The path length in km, if the attenuation is also wanted in dB.
    pub distance_km: Option<f64>,
    /// The number of points in each range. The default is [`defaults::SWEEP_POINTS`].
    pub points: Option<usize>,
    /// A list that replaces the one value of `frequency_ghz` or `wavelength_um`.
    pub(crate) carrier_list: Option<Vec<f64>>,
    /// A list that replaces the one value of `visibility_km`.
    pub(crate) visibility_list_km: Option<Vec<f64>>,
}

impl Question {
    /// Returns whether any value is a range or a list.
    pub fn has_sweep(&self) -> bool {
        self.has_list() || self.has_range()
    }

    fn has_list(&self) -> bool {
        self.carrier_list.is_some() || self.visibility_list_km.is_some()
    }

    fn has_range(&self) -> bool {
        [self.frequency_ghz, self.wavelength_um, self.visibility_km]
            .into_iter()
            .flatten()
            .any(|span| span.single().is_none())
    }

    /// Returns whether one of the fog types is `any`.
    pub fn has_any_fog(&self, engine: &Engine<'_>) -> bool {
        self.fogs.iter().any(|name| engine.find_fog(name) == Ok(FogChoice::ANY))
    }

    pub(super) fn carriers(&self) -> Result<Vec<Carrier>, Error> {
        if self.points.is_some() && !self.has_range() {
            return Err(rules::points_need_a_range());
        } else if let Some(list) = &self.carrier_list {
            let by_frequency = self.frequency_ghz.is_some();
            let carrier = if by_frequency { Carrier::from_ghz } else { Carrier::from_um };
            return Ok(list.iter().copied().map(carrier).collect());
        }
        let points = self.points.unwrap_or(defaults::SWEEP_POINTS);
        Carrier::along(self.frequency_ghz, self.wavelength_um, points)
            .ok_or_else(rules::missing_carrier_error)
    }

    /// The fog types to evaluate, or `[None]` if none was given.
    pub(super) fn fog_choices(&self, engine: &Engine<'_>) -> Result<Vec<Option<FogChoice>>, Error> {
        if self.fogs.is_empty() {
            Ok(vec![None])
        } else {
            let blame = |reason| Error::from(reason).blaming(&[Setting::Fog]);
            self.fogs.iter().map(|name| engine.find_fog(name).map(Some).map_err(blame)).collect()
        }
    }
}

/// Every combination of the frequencies, visibilities and fog types of a [`Question`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sweep {
    /// The frequencies or wavelengths, which vary slowest.
    pub carriers: Vec<Carrier>,
    /// The visibilities in km, or `[None]` if none was given.
    pub visibilities_km: Vec<Option<f64>>,
    /// The fog types, which vary fastest, or `[None]` if none was given.
    pub fogs: Vec<Option<FogChoice>>,
    template: Request,
}

impl Sweep {
    /// Expands the ranges and lists of `question`.
    ///
    /// It evaluates the ends of each range and the items of each list, so that a sweep that leaves
    /// the table fails before any output is written.
    ///
    /// # Errors
    ///
    /// Fails if there is no frequency or wavelength, if a number of points is given without a
    /// range, if a fog type is unknown, or if [`Engine::answer`] fails for one of the points that
    /// are tried.
    pub fn new(question: &Question, engine: &Engine<'_>) -> Result<Self, Error> {
        let (carriers, points) =
            (question.carriers()?, question.points.unwrap_or(defaults::SWEEP_POINTS));
        let range = || question.visibility_km.map(|span| span.values(points));
        let visibilities_km = question.visibility_list_km.clone().or_else(range);
        let visibilities_km =
            visibilities_km.map_or(vec![None], |all| all.into_iter().map(Some).collect());
        let template = Request {
            lwc_g_m3: question.lwc_g_m3,
            effective_radius_um: question.effective_radius_um,
            droplets_per_cm3: question.droplets_per_cm3,
            measured: question.measured,
            temperature_c: question.temperature_c.unwrap_or(defaults::TEMPERATURE_C),
            distance_km: question.distance_km,
            ..Request::new(carriers[0])
        };
        let sweep =
            Self { carriers, visibilities_km, fogs: question.fog_choices(engine)?, template };
        if question.has_list() {
            // Any item of a list may be the one that is out of range.
            let (per_carrier, fogs) = (sweep.count() / sweep.carriers.len(), sweep.fogs.len());
            let carriers = 0..question.carrier_list.as_ref().map_or(0, Vec::len);
            let visibilities = 0..question.visibility_list_km.as_ref().map_or(0, Vec::len);
            for index in carriers.map(|at| at * per_carrier).chain(visibilities.map(|at| at * fogs))
            {
                engine.answer(&sweep.request(index))?;
            }
        }
        if sweep.count() > 1 {
            engine.answer(&sweep.request(0))?;
            engine.answer(&sweep.request(sweep.count() - 1))?;
        }
        Ok(sweep)
    }

    /// Returns whether any of the results has a [`FogRange`](super::FogRange).
    pub fn has_range(&self) -> bool {
        (0..self.fogs.len()).any(|index| self.request(index).has_range())
    }

    /// Returns the number of requests.
    pub fn count(&self) -> usize {
        self.carriers.len() * self.visibilities_km.len() * self.fogs.len()
    }

    /// Returns the request with this index.
    ///
    /// # Panics
    ///
    /// Panics if `index` is not less than [`Sweep::count`].
    pub fn request(&self, index: usize) -> Request {
        let (point, fog) = (index / self.fogs.len(), index % self.fogs.len());
        let (carrier, visibility) =
            (point / self.visibilities_km.len(), point % self.visibilities_km.len());
        Request {
            carrier: self.carriers[carrier],
            visibility_km: self.visibilities_km[visibility],
            fog: self.fogs[fog],
            ..self.template
        }
    }
}
