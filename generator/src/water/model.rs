//! The refractive index models of liquid water, and their valid ranges.
//!
//! `formulas` gives the permittivity ε of the analytic models, and the refractive index is m = √ε.
//! `tabulated` interpolates measured values.

use super::formulas;
use super::index::RefractiveIndex;
use super::tabulated::IndexTable;
use crate::Error;
use fogtab::{Parameter, Temperature, Wave};
use fogtab_input::Lines;
use fogtab_input::unknown;
use std::path::Path;
use std::sync::Arc;

/// Table 1 of Zhang, Wang and Ma, "On The Extinction Characteristics of Terahertz Wave in Fog":
/// wavelength in µm, n and k.
const PAPER: [(f64, f64, f64); 4] =
    [(30.0, 1.551, 0.328), (100.0, 2.037, 0.460), (300.0, 2.121, 0.490), (500.0, 2.177, 0.580)];

/// The wavelength at 100 MHz. Fog attenuation is negligible at lower frequencies.
const LONGEST_UM: f64 = Wave::from_ghz(0.1).um();
const SHORTEST_UM: f64 = 0.01;

const JOINED: &str = "ellison-tkc+segelstein";

#[derive(Clone, Debug)]
pub(crate) enum Model {
    EllisonTkc,
    /// `EllisonTkc` up to 15 THz (20 µm), and this table at shorter wavelengths.
    Joined(Arc<IndexTable>),
    Ellison,
    P840,
    Paper,
    Tabulated(Arc<IndexTable>),
    Constant(RefractiveIndex),
}

/// A model of the refractive index of the droplets, as a function of frequency and temperature.
///
/// # Examples
///
/// ```
/// use fogtab::{Temperature, Wave};
/// use fogtab_generator::Water;
///
/// let water = Water::named("ellison-tkc")?;
/// let temperature = Temperature::from_celsius(10.0);
/// let index = water.index(Wave::from_ghz(300.0), temperature)?;
/// assert!((index.n() - 2.4684).abs() < 1e-4 && (index.k() - 0.8872).abs() < 1e-4);
///
/// // A model is never extrapolated beyond its range.
/// assert!(water.index(Wave::from_um(1.55), temperature).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias("permittivity", "dielectric"))]
#[derive(Clone, Debug)]
pub struct Water {
    name: String,
    pub(crate) model: Model,
    /// `None` until a spec or a wavelength has decided it.
    pub(super) visible_index: Option<RefractiveIndex>,
}

impl Water {
    /// The names of the built-in models.
    const NAMES: [&str; 6] = ["ellison-tkc", "ellison", "p840", "paper", "segelstein", JOINED];

    /// Returns a built-in model. Case is ignored.
    ///
    /// | name | range | temperature | source |
    /// |---|---|---|---|
    /// | `ellison-tkc` | 0.1 GHz to 25 THz | -35 to 50 °C | Ellison (2007), with the supercooled fit of Turner, Kneifel and Cadeddu (2016) |
    /// | `ellison` | 0.1 GHz to 25 THz | 0 to 100 °C | Ellison (2007) |
    /// | `p840` | 0.1 GHz to 1 THz | -40 to 50 °C | ITU-R P.840 |
    /// | `paper` | 30, 100, 300 and 500 µm only | ignored | table 1 of Zhang, Wang and Ma |
    /// | `segelstein` | 0.01 µm to SEGMAX | ignored | Segelstein (1981), for 25 °C |
    /// | `ellison-tkc+segelstein` | 0.1 GHz to a wavelength of 0.01 µm | -35 to 50 °C | `ellison-tkc` up to 15 THz, and `segelstein` above |
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`], with the list of choices, if the name is unknown.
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
        Ok(Self::new(lower, model))
    }

    fn new(name: String, model: Model) -> Self {
        Self { name, model, visible_index: None }
    }

    /// Returns the model that the built-in tables use at this frequency: `ellison-tkc` up to
    /// 15 THz, and `segelstein` above.
    ///
    /// # Errors
    ///
    /// Fails only if the embedded Segelstein data cannot be parsed, which would be a bug.
    /// [`Water::index`] checks the range of `wave`.
    pub fn default_for(wave: Wave) -> Result<Self, Error> {
        Self::named(if is_optical(wave) { "segelstein" } else { "ellison-tkc" })
    }

    /// Creates a model with one refractive index at every temperature, from 0.1 GHz to a wavelength
    /// of 0.01 µm.
    pub fn constant(index: RefractiveIndex) -> Self {
        Self::new(format!("{}+{}i", index.n, index.k), Model::Constant(index))
    }

    /// Reads a tabulated refractive index from a file in one of these forms:
    ///
    /// - delimited text with the columns `wavelength_um` (or `frequency_ghz`), `n` and `k`;
    /// - the same with the permittivity, as `eps_real` and `eps_imag`, in place of n and k;
    /// - a YAML record or a CSV export from refractiveindex.info, with tables of both n and k.
    ///
    /// Between rows, n and ln k are interpolated linearly in ln λ. The model is not extrapolated,
    /// and does not depend on temperature.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`] if:
    ///
    /// - the file cannot be read, a column is missing, or a cell is invalid;
    /// - a refractiveindex.info record gives n as a formula, or has no k;
    /// - there are fewer than 2 or more than 50 000 rows;
    /// - the wavelengths are repeated, unsorted, or outside 0.001 to 1e8 µm;
    /// - [`RefractiveIndex::new`] rejects a row.
    pub fn from_csv(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(Lines::open(path.as_ref())?)
    }

    /// Like [`Water::from_csv`], but reads from [`Lines`], which may have another encoding.
    ///
    /// # Errors
    ///
    /// Fails as [`Water::from_csv`] does.
    pub fn read(lines: Lines) -> Result<Self, Error> {
        let name = lines.name.clone();
        Ok(Self::new(name, Model::Tabulated(Arc::new(super::file::read(lines)?))))
    }

    pub(crate) fn tabulated(table: IndexTable) -> Self {
        Self::new("from the spec's table".into(), Model::Tabulated(Arc::new(table)))
    }

    /// Whether this is a built-in model of water, and not a refractive index that the user gave.
    pub(crate) fn is_built_in(&self) -> bool {
        Self::NAMES.contains(&self.name.as_str())
    }

    /// Returns the model's name, for reports.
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

    /// Returns whether the refractive index depends on temperature.
    pub fn depends_on_temperature(&self) -> bool {
        self.range_celsius().is_some()
    }

    pub(crate) fn depends_on_temperature_at(&self, wave: Wave) -> bool {
        self.depends_on_temperature()
            && !(matches!(self.model, Model::Joined(_)) && is_optical(wave))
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

    /// Returns the refractive index at a frequency or wavelength, and a temperature.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Water`] if either is outside the model's range, or if the model is `paper`
    /// and the wavelength is not one of its four.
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

/// Whether the frequency is above 15 THz. It compares with a constant, so that callers do not link
/// in either built-in table.
fn is_optical(wave: Wave) -> bool {
    wave.um() > 1e-3
        && Parameter::Wavelength.check(wave.um(), Wave::from_thz(15.0).um(), f64::INFINITY).is_err()
}
