//! The table type, and the query for a single point.
//!
//! A table stores log2 of the *normalised* attenuation, which is specific attenuation × visibility.
//! That product is smooth, and is constant for a size distribution of fixed shape. A query
//! interpolates it with a tensor product of cubic B-splines (linearly on an uneven axis), takes the
//! exponential, and divides by the visibility.

use crate::format::axis::Stencil;
use crate::format::bytes::f32_at;
use crate::format::layout::{self, FogSlot, Layout, Shape};
use crate::format::record::FogRecord;
use crate::format::storage::Storage;
use crate::kernel::{self, Lanes, Nodes, Portable, Task};
use crate::{
    Attenuation, Error, Fog, FogLaw, FormatError, Quantity, Temperature, Visibility, Wave,
};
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

    /// Returns the specific attenuation by fog droplets. Gaseous absorption is not included.
    ///
    /// For many points, [`Table::attenuation_batch`] and [`Table::channel`] are faster.
    /// [`Table::quantities`] returns the other optical properties too.
    ///
    /// # Errors
    ///
    /// - [`Error::OutOfRange`] if the frequency, visibility or temperature is outside the range of
    ///   the table, or is NaN.
    /// - [`Error::NotListed`] if an axis has only listed values, and the input is not one of them.
    ///   No built-in table has such an axis.
    /// - [`Error::UnknownFog`] if the table does not contain the fog type.
    ///
    /// # Examples
    ///
    /// An FSO link at 1550 nm in radiation fog:
    ///
    /// ```
    /// use fogtab::{Fog, Table, Temperature, Visibility, Wave};
    ///
    /// let attenuation = Table::optical().attenuation(
    ///     Wave::from_nm(1550.0),
    ///     Visibility::from_m(100.0),
    ///     Fog::RADIATION,
    ///     Temperature::from_celsius(10.0),
    /// )?;
    /// assert!((attenuation.db_per_km() - 206.2).abs() < 0.4);
    /// # Ok::<(), fogtab::Error>(())
    /// ```
    #[inline]
    pub fn attenuation(
        &self,
        wave: Wave,
        visibility: Visibility,
        fog: Fog,
        temperature: Temperature,
    ) -> Result<Attenuation, Error> {
        let at = [wave.um(), visibility.km(), temperature.celsius()];
        let normalised = match self.layout.built_in_slot(fog) {
            Some(slot) if self.layout.has_kernel(Shape::Cubes) & self.covers(at) => {
                self.normalised_from_cube(slot, at)
            }
            _ => self.normalised_slow_path(wave, visibility, fog, temperature)?,
        };
        Ok(denormalise(normalised, visibility))
    }

    /// Whether the wavelength is too short for this table, so that an optical table should be used.
    #[inline]
    pub(crate) fn defers_to_optical_table(&self, wave: Wave) -> bool {
        let axis = &self.layout.axes[0];
        // Below 1 nm it is probably a unit mistake, which the error from `thz` can point out.
        wave.um() > 1e-3 && wave.um() < axis.min && !axis.covers(wave.um())
    }

    /// The slot of the fog type, if the point is in range and the SIMD kernel for `shape` applies.
    #[inline(always)]
    pub(crate) fn kernel_slot(&self, shape: Shape, at: [f64; 3], fog: Fog) -> Option<FogSlot> {
        if self.layout.has_kernel(shape) & self.covers(at) {
            self.layout.slot(self.bytes(), fog)
        } else {
            None
        }
    }

    #[inline(always)]
    pub(crate) fn covers(&self, at: [f64; 3]) -> bool {
        let [wavelength, visibility, temperature] = &self.layout.axes;
        wavelength.covers_positive(at[0])
            & visibility.covers_positive(at[1])
            & temperature.covers(at[2])
    }

    #[inline(always)]
    pub(crate) fn kernel_inputs(&self, at: [f64; 3]) -> [f32; 3] {
        let [wavelength, visibility, temperature] = &self.layout.axes;
        [
            wavelength.ratio_to_min(at[0]),
            visibility.ratio_to_min(at[1]),
            temperature.above_min(at[2]),
        ]
    }

    /// The cell index on each even axis, and the fractional offset within each cell.
    #[inline(always)]
    pub(crate) fn locate_even<L: Lanes>(&self, inputs: [f32; 3]) -> ([u32; 3], [f32; 3]) {
        let [wavelength, visibility, temperature] = &self.layout.axes;
        let w = wavelength.cells.locate_ratio::<L>(inputs[0]);
        let v = visibility.cells.locate_ratio::<L>(inputs[1]);
        let t = temperature.cells.locate_excess(inputs[2]);
        ([w.0, v.0, t.0], [w.1, v.1, t.1])
    }

    #[inline(always)]
    fn normalised_from_cube(&self, slot: &FogSlot, at: [f64; 3]) -> f32 {
        kernel::dispatch(EvenQuery { table: self, slot }, self.kernel_inputs(at))
    }

    #[inline(always)]
    fn normalised_from_sheet(&self, slot: &FogSlot, at: [f64; 3]) -> f32 {
        kernel::dispatch(SheetQuery { table: self, slot, um: at[0] }, self.kernel_inputs(at))
    }

    #[inline(always)]
    pub(crate) fn uneven_wavelengths(&self) -> Nodes<'_> {
        Nodes(self.layout.axes[0].stored_nodes(self.bytes()), &self.layout.index)
    }

    /// Locates a point in a table of [`Shape::Sheets`].
    #[inline(always)]
    pub(crate) fn locate_in_sheets<L: Lanes>(
        &self,
        um: f64,
        visibility_ratio: f32,
    ) -> SheetPosition {
        let nodes = self.uneven_wavelengths();
        let [plane] = nodes.cells(&[um]);
        let (row, offset) = self.layout.axes[1].cells.locate_ratio::<L>(visibility_ratio);
        SheetPosition {
            cells: [plane as u32, row],
            fraction: kernel::fraction_between(nodes.ends(plane), um),
            along_visibility: kernel::cubic_weights::<L>(offset),
        }
    }

    /// Handles user-defined fog types, axes that are not all even, and invalid inputs.
    #[inline(never)]
    fn normalised_slow_path(
        &self,
        wave: Wave,
        visibility: Visibility,
        fog: Fog,
        temperature: Temperature,
    ) -> Result<f32, Error> {
        let at = [wave.um(), visibility.km(), temperature.celsius()];
        if let Some(slot) = self.kernel_slot(Shape::Cubes, at, fog) {
            return Ok(self.normalised_from_cube(&slot, at));
        } else if let Some(slot) = self.kernel_slot(Shape::Sheets, at, fog) {
            return Ok(self.normalised_from_sheet(&slot, at));
        }
        let (slot, stencils) = self.locate(at, fog)?;
        Ok(kernel::exp2::<Portable>(self.weighted_sum(slot, 0, &stencils)))
    }

    /// Locates a point on axes of any spacing, or says which input is invalid.
    pub(crate) fn locate(&self, at: [f64; 3], fog: Fog) -> Result<(FogSlot, [Stencil; 3]), Error> {
        let [wavelength, visibility, temperature] = &self.layout.axes;
        let stencils = [
            wavelength.locate(self.bytes(), at[0])?,
            visibility.locate(self.bytes(), at[1])?,
            temperature.locate(self.bytes(), at[2])?,
        ];
        Ok((self.layout.slot(self.bytes(), fog).ok_or(Error::UnknownFog)?, stencils))
    }

    /// Interpolates the surface that starts `surface_offset` bytes after the first, without SIMD.
    pub(crate) fn weighted_sum(
        &self,
        slot: FogSlot,
        surface_offset: u32,
        stencils: &[Stencil; 3],
    ) -> f32 {
        let mut total = 0.0;
        for (plane, plane_weight) in stencils[0].terms() {
            for (run, run_weight) in stencils[2].terms() {
                let first = slot
                    .cube(surface_offset, [plane, stencils[1].start, run].map(|index| index as u32))
                    .corner as usize;
                // Always four rows, so that the loop unrolls. Rows past the stencil have zero weight.
                let step = slot.visibility_stride as usize;
                let row = |tap: usize| {
                    stencils[1].weights[tap]
                        * f32_at(self.bytes(), first + tap.min(stencils[1].taps - 1) * step)
                };
                total += plane_weight * run_weight * ((row(0) + row(1)) + (row(2) + row(3)));
            }
        }
        total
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

/// Converts a normalised attenuation (specific attenuation × visibility) to dB/km.
#[inline(always)]
pub(crate) fn denormalise(normalised: f32, visibility: Visibility) -> Attenuation {
    Attenuation::from_db_per_km(f64::from(normalised) * (1.0 / visibility.km()))
}

/// Interpolates the normalised attenuation at one point of a table of [`Shape::Cubes`].
pub(crate) struct EvenQuery<'a> {
    pub table: &'a Table<'a>,
    pub slot: &'a FogSlot,
}

impl Task for EvenQuery<'_> {
    type Output = f32;

    #[inline(always)]
    fn run<L: Lanes>(self, inputs: [f32; 3]) -> f32 {
        let (cells, offsets) = self.table.locate_even::<L>(inputs);
        kernel::exp2::<L>(kernel::tricubic::<L>(
            self.table.bytes(),
            self.slot.cube(0, cells),
            kernel::all_weights::<L>(offsets),
        ))
    }
}

pub(crate) struct SheetPosition {
    cells: [u32; 2],
    fraction: f32,
    along_visibility: [f32; 4],
}

impl SheetPosition {
    /// Interpolates the surface that starts `surface_offset` bytes after the first.
    #[inline(always)]
    pub fn value<L: Lanes>(&self, bytes: &[u8], slot: &FogSlot, surface_offset: u32) -> f32 {
        kernel::blend::<L>(
            slot.sheet(surface_offset, self.cells).sums::<L>(bytes, self.along_visibility),
            self.fraction,
        )
    }
}

/// Interpolates the normalised attenuation at one point of a table of [`Shape::Sheets`].
pub(crate) struct SheetQuery<'a> {
    pub table: &'a Table<'a>,
    pub slot: &'a FogSlot,
    pub um: f64,
}

impl Task for SheetQuery<'_> {
    type Output = f32;

    #[inline(always)]
    fn run<L: Lanes>(self, [_, visibility_ratio, _]: [f32; 3]) -> f32 {
        let position = self.table.locate_in_sheets::<L>(self.um, visibility_ratio);
        kernel::exp2::<L>(position.value::<L>(self.table.bytes(), self.slot, 0))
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
