//! Solves for the elevation or the end height of a slant path, given the other and the path length.
//!
//! The solvers invert the ray tracer that will be used for the path, so their results include
//! refraction. In the standard atmosphere from 1° up, the elevation is found by bisection. The height
//! is found by the secant method, starting from a straight ray over an Earth with the 4/3 effective
//! radius.

use super::atmosphere::Atmosphere;
use super::layers::Layers;
use super::ray::{ELEVATIONS_DEG, Elevation, Grid, sine_of};
use super::refractivity::Refractivity;
use super::shells::{EFFECTIVE_RADIUS_KM, Launch, Shells};
use super::standard::Standard;
use crate::kernel::Portable;
use crate::kernel::double::sqrt;
use crate::link::air::Air;
use crate::link::path::horizontal::MAX_DISTANCE_KM;
use crate::{Distance, Error, Parameter, Wave};

/// The relative rounding error of a ray length, which is partly summed in single precision.
const TOLERANCE: f64 = 3e-7;
const TOO_SHORT: Error = Error::InvalidPath(
    "the distance is less than the height difference between the ends of the path; increase the distance or reduce the height",
);
const TOO_LOW: Error = Error::InvalidPath(
    "this distance and height give an elevation below 1°; reduce the distance, or describe the path by the heights of its two antennas",
);

/// The elevation and end height of a slant path, as [`Layers::aim`] returns them.
#[doc(alias = "pointing")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Aim {
    /// The apparent elevation at the lower end. Between two antennas, it is negative if the ray dips
    /// before it rises.
    pub elevation: Elevation,
    /// The height of the upper end above the ground.
    pub height: Distance,
    /// The height of the lower end above the ground.
    pub lower_end: Distance,
}

impl Layers<'_> {
    /// Returns the elevation and end height of a slant path, given exactly two of the elevation,
    /// the height of the upper end above the ground, and the length of the refracted ray.
    ///
    /// `air` is the atmospheric conditions at the ground. If the elevation and the height are
    /// given, they are returned unchanged and are not validated. The ray bends as a radio wave
    /// does in the standard atmosphere. Use [`Layers::aim_at`] for an optical link or a
    /// [`Layers::profile`].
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
        Solver { layers: self, refractivity: Refractivity::RADIO, air }
            .aim(elevation, height, length)
    }

    /// Like [`Layers::aim`], with the refractivity of air at this frequency, and through the
    /// [`Layers::profile`] if there is one. Light bends less than radio waves do.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`Layers::aim`].
    #[inline]
    pub fn aim_at(
        &self,
        wave: Wave,
        air: Air,
        elevation: Option<Elevation>,
        height: Option<Distance>,
        length: Option<Distance>,
    ) -> Result<Aim, Error> {
        let solver = Solver { layers: self, refractivity: Refractivity::at(wave), air };
        match (self.profile, elevation, height, length) {
            (Some(_), Some(elevation), None, Some(length)) => solver.aim(
                Some(elevation),
                Some(solver.height_in_profile(elevation, length)?),
                None,
            ),
            (Some(_), None, Some(height), Some(length)) => {
                solver.aim(Some(solver.elevation_in_profile(height, length)?), Some(height), None)
            }
            _ => solver.aim(elevation, height, length),
        }
    }

    /// Finds the ray between two antennas, for [`Models::trace`](crate::link::Models::trace).
    ///
    /// `heights` are those of the antennas above the ground, in either order, and they replace
    /// [`Layers::lower_end`]. `distance` is the straight line between the antennas. Any elevation
    /// is possible, and the ray may dip before it rises. The ground is a smooth sphere.
    ///
    /// # Errors
    ///
    /// - [`Error::BeyondHorizon`] if the ray would meet the ground, either in this atmosphere or
    ///   under the standard refraction of a 4/3 Earth.
    /// - [`Error::InvalidPath`] if the distance is less than the difference of the heights, or if a
    ///   layer has no thickness or two clouds overlap.
    /// - [`Error::OutOfRange`] if a height, the distance or a value in these layers is outside its
    ///   range.
    #[doc(alias("two antennas", "line of sight", "horizon"))]
    pub fn aim_between(
        &self,
        wave: Wave,
        air: Air,
        heights: [Distance; 2],
        distance: Distance,
    ) -> Result<Aim, Error> {
        let [first, second] =
            heights.map(|height| Parameter::Height.check(height.km(), 0.0, MAX_DISTANCE_KM));
        let [lower_km, upper_km] = [first?.min(second?), first?.max(second?)];
        let solver = Solver { layers: self, refractivity: Refractivity::at(wave), air };
        Ok(Aim {
            elevation: solver.elevation_between([lower_km, upper_km], distance)?,
            height: Distance::from_km(upper_km),
            lower_end: Distance::from_km(lower_km),
        })
    }
}

struct Solver<'a> {
    layers: &'a Layers<'a>,
    refractivity: Refractivity,
    air: Air,
}

/// Checks an elevation and a path length, and returns the sine of the first and the second in km.
fn checked_sine_and_km(elevation: Elevation, length: Distance) -> Result<(f64, f64), Error> {
    let km = Parameter::Distance.check(length.km(), 1e-4, MAX_DISTANCE_KM)?;
    let deg = Parameter::Elevation.check(elevation.deg(), ELEVATIONS_DEG[0], ELEVATIONS_DEG[1])?;
    Ok((sine_of(deg), km))
}

impl Solver<'_> {
    /// Solves in the standard atmosphere.
    fn aim(
        &self,
        elevation: Option<Elevation>,
        height: Option<Distance>,
        length: Option<Distance>,
    ) -> Result<Aim, Error> {
        let (elevation, height) = match (elevation, height, length) {
            (Some(elevation), Some(height), None) => (elevation, height),
            (Some(elevation), None, Some(length)) => {
                (elevation, self.height_after(elevation, length)?)
            }
            (None, Some(height), Some(length)) => (self.elevation_to(height, length)?, height),
            _ => {
                return Err(Error::InvalidPath(
                    "a slant path needs exactly two of elevation, height and distance",
                ));
            }
        };
        Ok(Aim { elevation, height, lower_end: self.layers.lower_end })
    }

    fn grid(&self, height_km: f64) -> Result<Grid, Error> {
        self.layers.check(false)?;
        let profile = Standard::new(self.air, self.layers.ground.km());
        let heights_km = [self.layers.lower_end.km(), height_km];
        Grid::new(&profile, self.refractivity, heights_km, |_, _| {})
    }

    #[inline(never)]
    fn elevation_between(
        &self,
        heights_km: [f64; 2],
        length: Distance,
    ) -> Result<Elevation, Error> {
        self.layers.check(false)?;
        let km = Parameter::Distance.check(length.km(), 1e-12, MAX_DISTANCE_KM)?;
        let rise_km = heights_km[1] - heights_km[0];
        if km < rise_km * (1.0 - TOLERANCE) {
            return Err(TOO_SHORT);
        } else if km <= rise_km * (1.0 + 1e-12) {
            return Ok(Elevation::from_deg(90.0));
        }
        // Stronger refraction than the standard would carry the ray further, but not dependably.
        let standard_horizon_km: f64 =
            heights_km.iter().map(|km| sqrt(km * (2.0 * EFFECTIVE_RADIUS_KM + km))).sum();
        let is_in_sight = km <= standard_horizon_km;
        let atmosphere = Atmosphere::new(self.layers, self.air);
        // A ray is never steeper in its dip than at the lower end, which bounds its length.
        let shells = Shells::new(&atmosphere, self.refractivity, heights_km, &|radius_km, edge| {
            let radial_km = Launch::grazing(radius_km, edge).radial_km;
            is_in_sight && 2.0 * edge.km * (radius_km + edge.rise_km) < km * radial_km
        });
        let Some(launch) = shells.launch_for(km).filter(|_| is_in_sight) else {
            let grazing_km = shells.length_km(Launch::grazing(shells.radius_km, shells.lowest()));
            let horizon_km = grazing_km.min(standard_horizon_km);
            return Err(Error::BeyondHorizon { distance_km: km, horizon_km });
        };
        let sine = (launch.radial_km / launch.radius_km).min(1.0);
        Ok(Elevation::from_deg(libm::asin(sine).to_degrees()))
    }

    fn elevation_in_profile(&self, height: Distance, length: Distance) -> Result<Elevation, Error> {
        let lower_km = Parameter::Height.check(self.layers.lower_end.km(), 0.0, MAX_DISTANCE_KM)?;
        let upper_km = Parameter::Height.check(height.km(), lower_km + 1e-6, MAX_DISTANCE_KM)?;
        match self.elevation_between([lower_km, upper_km], length) {
            Ok(elevation) if elevation.deg() < ELEVATIONS_DEG[0] * (1.0 - 1e-7) => Err(TOO_LOW),
            Err(Error::BeyondHorizon { .. }) => Err(TOO_LOW),
            other => other,
        }
    }

    #[inline(never)]
    fn height_in_profile(&self, elevation: Elevation, length: Distance) -> Result<Distance, Error> {
        let (sine, km) = checked_sine_and_km(elevation, length)?;
        let lower_km = Parameter::Height.check(self.layers.lower_end.km(), 0.0, MAX_DISTANCE_KM)?;
        let atmosphere = Atmosphere::new(self.layers, self.air);
        let heights_km = [lower_km, lower_km + km];
        let shells = Shells::new(&atmosphere, self.refractivity, heights_km, &|_, _| true);
        let launch = Launch { radius_km: shells.radius_km, radial_km: shells.radius_km * sine };
        Ok(Distance::from_km(lower_km + shells.height_after(launch, km)))
    }

    fn elevation_to(&self, height: Distance, length: Distance) -> Result<Elevation, Error> {
        let (grid, km) = (self.grid(height.km())?, length.km());
        Parameter::Distance.check(km, 0.0, MAX_DISTANCE_KM)?;
        let length_at =
            |deg| grid.ray::<Portable>(Elevation::from_deg(deg)).map(|ray| ray.length_km);
        let ([mut low, mut high], rise_km) = (ELEVATIONS_DEG, grid.upper_km - grid.lower_km);
        if km < rise_km * (1.0 - TOLERANCE) {
            return Err(TOO_SHORT);
        } else if km <= rise_km * (1.0 + 1e-12) {
            return Ok(Elevation::from_deg(high));
        } else if length_at(low).is_ok_and(|longest| km > longest * (1.0 + TOLERANCE)) {
            return Err(TOO_LOW);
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

    fn height_after(&self, elevation: Elevation, length: Distance) -> Result<Distance, Error> {
        let (sine, km) = checked_sine_and_km(elevation, length)?;
        // A straight ray over the effective Earth rises almost as the refracted ray does, so the
        // secant method converges in a few steps on this variable.
        let straight_rise_km = |km: f64| {
            let excess = km * (km + 2.0 * EFFECTIVE_RADIUS_KM * sine);
            excess
                / (sqrt(EFFECTIVE_RADIUS_KM * EFFECTIVE_RADIUS_KM + excess) + EFFECTIVE_RADIUS_KM)
        };
        let target_rise_km = straight_rise_km(km);
        let (mut rise_km, mut previous) = (target_rise_km, [0.0; 2]);
        for _ in 0..30 {
            let height_km = self.layers.lower_end.km() + rise_km;
            let traced_km = self.grid(height_km)?.ray::<Portable>(elevation)?.length_km;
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
