//! Finds inputs in the schema, and reads their names, units and defaults from it.

use super::inputs::{DECLARATIONS, Declaration, Input, Setting};
use super::kinds::DefaultValue::{self, Described};
use super::kinds::Kind::Number;
use super::kinds::Task;
use crate::defaults;
use fogtab_input::{Dimension, Message, digits};

impl Setting {
    /// Returns the declaration of the input: its names, type, default, help and rules.
    pub const fn declaration(self) -> &'static Declaration {
        &DECLARATIONS[self as usize]
    }

    /// Finds an input by its command-line flag, without the dashes.
    pub fn with_flag(flag: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|setting| !flag.is_empty() && setting.declaration().flag == flag)
    }

    /// Finds an input by its name in Python, C and Octave, such as `frequency_ghz`.
    pub fn with_key(key: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|setting| !key.is_empty() && setting.declaration().key == key)
    }

    /// Returns the inputs that any of these tasks take, ordered by group.
    pub fn of_tasks(tasks: &[Task]) -> impl Iterator<Item = Self> + use<> {
        let is_taken =
            |setting: &Self| setting.declaration().tasks.iter().any(|task| tasks.contains(task));
        // An insertion sort, because the standard library's sort adds 5 kB to the web calculator.
        let mut taken: Vec<Self> = Vec::new();
        for setting in Self::ALL.iter().copied().filter(is_taken) {
            let group = setting.declaration().group;
            taken
                .insert(taken.partition_point(|other| other.declaration().group <= group), setting);
        }
        taken.into_iter()
    }

    /// Returns the corresponding [`Input`], if a link request stores this input as a number.
    pub fn input(self) -> Option<Input> {
        Input::ALL.get(self as usize).copied()
    }

    /// Returns whether the value can be a plain number. A measured attenuation may also be text.
    pub fn takes_number(self) -> bool {
        matches!(self.declaration().kind, Number(_)) || self == Self::Measured
    }

    /// Whether the value may be a range or a list. Angles may, although they are not a sweep,
    /// because one calculation gives them all.
    pub(crate) fn takes_list(self) -> bool {
        self.declaration().sweeps || self == Self::Angles
    }

    /// Returns the name of the input, which each front end renders in its own syntax.
    pub fn name(self) -> Message {
        let Declaration { flag, key, .. } = *self.declaration();
        if flag.is_empty() { key.to_string().into() } else { Message::name(flag) }
    }

    /// Converts typed text to a literal of Python, C or Octave. A quantity becomes a number in the
    /// unit of the key, such as `0.2` for a distance of `200m`. Other text is quoted.
    pub fn literal(self, text: &str) -> String {
        let number = match self.declaration().kind {
            Number(dimension) => dimension.parse(text).or_else(|_| text.trim().parse()).ok(),
            _ => None,
        };
        let quoted = || serde_json::Value::from(text.trim()).to_string();
        number
            .filter(|number: &f64| number.is_finite())
            .map_or_else(quoted, |number| digits(number, 12))
    }

    /// Returns the default as a person would write it, if the input has one.
    pub fn default_text(self) -> Option<String> {
        match (self.declaration().default, self.declaration().kind) {
            (DefaultValue::Number(number), Number(dimension)) => {
                Some(format!("{number}{}", dimension.bare_unit()?.symbol))
            }
            (Described(text), _) => Some(text.into()),
            _ => None,
        }
    }

    /// The bit that stands for this input in a set of inputs.
    pub(crate) const fn bit(self) -> u64 {
        const { assert!(Self::ALL.len() <= 64) };
        1 << self as u32
    }

    pub(crate) const fn bit_if(self, is_given: bool) -> u64 {
        (is_given as u64) << self as u32
    }
}

/// Whether the text is `inf`, `infinity` or `∞`, with or without a unit of length.
fn is_infinite(text: &str) -> bool {
    let text = text.trim().to_ascii_lowercase();
    let unit = ["infinity", "inf", "∞"].into_iter().find_map(|word| text.strip_prefix(word));
    unit.is_some_and(|unit| unit.is_empty() || Dimension::LENGTH_KM.unit(unit.trim()).is_ok())
}

impl From<Input> for Setting {
    fn from(input: Input) -> Self {
        Self::ALL[input as usize]
    }
}

impl Input {
    /// Returns the command-line flag, without its dashes.
    pub const fn flag(self) -> &'static str {
        DECLARATIONS[self as usize].flag
    }

    /// Returns the name in Python, C and Octave, which ends with the unit.
    pub const fn key(self) -> &'static str {
        DECLARATIONS[self as usize].key
    }

    /// Returns the physical dimension, which lists the units that are accepted.
    pub const fn dimension(self) -> &'static Dimension {
        match DECLARATIONS[self as usize].kind {
            Number(dimension) => dimension,
            _ => &Dimension::NUMBER,
        }
    }

    /// Parses text such as `300GHz` into a number in the unit of [`Input::key`].
    ///
    /// # Errors
    ///
    /// Returns a message if the text is not a number in an accepted unit, if it lacks a unit that
    /// is required, or if a distance is not above 0 and at most 10⁹ km.
    pub fn parse(self, text: &str) -> Result<f64, String> {
        match self {
            // A rain rate of zero is the same in every unit, so it needs none.
            Self::Rain if text.trim().parse() == Ok(0.0) => Ok(0.0),
            Self::Visibility if is_infinite(text) => Ok(f64::INFINITY),
            Self::Distance => defaults::checked_distance_km(self.dimension().parse(text)?),
            _ => self.dimension().parse(text),
        }
    }
}
