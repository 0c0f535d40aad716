//! Typed access to a TOML table, with errors that name the key.

use fogtab::Short;
use fogtab_input::{Dimension, Lines, TextOptions, unknown};
use std::fmt::Display;
use std::path::Path;
use toml::{Table, Value};

/// Where the files that a spec names are, and how they are read.
#[derive(Clone, Copy)]
pub(super) struct Folder<'a> {
    pub path: &'a Path,
    pub options: &'a TextOptions,
}

pub(super) struct Section<'a> {
    /// The dotted path to this table, including the final dot. Empty at the root.
    prefix: String,
    pub table: &'a Table,
}

impl<'a> Section<'a> {
    pub fn root(table: &'a Table) -> Self {
        Self { prefix: String::new(), table }
    }

    pub fn key_error(&self, key: &str, message: impl Display) -> String {
        format!("key `{}{}`: {message}", self.prefix, key.escape_debug())
    }

    pub fn reject_unknown_keys(&self, known: &[&str]) -> Result<(), String> {
        match self.table.keys().find(|key| !known.contains(&key.as_str())) {
            Some(key) if self.prefix.is_empty() => Err(unknown("key", key, known.iter().copied())),
            Some(key) => Err(format!(
                "in `{}`: {}",
                self.prefix.trim_end_matches('.'),
                unknown("key", key, known.iter().copied())
            )),
            None => Ok(()),
        }
    }

    pub fn has(&self, key: &str) -> bool {
        self.table.contains_key(key)
    }

    pub fn value(&self, key: &str) -> Result<&'a Value, String> {
        self.table.get(key).ok_or_else(|| self.key_error(key, "this key is required"))
    }

    fn expected(&self, key: &str, kind: &str, found: &Value) -> String {
        self.key_error(key, format!("expected {kind}, but found a TOML {}", found.type_str()))
    }

    pub fn section(&self, key: &str) -> Result<Self, String> {
        self.nested(key, self.value(key)?)
    }

    pub fn nested(&self, key: &str, value: &'a Value) -> Result<Self, String> {
        let table =
            value.as_table().ok_or_else(|| self.expected(key, "a table in braces", value))?;
        Ok(Self { prefix: format!("{}{}.", self.prefix, key.escape_debug()), table })
    }

    pub fn text(&self, key: &str) -> Result<&'a str, String> {
        let value = self.value(key)?;
        value.as_str().map(str::trim).ok_or_else(|| self.expected(key, "text in quotes", value))
    }

    /// Opens the file that a key names.
    pub fn file(&self, key: &str, folder: Option<Folder<'_>>) -> Result<Lines, String> {
        let Folder { path, options } = folder.ok_or_else(|| {
            self.key_error(key, "a spec stored in a table cannot refer to a file")
        })?;
        options.open(&path.join(self.text(key)?)).map_err(|error| self.key_error(key, error))
    }

    /// A list's items, or a single value as a list of one.
    pub fn items(&self, key: &str) -> Result<&'a [Value], String> {
        match self.value(key)? {
            Value::Array(items) if items.is_empty() => {
                Err(self.key_error(key, "the list is empty"))
            }
            Value::Array(items) => Ok(items),
            single => Ok(std::slice::from_ref(single)),
        }
    }

    pub fn names(&self, key: &str) -> Result<Vec<&'a str>, String> {
        self.items(key)?
            .iter()
            .map(|item| {
                item.as_str()
                    .map(str::trim)
                    .ok_or_else(|| self.expected(key, "names in quotes", item))
            })
            .collect()
    }

    /// Parses `value` as a quantity. `key` is used only in the error message.
    pub fn quantity_from(
        &self,
        key: &str,
        value: &Value,
        dimension: &Dimension,
    ) -> Result<f64, String> {
        let parsed = match value {
            Value::String(text) => dimension.parse(text),
            Value::Integer(number) => dimension.parse(&number.to_string()),
            Value::Float(number) => dimension.parse(&format!("{number:?}")),
            _ => return Err(self.expected(key, "a number, or a quantity in quotes", value)),
        };
        parsed.map_err(|reason| self.key_error(key, reason))
    }

    pub fn quantity(
        &self,
        key: &str,
        dimension: &Dimension,
        min: f64,
        max: f64,
    ) -> Result<f64, String> {
        let value = self.quantity_from(key, self.value(key)?, dimension)?;
        if (min..=max).contains(&value) {
            return Ok(value);
        }
        let range = if min == f64::MIN_POSITIVE {
            "above 0 and at most".into()
        } else {
            format!("from {} to", Short(min))
        };
        Err(self.key_error(
            key,
            format!("{} is out of range; it must be {range} {}", Short(value), Short(max)),
        ))
    }

    pub fn number(&self, key: &str, min: f64, max: f64) -> Result<f64, String> {
        self.quantity(key, &Dimension::NUMBER, min, max)
    }

    /// Reads lists of equal length as the columns of a table, and returns its rows.
    pub fn rows<const N: usize>(&self, keys: [&str; N]) -> Result<Vec<[f64; N]>, String> {
        let mut rows = vec![[0.0; N]; self.items(keys[0])?.len()];
        for (column, key) in keys.into_iter().enumerate() {
            let items = self.items(key)?;
            if items.len() != rows.len() {
                return Err(self.key_error(
                    key,
                    format!("it has {} entries, but `{}` has {}", items.len(), keys[0], rows.len()),
                ));
            }
            for (row, item) in rows.iter_mut().zip(items) {
                row[column] = self.quantity_from(key, item, &Dimension::NUMBER)?;
            }
        }
        Ok(rows)
    }
}

/// The inverse of [`Section::rows`].
pub(super) fn columns<const N: usize>(keys: [&str; N], rows: &[[f64; N]]) -> Table {
    let column = |index: usize| Value::Array(rows.iter().map(|row| row[index].into()).collect());
    keys.into_iter().enumerate().map(|(index, key)| (key.into(), column(index))).collect()
}
