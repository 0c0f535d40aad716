//! Requests in turn, each of which is spared what it shares with the last.

use super::answer::{Answer, Climb};
use super::engine::{Engine, explained};
use super::input::Input;
use super::request::{Plan, Request};
use crate::Error;
use fogtab::link::{Air, Figures, Layers, Models, PreparedAir, Slant, Weather};
use fogtab::{Attenuation, Distance, Wave};

/// All that a [`Slant`] rests on, in one engine.
#[derive(PartialEq)]
struct Column<'a> {
    wave: Wave,
    weather: Weather,
    layers: Layers<'a>,
    height: Distance,
    gas: Option<Attenuation>,
}

/// It gives the figures of [`Engine::answer`], but pays once for the air of a sweep of waves, and
/// for the gas of a sweep of elevations.
pub struct Answers<'a> {
    engine: &'a Engine<'a>,
    last_air: Option<Air>,
    prepared_air: Option<Box<PreparedAir>>,
    slant: Option<Box<(Column<'a>, Slant)>>,
}

impl Engine<'_> {
    /// For many requests.
    pub fn answers(&self) -> Answers<'_> {
        Answers { engine: self, last_air: None, prepared_air: None, slant: None }
    }

    /// The link's figures. Where no model gives the gas, there is still an answer, with no total.
    pub fn answer(&self, request: &Request) -> Result<Answer, Error> {
        self.answers().next(request)
    }
}

impl<'a> Answers<'a> {
    /// The answer to one more request.
    pub fn next(&mut self, request: &Request) -> Result<Answer, Error> {
        let engine = self.engine;
        let (plan, weather) = (engine.plan(request)?, engine.weather(request)?);
        let models = engine.models(request)?;
        let (figures, climb) = if request.is_slant() {
            let layers = request.layers(engine.clouds(), weather.medium().is_some())?;
            let (aim, rain_top) =
                (request.aim(&layers, weather.air)?, layers.rain_top_in(weather.air));
            let column = Column {
                wave: plan.carrier.wave,
                weather,
                layers,
                height: aim.height,
                gas: models.gas,
            };
            let figures = self
                .slant(&models, column)
                .and_then(|path| path.figures(aim.elevation, plan.geometry, plan.budget));
            (figures, Some(Climb { aim, rain_top }))
        } else {
            (self.level(models, &plan, &weather, request), None)
        };
        let figures = figures.map_err(|error| explained(error, request))?;
        engine.check_lines(&figures.assessment)?;
        let droplets = models.droplets(&weather, &figures.assessment);
        let visibility = engine.visibility(&weather);
        Ok(Answer { request: *request, figures, plan, weather, droplets, visibility, climb })
    }

    fn level(
        &mut self,
        models: Models<'_>,
        plan: &Plan,
        weather: &Weather,
        request: &Request,
    ) -> Result<Figures, fogtab::Error> {
        // An air is worth preparing once it has come twice.
        let is_again = self.last_air.replace(weather.air) == Some(weather.air);
        if is_again && self.prepared_air.as_ref().is_none_or(|own| own.air() != weather.air) {
            self.prepared_air = Some(Box::new(PreparedAir::new(weather.air)));
        }
        let (mut models, distance) = (models, Distance::from_km(request.number(Input::Distance)));
        models.prepared_air = self.prepared_air.as_deref();
        models.figures(plan.carrier.wave, weather, distance, plan.geometry, plan.budget)
    }

    fn slant(&mut self, models: &Models<'_>, column: Column<'a>) -> Result<&Slant, fogtab::Error> {
        let kept = match self.slant.take().filter(|kept| kept.0 == column) {
            Some(kept) => kept,
            None => {
                let path =
                    models.slant(column.wave, &column.weather, &column.layers, column.height)?;
                Box::new((column, path))
            }
        };
        Ok(&self.slant.insert(kept).1)
    }
}
