//! Finds inputs in the schema, and reads their names, units and defaults from it.

use super::inputs::{DECLARATIONS, Declaration, Input, Setting};
use super::kinds::DefaultValue::{self, Described};
use super::kinds::Kind::Number;
use super::kinds::Task;
use crate::defaults;
use fogtab_input::{Dimension, Message, digits};

impl Setting {
    /// What is declared about the input.
    pub const fn declaration(self) -> &'static Declaration {
        &DECLARATIONS[self as usize]
    }

    /// The input that has this flag.
    pub fn with_flag(flag: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|own| !flag.is_empty() && own.declaration().flag == flag)
    }

    /// The input that has this key.
    pub fn with_key(key: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|own| !key.is_empty() && own.declaration().key == key)
    }

    /// The inputs of these tasks, group by group.
    pub fn of_tasks(tasks: &[Task]) -> impl Iterator<Item = Self> + use<> {
        let is_taken = |own: &Self| own.declaration().tasks.iter().any(|task| tasks.contains(task));
        // The library's sort would add 5 kB to the web calculator.
        let mut taken: Vec<Self> = Vec::new();
        for own in Self::ALL.iter().copied().filter(is_taken) {
            let group = own.declaration().group;
            taken.insert(taken.partition_point(|other| other.declaration().group <= group), own);
        }
        taken.into_iter()
    }

    /// The same input as a number in a request, if it is one.
    pub fn input(self) -> Option<Input> {
        Input::ALL.get(self as usize).copied()
    }

    /// Whether a plain number can be its value. A measured attenuation may also be text.
    pub fn takes_number(self) -> bool {
        matches!(self.declaration().kind, Number(_)) || self == Self::Measured
    }

    /// The name of the input, which each front end renders in its own syntax.
    pub fn name(self) -> Message {
        let Declaration { flag, key, .. } = *self.declaration();
        if flag.is_empty() { key.to_string().into() } else { Message::name(flag) }
    }

    /// A value as a literal of Python, C or Octave: `0.2` for `200m`, or else a quoted string.
    pub fn literal(self, text: &str) -> String {
        let number = match self.declaration().kind {
            Number(dimension) => dimension.parse(text).or_else(|_| text.trim().parse()).ok(),
            _ => None,
        };
        let quoted = || serde_json::Value::from(text.trim()).to_string();
        number.map_or_else(quoted, |number| digits(number, 12))
    }

    /// The default of the input as a person would write it, if it has one.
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

impl From<Input> for Setting {
    fn from(input: Input) -> Self {
        Self::ALL[input as usize]
    }
}

impl Input {
    /// The command's flag, without its dashes.
    pub const fn flag(self) -> &'static str {
        DECLARATIONS[self as usize].flag
    }

    /// Python's argument.
    pub const fn key(self) -> &'static str {
        DECLARATIONS[self as usize].key
    }

    /// How it is typed.
    pub const fn dimension(self) -> &'static Dimension {
        match DECLARATIONS[self as usize].kind {
            Number(dimension) => dimension,
            _ => &Dimension::NUMBER,
        }
    }

    /// A value as people type it, such as `300GHz`.
    pub fn parse(self, text: &str) -> Result<f64, String> {
        match self {
            // No rain is none in any unit.
            Self::Rain if text.trim().parse() == Ok(0.0) => Ok(0.0),
            Self::Distance => defaults::checked_distance_km(self.dimension().parse(text)?),
            _ => self.dimension().parse(text),
        }
    }
}
