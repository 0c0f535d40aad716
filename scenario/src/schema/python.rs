//! How Python writes inputs. The package and the web calculator both use it.

use super::inputs::{Input, Setting};
use crate::MeasuredLoss;
use fogtab_input::{Syntax, digits};

/// The syntax of Python's keyword arguments.
#[derive(Clone, Copy, Debug)]
pub struct Python;

impl Syntax for Python {
    fn name(&self, flag: &str) -> String {
        match Setting::with_flag(flag) {
            Some(Setting::Exact) => self.command(flag),
            Some(setting) if !setting.declaration().key.is_empty() => {
                setting.declaration().key.into()
            }
            _ => flag.replace('-', "_"),
        }
    }

    fn assignment(&self, flag: &str, value: &str) -> String {
        let setting = Setting::with_flag(flag).unwrap_or(Setting::Fog);
        let literal = match (setting, value.split_once('='), value.parse::<MeasuredLoss>()) {
            (Setting::Column, Some((role, name)), _) => {
                format!("{{{}: {}}}", setting.literal(role), setting.literal(name))
            }
            (Setting::Replace, ..) => {
                let (text, value) = value.rsplit_once('=').unwrap_or_default();
                format!("{{{}: {}}}", setting.literal(text), setting.literal(value))
            }
            (Setting::Measured, _, Ok(loss)) => {
                let [db_per_km, ghz] = [loss.attenuation.db_per_km(), loss.wave.ghz()]
                    .map(|number| digits(number, 12));
                format!("{db_per_km}, {}={ghz}", Setting::MeasuredFrequency.declaration().key)
            }
            (Setting::Visibility, ..) if Input::Visibility.parse(value) == Ok(f64::INFINITY) => {
                "float(\"inf\")".into()
            }
            _ => setting.literal(value),
        };
        format!("{}={literal}", self.name(flag))
    }

    fn command(&self, name: &str) -> String {
        format!("fogtab.{name}")
    }
}
