//! A path's elevation or its height, from the other and its length.

use super::layers::Layers;
use super::profile::Profile;
use super::ray::{ELEVATIONS_DEG, Elevation, Grid};
use crate::kernel::Portable;
use crate::kernel::double::{small_sin, sqrt};
use crate::link::air::Air;
use crate::link::path::level::MAX_DISTANCE_KM;
use crate::{Distance, Error, Parameter};

/// The rounding of a ray's length.
const TOLERANCE: f64 = 3e-7;
/// The Earth's, as standard refraction flattens it.
const EFFECTIVE_RADIUS_KM: f64 = 8500.0;

/// Where a slant path leads.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Aim {
    /// As the lower end sees the ray.
    pub elevation: Elevation,
    /// Of the far end, above the ground.
    pub height: Distance,
}

impl Layers<'_> {
    /// From any two of the elevation, the far end's height and the ray's length. `air` is the ground's.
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
                    "a slant path takes two of its elevation, its height and its distance",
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
                "the distance is less than the height, so no ray is that short",
            ));
        } else if km <= rise_km * (1.0 + 1e-12) {
            return Ok(Elevation::from_deg(high));
        } else if length_at(low).is_ok_and(|longest| km > longest * (1.0 + TOLERANCE)) {
            return Err(Error::InvalidPath(
                "that distance and that height make an elevation under 1°, which is too low for a slant path",
            ));
        }
        while high - low > 1e-9 * low {
            let middle = 0.5 * (low + high);
            *if length_at(middle).is_ok_and(|own| own < km) { &mut high } else { &mut low } =
                middle;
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
        // A straight ray over a larger Earth rises nearly as the true one, so the secant has little to do.
        let sine = small_sin::<Portable>(deg.to_radians());
        let straight_rise_km = |km: f64| {
            let excess = km * (km + 2.0 * EFFECTIVE_RADIUS_KM * sine);
            excess
                / (sqrt(EFFECTIVE_RADIUS_KM * EFFECTIVE_RADIUS_KM + excess) + EFFECTIVE_RADIUS_KM)
        };
        let wanted = straight_rise_km(km);
        let (mut rise_km, mut before) = (wanted, [0.0; 2]);
        for _ in 0..30 {
            let height_km = self.lower_end.km() + rise_km;
            let found_km = self.grid(air, height_km)?.ray::<Portable>(elevation)?.length_km;
            if (found_km - km).abs() <= TOLERANCE * km {
                return Ok(Distance::from_km(height_km));
            }
            let found = straight_rise_km(found_km);
            let slope = (rise_km - before[0]) / (found - before[1]);
            (before, rise_km) = ([rise_km, found], rise_km + slope * (wanted - found));
        }
        Err(Error::Ducted)
    }
}
