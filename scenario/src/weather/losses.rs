//! The losses of a link in the weather of one observation.
//!
//! Visibility gives fog attenuation only if fog or mist reduced it, because dust, smoke, rain and
//! snow attenuate terahertz signals quite differently from fog. An FSO link is the exception: its
//! attenuation follows from the visibility whatever the cause, so on a horizontal path rain is not
//! added again.

use super::counts::{Count, Counts};
use crate::droplets::fog_is_needed;
use crate::link::{Engine, Input, Plan, Request, explained};
use crate::schema::inputs::Setting;
use crate::schema::rules;
use crate::{Error, ErrorKind};
use fogtab::link::{
    Aim, Air, Assessment, Caveat, Caveats, GasModel, Humidity, Layers, Link, Losses, Models,
    Pressure, Weather,
};
use fogtab::{
    Attenuation, Contrast, Distance, Droplets, Fog, Loss, Medium, RainModel, RainRate, Temperature,
    Visibility,
};
use fogtab_input::message;
use fogtab_records::{Cause, Observation};

const HEAVIEST_RAIN_MM_H: f64 = 200.0;
/// Below this wavelength, the visibility also gives the attenuation by rain and snow.
const LASERS_BELOW_UM: f64 = 20.0;
/// Stations report haze and mist below this visibility.
const LOW_VISIBILITY_KM: f64 = 5.0;

/// The link parameters that are the same for every row.
pub(super) struct Path<'a> {
    pub plan: Plan,
    pub distance: Distance,
    pub slant: Option<(Aim, Layers<'static>)>,
    pub contrast: Contrast,
    /// The fog type, for rows with no liquid water content.
    pub fog: Option<Fog>,
    pub is_laser: bool,
    pub gas_model: Option<GasModel>,
    pub rain_model: RainModel,
    /// The losses in a vacuum.
    pub clear: Losses,
    /// Whether rows with a liquid water content need a built-in table, because the user's table
    /// lacks some effective radii.
    pub borrows_table: bool,
    models: Models<'a>,
    water_models: Models<'a>,
    weather: Weather,
}

/// The path evaluated for one set of weather conditions.
struct Found {
    assessment: Assessment,
    losses: Losses,
    fog_low: Option<Loss>,
}

pub(super) struct RowLosses {
    /// Gaseous absorption is zero here if it is unknown.
    pub losses: Losses,
    pub rain_mm_h: f64,
    pub caveats: Caveats,
    pub is_clamped: bool,
    pub is_bound: bool,
    pub is_dry: bool,
    /// The difference between the high and low ends of the fog attenuation range.
    pub spared_db: f64,
}

impl<'a> Path<'a> {
    pub fn new(engine: &'a Engine<'_>, request: &Request) -> Result<Self, Error> {
        let measured =
            rules::set_of(&[Setting::Measured, Setting::EffectiveRadius, Setting::Spectrum]);
        let given = request.inputs() | Setting::Spectrum.bit_if(engine.has_spectrum());
        let conflict =
            |input, message| Error::of(ErrorKind::Conflicting, &[input, Setting::Weather], message);
        if let Some(input) = rules::members(given & measured).next() {
            return Err(conflict(
                input,
                message!(
                    "{--weather} cannot be combined with {}, because the weather station data determine the droplets; use {fogtab fit} to make a fog model for the site from such measurements",
                    input.name()
                ),
            ));
        } else if !engine.clouds().is_empty() {
            let message = message!(
                "{--weather} cannot be combined with {--cloud}, because the clouds at each observation are unknown"
            );
            return Err(conflict(Setting::Cloud, message));
        }
        rules::check(given | Setting::Weather.bit(), 0)?;
        let explain = |error| explained(error, request);
        let (plan, weather, mut models) =
            (engine.plan(request)?, request.clear_weather()?, engine.models(request)?);
        let (fog, wave) = (request.fog, plan.carrier.wave);
        models.clamps = true;
        // Report a frequency outside the table as an error in the request, not in the first row.
        let clear = models
            .assess(wave, &weather.with_fog(Visibility::from_km(0.5), fog.unwrap_or(Fog::ANY)))
            .map_err(explain)?;
        engine.check_lines(&clear)?;
        let (mut distance, mut slant) = (Distance::from_km(request.number(Input::Distance)), None);
        if request.is_slant() {
            let layers = request.layers(&[], true)?;
            let aim = request.aim(&layers, weather.air).map_err(explain)?;
            let path = models.slant(wave, &weather, &layers, aim.height).map_err(explain)?;
            distance =
                path.figures(aim.elevation, plan.geometry, plan.budget).map_err(explain)?.distance;
            slant = Some((aim, layers));
        }
        let mut water_models = models;
        let borrows_table =
            models.assess(wave, &weather.with_medium(Medium::Water { lwc_g_m3: 0.1 })).is_err();
        if borrows_table {
            let built_in = Models::built_in();
            (water_models.fog_table, water_models.optical_table) =
                (built_in.fog_table, built_in.optical_table);
        }
        Ok(Self {
            plan,
            distance,
            slant,
            contrast: request.contrast.unwrap_or(Contrast::FivePercent),
            fog,
            is_laser: wave.um() < LASERS_BELOW_UM * (1.0 - 1e-3),
            gas_model: clear.gas.map(|gas| gas.1),
            rain_model: clear.rain_model,
            clear: Link::new(wave, Attenuation::default(), Attenuation::default())?
                .with_geometry(plan.geometry)
                .losses(distance)
                .map_err(explain)?,
            borrows_table,
            models,
            water_models,
            weather,
        })
    }

    /// Roughly how many times as long a row takes as one on a horizontal path without a line list.
    pub fn relative_cost(&self) -> usize {
        let factor = |is_costly: bool| if is_costly { 32 } else { 1 };
        factor(self.slant.is_some()) * factor(self.models.lines.is_some())
    }

    /// Whether the visibility accounts for rain and snow as well as fog, as on a horizontal FSO
    /// link.
    pub fn sees_all(&self) -> bool {
        self.is_laser && self.slant.is_none()
    }

    /// The specific attenuation of fog at a reported visibility, in the request's atmospheric
    /// conditions.
    pub fn fog_db_per_km(&self, reported_km: f64) -> Result<f64, fogtab::Error> {
        let weather = self.weather.with_fog(
            Visibility::from_km(reported_km).reported_at(self.contrast),
            self.fog.unwrap_or(Fog::ANY),
        );
        Ok(self.models.assess(self.plan.carrier.wave, &weather)?.fog.db_per_km())
    }

    /// The droplets of a row with a liquid water content. Pass `visibility` only if fog alone
    /// reduced it.
    fn by_water(&self, lwc_g_m3: f64, visibility: Option<Visibility>) -> Medium {
        let table = self.water_models.fog_table_for(self.plan.carrier.wave);
        let is_in_range = |droplets: &Droplets| {
            lwc_g_m3 > 0.0
                && table.is_some_and(|table| table.clamp_droplets(*droplets) == *droplets)
        };
        let droplets = visibility.map(|visibility| Droplets::with_visibility(lwc_g_m3, visibility));
        droplets.filter(is_in_range).map_or(Medium::Water { lwc_g_m3 }, Medium::Droplets)
    }

    /// `is_fog` says whether fog or mist reduced the visibility.
    #[inline]
    fn medium(
        &self,
        seen: &Observation,
        visibility: Option<Visibility>,
        is_fog: bool,
    ) -> Result<Option<Medium>, Error> {
        let by_water = seen.lwc_g_m3().map(|lwc_g_m3| {
            self.by_water(
                lwc_g_m3,
                visibility.filter(|_| is_fog && !seen.is_censored() && !seen.is_capped()),
            )
        });
        Ok(match (by_water, visibility) {
            // The liquid water content does not explain the visibility, which an FSO link follows.
            (Some(Medium::Water { .. }), Some(visibility)) if self.is_laser => {
                Some(Medium::Fog(visibility, self.fog.unwrap_or(Fog::ANY)))
            }
            (None, Some(visibility)) if is_fog || self.is_laser => {
                let lacking = || {
                    let error = fog_is_needed();
                    let message =
                        message!("this row has no liquid water content, so {}", error.message());
                    error.worded(message)
                };
                Some(Medium::Fog(visibility, self.fog.ok_or_else(lacking)?))
            }
            _ => by_water,
        })
    }

    #[inline]
    fn assess(
        &self,
        seen: &Observation,
        medium: Option<Medium>,
        rain_mm_h: f64,
    ) -> Result<Found, Error> {
        let clear = self.weather.with_rain(RainRate::from_mm_h(rain_mm_h.min(HEAVIEST_RAIN_MM_H)));
        let mut weather = medium.map_or(clear, |medium| clear.with_medium(medium));
        weather.air = Air::new(
            Temperature::from_celsius(seen.temperature_c()),
            Humidity::from_percent(seen.humidity_percent()),
            Pressure::from_hpa(seen.pressure_hpa()),
        )?;
        let models = if is_by_water(medium) { &self.water_models } else { &self.models };
        let Plan { carrier, geometry, budget } = self.plan;
        if let Some((aim, layers)) = &self.slant {
            let found = models.slant(carrier.wave, &weather, layers, aim.height)?.figures(
                aim.elevation,
                geometry,
                budget,
            )?;
            // The ray length barely depends on the weather, so all rows share one free-space or
            // geometric loss.
            let mut losses = self.clear;
            (losses.gas, losses.fog, losses.rain) =
                (found.gas.unwrap_or_default(), found.fog, found.rain);
            losses.total = losses.spreading + losses.gas + losses.fog + losses.rain;
            return Ok(Found { assessment: found.assessment, losses, fog_low: found.fog_low });
        }
        let assessment = models.assess(carrier.wave, &weather)?;
        let travelled = Distance::from_km(self.distance.km() * geometry.passes());
        Ok(Found {
            losses: assessment
                .link_of_known_parts()?
                .with_geometry(geometry)
                .losses(self.distance)?,
            fog_low: assessment.fog_range.map(|range| range.low * travelled),
            assessment,
        })
    }

    #[inline]
    pub fn losses(&self, seen: &Observation, counts: &mut Counts) -> Result<RowLosses, Error> {
        let visibility =
            seen.visibility_km().map(|km| Visibility::from_km(km).reported_at(self.contrast));
        let cause = seen.cause();
        let medium = self.medium(seen, visibility, cause == Cause::Droplets)?;
        // On a horizontal FSO link, the visibility accounts for everything in the air.
        let is_all_seen = self.sees_all() && visibility.is_some();
        let mut rain_mm_h =
            seen.rain_mm_h().filter(|_| !is_all_seen || seen.is_rain_alone()).unwrap_or(0.0);
        let mut found = self.assess(seen, medium, rain_mm_h)?;
        if is_all_seen && rain_mm_h > 0.0 {
            // A visibility carried over from an earlier row may not include this rain, so use the
            // larger of the two losses.
            let is_rain = found.losses.rain > found.losses.fog;
            rain_mm_h = if is_rain { rain_mm_h } else { 0.0 };
            found = self.assess(seen, medium.filter(|_| !is_rain), rain_mm_h)?;
        }
        let Found { assessment: Assessment { caveats, .. }, losses, fog_low } = found;

        let has = |caveat| caveats.contains(caveat);
        let is_clamped = has(Caveat::VisibilityRaised)
            || has(Caveat::VisibilityLowered)
            || has(Caveat::TemperatureClamped)
            || rain_mm_h > HEAVIEST_RAIN_MM_H;
        let is_low = seen.reported_visibility_km().is_some_and(|km| km < LOW_VISIBILITY_KM);
        let is_dry = cause == Cause::Dry && (is_low || seen.has_dry_codes());
        let is_rain_uncounted = !is_all_seen && seen.has_uncounted_rain();
        let is_dense = cause == Cause::Droplets
            && visibility.is_some_and(|visibility| !visibility.is_beyond_fog());
        for (holds, count) in [
            (is_clamped, Count::Clamped),
            (has(Caveat::VisibilityRaised), Count::BelowTable),
            (has(Caveat::VisibilityLowered) || has(Caveat::PastTable), Count::AboveTable),
            (has(Caveat::TemperatureClamped), Count::TemperatureOutside),
            (visibility.is_some_and(Visibility::is_beyond_fog), Count::BeyondFog),
            (seen.is_censored(), Count::Censored),
            (seen.is_capped(), Count::AtCap),
            (seen.is_night(), Count::Night),
            (seen.has_snow(), Count::Snow),
            (medium.is_none() && cause == Cause::Falling, Count::NotFog),
            (is_dry, Count::Dry),
            (is_by_water(medium), Count::Water),
            (has(Caveat::WaterAlone), Count::WaterAlone),
            (is_by_water(medium) && is_dense && seen.lwc_g_m3() == Some(0.0), Count::NoWaterInFog),
            (seen.is_rain_alone(), Count::RainAlone),
            (rain_mm_h > 0.0, Count::Rain),
            (rain_mm_h > HEAVIEST_RAIN_MM_H, Count::RainCapped),
            (is_rain_uncounted, Count::RainUncounted),
        ] {
            counts.add_if(holds, count);
        }
        let is_bound = is_clamped
            || is_rain_uncounted
            || (!is_all_seen && (seen.has_snow() || seen.has_grains()))
            || (matches!(medium, Some(Medium::Fog(..))) && seen.is_censored())
            || (visibility.is_none() && medium.is_none());
        let spared_db = fog_low.map_or(0.0, |low| (losses.fog - low).db());
        Ok(RowLosses { losses, rain_mm_h, caveats, is_clamped, is_bound, is_dry, spared_db })
    }
}

fn is_by_water(medium: Option<Medium>) -> bool {
    !matches!(medium, None | Some(Medium::Fog(..)))
}
