//! The losses of a link in the weather of one observation.
//!
//! Visibility gives fog attenuation only if fog or mist reduced it, because dust, smoke, rain and
//! snow attenuate terahertz signals quite differently from fog. An FSO link is the exception: its
//! attenuation follows from the visibility whatever the cause, so on a horizontal path rain is not
//! added again. Raindrops, snowflakes and blown grains are far larger than its wavelength, so they
//! attenuate it as they do visible light, and neither the fog table nor the haze model applies.

use super::counts::{Count, Counts};
use crate::droplets::missing_fog_type;
use crate::link::{Engine, Input, PathKey, Plan, Request, with_inputs_named};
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

const MAX_RAIN_MM_H: f64 = 200.0;
/// Below this wavelength, the visibility also gives the attenuation by rain and snow.
const FSO_BELOW_UM: f64 = 20.0;
/// Stations report haze and mist below this visibility.
const LOW_VISIBILITY_KM: f64 = 5.0;

/// The link parameters that are the same for every row.
pub(super) struct Path<'a> {
    pub plan: Plan,
    pub distance: Distance,
    pub slant: Option<(Aim, Layers<'static>)>,
    /// The request, if its path is between two antennas.
    between_antennas: Option<Request>,
    pub contrast: Contrast,
    /// The fog type, for rows with no liquid water content.
    pub fog: Option<Fog>,
    pub is_fso: bool,
    pub gas_model: Option<GasModel>,
    pub rain_model: RainModel,
    /// The losses in a vacuum.
    pub clear: Losses,
    /// Whether rows with a liquid water content need a built-in table, because the user's table
    /// lacks some effective radii.
    pub needs_built_in_table: bool,
    models: Models<'a>,
    lwc_models: Models<'a>,
    weather: Weather,
}

/// The path evaluated for one set of weather conditions.
struct Evaluation {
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
    pub fog_range_db: f64,
}

impl<'a> Path<'a> {
    pub fn new(engine: &'a Engine<'_>, request: &Request) -> Result<Self, Error> {
        let measured =
            rules::set_of(&[Setting::Measured, Setting::EffectiveRadius, Setting::Spectrum]);
        let given = request.inputs()
            | Setting::Spectrum.bit_if(engine.has_spectrum())
            | Setting::Profile.bit_if(engine.profile().is_some());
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
        let explain = |error| with_inputs_named(error, request);
        let (plan, weather, mut models) =
            (engine.plan(request)?, request.clear_weather()?, engine.models(request)?);
        let (fog, wave) = (request.fog, plan.carrier.wave);
        models.clamps = true;
        // Report a frequency outside the table as an error in the request, not in the first row.
        let foggy = weather.with_fog(Visibility::from_km(0.5), fog.unwrap_or(Fog::ANY));
        let clear = models.assess(wave, &foggy).map_err(explain)?;
        engine.check_lines(&clear)?;
        let (mut distance, mut slant) = (Distance::from_km(request.number(Input::Distance)), None);
        if request.is_slant() {
            let layers = request.layers(&[], None, foggy.medium())?;
            let aim = request.aim(&layers, wave, weather.air).map_err(explain)?;
            let is_between = request.is_between_antennas();
            let key = PathKey::new(&models, wave, (&weather, &layers), aim, is_between);
            let traced = (key.prepare(&models))
                .and_then(|mut path| path.figures(aim.elevation, plan.geometry, plan.budget))
                .map_err(explain)?;
            distance = if is_between { distance } else { traced.distance };
            slant = Some((aim, layers));
        }
        let mut lwc_models = models;
        let needs_built_in_table =
            models.assess(wave, &weather.with_medium(Medium::Water { lwc_g_m3: 0.1 })).is_err();
        if needs_built_in_table {
            let built_in = Models::built_in();
            (lwc_models.fog_table, lwc_models.optical_table) =
                (built_in.fog_table, built_in.optical_table);
        }
        Ok(Self {
            plan,
            distance,
            slant,
            between_antennas: request.is_between_antennas().then_some(*request),
            contrast: request.contrast.unwrap_or(Contrast::FivePercent),
            fog,
            is_fso: wave.um() < FSO_BELOW_UM * (1.0 - 1e-3),
            gas_model: clear.gas.map(|gas| gas.1),
            rain_model: clear.rain_model,
            clear: Link::new(wave, Attenuation::default(), Attenuation::default())?
                .with_geometry(plan.geometry)
                .losses(distance)
                .map_err(explain)?,
            needs_built_in_table,
            models,
            lwc_models,
            weather,
        })
    }

    /// The approximate time per row, relative to a horizontal path without a line list.
    pub fn relative_cost(&self) -> usize {
        let factor = |is_costly: bool| if is_costly { 32 } else { 1 };
        factor(self.slant.is_some()) * factor(self.models.lines.is_some())
    }

    /// Whether the visibility accounts for rain and snow as well as fog, as on a horizontal FSO
    /// link.
    pub fn visibility_covers_all_loss(&self) -> bool {
        self.is_fso && self.slant.is_none()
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
    fn medium_from_lwc(&self, lwc_g_m3: f64, visibility: Option<Visibility>) -> Medium {
        let table = self.lwc_models.fog_table_for(self.plan.carrier.wave);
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
        row: &Observation,
        visibility: Option<Visibility>,
        is_fog: bool,
    ) -> Result<Option<Medium>, Error> {
        let medium_from_lwc = row.lwc_g_m3().map(|lwc_g_m3| {
            self.medium_from_lwc(
                lwc_g_m3,
                visibility.filter(|_| is_fog && !row.is_censored() && !row.is_capped()),
            )
        });
        Ok(match (medium_from_lwc, visibility) {
            // The liquid water content does not explain the visibility, which an FSO link follows.
            (Some(Medium::Water { .. }), Some(visibility)) if self.is_fso => {
                Some(Medium::Fog(visibility, self.fog.unwrap_or(Fog::ANY)))
            }
            (None, Some(visibility)) if is_fog || self.is_fso => {
                let missing_fog = || {
                    let error = missing_fog_type();
                    let message =
                        message!("this row has no liquid water content, so {}", error.message());
                    error.worded(message)
                };
                Some(Medium::Fog(visibility, self.fog.ok_or_else(missing_fog)?))
            }
            _ => medium_from_lwc,
        })
    }

    #[inline]
    fn assess(
        &self,
        row: &Observation,
        medium: Option<Medium>,
        rain_mm_h: f64,
    ) -> Result<Evaluation, Error> {
        let clear = self.weather.with_rain(RainRate::from_mm_h(rain_mm_h.min(MAX_RAIN_MM_H)));
        let mut weather = medium.map_or(clear, |medium| clear.with_medium(medium));
        weather.air = Air::new(
            Temperature::from_celsius(row.temperature_c()),
            Humidity::from_percent(row.humidity_percent()),
            Pressure::from_hpa(row.pressure_hpa()),
        )?;
        let models = if is_from_lwc(medium) { &self.lwc_models } else { &self.models };
        let Plan { carrier, geometry, budget } = self.plan;
        if let Some((aim, layers)) = &self.slant {
            // The ray that joins two antennas depends on the refraction in this row's weather.
            let aim = match &self.between_antennas {
                Some(request) => request.aim(layers, carrier.wave, weather.air)?,
                None => *aim,
            };
            let is_between = self.between_antennas.is_some();
            let key = PathKey::new(models, carrier.wave, (&weather, layers), aim, is_between);
            let found = key.prepare(models)?.figures(aim.elevation, geometry, budget)?;
            // The ray length barely depends on the weather, so all rows share one free-space or
            // geometric loss.
            let mut losses = self.clear;
            (losses.gas, losses.fog, losses.rain) =
                (found.gas.unwrap_or_default(), found.fog, found.rain);
            losses.total = losses.spreading + losses.gas + losses.fog + losses.rain;
            return Ok(Evaluation { assessment: found.assessment, losses, fog_low: found.fog_low });
        }
        let assessment = models.assess(carrier.wave, &weather)?;
        let travelled = Distance::from_km(self.distance.km() * geometry.passes());
        Ok(Evaluation {
            losses: assessment
                .link_of_known_parts()?
                .with_geometry(geometry)
                .losses(self.distance)?,
            fog_low: assessment.fog_range.map(|range| range.low * travelled),
            assessment,
        })
    }

    /// Evaluates an FSO link whose visibility is reduced by large particles.
    fn assess_large_particles(
        &self,
        row: &Observation,
        visibility: Visibility,
        rain_mm_h: f64,
    ) -> Result<Evaluation, Error> {
        let attenuation = visibility.extinction();
        // Any fog shows how much of a slant path lies below the fog top.
        let probe = Medium::Fog(Visibility::from_km(0.5), self.fog.unwrap_or(Fog::ANY));
        let mut found = self.assess(row, self.slant.is_some().then_some(probe), rain_mm_h)?;
        let km = match self.slant {
            Some(_) => found.losses.fog.db() / found.assessment.fog.db_per_km(),
            None => self.distance.km() * self.plan.geometry.passes(),
        };
        let fog = attenuation * Distance::from_km(km);
        found.losses.total = found.losses.total - found.losses.fog + fog;
        (found.losses.fog, found.fog_low) = (fog, None);
        Ok(found)
    }

    /// Whether the row shows that rain, snow, hail or blown grains reduced the visibility. Measured
    /// rain shows it by causing at least half of the extinction, unless fog would attenuate more.
    fn has_large_particles(
        &self,
        row: &Observation,
        visibility: Visibility,
        medium: Option<Medium>,
    ) -> Result<bool, Error> {
        match (row.cause(), row.rain_mm_h().filter(|&mm_h| mm_h > 0.0)) {
            (Cause::Falling, _) => Ok(true),
            (Cause::Dry, _) if row.has_grains() => Ok(true),
            (_, None) => Ok(false),
            (_, Some(mm_h)) => {
                let Assessment { rain, fog, .. } = self.assess(row, medium, mm_h)?.assessment;
                let extinction = visibility.extinction().db_per_km();
                Ok(2.0 * rain.db_per_km() >= extinction && extinction > fog.db_per_km())
            }
        }
    }

    #[inline]
    pub fn losses(&self, row: &Observation, counts: &mut Counts) -> Result<RowLosses, Error> {
        let visibility =
            row.visibility_km().map(|km| Visibility::from_km(km).reported_at(self.contrast));
        let cause = row.cause();
        let medium = self.medium(row, visibility, cause == Cause::Droplets)?;
        // On a horizontal FSO link, the visibility accounts for everything in the air.
        let visibility_covers_rain = self.visibility_covers_all_loss() && visibility.is_some();
        let mut rain_mm_h = row
            .rain_mm_h()
            .filter(|_| !visibility_covers_rain || row.is_rain_alone())
            .unwrap_or(0.0);
        let added_mm_h = if visibility_covers_rain { 0.0 } else { rain_mm_h };
        let mut found = match visibility.filter(|_| self.is_fso) {
            Some(visibility) if self.has_large_particles(row, visibility, medium)? => {
                counts[Count::LargeParticles] += 1;
                self.assess_large_particles(row, visibility, added_mm_h)?
            }
            _ => self.assess(row, medium, added_mm_h)?,
        };
        if visibility_covers_rain && rain_mm_h > 0.0 {
            // A visibility carried over from an earlier row may not include this rain, so use the
            // larger of the two losses.
            let in_rain = self.assess(row, None, rain_mm_h)?;
            (found, rain_mm_h) = match in_rain.losses.rain > found.losses.fog {
                true => (in_rain, rain_mm_h),
                false => (found, 0.0),
            };
        }
        let Evaluation { assessment: Assessment { caveats, .. }, losses, fog_low } = found;

        let has = |caveat| caveats.contains(caveat);
        let is_clamped = has(Caveat::VisibilityRaised)
            || has(Caveat::VisibilityLowered)
            || has(Caveat::TemperatureClamped)
            || rain_mm_h > MAX_RAIN_MM_H;
        let is_low = row.reported_visibility_km().is_some_and(|km| km < LOW_VISIBILITY_KM);
        let is_dry = cause == Cause::Dry && (is_low || row.has_dry_codes());
        let is_rain_uncounted = !visibility_covers_rain && row.has_uncounted_rain();
        let indicates_fog = cause == Cause::Droplets
            && visibility.is_some_and(|visibility| !visibility.is_beyond_fog());
        for (holds, count) in [
            (is_clamped, Count::Clamped),
            (has(Caveat::VisibilityRaised), Count::BelowTable),
            (has(Caveat::VisibilityLowered) || has(Caveat::PastTable), Count::AboveTable),
            (has(Caveat::TemperatureClamped), Count::TemperatureOutside),
            (visibility.is_some_and(Visibility::is_beyond_fog), Count::BeyondFog),
            (row.is_censored(), Count::Censored),
            (row.is_capped(), Count::AtCap),
            (row.is_night(), Count::Night),
            (row.has_snow(), Count::Snow),
            (row.has_hail(), Count::Hail),
            (medium.is_none() && cause == Cause::Falling, Count::NotFog),
            (is_dry, Count::Dry),
            (is_from_lwc(medium), Count::Water),
            (has(Caveat::WaterAlone), Count::WaterAlone),
            (
                is_from_lwc(medium) && indicates_fog && row.lwc_g_m3() == Some(0.0),
                Count::NoWaterInFog,
            ),
            (row.is_rain_alone(), Count::RainAlone),
            (rain_mm_h > 0.0, Count::Rain),
            (rain_mm_h > MAX_RAIN_MM_H, Count::RainCapped),
            (is_rain_uncounted, Count::RainUncounted),
        ] {
            counts.add_if(holds, count);
        }
        let is_bound = is_clamped
            || is_rain_uncounted
            || (!visibility_covers_rain && (row.has_snow() || row.has_hail() || row.has_grains()))
            || (matches!(medium, Some(Medium::Fog(..))) && row.is_censored())
            || (visibility.is_none() && medium.is_none());
        let fog_range_db = fog_low.map_or(0.0, |low| (losses.fog - low).db());
        Ok(RowLosses { losses, rain_mm_h, caveats, is_clamped, is_bound, is_dry, fog_range_db })
    }
}

fn is_from_lwc(medium: Option<Medium>) -> bool {
    !matches!(medium, None | Some(Medium::Fog(..)))
}
