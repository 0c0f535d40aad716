//! A report holds one result twice: as labelled lines for text output, and as keys for JSON and CSV.

use crate::failure::Outcome;
use crate::output::{Format, Output};
use crate::terminal;
use fogtab::Fog;
use fogtab::link::{Aim, Caveat};
use fogtab_input::{digits, push_number, push_text};
use fogtab_scenario::link::{Input, Request};
use fogtab_scenario::{Carrier, MeasuredLoss, point};
use serde_json::{Map, Value};
use std::fmt::Display;

#[derive(Default)]
pub struct Report {
    keys: Map<String, Value>,
    lines: Vec<(String, String)>,
    late_columns: &'static [&'static [&'static str]],
    /// If true, the CSV has a single row when `--keys` selects nothing from the array of objects.
    pub merges_rows: bool,
}

impl Report {
    pub fn with_keys(keys: Map<String, Value>) -> Self {
        Self { keys, ..Self::default() }
    }

    /// Moves the CSV columns with these name prefixes to the end, one group after another.
    pub fn with_last_csv_columns(
        &mut self,
        late_columns: &'static [&'static [&'static str]],
    ) -> &mut Self {
        self.late_columns = late_columns;
        self
    }

    /// Adds a key to the JSON and CSV output.
    pub fn key(&mut self, key: &str, value: impl Into<Value>) -> &mut Self {
        self.keys.insert(key.into(), value.into());
        self
    }

    /// Adds a labelled line to the text output.
    pub fn line(&mut self, label: &str, text: impl Display) -> &mut Self {
        self.lines.push((label.into(), text.to_string()));
        self
    }

    /// Adds any number of lines to the text output, with the label on the first.
    pub fn lines(
        &mut self,
        label: &str,
        texts: impl IntoIterator<Item = impl Display>,
    ) -> &mut Self {
        for (index, text) in texts.into_iter().enumerate() {
            self.line(if index == 0 { label } else { "" }, text);
        }
        self
    }

    pub fn print(&self, output: &Output) -> Outcome {
        terminal::print(&self.render(output)?)
    }

    /// Formats the report. Call this before writing any file, because it rejects an unknown key in `--keys`.
    pub fn render(&self, output: &Output) -> Outcome<String> {
        Ok(match output.format_or(Format::Text)? {
            Format::Text => self.text(),
            Format::Json => self.json(output)? + "\n",
            Format::Csv => self.csv(output, true)?,
        })
    }

    pub fn json(&self, output: &Output) -> Outcome<String> {
        let (names, values): (Vec<&str>, Vec<&Value>) =
            self.keys.iter().map(|(key, value)| (key.as_str(), value)).unzip();
        let pair = |index: usize| format!("{}:{}", Value::from(names[index]), values[index]);
        let pairs: Vec<String> = output.choose(&names)?.into_iter().map(pair).collect();
        Ok(format!("{{{}}}", pairs.join(",")))
    }

    fn text(&self) -> String {
        let width = self.lines.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
        self.lines.iter().map(|(label, text)| format!("{label:width$}  {text}\n")).collect()
    }

    /// Formats the keys as CSV. An array of objects gives one row per object, with the other keys repeated.
    pub fn csv(&self, output: &Output, has_header: bool) -> Outcome<String> {
        let items = self
            .keys
            .values()
            .filter_map(Value::as_array)
            .find(|items| items.first().is_some_and(Value::is_object));
        let mut text = String::new();
        for row in 0..items.map_or(1, Vec::len) {
            let mut cells = Vec::new();
            self.keys.iter().for_each(|(key, value)| flatten(key.clone(), value, row, &mut cells));
            cells.sort_by_key(|cell| {
                self.late_columns
                    .iter()
                    .rposition(|list| list.iter().any(|late| cell.0.starts_with(late)))
            });
            let (names, cells): (Vec<&str>, Vec<&str>) =
                cells.iter().map(|(name, cell)| (name.as_str(), cell.as_str())).unzip();
            let indices = output.choose(&names)?;
            let line = |fields: &[&str]| {
                indices.iter().map(|&index| fields[index]).collect::<Vec<_>>().join(",") + "\n"
            };
            text.extend((row == 0 && has_header).then(|| line(&names)));
            text += &line(&cells);
            let item = items.and_then(|items| items[row].as_object());
            let is_of_item = |name: &str| {
                let item_key = name.strip_prefix("exceeded_").unwrap_or(name);
                !self.keys.contains_key(name)
                    && item.is_some_and(|item| item.contains_key(item_key))
            };
            if self.merges_rows && !indices.iter().any(|&index| is_of_item(names[index])) {
                break;
            }
        }
        Ok(text)
    }
}

fn flatten(key: String, value: &Value, row: usize, cells: &mut Vec<(String, String)>) {
    let mut cell = String::new();
    match value {
        Value::Object(fields) => {
            return fields
                .iter()
                .for_each(|(name, field)| flatten(format!("{key}_{name}"), field, row, cells));
        }
        Value::Array(items) => match items.get(row).and_then(Value::as_object) {
            Some(fields) => {
                return fields.iter().for_each(|(name, field)| {
                    // The report has a top-level `is_bound` too, so this one needs a prefix.
                    flatten(
                        if name == "is_bound" { format!("{key}_{name}") } else { name.clone() },
                        field,
                        row,
                        cells,
                    )
                });
            }
            None => push_text(
                &mut cell,
                &items
                    .iter()
                    .filter_map(Value::as_str)
                    .collect::<Vec<_>>()
                    .join(if key == "notes" { ". " } else { " " }),
            ),
        },
        Value::Number(number) => push_number(&mut cell, number.as_f64().unwrap_or(f64::NAN)),
        Value::String(text) => push_text(&mut cell, text),
        Value::Bool(flag) => cell = flag.to_string(),
        Value::Null => {}
    }
    cells.push((key, cell));
}

pub fn decibels(db: Option<f64>) -> String {
    match db {
        None => "unknown".into(),
        Some(db) if db.abs() >= 10.0 => format!("{db:.2} dB"),
        Some(db) => format!("{} dB", digits(db, 4)),
    }
}

/// Returns the label for `spreading_db`, which depends on the link geometry.
pub fn spreading_label(request: &Request) -> &'static str {
    if request.has(Input::Target) {
        "radar path loss"
    } else if request.has(Input::Divergence) {
        "geometric loss"
    } else {
        "free-space path loss"
    }
}

pub fn percent(fraction: f64) -> String {
    format!("{} %", digits(100.0 * fraction, 2))
}

pub fn length(km: f64) -> String {
    if km < 1.0 { format!("{} m", digits(km * 1e3, 6)) } else { format!("{} km", digits(km, 6)) }
}

/// Formats a path length and, for a slant path, its elevation angle and heights.
pub fn path(km: f64, aim: Option<Aim>, request: &Request) -> String {
    let Some(aim) = aim else { return length(km) };
    let elevation = digits(aim.elevation.deg(), 4);
    match request.get(Input::TxHeight).zip(request.get(Input::RxHeight)) {
        Some((tx_m, rx_m)) => format!(
            "{}, between antennas at {} and {} ({elevation}° elevation at the lower one)",
            length(km),
            length(tx_m / 1e3),
            length(rx_m / 1e3)
        ),
        None => {
            format!("{}, at {elevation}° elevation up to {}", length(km), length(aim.height.km()))
        }
    }
}

pub fn frequency(ghz: f64) -> String {
    if ghz < 1e3 {
        format!("{} GHz", digits(ghz, 6))
    } else {
        format!("{} THz", digits(ghz / 1e3, 6))
    }
}

pub fn carrier(carrier: Carrier) -> String {
    format!("{} ({} µm)", frequency(carrier.ghz), digits(carrier.wave.um(), 6))
}

pub fn measured_loss(loss: MeasuredLoss) -> String {
    let um = loss.wave.um();
    let carrier =
        if um < 20.0 { format!("{} µm", digits(um, 6)) } else { frequency(loss.wave.ghz()) };
    format!("{} dB/km measured at {carrier}", digits(loss.attenuation.db_per_km(), 6))
}

pub const ANGLE_KEY: &str = "angle_deg";
pub const PHASE_FUNCTION_KEY: &str = "phase_function_per_sr";

pub const MIST_OR_HAZE_NOTE: &str = Caveat::BeyondFog.text();

/// The fog type that gave a point query's attenuation. For a range, it is that of the highest.
pub fn fog_of(request: &point::Request, answer: &point::Answer) -> Option<point::FogChoice> {
    let fog = answer.range.map(|range| range.high_fog).or(request.fog);
    fog.filter(|&fog| fog != point::FogChoice::ANY)
}

/// The caveat of the fog type that gave a point query's attenuation.
pub fn fog_caveat(
    engine: &point::Engine,
    request: &point::Request,
    answer: &point::Answer,
) -> Option<Caveat> {
    let fog = fog_of(request, answer)?;
    // A measurement of the droplets replaces the fog model.
    let is_by_visibility = request.lwc_g_m3.is_none() || request.visibility_km.is_none();
    Caveat::of_fog(Fog::named(engine.fog_name(fog)), request.carrier.wave)
        .filter(|_| is_by_visibility && answer.quantities.is_some())
}

/// Describes each input of a point query's droplets and conditions, for a title or a legend. The
/// two that can be swept come first.
fn conditions(request: &point::Request) -> [Option<String>; 7] {
    [
        Some(carrier(request.carrier)),
        request.visibility_km.map(|km| format!("visibility {}", length(km))),
        request.lwc_g_m3.map(|lwc| format!("LWC {} g/m³", digits(lwc, 4))),
        request.droplets_per_cm3.map(|per_cm3| format!("{} droplets per cm³", digits(per_cm3, 4))),
        request.effective_radius_um.map(|um| format!("effective radius {} µm", digits(um, 4))),
        request.measured.map(measured_loss),
        Some(format!("{} °C", digits(request.temperature_c, 4))),
    ]
}

/// Joins those [`conditions`] of one of a sweep's requests that are swept, or those that are not.
pub fn conditions_of_sweep(sweep: &point::Sweep, index: usize, is_swept: bool) -> String {
    let varies = [sweep.carriers.len() > 1, sweep.visibilities_km.len() > 1];
    let own = conditions(&sweep.request(index)).into_iter().enumerate();
    let chosen = own.filter(|(position, _)| (varies.get(*position) == Some(&true)) == is_swept);
    chosen.filter_map(|(_, text)| text).collect::<Vec<_>>().join(", ")
}

/// Whether [`MIST_OR_HAZE_NOTE`] applies. A given droplet size uses no fog model to extrapolate.
pub fn is_mist_or_haze(request: &point::Request, answer: &point::Answer) -> bool {
    answer.visibility.is_beyond_fog()
        & answer.visibility_km.is_finite()
        & request.effective_radius_um.or(request.droplets_per_cm3).is_none()
}
