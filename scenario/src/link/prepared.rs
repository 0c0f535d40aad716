//! A slant path that is prepared for many elevations, by whichever integrator suits it.

use fogtab::link::{
    Aim, Budget, Elevation, Figures, Geometry, Layers, Models, Slant, Trace, Weather,
};
use fogtab::{Attenuation, Error, Wave};

/// Everything that a prepared path depends on, for one engine.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct PathKey<'a> {
    wave: Wave,
    weather: Weather,
    layers: Layers<'a>,
    /// The elevation matters only between two antennas.
    aim: Aim,
    is_between_antennas: bool,
    gas: Option<Attenuation>,
}

pub(crate) enum Prepared {
    Standard(Box<Slant>),
    InProfile(Box<Trace>),
    BetweenAntennas(Box<Trace>),
}

impl<'a> PathKey<'a> {
    pub fn new(
        models: &Models<'_>,
        wave: Wave,
        (weather, layers): (&Weather, &Layers<'a>),
        mut aim: Aim,
        is_between_antennas: bool,
    ) -> Self {
        if !is_between_antennas {
            aim.elevation = Elevation::from_deg(90.0);
        }
        Self { wave, weather: *weather, layers: *layers, aim, is_between_antennas, gas: models.gas }
    }

    pub fn prepare(&self, models: &Models<'_>) -> Result<Prepared, Error> {
        let Self { wave, ref weather, ref layers, aim, .. } = *self;
        let trace = || models.trace(wave, weather, layers, aim).map(Box::new);
        Ok(match (self.is_between_antennas, layers.profile) {
            (true, _) => Prepared::BetweenAntennas(trace()?),
            (false, Some(_)) => Prepared::InProfile(trace()?),
            (false, None) => {
                Prepared::Standard(Box::new(models.slant(wave, weather, layers, aim.height)?))
            }
        })
    }
}

impl Prepared {
    #[inline]
    pub fn figures(
        &mut self,
        elevation: Elevation,
        geometry: Geometry,
        budget: Budget,
    ) -> Result<Figures, Error> {
        match self {
            Self::Standard(path) => path.figures(elevation, geometry, budget),
            Self::InProfile(path) => {
                path.set_elevation(elevation)?;
                path.figures(geometry, budget)
            }
            Self::BetweenAntennas(path) => path.figures(geometry, budget),
        }
    }
}

/// The path that was prepared last, or the reason that it could not be.
#[derive(Default)]
pub(super) struct LastPath<'a>(Option<Box<(PathKey<'a>, Result<Prepared, Error>)>>);

impl<'a> LastPath<'a> {
    #[inline]
    pub fn get(&mut self, models: &Models<'_>, key: PathKey<'a>) -> Result<&mut Prepared, Error> {
        let entry = self.0.take().filter(|entry| entry.0 == key);
        let entry = self.0.insert(entry.unwrap_or_else(|| Box::new((key, key.prepare(models)))));
        entry.1.as_mut().map_err(|error| *error)
    }
}
