//! Solves for the elevation or the end height of a slant path, given the other and the path length.
//!
//! Both solvers invert the ray tracer, so their results include refraction. The elevation is found
//! by bisection. The height is found by the secant method, starting from a straight ray over an
//! Earth with the 4/3 effective radius.

use super::layers::Layers;
use super::profile::Profile;
use super::ray::{ELEVATIONS_DEG, Elevation, Grid};
use crate::kernel::Portable;
use crate::kernel::double::{small_sin, sqrt};
use crate::link::air::Air;
use crate::link::path::horizontal::MAX_DISTANCE_KM;
use crate::{Distance, Error, Parameter};

/// The relative rounding error of a ray length, which is partly summed in single precision.
const TOLERANCE: f64 = 3e-7;
/// The effective radius of the Earth under standard refraction.
const EFFECTIVE_RADIUS_KM: f64 = 8500.0;

/// The elevation and end height of a slant path, as [`Layers::aim`] returns them.
#[doc(alias = "pointing")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Aim {
    /// The apparent elevation at the lower end.
    pub elevation: Elevation,
    /// The height of the upper end above the ground.
    pub height: Distance,
}

impl Layers<'_> {
    /// Returns the elevation and end height of a slant path, given exactly two of the elevation,
    /// the height of the upper end above the ground, and the length of the refracted ray.
    ///
    /// `air` is the atmospheric conditions at the ground. If the elevation and the height are
    /// given, they are returned unchanged and are not validated.
    ///
    /// # Errors
    ///
    /// - [`Error::InvalidPath`] unless exactly two values are given, if no elevation of 1 to 90°
    ///   fits the height and the length, or if a layer has no thickness or two clouds overlap.
    /// - [`Error::OutOfRange`] if the elevation, the height, the length or a value in these layers
    ///   is outside its range.
    /// - [`Error::Ducted`] if refraction traps the ray or nearly does.
    ///
    /// # Examples
    ///
    /// ```
    /// use fogtab::link::{Air, Humidity, Layers, Pressure};
    /// use fogtab::{Distance, Temperature};
    ///
    /// # let air = Air::new(Temperature::from_celsius(15.0), Humidity::from_percent(58.0), Pressure::from_hpa(1013.25))?;
    /// let height = Distance::from_km(3.0);
    /// let length = Distance::from_m(5228.44);
    /// let aim = Layers::default().aim(air, None, Some(height), Some(length))?;
    /// assert!((aim.elevation.deg() - 35.0).abs() < 0.001);
    /// # Ok::<(), fogtab::Error>(())
    /// ```
    pub fn aim(
        &self,
        air: Air,
        elevation: Option<Elevation>,
        height: Option<Distance>,
        length: Option<Distance>,
    ) -> Result<Aim, Error> {
        let (elevation, height) = match (elevation, height, length) {
            (Some(elevation), Some(height), None) => (elevation, height),
            (Some(elevation), None, Some(length)) => {
                (elevation, self.height_after(air, elevation, length)?)
            }
            (None, Some(height), Some(length)) => (self.elevation_to(air, height, length)?, height),
            _ => {
                return Err(Error::InvalidPath(
                    "a slant path needs exactly two of elevation, height and distance",
                ));
            }
        };
        Ok(Aim { elevation, height })
    }

    fn grid(&self, air: Air, height_km: f64) -> Result<Grid, Error> {
        self.check(false)?;
        Grid::new(&Profile::new(air, self.ground.km()), [self.lower_end.km(), height_km], |_, _| {})
    }

    fn elevation_to(
        &self,
        air: Air,
        height: Distance,
        length: Distance,
    ) -> Result<Elevation, Error> {
        let (grid, km) = (self.grid(air, height.km())?, length.km());
        Parameter::Distance.check(km, 0.0, MAX_DISTANCE_KM)?;
        let length_at =
            |deg| grid.ray::<Portable>(Elevation::from_deg(deg)).map(|ray| ray.length_km);
        let ([mut low, mut high], rise_km) = (ELEVATIONS_DEG, grid.upper_km - grid.lower_km);
        if km < rise_km * (1.0 - TOLERANCE) {
            return Err(Error::InvalidPath(
                "the distance is less than the height difference between the ends of the slant path; increase the distance or reduce the height",
            ));
        } else if km <= rise_km * (1.0 + 1e-12) {
            return Ok(Elevation::from_deg(high));
        } else if length_at(low).is_ok_and(|longest| km > longest * (1.0 + TOLERANCE)) {
            return Err(Error::InvalidPath(
                "this distance and height give an elevation below 1°, the lowest for a slant path; reduce the distance, or use a horizontal path",
            ));
        }
        while high - low > 1e-9 * low {
            let middle = 0.5 * (low + high);
            *if length_at(middle).is_ok_and(|length_km| length_km < km) {
                &mut high
            } else {
                &mut low
            } = middle;
        }
        length_at(low).map(|_| Elevation::from_deg(high))
    }

    fn height_after(
        &self,
        air: Air,
        elevation: Elevation,
        length: Distance,
    ) -> Result<Distance, Error> {
        let km = Parameter::Distance.check(length.km(), 1e-4, MAX_DISTANCE_KM)?;
        let deg =
            Parameter::Elevation.check(elevation.deg(), ELEVATIONS_DEG[0], ELEVATIONS_DEG[1])?;
        // A straight ray over the effective Earth rises almost as the refracted ray does, so the
        // secant method converges in a few steps on this variable.
        let sine = small_sin::<Portable>(deg.to_radians());
        let straight_rise_km = |km: f64| {
            let excess = km * (km + 2.0 * EFFECTIVE_RADIUS_KM * sine);
            excess
                / (sqrt(EFFECTIVE_RADIUS_KM * EFFECTIVE_RADIUS_KM + excess) + EFFECTIVE_RADIUS_KM)
        };
        let target_rise_km = straight_rise_km(km);
        let (mut rise_km, mut previous) = (target_rise_km, [0.0; 2]);
        for _ in 0..30 {
            let height_km = self.lower_end.km() + rise_km;
            let traced_km = self.grid(air, height_km)?.ray::<Portable>(elevation)?.length_km;
            if (traced_km - km).abs() <= TOLERANCE * km {
                return Ok(Distance::from_km(height_km));
            }
            let traced_rise_km = straight_rise_km(traced_km);
            let slope = (rise_km - previous[0]) / (traced_rise_km - previous[1]);
            (previous, rise_km) =
                ([rise_km, traced_rise_km], rise_km + slope * (target_rise_km - traced_rise_km));
        }
        Err(Error::Ducted)
    }
}
