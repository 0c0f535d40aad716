//! The files that a link's inputs name, opened once for many requests.

use super::engine::Engine;
use super::gas_files::GasFiles;
use super::profile::ProfileData;
use crate::schema::inputs::Setting;
use crate::{Error, names};
use fogtab_generator::{Spectrum, StoredTable};
use fogtab_input::{Lines, TextOptions};
use std::fs::File;
use std::path::Path;

/// The tables, line list, droplet size distribution and profile that were read for a link, from
/// [`Settings::sources`](crate::Settings::sources).
#[derive(Default)]
#[non_exhaustive]
pub struct Sources {
    fog_table: Option<StoredTable>,
    rain_table: Option<StoredTable>,
    /// The absorption line list and the water vapour continuum.
    pub gas: Option<GasFiles>,
    /// The measured droplet size distribution.
    pub spectrum: Option<Spectrum>,
    /// The measured atmosphere.
    pub profile: Option<ProfileData>,
}

impl Sources {
    /// `path` gives the file of an input, if it has one.
    pub(crate) fn open<'a>(
        path: impl Fn(Setting) -> Option<&'a Path>,
        options: &TextOptions,
    ) -> Result<Self, Error> {
        let table = |input| {
            path(input).map(names::table).transpose().map_err(|error| error.concerning(input))
        };
        // A line list is ASCII, so its encoding does not matter.
        let gas = |lines| GasFiles::open(lines, path(Setting::Continuum));
        Ok(Self {
            fog_table: table(Setting::Table)?,
            rain_table: table(Setting::RainTable)?,
            gas: path(Setting::Lines).map(gas).transpose()?,
            spectrum: path(Setting::Spectrum)
                .map(|path| names::spectrum_with(path, options))
                .transpose()?,
            profile: path(Setting::Profile).map(|path| open_profile(path, options)).transpose()?,
        })
    }

    /// Returns `base` with these files in place of its own data.
    ///
    /// # Errors
    ///
    /// Fails if a rain table was given as the fog table or the reverse, or if a fog table was given
    /// with a droplet size distribution.
    pub fn engine<'a>(&'a self, base: Engine<'a>) -> Result<Engine<'a>, Error> {
        let [fog, rain] = [&self.fog_table, &self.rain_table]
            .map(|stored| stored.as_ref().map(StoredTable::table));
        let lines = self.gas.as_ref().map(GasFiles::list).transpose()?;
        let engine = base.with_files(fog, rain, lines)?;
        let engine = self.profile.as_ref().map_or(engine, |profile| engine.with_profile(profile));
        self.spectrum.as_ref().map_or(Ok(engine), |spectrum| engine.with_spectrum(spectrum))
    }
}

fn open_profile(path: &Path, options: &TextOptions) -> Result<ProfileData, Error> {
    let open = || {
        if path == Path::new("-") {
            return Ok(options.open(path)?);
        }
        let file = File::open(path).map_err(|error| Error::unreadable(path, error))?;
        Ok(Lines::new(path.display().to_string(), Box::new(file))?.with(options)?)
    };
    ProfileData::read(open().map_err(|error: Error| error.concerning(Setting::Profile))?)
}
