//! The visible index: the refractive index at 0.55 µm, where the extinction defines visibility.
//!
//! It sets the number of particles in a size distribution of fixed shape. A refractive index at a
//! long wavelength says nothing about it, so the fallback is water's (Segelstein 1981).

use super::index::RefractiveIndex;
use super::model::{Model, Water};
use super::tabulated::IndexTable;
use crate::Error;
use fogtab::{Temperature, Wave};

/// The wavelength at which visibility is defined.
pub(crate) const VISIBILITY_WAVELENGTH: Wave = Wave::from_um(0.55);

/// A constant index that is used below this wavelength is taken to hold in the visible too.
const NEAR_INFRARED_END_UM: f64 = 2.5;

impl Water {
    /// Returns the refractive index at 0.55 µm, which relates a visibility to a number of
    /// particles.
    ///
    /// It is the first of these that applies:
    ///
    /// 1. The index that a [`Spec`](crate::Spec) or [`Water::at_wavelength`] has chosen.
    /// 2. The value of a tabulated refractive index that covers 0.55 µm.
    /// 3. The index of water, from Segelstein (1981).
    ///
    /// # Errors
    ///
    /// Fails only if the embedded Segelstein data cannot be parsed, which would be a bug.
    pub fn visible_index(&self) -> Result<RefractiveIndex, Error> {
        let of_water = || Ok(IndexTable::segelstein()?.index(VISIBILITY_WAVELENGTH.um()));
        self.own_visible_index().map_or_else(of_water, Ok)
    }

    /// Returns this model as it is used at one frequency or wavelength.
    ///
    /// Below 2.5 µm, a constant refractive index also becomes the
    /// [visible index](Water::visible_index), unless a spec has chosen that already.
    #[must_use]
    pub fn at_wavelength(&self, wave: Wave) -> Self {
        let constant = match self.model {
            Model::Constant(index) if wave.um() < NEAR_INFRARED_END_UM => Some(index),
            _ => None,
        };
        Self::with_visible_index(self.clone(), self.visible_index.or(constant))
    }

    /// Returns a note for the user if the [visible index](Water::visible_index) falls back to
    /// that of water, although the particles have a refractive index of their own.
    pub fn visible_index_note(&self) -> Option<&'static str> {
        (!self.is_built_in() && self.own_visible_index().is_none()).then_some(
            "visibility is calculated as for water droplets, because the refractive index at 550 nm is not given; for other particles with a fixed size distribution, set `visible_index` in a table specification",
        )
    }

    pub(crate) fn with_visible_index(mut self, index: Option<RefractiveIndex>) -> Self {
        self.visible_index = index;
        self
    }

    fn own_visible_index(&self) -> Option<RefractiveIndex> {
        let tabulated = || match self.model {
            Model::Tabulated(_) => self.index(VISIBILITY_WAVELENGTH, Temperature::default()).ok(),
            _ => None,
        };
        self.visible_index.or_else(tabulated)
    }
}
