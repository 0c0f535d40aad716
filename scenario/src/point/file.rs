//! Point queries read from a delimited file.

use super::engine::Engine;
use super::question::Question;
use super::request::{Answer, FogChoice, Request};
use crate::schema::inputs::Setting;
use crate::{Carrier, Error, ErrorKind, defaults};
use fogtab::{Droplets, Parameter};
use fogtab_input::{
    Column, Delimited, Dimension, Field, Heading, Lines, Message, Row, Span, is_gap, message,
    parse_number, quoted,
};
use std::path::Path;

const FOG: Field = Field { stems: &["fog", "fogtype", "fogkind"], dimension: &Dimension::NUMBER };
const DISTANCE: Field =
    Field { stems: &["distance", "pathlength"], dimension: &Dimension::LENGTH_KM };
const FIELDS: [Field; 8] = [
    Field::FREQUENCY,
    Field::WAVELENGTH,
    Field::VISIBILITY,
    FOG,
    Field::TEMPERATURE,
    Field::WATER_CONTENT,
    Field::EFFECTIVE_RADIUS,
    DISTANCE,
];
const EXPECTED: &str = "frequency_ghz or wavelength_um, visibility_km, fog, temperature_c, lwc_g_m3, effective_radius_um, droplets_per_cm3 or distance_m";

/// Evaluates a point query for each row of a delimited file.
///
/// The columns take precedence, and a [`Question`] supplies the values that a row lacks. Several
/// threads can share one `Points`.
pub struct Points<'a> {
    heading: Heading,
    question: &'a Question,
    engine: &'a Engine<'a>,
    given_carrier: Option<Carrier>,
    given_fog: Option<FogChoice>,
    frequency: Option<Column>,
    wavelength: Option<Column>,
    visibility: Option<Column>,
    fog: Option<Column>,
    temperature: Option<Column>,
    lwc: Option<Column>,
    radius: Option<Column>,
    number: Option<Column>,
    distance: Option<Column>,
    /// The list of the numeric columns that are not read, if the temperature is assumed.
    unread: Option<String>,
}

impl<'a> Points<'a> {
    /// Opens a file, or standard input for `-`, and finds its columns. The caller reads the rows
    /// from the returned [`Delimited`], and passes each to [`Points::answer`].
    ///
    /// # Errors
    ///
    /// Fails if `question` has a range, a list or an unknown fog type, if the file is unreadable or
    /// its header is unrecognised or ambiguous, or if neither gives a frequency or wavelength. It
    /// also fails if the file describes droplets and the engine already has a droplet size
    /// distribution.
    pub fn open(
        path: &Path,
        question: &'a Question,
        engine: &'a Engine<'a>,
    ) -> Result<(Self, Delimited), Error> {
        Self::read(Lines::open(path)?, question, engine)
    }

    /// Like [`Points::open`], but reads from [`Lines`], which may have the user's options.
    ///
    /// # Errors
    ///
    /// Fails as [`Points::open`] does.
    pub fn read(
        lines: Lines,
        question: &'a Question,
        engine: &'a Engine<'a>,
    ) -> Result<(Self, Delimited), Error> {
        if question.has_sweep() || question.fogs.len() > 1 {
            let message = message!(
                "{--input} gives one result for each row, so the other flags take one value each, not a range or a list"
            );
            return Err(Error::of(ErrorKind::Conflicting, &[Setting::PointsFile], message));
        }
        let file =
            Delimited::new(lines, |name| FIELDS.iter().any(|field| field.matches(name)), EXPECTED)?;
        let heading = &file.heading;
        let mut points = Self {
            heading: heading.clone(),
            question,
            engine,
            given_carrier: Carrier::along(question.frequency_ghz, question.wavelength_um, 1)
                .map(|carriers| carriers[0]),
            given_fog: question.fog_choices(engine)?[0],
            frequency: Field::FREQUENCY.find(heading)?,
            wavelength: Field::WAVELENGTH.find(heading)?,
            visibility: Field::VISIBILITY.find(heading)?,
            fog: FOG.find(heading)?,
            temperature: Field::TEMPERATURE.find(heading)?,
            lwc: Field::WATER_CONTENT.find(heading)?,
            radius: Field::EFFECTIVE_RADIUS.find(heading)?,
            number: None,
            distance: DISTANCE.find(heading)?,
            unread: None,
        };
        // The droplet number is read only where nothing else gives the size.
        if points.is_lwc_only(None) {
            let column = Field::DROPLET_NUMBER.find(heading).ok().flatten();
            points.number = column.filter(|column| column.unit.is_some());
        }
        if points.frequency.or(points.wavelength).is_none() && points.given_carrier.is_none() {
            return Err(heading.error("").then(message!("there is no column frequency_ghz or wavelength_um, and no {--frequency} or {--wavelength}")).into());
        }
        if engine.has_spectrum()
            && points.visibility.or(points.fog).or(points.lwc).or(points.radius).is_some()
        {
            return Err(heading.error("").then(message!("{--spectrum} determines the droplets, so the file must not have a column for visibility, fog type, liquid water content or effective radius")).into());
        }
        if points.temperature.is_none()
            && question.temperature_c.is_none()
            && !engine.ignores_temperature()
        {
            let rows = file.peek();
            let is_unread = |&index: &usize| {
                [points.number, points.distance].iter().flatten().all(|read| read.index != index)
                    && rows.iter().any(|row| parse_number(row.cell(index), heading.mark).is_ok())
            };
            let indices = points.other_columns().map(|column| column.0).filter(is_unread);
            points.unread = heading.list_columns(indices, rows.iter());
        }
        Ok((points, file))
    }

    /// Returns whether the file or the question gives a distance.
    pub fn has_distance(&self) -> bool {
        self.distance.is_some() || self.question.distance_km.is_some()
    }

    /// Returns whether the results have a [`FogRange`](super::FogRange), which they do for the fog
    /// type `any` and for a liquid water content alone.
    pub fn has_range(&self) -> bool {
        self.is_lwc_only(self.question.droplets_per_cm3) || self.given_fog == Some(FogChoice::ANY)
    }

    /// Whether no column, no flag and no `droplets_per_cm3` adds to a liquid water content.
    fn is_lwc_only(&self, droplets_per_cm3: Option<f64>) -> bool {
        let Question { visibility_km, lwc_g_m3, effective_radius_um, .. } = self.question;
        (self.lwc.is_some() || lwc_g_m3.is_some())
            && self.visibility.or(self.fog).or(self.radius).or(self.number).is_none()
            && visibility_km.is_none()
            && effective_radius_um.or(droplets_per_cm3).is_none()
            && self.given_fog.is_none()
    }

    /// Returns the index and the name of each column that the results do not already repeat.
    pub fn other_columns(&self) -> impl Iterator<Item = (usize, &str)> {
        let echoed = [
            self.frequency,
            self.wavelength,
            self.visibility,
            self.fog,
            self.temperature,
            self.lwc,
            self.radius,
        ];
        let names = self.heading.names.iter().map(String::as_str).enumerate();
        names.filter(move |(index, _)| echoed.iter().flatten().all(|column| column.index != *index))
    }

    /// Returns a warning if the temperature is assumed although the file has numeric columns that
    /// are not read.
    pub fn note(&self) -> Option<String> {
        Some(format!(
            "every row uses {} °C, because no column has a name such as temperature_c; the numeric columns that are not read are {}",
            defaults::TEMPERATURE_C,
            self.unread.as_ref()?
        ))
    }

    /// Returns a note for each input that a column of the file overrides.
    pub fn warnings(&self) -> impl Iterator<Item = Message> {
        let Question { frequency_ghz, wavelength_um, .. } = self.question;
        let (question, carrier) = (self.question, self.frequency.or(self.wavelength));
        let inputs = [
            (Setting::Frequency, frequency_ghz.and(carrier)),
            (Setting::Wavelength, wavelength_um.and(carrier)),
            (Setting::Visibility, question.visibility_km.and(self.visibility)),
            (Setting::Fog, self.given_fog.and(self.fog)),
            (Setting::Temperature, question.temperature_c.and(self.temperature)),
            (Setting::WaterContent, question.lwc_g_m3.and(self.lwc)),
            (Setting::EffectiveRadius, question.effective_radius_um.and(self.radius)),
            (Setting::DropletNumber, question.droplets_per_cm3.and(self.number.or(self.radius))),
            (Setting::Distance, question.distance_km.and(self.distance)),
        ];
        inputs.into_iter().filter_map(|(input, column)| {
            let name = quoted(&self.heading.names[column?.index]);
            Some(message!("{} has no effect where the column {} has a value", input.name(), name))
        })
    }

    /// Returns the request that a row describes, and its result.
    ///
    /// # Errors
    ///
    /// Fails if a cell is invalid, if a required cell is empty, if the frequency and the wavelength
    /// disagree, or if [`Engine::answer`] fails. The error names the line, and the column if one
    /// cell caused it.
    #[inline(always)]
    pub fn answer(&self, row: &Row) -> Result<(Request, Answer), Error> {
        self.heading.reject_totals(row)?;
        let request = self.request(row)?;
        let answer = self.engine.answer(&request).map_err(|error| self.locate(row, &error))?;
        Ok((request, answer))
    }

    #[inline(always)]
    fn cell(&self, row: &Row, column: &Option<Column>) -> Result<Option<f64>, Error> {
        let Some(column) = column else { return Ok(None) };
        Ok(column.optional(&self.heading, row)?)
    }

    fn empty_cell_error(&self, row: &Row, column: Option<Column>) -> Error {
        let index = column.map_or(0, |column| column.index);
        self.heading
            .cell_error(row, index, "the cell is empty, and no flag supplies a value")
            .into()
    }

    #[inline(always)]
    fn carrier(&self, row: &Row) -> Result<Carrier, Error> {
        match (
            self.cell(row, &self.frequency)?.map(Carrier::from_ghz),
            self.cell(row, &self.wavelength)?,
        ) {
            (Some(carrier), Some(um)) if (carrier.wave.um() / um - 1.0).abs() > 1e-3 => Err(self
                .heading
                .line_error(row.line, "the frequency and the wavelength disagree; keep one")
                .into()),
            (by_frequency, um) => by_frequency
                .or(um.map(Carrier::from_um))
                .or(self.given_carrier)
                .ok_or_else(|| self.empty_cell_error(row, self.frequency.or(self.wavelength))),
        }
    }

    #[inline(always)]
    fn request(&self, row: &Row) -> Result<Request, Error> {
        let cell_error =
            |column: &Column, reason| self.heading.cell_error(row, column.index, reason);
        let mut request = Request::new(self.carrier(row)?);
        if let Some(column) = self.fog.as_ref().filter(|column| !row.cell(column.index).is_empty())
        {
            request.fog = Some(
                self.engine
                    .find_fog(row.cell(column.index))
                    .map_err(|reason| cell_error(column, reason))?,
            );
        }
        match self.cell(row, &self.temperature)?.or(self.question.temperature_c) {
            Some(celsius) => request.temperature_c = celsius,
            None if self.temperature.is_some() => {
                return Err(self.empty_cell_error(row, self.temperature));
            }
            None => {}
        }
        request.distance_km = match self.cell(row, &self.distance)?.zip(self.distance.as_ref()) {
            Some((km, column)) => Some(
                defaults::checked_distance_km(km).map_err(|reason| cell_error(column, reason))?,
            ),
            None => self.question.distance_km,
        };
        request.visibility_km = self.cell(row, &self.visibility)?;
        request.lwc_g_m3 = self.cell(row, &self.lwc)?;
        // Without droplets, a weather model leaves their size empty or NaN.
        let is_empty = request.lwc_g_m3.is_some_and(|g_m3| Droplets::new(g_m3, 0.0).is_empty());
        let size = |column: &Option<Column>| match column {
            Some(column) if is_empty && is_gap(row.cell(column.index)) => Ok(Some(f64::NAN)),
            _ => self.cell(row, column),
        };
        request.effective_radius_um = size(&self.radius)?;
        request.droplets_per_cm3 = size(&self.number)?;
        self.fill_droplets(row, request)
    }

    #[inline(always)]
    fn fill_droplets(&self, row: &Row, mut request: Request) -> Result<Request, Error> {
        // A row that fully describes its droplets ignores the flags that would conflict with it.
        if request.lwc_g_m3.and(request.effective_radius_um).is_none()
            && request.visibility_km.zip(request.fog).is_none()
        {
            request.visibility_km =
                request.visibility_km.or(self.question.visibility_km.and_then(Span::single));
            request.fog = request.fog.or(self.given_fog);
            request.lwc_g_m3 = request.lwc_g_m3.or(self.question.lwc_g_m3);
            request.effective_radius_um =
                request.effective_radius_um.or(self.question.effective_radius_um);
            request.droplets_per_cm3 = request.droplets_per_cm3.or(self.question.droplets_per_cm3);
            request.measured = self.question.measured;
        }
        // An empty cell must not silently change how the droplets are described.
        match request {
            Request { lwc_g_m3: None, visibility_km: None, .. } if self.visibility.is_some() => {
                Err(self.empty_cell_error(row, self.visibility))
            }
            Request { lwc_g_m3: None, fog: None, measured: None, .. } if self.fog.is_some() => {
                Err(self.empty_cell_error(row, self.fog))
            }
            Request { fog: None, .. } if request.has_range() && !self.has_range() => Err(self
                .empty_cell_error(
                    row,
                    self.visibility.or(self.radius).or(self.number).or(self.fog),
                )),
            _ => Ok(request),
        }
    }

    /// Adds the line to an error, and the cell if its value is out of range.
    fn locate(&self, row: &Row, error: &Error) -> Error {
        let column = match error.query_error() {
            Some(
                fogtab::Error::OutOfRange { parameter, .. }
                | fogtab::Error::NotListed { parameter, .. },
            ) => match parameter {
                Parameter::Wavelength => self.frequency.or(self.wavelength),
                Parameter::Visibility => self.visibility,
                Parameter::Temperature => self.temperature,
                Parameter::WaterContent => self.lwc,
                Parameter::Attenuation => None,
                _ => self.radius.or(self.number),
            },
            _ => None,
        };
        let location = match column {
            Some(column) => {
                let cell = quoted(row.cell(column.index));
                self.heading.cell_error(row, column.index, format!("{cell}: "))
            }
            None => self.heading.line_error(row.line, ""),
        };
        let message = location.then(error.message()).into();
        Error::of(error.kind(), &[Setting::PointsFile], message)
    }
}
