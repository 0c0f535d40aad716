//! Selects the table or droplet size distribution that gives the fog attenuation.

use super::haze::kim_covers;
use super::part::{FogQuery, FogTerm};
use super::rayleigh;
use crate::link::air::Air;
use crate::link::caveat::{Caveat, Caveats};
use crate::link::models::{Assessment, Models};
use crate::link::weather::Weather;
use crate::{Droplets, Error, Fog, Medium, Wave};

impl Models<'_> {
    #[inline]
    pub(in crate::link) fn fog_term(
        &self,
        wave: Wave,
        weather: &Weather,
        wants_phase: bool,
        caveats: &mut Caveats,
    ) -> Result<FogTerm, Error> {
        let Some((mut visibility, fog)) = weather.fog else {
            let Some(medium) = weather.measured else { return Ok(FogTerm::CLEAR) };
            return Ok(self.measured_term(wave, medium, weather.air, wants_phase, caveats)?.0);
        };
        if Medium::Fog(visibility, fog).is_empty() {
            return Ok(if fog == Fog::ANY { FogTerm::CLEAR_RANGE } else { FogTerm::CLEAR });
        }
        let query = self.fog_query(wave, &weather.air, wants_phase, caveats)?;
        if self.clamps {
            let clamped = query.table.clamp_visibility(visibility);
            caveats.add_if(clamped > visibility, Caveat::VisibilityRaised);
            // Attenuation is only extrapolated to haze from a table that reaches 1 km.
            let is_above_short_table = query.table.layout.axes[1].max < 1.0 && clamped < visibility;
            caveats.add_if(is_above_short_table, Caveat::VisibilityLowered);
            visibility =
                if clamped > visibility || is_above_short_table { clamped } else { visibility };
        }
        query.evaluate(visibility, fog, caveats)
    }

    #[inline]
    fn fog_query<'a>(
        &'a self,
        wave: Wave,
        air: &'a Air,
        wants_phase: bool,
        caveats: &mut Caveats,
    ) -> Result<FogQuery<'a>, Error> {
        let table =
            self.fog_table_for(wave).filter(|table| !table.is_rain()).ok_or(Error::UnknownFog)?;
        let temperature = self.temperature_in(table, *air, caveats);
        caveats.add_if(rayleigh::extends(table, wave), Caveat::RayleighLimit);
        let scattering_air = self.gas.is_none().then_some(air);
        Ok(FogQuery { table, wave, temperature, wants_phase, scattering_air })
    }

    /// The term for measured droplets, and the droplets that it was calculated for. It is not
    /// inlined, to keep the common case of a fog type fast.
    #[inline(never)]
    fn measured_term(
        &self,
        wave: Wave,
        medium: Medium,
        air: Air,
        wants_phase: bool,
        caveats: &mut Caveats,
    ) -> Result<(FogTerm, Option<Droplets>), Error> {
        match medium {
            Medium::Water { .. } if medium.is_empty() => Ok((FogTerm::CLEAR_RANGE, None)),
            _ if medium.is_empty() => Ok((FogTerm::CLEAR, None)),
            Medium::Droplets(droplets) => {
                caveats.add_if(kim_covers(wave), Caveat::LaserByWater);
                let query = self.fog_query(wave, &air, wants_phase, caveats)?;
                Ok((query.of_droplets(droplets)?, Some(droplets)))
            }
            Medium::Water { lwc_g_m3 } => {
                caveats.add_if(true, Caveat::WaterAlone);
                self.fog_query(wave, &air, wants_phase, caveats)?.of_water(lwc_g_m3)
            }
            _ => {
                let spectrum = self.spectrum.ok_or(Error::NoSpectrum)?;
                let quantities = spectrum.quantities(wave, air.temperature())?;
                let (attenuation, phase_rad_per_km) =
                    (quantities.attenuation, quantities.phase_rad_per_km);
                let droplets = Droplets::new(quantities.lwc_g_m3, quantities.effective_radius_um);
                Ok((FogTerm { attenuation, phase_rad_per_km, range: None }, Some(droplets)))
            }
        }
    }

    /// Returns the liquid water content and effective radius of the fog in `weather`.
    ///
    /// `assessment` must be the result of [`Models::assess`] for that weather. If it has a range of
    /// fog attenuation, these are the droplets with the highest attenuation. The result is `None`
    /// in clear air, and where the haze model gives the attenuation.
    #[inline]
    pub fn droplets(&self, weather: &Weather, assessment: &Assessment) -> Option<Droplets> {
        match weather.medium().filter(|medium| !medium.is_empty())? {
            Medium::Fog(visibility, fog) => {
                let fog = assessment.fog_range.map_or(fog, |range| range.high_fog);
                self.fog_query(assessment.wave, &weather.air, false, &mut Caveats::default())
                    .ok()?
                    .droplets_of(visibility, fog)
            }
            Medium::Droplets(droplets) => {
                Some(self.fog_table_for(assessment.wave)?.with_trace_in_range(droplets))
            }
            _ => self.measured_droplets(assessment.wave, weather),
        }
    }

    pub(in crate::link) fn measured_droplets(
        &self,
        wave: Wave,
        weather: &Weather,
    ) -> Option<Droplets> {
        let caveats = &mut Caveats::default();
        self.measured_term(wave, weather.measured?, weather.air, false, caveats).ok()?.1
    }
}
