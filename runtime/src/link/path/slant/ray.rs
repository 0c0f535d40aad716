//! The heights at which a path is sampled, and how obliquely a ray passes each.
//!
//! The nodes depend on neither the elevation nor the wave. So whatever is summed along a ray is
//! worked out once, as a weight on each node.

use super::profile::Profile;
use crate::kernel::double::{scalar_exp, scalar_ln, small_sin, sqrt};
use crate::kernel::{Lanes, Number, Wide};
use crate::link::air::Air;
use crate::link::path::level::MAX_DISTANCE_KM;
use crate::units::quantity;
use crate::{Error, Parameter};
use core::f64::consts::PI;

quantity! {
    /// Of a ray above the horizon, as its lower end sees it.
    Elevation: "degrees" from_deg deg;
}

/// Nothing lower has been checked, and the profile's faults would rule.
pub(super) const ELEVATIONS_DEG: [f64; 2] = [1.0, 90.0];
const EARTH_KM: f64 = 6371.0;
/// Above the sea: where the profile has its kinks, and where the air ends.
const CUTS_KM: [f64; 4] = [11.019, 26.0, 49.0, 100.0];
/// A part's nodes are even in ln(this + the height above the lower end).
const OFFSET_KM: f64 = 2.0;
/// A ray that flattens to this part of its first clearance is too near a duct to be summed.
const LEAST_CLEARANCE: f64 = 0.4;

const ORDER: usize = 6;
pub(super) const NODES: usize = ORDER * CUTS_KM.len();
/// Gauss and Legendre's points, and their weights.
const POINTS: [f64; ORDER] = [
    -0.932_469_514_203_152,
    -0.661_209_386_466_264_5,
    -0.238_619_186_083_196_9,
    0.238_619_186_083_196_9,
    0.661_209_386_466_264_5,
    0.932_469_514_203_152,
];
const WEIGHTS: [f64; ORDER] = [
    0.171_324_492_379_170_4,
    0.360_761_573_048_138_6,
    0.467_913_934_572_691,
    0.467_913_934_572_691,
    0.360_761_573_048_138_6,
    0.171_324_492_379_170_4,
];

/// Legendre's polynomials at `t`, up to the degree [`ORDER`].
const fn legendre(t: f64) -> [f64; ORDER + 1] {
    let (mut values, mut n) = ([1.0; ORDER + 1], 1);
    values[1] = t;
    while n < ORDER {
        let step = 1.0 / (n + 1) as f64;
        values[n + 1] = (2.0 - step) * t * values[n] - (1.0 - step) * values[n - 1];
        n += 1;
    }
    values
}

/// The share of each point's weight in the integral from -1 to `t`, of the polynomial through them all.
fn shares_below(t: f64) -> [f64; ORDER] {
    const AT_POINTS: [[f64; ORDER + 1]; ORDER] = {
        let (mut all, mut point) = ([[0.0; ORDER + 1]; ORDER], 0);
        while point < ORDER {
            all[point] = legendre(POINTS[point]);
            point += 1;
        }
        all
    };
    if t <= -1.0 || t >= 1.0 {
        return [if t > 0.0 { 1.0 } else { 0.0 }; ORDER];
    }
    let at_t = legendre(t);
    AT_POINTS.map(|own| {
        0.5 * (1..ORDER).fold(t + 1.0, |sum, n| sum + own[n] * (at_t[n + 1] - at_t[n - 1]))
    })
}

/// Something for each km of the path, summed along any ray.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Integral {
    straight_up: f64,
    by_node: [f32; NODES],
}

impl Integral {
    #[inline]
    pub fn add(&mut self, node: usize, amount: f64) {
        if let Some(own) = self.by_node.get_mut(node) {
            *own += amount as f32;
            self.straight_up += amount;
        }
    }

    pub fn add_scaled(&mut self, other: &Self, factor: f64) {
        self.straight_up += factor * other.straight_up;
        for (own, other) in self.by_node.iter_mut().zip(other.by_node) {
            *own += factor as f32 * other;
        }
    }

    #[inline(always)]
    pub fn along<L: Lanes>(&self, ray: &Ray) -> f64 {
        let mut sums = L::Singles::of(0.0);
        for node in (0..NODES / L::Singles::LANES).map(|vector| vector * L::Singles::LANES) {
            let (amounts, obliquity) =
                (Wide::load(&self.by_node[node..]), Wide::load(&ray.obliquity[node..]));
            sums = Number::fma::<L>(amounts, obliquity, sums);
        }
        self.straight_up + f64::from(sums.total())
    }
}

/// One height of a path. `depth_km` is its weight.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub depth_km: f64,
    pub air: Air,
}

/// The nodes between two heights above the ground.
#[derive(Clone, Debug)]
pub(super) struct Grid {
    pub lower_km: f64,
    pub upper_km: f64,
    /// The two ends of each part that is used, in the logarithm.
    parts: [[f64; 2]; CUTS_KM.len()],
    pub count: usize,
    pub depths_km: [f64; NODES],
    in_air: Integral,
    /// n r at the lower end, how far each node's is above it, and the least of those.
    radius_km: f64,
    pub rises_km: [f32; NODES],
    least_rise_km: f64,
    /// The radii between which the path is in the vacuum.
    vacuum_km: [f64; 2],
}

/// One elevation's way through a [`Grid`].
pub(super) struct Ray {
    /// At each node.
    obliquity: [f32; NODES],
    /// n r cos(elevation), which by Snell's law is the same all along, and how far that is below n r at the lower end.
    invariant_km: f32,
    clearance_km: f32,
    pub length_km: f64,
    /// Of the elevation.
    pub cosine: f64,
}

impl Ray {
    /// How much longer the ray is than its rise, as a part of that, where n r has risen so far.
    #[inline(always)]
    pub fn obliquity_at<V: Wide<Item = f32>>(&self, rise_km: V) -> V {
        let (invariant, above) =
            (V::splat(self.invariant_km), rise_km + V::splat(self.clearance_km));
        let square = above * (above + (invariant + invariant));
        invariant * invariant / (square + square.sqrt() * (above + invariant))
    }
}

/// The refractive index times the distance from the Earth's centre.
fn optical_radius_km(profile: &Profile, km: f64, air: Air) -> f64 {
    let per_k = 1.0 / air.kelvin;
    let ppm = (77.6 * air.dry_hpa + (72.0 + 3.75e5 * per_k) * air.vapour_hpa) * per_k;
    (1.0 + 1e-6 * ppm) * (EARTH_KM + profile.ground_km + km)
}

impl Grid {
    /// Gives `each` the nodes, from the lowest up.
    #[inline]
    pub fn new(
        profile: &Profile,
        [lower_km, upper_km]: [f64; 2],
        mut each: impl FnMut(usize, Node),
    ) -> Result<Self, Error> {
        Parameter::Height.check(lower_km, 0.0, MAX_DISTANCE_KM)?;
        Parameter::Height.check(upper_km, lower_km + 1e-6, MAX_DISTANCE_KM)?;
        let (mut base_km, top_of_air_km) = (lower_km, CUTS_KM[3] - profile.ground_km);
        let lowest = profile.air_at(lower_km);
        let mut grid = Self {
            lower_km,
            upper_km,
            parts: [[0.0; 2]; CUTS_KM.len()],
            count: 0,
            depths_km: [0.0; NODES],
            in_air: Integral::default(),
            radius_km: optical_radius_km(profile, lower_km, lowest),
            rises_km: [0.0; NODES],
            least_rise_km: 0.0,
            vacuum_km: [lower_km.max(top_of_air_km).min(upper_km), upper_km]
                .map(|km| EARTH_KM + profile.ground_km + km),
        };
        for cut_km in CUTS_KM {
            let top_km = upper_km.min(cut_km - profile.ground_km);
            let ends = [base_km, top_km].map(|km| grid.logarithm(km));
            let Some(part) = grid.parts.get_mut(grid.count / ORDER).filter(|_| top_km > base_km)
            else {
                continue;
            };
            (*part, base_km) = (ends, top_km);
            let (middle, half) = (0.5 * (ends[1] + ends[0]), 0.5 * (ends[1] - ends[0]));
            let (mut heights_km, mut airs) = ([0.0; ORDER], [lowest; ORDER]);
            for (km, point) in heights_km.iter_mut().zip(POINTS) {
                *km = scalar_exp(middle + half * point) - OFFSET_KM + lower_km;
            }
            profile.airs_at(&heights_km, &mut airs);
            for ((km, air), weight) in heights_km.into_iter().zip(airs).zip(WEIGHTS) {
                let (node, depth_km) =
                    (grid.count % NODES, weight * half * (km + OFFSET_KM - lower_km));
                let rise_km = optical_radius_km(profile, km, air) - grid.radius_km;
                (grid.rises_km[node], grid.depths_km[node]) = (rise_km as f32, depth_km);
                (grid.least_rise_km, grid.count) = (grid.least_rise_km.at_most(rise_km), node + 1);
                grid.in_air.add(node, depth_km);
                each(node, Node { depth_km, air });
            }
        }
        grid.in_air.straight_up = base_km - lower_km;
        Ok(grid)
    }

    fn logarithm(&self, km: f64) -> f64 {
        scalar_ln(OFFSET_KM + km - self.lower_km)
    }

    /// The path's length inside a layer.
    pub fn inside(&self, [base_km, top_km]: [f64; 2]) -> Integral {
        let mut length = Integral::default();
        let faces =
            [self.logarithm(base_km.max(self.lower_km)), self.logarithm(top_km.max(self.lower_km))];
        let parts = self.parts.iter().zip(self.depths_km.as_chunks::<ORDER>().0);
        for (part, (&[low, high], depths_km)) in parts.enumerate().take(self.count / ORDER) {
            if faces[0] < high && faces[1] > low {
                let place = |face: f64| 2.0 * (face - low) / (high - low) - 1.0;
                let (below, above) = (shares_below(place(faces[0])), shares_below(place(faces[1])));
                for point in 0..ORDER {
                    length.add(
                        part * ORDER + point,
                        depths_km[point] * (above[point] - below[point]),
                    );
                }
            }
        }
        length.straight_up = (top_km.min(self.upper_km) - base_km.max(self.lower_km)).max(0.0);
        length
    }

    #[inline(always)]
    pub fn ray<L: Lanes>(&self, elevation: Elevation) -> Result<Ray, Error> {
        let deg =
            Parameter::Elevation.check(elevation.deg(), ELEVATIONS_DEG[0], ELEVATIONS_DEG[1])?;
        let half_sine = small_sin::<L>(deg * (PI / 360.0));
        let versine = 2.0 * half_sine * half_sine;
        let clearance_km = self.radius_km * versine;
        if clearance_km + self.least_rise_km < LEAST_CLEARANCE * clearance_km {
            return Err(Error::Ducted);
        }
        let invariant_km = self.radius_km - clearance_km;
        let mut ray = Ray {
            obliquity: [0.0; NODES],
            invariant_km: invariant_km as f32,
            clearance_km: clearance_km as f32,
            length_km: 0.0,
            cosine: 1.0 - versine,
        };
        for node in (0..NODES / L::Singles::LANES).map(|vector| vector * L::Singles::LANES) {
            ray.obliquity_at(L::Singles::load(&self.rises_km[node..]))
                .store(&mut ray.obliquity[node..]);
        }
        ray.length_km = self.in_air.along::<L>(&ray);
        let [low, high] = self.vacuum_km;
        if high > low {
            let squared = invariant_km * invariant_km;
            ray.length_km += sqrt(high * high - squared) - sqrt(low * low - squared);
        }
        Ok(ray)
    }
}
