//! How a query names a kind of fog.

use core::fmt;

/// A kind of fog. It means the same in every table that holds it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Fog(pub(crate) u64);

impl Fog {
    /// Sea fog, with large droplets.
    pub const ADVECTION: Self = Self(0);
    /// Inland fog, with small droplets.
    pub const RADIATION: Self = Self(1);
    /// Shettle and Fenn's heavy advection fog, LOWTRAN's FOG1.
    pub const SHETTLE_FENN_1: Self = Self(2);
    /// Shettle and Fenn's moderate advection fog.
    pub const SHETTLE_FENN_2: Self = Self(3);
    /// Shettle and Fenn's heavy radiation fog.
    pub const SHETTLE_FENN_3: Self = Self(4);
    /// Shettle and Fenn's moderate radiation fog, LOWTRAN's FOG2.
    pub const SHETTLE_FENN_4: Self = Self(5);

    /// For a [`link`](crate::link) whose fog is not known: whichever of the table's fogs loses most.
    pub const ANY: Self = Self::named("any");

    /// The names of the six kinds above, in the order of [`Fog::to_bits`].
    pub const BUILT_IN_NAMES: [&str; 6] = [
        "advection",
        "radiation",
        "shettle-fenn-1",
        "shettle-fenn-2",
        "shettle-fenn-3",
        "shettle-fenn-4",
    ];

    /// The longest name that a table can store.
    pub const MAX_NAME_BYTES: usize = 48;

    /// The fog of this name, built in or from a table's spec. Case is ignored, and `sea` and
    /// `inland` stand for advection and radiation. A table that lacks it answers
    /// [`Error::UnknownFog`](crate::Error::UnknownFog).
    pub const fn named(name: &str) -> Self {
        Self::from_name_bytes(name.as_bytes())
    }

    pub(crate) const fn from_name_bytes(name: &[u8]) -> Self {
        const KNOWN: [(u64, Fog); 8] = {
            let mut known = [(hash(b"sea"), Fog::ADVECTION); 8];
            known[7] = (hash(b"inland"), Fog::RADIATION);
            let mut i = 0;
            while i < Fog::BUILT_IN_NAMES.len() {
                known[i] = (hash(Fog::BUILT_IN_NAMES[i].as_bytes()), Fog(i as u64));
                i += 1;
            }
            known
        };
        let hashed = hash(name);
        let mut rest = KNOWN.as_slice();
        while let [(known, fog), tail @ ..] = rest {
            if *known == hashed {
                return *fog;
            }
            rest = tail;
        }
        Self(hashed)
    }

    /// The number that stands for this fog in files and in C.
    pub const fn to_bits(self) -> u64 {
        self.0
    }

    /// The inverse of [`Fog::to_bits`].
    pub const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }
}

/// FNV-1a of the name in lower case. The top bit keeps it clear of the built-in identifiers.
const fn hash(mut name: &[u8]) -> u64 {
    let mut state = 0xcbf2_9ce4_8422_2325_u64;
    while let [byte, rest @ ..] = name {
        state = (state ^ byte.to_ascii_lowercase() as u64).wrapping_mul(0x100_0000_01b3);
        name = rest;
    }
    state | 1 << 63
}

impl fmt::Debug for Fog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match usize::try_from(self.0).ok().and_then(|place| Fog::BUILT_IN_NAMES.get(place)) {
            Some(name) => write!(f, "Fog({name})"),
            None => write!(f, "Fog({:#x})", self.0),
        }
    }
}
