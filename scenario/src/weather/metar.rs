//! Raw METAR reports (WMO FM 15, and the remarks of the US Federal Meteorological Handbook 1).

use super::cell::{Reading, fraction};
use super::sky::Sky;

const MILE_KM: f64 = 1.609_344;
const HUNDREDTH_INCH_MM: f64 = 0.254;
const HUNDREDTH_INHG_HPA: f64 = 0.338_638_9;

#[derive(Debug, Default, PartialEq)]
pub(super) struct Metar<'a> {
    /// What stands before the report on its line.
    pub prefix: &'a str,
    pub station: &'a str,
    pub is_special: bool,
    pub utc_minute_of_day: i64,
    pub visibility_km: Option<Reading>,
    /// Where the main figure is the tower's.
    pub surface_visibility_km: Option<Reading>,
    pub sky: Sky,
    pub temperature_c: Option<f64>,
    pub dew_point_c: Option<f64>,
    pub altimeter_hpa: Option<f64>,
    /// Since the last routine report.
    pub rain_mm: Option<f64>,
}

fn digits(text: &str, count: usize) -> Option<f64> {
    (text.len() == count && text.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| text.bytes().fold(0.0, |sum, digit| 10.0 * sum + f64::from(digit - b'0')))
}

/// `whole` is the group before, which in `1 1/2SM` is a part of the figure.
fn miles(whole: &str, group: &str) -> Option<Reading> {
    let figure = group.trim_start_matches(['M', 'P']);
    let miles = match fraction(figure) {
        Some((part, "")) => digits(whole, 1).unwrap_or(0.0) + part,
        // Some stations drop the space of 1 1/2.
        _ if figure.contains('/') => digits(figure.get(..1)?, 1)? + fraction(figure.get(1..)?)?.0,
        _ => digits(figure, figure.len().clamp(1, 3))?,
    };
    Some(Reading { is_upper_bound: group.starts_with('M'), ..(miles * MILE_KM).into() })
}

/// Four digits, perhaps with a direction.
fn metres(group: &str) -> Option<Reading> {
    let (figure, direction) = group.split_at_checked(4)?;
    let metres = digits(figure, 4).filter(|_| {
        direction == "NDV"
            || (direction.len() <= 2 && direction.chars().all(|c| "NESW".contains(c)))
    })?;
    // 0000 is "less than 50 m".
    Some(Reading { is_upper_bound: metres == 0.0, ..(metres.max(50.0) / 1e3).into() })
}

fn degrees(text: &str) -> Option<f64> {
    text.strip_prefix('M').map_or(digits(text, 2), |below| digits(below, 2).map(|degrees| -degrees))
}

/// A sign and tenths of a degree, as in the remark `T10221033`.
fn tenths(text: &str) -> Option<f64> {
    let (sign, tenths) = text.split_at_checked(1)?;
    Some(digits(tenths, 3)? / if sign == "1" { -10.0 } else { 10.0 })
}

impl<'a> Metar<'a> {
    /// The first report in the text, which is known by its station and time: `KJFK 010024Z`.
    pub fn find(text: &'a str) -> Option<Self> {
        let (start, time) = text.match_indices('Z').find_map(|(at, _)| {
            let (station, time) = text.get(at.checked_sub(11)?..at)?.split_once(' ')?;
            let is_station =
                station.len() == 4 && station.starts_with(|c: char| c.is_ascii_uppercase());
            Some((at - 11, digits(time, 6).filter(|_| is_station)? as i64))
        })?;
        let prefix = &text[..start];
        if prefix.contains("TAF") {
            return None;
        }
        let mut metar = Self {
            prefix: ["METAR", "SPECI", "COR "]
                .iter()
                .filter_map(|word| prefix.find(word))
                .min()
                .map_or(prefix, |at| &prefix[..at]),
            station: &text[start..start + 4],
            is_special: prefix.contains("SPECI"),
            utc_minute_of_day: time / 100 % 100 * 60 + time % 100,
            ..Self::default()
        };
        let report = text[start + 12..].split(['=', ',', '"']).next().unwrap_or_default();
        let (body, remarks) = report.split_once(" RMK").unwrap_or((report, ""));
        metar.read_body(body);
        metar.read_remarks(remarks);
        Some(metar)
    }

    fn read_body(&mut self, body: &str) {
        let mut before = "";
        // A trend is a forecast.
        for group in body
            .split_ascii_whitespace()
            .take_while(|group| !["TEMPO", "BECMG", "NOSIG"].contains(group))
        {
            let visibility = match group.strip_suffix("SM") {
                Some(figure) => miles(before, figure),
                None if group == "CAVOK" => Some(10.0.into()),
                None => {
                    metres(group).or_else(|| digits(group.strip_suffix("KM")?, 2).map(Into::into))
                }
            };
            self.visibility_km = self.visibility_km.or(visibility);
            self.sky =
                self.sky | Sky::of_group(group.trim_start_matches(['+', '-'])).unwrap_or_default();
            if let Some((Some(air), dew)) = group
                .split_once('/')
                .filter(|_| !group.ends_with("SM"))
                .map(|(air, dew)| (degrees(air), dew))
            {
                (self.temperature_c, self.dew_point_c) = (Some(air), degrees(dew));
            }
            let inches = || Some(digits(group.strip_prefix('A')?, 4)? * HUNDREDTH_INHG_HPA);
            self.altimeter_hpa =
                self.altimeter_hpa.or_else(|| digits(group.strip_prefix('Q')?, 4)).or_else(inches);
            before = group;
        }
    }

    fn read_remarks(&mut self, remarks: &str) {
        if let Some((_, rest)) = remarks.split_once("SFC VIS ") {
            let mut groups = rest.split_ascii_whitespace();
            let (first, second) =
                (groups.next().unwrap_or_default(), groups.next().unwrap_or_default());
            let with_fraction = Some(second)
                .filter(|second| first.len() == 1 && second.len() == 3 && second.contains('/'));
            self.surface_visibility_km =
                with_fraction.and_then(|second| miles(first, second)).or_else(|| miles("", first));
        }
        for group in remarks.split_ascii_whitespace() {
            match group.split_at_checked(1) {
                // Such a station has a gauge, and says nothing when it is dry.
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
