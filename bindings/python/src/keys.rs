//! The `keys` argument, which selects the keys of a result.

use crate::fault::InputError;
use fogtab_input::unknown;
use fogtab_scenario::ErrorKind;
use pyo3::prelude::*;

/// The keys that were asked for, or `None` for all keys.
pub struct Selection(Option<Vec<String>>);

impl Selection {
    /// Checks `keys` against those that the result has with these arguments.
    pub fn new(
        keys: Option<Vec<String>>,
        available: impl Iterator<Item = &'static str> + Clone,
    ) -> PyResult<Self> {
        match keys.iter().flatten().find(|key| available.clone().all(|known| known != *key)) {
            None => Ok(Self(keys)),
            Some(key) => {
                let reason = unknown("key", key, available);
                let message = format!("keys: {reason}, with the arguments that were given");
                Err(InputError::new_err((message, ErrorKind::Unreadable.name(), ["keys"])))
            }
        }
    }

    pub fn has(&self, key: &str) -> bool {
        self.0.as_ref().is_none_or(|keys| keys.iter().any(|wanted| wanted == key))
    }
}
