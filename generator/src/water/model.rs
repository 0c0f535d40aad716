//! The models of water, and their ranges.

use super::formulas;
use super::index::RefractiveIndex;
use super::tabulated::IndexTable;
use crate::Error;
use fogtab::{Parameter, Temperature, Wave};
use fogtab_input::unknown;
use std::path::Path;
use std::sync::Arc;

/// The paper's table 1: wavelength in µm, n and k.
const PAPER: [(f64, f64, f64); 4] =
    [(30.0, 1.551, 0.328), (100.0, 2.037, 0.460), (300.0, 2.121, 0.490), (500.0, 2.177, 0.580)];

/// 100 MHz. Fog does nothing measurable to longer waves.
const LONGEST_UM: f64 = Wave::from_ghz(0.1).um();
const SHORTEST_UM: f64 = 0.01;

const JOINED: &str = "ellison-tkc+segelstein";

/// Where visibility is defined.
pub(crate) const GREEN: Wave = Wave::from_um(0.55);

#[derive(Clone, Debug)]
pub(crate) enum Model {
    EllisonTkc,
    /// `EllisonTkc` down to 20 µm, and this table below.
    Joined(Arc<IndexTable>),
    Ellison,
    P840,
    Paper,
    Tabulated(Arc<IndexTable>),
    Constant(RefractiveIndex),
}

/// A model of the droplets' refractive index.
#[derive(Clone, Debug)]
pub struct Water {
    name: String,
    pub(crate) model: Model,
}

impl Water {
    /// The names of the built-in models.
    const NAMES: [&str; 6] = ["ellison-tkc", "ellison", "p840", "paper", "segelstein", JOINED];

    /// One of `ellison-tkc`, `ellison`, `p840`, `paper`, `segelstein`, and
    /// `ellison-tkc+segelstein`, which is the first up to 15 THz and the second above.
    pub fn named(name: &str) -> Result<Self, Error> {
        let lower = name.trim().to_lowercase();
        let model = match lower.as_str() {
            "ellison-tkc" => Model::EllisonTkc,
            "ellison" => Model::Ellison,
            "p840" => Model::P840,
            "paper" => Model::Paper,
            "segelstein" => Model::Tabulated(IndexTable::segelstein()?),
            JOINED => Model::Joined(IndexTable::segelstein()?),
            _ => return Err(unknown("water model", name, Self::NAMES).into()),
        };
        Ok(Self { name: lower, model })
    }

    /// The model of the built-in table that answers for `wave`.
    pub fn default_for(wave: Wave) -> Result<Self, Error> {
        Self::named(if is_optical(wave) { "segelstein" } else { "ellison-tkc" })
    }

    /// One index at every wavelength and temperature.
    pub fn constant(index: RefractiveIndex) -> Self {
        Self { name: format!("{}+{}i", index.n, index.k), model: Model::Constant(index) }
    }

    /// From a delimited file of wavelength or frequency, n and k. Between its rows, n and ln k are
    /// linear in ln λ; beyond them there is no answer.
    pub fn from_csv(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Ok(Self {
            name: path.display().to_string(),
            model: Model::Tabulated(Arc::new(IndexTable::from_csv(path)?)),
        })
    }

    pub(crate) fn tabulated(table: IndexTable) -> Self {
        Self { name: "from the spec's table".into(), model: Model::Tabulated(Arc::new(table)) }
    }

    /// The model's name, for reports.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The shortest and longest wavelength.
    pub(crate) fn range_um(&self) -> (f64, f64) {
        match &self.model {
            Model::EllisonTkc | Model::Ellison => (Wave::from_thz(25.0).um(), LONGEST_UM),
            Model::Joined(table) => (table.range_um().0, LONGEST_UM),
            Model::P840 => (Wave::from_thz(1.0).um(), LONGEST_UM),
            Model::Paper => (PAPER[0].0, PAPER[3].0),
            Model::Tabulated(table) => table.range_um(),
            Model::Constant(_) => (SHORTEST_UM, LONGEST_UM),
        }
    }

    /// Whether the refractive index changes with temperature.
    pub fn depends_on_temperature(&self) -> bool {
        self.range_celsius().is_some()
    }

    /// `None` for a model that does not depend on temperature.
    pub(crate) fn range_celsius(&self) -> Option<(f64, f64)> {
        match self.model {
            Model::EllisonTkc | Model::Joined(_) => Some((-35.0, 50.0)),
            Model::Ellison => Some((0.0, 100.0)),
            Model::P840 => Some((-40.0, 50.0)),
            Model::Paper | Model::Tabulated(_) | Model::Constant(_) => None,
        }
    }

    /// The index at this wave and temperature, if the model covers them.
    pub fn index(&self, wave: Wave, temperature: Temperature) -> Result<RefractiveIndex, Error> {
        self.index_in_range(wave, temperature)
            .map_err(|error| Error::Water { water: self.name.clone(), error })
    }

    fn index_in_range(
        &self,
        wave: Wave,
        temperature: Temperature,
    ) -> Result<RefractiveIndex, fogtab::Error> {
        let ((shortest, longest), (coldest, warmest)) =
            (self.range_um(), self.range_celsius().unwrap_or((-273.15, 1e6)));
        let um = Parameter::Wavelength.check(wave.um(), shortest, longest)?;
        let celsius = Parameter::Temperature.check(temperature.celsius(), coldest, warmest)?;
        let permittivity = match &self.model {
            Model::Joined(table) if is_optical(wave) => return Ok(table.index(um)),
            Model::EllisonTkc | Model::Joined(_) => {
                formulas::ellison(&formulas::TURNER_KNEIFEL_CADEDDU, wave.hz(), celsius)
            }
            Model::Ellison => formulas::ellison(&formulas::ELLISON, wave.hz(), celsius),
            Model::P840 => formulas::p840(wave.ghz(), temperature.kelvin()),
            Model::Paper => return paper_index(um),
            Model::Tabulated(table) => return Ok(table.index(um)),
            Model::Constant(index) => return Ok(*index),
        };
        let m = permittivity.sqrt();
        Ok(RefractiveIndex { n: m.re, k: m.im })
    }

    /// The index that sets a fog's visibility: a table's own if it reaches 0.55 µm, else Segelstein's.
    pub(crate) fn green_index(&self) -> Result<RefractiveIndex, Error> {
        let own = self
            .index(GREEN, Temperature::default())
            .ok()
            .filter(|_| matches!(self.model, Model::Tabulated(_)));
        own.map_or_else(|| Ok(IndexTable::segelstein()?.index(GREEN.um())), Ok)
    }
}

fn paper_index(um: f64) -> Result<RefractiveIndex, fogtab::Error> {
    if let Some(&(_, n, k)) =
        PAPER.iter().find(|row| Parameter::Wavelength.check(um, row.0, row.0).is_ok())
    {
        return Ok(RefractiveIndex { n, k });
    }
    let next = PAPER.partition_point(|row| row.0 < um).clamp(1, PAPER.len() - 1);
    Err(fogtab::Error::NotListed {
        parameter: Parameter::Wavelength,
        value: um,
        below: PAPER[next - 1].0,
        above: PAPER[next].0,
    })
}

/// Compared by range, so that a program that calls this links in neither table.
fn is_optical(wave: Wave) -> bool {
    wave.um() > 1e-3
        && Parameter::Wavelength.check(wave.um(), Wave::from_thz(15.0).um(), f64::INFINITY).is_err()
}
