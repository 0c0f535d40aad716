//! The table type: how to get one, and what it covers.

use crate::format::layout::{self, Layout};
use crate::format::record::FogRecord;
use crate::format::storage::Storage;
use crate::{Error, Fog, FogLaw, FormatError, Quantity, Temperature, Visibility, Wave};
use core::fmt;
use core::ops::RangeInclusive;

/// A lookup table of fog attenuation and other optical properties, by wavelength, visibility, fog
/// type and temperature.
///
/// Use a built-in table ([`Table::thz`], [`Table::optical`]), or load one made by `fogtab generate`
/// with [`Table::from_bytes`] or `Table::open`. A table borrows its bytes, or owns them if it came
/// from a file or a vector. Queries take `&self`, so threads can share one table.
///
/// # Examples
///
/// An input outside the range of the table is an error. To use the nearest valid value instead,
/// clamp the input first.
///
/// ```
/// use fogtab::{Fog, Table, Temperature, Visibility, Wave};
///
/// let table = Table::thz();
/// let (frequency, temperature) = (Wave::from_ghz(300.0), Temperature::from_celsius(10.0));
/// assert!(table.wave_range().contains(&frequency));
///
/// let reported = Visibility::from_m(0.0);
/// assert!(table.attenuation(frequency, reported, Fog::RADIATION, temperature).is_err());
///
/// let clamped = table.clamp_visibility(reported);
/// assert_eq!(clamped, Visibility::from_m(10.0));
/// assert!(table.attenuation(frequency, clamped, Fog::RADIATION, temperature).is_ok());
/// ```
#[doc(alias("LUT", "lookup table"))]
#[derive(Clone)]
pub struct Table<'a> {
    storage: Storage<'a>,
    pub(crate) layout: Layout,
}

impl Table<'static> {
    /// Returns the built-in fog table for mmWave and terahertz links.
    ///
    /// It covers 10 GHz to 15 THz, visibilities of 10 m to 100 km, -30 to 50 °C and the six
    /// built-in fog types. Its tolerance is 0.1 %.
    #[inline]
    pub fn thz() -> &'static Self {
        static THZ: Table<'static> = Table::built_in(fogtab_tables::THZ);
        &THZ
    }

    /// Returns the built-in fog table for free-space optical (FSO) links.
    ///
    /// It covers wavelengths of 0.35 to 20 µm, visibilities of 10 m to 10 km and the six built-in
    /// fog types. Its tolerance is 0.2 %. It accepts any temperature, and the results do not depend
    /// on it.
    #[doc(alias = "FSO")]
    #[inline]
    pub fn optical() -> &'static Self {
        static OPTICAL: Table<'static> = Table::built_in(fogtab_tables::OPTICAL);
        &OPTICAL
    }

    /// Returns the built-in table of rain attenuation from Mie theory, for
    /// [`Table::rain_attenuation`].
    ///
    /// It covers 10 GHz to the wavelength 0.35 µm, rain rates up to 200 mm/h, and 0 to 40 °C.
    #[inline]
    pub fn rain() -> &'static Self {
        static RAIN: Table<'static> = Table::built_in(fogtab_tables::RAIN);
        &RAIN
    }

    /// Returns the built-in fog table for this frequency: [`Table::thz`] up to 15 THz, and
    /// [`Table::optical`] above that.
    ///
    /// The two tables use different refractive indices of water, so the attenuation has a step at
    /// 15 THz (20 µm).
    #[inline]
    pub fn built_in_for(wave: Wave) -> &'static Self {
        if Self::thz().defers_to_optical_table(wave) { Self::optical() } else { Self::thz() }
    }

    /// Creates a table that owns the bytes of a `.fogtab` file.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`Table::from_bytes`].
    #[cfg(feature = "std")]
    pub fn from_vec(bytes: std::vec::Vec<u8>) -> Result<Self, FormatError> {
        let layout = Layout::checked(&bytes)?;
        Ok(Self { storage: Storage::aligning(bytes, layout.coefficients_at), layout })
    }

    /// Parses a built-in table at compile time. The tests run the full validation on these bytes.
    const fn built_in(bytes: &'static [u8]) -> Self {
        match Layout::parse(bytes) {
            Ok(layout) => Self::borrowing(bytes, layout),
            Err(_) => panic!("a built-in table is malformed"),
        }
    }
}

impl<'a> Table<'a> {
    /// Creates a table that borrows the bytes of a `.fogtab` file, without copying or allocating.
    ///
    /// The bytes may have any alignment, so they can come from `include_bytes!`. Bytes after the
    /// end of the table are ignored, because flash memory is often padded. Every byte of the table
    /// is validated, so call this once and keep the result.
    ///
    /// # Errors
    ///
    /// Returns a [`FormatError`] if the bytes are not a `.fogtab` table, have a newer format
    /// version, are truncated, fail the checksum or contain invalid values.
    ///
    /// # Examples
    ///
    /// ```
    /// use fogtab::{FormatError, Table};
    ///
    /// // In firmware, this would be `include_bytes!("table.fogtab")`.
    /// let bytes = Table::thz().as_bytes();
    /// assert_eq!(Table::from_bytes(bytes)?.fog_names().next(), Some("advection"));
    /// assert_eq!(Table::from_bytes(&bytes[..1000]).unwrap_err(), FormatError::Truncated);
    /// # Ok::<(), FormatError>(())
    /// ```
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self, FormatError> {
        Ok(Self::borrowing(bytes, Layout::checked(bytes)?))
    }

    #[inline(always)]
    pub(crate) fn bytes(&self) -> &[u8] {
        self.storage.bytes()
    }

    const fn borrowing(bytes: &'a [u8], layout: Layout) -> Self {
        Self { storage: Storage::borrowing(bytes), layout }
    }

    /// Whether the wavelength is too short for this table, so that an optical table should be used.
    #[inline]
    pub(crate) fn defers_to_optical_table(&self, wave: Wave) -> bool {
        let axis = &self.layout.axes[0];
        // Below 1 nm it is probably a unit mistake, which the error from `thz` can point out.
        wave.um() > 1e-3 && wave.um() < axis.min && !axis.covers(wave.um())
    }

    /// Returns the range of the table from the shortest wavelength (highest frequency) to the
    /// longest.
    #[doc(alias("frequency_range", "wavelength_range"))]
    pub fn wave_range(&self) -> RangeInclusive<Wave> {
        self.range(0, Wave::from_um)
    }

    /// Returns the range of visibilities that the table covers.
    pub fn visibility_range(&self) -> RangeInclusive<Visibility> {
        self.range(1, Visibility::from_km)
    }

    /// Returns the range of temperatures that the table covers.
    pub fn temperature_range(&self) -> RangeInclusive<Temperature> {
        self.range(2, Temperature::from_celsius)
    }

    fn range<T>(&self, axis: usize, unit: fn(f64) -> T) -> RangeInclusive<T> {
        unit(self.layout.axes[axis].min)..=unit(self.layout.axes[axis].max)
    }

    /// Returns the nearest frequency in the range of the table.
    ///
    /// Like the other clamping methods, it returns NaN and physically impossible values unchanged,
    /// so that the query rejects them.
    #[doc(alias("clamp_frequency", "clamp_wavelength"))]
    pub fn clamp_wave(&self, wave: Wave) -> Wave {
        let is_possible = wave.um() > 0.0 && wave.um().is_finite();
        if is_possible { Wave::from_um(self.layout.axes[0].clamp(wave.um())) } else { wave }
    }

    /// Returns the nearest visibility in the range of the table.
    ///
    /// Zero, which weather stations do report, becomes the lowest visibility. NaN and negative
    /// values are returned unchanged.
    pub fn clamp_visibility(&self, visibility: Visibility) -> Visibility {
        Visibility::from_km(self.layout.axes[1].clamp(visibility.km()))
    }

    /// Returns the nearest temperature in the range of the table.
    ///
    /// NaN and values below absolute zero are returned unchanged.
    pub fn clamp_temperature(&self, temperature: Temperature) -> Temperature {
        Temperature::from_celsius(self.layout.axes[2].clamp(temperature.celsius()))
    }

    /// Returns the names of the fog types in the table, for [`Fog::named`]. A rain table has none.
    pub fn fog_names(&self) -> impl Iterator<Item = &str> {
        self.layout.records(self.bytes()).filter(|_| !self.is_rain()).map(FogRecord::name)
    }

    /// Returns whether this is a rain table rather than a fog table.
    pub fn is_rain(&self) -> bool {
        self.layout.is_rain()
    }

    /// Returns the liquid water content and effective radius of a fog type, as functions of
    /// visibility.
    ///
    /// # Errors
    ///
    /// Returns [`Error::UnknownFog`] if the table does not contain the fog type, or is a rain
    /// table.
    #[inline]
    pub fn fog_law(&self, fog: Fog) -> Result<FogLaw, Error> {
        let slot = self
            .layout
            .slot(self.bytes(), fog)
            .filter(|_| !self.is_rain())
            .ok_or(Error::UnknownFog)?;
        Ok(FogRecord::at(self.bytes(), slot.record_at as usize).law())
    }

    /// Returns the relative error in attenuation that the table was built to stay within. For
    /// example, 0.001 means 0.1 %.
    pub fn tolerance(&self) -> f64 {
        layout::tolerance(self.bytes())
    }

    /// Returns the largest interpolation error that the generator measured between the grid nodes,
    /// or `None` if the table does not contain the quantity.
    ///
    /// The error is relative, with two exceptions. For the asymmetry parameter it is absolute. For
    /// the excess phase it is relative to the larger of the phase and the extinction coefficient.
    #[inline]
    pub fn measured_error(&self, quantity: Quantity) -> Option<f64> {
        self.layout.has(quantity.surface()).then(|| layout::measured_error(self.bytes(), quantity))
    }

    /// Returns the complete specification that the table was built from, as TOML.
    pub fn spec(&self) -> &str {
        core::str::from_utf8(self.layout.spec_bytes(self.bytes())).unwrap_or_default()
    }

    /// Returns the table as the bytes of a `.fogtab` file.
    pub fn as_bytes(&self) -> &[u8] {
        self.bytes().get(..self.layout.length).unwrap_or_default()
    }
}

impl fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table")
            .field("wavelengths", &self.wave_range())
            .field("visibilities", &self.visibility_range())
            .field("temperatures", &self.temperature_range())
            .finish_non_exhaustive()
    }
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use super::*;

    #[test]
    fn coefficients_start_a_cache_line_when_built_in_or_owned() {
        let owned = Table::from_vec(Table::thz().as_bytes().into()).unwrap().clone();
        assert_eq!(owned.as_bytes(), Table::thz().as_bytes());
        for table in [Table::thz(), Table::optical(), Table::rain(), &owned] {
            assert_eq!((table.bytes().as_ptr().addr() + table.layout.coefficients_at) % 64, 0);
        }
    }
}
