//! The record that describes each fog type in the compact format.

use super::bytes::{array_at, f64_at, slice_from};
use crate::{Fog, FogLaw, RainModel};

pub(super) const FOG_RECORD_BYTES: usize = Fog::MAX_NAME_BYTES + 56;

/// A view of one record: the name, identifier and [`FogLaw`] of a fog type.
#[derive(Clone, Copy)]
pub(crate) struct FogRecord<'a>(&'a [u8]);

impl<'a> FogRecord<'a> {
    #[inline]
    pub const fn at(bytes: &'a [u8], offset: usize) -> Self {
        Self(slice_from(bytes, offset))
    }

    fn name_bytes(self) -> &'a [u8] {
        let padded = self.0.get(..Fog::MAX_NAME_BYTES).unwrap_or_default();
        padded.split(|&byte| byte == 0).next().unwrap_or_default()
    }

    pub fn name(self) -> &'a str {
        core::str::from_utf8(self.name_bytes()).unwrap_or_default()
    }

    pub const fn fog(self) -> Fog {
        Fog(u64::from_le_bytes(array_at(self.0, Fog::MAX_NAME_BYTES)))
    }

    const fn shape_code(self) -> u64 {
        u64::from_le_bytes(array_at(self.0, Fog::MAX_NAME_BYTES + 8))
    }

    pub const fn is_fixed(self) -> bool {
        self.shape_code() == 1
    }

    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn law(self) -> FogLaw {
        let numbers: [u8; 40] = array_at(self.0, Fog::MAX_NAME_BYTES + 16);
        let number = |index| f64_at(&numbers, 8 * index);
        FogLaw::from_numbers(self.is_fixed(), core::array::from_fn(number))
    }

    pub fn is_valid(self, is_rain: bool) -> bool {
        let name = self.name_bytes();
        if is_rain {
            return Some(self.fog()) == RainModel::entry_named(name) && self.shape_code() == 0;
        }
        !name.is_empty()
            && name
                .iter()
                .all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | b'.'))
            && self.fog() == Fog::from_name_bytes(name)
            && self.shape_code() <= 1
            && self.law().is_valid()
    }
}
