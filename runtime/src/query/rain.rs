//! Rain from a table.

use crate::{
    Attenuation, Error, Parameter, RainModel, RainRate, Table, Temperature, Visibility, Wave,
};

/// Below this rate the spectra of drops mean nothing, and the loss falls in proportion.
const LIGHTEST_MM_H: f64 = 0.1;

impl Table<'_> {
    /// The loss to rain by one of the Mie models, from a table of rain such as [`Table::rain`].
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
        // The rate lies along the axis that a fog table has its visibility on.
        let on_axis = Visibility::from_km(mm_h.max(LIGHTEST_MM_H));
        let found = self.attenuation(wave, on_axis, entry, temperature)?;
        Ok(Attenuation::from_db_per_km(found.db_per_km() * (mm_h * (1.0 / LIGHTEST_MM_H)).min(1.0)))
    }
}
