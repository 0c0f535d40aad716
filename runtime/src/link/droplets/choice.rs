//! Which table or spectrum answers for a weather's droplets.

use super::haze::kim_reaches;
use super::part::{FogPart, FogQuery};
use crate::link::air::Air;
use crate::link::caveat::{Caveat, Caveats};
use crate::link::models::{Assessment, Models};
use crate::link::weather::Weather;
use crate::{Droplets, Error, Medium, Wave};

impl Models<'_> {
    #[inline]
    pub(in crate::link) fn fog_part(
        &self,
        wave: Wave,
        weather: &Weather,
        wants_phase: bool,
        caveats: &mut Caveats,
    ) -> Result<FogPart, Error> {
        let Some((mut visibility, fog)) = weather.fog else {
            let Some(medium) = weather.measured else { return Ok(FogPart::CLEAR) };
            return Ok(self.measured_part(wave, medium, weather.air, wants_phase, caveats)?.0);
        };
        let query = self.fog_query(wave, &weather.air, wants_phase, caveats)?;
        if self.clamps {
            let inside = query.table.clamp_visibility(visibility);
            caveats.add_if(inside > visibility, Caveat::VisibilityRaised);
            // A table that stops within fog has no haze to hand over to.
            let stops_early = query.table.layout.axes[1].max < 1.0 && inside < visibility;
            caveats.add_if(stops_early, Caveat::VisibilityLowered);
            visibility = if inside > visibility || stops_early { inside } else { visibility };
        }
        query.answer(visibility, fog, caveats)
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
        let scattering_air = self.gas.is_none().then_some(air);
        Ok(FogQuery { table, wave, temperature, wants_phase, scattering_air })
    }

    /// Out of line, so that a link in a kind of fog does not pay for it.
    #[inline(never)]
    fn measured_part(
        &self,
        wave: Wave,
        medium: Medium,
        air: Air,
        wants_phase: bool,
        caveats: &mut Caveats,
    ) -> Result<(FogPart, Option<Droplets>), Error> {
        match medium {
            Medium::Droplets(droplets) => {
                caveats.add_if(kim_reaches(wave), Caveat::LaserByWater);
                let query = self.fog_query(wave, &air, wants_phase, caveats)?;
                Ok((query.of_droplets(droplets)?, Some(droplets)))
            }
            Medium::Water { lwc_g_m3 } => {
                caveats.add_if(lwc_g_m3 > 0.0, Caveat::WaterAlone);
                self.fog_query(wave, &air, wants_phase, caveats)?.of_water(lwc_g_m3)
            }
            _ => {
                let spectrum = self.spectrum.ok_or(Error::NoSpectrum)?;
                let found = spectrum.quantities(wave, air.temperature())?;
                let (attenuation, phase_rad_per_km) = (found.attenuation, found.phase_rad_per_km);
                let droplets = Droplets::new(found.lwc_g_m3, found.effective_radius_um);
                Ok((FogPart { attenuation, phase_rad_per_km, range: None }, Some(droplets)))
            }
        }
    }

    /// The water content and effective radius behind an assessment of this weather; with a range,
    /// those that lose most. `None` in clear air, and where a formula for haze gives the loss.
    #[inline]
    pub fn droplets(&self, weather: &Weather, assessment: &Assessment) -> Option<Droplets> {
        match weather.medium()? {
            Medium::Fog(visibility, fog) => {
                let fog = assessment.fog_range.map_or(fog, |range| range.high_fog);
                self.fog_query(assessment.wave, &weather.air, false, &mut Caveats::default())
                    .ok()?
                    .droplets_of(visibility, fog)
            }
            Medium::Droplets(droplets) => Some(droplets),
            _ => self.measured_droplets(assessment.wave, weather),
        }
    }

    pub(in crate::link) fn measured_droplets(
        &self,
        wave: Wave,
        weather: &Weather,
    ) -> Option<Droplets> {
        let caveats = &mut Caveats::default();
        self.measured_part(wave, weather.measured?, weather.air, false, caveats).ok()?.1
    }
}
