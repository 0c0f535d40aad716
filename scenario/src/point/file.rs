//! A file of points. Its columns win, and the question fills in what a row lacks.

use super::engine::Engine;
use super::question::Question;
use super::request::{Answer, FogChoice, Request};
use crate::schema::inputs::Setting;
use crate::{Carrier, Error, ErrorKind, defaults};
use fogtab::Parameter;
use fogtab_input::{
    Column, Delimited, Dimension, Field, Heading, Message, Row, Span, header_key, message, quoted,
};
use std::path::Path;

const FOG: Field = Field { stems: &["fog", "fogtype", "fogkind"], dimension: &Dimension::NUMBER };
const RADIUS: Field = Field { stems: &["effectiveradius", "reff"], dimension: &Dimension::SIZE_UM };
const DISTANCE: Field =
    Field { stems: &["distance", "pathlength"], dimension: &Dimension::LENGTH_KM };
const FIELDS: [Field; 8] = [
    Field::FREQUENCY,
    Field::WAVELENGTH,
    Field::VISIBILITY,
    FOG,
    Field::TEMPERATURE,
    Field::WATER_CONTENT,
    RADIUS,
    DISTANCE,
];
const EXPECTED: &str = "frequency_ghz or wavelength_um, visibility_km, fog, temperature_c, lwc_g_m3, effective_radius_um or distance_m";

/// Turns a file's rows into answers. Threads can share one.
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
    distance: Option<Column>,
}

impl<'a> Points<'a> {
    /// Opens a file, or standard input for `-`. Its rows are for the caller to read.
    pub fn open(
        path: &Path,
        question: &'a Question,
        engine: &'a Engine<'a>,
    ) -> Result<(Self, Delimited), Error> {
        if question.has_sweep() || question.fogs.len() > 1 {
            let message = message!(
                "{--input} gives a row for each row, so a flag beside it takes one value, and no sweep or list"
            );
            return Err(Error::of(ErrorKind::Conflicting, &[Setting::PointsFile], message));
        }
        let file =
            Delimited::open(path, |name| FIELDS.iter().any(|field| field.matches(name)), EXPECTED)?;
        let heading = &file.heading;
        let points = Self {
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
            radius: RADIUS.find(heading)?,
            distance: DISTANCE.find(heading)?,
        };
        if points.frequency.or(points.wavelength).is_none() && points.given_carrier.is_none() {
            return Err(heading.error("").then(message!("there is no column frequency_ghz or wavelength_um, and no {--frequency} or {--wavelength}")).into());
        }
        if engine.has_spectrum()
            && points.visibility.or(points.fog).or(points.lwc).or(points.radius).is_some()
        {
            return Err(heading.error("").then(message!("{--spectrum} sets the droplets, so the file may have no column for visibility, fog, water content or radius")).into());
        }
        Ok((points, file))
    }

    /// Whether the rows or the question give a distance.
    pub fn has_distance(&self) -> bool {
        self.distance.is_some() || self.question.distance_km.is_some()
    }

    /// Whether its answers have a range: the fog is `any`, or the water content is all that is given.
    pub fn has_range(&self) -> bool {
        let Question { visibility_km, lwc_g_m3, effective_radius_um, .. } = self.question;
        let is_water_alone = (self.lwc.is_some() || lwc_g_m3.is_some())
            && self.visibility.or(self.fog).or(self.radius).is_none()
            && visibility_km.is_none()
            && effective_radius_um.is_none()
            && self.given_fog.is_none();
        is_water_alone || self.given_fog == Some(FogChoice::ANY)
    }

    /// The place and name of each column that no answer echoes.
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
        names.filter(move |(place, _)| echoed.iter().flatten().all(|column| column.index != *place))
    }

    /// A warning, if a column looks like a temperature and is not taken as one.
    pub fn note(&self) -> Option<String> {
        let (_, name) = self
            .other_columns()
            .find(|(_, name)| header_key(name).starts_with("te"))
            .filter(|_| self.temperature.is_none())?;
        let celsius = self.question.temperature_c.unwrap_or(defaults::TEMPERATURE_C);
        Some(format!(
            "{} passes through, and every row is at {celsius} °C; a temperature's column is named as temperature_c",
            quoted(name)
        ))
    }

    /// A note for each input that a column of the file overrides.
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
            (Setting::Distance, question.distance_km.and(self.distance)),
        ];
        inputs.into_iter().filter_map(|(input, column)| {
            let name = quoted(&self.heading.names[column?.index]);
            Some(message!("{} has no effect where the column {} has a value", input.name(), name))
        })
    }

    /// What a row asks, and its answer. A fault names the line, and the cell where one is to blame.
    #[inline(always)]
    pub fn answer(&self, row: &Row) -> Result<(Request, Answer), Error> {
        let request = self.request(row)?;
        let answer = self.engine.answer(&request).map_err(|error| self.locate(row, &error))?;
        Ok((request, answer))
    }

    #[inline(always)]
    fn cell(&self, row: &Row, column: &Option<Column>) -> Result<Option<f64>, Error> {
        let Some(column) = column else { return Ok(None) };
        Ok(column.optional(&self.heading, row)?)
    }

    fn empty(&self, row: &Row, column: Option<Column>) -> Error {
        let place = column.map_or(0, |column| column.index);
        self.heading.cell_error(row, place, "the cell is empty, and no flag fills it in").into()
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
                .ok_or_else(|| self.empty(row, self.frequency.or(self.wavelength))),
        }
    }

    #[inline(always)]
    fn request(&self, row: &Row) -> Result<Request, Error> {
        let blame = |column: &Column, fault| self.heading.cell_error(row, column.index, fault);
        let mut request = Request::new(self.carrier(row)?);
        if let Some(column) = self.fog.as_ref().filter(|column| !row.cell(column.index).is_empty())
        {
            request.fog = Some(
                self.engine
                    .find_fog(row.cell(column.index))
                    .map_err(|fault| blame(column, fault))?,
            );
        }
        match self.cell(row, &self.temperature)?.or(self.question.temperature_c) {
            Some(celsius) => request.temperature_c = celsius,
            None if self.temperature.is_some() => return Err(self.empty(row, self.temperature)),
            None => {}
        }
        request.distance_km = match self.cell(row, &self.distance)?.zip(self.distance.as_ref()) {
            Some((km, column)) => {
                Some(defaults::checked_distance_km(km).map_err(|fault| blame(column, fault))?)
            }
            None => self.question.distance_km,
        };
        request.visibility_km = self.cell(row, &self.visibility)?;
        request.lwc_g_m3 = self.cell(row, &self.lwc)?;
        request.effective_radius_um = self.cell(row, &self.radius)?;
        self.fill_droplets(row, request)
    }

    #[inline(always)]
    fn fill_droplets(&self, row: &Row, mut request: Request) -> Result<Request, Error> {
        // A row whose own cells set the droplets takes none of the flags that would contest them.
        if request.lwc_g_m3.and(request.effective_radius_um).is_none()
            && request.visibility_km.zip(request.fog).is_none()
        {
            request.visibility_km =
                request.visibility_km.or(self.question.visibility_km.and_then(Span::single));
            request.fog = request.fog.or(self.given_fog);
            request.lwc_g_m3 = request.lwc_g_m3.or(self.question.lwc_g_m3);
            request.effective_radius_um =
                request.effective_radius_um.or(self.question.effective_radius_um);
            request.measured = self.question.measured;
        }
        // An empty cell must not quietly turn the row into another kind of question.
        match request {
            Request { lwc_g_m3: None, visibility_km: None, .. } if self.visibility.is_some() => {
                Err(self.empty(row, self.visibility))
            }
            Request { lwc_g_m3: None, fog: None, measured: None, .. } if self.fog.is_some() => {
                Err(self.empty(row, self.fog))
            }
            Request { fog: None, .. } if request.has_range() && !self.has_range() => {
                Err(self.empty(row, self.visibility.or(self.radius).or(self.fog)))
            }
            _ => Ok(request),
        }
    }

    /// Points at the cell whose value is out of range, where there is one.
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
                _ => self.radius,
            },
            _ => None,
        };
        let place = match column {
            Some(column) => {
                let cell = quoted(row.cell(column.index));
                self.heading.cell_error(row, column.index, format!("{cell}: "))
            }
            None => self.heading.line_error(row.line, ""),
        };
        let message = place.then(error.message()).into();
        Error::of(error.kind(), &[Setting::PointsFile], message)
    }
}
