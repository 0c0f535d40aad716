//! Reads weather station data for one link.

use super::losses::Path as LinkPath;
use crate::droplets::missing_fog_type;
use crate::link::{Engine, Input, Request};
use crate::schema::inputs::Setting;
use crate::{Error, ErrorKind};
use fogtab_input::{Lines, Values, message};
use fogtab_records::{Assumed, Observation, Options, Progress, Series, Site, unpack};
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// Weather station data that have been read and checked, together with the link to evaluate.
///
/// Create one with [`open`](Self::open), [`open_all`](Self::open_all),
/// [`from_columns`](Self::from_columns) or [`read`](Self::read), and then call
/// [`analyse`](Self::analyse). The [module documentation](super) has an example.
#[doc(alias("observations", "weather_data"))]
pub struct Record {
    pub(super) request: Request,
    pub(super) series: Series,
    pub(super) is_site_given: bool,
    /// Whether the slant path takes its ground height from the site's elevation.
    pub(super) ground_is_from_site: bool,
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
    /// Checks a request, so that a mistake is found before a large file is read.
    ///
    /// # Errors
    ///
    /// Returns an error if the request or the engine has measured droplets, an effective radius, a
    /// droplet size distribution or clouds, none of which can be combined with weather station
    /// data. It also returns one if an input of the link is missing, conflicts with another or is
    /// out of range, such as a frequency that no table covers.
    pub fn check(engine: &Engine<'_>, request: &Request) -> Result<(), Error> {
        LinkPath::new(engine, request).map(drop)
    }

    /// Reads a plain text, gzip or zip file, or standard input if `path` is `-`.
    ///
    /// The temperature, humidity and pressure of `request` are assumed until the data first report
    /// each of them. `watch` receives progress reports, and cancels reading by returning `false`.
    ///
    /// # Errors
    ///
    /// Returns an error if the file cannot be opened or unpacked (see [`unpack`]), and in the cases
    /// listed at [`Record::read`].
    pub fn open(
        path: &Path,
        options: &Options,
        request: &Request,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Self, Error> {
        Self::open_all(&[path], options, request, watch)
    }

    /// Reads several files from one station, as [`Record::open`] does, and joins them by time.
    ///
    /// The files may hold different periods, different quantities or both. Where two files give the
    /// same quantity at the same time, the first is used.
    ///
    /// # Errors
    ///
    /// Returns an error in the same cases as [`Record::open`], if `paths` is empty or has `-` more
    /// than once, or if the files cannot be joined (see [`Series::read`]).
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

    /// Reads columns in memory, each named as it would be in a file's header, such as
    /// `visibility_m`.
    ///
    /// Error messages count the names as line 1, so the first row of values is line 2.
    ///
    /// # Errors
    ///
    /// Returns an error if the columns differ in length, and in the cases listed at
    /// [`Record::read`].
    pub fn from_columns(
        columns: &[(&str, Values<'_>)],
        options: &Options,
        request: &Request,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Self, Error> {
        Self::read(Lines::of_columns(columns)?, options, request, watch)
    }

    /// Reads the text of a weather file from any source. [`Record::open`] describes the other
    /// arguments.
    ///
    /// # Errors
    ///
    /// Returns an error if:
    ///
    /// - the atmospheric conditions in `request` are invalid;
    /// - [`Series::read`] rejects the data, or `watch` returns `false`;
    /// - `request` has another measure of humidity, such as a dew point, and the data have temperatures but no
    ///   humidity. Give a relative humidity instead.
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
        if let Some(input) = request.other_humidity().map(Setting::from)
            && counts.temperature_filled < counts.used
            && counts.humidity_filled == counts.used
        {
            let message = message!(
                "a constant {} cannot be combined with the changing temperatures in the weather station data; give {--humidity} instead",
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
            ground_is_from_site: ground_m.is_some(),
        })
    }

    pub(super) fn path<'a>(&self, engine: &'a Engine<'_>) -> Result<LinkPath<'a>, Error> {
        if self.request.fog.is_none() && !self.series.origin.has("lwc") {
            return Err(missing_fog_type());
        }
        LinkPath::new(engine, &self.request).map_err(|error| match error.inputs() {
            [Setting::Ground] if self.ground_is_from_site => error.blaming(&[Setting::Site]),
            _ => error,
        })
    }
}

/// Prefixes an error with the file and line of the row that caused it.
pub(super) fn at_row(series: &Series, row: &Observation, error: &Error) -> Error {
    let message = series.error_at(row, "").then(error.message()).into();
    let inputs =
        if error.kind() == ErrorKind::Missing { error.inputs() } else { &[Setting::Weather] };
    Error::of(error.kind(), inputs, message)
}
