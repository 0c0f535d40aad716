//! The scattering phase function of the droplets of a point query.

use super::engine::Engine;
use super::method::Conditions;
use super::out_of_range::clamped;
use super::request::{FogChoice, OutOfRange, Request};
use crate::schema::inputs::Setting;
use crate::{Error, ErrorKind, defaults};
use fogtab::{Droplets, Medium, Temperature, Visibility};

impl Engine<'_> {
    /// Calculates the phase function per steradian at each scattering angle, in degrees.
    ///
    /// The droplets are those of the quantities that [`Engine::answer`] gives. The values are NaN
    /// if it gives no quantities, or if there are no droplets.
    ///
    /// # Errors
    ///
    /// Fails as [`Engine::answer`] does, and if the engine does not run the Mie integral. It also
    /// fails if an angle is outside 0 to 180°, except that [`OutOfRange::Empty`] gives NaN for such
    /// an angle.
    pub fn phase_function(&self, request: &Request, angles_deg: &[f64]) -> Result<Vec<f64>, Error> {
        let integral = self.integral()?;
        let (wave, temperature) =
            (request.carrier.wave, Temperature::from_celsius(request.temperature_c));
        at_valid_angles(angles_deg, self.out_of_range, |angles_deg| {
            let evaluate = |conditions| integral.phase_function(conditions, angles_deg);
            // Most requests name their droplets, which saves the integral for the other quantities.
            let named =
                (request.fog != Some(FogChoice::ANY)).then(|| self.medium(request).ok()).flatten();
            let direct =
                named.and_then(|medium| evaluate(Conditions { wave, medium, temperature }).ok());
            direct.map(Ok).unwrap_or_else(|| {
                let Some(medium) = self.resolved_medium(request)? else {
                    return Ok(vec![f64::NAN; angles_deg.len()]);
                };
                let conditions = Conditions { wave, medium, temperature };
                evaluate(conditions).or_else(|error| clamped(error, conditions, evaluate))
            })
        })
    }

    /// The droplets that the result of a request describes, after any search or clamping.
    fn resolved_medium(&self, request: &Request) -> Result<Option<Medium>, Error> {
        let answer = self.answer(request)?;
        let Some(quantities) = answer.quantities.filter(|found| found.effective_radius_um > 0.0)
        else {
            return Ok(None);
        };
        let highest = answer.range.map(|range| range.high_fog).filter(|&fog| fog != FogChoice::ANY);
        Ok(Some(match self.medium(&Request { fog: highest.or(request.fog), ..*request })? {
            Medium::Spectrum => Medium::Spectrum,
            // A fixed shape is the same at every visibility.
            Medium::Fog(_, fog) if self.integral()?.law(fog, request.carrier.wave)?.is_fixed() => {
                Medium::Fog(Visibility::from_km(1.0), fog)
            }
            _ => Medium::Droplets(Droplets::new(1.0, quantities.effective_radius_um)),
        }))
    }
}

/// Checks the angles, and passes them to `evaluate`.
pub(super) fn at_valid_angles(
    angles_deg: &[f64],
    action: OutOfRange,
    evaluate: impl FnOnce(&[f64]) -> Result<Vec<f64>, Error>,
) -> Result<Vec<f64>, Error> {
    let checked: Vec<_> = angles_deg.iter().map(|&deg| defaults::checked_angle_deg(deg)).collect();
    if let Some(Err(reason)) =
        checked.iter().find(|angle| angle.is_err() && action != OutOfRange::Empty)
    {
        return Err(Error::from(reason.clone())
            .blaming(&[Setting::Angles])
            .of_kind(ErrorKind::OutOfRange));
    }
    let mut values = evaluate(&checked.iter().flatten().copied().collect::<Vec<_>>())?.into_iter();
    let value = |angle: &Result<f64, String>| angle.as_ref().ok().and_then(|_| values.next());
    Ok(checked.iter().map(value).map(|value| value.unwrap_or(f64::NAN)).collect())
}
