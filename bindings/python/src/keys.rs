//! The `keys` argument, which selects the keys of a result.

use crate::fault::InputError;
use fogtab_input::unknown;
use fogtab_scenario::ErrorKind;
use pyo3::prelude::*;

/// The keys that were asked for, or `None` for all keys.
pub struct Selection(Option<Vec<String>>);

impl Selection {
    /// Checks `keys` against those that are `available` with these arguments. `is_known` is true for
    /// a key that the result can have with other arguments.
    pub fn new(
        keys: Option<Vec<String>>,
        available: impl Iterator<Item = &'static str> + Clone,
        is_known: impl Fn(&str) -> bool,
    ) -> PyResult<Self> {
        let is_absent = |key: &&String| available.clone().all(|known| known != *key);
        let Some(key) = keys.iter().flatten().find(is_absent) else { return Ok(Self(keys)) };
        let (kind, reason) = match is_known(key) {
            true => (
                ErrorKind::Missing,
                format!(
                    "the result has no `{key}` with these arguments; the Returns section of this function's help says which arguments it needs"
                ),
            ),
            false => (ErrorKind::Unreadable, unknown("key", key, available)),
        };
        Err(InputError::new_err((format!("keys: {reason}"), kind.name(), ["keys"])))
    }

    pub fn has(&self, key: &str) -> bool {
        self.0.as_ref().is_none_or(|keys| keys.iter().any(|wanted| wanted == key))
    }
}
