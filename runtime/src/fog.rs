//! Fog types, and the identifiers that tables store for them.

use core::fmt;

/// A fog type, which selects the droplet size distribution at a given visibility.
///
/// Six types are built in, and the spec of a table can define others. The same value identifies a
/// type in every table that contains it.
///
/// The advection and radiation types are equations 5 and 6 of Zhang, Wang and Ma, "On The
/// Extinction Characteristics of Terahertz Wave in Fog". Their droplets get smaller as visibility
/// increases. In the four types of Shettle and Fenn (1979), only the number of droplets changes.
///
/// # Examples
///
/// ```
/// use fogtab::Fog;
///
/// assert_eq!(Fog::named("Radiation"), Fog::RADIATION);
/// assert_eq!(Fog::named("sea"), Fog::ADVECTION);
/// ```
#[doc(alias = "fog type")]
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Fog(pub(crate) u64);

impl Fog {
    /// Advection (sea) fog, which has large droplets.
    pub const ADVECTION: Self = Self(0);
    /// Radiation (inland) fog, which has small droplets.
    pub const RADIATION: Self = Self(1);
    /// Shettle and Fenn's heavy advection fog, LOWTRAN's FOG1.
    pub const SHETTLE_FENN_1: Self = Self(2);
    /// Shettle and Fenn's moderate advection fog.
    pub const SHETTLE_FENN_2: Self = Self(3);
    /// Shettle and Fenn's heavy radiation fog.
    pub const SHETTLE_FENN_3: Self = Self(4);
    /// Shettle and Fenn's moderate radiation fog, LOWTRAN's FOG2.
    pub const SHETTLE_FENN_4: Self = Self(5);

    /// An unknown fog type. A [`link`](crate::link) then uses the type in its table that has the
    /// highest attenuation. Queries on a table do not accept it.
    pub const ANY: Self = Self::named("any");

    /// The names of the six built-in fog types, indexed by [`Fog::to_bits`].
    pub const BUILT_IN_NAMES: [&str; 6] = [
        "advection",
        "radiation",
        "shettle-fenn-1",
        "shettle-fenn-2",
        "shettle-fenn-3",
        "shettle-fenn-4",
    ];

    /// The length of the longest name that a table can store, in bytes.
    pub const MAX_NAME_BYTES: usize = 48;

    /// Returns the fog type with this name, which may be built in or defined in the spec of a
    /// table.
    ///
    /// Case is ignored, and `sea` and `inland` are aliases of `advection` and `radiation`. Any name
    /// is accepted here. A query on a table that lacks the type returns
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

    /// Returns the number that identifies this fog type in table files and in the C API.
    pub const fn to_bits(self) -> u64 {
        self.0
    }

    /// Creates a fog type from the number that [`Fog::to_bits`] returns.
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
        match usize::try_from(self.0).ok().and_then(|index| Fog::BUILT_IN_NAMES.get(index)) {
            Some(name) => write!(f, "Fog({name})"),
            None => write!(f, "Fog({:#x})", self.0),
        }
    }
}
