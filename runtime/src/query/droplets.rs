//! Queries by liquid water content and effective radius, instead of visibility and fog type.
//!
//! Advection and radiation fog both have the size distribution r² exp(-b r). A query finds the fog
//! type and visibility that give the effective radius, and scales the result there by the ratio of
//! the liquid water contents. So no further table axis is needed.

use crate::format::axis::Spacing;
use crate::format::record::FogRecord;
use crate::{
    Attenuation, Droplets, Error, Fog, FogLaw, Parameter, Quantities, Quantity, Table, Temperature,
    Visibility, Wave,
};

impl Table<'_> {
    /// Returns the specific attenuation for a liquid water content and an effective radius.
    ///
    /// [`Table::thz`] covers effective radii from 0.101 to 43 µm. In a
    /// [trace of water](Droplets::is_trace), a radius outside the table moves to its edge. With
    /// [no droplets](Droplets::is_empty) the attenuation is zero, for any radius and at any air
    /// temperature from -100 to 70 °C. For many points, [`Table::droplet_attenuation_batch`] is
    /// faster.
    ///
    /// # Errors
    ///
    /// - [`Error::OutOfRange`] if the liquid water content is outside -0.001 to 100 g/m³, if the
    ///   frequency, effective radius or temperature is outside the range of the table, or if an
    ///   input is NaN.
    /// - [`Error::NotListed`] if the effective radius lies in a gap between the fog types of the
    ///   table, or if an axis has only listed values and the input is not one of them.
    /// - [`Error::NoDropletShape`] if the table has no fog type whose droplet size varies over a
    ///   continuous range of visibilities, as advection and radiation fog do.
    ///
    /// # Examples
    ///
    /// ```
    /// use fogtab::{Droplets, Table, Temperature, Wave};
    ///
    /// let droplets = Droplets::new(0.563, 3.06); // g/m³ and µm
    /// let (frequency, temperature) = (Wave::from_ghz(203.7), Temperature::from_celsius(10.0));
    /// let attenuation = Table::thz().droplet_attenuation(frequency, droplets, temperature)?;
    /// assert!((attenuation.db_per_km() - 5.740).abs() < 0.01);
    /// # Ok::<(), fogtab::Error>(())
    /// ```
    pub fn droplet_attenuation(
        &self,
        wave: Wave,
        droplets: Droplets,
        temperature: Temperature,
    ) -> Result<Attenuation, Error> {
        if droplets.is_empty() {
            return Ok(self.without_droplets(wave, temperature)?.attenuation);
        }
        let (fog, visibility, factor) = self.nearest_fog(droplets)?;
        let attenuation = self.attenuation(wave, visibility, fog, temperature)?;
        Ok(Attenuation::from_db_per_km(attenuation.db_per_km() * factor))
    }

    /// Returns all the optical properties in the table for a liquid water content and an effective
    /// radius.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`Table::droplet_attenuation`].
    pub fn droplet_quantities(
        &self,
        wave: Wave,
        droplets: Droplets,
        temperature: Temperature,
    ) -> Result<Quantities, Error> {
        if droplets.is_empty() {
            return self.without_droplets(wave, temperature);
        }
        let droplets = self.with_trace_in_range(droplets);
        let (fog, visibility, factor) = self.equivalent_fog(droplets)?;
        Ok(Quantities {
            lwc_g_m3: droplets.lwc_g_m3(),
            effective_radius_um: droplets.effective_radius_um(),
            absorption_is_rough: self.is_absorption_rough(wave),
            ..self.optics(wave, visibility, fog, temperature)?.scaled(factor)
        })
    }

    /// The specific attenuation and, if the table contains it, the excess phase in rad/km.
    pub(crate) fn droplet_attenuation_and_phase(
        &self,
        wave: Wave,
        droplets: Droplets,
        temperature: Temperature,
    ) -> Result<(Attenuation, Option<f64>), Error> {
        let (fog, visibility, factor) = self.nearest_fog(droplets)?;
        let (attenuation, phase) =
            self.attenuation_and_phase(wave, visibility, fog, temperature)?;
        let scaled = Attenuation::from_db_per_km(attenuation.db_per_km() * factor);
        Ok((scaled, phase.map(|phase| phase * factor)))
    }

    /// Zero for each coefficient that the table contains. Air without droplets may be colder than
    /// the table.
    fn without_droplets(&self, wave: Wave, temperature: Temperature) -> Result<Quantities, Error> {
        let [wavelengths, _, temperatures] = &self.layout.axes;
        wavelengths.locate(self.bytes(), wave.um())?;
        if !temperature.is_of_air() {
            temperatures.locate(self.bytes(), temperature.celsius())?;
        }
        let zero = |quantity| self.measured_error(quantity).and(Some(0.0));
        let quantities = Quantities {
            effective_radius_um: f64::NAN,
            scattering_per_km: zero(Quantity::Scattering),
            absorption_per_km: zero(Quantity::Absorption),
            backscatter_per_km_sr: zero(Quantity::Backscatter),
            phase_rad_per_km: zero(Quantity::Phase),
            ..Quantities::default()
        };
        if self.is_rain() { Err(Error::NoDropletShape) } else { Ok(quantities) }
    }

    /// Moves the effective radius of a trace of water to the nearest one in the table.
    #[inline]
    pub(crate) fn with_trace_in_range(&self, droplets: Droplets) -> Droplets {
        if droplets.is_trace() { self.with_nearest_radius(droplets) } else { droplets }
    }

    #[inline(never)]
    fn with_nearest_radius(&self, droplets: Droplets) -> Droplets {
        let radius_um =
            match self.equivalent_fog(droplets) {
                Err(Error::OutOfRange {
                    parameter: Parameter::EffectiveRadius,
                    value,
                    min,
                    max,
                }) if value >= 0.0 => value.max(min).min(max),
                Err(Error::NotListed { value, below, above, .. }) => {
                    if value - below < above - value { below } else { above }
                }
                _ => return droplets,
            };
        Droplets::new(droplets.lwc_g_m3(), radius_um)
    }

    #[inline]
    fn nearest_fog(&self, droplets: Droplets) -> Result<(Fog, Visibility, f64), Error> {
        self.equivalent_fog(self.with_trace_in_range(droplets))
    }

    /// Returns droplets with the same liquid water content, and the nearest effective radius in the
    /// range of the table.
    ///
    /// A radius that is NaN, zero or negative is returned unchanged, so that the query rejects it.
    pub fn clamp_droplets(&self, droplets: Droplets) -> Droplets {
        match self.equivalent_fog(droplets) {
            Err(Error::OutOfRange { parameter: Parameter::EffectiveRadius, value, min, max })
                if value > 0.0 =>
            {
                Droplets::new(droplets.lwc_g_m3(), value.max(min).min(max))
            }
            _ => droplets,
        }
    }

    /// The law of a fog type, if a range of effective radii can be mapped to visibilities in this
    /// table.
    #[inline(always)]
    fn invertible_law(&self, record: FogRecord<'_>) -> Option<FogLaw> {
        let is_continuous = self.layout.axes[1].spacing != Spacing::Listed;
        Some(record.law()).filter(|law| is_continuous && law.radius_varies())
    }

    /// The fog types that have an [invertible law](Self::invertible_law).
    pub(super) fn invertible_fogs(&self) -> impl Iterator<Item = (Fog, FogLaw)> {
        let records = self.layout.records(self.bytes()).filter(|record| !record.is_fixed());
        records.filter_map(|record| Some((record.fog(), self.invertible_law(record)?)))
    }

    /// The smallest and largest effective radius of a fog type in this table.
    #[inline]
    pub(super) fn radii_um(&self, law: FogLaw) -> [f64; 2] {
        let axis = &self.layout.axes[1];
        let at = |km| law.droplets(Visibility::from_km(km)).effective_radius_um();
        let (densest, clearest) = (at(axis.min), at(axis.max));
        if densest < clearest { [densest, clearest] } else { [clearest, densest] }
    }

    /// The fog type and visibility that give this effective radius, and the factor that scales
    /// their liquid water content to that of `droplets`.
    fn equivalent_fog(&self, droplets: Droplets) -> Result<(Fog, Visibility, f64), Error> {
        let lwc_g_m3 = droplets.checked_lwc_g_m3()?;
        let (axis, radius_um) = (&self.layout.axes[1], droplets.effective_radius_um());
        if !(1e-6..=1e6).contains(&radius_um) {
            return Err(self.radius_error(radius_um));
        }
        // `invertible_fogs` would copy each law, which makes a query half as slow again.
        for record in self.layout.records(self.bytes()) {
            let Some(law) = self.invertible_law(record) else { continue };
            let (visibility, modelled_lwc_g_m3) = law.at_radius(radius_um);
            if self.covers_inverted(visibility) {
                let visibility = Visibility::from_km(axis.clamp(visibility.km()));
                return Ok((record.fog(), visibility, lwc_g_m3 / modelled_lwc_g_m3));
            }
        }
        Err(self.radius_error(radius_um))
    }

    /// Whether the table covers a visibility that was calculated from an effective radius.
    #[inline(always)]
    pub(super) fn covers_inverted(&self, visibility: Visibility) -> bool {
        // Covers the error of the fast logarithm, so that a radius on a limit is accepted.
        const SLACK: f64 = 1e-5;
        let (axis, km) = (&self.layout.axes[1], visibility.km());
        (km >= axis.min * (1.0 - SLACK)) & (km <= axis.max * (1.0 + SLACK))
    }

    #[cold]
    fn radius_error(&self, value: f64) -> Error {
        let (mut min, mut max, mut below, mut above) =
            (f64::INFINITY, 0.0_f64, 0.0_f64, f64::INFINITY);
        for (_, law) in self.invertible_fogs() {
            for end in self.radii_um(law) {
                (min, max) = (min.min(end), max.max(end));
                if end < value { below = below.max(end) } else { above = above.min(end) }
            }
        }
        let parameter = Parameter::EffectiveRadius;
        if min > max {
            Error::NoDropletShape
        } else if (min..=max).contains(&value) {
            // With a narrow visibility range, the radii of two fog types may not overlap.
            Error::NotListed { parameter, value, below, above }
        } else {
            Error::OutOfRange { parameter, value, min, max }
        }
    }
}
