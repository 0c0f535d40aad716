//! Parses raw METAR reports (WMO FM 15, and the remarks of the US Federal Meteorological Handbook
//! 1).

use crate::cell::{Reading, fraction};
use crate::site::MILE_KM;
use crate::sky::Sky;

const HUNDREDTH_INCH_MM: f64 = 0.254;
const HUNDREDTH_INHG_HPA: f64 = 0.338_638_9;

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Metar<'a> {
    /// The text before the report on its line.
    pub prefix: &'a str,
    pub station: &'a str,
    pub is_special: bool,
    pub is_correction: bool,
    /// The day, hour and minute, as the six-digit number DDHHMM.
    pub stamp: i64,
    pub utc_minute_of_day: i64,
    pub visibility_km: Option<Reading>,
    /// From the `SFC VIS` remark, which is present when the main visibility is the control tower's.
    pub surface_visibility_km: Option<Reading>,
    pub sky: Sky,
    pub temperature_c: Option<f64>,
    pub dew_point_c: Option<f64>,
    pub altimeter_hpa: Option<f64>,
    /// The amount since the last routine report.
    pub rain_mm: Option<f64>,
}

fn digits(text: &str, count: usize) -> Option<f64> {
    (text.len() == count && text.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| text.bytes().fold(0.0, |sum, digit| 10.0 * sum + f64::from(digit - b'0')))
}

/// Like `str::find`, but without its setup cost, which exceeds that of searching a short report.
#[inline(always)]
fn find_word(word: &str, text: &str) -> Option<usize> {
    text.as_bytes().windows(word.len()).position(|window| window == word.as_bytes())
}

/// Parses statute miles. `whole` is the previous group, which is part of the value in `1 1/2SM`.
fn miles(whole: &str, group: &str) -> Option<Reading> {
    let value = group.trim_start_matches(['M', 'P']);
    let miles = match fraction(value) {
        Some((part, "")) => digits(whole, 1).unwrap_or(0.0) + part,
        // Some stations omit the space in `1 1/2`.
        _ if value.contains('/') => digits(value.get(..1)?, 1)? + fraction(value.get(1..)?)?.0,
        _ => digits(value, value.len().clamp(1, 3))?,
    };
    let is_lower_bound = group.starts_with('P') || miles == 10.0;
    Some(Reading {
        is_upper_bound: group.starts_with('M'),
        is_lower_bound,
        ..(miles * MILE_KM).into()
    })
}

/// Parses a visibility in metres: four digits and an optional direction.
fn metres(group: &str) -> Option<Reading> {
    let (value, direction) = group.split_at_checked(4)?;
    let metres = digits(value, 4).filter(|_| {
        direction == "NDV"
            || (direction.len() <= 2 && direction.chars().all(|c| "NESW".contains(c)))
    })?;
    // 0000 is "less than 50 m", and 9999 is "10 km or more".
    Some(Reading {
        is_upper_bound: metres == 0.0,
        is_lower_bound: metres == 9999.0,
        ..(metres.max(50.0) / 1e3).into()
    })
}

fn visibility(before: &str, group: &str) -> Option<Reading> {
    match group.strip_suffix("SM") {
        Some(value) => miles(before, value),
        None if group == "CAVOK" => Some(Reading { is_lower_bound: true, ..10.0.into() }),
        None => metres(group).or_else(|| digits(group.strip_suffix("KM")?, 2).map(Into::into)),
    }
}

fn degrees(text: &str) -> Option<f64> {
    text.strip_prefix('M').map_or(digits(text, 2), |below| digits(below, 2).map(|degrees| -degrees))
}

/// Parses temperature and dew point, as in `M01/M02` or `08///`, but not a runway state such as
/// `26//99//`.
fn temperatures(group: &str) -> Option<(f64, Option<f64>)> {
    let (air, dew) = group.split_once('/')?;
    let dew_point = degrees(dew);
    (dew_point.is_some() || ["", "/", "//", "XX", "M", "MM"].contains(&dew))
        .then_some((degrees(air)?, dew_point))
}

/// Whether this group starts a trend forecast. A military colour code also precedes one.
fn starts_forecast(group: &str) -> bool {
    let letters = group.trim_end_matches(|c: char| c.is_ascii_digit() || c == '+');
    let colour = letters.strip_prefix("BLACK").unwrap_or(letters);
    matches!(letters, "TEMPO" | "BECMG" | "NOSIG" | "INTER" | "FM" | "TL" | "PROB")
        || matches!(letters, "GRADU" | "RAPID" | "TEND" | "TREND" | "FCST" | "BLACK")
        || matches!(colour, "BLU" | "WHT" | "GRN" | "YLO" | "AMB" | "RED")
}

/// Parses a sign digit and tenths of a degree, which is one half of a remark such as `T10221033`.
fn tenths(text: &str) -> Option<f64> {
    let (sign, tenths) = text.split_at_checked(1)?;
    Some(digits(tenths, 3)? / if sign == "1" { -10.0 } else { 10.0 })
}

impl<'a> Metar<'a> {
    /// Parses the first report in the text, recognised by its station and time, as in `KJFK
    /// 010024Z`.
    pub fn find(text: &'a str) -> Option<Self> {
        let (start, time) = text.match_indices('Z').find_map(|(at, _)| {
            let (station, time) = text.get(at.checked_sub(11)?..at)?.split_once(' ')?;
            let is_station =
                station.len() == 4 && station.starts_with(|c: char| c.is_ascii_uppercase());
            Some((at - 11, digits(time, 6).filter(|_| is_station)? as i64))
        })?;
        let prefix = &text[..start];
        let report = text[start + 12..].split(['=', ',', '"']).next().unwrap_or_default();
        let first_group = report.split_ascii_whitespace().next().unwrap_or_default();
        let is_period = first_group
            .split_once('/')
            .is_some_and(|(from, to)| digits(from, 4).and(digits(to, 4)).is_some());
        if find_word("TAF", prefix).is_some() || is_period {
            return None;
        }
        let mut metar = Self {
            prefix: ["METAR", "SPECI", "COR "]
                .iter()
                .filter_map(|word| find_word(word, prefix))
                .min()
                .map_or(prefix, |at| &prefix[..at]),
            station: &text[start..start + 4],
            is_special: find_word("SPECI", prefix).is_some(),
            is_correction: prefix.ends_with("COR ")
                || matches!(first_group.as_bytes(), b"COR" | [b'C', b'C', b'A'..=b'Z']),
            stamp: time,
            utc_minute_of_day: time / 100 % 100 * 60 + time % 100,
            ..Self::default()
        };
        let (body, remarks) = report.split_at(find_word(" RMK", report).unwrap_or(report.len()));
        metar.read_body(body);
        metar.read_remarks(remarks);
        Some(metar)
    }

    /// The observation ends with temperature and pressure. Later groups hold only recent weather,
    /// runway and sea states, and forecasts.
    fn read_body(&mut self, body: &str) {
        let (mut before, mut has_ended) = ("", false);
        for group in body.split_ascii_whitespace().take_while(|group| !starts_forecast(group)) {
            let inches = || Some(digits(group.strip_prefix('A')?, 4)? * HUNDREDTH_INHG_HPA);
            let altimeter_hpa =
                group.strip_prefix('Q').and_then(|hpa| digits(hpa, 4)).or_else(inches);
            if altimeter_hpa.is_some() || group == "Q////" {
                self.altimeter_hpa = altimeter_hpa;
                return;
            } else if let Some((air, dew)) = temperatures(group).filter(|_| !has_ended) {
                (self.temperature_c, self.dew_point_c, has_ended) = (Some(air), dew, true);
            } else if !has_ended {
                self.visibility_km = self.visibility_km.or_else(|| visibility(before, group));
                self.sky = self.sky
                    | Sky::of_group(group.trim_start_matches(['+', '-'])).unwrap_or_default();
            }
            before = group;
        }
    }

    fn read_remarks(&mut self, remarks: &str) {
        if let Some(at) = find_word("SFC VIS ", remarks) {
            let mut groups = remarks[at..].split_ascii_whitespace().skip(2);
            let (first, second) =
                (groups.next().unwrap_or_default(), groups.next().unwrap_or_default());
            let with_fraction = Some(second)
                .filter(|second| first.len() == 1 && second.len() == 3 && second.contains('/'));
            self.surface_visibility_km =
                with_fraction.and_then(|second| miles(first, second)).or_else(|| miles("", first));
        }
        for group in remarks.split_ascii_whitespace() {
            match group.split_at_checked(1) {
                // An AO2 station has a rain gauge, and omits the amount when it is zero.
                _ if group == "AO2" => self.rain_mm = self.rain_mm.or(Some(0.0)),
                _ if group == "PNO" => self.rain_mm = None,
                Some(("P", hundredths)) => {
                    self.rain_mm = digits(hundredths, 4)
                        .map(|count| count * HUNDREDTH_INCH_MM)
                        .or(self.rain_mm)
                }
                Some(("T", both)) if digits(both, 8).is_some() => {
                    (self.temperature_c, self.dew_point_c) =
                        (tenths(&both[..4]), tenths(&both[4..]))
                }
                _ => {}
            }
        }
    }
}
