//! Ray tracing through a spherically stratified atmosphere.
//!
//! By Snell's law, c = n r cos(elevation) is constant along a ray, where r is the distance from the
//! centre of the Earth. The integral of a quantity γ along the ray is therefore
//!
//! ```text
//! ∫ γ ds = ∫ γ n r / √(n² r² - c²) dh
//! ```
//!
//! ITU-R P.676 sums 922 layers. Here the path is split into at most four segments, each with six
//! Gauss-Legendre nodes in ln(2 km + height above the lower end), which agrees to 0.1 %.
//!
//! The nodes depend on neither elevation nor frequency. Each integrand is therefore stored once as
//! a weight per node, and an elevation costs one dot product with the obliquity ds/dh - 1. The
//! vertical integral is kept separately, in double precision.

use super::refractivity::{EARTH_RADIUS_KM, Refractivity, TOP_OF_AIR_KM};
use super::standard::Standard;
use crate::kernel::double::{scalar_exp, scalar_ln, small_sin, sqrt};
use crate::kernel::{Lanes, Number, Portable, Wide};
use crate::link::air::Air;
use crate::link::path::horizontal::MAX_DISTANCE_KM;
use crate::units::quantity;
use crate::{Error, Parameter};
use core::f64::consts::PI;

quantity! {
    /// The apparent elevation angle of a ray above the horizon, at the lower end of the path.
    Elevation: "degrees" from_deg deg;
}

/// The sine of an elevation from -90 to 90°.
pub(super) fn sine_of(deg: f64) -> f64 {
    small_sin::<Portable>(deg.to_radians())
}

/// Lower elevations have not been validated, and errors in the profile would dominate there.
pub(super) const ELEVATIONS_DEG: [f64; 2] = [1.0, 90.0];
/// The tops of the quadrature segments above sea level. They follow the changes of slope in the
/// profile, and the last is the top of the atmosphere.
const SEGMENT_TOPS_KM: [f64; 4] = [11.019, 26.0, 49.0, TOP_OF_AIR_KM];
/// The variable of integration is ln(`OFFSET_KM` + height above the lower end).
const OFFSET_KM: f64 = 2.0;
/// If n r - c falls below this fraction of its value at the lower end, the ray is too close to
/// ducting for the quadrature.
const MIN_CLEARANCE: f64 = 0.4;

const ORDER: usize = 6;
pub(super) const NODES: usize = ORDER * SEGMENT_TOPS_KM.len();
/// The Gauss-Legendre abscissae and weights on [-1, 1].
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

/// The Legendre polynomials of degree 0 to [`ORDER`] at `t`.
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

/// The fraction of each quadrature weight that integrates the interpolating polynomial from -1 to
/// `t`. This lets a layer end between nodes.
fn weight_fractions_below(t: f64) -> [f64; ORDER] {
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
    AT_POINTS.map(|at_point| {
        0.5 * (1..ORDER).fold(t + 1.0, |sum, n| sum + at_point[n] * (at_t[n + 1] - at_t[n - 1]))
    })
}

/// The integral of a quantity per km along a ray, stored so that it suits any elevation.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Integral {
    vertical: f64,
    by_node: [f32; NODES],
}

impl Integral {
    #[inline]
    pub fn add(&mut self, node: usize, amount: f64) {
        if let Some(weight) = self.by_node.get_mut(node) {
            *weight += amount as f32;
            self.vertical += amount;
        }
    }

    pub fn add_scaled(&mut self, other: &Self, factor: f64) {
        self.vertical += factor * other.vertical;
        for (weight, other) in self.by_node.iter_mut().zip(other.by_node) {
            *weight += factor as f32 * other;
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
        self.vertical + f64::from(sums.total())
    }
}

/// A quadrature node: its weight in km of height, and the atmospheric conditions there.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub depth_km: f64,
    pub air: Air,
}

/// The quadrature nodes between two heights above the ground.
#[derive(Clone, Debug)]
pub(super) struct Grid {
    pub lower_km: f64,
    pub upper_km: f64,
    /// The limits of each segment in use, in the logarithmic variable of integration.
    segments: [[f64; 2]; SEGMENT_TOPS_KM.len()],
    pub count: usize,
    pub depths_km: [f64; NODES],
    /// The path length inside the atmosphere.
    in_air: Integral,
    /// n r at the lower end.
    radius_km: f64,
    /// n r at each node, minus its value at the lower end.
    pub rises_km: [f32; NODES],
    min_rise_km: f64,
    /// The radii between which the path is above the atmosphere.
    vacuum_km: [f64; 2],
}

/// A ray through a [`Grid`] at one elevation.
pub(super) struct Ray {
    /// ds/dh - 1 at each node.
    obliquity: [f32; NODES],
    /// The Snell invariant c = n r cos(elevation).
    invariant_km: f32,
    /// n r - c at the lower end, stored separately to avoid cancellation in single precision.
    clearance_km: f32,
    pub length_km: f64,
    pub cos_elevation: f64,
}

impl Ray {
    /// ds/dh - 1 where n r is `rise_km` above its value at the lower end, in a form that has no
    /// cancellation near the zenith.
    #[inline(always)]
    pub fn obliquity_at<V: Wide<Item = f32>>(&self, rise_km: V) -> V {
        let (invariant, above) =
            (V::splat(self.invariant_km), rise_km + V::splat(self.clearance_km));
        let square = above * (above + (invariant + invariant));
        invariant * invariant / (square + square.sqrt() * (above + invariant))
    }
}

impl Grid {
    /// Builds the grid and calls `visit` with each node, from the lowest up.
    #[inline]
    pub fn new(
        profile: &Standard,
        refractivity: Refractivity,
        [lower_km, upper_km]: [f64; 2],
        mut visit: impl FnMut(usize, Node),
    ) -> Result<Self, Error> {
        Parameter::Height.check(lower_km, 0.0, MAX_DISTANCE_KM)?;
        Parameter::Height.check(upper_km, lower_km + 1e-6, MAX_DISTANCE_KM)?;
        let (mut base_km, top_of_air_km) = (lower_km, TOP_OF_AIR_KM - profile.ground_km);
        let lowest = profile.air_at(lower_km);
        // n r: the refractive index times the distance from the centre of the Earth.
        let optical_radius_km = |km: f64, air| {
            (1.0 + 1e-6 * refractivity.ppm(air)) * (EARTH_RADIUS_KM + profile.ground_km + km)
        };
        let mut grid = Self {
            lower_km,
            upper_km,
            segments: [[0.0; 2]; SEGMENT_TOPS_KM.len()],
            count: 0,
            depths_km: [0.0; NODES],
            in_air: Integral::default(),
            radius_km: optical_radius_km(lower_km, lowest),
            rises_km: [0.0; NODES],
            min_rise_km: 0.0,
            vacuum_km: [lower_km.max(top_of_air_km).min(upper_km), upper_km]
                .map(|km| EARTH_RADIUS_KM + profile.ground_km + km),
        };
        for segment_top_km in SEGMENT_TOPS_KM {
            let top_km = upper_km.min(segment_top_km - profile.ground_km);
            let ends = [base_km, top_km].map(|km| grid.logarithm(km));
            let Some(segment) =
                grid.segments.get_mut(grid.count / ORDER).filter(|_| top_km > base_km)
            else {
                continue;
            };
            (*segment, base_km) = (ends, top_km);
            let (middle, half) = (0.5 * (ends[1] + ends[0]), 0.5 * (ends[1] - ends[0]));
            let (mut heights_km, mut airs) = ([0.0; ORDER], [lowest; ORDER]);
            for (km, point) in heights_km.iter_mut().zip(POINTS) {
                *km = scalar_exp(middle + half * point) - OFFSET_KM + lower_km;
            }
            profile.airs_at(&heights_km, &mut airs);
            for ((km, air), weight) in heights_km.into_iter().zip(airs).zip(WEIGHTS) {
                let (node, depth_km) =
                    (grid.count % NODES, weight * half * (km + OFFSET_KM - lower_km));
                let rise_km = optical_radius_km(km, air) - grid.radius_km;
                (grid.rises_km[node], grid.depths_km[node]) = (rise_km as f32, depth_km);
                (grid.min_rise_km, grid.count) = (grid.min_rise_km.at_most(rise_km), node + 1);
                grid.in_air.add(node, depth_km);
                visit(node, Node { depth_km, air });
            }
        }
        grid.in_air.vertical = base_km - lower_km;
        Ok(grid)
    }

    fn logarithm(&self, km: f64) -> f64 {
        scalar_ln(OFFSET_KM + km - self.lower_km)
    }

    /// The length of the path inside a layer.
    pub fn inside(&self, [base_km, top_km]: [f64; 2]) -> Integral {
        let mut length = Integral::default();
        let boundaries =
            [self.logarithm(base_km.max(self.lower_km)), self.logarithm(top_km.max(self.lower_km))];
        let segments = self.segments.iter().zip(self.depths_km.as_chunks::<ORDER>().0);
        for (segment, (&[low, high], depths_km)) in segments.enumerate().take(self.count / ORDER) {
            if boundaries[0] < high && boundaries[1] > low {
                let abscissa = |boundary: f64| 2.0 * (boundary - low) / (high - low) - 1.0;
                let (below, above) = (
                    weight_fractions_below(abscissa(boundaries[0])),
                    weight_fractions_below(abscissa(boundaries[1])),
                );
                for point in 0..ORDER {
                    length.add(
                        segment * ORDER + point,
                        depths_km[point] * (above[point] - below[point]),
                    );
                }
            }
        }
        length.vertical = (top_km.min(self.upper_km) - base_km.max(self.lower_km)).max(0.0);
        length
    }

    #[inline(always)]
    pub fn ray<L: Lanes>(&self, elevation: Elevation) -> Result<Ray, Error> {
        let deg =
            Parameter::Elevation.check(elevation.deg(), ELEVATIONS_DEG[0], ELEVATIONS_DEG[1])?;
        let half_sine = small_sin::<L>(deg * (PI / 360.0));
        let versine = 2.0 * half_sine * half_sine;
        let clearance_km = self.radius_km * versine;
        if clearance_km + self.min_rise_km < MIN_CLEARANCE * clearance_km {
            return Err(Error::Ducted);
        }
        let invariant_km = self.radius_km - clearance_km;
        let mut ray = Ray {
            obliquity: [0.0; NODES],
            invariant_km: invariant_km as f32,
            clearance_km: clearance_km as f32,
            length_km: 0.0,
            cos_elevation: 1.0 - versine,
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
