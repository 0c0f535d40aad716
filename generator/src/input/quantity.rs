//! Numbers with units.

use super::{DecimalMark, header_key, parse_number, quoted};

/// A unit: its value in the dimension's base unit is (value + offset) × factor × 10^decade.
#[derive(Debug, PartialEq)]
pub struct Unit {
    pub symbol: &'static str,
    /// Every spelling, as [`header_key`] leaves it.
    keys: &'static [&'static str],
    offset: f64,
    factor: f64,
    decade: i32,
}

const fn unit(
    symbol: &'static str,
    keys: &'static [&'static str],
    factor: f64,
    decade: i32,
) -> Unit {
    Unit { symbol, keys, offset: 0.0, factor, decade }
}

const FREQUENCIES: &[Unit] = &[
    unit("Hz", &["hz", "hertz"], 1.0, 0),
    unit("kHz", &["khz"], 1.0, 3),
    unit("MHz", &["mhz"], 1.0, 6),
    unit("GHz", &["ghz", "gigahertz"], 1.0, 9),
    unit("THz", &["thz", "terahertz"], 1.0, 12),
];
const LENGTHS: &[Unit] = &[
    unit("nm", &["nm"], 1.0, -9),
    unit(
        "um",
        &["um", "micron", "microns", "micrometre", "micrometres", "micrometer", "micrometers"],
        1.0,
        -6,
    ),
    unit("mm", &["mm"], 1.0, -3),
    unit("cm", &["cm"], 1.0, -2),
    unit("m", &["m", "metre", "metres", "meter", "meters"], 1.0, 0),
    unit("km", &["km", "kilometre", "kilometres", "kilometer", "kilometers"], 1.0, 3),
    unit("ft", &["ft", "foot", "feet"], 0.3048, 0),
    unit("mi", &["mi", "mile", "miles", "sm", "statutemiles"], 1.609_344, 3),
    unit("nmi", &["nmi"], 1.852, 3),
];
const TEMPERATURES: &[Unit] = &[
    unit("C", &["c", "degc", "celsius", "degreesc", "degreescelsius"], 1.0, 0),
    Unit { offset: -273.15, ..unit("K", &["k", "degk", "kelvin"], 1.0, 0) },
    Unit { offset: -32.0, ..unit("F", &["f", "degf", "fahrenheit", "degreesf"], 5.0 / 9.0, 0) },
];
const PRESSURES: &[Unit] = &[
    unit("hPa", &["hpa", "mb", "mbar", "millibar"], 1.0, 2),
    unit("Pa", &["pa"], 1.0, 0),
    unit("kPa", &["kpa"], 1.0, 3),
    unit("bar", &["bar"], 1.0, 5),
    unit("atm", &["atm"], 1.013_25, 5),
    unit("inHg", &["inhg"], 3386.389, 0),
    unit("mmHg", &["mmhg"], 133.322_387, 0),
];
const WATER_CONTENTS: &[Unit] = &[
    unit("g/m3", &["gm3", "gperm3"], 1.0, 0),
    unit("mg/m3", &["mgm3", "mgperm3"], 1.0, -3),
    unit("kg/m3", &["kgm3", "kgperm3"], 1.0, 3),
];
const ATTENUATIONS: &[Unit] =
    &[unit("dB/km", &["dbkm", "dbperkm"], 1.0, 0), unit("dB/m", &["dbm", "dbperm"], 1.0, 3)];

/// A kind of quantity, and the unit that its values come out in.
#[derive(Debug)]
pub struct Dimension {
    units: &'static [Unit],
    decade: i32,
    /// Whether a bare number is taken in the first unit.
    bare: bool,
    example: &'static str,
}

impl Dimension {
    pub const FREQUENCY_GHZ: Self =
        Self { units: FREQUENCIES, decade: 9, bare: false, example: "300GHz" };
    pub const WAVELENGTH_UM: Self =
        Self { units: LENGTHS, decade: -6, bare: false, example: "1550nm" };
    pub const SIZE_UM: Self = Self { example: "8um", ..Self::WAVELENGTH_UM };
    pub const LENGTH_KM: Self = Self { units: LENGTHS, decade: 3, bare: false, example: "100m" };
    pub const TEMPERATURE_C: Self =
        Self { units: TEMPERATURES, decade: 0, bare: true, example: "10C" };
    pub const PRESSURE_HPA: Self =
        Self { units: PRESSURES, decade: 2, bare: true, example: "1013.25hPa" };
    pub const WATER_G_M3: Self =
        Self { units: WATER_CONTENTS, decade: 0, bare: true, example: "0.2g/m3" };
    pub const ATTENUATION_DB_PER_KM: Self =
        Self { units: ATTENUATIONS, decade: 0, bare: true, example: "0.2dB/km" };
    pub const PERCENT: Self = Self {
        units: &[unit("%", &["%", "percent", "pct"], 1.0, 0)],
        decade: 0,
        bare: true,
        example: "95%",
    };
    pub const LOSS_DB: Self =
        Self { units: &[unit("dB", &["db"], 1.0, 0)], decade: 0, bare: true, example: "155dB" };
    pub const NUMBER: Self =
        Self { units: &[unit("none", &["1"], 1.0, 0)], decade: 0, bare: true, example: "1.5" };

    pub(super) fn unit_by_key(&self, key: &str) -> Option<&'static Unit> {
        self.units.iter().find(|unit| unit.keys.contains(&key))
    }

    /// The unit that a bare number is taken in, if it is taken at all.
    pub fn bare_unit(&self) -> Option<&'static Unit> {
        self.units.first().filter(|_| self.bare)
    }

    pub fn unit(&self, spelling: &str) -> Result<&'static Unit, String> {
        // The key drops punctuation, which must not turn `m/3`, `m;` or a power in dBm into a unit.
        let is_plain = spelling.chars().all(|c| c.is_alphanumeric() || " %°º/^-⁻℃℉".contains(c))
            && !spelling.eq_ignore_ascii_case("dbm");
        self.unit_by_key(&header_key(spelling)).filter(|_| is_plain).ok_or_else(|| {
            let symbols: Vec<&str> = self.units.iter().map(|unit| unit.symbol).collect();
            format!(
                "the unit {} does not fit here; use {}, as in {}",
                quoted(spelling),
                symbols.join(", "),
                self.example
            )
        })
    }

    #[inline]
    pub fn convert(&self, value: f64, unit: &Unit) -> f64 {
        let scaled = (value + unit.offset) * unit.factor;
        // Dividing by 1000, unlike multiplying by 0.001, makes 100 m exactly 0.1 km.
        match unit.decade - self.decade {
            0 => scaled,
            shift @ 1.. => scaled * 10f64.powi(shift),
            shift => scaled / 10f64.powi(-shift),
        }
    }

    /// A quantity as typed in a flag or a spec.
    pub fn parse(&self, text: &str) -> Result<f64, String> {
        self.parse_cell(text.trim(), None, DecimalMark::Unknown)
    }

    /// A quantity whose header may give its unit. A unit in the cell itself wins.
    #[inline]
    pub fn parse_cell(
        &self,
        text: &str,
        header_unit: Option<&Unit>,
        mark: DecimalMark,
    ) -> Result<f64, String> {
        // Most cells need no search for a unit.
        let is_bare =
            text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.' || byte == b'-');
        let (number, spelling) = if is_bare { (text, "") } else { split_unit(text) };
        let has_digit = number.bytes().any(|byte| byte.is_ascii_digit());
        let value = parse_number(if has_digit { number } else { text }, mark)?;
        let unit = match (spelling, header_unit.or(self.bare_unit())) {
            ("", Some(unit)) => unit,
            ("", None) => {
                return Err(format!(
                    "{} has no unit; write it as in {}",
                    quoted(text),
                    self.example
                ));
            }
            _ => self.unit(spelling)?,
        };
        Some(self.convert(value, unit))
            .filter(|value| value.is_finite())
            .ok_or_else(|| format!("{} is too large", quoted(text)))
    }
}

#[inline]
fn split_unit(text: &str) -> (&str, &str) {
    let starts_unit = |&(at, c): &(usize, char)| match c {
        'e' | 'E' => !text[at + 1..]
            .trim_start_matches(['+', '-'])
            .starts_with(|next: char| next.is_ascii_digit()),
        _ => c.is_alphabetic() || matches!(c, '%' | '°' | '℃' | '℉'),
    };
    match text.char_indices().find(starts_unit) {
        Some((at, _)) => (text[..at].trim_end(), &text[at..]),
        None => (text, ""),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantities_read_as_people_type_them() {
        for (dimension, texts, value) in [
            (
                Dimension::FREQUENCY_GHZ,
                &["300GHz", "0.3 THz", "3e11Hz", "0,3thz", " 300000 MHz "][..],
                300.0,
            ),
            (Dimension::WAVELENGTH_UM, &["30µm", "30μm", "30um", "30000nm", "0.03 mm"], 30.0),
            (Dimension::LENGTH_KM, &["0.25mi", "1320ft", "402.336m"], 0.402_336),
            (
                Dimension::TEMPERATURE_C,
                &["10", "10C", "10 °C", "283.15K", "50F", "+10degC", "10℃"],
                10.0,
            ),
            (Dimension::WATER_G_M3, &["0.2", "0.2 g/m³", "200mg/m3", "0.2 g m-3"], 0.2),
        ] {
            for text in texts {
                assert!((dimension.parse(text).unwrap() / value - 1.0).abs() < 1e-14, "{text}");
            }
        }
    }

    #[test]
    fn a_missing_or_foreign_unit_is_refused_with_an_example() {
        for text in ["300", "300m", "300 GHz;", "300e"] {
            assert!(Dimension::FREQUENCY_GHZ.parse(text).unwrap_err().contains("300GHz"), "{text}");
        }
        assert!(Dimension::ATTENUATION_DB_PER_KM.parse("3dBm").is_err());
    }
}
