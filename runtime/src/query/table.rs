//! A table, and its single query.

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

/// Fog's effect on a wave, over wavelength, visibility, kind of fog and temperature.
///
/// It borrows its bytes, or owns them if it was opened from a path. Queries take `&self`, so
/// threads can share one.
#[derive(Clone)]
pub struct Table<'a> {
    storage: Storage<'a>,
    pub(crate) layout: Layout,
}

impl Table<'static> {
    /// The built-in table for 10 GHz to 15 THz, 10 m to 100 km and -30 to 50 °C.
    #[inline]
    pub fn thz() -> &'static Self {
        static THZ: Table<'static> = Table::built_in(fogtab_tables::THZ);
        &THZ
    }

    /// The built-in table for 0.35 to 20 µm and 10 m to 10 km. It accepts any temperature.
    #[inline]
    pub fn optical() -> &'static Self {
        static OPTICAL: Table<'static> = Table::built_in(fogtab_tables::OPTICAL);
        &OPTICAL
    }

    /// The built-in table of Mie rain, for [`Table::rain_attenuation`]: 10 GHz to 0.35 µm, up to
    /// 200 mm/h, and 0 to 40 °C.
    #[inline]
    pub fn rain() -> &'static Self {
        static RAIN: Table<'static> = Table::built_in(fogtab_tables::RAIN);
        &RAIN
    }

    /// [`Table::thz`] wherever it covers `wave`, and [`Table::optical`] for shorter waves.
    #[inline]
    pub fn built_in_for(wave: Wave) -> &'static Self {
        if Self::thz().leaves_to_optical(wave) { Self::optical() } else { Self::thz() }
    }

    /// [`Table::from_bytes`], for bytes that the table is to own.
    #[cfg(feature = "std")]
    pub fn from_vec(bytes: std::vec::Vec<u8>) -> Result<Self, FormatError> {
        let layout = Layout::checked(&bytes)?;
        Ok(Self { storage: Storage::aligning(bytes, layout.coefficients_at), layout })
    }

    /// Runs at compile time. The tests check these bytes as they would anyone else's.
    const fn built_in(bytes: &'static [u8]) -> Self {
        match Layout::parse(bytes) {
            Ok(layout) => Self::borrowing(bytes, layout),
            Err(_) => panic!("a built-in table is malformed"),
        }
    }
}

impl<'a> Table<'a> {
    /// Reads a `.fogtab` file's bytes in place, at any alignment. It checks every byte, so call it
    /// once and keep the table. Bytes after the table's end are ignored, as flash is often padded.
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

    /// The loss to the fog's droplets. This is the fast call; [`Table::quantities`] gives the rest.
    #[inline]
    pub fn attenuation(
        &self,
        wave: Wave,
        visibility: Visibility,
        fog: Fog,
        temperature: Temperature,
    ) -> Result<Attenuation, Error> {
        let at = [wave.um(), visibility.km(), temperature.celsius()];
        let level = match self.layout.built_in_slot(fog) {
            Some(slot) if self.layout.has_kernel(Shape::Cubes) & self.covers(at) => {
                self.even_level(slot, at)
            }
            _ => self.other_level(wave, visibility, fog, temperature)?,
        };
        Ok(over_visibility(level, visibility))
    }

    #[inline]
    pub(crate) fn leaves_to_optical(&self, wave: Wave) -> bool {
        let axis = &self.layout.axes[0];
        // A wave far from both is refused by `thz`, whose limits then suggest the slip of unit.
        wave.um() > 1e-3 && wave.um() < axis.min && !axis.covers(wave.um())
    }

    /// The fog's place, if the point is in range and the kernel for this shape can answer it.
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

    /// The cell on each even axis, and the offsets into them.
    #[inline(always)]
    pub(crate) fn locate_even<L: Lanes>(&self, inputs: [f32; 3]) -> ([u32; 3], [f32; 3]) {
        let [wavelength, visibility, temperature] = &self.layout.axes;
        let w = wavelength.cells.locate_ratio::<L>(inputs[0]);
        let v = visibility.cells.locate_ratio::<L>(inputs[1]);
        let t = temperature.cells.locate_excess(inputs[2]);
        ([w.0, v.0, t.0], [w.1, v.1, t.1])
    }

    #[inline(always)]
    fn even_level(&self, slot: &FogSlot, at: [f64; 3]) -> f32 {
        kernel::dispatch(EvenQuery { table: self, slot }, self.kernel_inputs(at))
    }

    #[inline(always)]
    fn sheet_level(&self, slot: &FogSlot, at: [f64; 3]) -> f32 {
        kernel::dispatch(SheetQuery { table: self, slot, um: at[0] }, self.kernel_inputs(at))
    }

    #[inline(always)]
    pub(crate) fn uneven_wavelengths(&self) -> Nodes<'_> {
        Nodes(self.layout.axes[0].stored_nodes(self.bytes()), &self.layout.index)
    }

    /// A point in a table of [`Shape::Sheets`].
    #[inline(always)]
    pub(crate) fn locate_in_sheets<L: Lanes>(&self, um: f64, visibility_ratio: f32) -> SheetPlace {
        let nodes = self.uneven_wavelengths();
        let [plane] = nodes.cells(&[um]);
        let (row, offset) = self.layout.axes[1].cells.locate_ratio::<L>(visibility_ratio);
        SheetPlace {
            cells: [plane as u32, row],
            part: kernel::part_between(nodes.ends(plane), um),
            along_visibility: kernel::cubic_weights::<L>(offset),
        }
    }

    /// For a user's own fog, axes that are not all even, and faults.
    #[inline(never)]
    fn other_level(
        &self,
        wave: Wave,
        visibility: Visibility,
        fog: Fog,
        temperature: Temperature,
    ) -> Result<f32, Error> {
        let at = [wave.um(), visibility.km(), temperature.celsius()];
        if let Some(slot) = self.kernel_slot(Shape::Cubes, at, fog) {
            return Ok(self.even_level(&slot, at));
        } else if let Some(slot) = self.kernel_slot(Shape::Sheets, at, fog) {
            return Ok(self.sheet_level(&slot, at));
        }
        let (slot, stencils) = self.locate(at, fog)?;
        Ok(kernel::exp2::<Portable>(self.weighted_sum(slot, 0, &stencils)))
    }

    /// Serves axes of any spacing, and names the fault in a point that has no answer.
    pub(crate) fn locate(&self, at: [f64; 3], fog: Fog) -> Result<(FogSlot, [Stencil; 3]), Error> {
        let [wavelength, visibility, temperature] = &self.layout.axes;
        let stencils = [
            wavelength.locate(self.bytes(), at[0])?,
            visibility.locate(self.bytes(), at[1])?,
            temperature.locate(self.bytes(), at[2])?,
        ];
        Ok((self.layout.slot(self.bytes(), fog).ok_or(Error::UnknownFog)?, stencils))
    }

    /// The value of the surface that lies `shift` bytes past the first.
    pub(crate) fn weighted_sum(&self, slot: FogSlot, shift: u32, stencils: &[Stencil; 3]) -> f32 {
        let mut total = 0.0;
        for (plane, plane_weight) in stencils[0].terms() {
            for (run, run_weight) in stencils[2].terms() {
                let first = slot
                    .cube(shift, [plane, stencils[1].start, run].map(|index| index as u32))
                    .corner as usize;
                // Always four rows, so that the loop unrolls; those past the stencil's end weigh nothing.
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

    /// The waves that the table answers for, from the shortest to the longest.
    pub fn wave_range(&self) -> RangeInclusive<Wave> {
        self.range(0, Wave::from_um)
    }

    /// The visibilities that the table answers for.
    pub fn visibility_range(&self) -> RangeInclusive<Visibility> {
        self.range(1, Visibility::from_km)
    }

    /// The temperatures that the table answers for.
    pub fn temperature_range(&self) -> RangeInclusive<Temperature> {
        self.range(2, Temperature::from_celsius)
    }

    fn range<T>(&self, axis: usize, unit: fn(f64) -> T) -> RangeInclusive<T> {
        unit(self.layout.axes[axis].min)..=unit(self.layout.axes[axis].max)
    }

    /// The nearest wave in range. Like the other clamps, it leaves NaN and impossible values
    /// as they are, for the query to refuse.
    pub fn clamp_wave(&self, wave: Wave) -> Wave {
        let is_possible = wave.um() > 0.0 && wave.um().is_finite();
        if is_possible { Wave::from_um(self.layout.axes[0].clamp(wave.um())) } else { wave }
    }

    /// The nearest visibility in range. Zero, which stations do report, becomes the lowest.
    pub fn clamp_visibility(&self, visibility: Visibility) -> Visibility {
        Visibility::from_km(self.layout.axes[1].clamp(visibility.km()))
    }

    /// The nearest temperature in range.
    pub fn clamp_temperature(&self, temperature: Temperature) -> Temperature {
        Temperature::from_celsius(self.layout.axes[2].clamp(temperature.celsius()))
    }

    /// The names of the table's fogs, for [`Fog::named`]. A rain table has none.
    pub fn fog_names(&self) -> impl Iterator<Item = &str> {
        self.layout.records(self.bytes()).filter(|_| !self.is_rain()).map(FogRecord::name)
    }

    /// Whether the table holds rain, and not fog.
    pub fn is_rain(&self) -> bool {
        self.layout.is_rain()
    }

    /// How this fog's droplets follow from visibility.
    #[inline]
    pub fn fog_law(&self, fog: Fog) -> Result<FogLaw, Error> {
        let slot = self
            .layout
            .slot(self.bytes(), fog)
            .filter(|_| !self.is_rain())
            .ok_or(Error::UnknownFog)?;
        Ok(FogRecord::at(self.bytes(), slot.record_at as usize).law())
    }

    /// The relative error in attenuation that the table was built to stay within.
    pub fn tolerance(&self) -> f64 {
        layout::tolerance(self.bytes())
    }

    /// The largest error that the generator found off the grid, or `None` if the table lacks the
    /// quantity. It is relative, except that asymmetry's is absolute and phase's is a part of the
    /// larger of phase and extinction.
    #[inline]
    pub fn measured_error(&self, quantity: Quantity) -> Option<f64> {
        self.layout.has(quantity.surface()).then(|| layout::measured_error(self.bytes(), quantity))
    }

    /// The whole spec that the table was built from, as TOML.
    pub fn spec(&self) -> &str {
        core::str::from_utf8(self.layout.spec_bytes(self.bytes())).unwrap_or_default()
    }

    /// The table in the compact format.
    pub fn as_bytes(&self) -> &[u8] {
        self.bytes().get(..self.layout.length).unwrap_or_default()
    }
}

impl fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table")
            .field("waves", &self.wave_range())
            .field("visibilities", &self.visibility_range())
            .field("temperatures", &self.temperature_range())
            .finish_non_exhaustive()
    }
}

/// Tables store the level, attenuation × visibility, which a fog of fixed shape holds constant.
#[inline(always)]
pub(crate) fn over_visibility(level: f32, visibility: Visibility) -> Attenuation {
    Attenuation::from_db_per_km(f64::from(level) * (1.0 / visibility.km()))
}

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

pub(crate) struct SheetPlace {
    cells: [u32; 2],
    part: f32,
    along_visibility: [f32; 4],
}

impl SheetPlace {
    /// The value of the surface that lies `shift` bytes past the first.
    #[inline(always)]
    pub fn value<L: Lanes>(&self, bytes: &[u8], slot: &FogSlot, shift: u32) -> f32 {
        kernel::blend::<L>(
            slot.sheet(shift, self.cells).sums::<L>(bytes, self.along_visibility),
            self.part,
        )
    }
}

pub(crate) struct SheetQuery<'a> {
    pub table: &'a Table<'a>,
    pub slot: &'a FogSlot,
    pub um: f64,
}

impl Task for SheetQuery<'_> {
    type Output = f32;

    #[inline(always)]
    fn run<L: Lanes>(self, [_, visibility_ratio, _]: [f32; 3]) -> f32 {
        let place = self.table.locate_in_sheets::<L>(self.um, visibility_ratio);
        kernel::exp2::<L>(place.value::<L>(self.table.bytes(), self.slot, 0))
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
