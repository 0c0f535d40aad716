//! Reads the user's HITRAN line list and MT_CKD continuum, which fogtab cannot redistribute.

use super::hitran::Catalogue;
use crate::Error;
use crate::schema::inputs::Setting;
use fogtab::link::{Continuum, LineList};
use fogtab_input::Lines;
use netcdf_reader::NcFile;
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// The real MT_CKD file is 84 kB.
const MAX_CONTINUUM_BYTES: u64 = 16 << 20;
const MAX_CONTINUUM_ROWS: u64 = 1 << 20;

/// A HITRAN list of absorption lines, with the MT_CKD water vapour continuum or the built-in
/// LOWTRAN 7 one.
#[derive(Debug)]
pub struct GasFiles {
    name: String,
    catalogue: Catalogue,
    mt_ckd: Option<MtCkd>,
}

#[derive(Debug)]
struct MtCkd {
    rows: Vec<[f64; 4]>,
    reference_hpa: f64,
}

impl GasFiles {
    /// Reads a HITRAN `.par` or HAPI `.data` file, or standard input for `-`. `continuum` is the
    /// path of MT_CKD's `absco-ref_wv-mt-ckd.nc`.
    ///
    /// # Errors
    ///
    /// Fails if a file cannot be read, if the continuum is not in the MT_CKD format, or as
    /// [`GasFiles::read`] does.
    pub fn open(lines: &Path, continuum: Option<&Path>) -> Result<Self, Error> {
        let mt_ckd = continuum.map(MtCkd::open).transpose();
        let mt_ckd = mt_ckd.map_err(|error| error.concerning(Setting::Continuum))?;
        let files = Self::open_lines(lines).map_err(|error| error.concerning(Setting::Lines))?;
        Ok(Self { mt_ckd, ..files })
    }

    fn open_lines(lines: &Path) -> Result<Self, Error> {
        let source = if lines == Path::new("-") {
            Lines::open(lines)?
        } else {
            let file = File::open(lines).map_err(|error| Error::unreadable(lines, error))?;
            Lines::new(lines.display().to_string(), Box::new(file))?
        };
        Self::read(source)
    }

    /// Reads a line list from any source of text, and uses the built-in continuum.
    ///
    /// # Errors
    ///
    /// Fails if the text cannot be read, if a row is not a valid HITRAN record, or if
    /// [`LineList::new`] rejects the absorption lines.
    pub fn read(lines: Lines) -> Result<Self, Error> {
        let files =
            Self { name: lines.name.clone(), catalogue: Catalogue::read(lines)?, mt_ckd: None };
        files.list()?;
        Ok(files)
    }

    /// Returns the line list and the continuum as the type that the [`fogtab`] crate takes.
    ///
    /// # Errors
    ///
    /// Fails if [`LineList::new`] rejects the data, which was already checked when it was read.
    pub fn list(&self) -> Result<LineList<'_>, Error> {
        let continuum = self.mt_ckd.as_ref().map_or(Ok(Continuum::LOWTRAN7), MtCkd::continuum)?;
        LineList::new(&self.catalogue.lines, continuum)
            .map_err(|reason| format!("{}: {reason}", self.name).into())
    }

    /// Returns the number of water vapour and oxygen absorption lines that are used.
    pub fn lines_used(&self) -> usize {
        self.catalogue.lines.len()
    }

    /// Returns the number of rows that were skipped because they are for another molecule, have no
    /// lower-state energy, or duplicate an absorption line.
    pub fn lines_skipped(&self) -> usize {
        self.catalogue.other_molecules + self.catalogue.unknown_energies + self.catalogue.repeats
    }

    /// Describes how many absorption lines were used and how many were skipped.
    pub fn summary(&self) -> String {
        let Catalogue { other_molecules, unknown_energies, repeats, .. } = self.catalogue;
        let repeated =
            if repeats > 0 { format!(", and {repeats} duplicated") } else { String::new() };
        format!(
            "{} of water vapour and oxygen used; skipped {other_molecules} of other molecules and {unknown_energies} without a lower-state energy{repeated}",
            self.lines_used()
        )
    }
}

impl MtCkd {
    fn open(path: &Path) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        let read = File::open(path)
            .and_then(|file| file.take(MAX_CONTINUUM_BYTES).read_to_end(&mut bytes));
        read.map_err(|error| Error::unreadable(path, error))?;
        Self::parse(&bytes).map_err(|reason| {
            format!("{}: this is not MT_CKD's absco-ref_wv-mt-ckd.nc: {reason}", path.display())
                .into()
        })
    }

    fn parse(bytes: &[u8]) -> Result<Self, Box<dyn std::error::Error>> {
        let file = NcFile::from_bytes(bytes)?;
        let variable = |name: &str| -> Result<Vec<f64>, Box<dyn std::error::Error>> {
            if file
                .variable(name)?
                .shape()
                .iter()
                .fold(1_u64, |size, &side| size.saturating_mul(side))
                > MAX_CONTINUUM_ROWS
            {
                return Err(format!("{name} is too long").into());
            }
            Ok(file.read_variable_as_f64(name)?.into_iter().collect())
        };
        let columns = [
            variable("wavenumbers")?,
            variable("self_absco_ref")?,
            variable("self_texp")?,
            variable("for_absco_ref")?,
        ];
        let ([reference_hpa], [296.0]) = (&variable("ref_press")?[..], &variable("ref_temp")?[..])
        else {
            return Err("it needs one ref_press, and a ref_temp of 296 K".into());
        };
        if columns.iter().any(|column| column.len() != columns[0].len()) {
            return Err("its variables differ in length".into());
        }
        let rows =
            (0..columns[0].len()).map(|row| columns.each_ref().map(|column| column[row])).collect();
        let mt_ckd = Self { rows, reference_hpa: *reference_hpa };
        mt_ckd.continuum()?;
        Ok(mt_ckd)
    }

    fn continuum(&self) -> Result<Continuum<'_>, fogtab::Error> {
        Continuum::mt_ckd(&self.rows, self.reference_hpa)
    }
}
