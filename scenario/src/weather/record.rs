//! A weather record, read for one link.

use super::losses::Path as LinkPath;
use crate::link::{Engine, Input, Request};
use crate::{Error, defaults};
use fogtab_input::{Lines, Values};
use fogtab_records::{Assumed, Options, Progress, Series, unpack};
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// A site's weather, read and found plausible, for the link of one request.
pub struct Record {
    pub(super) request: Request,
    pub(super) series: Series,
    pub(super) is_site_given: bool,
}

fn texts_in(path: &Path) -> Result<Vec<Lines>, Error> {
    let (name, source): (_, Box<dyn Read + Send>) = if path == Path::new("-") {
        ("standard input".into(), Box::new(std::io::stdin()))
    } else {
        let file = File::open(path).map_err(|error| Error::unreadable(path, error))?;
        (path.display().to_string(), Box::new(file))
    };
    Ok(unpack(name, source)?)
}

impl Record {
    /// Finds what is wrong with a request before a long record is read for it.
    pub fn check(engine: &Engine<'_>, request: &Request) -> Result<(), Error> {
        LinkPath::new(engine, request).map(drop)
    }

    /// Reads a file, or standard input for `-`. The request's air fills the gaps before the record's first.
    pub fn open(
        path: &Path,
        options: &Options,
        request: &Request,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Self, Error> {
        Self::open_all(&[path], options, request, watch)
    }

    /// The same for several files of one station, which are joined by time.
    pub fn open_all(
        paths: &[impl AsRef<Path>],
        options: &Options,
        request: &Request,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Self, Error> {
        if paths.iter().filter(|path| path.as_ref() == Path::new("-")).count() > 1 {
            return Err("standard input can be read only once".into());
        }
        let texts =
            paths.iter().map(|path| texts_in(path.as_ref())).collect::<Result<Vec<_>, _>>()?;
        Self::of(texts.into_iter().flatten().collect(), options, request, watch)
    }

    /// From columns under the names that a file would give them. A fault counts the names as line 1.
    pub fn from_columns(
        columns: &[(&str, Values<'_>)],
        options: &Options,
        request: &Request,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Self, Error> {
        Self::read(Lines::of_columns(columns)?, options, request, watch)
    }

    /// From text that need be in no file.
    pub fn read(
        lines: Lines,
        options: &Options,
        request: &Request,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Self, Error> {
        Self::of(vec![lines], options, request, watch)
    }

    fn of(
        texts: Vec<Lines>,
        options: &Options,
        request: &Request,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Self, Error> {
        request.clear_weather()?;
        let [celsius, percent, hpa] = [Input::Temperature, Input::Humidity, Input::Pressure]
            .map(|input| request.number(input));
        let is_pressure_given = request.has(Input::Pressure) || request.has(Input::Ground);
        let assumed = Assumed::new(celsius, percent, hpa, is_pressure_given);
        let series = Series::read(texts, options, assumed, watch)?;
        let counts = &series.counts;
        if (request.has(Input::DewPoint) || request.has(Input::Vapour))
            && counts.temperature_filled < counts.used
            && counts.humidity_filled == counts.used
        {
            return Err("one --dew-point or --vapour cannot hold through the record's own temperatures; give --humidity".into());
        }
        Ok(Self { request: *request, series, is_site_given: options.site.is_some() })
    }

    pub(super) fn path<'a>(&self, engine: &'a Engine<'_>) -> Result<LinkPath<'a>, Error> {
        if self.request.fog.is_none() && !self.series.origin.has("lwc") {
            return Err(defaults::FOG_IS_NEEDED.into());
        }
        LinkPath::new(engine, &self.request)
    }
}
