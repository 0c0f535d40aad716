//! Kinds of fog: how a query names one, and how its droplets follow from visibility.

use crate::Visibility;
use core::fmt;

/// The longest name of a fog.
pub const MAX_NAME_BYTES: usize = 48;

/// A fog's identifier is its place in this list, or else a hash of its name.
pub const BUILT_IN_NAMES: [&str; 6] = [
    "advection",
    "radiation",
    "shettle-fenn-1",
    "shettle-fenn-2",
    "shettle-fenn-3",
    "shettle-fenn-4",
];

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
            while i < BUILT_IN_NAMES.len() {
                known[i] = (hash(BUILT_IN_NAMES[i].as_bytes()), Fog(i as u64));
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

    /// The number that stands for this fog in the bindings.
    #[doc(hidden)]
    pub const fn to_bits(self) -> u64 {
        self.0
    }

    /// The inverse of [`Fog::to_bits`].
    #[doc(hidden)]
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
        match usize::try_from(self.0).ok().and_then(|place| BUILT_IN_NAMES.get(place)) {
            Some(name) => write!(f, "Fog({name})"),
            None => write!(f, "Fog({:#x})", self.0),
        }
    }
}

/// How a fog's size distribution changes with visibility.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FogShape {
    /// r² exp(-b r), whose droplets shrink as visibility rises.
    Paper = 0,
    /// Any one shape. Only the number of droplets changes, so loss goes as 1 / visibility.
    Fixed = 1,
}

/// A fog's water content and effective radius, as powers of visibility.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub struct FogLaw {
    pub shape: FogShape,
    pub lwc_at_1km_g_m3: f64,
    pub lwc_exponent: f64,
    pub radius_at_1km_um: f64,
    pub radius_exponent: f64,
    /// The visibility at a fixed shape's own droplet number; 0 for the paper's shape.
    pub nominal_visibility_km: f64,
}

impl FogLaw {
    pub(crate) const fn from_numbers(shape: FogShape, numbers: [f64; 5]) -> Self {
        let [
            lwc_at_1km_g_m3,
            lwc_exponent,
            radius_at_1km_um,
            radius_exponent,
            nominal_visibility_km,
        ] = numbers;
        Self {
            shape,
            lwc_at_1km_g_m3,
            lwc_exponent,
            radius_at_1km_um,
            radius_exponent,
            nominal_visibility_km,
        }
    }

    #[cfg(feature = "hdf5")]
    pub(crate) const fn numbers(&self) -> [f64; 5] {
        [
            self.lwc_at_1km_g_m3,
            self.lwc_exponent,
            self.radius_at_1km_um,
            self.radius_exponent,
            self.nominal_visibility_km,
        ]
    }

    pub(crate) fn is_sensible(&self) -> bool {
        let is_size = |value: f64| (1e-30..=1e30).contains(&value);
        let exponents_fit = match self.shape {
            FogShape::Paper => {
                (-10.0..0.0).contains(&self.lwc_exponent) && self.radius_exponent.abs() <= 10.0
            }
            FogShape::Fixed => self.lwc_exponent == -1.0 && self.radius_exponent == 0.0,
        };
        exponents_fit
            && is_size(self.lwc_at_1km_g_m3)
            && is_size(self.radius_at_1km_um)
            && (self.nominal_visibility_km == 0.0 || is_size(self.nominal_visibility_km))
    }

    /// Water content in g/m³ and effective radius in µm.
    pub fn lwc_and_radius(&self, visibility: Visibility) -> (f64, f64) {
        let ln_km = libm::log(visibility.km());
        (
            self.lwc_at_1km_g_m3 * libm::exp(self.lwc_exponent * ln_km),
            self.radius_at_1km_um * libm::exp(self.radius_exponent * ln_km),
        )
    }

    /// The visibility at which the fog holds this much water.
    pub fn visibility_at(&self, lwc_g_m3: f64) -> Visibility {
        Visibility::from_km(libm::pow(lwc_g_m3 / self.lwc_at_1km_g_m3, 1.0 / self.lwc_exponent))
    }
}
