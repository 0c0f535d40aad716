//! Resolves the name or path that a user gives for a table, a table specification, a droplet size
//! distribution or a refractive index model.

use crate::Error;
use crate::schema::inputs::Setting;
use fogtab::Table;
use fogtab_generator::{RefractiveIndex, Spec, Spectrum, StoredTable, Water, generate};
use fogtab_input::{Dimension, Preview, TextOptions, message};
use std::path::Path;

/// Returns the table named `thz`, `optical`, `rain` or `paper`, or else opens `source` as a file.
///
/// The `paper` table is generated on each call. It reproduces Zhang, Wang and Ma, "On The
/// Extinction Characteristics of Terahertz Wave in Fog".
///
/// # Errors
///
/// Fails if `source` is not one of these names and is not a readable, valid table file.
pub fn table(source: &Path) -> Result<StoredTable, Error> {
    match source.to_string_lossy().to_ascii_lowercase().as_str() {
        "thz" => Ok(Table::thz().clone().into()),
        "optical" => Ok(Table::optical().clone().into()),
        "rain" => Ok(Table::rain().clone().into()),
        "paper" => Ok(generate(&Spec::preset("paper")?, |_| {})?),
        name if !name.contains(['.', '/']) && !source.exists() => Err(format!(
            "{name}: there is no such file, and the built-in tables are thz, optical, rain and paper"
        )
        .into()),
        _ => Ok(StoredTable::open(source)?),
    }
}

/// Returns the preset table specification of this name, or else reads `source` as a TOML file.
///
/// # Errors
///
/// Fails if `source` is neither a preset nor a readable file, or if the specification is invalid.
pub fn spec(source: &Path) -> Result<Spec, Error> {
    spec_with(source, &TextOptions::default())
}

/// Like [`spec`], but reads any file with `options`.
///
/// # Errors
///
/// Fails as [`spec`] does.
pub fn spec_with(source: &Path, options: &TextOptions) -> Result<Spec, Error> {
    let name = source.to_string_lossy();
    let is_word = !name.contains(['.', '/', '\\']) && name != "-" && !source.is_file();
    match Spec::preset(&name) {
        Err(_) if !is_word => Ok(Spec::from_path_with(source, options)?),
        preset => Ok(preset?),
    }
}

/// Reads one droplet size distribution from a delimited file.
///
/// # Errors
///
/// Fails if the file cannot be read or is not a valid distribution; see [`Spectrum::read`]. If the file looks like a time
/// series of distributions, the error suggests `--bins`.
#[doc(alias("droplet size distribution", "DSD"))]
pub fn spectrum(path: &Path) -> Result<Spectrum, Error> {
    spectrum_with(path, &TextOptions::default())
}

/// Like [`spectrum`], but reads any file with `options`.
///
/// # Errors
///
/// Fails as [`spectrum`] does.
pub fn spectrum_with(path: &Path, options: &TextOptions) -> Result<Spectrum, Error> {
    let read = || Spectrum::read(options.open(path)?);
    read().map_err(|error| {
        let error = Error::from(error).concerning(Setting::Spectrum);
        match path.is_file() && is_series(path, options) {
            true => error.advising(message!(
                "to read a time series with one row for each time, add {--bins}"
            )),
            false => error,
        }
    })
}

/// Whether the file looks like a time series, whose header names each bin by its size.
fn is_series(path: &Path, options: &TextOptions) -> bool {
    let Ok(preview) = options.open(path).and_then(Preview::new) else { return false };
    let is_size = |name: &String| name.starts_with(|c: char| c.is_ascii_digit());
    preview.header_by_width().is_ok_and(|start| start.names().iter().any(is_size))
}

/// Returns the refractive index model that `text` describes: a model name, a constant such as
/// `1.5+0.1i`, or the path of a file that [`Water::from_csv`] reads.
///
/// # Errors
///
/// Fails if the name is unknown, the constant is out of range, or the file is unreadable or
/// invalid.
#[doc(alias("refractive index", "permittivity"))]
pub fn water(text: &str) -> Result<Water, Error> {
    water_with(text, &TextOptions::default())
}

/// Like [`water`], but reads any file with `options`.
///
/// # Errors
///
/// Fails as [`water`] does.
pub fn water_with(text: &str, options: &TextOptions) -> Result<Water, Error> {
    find_water(text, options).map_err(|error| error.concerning(Setting::Water))
}

fn find_water(text: &str, options: &TextOptions) -> Result<Water, Error> {
    match (Water::named(text), parse_refractive_index(&text.replace(' ', ""))) {
        (Err(_), Some((n, k))) => Ok(Water::constant(RefractiveIndex::new(n, k)?)),
        (Err(_), None) if text.contains(['.', '/']) || Path::new(text).exists() => {
            Ok(Water::read(options.open(Path::new(text))?)?)
        }
        (named, _) => Ok(named?),
    }
}

/// Parses `n`, `n+ki` or `n+kj` into the real and imaginary parts of a refractive index.
fn parse_refractive_index(text: &str) -> Option<(f64, f64)> {
    let number = |text: &str| Dimension::NUMBER.parse(text).ok();
    let split = |parts: &str| {
        parts
            .match_indices(['+', '-'])
            .find_map(|(at, _)| number(&parts[..at]).zip(number(&parts[at..])))
    };
    text.strip_suffix(['i', 'j']).and_then(split).or(number(text).map(|n| (n, 0.0)))
}
