//! The two ways to evaluate a point: a table lookup, or the Mie integral.

use crate::Error;
use crate::droplets::Model;
use fogtab::{
    Attenuation, Droplets, Fog, FogLaw, Medium, Quantities, Table, Temperature, Visibility, Wave,
};
use fogtab_generator::{
    FogModel, RADIUS_RANGE_UM, RefractiveIndex, Scatterers, Spec, Spectrum, VISIBILITY_RANGE_KM,
    Water, exact, exact_droplets, exact_spectrum, phase_function,
};
use std::sync::{Mutex, OnceLock, PoisonError};

/// The frequency, the droplets and the temperature of one evaluation.
#[derive(Clone, Copy)]
pub(super) struct Conditions {
    pub wave: Wave,
    pub medium: Medium,
    pub temperature: Temperature,
}

pub(super) struct Tabulated<'a> {
    /// With `None`, the wavelength selects a built-in table.
    pub table: Option<&'a Table<'a>>,
    /// Whether only the attenuation is wanted.
    pub is_attenuation_only: bool,
}

impl<'a> Tabulated<'a> {
    #[inline]
    pub fn table(&self, wave: Wave) -> &'a Table<'a> {
        self.table.unwrap_or_else(|| Table::built_in_for(wave))
    }

    #[inline]
    pub fn quantities(
        &self,
        Conditions { wave, medium, temperature }: Conditions,
    ) -> Result<Quantities, Error> {
        Ok(match medium {
            Medium::Fog(visibility, fog) => {
                self.table(wave).quantities(wave, visibility, fog, temperature)?
            }
            Medium::Droplets(droplets) => {
                self.table(wave).droplet_quantities(wave, droplets, temperature)?
            }
            _ => return Err(fogtab::Error::NoSpectrum.into()),
        })
    }

    pub fn law(&self, fog: Fog, wave: Wave) -> Result<FogLaw, Error> {
        Ok(self.table(wave).fog_law(fog)?)
    }
}

pub(super) struct Integral {
    /// The refractive index model. `None` means that of the built-in table for the wavelength.
    water: Option<Water>,
    pub fogs: Vec<FogModel>,
    pub spectrum: Option<Spectrum>,
    /// The visibility of `spectrum` with each visible index, which can depend on the wavelength.
    spectrum_visibilities: Mutex<Vec<(RefractiveIndex, Visibility)>>,
    /// Set once a visibility has been calculated with the visible index of water in place of the
    /// particles' own.
    pub note: OnceLock<&'static str>,
}

impl Integral {
    /// A table supplies its refractive index model and its custom fog types.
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
        let water = water.or(spec.map(|spec| spec.water().clone()));
        Ok(Self {
            water,
            fogs,
            spectrum,
            spectrum_visibilities: Mutex::default(),
            note: OnceLock::new(),
        })
    }

    fn fog(&self, fog: Fog) -> Result<&FogModel, fogtab::Error> {
        self.fogs
            .iter()
            .find(|model| Fog::named(model.name()) == fog)
            .ok_or(fogtab::Error::UnknownFog)
    }

    pub fn ignores_temperature(&self) -> bool {
        self.water.as_ref().is_some_and(|water| !water.depends_on_temperature())
    }

    pub fn water(&self, wave: Wave) -> Result<Water, Error> {
        let given = self.water.as_ref().map(|water| water.at_wavelength(wave));
        Ok(given.map_or_else(|| Water::default_for(wave), Ok)?)
    }

    /// [`Integral::water`], for a calculation that involves a visibility.
    pub fn water_for_visibility(&self, wave: Wave) -> Result<Water, Error> {
        let water = self.water(wave)?;
        water.visible_index_note().map(|note| self.note.get_or_init(|| note));
        Ok(water)
    }

    pub fn spectrum_visibility(&self, wave: Wave) -> Result<Option<Visibility>, Error> {
        let Some(spectrum) = &self.spectrum else { return Ok(None) };
        let water = self.water_for_visibility(wave)?;
        let index = water.visible_index()?;
        let mut known = self.spectrum_visibilities.lock().unwrap_or_else(PoisonError::into_inner);
        if known.iter().all(|known| known.0 != index) {
            known.push((index, spectrum.visibility(&water)?));
        }
        Ok(known.iter().find(|known| known.0 == index).map(|known| known.1))
    }

    pub fn quantities(
        &self,
        Conditions { wave, medium, temperature }: Conditions,
    ) -> Result<Quantities, Error> {
        let water = &match medium {
            Medium::Droplets(_) => self.water(wave)?,
            _ => self.water_for_visibility(wave)?,
        };
        Ok(match (medium, &self.spectrum) {
            (Medium::Fog(visibility, fog), _) => {
                exact(water, wave, visibility, self.fog(fog)?, temperature)?
            }
            (Medium::Droplets(droplets), _) => exact_droplets(water, wave, droplets, temperature)?,
            (_, spectrum) => exact_spectrum(
                water,
                wave,
                spectrum.as_ref().ok_or(fogtab::Error::NoSpectrum)?,
                temperature,
            )?,
        })
    }

    pub fn phase_function(
        &self,
        Conditions { wave, medium, temperature }: Conditions,
        angles_deg: &[f64],
    ) -> Result<Vec<f64>, Error> {
        let scatterers = match (medium, &self.spectrum) {
            (Medium::Fog(visibility, fog), _) => Scatterers::Fog(self.fog(fog)?, visibility),
            (Medium::Droplets(droplets), _) if droplets.checked_lwc_g_m3()? > 0.0 => {
                Scatterers::EffectiveRadiusUm(droplets.effective_radius_um())
            }
            (Medium::Spectrum, Some(spectrum)) => Scatterers::Spectrum(spectrum),
            _ => return Err("a phase function needs droplets of a known size".into()),
        };
        Ok(phase_function(&self.water(wave)?, wave, scatterers, temperature, angles_deg)?)
    }

    pub fn law(&self, fog: Fog, wave: Wave) -> Result<FogLaw, Error> {
        Ok(self.fog(fog)?.law(&self.water(wave)?)?)
    }

    /// Whether the integral covers these conditions, checked without running it.
    pub fn covers(&self, Conditions { wave, medium, temperature }: Conditions) -> bool {
        let (value, (min, max)) = match medium {
            Medium::Droplets(droplets) => (droplets.effective_radius_um(), RADIUS_RANGE_UM),
            _ => (medium.visibility().unwrap_or_default().km(), VISIBILITY_RANGE_KM),
        };
        (min..=max).contains(&value)
            && self.water(wave).is_ok_and(|water| water.index(wave, temperature).is_ok())
    }
}

pub(super) enum Method<'a> {
    Table(Tabulated<'a>),
    Exact(Integral),
}

impl Method<'_> {
    #[inline]
    pub fn integral(&self) -> Option<&Integral> {
        match self {
            Self::Table(_) => None,
            Self::Exact(integral) => Some(integral),
        }
    }

    #[inline]
    pub fn quantities(&self, conditions: Conditions) -> Result<Quantities, Error> {
        match self {
            Self::Table(tabulated) => tabulated.quantities(conditions),
            Self::Exact(integral) => integral.quantities(conditions),
        }
    }
}

/// A method at the frequency and the temperature of one request.
pub(super) struct MethodAt<'a> {
    pub method: &'a Method<'a>,
    pub wave: Wave,
    pub temperature: Temperature,
}

impl Model for MethodAt<'_> {
    fn law(&self, fog: Fog) -> Result<FogLaw, Error> {
        match self.method {
            Method::Table(tabulated) => tabulated.law(fog, self.wave),
            Method::Exact(integral) => integral.law(fog, self.wave),
        }
    }

    fn loss(&self, wave: Wave, droplets: Droplets) -> Result<Attenuation, Error> {
        let conditions =
            Conditions { wave, medium: Medium::Droplets(droplets), temperature: self.temperature };
        Ok(self.method.quantities(conditions)?.attenuation)
    }
}
