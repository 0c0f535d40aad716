//! The files that a link's inputs name, opened once for many requests.

use super::engine::Engine;
use super::gas_files::GasFiles;
use crate::schema::inputs::Setting;
use crate::{Error, names};
use fogtab_generator::{Spectrum, StoredTable};
use std::path::Path;

/// The tables, line list and droplet size distribution that were read for a link, from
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
}

impl Sources {
    /// `path` gives the file of an input, if it has one.
    pub(crate) fn open<'a>(path: impl Fn(Setting) -> Option<&'a Path>) -> Result<Self, Error> {
        let table = |input| {
            path(input).map(names::table).transpose().map_err(|error| error.concerning(input))
        };
        let gas = |lines| GasFiles::open(lines, path(Setting::Continuum));
        Ok(Self {
            fog_table: table(Setting::Table)?,
            rain_table: table(Setting::RainTable)?,
            gas: path(Setting::Lines).map(gas).transpose()?,
            spectrum: path(Setting::Spectrum).map(names::spectrum).transpose()?,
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
        self.spectrum.as_ref().map_or(Ok(engine), |spectrum| engine.with_spectrum(spectrum))
    }
}
