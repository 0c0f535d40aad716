//! A table's bytes, borrowed or owned. A query reaches either kind with no branch.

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

    /// Moves the bytes so that the one at `place` starts a cache line, if there is room.
    #[cfg(feature = "std")]
    pub fn aligning(mut bytes: Vec<u8>, place: usize) -> Self {
        const CACHE_LINE: usize = 64;
        let (length, mut lead) = (bytes.len(), 0);
        if bytes.try_reserve_exact(CACHE_LINE).is_ok() {
            lead = (bytes.as_ptr().addr() + place).wrapping_neg() % CACHE_LINE;
            bytes.resize(length + lead, 0);
            bytes.copy_within(..length, lead);
        }
        let owned = Arc::new(bytes);
        Self {
            bytes: NonNull::from_ref(&owned[lead..]),
            borrowed: PhantomData,
            _owned: Some(owned),
        }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: they are borrowed for longer than this lives, or lie in a vector that it keeps unchanged.
        unsafe { self.bytes.as_ref() }
    }
}
