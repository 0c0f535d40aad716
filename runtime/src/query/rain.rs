//! Rain attenuation from a table.

use crate::{
    Attenuation, Error, Parameter, RainModel, RainRate, Table, Temperature, Visibility, Wave,
};

/// The drop size distributions do not apply below this rain rate, so attenuation is taken as
/// proportional to the rate there.
pub(crate) const MIN_MODELLED_MM_H: f64 = 0.1;

impl Table<'_> {
    /// Returns the specific attenuation by rain for one of the Mie models, from a rain table such
    /// as [`Table::rain`].
    ///
    /// Below 0.1 mm/h, the attenuation is proportional to the rain rate. For ITU-R P.838, which
    /// needs no table, use the [`link`](crate::link) module.
    ///
    /// # Errors
    ///
    /// - [`Error::NoRainTable`] if the table does not contain `model`. That is always so for
    ///   [`RainModel::P838`], and for a fog table.
    /// - [`Error::OutOfRange`] if the frequency, rain rate or temperature is outside the range of
    ///   the table, or is NaN.
    /// - [`Error::NotListed`] if an axis has only listed values, and the input is not one of them.
    ///
    /// # Examples
    ///
    /// ```
    /// use fogtab::{RainModel, RainRate, Table, Temperature, Wave};
    ///
    /// let attenuation = Table::rain().rain_attenuation(
    ///     Wave::from_ghz(19.585),
    ///     RainRate::from_mm_h(8.05),
    ///     RainModel::Weibull,
    ///     Temperature::from_celsius(26.0),
    /// )?;
    /// assert!((attenuation.db_per_km() - 0.704).abs() < 0.003);
    /// # Ok::<(), fogtab::Error>(())
    /// ```
    #[inline]
    pub fn rain_attenuation(
        &self,
        wave: Wave,
        rate: RainRate,
        model: RainModel,
        temperature: Temperature,
    ) -> Result<Attenuation, Error> {
        let entry = model.entry().filter(|&entry| self.layout.built_in_slot(entry).is_some());
        let entry = entry.ok_or(Error::NoRainTable)?;
        let mm_h = Parameter::RainRate.check(rate.mm_h(), 0.0, self.layout.axes[1].max)?;
        // A rain table stores the rain rate on the axis that a fog table uses for visibility.
        let on_axis = Visibility::from_km(mm_h.max(MIN_MODELLED_MM_H));
        let found = self.attenuation(wave, on_axis, entry, temperature)?;
        Ok(Attenuation::from_db_per_km(
            found.db_per_km() * (mm_h * (1.0 / MIN_MODELLED_MM_H)).min(1.0),
        ))
    }
}
