//! What a user's word for a table, a spec, a spectrum or a water model stands for.

use crate::Error;
use crate::schema::inputs::Setting;
use fogtab::Table;
use fogtab_generator::{RefractiveIndex, Spec, Spectrum, StoredTable, Water, generate};
use fogtab_input::{Delimited, Dimension, Lines, Preview, message};
use std::path::Path;

/// `thz`, `optical`, `rain` or `paper`, or else a file.
pub fn table(source: &Path) -> Result<StoredTable, Error> {
    match source.to_string_lossy().to_lowercase().as_str() {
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

/// A preset's name, or else a file.
pub fn spec(source: &Path) -> Result<Spec, Error> {
    let name = source.to_string_lossy();
    let is_word = !name.contains(['.', '/', '\\']) && name != "-" && !source.is_file();
    match Spec::preset(&name) {
        Err(_) if !is_word => Ok(Spec::from_path(source)?),
        preset => Ok(preset?),
    }
}

/// One droplet size distribution, from a file.
pub fn spectrum(path: &Path) -> Result<Spectrum, Error> {
    Spectrum::from_csv(path).map_err(|error| {
        let error = Error::from(error).concerning(Setting::Spectrum);
        match path.is_file() && is_series(path) {
            true => error.advising(message!("a file with a row for each time needs {--bins}")),
            false => error,
        }
    })
}

/// The header of a series names its bins by their sizes.
fn is_series(path: &Path) -> bool {
    let names = || {
        let preview = Preview::new(Lines::open(path)?)?;
        let start = preview.header_by_width()?;
        Ok::<_, Error>(Delimited::starting(preview, start).heading.names)
    };
    let is_size = |name: &String| name.starts_with(|c: char| c.is_ascii_digit());
    names().is_ok_and(|names| names.iter().any(is_size))
}

/// A model's name, an index such as `1.5+0.1i`, or else a file.
pub fn water(text: &str) -> Result<Water, Error> {
    find_water(text).map_err(|error| error.concerning(Setting::Water))
}

fn find_water(text: &str) -> Result<Water, Error> {
    match (Water::named(text), index(&text.replace(' ', ""))) {
        (Err(_), Some((n, k))) => Ok(Water::constant(RefractiveIndex::new(n, k)?)),
        (Err(_), None) if text.contains(['.', '/']) || Path::new(text).exists() => {
            Ok(Water::from_csv(text)?)
        }
        (named, _) => Ok(named?),
    }
}

fn index(text: &str) -> Option<(f64, f64)> {
    let number = |text: &str| Dimension::NUMBER.parse(text).ok();
    let split = |parts: &str| {
        parts
            .match_indices(['+', '-'])
            .find_map(|(at, _)| number(&parts[..at]).zip(number(&parts[at..])))
    };
    text.strip_suffix(['i', 'j']).and_then(split).or(number(text).map(|n| (n, 0.0)))
}
