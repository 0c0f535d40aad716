//! Evaluates link requests, reusing the work that consecutive requests share.

use super::answer::{Answer, Output, SlantGeometry};
use super::blame::{explain_slant_error, with_inputs_named};
use super::engine::Engine;
use super::prepared::{LastPath, PathKey};
use super::request::{Plan, Request};
use crate::Error;
use crate::schema::inputs::Input;
use fogtab::link::{Air, Caveat, Caveats, Figures, Geometry, Layers, Models, PreparedAir, Weather};
use fogtab::{Distance, Droplets};

/// A height above the ground that is beyond the atmosphere.
const SPACE: Distance = Distance::from_km(101.0);
/// The caveats of the sky temperature that the path itself may lack.
const SKY_CAVEATS: u32 = 1 << Caveat::ColdCloud as u32
    | 1 << Caveat::FrozenCloud as u32
    | 1 << Caveat::CloudInDryAir as u32
    | 1 << Caveat::AboveProfile as u32;

/// The intermediate results that are kept from one request for the next.
#[derive(Default)]
struct Cache<'a> {
    last_air: Option<Air>,
    prepared_air: Option<Box<PreparedAir>>,
    slant: LastPath<'a>,
    /// The same ray, continued to space.
    sky: LastPath<'a>,
}

/// Evaluates a sequence of link requests faster than separate calls to [`Engine::answer`].
///
/// The results are the same. A frequency sweep prepares the absorption lines for its atmospheric
/// conditions once, and an elevation sweep calculates the gaseous absorption profile once.
pub struct Answers<'a> {
    engine: &'a Engine<'a>,
    cache: Cache<'a>,
    last: Option<Answer>,
}

impl Engine<'_> {
    /// Returns an evaluator that reuses work between consecutive requests, as in a sweep.
    pub fn answers(&self) -> Answers<'_> {
        Answers { engine: self, cache: Cache::default(), last: None }
    }

    /// Calculates the path loss and the link budget for one request.
    ///
    /// If no gaseous absorption model covers the frequency, the call still succeeds, but the result
    /// has no total path loss; see [`Answer::total`].
    ///
    /// # Errors
    ///
    /// Fails if a required input is missing, if inputs conflict, if a value is outside the range of
    /// a table or a model, or if a measured attenuation does not determine the droplet size.
    /// [`Error::inputs`] names the inputs to correct.
    #[inline]
    pub fn answer(&self, request: &Request) -> Result<Answer, Error> {
        Cache::default().answer(self, &self.completed(request))
    }

    #[inline(always)]
    fn droplets(
        &self,
        models: &Models<'_>,
        weather: &Weather,
        figures: &Figures,
    ) -> Option<Droplets> {
        let is_wanted = self.wants_any(&[Output::WaterContent, Output::EffectiveRadius]);
        is_wanted.then(|| models.droplets(weather, &figures.assessment))?
    }
}

impl Answers<'_> {
    /// Evaluates the next request.
    ///
    /// # Errors
    ///
    /// Fails as [`Engine::answer`] does.
    pub fn to(&mut self, request: &Request) -> Result<&Answer, Error> {
        let Self { engine, cache, last } = self;
        let request = &*engine.completed(request);
        let is_same_weather =
            last.as_mut().is_some_and(|last| last.request.copy_path_from(request));
        let answer = match (is_same_weather, last) {
            (true, Some(answer)) => answer,
            (_, last) => return Ok(last.insert(cache.answer(engine, request)?)),
        };
        let (models, Answer { plan, weather, slant_geometry, figures, droplets, .. }) =
            (engine.models(request)?, &mut *answer);
        plan.carrier = request.carrier()?;
        *figures = cache.figures(engine, models, request, (plan, weather), slant_geometry)?;
        *droplets = engine.droplets(&models, weather, figures);
        Ok(answer)
    }
}

impl<'a> Cache<'a> {
    #[inline]
    fn answer(&mut self, engine: &Engine<'a>, request: &Request) -> Result<Answer, Error> {
        let (plan, weather) = (engine.plan(request)?, engine.weather(request)?);
        let (models, mut slant_geometry) = (engine.models(request)?, None);
        let figures =
            self.figures(engine, models, request, (&plan, &weather), &mut slant_geometry)?;
        let droplets = engine.droplets(&models, &weather, &figures);
        let visibility = engine.visibility(&weather);
        let (request, engine_inputs) = (*request, engine.given_inputs());
        Ok(Answer {
            request,
            figures,
            plan,
            weather,
            droplets,
            visibility,
            slant_geometry,
            engine_inputs,
            is_clamped: false,
        })
    }

    #[inline(always)]
    fn figures(
        &mut self,
        engine: &Engine<'a>,
        models: Models<'_>,
        request: &Request,
        (plan, weather): (&Plan, &Weather),
        slant_geometry: &mut Option<SlantGeometry>,
    ) -> Result<Figures, Error> {
        let wave = plan.carrier.wave;
        let figures = if request.is_slant() {
            let (figures, geometry) = self.slant(engine, &models, request, plan, weather)?;
            *slant_geometry = Some(geometry);
            figures
        } else {
            let (mut models, distance) =
                (models, Distance::from_km(request.number(Input::Distance)));
            models.prepared_air = self.prepared(weather.air);
            let figures =
                match engine.wants_any(&[Output::Phase, Output::ExcessDelay, Output::MaxRange]) {
                    true => models.figures(wave, weather, distance, plan.geometry, plan.budget),
                    false => {
                        models.loss_figures(wave, weather, distance, plan.geometry, plan.budget)
                    }
                };
            figures.map_err(|error| {
                engine.naming_table(with_inputs_named(error, request), wave, weather)
            })?
        };
        engine.check_lines(&figures.assessment)?;
        Ok(figures)
    }

    /// Prepares the absorption lines only once the same conditions occur twice in a row, since one
    /// use does not repay the cost.
    #[inline]
    fn prepared(&mut self, air: Air) -> Option<&PreparedAir> {
        let is_repeated = self.last_air.replace(air) == Some(air);
        if is_repeated && self.prepared_air.as_ref().is_none_or(|prepared| prepared.air() != air) {
            self.prepared_air = Some(Box::new(PreparedAir::new(air)));
        }
        self.prepared_air.as_deref()
    }

    fn slant(
        &mut self,
        engine: &Engine<'a>,
        models: &Models<'_>,
        request: &Request,
        plan: &Plan,
        weather: &Weather,
    ) -> Result<(Figures, SlantGeometry), Error> {
        let (wave, is_between) = (plan.carrier.wave, request.is_between_antennas());
        let layers = request.layers(engine.clouds(), engine.profile(), weather.medium())?;
        let attempt = |layers: &Layers<'_>| {
            let key = |aim| PathKey::new(models, wave, (weather, layers), aim, is_between);
            request.aim(layers, wave, weather.air).and_then(|aim| key(aim).prepare(models)).err()
        };
        let explain = |error| {
            engine.naming_table(explain_slant_error(error, request, layers, attempt), wave, weather)
        };
        let aim = request.aim(&layers, wave, weather.air).map_err(explain)?;
        let key = |aim| PathKey::new(models, wave, (weather, &layers), aim, is_between);
        let mut figures = (self.slant.get(models, key(aim)))
            .and_then(|path| path.figures(aim.elevation, plan.geometry, plan.budget))
            .map_err(explain)?;

        let mut sky_temperature_k = figures.noise_temperature_k;
        if sky_temperature_k.is_some()
            && aim.height < SPACE
            && engine.wants_any(&[Output::SkyTemperature])
        {
            let mut to_space = aim;
            to_space.height = SPACE;
            let sky = (self.sky.get(models, key(to_space)))
                .and_then(|path| path.figures(aim.elevation, Geometry::default(), plan.budget));
            sky_temperature_k = sky.as_ref().ok().and_then(|sky| sky.noise_temperature_k);
            let caveats = sky.map_or(0, |sky| sky.assessment.caveats.bits());
            figures.assessment.caveats |= Caveats::from_bits(caveats & SKY_CAVEATS);
        }
        let is_rising = aim.elevation.deg() >= 0.0;
        let mut clouds = layers.clouds.iter();
        let misses_cloud = clouds
            .any(|cloud| cloud.base >= aim.height || (is_rising && cloud.top <= aim.lower_end));
        let rain_top = layers.rain_top_in(weather.air);
        Ok((figures, SlantGeometry { aim, rain_top, misses_cloud, sky_temperature_k }))
    }
}
