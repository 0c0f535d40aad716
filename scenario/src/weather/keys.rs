//! The JSON and CSV keys of an analysis, and a description of its data sources. New keys go at the
//! end.

use super::analysis::Analysis;
use super::counts::Count;
use crate::defaults::contrast_percent;
use crate::link::Input;
use fogtab_records::UsedColumn;
use serde_json::{Map, Value, json};

/// How many of [`Count::ALL`] come before `hours`.
const LEADING_COUNTS: usize = Count::BeyondFog as usize + 1;

/// Words a column's unit to follow its name, spelling out the symbols that are unclear in a
/// sentence.
fn unit_phrase(unit: &str) -> String {
    let name = match unit {
        "fraction" => return ", as a fraction".into(),
        "in" => "inches",
        "in/h" => "inches per hour",
        "mi" => "miles",
        "nmi" => "nautical miles",
        "C" => "°C",
        "F" => "°F",
        "mm-total" => "mm, as a running total",
        "in-total" => "inches, as a running total",
        "wmo4677" => "WMO code table 4677",
        "wmo4680" => "WMO code table 4680",
        symbol => symbol,
    };
    format!(", in {name}")
}

impl Analysis {
    /// Returns the name of the provider whose file format was read, such as `iowa`, or `plain` for
    /// a generic file. Several names are joined by `+`.
    pub fn provider(&self) -> &str {
        &self.origin.provider
    }

    /// Returns one line of text for each quantity, naming the column that it came from or the value
    /// that was assumed.
    pub fn sources(&self) -> Vec<String> {
        let origin = &self.origin;
        let describe = |column: &UsedColumn| {
            let unit = column.unit.map_or(String::new(), unit_phrase);
            let file = column.file.as_ref().map_or(String::new(), |file| format!(", from {file}"));
            format!("{}: {}{unit}{file}", column.role, column.name)
        };
        let mut lines: Vec<String> = origin.columns.iter().map(describe).collect();
        lines.extend(origin.is_raw.then(|| "other quantities: from the raw METAR reports".into()));
        lines.extend(origin.unit_evidence.clone());
        lines.extend(self.assumptions.iter().cloned());
        lines.into_iter().map(|line| line.replace(char::is_control, " ")).collect()
    }

    /// Returns the keys and values that `fogtab link --weather --format json` prints.
    pub fn keys(&self) -> Map<String, Value> {
        let mut keys = Map::new();
        let mut put = |key: &str, value: Value| drop(keys.insert(key.into(), value));
        put("frequency_ghz", self.carrier.ghz.into());
        put("wavelength_um", self.carrier.wave.um().into());
        put("distance_m", self.distance.m().into());
        put("fog", self.request.fog.map(|_| self.fog.as_str()).into());
        put("contrast_percent", contrast_percent(self.contrast).into());
        let columns = self.origin.columns.iter();
        put(
            "columns",
            columns
                .map(|column| (column.role, json!({ "name": column.name, "unit": column.unit })))
                .collect(),
        );
        put("unit_evidence", self.origin.unit_evidence.as_deref().into());
        Count::ALL[..LEADING_COUNTS]
            .iter()
            .for_each(|&count| put(count.key(), self.count(count).into()));
        put("hours", self.hours.into());
        put("free_space_db", self.clear.free_space.db().into());
        put("worst_fog_db", self.worst.fog_db.into());
        put("worst_total_db", self.worst.total_db.into());
        let levels = self.exceeded.iter().map(|level| {
            json!({ "percent": level.percent, "fog_db": level.fog_db, "total_db": level.total_db, "rain_db": level.rain_db, "is_bound": level.is_bound })
        });
        put("exceeded", levels.collect());
        let found = self.availability.as_ref();
        if self.budget.is_some() {
            put("availability_percent", found.map(|found| found.percent).into());
        }
        put("no_total_reason", self.no_total_reason.as_deref().into());
        put("left_out", self.left_out.as_str().into());
        put("provider", self.provider().into());
        put("station", self.origin.station.as_deref().into());
        put("spreading_db", self.clear.spreading.db().into());
        put("worst_rain_db", self.worst.rain_db.into());
        put("is_bound", self.is_bound.into());
        put("snow_percent", self.snow_percent.into());
        if self.budget.is_some() {
            let timed = found.filter(|_| self.hours.is_some());
            put("hours_lost_to_gas", timed.map(|found| found.hours_lost_to_gas).into());
            put("hours_lost_to_fog", timed.map(|found| found.hours_lost_to_fog).into());
            put("hours_lost_to_rain", timed.map(|found| found.hours_lost_to_rain).into());
            let month = found.and_then(|found| found.worst_month.as_ref());
            put("worst_month", month.map(|month| month.0.as_str()).into());
            put("worst_month_availability_percent", month.map(|month| month.1).into());
        }
        Count::ALL[LEADING_COUNTS..]
            .iter()
            .for_each(|&count| put(count.key(), self.count(count).into()));
        put("gas_model", self.gas_model.map(|model| model.name()).into());
        put("rain_model", self.rain_model.map(|model| model.name()).into());
        put("notes", self.notes.clone().into());
        put("air_is_assumed", self.air_is_assumed.into());
        if self.budget.is_some() && self.has_range {
            put("availability_best_percent", self.best_percent.into());
        }
        if let Some(aim) = self.aim {
            put(Input::Elevation.key(), aim.elevation.deg().into());
            put(Input::Height.key(), aim.height.km().into());
        }
        keys
    }
}
