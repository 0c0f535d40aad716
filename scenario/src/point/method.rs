//! Where a point's quantities come from: a table, or the integral.

use super::medium::Medium;
use super::request::FogChoice;
use crate::Error;
use fogtab::{Fog, FogLaw, Quantities, Table, Temperature, Wave};
use fogtab_generator::{
    FogModel, RADIUS_RANGE_UM, Spec, Spectrum, VISIBILITY_RANGE_KM, Water, exact, exact_droplets,
    exact_spectrum,
};

/// Where the droplets are, and in which wave.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub wave: Wave,
    pub medium: Medium,
    pub temperature: Temperature,
}

pub(super) struct Tabulated<'a> {
    /// `None` picks a built-in table by the wave.
    pub table: Option<&'a Table<'a>>,
    pub fogs: Vec<Fog>,
}

impl<'a> Tabulated<'a> {
    pub fn new(table: Option<&'a Table<'a>>) -> Self {
        Self { table, fogs: table.unwrap_or(Table::thz()).fog_names().map(Fog::named).collect() }
    }

    pub fn table(&self, wave: Wave) -> &'a Table<'a> {
        self.table.unwrap_or_else(|| Table::built_in_for(wave))
    }

    #[inline]
    pub fn quantities(
        &self,
        Place { wave, medium, temperature }: Place,
    ) -> Result<Quantities, Error> {
        Ok(match medium {
            Medium::Fog(fog, visibility) => {
                self.table(wave).quantities(wave, visibility, self.fogs[fog.0], temperature)?
            }
            Medium::Droplets(droplets) => {
                self.table(wave).droplet_quantities(wave, droplets, temperature)?
            }
            Medium::Spectrum(_) => return Err("a spectrum has no table".into()),
        })
    }

    pub fn law(&self, fog: FogChoice, wave: Wave) -> Result<FogLaw, Error> {
        Ok(self.table(wave).fog_law(self.fogs[fog.0])?)
    }
}

pub(super) struct Integral {
    /// `None` picks the water of the built-in table for the wave.
    water: Option<Water>,
    pub fogs: Vec<FogModel>,
    pub spectrum: Option<Spectrum>,
}

impl Integral {
    /// A table lends its water and its own fogs.
    pub fn new(
        table: Option<&Table<'_>>,
        water: Option<Water>,
        spectrum: Option<Spectrum>,
    ) -> Result<Self, Error> {
        let spec = table.map(Spec::of_table).transpose()?;
        let mut fogs =
            FogModel::NAMES.into_iter().map(FogModel::named).collect::<Result<Vec<_>, _>>()?;
        if let Some((table, spec)) = table.zip(spec.as_ref()) {
            for name in table.fog_names().filter(|name| !FogModel::NAMES.contains(name)) {
                fogs.push(spec.fog(name)?.clone());
            }
        }
        Ok(Self { water: water.or(spec.map(|spec| spec.water().clone())), fogs, spectrum })
    }

    pub fn water(&self, wave: Wave) -> Result<Water, Error> {
        Ok(self.water.clone().map_or_else(|| Water::default_for(wave), Ok)?)
    }

    pub fn quantities(
        &self,
        Place { wave, medium, temperature }: Place,
    ) -> Result<Quantities, Error> {
        let water = &self.water(wave)?;
        Ok(match (medium, &self.spectrum) {
            (Medium::Fog(fog, visibility), _) => {
                exact(water, wave, visibility, &self.fogs[fog.0], temperature)?
            }
            (Medium::Droplets(droplets), _) => exact_droplets(water, wave, droplets, temperature)?,
            (Medium::Spectrum(_), spectrum) => exact_spectrum(
                water,
                wave,
                spectrum.as_ref().ok_or("there is no spectrum")?,
                temperature,
            )?,
        })
    }

    pub fn law(&self, fog: FogChoice, wave: Wave) -> Result<FogLaw, Error> {
        Ok(self.fogs[fog.0].law(&self.water(wave)?)?)
    }

    /// Whether it could answer, found without running it.
    pub fn covers(&self, Place { wave, medium, temperature }: Place) -> bool {
        let (value, (min, max)) = match medium {
            Medium::Droplets(droplets) => (droplets.effective_radius_um(), RADIUS_RANGE_UM),
            _ => (medium.visibility().km(), VISIBILITY_RANGE_KM),
        };
        (min..=max).contains(&value)
            && self.water(wave).is_ok_and(|water| water.index(wave, temperature).is_ok())
    }
}
