//! The byte offsets of the parts of a table, and their validation.

use super::axis::{Axis, Spacing};
use super::bytes::{array_at, f64_at, slice_from, u32_at};
use super::error::FormatError::{self, Invalid};
use super::error::VERSION;
use super::record::{FOG_RECORD_BYTES, FogRecord};
use crate::kernel::{Cube, Index, Sheet};
use crate::quantity::Surface;
use crate::{Fog, Parameter, Quantity};

pub(crate) const MAGIC: [u8; 8] = *b"\x89FOGTAB\n";
/// A rain table has the same layout, with rain rates in place of visibilities and rain models in
/// place of fog types.
pub(crate) const RAIN_MAGIC: [u8; 8] = *b"\x89RAINTB\n";
/// The number of identifiers that index an array directly: six fog types and two rain models.
pub(crate) const NUMBERED_SLOTS: usize = 8;
/// The maximum number of nodes on one axis.
pub const MAX_AXIS_NODES: usize = 1 << 16;
/// The maximum number of nodes in a table: the product of the axis lengths and the number of fog
/// types.
pub const MAX_GRID_NODES: usize = 1 << 24;
/// The maximum number of fog types in a table.
pub const MAX_FOGS: usize = 256;
pub(crate) const MAX_TEXT_BYTES: usize = 1 << 24;
const MAX_FILE_BYTES: usize = 1 << 30;

pub(crate) const fn axis_parameters(is_rain: bool) -> [Parameter; 3] {
    let amount = if is_rain { Parameter::RainRate } else { Parameter::Visibility };
    [Parameter::Wavelength, amount, Parameter::Temperature]
}

const fn starts_with(bytes: &[u8], magic: [u8; 8]) -> bool {
    u64::from_le_bytes(array_at(bytes, 0)) == u64::from_le_bytes(magic)
}

const VERSION_AT: usize = 8;
pub(crate) const LENGTH_AT: usize = 12;
const SURFACES_AT: usize = 16;
const FOG_COUNT_AT: usize = 20;
const SPEC_LENGTH_AT: usize = 24;
const GENERATOR_LENGTH_AT: usize = 28;
const TOLERANCE_AT: usize = 32;
const ERRORS_AT: usize = 40;
const AXES_AT: usize = 96;
pub(crate) const HEADER_BYTES: usize = 120;
const CHECKSUM_BYTES: usize = 4;

/// Coefficients are logarithms or lie near ±1, so a valid table never comes close to this.
const MAX_COEFFICIENT: f32 = 1e4;

// Firmware trades the speed of a 16 KiB lookup table for flash.
#[cfg(feature = "std")]
type CrcTable = crc::Table<16>;
#[cfg(not(feature = "std"))]
type CrcTable = crc::NoTable;
pub(crate) static CRC32: crc::Crc<u32, CrcTable> =
    crc::Crc::<u32, CrcTable>::new(&crc::CRC_32_ISO_HDLC);

/// The location of one fog type's coefficients in the first surface, in bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FogSlot {
    /// Zero for a fog type that the table does not contain.
    pub offset: u32,
    pub wavelength_stride: u32,
    /// Zero for a size distribution of fixed shape, whose surfaces do not vary with visibility.
    pub visibility_stride: u32,
    pub record_at: u32,
}

impl FogSlot {
    /// The coefficients that start at these wavelength, visibility and temperature indices, in the
    /// surface `surface_offset` bytes after the first.
    #[inline(always)]
    pub fn cube(&self, surface_offset: u32, [plane, row, run]: [u32; 3]) -> Cube {
        let (plane_stride, row_stride) = (self.wavelength_stride, self.visibility_stride);
        Cube {
            corner: surface_offset
                + self.offset
                + plane * plane_stride
                + row * row_stride
                + run * 4,
            plane_stride,
            row_stride,
        }
    }

    /// [`FogSlot::cube`] for a table of [`Shape::Sheets`].
    #[inline(always)]
    pub fn sheet(&self, surface_offset: u32, [plane, row]: [u32; 2]) -> Sheet {
        let Cube { corner, plane_stride, row_stride } = self.cube(surface_offset, [plane, row, 0]);
        Sheet { corner, plane_stride, is_fixed: row_stride == 0 }
    }
}

/// The shape of the block of coefficients around a point, which selects the SIMD kernel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// 4 × 4 × 4 coefficients on three even axes, as in the `thz` table.
    Cubes,
    /// 2 × 4 coefficients on uneven wavelengths and even visibilities, with no temperature
    /// dependence, as in the `optical` table.
    Sheets,
    /// Any other combination of axes. It has no SIMD kernel.
    Other,
}

/// The parsed header of a table, with the byte offset of each part.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// Wavelength, visibility and temperature.
    pub axes: [Axis; 3],
    shape: Shape,
    /// The search index of the wavelength axis, for [`Shape::Sheets`].
    pub index: Index,
    built_in_slots: [FogSlot; NUMBERED_SLOTS],
    pub fog_count: usize,
    fogs_at: usize,
    generator_at: usize,
    spec_at: usize,
    pub coefficients_at: usize,
    surfaces: u32,
    /// The offset of each surface from the first, in bytes. Zero for a surface that is absent.
    pub surface_offsets: [u32; Surface::ALL.len()],
    pub length: usize,
}

/// `?` for `const fn`.
macro_rules! attempt {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}

/// Checks the signature and the format version, and returns the length that the header states.
pub(crate) const fn claimed_length(bytes: &[u8]) -> Result<usize, FormatError> {
    if !starts_with(bytes, MAGIC) && !starts_with(bytes, RAIN_MAGIC) {
        return Err(FormatError::Foreign);
    }
    if bytes.len() < SURFACES_AT {
        return Err(FormatError::Truncated);
    }
    let length = u32_at(bytes, LENGTH_AT) as usize;
    match u32_at(bytes, VERSION_AT) {
        0 => Err(Invalid("format version 0")),
        version if version > VERSION => Err(FormatError::NewerVersion(version)),
        _ if length > MAX_FILE_BYTES => {
            Err(Invalid("its header claims more than the limit of 1 GiB"))
        }
        _ if length < HEADER_BYTES + CHECKSUM_BYTES => {
            Err(Invalid("its length leaves no room for a header"))
        }
        _ => Ok(length),
    }
}

const fn parse_axis(
    bytes: &[u8],
    parameter: Parameter,
    entry_at: usize,
    offset: &mut usize,
) -> Result<Axis, FormatError> {
    let Some(spacing) = Spacing::from_code(u32_at(bytes, entry_at)) else {
        return Err(Invalid("an axis has an unknown spacing"));
    };
    let nodes = u32_at(bytes, entry_at + 4) as usize;
    let count_fits = match spacing {
        Spacing::Even | Spacing::Uneven => nodes >= 2,
        Spacing::Listed => nodes >= 1,
        Spacing::Any => nodes == 1 && matches!(parameter, Parameter::Temperature),
    };
    if !count_fits || nodes > MAX_AXIS_NODES {
        return Err(Invalid("an axis has too few or too many nodes"));
    }
    let axis = Axis::new(parameter, spacing, nodes, bytes, *offset);
    *offset += 8 * spacing.stored_nodes(nodes);
    Ok(axis)
}

impl Layout {
    /// Reads the structure, and proves that every offset stays inside `bytes`.
    pub const fn parse(bytes: &[u8]) -> Result<Self, FormatError> {
        let length = attempt!(claimed_length(bytes));
        if bytes.len() < length {
            return Err(FormatError::Truncated);
        }
        let (mut offset, parameters) =
            (HEADER_BYTES, axis_parameters(starts_with(bytes, RAIN_MAGIC)));
        let wavelength = attempt!(parse_axis(bytes, parameters[0], AXES_AT, &mut offset));
        let visibility = attempt!(parse_axis(bytes, parameters[1], AXES_AT + 8, &mut offset));
        let temperature = attempt!(parse_axis(bytes, parameters[2], AXES_AT + 16, &mut offset));
        let fog_count = u32_at(bytes, FOG_COUNT_AT) as usize;
        let spec_length = u32_at(bytes, SPEC_LENGTH_AT) as usize;
        let generator_length = u32_at(bytes, GENERATOR_LENGTH_AT) as usize;
        let surfaces = u32_at(bytes, SURFACES_AT);
        if fog_count == 0
            || fog_count > MAX_FOGS
            || spec_length > MAX_TEXT_BYTES
            || generator_length > MAX_TEXT_BYTES
        {
            return Err(Invalid(
                "the number of fog types or the length of a text field exceeds its limit",
            ));
        }
        if wavelength.nodes as u64
            * visibility.nodes as u64
            * temperature.nodes as u64
            * fog_count as u64
            > MAX_GRID_NODES as u64
        {
            return Err(Invalid("it has more than the limit of 2^24 nodes"));
        }
        if surfaces & Surface::Attenuation.bit() == 0 || surfaces >> Surface::ALL.len() != 0 {
            return Err(Invalid("it lacks attenuation, or names an unknown quantity"));
        }
        let generator_at = offset + fog_count * FOG_RECORD_BYTES;
        let mut layout = Self {
            axes: [wavelength, visibility, temperature],
            shape: match (wavelength.spacing, visibility.spacing, temperature.spacing) {
                (Spacing::Even, Spacing::Even, Spacing::Even) => Shape::Cubes,
                (Spacing::Uneven, Spacing::Even, Spacing::Any) => Shape::Sheets,
                _ => Shape::Other,
            },
            index: Index::NONE,
            built_in_slots: [FogSlot {
                offset: 0,
                wavelength_stride: 0,
                visibility_stride: 0,
                record_at: 0,
            }; _],
            fog_count,
            fogs_at: offset,
            generator_at,
            spec_at: generator_at + generator_length,
            coefficients_at: generator_at + generator_length + spec_length,
            surfaces,
            surface_offsets: [0; _],
            length,
        };
        let (mut index, mut surface_bytes) = (0, 0);
        while index < fog_count {
            let slot = layout.next_slot(bytes, index, layout.coefficients_at + surface_bytes);
            let id = FogRecord::at(bytes, slot.record_at as usize).fog().0;
            if id < NUMBERED_SLOTS as u64 {
                layout.built_in_slots[id as usize] = slot;
            }
            surface_bytes += layout.slot_bytes(slot);
            index += 1;
        }
        let (mut surface, mut all_surfaces) = (0, 0);
        while surface < Surface::ALL.len() {
            if surfaces >> surface & 1 != 0 {
                layout.surface_offsets[surface] = all_surfaces as u32;
                all_surfaces += surface_bytes as u64;
            }
            surface += 1;
        }
        if (layout.coefficients_at + CHECKSUM_BYTES) as u64 + all_surfaces != length as u64 {
            return Err(Invalid("the sizes of its axes and fog types do not add up to its length"));
        }
        if !cfg!(target_os = "none") && matches!(layout.shape, Shape::Sheets) {
            let nodes = slice_from(bytes, HEADER_BYTES).as_chunks().0;
            match Index::of(nodes.split_at(wavelength.nodes).0) {
                Some(index) => layout.index = index,
                None => layout.shape = Shape::Other,
            }
        }
        Ok(layout)
    }

    /// Verifies the checksum, runs [`Layout::parse`], and then validates every number.
    pub fn checked(bytes: &[u8]) -> Result<Self, FormatError> {
        let whole = bytes.get(..claimed_length(bytes)?).ok_or(FormatError::Truncated)?;
        let (content, checksum) = whole.split_last_chunk().ok_or(FormatError::Truncated)?;
        if CRC32.checksum(content) != u32::from_le_bytes(*checksum) {
            return Err(FormatError::Damaged);
        }
        let layout = Self::parse(bytes)?;
        let require = |holds: bool, reason| if holds { Ok(()) } else { Err(Invalid(reason)) };
        require(
            layout.axes.iter().all(|axis| axis.is_valid(bytes)),
            "an axis is unsorted or too fine, or has a node that is out of bounds or not a number",
        )?;
        for (index, record) in layout.records(bytes).enumerate() {
            require(
                record.is_valid(layout.is_rain()),
                "a fog type has an invalid name or invalid model parameters",
            )?;
            require(
                layout.records(bytes).take(index).all(|other| other.fog() != record.fog()),
                "a fog type appears twice",
            )?;
        }
        let is_valid_error = |at| (0.0..=f64::MAX).contains(&f64_at(bytes, at));
        require(
            (TOLERANCE_AT..AXES_AT).step_by(8).all(is_valid_error),
            "its tolerance or a measured error is negative or not a number",
        )?;
        let texts = [layout.generator_bytes(bytes), layout.spec_bytes(bytes)];
        require(
            texts.iter().all(|text| core::str::from_utf8(text).is_ok()),
            "its spec is not UTF-8",
        )?;
        // Not `all`: without an early exit the loop is vectorised.
        let coefficients = slice_from(content, layout.coefficients_at).as_chunks().0.iter();
        let in_bounds = coefficients
            .fold(true, |so_far, &raw| so_far & (f32::from_le_bytes(raw).abs() <= MAX_COEFFICIENT));
        require(in_bounds, "a value is out of bounds or not a number")?;
        Ok(layout)
    }

    const fn next_slot(&self, bytes: &[u8], index: usize, offset: usize) -> FogSlot {
        let [_, visibility, temperature] = &self.axes;
        let record_at = self.fogs_at + index * FOG_RECORD_BYTES;
        let row = 4 * temperature.spacing.coefficients(temperature.nodes) as u32;
        let (wavelength_stride, visibility_stride) = if FogRecord::at(bytes, record_at).is_fixed() {
            (row, 0)
        } else {
            (row * visibility.spacing.coefficients(visibility.nodes) as u32, row)
        };
        FogSlot {
            offset: offset as u32,
            wavelength_stride,
            visibility_stride,
            record_at: record_at as u32,
        }
    }

    const fn slot_bytes(&self, slot: FogSlot) -> usize {
        slot.wavelength_stride as usize * self.axes[0].spacing.coefficients(self.axes[0].nodes)
    }

    pub fn is_rain(&self) -> bool {
        self.axes[1].parameter == Parameter::RainRate
    }

    /// Whether the SIMD kernel for `shape` applies. Bare metal omits these kernels, which saves
    /// 6 KiB of flash.
    #[inline(always)]
    pub fn has_kernel(&self, shape: Shape) -> bool {
        self.shape == shape && !cfg!(target_os = "none")
    }

    #[inline(always)]
    pub fn built_in_slot(&self, fog: Fog) -> Option<&FogSlot> {
        self.built_in_slots.get(usize::try_from(fog.0).ok()?).filter(|slot| slot.offset != 0)
    }

    #[inline(always)]
    pub fn slot(&self, bytes: &[u8], fog: Fog) -> Option<FogSlot> {
        self.built_in_slot(fog).copied().or_else(|| self.search_slot(bytes, fog))
    }

    #[inline(never)]
    fn search_slot(&self, bytes: &[u8], fog: Fog) -> Option<FogSlot> {
        let mut offset = self.coefficients_at;
        (0..self.fog_count).find_map(|index| {
            let slot = self.next_slot(bytes, index, offset);
            offset += self.slot_bytes(slot);
            (FogRecord::at(bytes, slot.record_at as usize).fog() == fog).then_some(slot)
        })
    }

    pub fn records<'a>(&self, bytes: &'a [u8]) -> impl Iterator<Item = FogRecord<'a>> + use<'a> {
        let fogs_at = self.fogs_at;
        (0..self.fog_count)
            .map(move |index| FogRecord::at(bytes, fogs_at + index * FOG_RECORD_BYTES))
    }

    #[inline(always)]
    pub fn has(&self, surface: Surface) -> bool {
        self.surfaces & surface.bit() != 0
    }

    pub fn generator_bytes<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        bytes.get(self.generator_at..self.spec_at).unwrap_or_default()
    }

    pub fn spec_bytes<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        bytes.get(self.spec_at..self.coefficients_at).unwrap_or_default()
    }
}

pub(crate) fn tolerance(bytes: &[u8]) -> f64 {
    f64_at(bytes, TOLERANCE_AT)
}

#[inline]
pub(crate) fn measured_error(bytes: &[u8], quantity: Quantity) -> f64 {
    f64_at(bytes, ERRORS_AT + 8 * quantity as usize)
}
