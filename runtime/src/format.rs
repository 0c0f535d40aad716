//! The compact format, read in place. It exists so that firmware can query a table straight from
//! flash: no heap, no alignment, no decompression. docs/formats.md specifies it.
//!
//! Parsing is `const`, so a built-in table costs nothing at start-up. Bytes from elsewhere also
//! go through [`Layout::checked`].

use crate::axis::{Axis, Spacing};
use crate::fog::{BUILT_IN_NAMES, FogLaw, FogShape, MAX_NAME_BYTES};
use crate::kernel::Cube;
use crate::quantities::Surface;
use crate::{Fog, FormatError, Parameter, Quantity};
use FormatError::Invalid;

pub(crate) const MAGIC: [u8; 8] = *b"\x89FOGTAB\n";
/// The format version that is written, for both the compact and the HDF5 form.
pub const VERSION: u32 = 1;
/// The most nodes on one axis.
pub const MAX_AXIS_NODES: usize = 1 << 16;
/// The most nodes in a table: the product of its axes and its fogs.
pub const MAX_GRID_NODES: usize = 1 << 24;
/// The most fogs in a table.
pub const MAX_FOGS: usize = 256;
pub(crate) const MAX_TEXT_BYTES: usize = 1 << 24;
const MAX_FILE_BYTES: usize = 1 << 30;

pub(crate) const AXIS_PARAMETERS: [Parameter; 3] =
    [Parameter::Wavelength, Parameter::Visibility, Parameter::Temperature];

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
const FOG_RECORD_BYTES: usize = MAX_NAME_BYTES + 56;
const CHECKSUM_BYTES: usize = 4;

/// Coefficients are logarithms or smaller still, so anything beyond this is no table's.
const MAX_COEFFICIENT: f32 = 1e4;

// Firmware trades the speed of a 16 KiB lookup table for flash.
#[cfg(feature = "std")]
type CrcTable = crc::Table<16>;
#[cfg(not(feature = "std"))]
type CrcTable = crc::NoTable;
pub(crate) static CRC32: crc::Crc<u32, CrcTable> =
    crc::Crc::<u32, CrcTable>::new(&crc::CRC_32_ISO_HDLC);

// Reads past the end give zeros rather than a panic. `parse` rules them out anyway.
#[inline]
pub(crate) const fn slice_from(bytes: &[u8], at: usize) -> &[u8] {
    match bytes.split_at_checked(at) {
        Some((_, rest)) => rest,
        None => &[],
    }
}

#[inline]
const fn array_at<const N: usize>(bytes: &[u8], at: usize) -> [u8; N] {
    match slice_from(bytes, at).first_chunk() {
        Some(array) => *array,
        None => [0; N],
    }
}

const fn u32_at(bytes: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(array_at(bytes, at))
}

#[inline]
pub(crate) fn f32_at(bytes: &[u8], at: usize) -> f32 {
    f32::from_le_bytes(array_at(bytes, at))
}

pub(crate) const fn f64_at(bytes: &[u8], at: usize) -> f64 {
    f64::from_le_bytes(array_at(bytes, at))
}

/// Where one fog's coefficients lie in the first surface, in bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FogSlot {
    /// Zero for a fog that the table lacks.
    pub offset: u32,
    pub wavelength_stride: u32,
    /// Zero for a fixed shape, whose surfaces do not vary with visibility.
    pub visibility_stride: u32,
    pub record_at: u32,
}

impl FogSlot {
    /// The coefficients that start at these indices, in the surface `shift` bytes past the first.
    #[inline(always)]
    pub fn cube(&self, shift: u32, [plane, row, run]: [u32; 3]) -> Cube {
        let (plane_stride, row_stride) = (self.wavelength_stride, self.visibility_stride);
        Cube {
            corner: shift + self.offset + plane * plane_stride + row * row_stride + run * 4,
            plane_stride,
            row_stride,
        }
    }
}

/// The entry of one fog.
#[derive(Clone, Copy)]
pub(crate) struct FogRecord<'a>(&'a [u8]);

impl<'a> FogRecord<'a> {
    pub const fn at(bytes: &'a [u8], offset: usize) -> Self {
        Self(slice_from(bytes, offset))
    }

    fn name_bytes(self) -> &'a [u8] {
        let padded = self.0.get(..MAX_NAME_BYTES).unwrap_or_default();
        padded.split(|&byte| byte == 0).next().unwrap_or_default()
    }

    pub fn name(self) -> &'a str {
        core::str::from_utf8(self.name_bytes()).unwrap_or_default()
    }

    pub const fn fog(self) -> Fog {
        Fog(u64::from_le_bytes(array_at(self.0, MAX_NAME_BYTES)))
    }

    const fn shape_code(self) -> u64 {
        u64::from_le_bytes(array_at(self.0, MAX_NAME_BYTES + 8))
    }

    const fn shape(self) -> FogShape {
        if self.shape_code() == FogShape::Fixed as u64 { FogShape::Fixed } else { FogShape::Paper }
    }

    pub fn law(self) -> FogLaw {
        FogLaw::from_numbers(
            self.shape(),
            core::array::from_fn(|i| f64_at(self.0, MAX_NAME_BYTES + 16 + 8 * i)),
        )
    }

    fn is_sensible(self) -> bool {
        let name = self.name_bytes();
        !name.is_empty()
            && name.iter().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(byte))
            && self.fog() == Fog::from_name_bytes(name)
            && self.shape_code() == self.shape() as u64
            && self.law().is_sensible()
    }
}

/// Where everything lies in a table's bytes.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// Wavelength, visibility and temperature.
    pub axes: [Axis; 3],
    all_even: bool,
    built_in_slots: [FogSlot; BUILT_IN_NAMES.len()],
    pub fog_count: usize,
    fogs_at: usize,
    generator_at: usize,
    spec_at: usize,
    coefficients_at: usize,
    surfaces: u32,
    surface_bytes: usize,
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

/// The length that the header claims, once it is known to be a header of this version.
pub(crate) const fn claimed_length(bytes: &[u8]) -> Result<usize, FormatError> {
    if u64::from_le_bytes(array_at(bytes, 0)) != u64::from_le_bytes(MAGIC) {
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
        let mut offset = HEADER_BYTES;
        let wavelength = attempt!(parse_axis(bytes, AXIS_PARAMETERS[0], AXES_AT, &mut offset));
        let visibility = attempt!(parse_axis(bytes, AXIS_PARAMETERS[1], AXES_AT + 8, &mut offset));
        let temperature =
            attempt!(parse_axis(bytes, AXIS_PARAMETERS[2], AXES_AT + 16, &mut offset));
        let fog_count = u32_at(bytes, FOG_COUNT_AT) as usize;
        let spec_length = u32_at(bytes, SPEC_LENGTH_AT) as usize;
        let generator_length = u32_at(bytes, GENERATOR_LENGTH_AT) as usize;
        let surfaces = u32_at(bytes, SURFACES_AT);
        if fog_count == 0
            || fog_count > MAX_FOGS
            || spec_length > MAX_TEXT_BYTES
            || generator_length > MAX_TEXT_BYTES
        {
            return Err(Invalid("the number of fogs or the length of a text is beyond its limit"));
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
            all_even: matches!(
                (wavelength.spacing, visibility.spacing, temperature.spacing),
                (Spacing::Even, Spacing::Even, Spacing::Even)
            ),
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
            surface_bytes: 0,
            length,
        };
        let mut index = 0;
        while index < fog_count {
            let slot =
                layout.next_slot(bytes, index, layout.coefficients_at + layout.surface_bytes);
            let id = FogRecord::at(bytes, slot.record_at as usize).fog().0;
            if id < BUILT_IN_NAMES.len() as u64 {
                layout.built_in_slots[id as usize] = slot;
            }
            layout.surface_bytes += layout.slot_bytes(slot);
            index += 1;
        }
        let all_surfaces = layout.surface_bytes as u64 * surfaces.count_ones() as u64;
        if (layout.coefficients_at + CHECKSUM_BYTES) as u64 + all_surfaces != length as u64 {
            return Err(Invalid("its axes and fogs do not add up to its length"));
        }
        Ok(layout)
    }

    /// [`Layout::parse`], after the checksum and before a check of every number.
    pub fn checked(bytes: &[u8]) -> Result<Self, FormatError> {
        let whole = bytes.get(..claimed_length(bytes)?).ok_or(FormatError::Truncated)?;
        let (content, checksum) = whole.split_last_chunk().ok_or(FormatError::Truncated)?;
        if CRC32.checksum(content) != u32::from_le_bytes(*checksum) {
            return Err(FormatError::Damaged);
        }
        let layout = Self::parse(bytes)?;
        let require = |holds: bool, fault| if holds { Ok(()) } else { Err(Invalid(fault)) };
        require(
            layout.axes.iter().all(|axis| axis.is_sensible(bytes)),
            "an axis is unsorted or too fine, or has a node that is out of bounds or not a number",
        )?;
        for (index, record) in layout.records(bytes).enumerate() {
            require(record.is_sensible(), "a fog has a senseless name or law")?;
            require(
                layout.records(bytes).take(index).all(|other| other.fog() != record.fog()),
                "a fog appears twice",
            )?;
        }
        let is_error = |at| (0.0..=f64::MAX).contains(&f64_at(bytes, at));
        require(
            (TOLERANCE_AT..AXES_AT).step_by(8).all(is_error),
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
        let (wavelength_stride, visibility_stride) = match FogRecord::at(bytes, record_at).shape() {
            FogShape::Paper => {
                (row * visibility.spacing.coefficients(visibility.nodes) as u32, row)
            }
            FogShape::Fixed => (row, 0),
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

    /// The vector kernel needs even axes. Bare metal does without it, which saves 6 KiB of flash.
    #[inline(always)]
    pub fn suits_vectors(&self) -> bool {
        self.all_even && !cfg!(target_os = "none")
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

    /// How far a surface lies past the first, if the table holds it.
    #[inline]
    pub fn surface_shift(&self, surface: Surface) -> Option<u32> {
        let before = (self.surfaces & (surface.bit() - 1)).count_ones();
        (self.surfaces & surface.bit() != 0).then_some(before * self.surface_bytes as u32)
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

pub(crate) fn measured_error(bytes: &[u8], quantity: Quantity) -> f64 {
    f64_at(bytes, ERRORS_AT + 8 * quantity as usize)
}
