//! A weather record, read for one link.

use super::losses::Path as LinkPath;
use crate::droplets::fog_is_needed;
use crate::link::{Engine, Input, Request};
use crate::schema::inputs::Setting;
use crate::{Error, ErrorKind};
use fogtab_input::{Lines, Values, message};
use fogtab_records::{Assumed, Observation, Options, Progress, Series, Site, unpack};
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// A site's weather, read and found plausible, for the link of one request.
pub struct Record {
    pub(super) request: Request,
    pub(super) series: Series,
    pub(super) is_site_given: bool,
    /// Whether the site's height is the ground of the slant path.
    pub(super) is_on_site: bool,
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
        let texts = paths.iter().map(|path| texts_in(path.as_ref())).collect::<Result<Vec<_>, _>>();
        let texts = texts.map_err(|error| error.concerning(Setting::Weather))?;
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
        let series = Series::read(texts, options, assumed, watch)
            .map_err(|error| Error::from(error).concerning(Setting::Weather))?;
        let counts = &series.counts;
        if (request.has(Input::DewPoint) || request.has(Input::Vapour))
            && counts.temperature_filled < counts.used
            && counts.humidity_filled == counts.used
        {
            let input =
                if request.has(Input::DewPoint) { Setting::DewPoint } else { Setting::Vapour };
            let message = message!(
                "one {} cannot hold through the record's own temperatures; give {--humidity}",
                input.name()
            );
            return Err(Error::of(ErrorKind::Conflicting, &[input, Setting::Weather], message));
        }
        let mut request = *request;
        let site_m = options.site.and_then(Site::elevation_m);
        let ground_m = site_m.filter(|_| request.is_slant() && !request.has(Input::Ground));
        if let Some(metres) = ground_m {
            request.set(Input::Ground, metres / 1e3);
        }
        Ok(Self {
            request,
            series,
            is_site_given: options.site.is_some(),
            is_on_site: ground_m.is_some(),
        })
    }

    pub(super) fn path<'a>(&self, engine: &'a Engine<'_>) -> Result<LinkPath<'a>, Error> {
        if self.request.fog.is_none() && !self.series.origin.has("lwc") {
            return Err(fog_is_needed());
        }
        LinkPath::new(engine, &self.request).map_err(|error| match error.inputs() {
            [Setting::Ground] if self.is_on_site => error.blaming(&[Setting::Site]),
            _ => error,
        })
    }
}

/// Puts a row's place before the error that it caused.
pub(super) fn in_row(series: &Series, row: &Observation, error: &Error) -> Error {
    let message = series.error_at(row, "").then(error.message()).into();
    let inputs =
        if error.kind() == ErrorKind::Missing { error.inputs() } else { &[Setting::Weather] };
    Error::of(error.kind(), inputs, message)
}
