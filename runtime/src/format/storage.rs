//! The bytes of a table, borrowed or owned. A query reaches either kind without a branch.

use core::marker::PhantomData;
use core::ptr::NonNull;
#[cfg(feature = "std")]
use std::{sync::Arc, vec::Vec};

#[derive(Clone)]
pub(crate) struct Storage<'a> {
    bytes: NonNull<[u8]>,
    borrowed: PhantomData<&'a [u8]>,
    #[cfg(feature = "std")]
    _owned: Option<Arc<Vec<u8>>>,
}

// SAFETY: the bytes are only ever read.
unsafe impl Send for Storage<'_> {}
// SAFETY: likewise.
unsafe impl Sync for Storage<'_> {}

impl<'a> Storage<'a> {
    pub const fn borrowing(bytes: &'a [u8]) -> Self {
        Self {
            bytes: NonNull::from_ref(bytes),
            borrowed: PhantomData,
            #[cfg(feature = "std")]
            _owned: None,
        }
    }

    /// Takes ownership, and shifts the bytes so that the one at `offset` starts a cache line. The
    /// shift is skipped if the extra memory cannot be allocated.
    #[cfg(feature = "std")]
    pub fn aligning(mut bytes: Vec<u8>, offset: usize) -> Self {
        const CACHE_LINE: usize = 64;
        let (length, mut padding) = (bytes.len(), 0);
        if bytes.try_reserve_exact(CACHE_LINE).is_ok() {
            padding = (bytes.as_ptr().addr() + offset).wrapping_neg() % CACHE_LINE;
            bytes.resize(length + padding, 0);
            bytes.copy_within(..length, padding);
        }
        let owned = Arc::new(bytes);
        Self {
            bytes: NonNull::from_ref(&owned[padding..]),
            borrowed: PhantomData,
            _owned: Some(owned),
        }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: the bytes are borrowed for `'a`, or are in a vector that `self` keeps unchanged.
        unsafe { self.bytes.as_ref() }
    }
}
