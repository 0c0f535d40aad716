//! Fog given by its water content and droplet size, in place of a visibility and a kind.
//!
//! Advection and radiation fog are one shape. So the answer is that of whichever has droplets
//! of this size at some visibility, scaled to this much water.

use crate::format::axis::Spacing;
use crate::format::record::FogRecord;
use crate::{
    Attenuation, Droplets, Error, Fog, FogLaw, Parameter, Quantities, Table, Temperature,
    Visibility, Wave,
};

impl Table<'_> {
    /// The loss to these droplets. The `thz` table covers effective radii of 0.101 to 43 µm.
    pub fn droplet_attenuation(
        &self,
        wave: Wave,
        droplets: Droplets,
        temperature: Temperature,
    ) -> Result<Attenuation, Error> {
        let (fog, visibility, factor) = self.equivalent(droplets)?;
        let attenuation = self.attenuation(wave, visibility, fog, temperature)?;
        Ok(Attenuation::from_db_per_km(attenuation.db_per_km() * factor))
    }

    /// Everything that the table holds for these droplets.
    pub fn droplet_quantities(
        &self,
        wave: Wave,
        droplets: Droplets,
        temperature: Temperature,
    ) -> Result<Quantities, Error> {
        let (fog, visibility, factor) = self.equivalent(droplets)?;

        Ok(Quantities {
            lwc_g_m3: droplets.lwc_g_m3(),
            effective_radius_um: droplets.effective_radius_um(),
            absorption_is_rough: self.is_absorption_rough(wave),
            ..self.optics(wave, visibility, fog, temperature)?.scaled(factor)
        })
    }

    /// The attenuation and, if the table holds it, the phase in rad/km.
    pub(crate) fn droplet_attenuation_and_phase(
        &self,
        wave: Wave,
        droplets: Droplets,
        temperature: Temperature,
    ) -> Result<(Attenuation, Option<f64>), Error> {
        let (fog, visibility, factor) = self.equivalent(droplets)?;
        let (attenuation, phase) =
            self.attenuation_and_phase(wave, visibility, fog, temperature)?;
        let scaled = Attenuation::from_db_per_km(attenuation.db_per_km() * factor);
        Ok((scaled, phase.map(|phase| phase * factor)))
    }

    /// The same water content, at the nearest effective radius in range.
    pub fn clamp_droplets(&self, droplets: Droplets) -> Droplets {
        match self.equivalent(droplets) {
            Err(Error::OutOfRange { parameter: Parameter::EffectiveRadius, value, min, max })
                if value > 0.0 =>
            {
                Droplets::new(droplets.lwc_g_m3(), value.max(min).min(max))
            }
            _ => droplets,
        }
    }

    /// A fog's law, if its droplet size sweeps a range.
    #[inline(always)]
    fn sweeping_law(&self, record: FogRecord<'_>) -> Option<FogLaw> {
        let is_continuous = self.layout.axes[1].spacing != Spacing::Listed;
        Some(record.law()).filter(|law| is_continuous && law.sweeps_sizes())
    }

    /// A fog and a visibility with droplets of this size, and the ratio of the water contents.
    fn equivalent(&self, droplets: Droplets) -> Result<(Fog, Visibility, f64), Error> {
        // The rounding of the fast logarithm, which an edge must survive.
        const SLACK: f64 = 1e-5;
        let lwc_g_m3 = droplets.checked_lwc_g_m3()?;
        let (axis, radius_um) = (&self.layout.axes[1], droplets.effective_radius_um());
        if !(1e-6..=1e6).contains(&radius_um) {
            return Err(self.radius_error(radius_um));
        }
        for record in self.layout.records(self.bytes()) {
            let Some(law) = self.sweeping_law(record) else { continue };
            let (visibility, own_lwc_g_m3) = law.at_radius(radius_um);
            let km = visibility.km();
            if km >= axis.min * (1.0 - SLACK) && km <= axis.max * (1.0 + SLACK) {
                let visibility = Visibility::from_km(axis.clamp(km));
                return Ok((record.fog(), visibility, lwc_g_m3 / own_lwc_g_m3));
            }
        }
        Err(self.radius_error(radius_um))
    }

    #[cold]
    fn radius_error(&self, value: f64) -> Error {
        let axis = &self.layout.axes[1];
        let (mut min, mut max, mut below, mut above) =
            (f64::INFINITY, 0.0_f64, 0.0_f64, f64::INFINITY);
        for law in self.layout.records(self.bytes()).filter_map(|record| self.sweeping_law(record))
        {
            for km in [axis.min, axis.max] {
                let end = law.droplets(Visibility::from_km(km)).effective_radius_um();
                (min, max) = (min.min(end), max.max(end));
                if end < value { below = below.max(end) } else { above = above.min(end) }
            }
        }
        let parameter = Parameter::EffectiveRadius;
        if min > max {
            Error::NoDropletShape
        } else if (min..=max).contains(&value) {
            // Over a narrow range of visibility, two fogs can leave a gap between their sizes.
            Error::NotListed { parameter, value, below, above }
        } else {
            Error::OutOfRange { parameter, value, min, max }
        }
    }
}
