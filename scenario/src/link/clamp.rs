//! Moves the weather of a link request to the nearest values that the models cover.

use super::answer::Answer;
use super::engine::Engine;
use super::request::{HUMIDITY_INPUTS, Request};
use crate::Error;
use crate::schema::inputs::{Input, Setting};
use fogtab::Parameter;

/// Each error reports one value, and no request has more values than this to move.
const MAX_MOVES: usize = 8;

impl Engine<'_> {
    /// Like [`Engine::answer`], but a temperature, humidity, pressure, visibility, effective radius,
    /// rain rate or elevation that is out of range moves to the nearest value in range. The result
    /// then has a note.
    ///
    /// # Errors
    ///
    /// Fails as [`Engine::answer`] does for any other input, and for NaN or an impossible value such
    /// as a negative visibility.
    #[doc(alias = "out_of_range")]
    pub fn clamped_answer(&self, request: &Request) -> Result<Answer, Error> {
        let (engine, mut moved) = (self.clamping_to_tables(), *request);
        let mut result = engine.answer(request);
        for _ in 0..MAX_MOVES {
            match &result {
                Err(error) if moved.clamp(error) => {
                    result =
                        engine.answer(&moved).map(|answer| Answer { is_clamped: true, ..answer })
                }
                _ => break,
            }
        }
        result
    }
}

impl Request {
    /// Moves the value that `error` rejects, and returns whether it could.
    fn clamp(&mut self, error: &Error) -> bool {
        let Some(fogtab::Error::OutOfRange { parameter, value, min, max }) = error.query_error()
        else {
            return false;
        };
        let (input, replaced): (_, &[Input]) = match (parameter, error.inputs()) {
            (_, [Setting::Cloud | Setting::Profile, ..]) => return false,
            _ if value.is_nan() => return false,
            (Parameter::Temperature, _) if value >= -273.15 => (Input::Temperature, &[]),
            (Parameter::Humidity, _) => (Input::Humidity, &HUMIDITY_INPUTS),
            (Parameter::Pressure, _) if value > 0.0 => (Input::Pressure, &[]),
            (Parameter::RainRate, _) => (Input::Rain, &[]),
            (Parameter::Elevation, _) => (Input::Elevation, &[]),
            (Parameter::Visibility, [Setting::Visibility]) if value > max => {
                self.contrast = None;
                (Input::Visibility, &[])
            }
            (Parameter::EffectiveRadius, _) if value > 0.0 && self.has_water() => {
                self.fog = None;
                (Input::EffectiveRadius, &[Input::DropletNumber, Input::Visibility])
            }
            _ => return false,
        };
        for &other in replaced {
            self.set(other, None);
        }
        self.set(input, value.max(min).min(max));
        true
    }
}
