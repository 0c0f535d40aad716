//! Requests in turn, each of which is spared what it shares with the last.

use super::answer::{Answer, Climb};
use super::blame::{explained, explained_aloft};
use super::engine::Engine;
use super::request::{Plan, Request};
use crate::Error;
use crate::schema::inputs::Input;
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

/// What is kept from one request for the next.
#[derive(Default)]
struct Kept<'a> {
    last_air: Option<Air>,
    prepared_air: Option<Box<PreparedAir>>,
    slant: Option<Box<(Column<'a>, Slant)>>,
}

/// It gives the figures of [`Engine::answer`], but pays once for the air of a sweep of waves, and
/// for the gas of a sweep of elevations.
pub struct Answers<'a> {
    engine: &'a Engine<'a>,
    kept: Kept<'a>,
    last: Option<Answer>,
}

impl Engine<'_> {
    /// For many requests.
    pub fn answers(&self) -> Answers<'_> {
        Answers { engine: self, kept: Kept::default(), last: None }
    }

    /// The link's figures. Where no model gives the gas, there is still an answer, with no total.
    #[inline]
    pub fn answer(&self, request: &Request) -> Result<Answer, Error> {
        Kept::default().answer(self, request)
    }
}

impl Answers<'_> {
    /// The answer to one more request.
    pub fn to(&mut self, request: &Request) -> Result<&Answer, Error> {
        let Self { engine, kept, last } = self;
        let is_alike = last.as_mut().is_some_and(|last| last.request.follow(request));
        let answer = match (is_alike, last) {
            (true, Some(answer)) => answer,
            (_, last) => return Ok(last.insert(kept.answer(engine, request)?)),
        };
        let (models, Answer { plan, weather, climb, figures, droplets, .. }) =
            (engine.models(request)?, &mut *answer);
        plan.carrier = request.carrier()?;
        *figures = kept.figures(engine, models, request, (plan, weather), climb)?;
        *droplets = models.droplets(weather, &figures.assessment);
        Ok(answer)
    }
}

impl<'a> Kept<'a> {
    #[inline]
    fn answer(&mut self, engine: &Engine<'a>, request: &Request) -> Result<Answer, Error> {
        let (plan, weather) = (engine.plan(request)?, engine.weather(request)?);
        let (models, mut climb) = (engine.models(request)?, None);
        let figures = self.figures(engine, models, request, (&plan, &weather), &mut climb)?;
        let droplets = models.droplets(&weather, &figures.assessment);
        let visibility = engine.visibility(&weather);
        let (request, held) = (*request, engine.held());
        Ok(Answer { request, figures, plan, weather, droplets, visibility, climb, held })
    }

    #[inline(always)]
    fn figures(
        &mut self,
        engine: &Engine<'a>,
        models: Models<'_>,
        request: &Request,
        (plan, weather): (&Plan, &Weather),
        climb: &mut Option<Climb>,
    ) -> Result<Figures, Error> {
        let wave = plan.carrier.wave;
        let figures = if request.is_slant() {
            let layers = request.layers(engine.clouds(), weather.medium().is_some())?;
            let attempt = |layers: &Layers<'_>| {
                let aim = request.aim(layers, weather.air);
                aim.and_then(|aim| models.slant(wave, weather, layers, aim.height)).err()
            };
            let explain = |error| explained_aloft(error, request, layers, attempt);
            let aim = request.aim(&layers, weather.air).map_err(explain)?;
            let rain_top =
                climb.map_or_else(|| layers.rain_top_in(weather.air), |own| own.rain_top);
            let misses_cloud = layers.clouds.iter().any(|cloud| cloud.base >= aim.height);
            *climb = Some(Climb { aim, rain_top, misses_cloud });
            let column =
                Column { wave, weather: *weather, layers, height: aim.height, gas: models.gas };
            self.slant(&models, column)
                .and_then(|path| path.figures(aim.elevation, plan.geometry, plan.budget))
                .map_err(explain)?
        } else {
            let (mut models, distance) =
                (models, Distance::from_km(request.number(Input::Distance)));
            models.prepared_air = self.prepared(weather.air);
            models
                .figures(wave, weather, distance, plan.geometry, plan.budget)
                .map_err(|error| explained(error, request))?
        };
        engine.check_lines(&figures.assessment)?;
        Ok(figures)
    }

    /// An air is worth preparing once it has come twice.
    #[inline]
    fn prepared(&mut self, air: Air) -> Option<&PreparedAir> {
        let is_again = self.last_air.replace(air) == Some(air);
        if is_again && self.prepared_air.as_ref().is_none_or(|own| own.air() != air) {
            self.prepared_air = Some(Box::new(PreparedAir::new(air)));
        }
        self.prepared_air.as_deref()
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
