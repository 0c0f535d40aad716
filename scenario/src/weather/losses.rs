//! What one observation does to a link.

use super::counts::{Count, Counts};
use super::observation::{Mark, Observation};
use super::sky::Sky;
use crate::Error;
use crate::link::{Engine, Input, Plan, Request};
use fogtab::link::{
    Air, Caveat, Caveats, GasModel, Humidity, Link, Losses, Models, Pressure, Weather,
};
use fogtab::{Attenuation, Contrast, Fog, RainModel, RainRate, Temperature, Visibility};

const HEAVIEST_RAIN_MM_H: f64 = 200.0;
/// Below this wavelength, rain and snow take what the visibility says that they do.
const LASERS_BELOW_UM: f64 = 20.0;

/// What is the same in every row.
pub(super) struct Path<'a> {
    pub plan: Plan,
    pub contrast: Contrast,
    pub fog: Fog,
    pub is_laser: bool,
    pub gas_model: Option<GasModel>,
    pub rain_model: RainModel,
    /// In a vacuum.
    pub clear: Losses,
    models: Models<'a>,
    weather: Weather,
}

pub(super) struct RowLosses {
    /// With no loss to gas, where that is unknown.
    pub losses: Losses,
    pub rain_mm_h: f64,
    pub caveats: Caveats,
    pub is_clamped: bool,
    pub is_bound: bool,
    pub has_snow: bool,
}

impl<'a> Path<'a> {
    pub fn new(engine: &'a Engine<'_>, request: &Request) -> Result<Self, Error> {
        if let Some(input) =
            [Input::Visibility, Input::Rain].into_iter().find(|&input| request.has(input))
        {
            return Err(format!(
                "--{0} and --weather both give the {0}; leave one out",
                input.flag()
            )
            .into());
        }
        let (plan, weather, mut models) =
            (request.plan()?, request.clear_weather()?, engine.models(request)?);
        let (fog, wave) = (request.fog.ok_or(crate::defaults::FOG_IS_NEEDED)?, plan.carrier.wave);
        models.clamps = true;
        // A wave that the table lacks is the flags' fault, and no row's.
        let clear = models.assess(wave, &weather.with_fog(Visibility::from_km(0.5), fog))?;
        engine.check_lines(&clear)?;
        Ok(Self {
            plan,
            contrast: request.contrast.unwrap_or(Contrast::FivePercent),
            fog,
            is_laser: wave.um() < LASERS_BELOW_UM * (1.0 - 1e-3),
            gas_model: clear.gas.map(|gas| gas.1),
            rain_model: clear.rain_model,
            clear: Link::new(wave, Attenuation::default(), Attenuation::default())?
                .with_geometry(plan.geometry)
                .losses(plan.distance)?,
            models,
            weather,
        })
    }

    /// The fog's loss for each km at a reported visibility, in the flags' air.
    pub fn fog_db_per_km(&self, reported_km: f64) -> Result<f64, fogtab::Error> {
        let weather = self
            .weather
            .with_fog(Visibility::from_km(reported_km).reported_at(self.contrast), self.fog);
        Ok(self.models.assess(self.plan.carrier.wave, &weather)?.fog.db_per_km())
    }

    #[inline]
    pub fn losses(
        &self,
        seen: &Observation,
        counts: &mut Counts,
    ) -> Result<RowLosses, fogtab::Error> {
        let (sky, visibility) = (
            seen.settled_sky(),
            Visibility::from_km(seen.daytime_visibility_km()).reported_at(self.contrast),
        );
        let has_snow = sky.has(Sky::SNOW);
        let is_fog = self.is_laser || sky.has(Sky::FOG) || !sky.has(Sky::RAIN | Sky::SNOW);
        let rain_mm_h =
            if self.is_laser || (has_snow && !sky.has(Sky::RAIN)) { 0.0 } else { seen.rain.get() };

        let mut weather =
            self.weather.with_rain(RainRate::from_mm_h(rain_mm_h.min(HEAVIEST_RAIN_MM_H)));
        weather.fog = is_fog.then_some((visibility, self.fog));
        weather.air = Air::new(
            Temperature::from_celsius(seen.temperature_c.get()),
            Humidity::from_percent(seen.humidity_percent.get()),
            Pressure::from_hpa(seen.pressure_hpa.get()),
        )?;
        let found = self.models.assess(self.plan.carrier.wave, &weather)?;
        let link = found.link_of_known_parts()?;

        let has = |caveat| found.caveats.contains(caveat);
        let is_clamped = has(Caveat::VisibilityRaised)
            || has(Caveat::VisibilityLowered)
            || has(Caveat::TemperatureClamped)
            || rain_mm_h > HEAVIEST_RAIN_MM_H;
        let is_rain_uncounted = !self.is_laser && sky.has(Sky::RAIN) && !seen.is(Mark::HasRain);
        counts.add_if(is_clamped, Count::Clamped);
        counts.add_if(has(Caveat::VisibilityRaised), Count::BelowTable);
        counts.add_if(has(Caveat::VisibilityLowered) || has(Caveat::PastTable), Count::AboveTable);
        counts.add_if(has(Caveat::TemperatureClamped), Count::TemperatureOutside);
        counts.add_if(visibility.is_beyond_fog(), Count::BeyondFog);
        counts.add_if(has_snow, Count::Snow);
        counts.add_if(!is_fog, Count::NotFog);
        counts.add_if(rain_mm_h > 0.0, Count::Rain);
        counts.add_if(rain_mm_h > HEAVIEST_RAIN_MM_H, Count::RainCapped);
        counts.add_if(is_rain_uncounted, Count::RainUncounted);
        Ok(RowLosses {
            losses: link.with_geometry(self.plan.geometry).losses(self.plan.distance)?,
            rain_mm_h,
            caveats: found.caveats,
            is_clamped,
            is_bound: is_clamped
                || is_rain_uncounted
                || (has_snow && !self.is_laser)
                || (is_fog && seen.is(Mark::Censored)),
            has_snow,
        })
    }
}
