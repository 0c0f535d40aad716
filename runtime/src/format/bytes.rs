//! Little-endian numbers at any offset. Reads past the end give zeros rather than a panic.

#[inline]
pub(crate) const fn slice_from(bytes: &[u8], at: usize) -> &[u8] {
    match bytes.split_at_checked(at) {
        Some((_, rest)) => rest,
        None => &[],
    }
}

#[inline]
pub(crate) const fn array_at<const N: usize>(bytes: &[u8], at: usize) -> [u8; N] {
    match slice_from(bytes, at).first_chunk() {
        Some(array) => *array,
        None => [0; N],
    }
}

pub(crate) const fn u32_at(bytes: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(array_at(bytes, at))
}

#[inline]
pub(crate) fn f32_at(bytes: &[u8], at: usize) -> f32 {
    f32::from_le_bytes(array_at(bytes, at))
}

// Out of line on bare metal, to save flash.
#[cfg_attr(not(target_os = "none"), inline)]
pub(crate) const fn f64_at(bytes: &[u8], at: usize) -> f64 {
    f64::from_le_bytes(array_at(bytes, at))
}
