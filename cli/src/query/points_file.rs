//! `query --input`: a row out for each row in. Columns win, flags fill in, and the rest pass through.

use super::rows::{self, RowFormat, Tally};
use crate::args::{DEFAULT_TEMPERATURE_C, Question};
use crate::failure::Outcome;
use crate::terminal;
use crate::values::{Format, Span, checked_distance_km};
use fogtab::Parameter;
use fogtab_generator::Error;
use fogtab_generator::input::{
    Column, Delimited, Dimension, Field, Heading, Row, header_key, quoted,
};
use fogtab_generator::internal::{Carrier, Engine, Request};
use std::path::Path;

const FOG: Field = Field { stems: &["fog", "fogtype", "fogkind"], dimension: &Dimension::NUMBER };
const LWC: Field = Field {
    stems: &["lwc", "watercontent", "liquidwatercontent"],
    dimension: &Dimension::WATER_G_M3,
};
const RADIUS: Field = Field { stems: &["effectiveradius", "reff"], dimension: &Dimension::SIZE_UM };
const DISTANCE: Field =
    Field { stems: &["distance", "pathlength"], dimension: &Dimension::LENGTH_KM };
const FIELDS: [&Field; 8] = [
    &Field::FREQUENCY,
    &Field::WAVELENGTH,
    &Field::VISIBILITY,
    &FOG,
    &Field::TEMPERATURE,
    &LWC,
    &RADIUS,
    &DISTANCE,
];
const EXPECTED: &str = "frequency_ghz or wavelength_um, visibility_km, fog, temperature_c, lwc_g_m3, effective_radius_um or distance_m";

struct Reader<'a> {
    heading: Heading,
    question: &'a Question,
    engine: &'a Engine<'a>,
    carrier: Option<Carrier>,
    fog: Option<usize>,
    /// In the order of [`FIELDS`].
    columns: [Option<Column>; 8],
}

pub fn answer(path: &Path, question: &Question, engine: &Engine, format: Format) -> Outcome<Tally> {
    if question.has_sweep() || question.fog.len() > 1 {
        return Err("--input gives a row for each row, so a flag beside it takes one value, and no sweep or list".into());
    }
    let mut file =
        Delimited::open(path, |name| FIELDS.iter().any(|field| field.matches(name)), EXPECTED)?;
    let heading = file.heading.clone();
    let mut columns = [None; 8];
    for (column, field) in columns.iter_mut().zip(FIELDS) {
        *column = field.find(&heading)?;
    }
    let [frequency, wavelength, visibility, fog, temperature, lwc, radius, distance] = columns;
    let carrier = question.carriers(1).map(|carriers| carriers[0]);
    if frequency.or(wavelength).is_none() && carrier.is_none() {
        return Err(heading.error("there is no column frequency_ghz or wavelength_um, and no --frequency or --wavelength").into());
    }
    if question.spectrum.is_some() && visibility.or(fog).or(lwc).or(radius).is_some() {
        return Err(heading.error("--spectrum sets the droplets, so the file may have no column for visibility, fog, water content or radius").into());
    }

    // The output's own columns stand for the ones read, and replace those of an earlier run.
    let has_loss = distance.is_some() || question.distance.is_some();
    let is_replaced = |place: usize, name: &str| {
        columns[..7].iter().flatten().any(|column| column.index == place)
            || rows::keys()
                .any(|key| header_key(key) == header_key(name) && (has_loss || key != "loss_db"))
    };
    let passed: Vec<(usize, String)> = heading
        .names
        .iter()
        .cloned()
        .enumerate()
        .filter(|(place, name)| !is_replaced(*place, name))
        .collect();
    if let Some((_, name)) = passed
        .iter()
        .find(|(_, name)| header_key(name).starts_with("te"))
        .filter(|_| temperature.is_none())
    {
        let celsius = question.temperature.unwrap_or(DEFAULT_TEMPERATURE_C);
        terminal::note(&format!(
            "{} passes through, and every row is at {celsius} °C; a temperature's column is named as temperature_c",
            quoted(name)
        ));
    }

    let reader =
        Reader { heading, question, engine, carrier, fog: question.fogs(engine)?[0], columns };
    RowFormat { engine, format, has_loss, passed, is_list: true }.stream(
        |row: &mut Row| file.read(row),
        |row, out| {
            let request = reader.request(row)?;
            let answer = engine.answer(&request).map_err(|error| reader.locate(row, &error))?;
            out.push(&request, &answer, |place| row.cell(place));
            Ok(())
        },
    )
}

impl Reader<'_> {
    fn request(&self, row: &Row) -> Result<Request, Error> {
        let (heading, question) = (&self.heading, self.question);
        let [frequency, wavelength, visibility, fog, temperature, lwc, radius, distance] =
            &self.columns;
        let cell = |column: &Option<Column>| {
            column.as_ref().map_or(Ok(None), |column| column.optional(heading, row))
        };
        let empty = |column: &Option<Column>| {
            heading.cell_error(
                row,
                column.map_or(0, |column| column.index),
                "the cell is empty, and no flag fills it in",
            )
        };

        let carrier = match (cell(frequency)?.map(Carrier::from_ghz), cell(wavelength)?) {
            (Some(carrier), Some(um)) if (carrier.wave.um() / um - 1.0).abs() > 1e-3 => {
                return Err(heading
                    .line_error(row.line, "the frequency and the wavelength disagree; keep one"));
            }
            (by_frequency, um) => by_frequency
                .or(um.map(Carrier::from_um))
                .or(self.carrier)
                .ok_or_else(|| empty(&frequency.or(*wavelength)))?,
        };
        let own_fog = match fog.map(|column| (column.index, row.cell(column.index))) {
            None | Some((_, "")) => None,
            Some((place, name)) => Some(
                self.engine
                    .find_fog(name)
                    .map_err(|fault| heading.cell_error(row, place, fault))?,
            ),
        };
        let temperature_c = match cell(temperature)?.or(question.temperature) {
            None if temperature.is_some() => return Err(empty(temperature)),
            celsius => celsius.unwrap_or(DEFAULT_TEMPERATURE_C),
        };
        let distance_km = match (cell(distance)?, distance) {
            (Some(km), Some(column)) => Some(
                checked_distance_km(km)
                    .map_err(|fault| heading.cell_error(row, column.index, fault))?,
            ),
            _ => question.distance,
        };
        let mut request = Request {
            carrier,
            visibility_km: cell(visibility)?,
            fog: own_fog,
            lwc_g_m3: cell(lwc)?,
            effective_radius_um: cell(radius)?,
            temperature_c,
            distance_km,
        };

        // A row whose own cells set the droplets takes none of the flags that would contest them.
        if request.lwc_g_m3.and(request.effective_radius_um).is_none()
            && request.visibility_km.zip(request.fog).is_none()
        {
            let flag_km = question
                .visibility
                .and_then(|span| if let Span::One(km) = span { Some(km) } else { None });
            request.visibility_km = request.visibility_km.or(flag_km);
            request.fog = request.fog.or(self.fog);
            request.lwc_g_m3 = request.lwc_g_m3.or(question.lwc);
            request.effective_radius_um = request.effective_radius_um.or(question.effective_radius);
        }
        // An empty cell must not quietly turn the row into another kind of question.
        if request.lwc_g_m3.is_none() {
            for (is_missing, column) in
                [(request.visibility_km.is_none(), visibility), (request.fog.is_none(), fog)]
            {
                if is_missing && column.is_some() {
                    return Err(empty(column));
                }
            }
        }
        Ok(request)
    }

    /// Points at the cell whose value is out of range, where there is one.
    fn locate(&self, row: &Row, error: &Error) -> Error {
        let [frequency, wavelength, visibility, _, temperature, lwc, radius, _] = self.columns;
        let column = match error.query_error() {
            Some(
                fogtab::Error::OutOfRange { parameter, .. }
                | fogtab::Error::NotListed { parameter, .. },
            ) => match parameter {
                Parameter::Wavelength => frequency.or(wavelength),
                Parameter::Visibility => visibility,
                Parameter::Temperature => temperature,
                Parameter::WaterContent => lwc,
                _ => radius,
            },
            _ => None,
        };
        match column {
            Some(column) => self.heading.cell_error(
                row,
                column.index,
                format!("{}: {error}", quoted(row.cell(column.index))),
            ),
            None => self.heading.line_error(row.line, error),
        }
    }
}
