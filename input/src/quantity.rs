//! Parses quantities with units, and converts between units.

use crate::message::quoted;
use crate::name::header_key;
use crate::number::{DecimalMark, parse_number, plain_number};
use crate::units::{Dimension, POWERS, Scale, Unit};

const POWERS_OF_TEN: [f64; 13] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];

impl Dimension {
    /// Whether `spelling` is a unit of any quantity that commonly has a column in a file.
    pub(super) fn is_any_unit(spelling: &str) -> bool {
        let in_files = [
            Self::FREQUENCY_GHZ,
            Self::LENGTH_KM,
            Self::VISIBILITY_KM,
            Self::TEMPERATURE_C,
            Self::PRESSURE_HPA,
            Self::WATER_G_M3,
            Self::HUMIDITY_PERCENT,
            Self::RAIN_MM,
            Self::RAIN_MM_H,
        ];
        in_files.iter().any(|dimension| dimension.unit(spelling).is_ok())
    }

    pub(super) fn unit_by_key(&self, key: &str) -> Option<&'static Unit> {
        let find = |key: &str| self.units.iter().find(|unit| unit.keys.contains(&key));
        // A symbol has no plural: `ms` is not metres.
        find(key)
            .or_else(|| find(key.strip_suffix('s').filter(|one| one.len() > 2 || *one == "km")?))
    }

    /// Returns the default unit for a number without one, or `None` if a unit is required.
    #[inline]
    pub fn bare_unit(&self) -> Option<&'static Unit> {
        self.units.first().filter(|_| self.has_default_unit)
    }

    /// Looks up a unit by its symbol or name, such as `km` or `kilometres`. Case is ignored, except
    /// that `MW` is not taken for `mW`.
    ///
    /// # Errors
    ///
    /// Returns a message that lists the accepted units if `spelling` is not one of them.
    pub fn unit(&self, spelling: &str) -> Result<&'static Unit, String> {
        // `header_key` drops punctuation. That must not make `m/3` or `m;` valid, or turn dBm into
        // dB/m.
        let is_plain = spelling.chars().all(|c| c.is_alphanumeric() || " %°º/^-⁻℃℉".contains(c))
            && (self.units == POWERS || !spelling.eq_ignore_ascii_case("dbm"))
            // A megawatt is not a milliwatt.
            && spelling != "MW";
        let key = if matches!(spelling, "°" | "º") { "deg".into() } else { header_key(spelling) };
        self.unit_by_key(&key).filter(|_| is_plain).ok_or_else(|| {
            let symbols: Vec<&str> = self.units.iter().map(|unit| unit.symbol).collect();
            format!(
                "the unit {} is not valid for this quantity; use {}, as in {}",
                quoted(spelling),
                symbols.join(", "),
                self.example
            )
        })
    }

    /// Converts `value` from `unit`, which must belong to this dimension, to the output unit.
    #[inline]
    pub fn convert(&self, value: f64, unit: &Unit) -> f64 {
        let scaled = (value + unit.offset) * unit.factor;
        // Dividing by 1000, unlike multiplying by 0.001, makes 100 m exactly 0.1 km.
        let scaled = match unit.decade - self.decade {
            0 => scaled,
            shift @ 1.. => scaled * POWERS_OF_TEN[shift as usize],
            shift => scaled / POWERS_OF_TEN[-shift as usize],
        };
        match unit.scale {
            Scale::Linear => scaled,
            Scale::ToDecibels => 10.0 * scaled.log10(),
            Scale::FromDecibels => 10f64.powf(0.1 * scaled),
        }
    }

    /// Parses a number and its unit, as typed in a flag or a table spec, and returns the value in
    /// the output unit.
    ///
    /// # Errors
    ///
    /// Returns a message if the number is malformed or ambiguous, if the unit is not accepted, if a
    /// required unit is missing, or if the converted value is not finite.
    pub fn parse(&self, text: &str) -> Result<f64, String> {
        self.parse_cell(text.trim(), None, DecimalMark::Unknown)
    }

    /// Parses a cell of a file, and returns the value in the output unit.
    ///
    /// A unit in the cell takes precedence over `header_unit`, which takes precedence over the
    /// default unit.
    ///
    /// # Errors
    ///
    /// Returns a message if the number is malformed or ambiguous, if the unit in the cell is not
    /// accepted, if no unit applies, or if the converted value is not finite.
    #[inline]
    pub fn parse_cell(
        &self,
        text: &str,
        header_unit: Option<&Unit>,
        mark: DecimalMark,
    ) -> Result<f64, String> {
        // Most cells are plain numbers, so skip the search for a unit.
        let plain = plain_number(text, mark).zip(header_unit.or(self.bare_unit()));
        match plain.map(|(value, unit)| self.convert(value, unit)) {
            Some(value) if value.is_finite() => Ok(value),
            _ => self.parse_cell_with_unit(text, header_unit, mark),
        }
    }

    #[inline(never)]
    fn parse_cell_with_unit(
        &self,
        text: &str,
        header_unit: Option<&Unit>,
        mark: DecimalMark,
    ) -> Result<f64, String> {
        let (value, spelling) = match plain_number(text, mark) {
            Some(value) => (value, ""),
            None => {
                let (number, spelling) = split_unit(text);
                // The slash of `100/cm3` belongs to the unit, but `100/m` is not 100 m.
                let is_count = self.units == Self::NUMBER_PER_CM3.units;
                let number =
                    number.strip_suffix('/').filter(|_| is_count).unwrap_or(number).trim_end();
                let has_digit = number.bytes().any(|byte| byte.is_ascii_digit());
                (parse_number(if has_digit { number } else { text }, mark)?, spelling)
            }
        };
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
        Some(self.convert(value, unit)).filter(|value| value.is_finite()).ok_or_else(|| {
            format!("{} is too {}", quoted(text), if value > 0.0 { "large" } else { "small" })
        })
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
            (Dimension::MIXING_RATIO_KG_KG, &["7g/kg", "0.007 kg/kg", "7 g kg-1"], 0.007),
            (Dimension::NUMBER_PER_CM3, &["100/cm3", "100 / cm³", "100 cm-3", "1e8/m3"], 100.0),
            (Dimension::WATER_G_M3, &["0.2", "0.2 g/m³", "200mg/m3", "0.2 g m-3"], 0.2),
        ] {
            for text in texts {
                assert!((dimension.parse(text).unwrap() / value - 1.0).abs() < 1e-14, "{text}");
            }
        }
    }

    #[test]
    fn a_missing_or_wrong_unit_is_rejected_with_an_example() {
        for text in ["300", "300m", "300 GHz;", "300e"] {
            assert!(Dimension::FREQUENCY_GHZ.parse(text).unwrap_err().contains("300GHz"), "{text}");
        }
        assert!(Dimension::ATTENUATION_DB_PER_KM.parse("3dBm").is_err());
    }
}
