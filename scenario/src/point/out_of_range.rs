//! Handles a point that the table does not cover: clamps it, leaves it empty, or explains the error.

use super::engine::Engine;
use super::method::{Conditions, Integral, Method, MethodAt, Tabulated};
use super::request::{OutOfRange, Request};
use crate::Error;
use crate::droplets::{Model, radius_origin};
use fogtab::Error::{NotListed, OutOfRange as Outside};
use fogtab::{
    Contrast, Droplets, Medium, Parameter, Quantities, Short, Temperature, Visibility, Wave,
};
use fogtab_input::message;

impl Engine<'_> {
    /// Applies the out-of-range action to a point that gave `error`.
    pub(super) fn out_of_range(
        &self,
        error: Error,
        conditions: Conditions,
        request: &Request,
    ) -> Result<Option<Quantities>, Error> {
        // A physically impossible value is an error, whatever the out-of-range action is.
        let um = conditions.wave.um();
        let is_possible = um > 0.0
            && um.is_finite()
            && conditions.medium.visibility().is_none_or(|visibility| visibility.km() >= 0.0)
            && conditions.temperature.kelvin() >= 0.0;
        match (self.out_of_range, error.query_error()) {
            _ if !is_possible => Err(error),
            (OutOfRange::Empty, Some(Outside { .. } | NotListed { .. })) => Ok(None),
            (OutOfRange::Clamp, Some(Outside { .. })) => {
                clamped(error, conditions, |nearer| self.method.quantities(nearer)).map(Some)
            }
            (_, Some(Outside { parameter, .. } | NotListed { parameter, .. })) => {
                let error = self.naming_table(error, conditions.wave);
                Err(self.suggest_exact(self.with_origin(error, parameter, request), conditions))
            }
            _ => Err(error),
        }
    }

    /// For a very small liquid water content, a fog type implies a visibility beyond the table.
    /// Such a point is evaluated by its effective radius instead. Any other point returns `error`.
    #[cold]
    pub(super) fn by_effective_radius(
        &self,
        error: Error,
        conditions: Conditions,
        request: &Request,
    ) -> Result<Quantities, Error> {
        let Conditions { wave, medium, temperature } = conditions;
        let (Medium::Fog(visibility, fog), Some(lwc_g_m3)) = (medium, request.lwc_g_m3) else {
            return Err(error);
        };
        let law = MethodAt { method: &self.method, wave, temperature }.law(fog)?;
        let droplets = Droplets::new(lwc_g_m3, law.droplets(visibility).effective_radius_um());
        let conditions = Conditions { medium: Medium::Droplets(droplets), ..conditions };
        droplets.is_trace().then(|| self.method.quantities(conditions).ok()).flatten().ok_or(error)
    }

    fn naming_table(&self, error: Error, wave: Wave) -> Error {
        let Method::Table(tabulated) = &self.method else { return error };
        error.naming_table(tabulated.table(wave), tabulated.table.is_some())
    }

    /// Explains where a derived value came from, since the user did not type it.
    fn with_origin(&self, error: Error, parameter: Parameter, request: &Request) -> Error {
        match (parameter, request.visibility_km) {
            (Parameter::EffectiveRadius, _) if request.droplets_per_cm3.is_some() => {
                error.advising(radius_origin(request.droplets_per_cm3.unwrap_or_default()))
            }
            (Parameter::Visibility, Some(km)) if self.contrast != Contrast::TwoPercent => error
                .advising(format_args!(
                    "this value is {} km at 5 % contrast, converted to 2 %",
                    Short(km)
                )),
            (Parameter::Visibility, None) => error
                .advising("this value is derived from the fog type and the liquid water content"),
            (Parameter::EffectiveRadius, None) if request.effective_radius_um.is_none() => error
                .advising(
                    "a liquid water content alone is evaluated at effective radii of 3 to 20 µm",
                ),
            (Parameter::EffectiveRadius, _) if request.effective_radius_um.is_none() => error
                .advising("this value is derived from the liquid water content and the visibility"),
            _ => error,
        }
    }

    fn suggest_exact(&self, error: Error, conditions: Conditions) -> Error {
        let Method::Table(Tabulated { table, .. }) = self.method else { return error };
        let is_covered =
            Integral::new(table, None, None).is_ok_and(|integral| integral.covers(conditions));
        if is_covered {
            error.advising(message!("{--exact} can calculate this point"))
        } else {
            error
        }
    }
}

/// Clamps one parameter at a time, because each error reports only one.
pub(super) fn clamped<T>(
    mut error: Error,
    mut conditions: Conditions,
    evaluate: impl Fn(Conditions) -> Result<T, Error>,
) -> Result<T, Error> {
    for _ in 0..4 {
        let Some(Outside { parameter, value, min, max }) = error.query_error() else { break };
        match (parameter, &mut conditions.medium, value.max(min).min(max)) {
            (Parameter::Wavelength, _, um) => conditions.wave = Wave::from_um(um),
            (Parameter::Temperature, _, celsius) => {
                conditions.temperature = Temperature::from_celsius(celsius)
            }
            (Parameter::Visibility, Medium::Fog(visibility, _), km) => {
                *visibility = Visibility::from_km(km)
            }
            (Parameter::EffectiveRadius, Medium::Droplets(droplets), um) => {
                *droplets = Droplets::new(droplets.lwc_g_m3(), um)
            }
            _ => break,
        }
        match evaluate(conditions) {
            Ok(result) => return Ok(result),
            Err(next) => error = next,
        }
    }
    Err(error)
}
