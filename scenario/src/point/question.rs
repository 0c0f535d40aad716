//! The flags of a query, and every combination of their values.

use super::engine::Engine;
use super::request::{FogChoice, Request};
use crate::{Carrier, Error, MeasuredLoss, defaults};
use fogtab_input::Span;

/// What is asked of the droplets, with some values perhaps sweeping or still to come from a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Question {
    /// The wave; or else `wavelength_um`.
    pub frequency_ghz: Option<Span>,
    /// In vacuum.
    pub wavelength_um: Option<Span>,
    /// At the engine's contrast.
    pub visibility_km: Option<Span>,
    /// Names of fogs.
    pub fogs: Vec<String>,
    /// Liquid water content.
    pub lwc_g_m3: Option<f64>,
    /// Of the droplets.
    pub effective_radius_um: Option<f64>,
    /// With a visibility, it gives the droplets.
    pub measured: Option<MeasuredLoss>,
    /// Of the droplets.
    pub temperature_c: Option<f64>,
    /// The path that a loss in dB is wanted over.
    pub distance_km: Option<f64>,
    /// Of each sweep.
    pub points: Option<usize>,
}

impl Question {
    /// Whether any value is a sweep.
    pub fn has_sweep(&self) -> bool {
        [self.frequency_ghz, self.wavelength_um, self.visibility_km]
            .into_iter()
            .flatten()
            .any(|span| span.single().is_none())
    }

    /// Whether one of its fogs is `any`.
    pub fn has_any_fog(&self, engine: &Engine<'_>) -> bool {
        self.fogs.iter().any(|name| engine.find_fog(name) == Ok(FogChoice::ANY))
    }

    pub(super) fn carriers(&self) -> Result<Vec<Carrier>, Error> {
        if self.points.is_some() && !self.has_sweep() {
            return Err(defaults::POINTS_NEED_A_SWEEP.into());
        }
        let points = self.points.unwrap_or(defaults::SWEEP_POINTS);
        Ok(Carrier::along(self.frequency_ghz, self.wavelength_um, points)
            .ok_or(defaults::WAVE_IS_NEEDED)?)
    }

    /// Never empty: no fog at all is one choice too.
    pub(super) fn fog_choices(
        &self,
        engine: &Engine<'_>,
    ) -> Result<Vec<Option<FogChoice>>, String> {
        if self.fogs.is_empty() {
            Ok(vec![None])
        } else {
            self.fogs.iter().map(|name| engine.find_fog(name).map(Some)).collect()
        }
    }
}

/// Every combination of a question's values.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sweep {
    /// These vary slowest.
    pub carriers: Vec<Carrier>,
    /// `[None]` if none was given.
    pub visibilities_km: Vec<Option<f64>>,
    /// Likewise. These vary fastest.
    pub fogs: Vec<Option<FogChoice>>,
    template: Request,
}

impl Sweep {
    /// Tries both ends, so that a sweep that leaves the table fails before it is printed or drawn.
    pub fn new(question: &Question, engine: &Engine<'_>) -> Result<Self, Error> {
        let (carriers, points) =
            (question.carriers()?, question.points.unwrap_or(defaults::SWEEP_POINTS));
        let visibilities_km = question
            .visibility_km
            .map_or(vec![None], |span| span.values(points).into_iter().map(Some).collect());
        let template = Request {
            lwc_g_m3: question.lwc_g_m3,
            effective_radius_um: question.effective_radius_um,
            measured: question.measured,
            temperature_c: question.temperature_c.unwrap_or(defaults::TEMPERATURE_C),
            distance_km: question.distance_km,
            ..Request::new(carriers[0])
        };
        let sweep =
            Self { carriers, visibilities_km, fogs: question.fog_choices(engine)?, template };
        if sweep.count() > 1 {
            engine.answer(&sweep.request(0))?;
            engine.answer(&sweep.request(sweep.count() - 1))?;
        }
        Ok(sweep)
    }

    /// Whether any of its answers has a range.
    pub fn has_range(&self) -> bool {
        (0..self.fogs.len()).any(|place| self.request(place).has_range())
    }

    /// The number of requests.
    pub fn count(&self) -> usize {
        self.carriers.len() * self.visibilities_km.len() * self.fogs.len()
    }

    /// The request at a place below [`Sweep::count`].
    pub fn request(&self, place: usize) -> Request {
        let (point, fog) = (place / self.fogs.len(), place % self.fogs.len());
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
