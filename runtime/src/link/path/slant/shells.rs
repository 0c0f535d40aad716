//! The geometry of a ray at any elevation, through spherical shells of air.
//!
//! Let u = n r, where r is the distance from the centre of the Earth, and q = u sin(elevation). By
//! Snell's law u² - q² is constant along a ray. If u is linear in the height h within a shell, the
//! length of the ray in that shell is exactly
//!
//! ```text
//! s = (h₂ - h₁) (u₁ + u₂) / (q₁ + q₂)
//! ```
//!
//! This stays finite where the ray is horizontal, so one method serves steep rays, level rays, and
//! rays that dip before they rise. The shells are thinnest at the lower end of the path and at the
//! ground. Their edges do not depend on the far end, so results change smoothly when it moves.

use super::atmosphere::Atmosphere;
use super::refractivity::{EARTH_RADIUS_KM, Refractivity, TOP_OF_AIR_KM};
use crate::kernel::double::sqrt;

/// The effective radius of the Earth under standard refraction, which is 4/3 of the true one.
pub(super) const EFFECTIVE_RADIUS_KM: f64 = 8495.0;
/// The rules below give at most 107 edges.
pub(super) const MAX_EDGES: usize = 112;
const THINNEST_KM: f64 = 0.025;
/// A shell is thicker than the thinnest by this fraction of its distance above the lower end.
const GROWTH_ABOVE: f64 = 0.25;
/// The same below the lower end, where the ray is nearly horizontal and so needs thinner shells.
const GROWTH_BELOW: f64 = 0.1;
/// The lowest du/dh. In a duct it is negative, and two points may be joined by many rays or none.
const MIN_SLOPE: f64 = 0.1;

/// A boundary between shells. Both values are relative to the lower end of the path, which keeps
/// their precision on a short horizontal path.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Edge {
    pub km: f64,
    /// The increase in u.
    pub rise_km: f64,
}

impl Edge {
    /// The edge at the height `km`, in the shell from `self` to `other`.
    pub fn towards(self, other: Self, km: f64) -> Self {
        let slope = (other.rise_km - self.rise_km) / (other.km - self.km);
        Self { km, rise_km: self.rise_km + slope * (km - self.km) }
    }
}

/// The direction of a ray at the lower end of the path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Launch {
    /// u at the lower end.
    pub radius_km: f64,
    /// q at the lower end. It is negative if the ray dips.
    pub radial_km: f64,
}

/// The part of a ray that is inside one shell.
pub(super) struct Chord {
    pub length_km: f64,
    /// The mean height along it above the middle of the shell, as a fraction of the thickness.
    pub offset: f64,
}

impl Launch {
    /// |q| at an edge, or zero if the ray does not dip that far.
    #[inline]
    pub fn radial_at(self, edge: Edge) -> f64 {
        let square = self.radial_km * self.radial_km;
        sqrt((square + edge.rise_km * (2.0 * self.radius_km + edge.rise_km)).max(0.0))
    }

    #[inline]
    pub fn cross(self, low: Edge, high: Edge) -> Chord {
        let (low_km, high_km) = (self.radial_at(low), self.radial_at(high));
        let per_km = 1.0 / (low_km + high_km).max(1e-100);
        let radii_km = 2.0 * self.radius_km + low.rise_km + high.rise_km;
        Chord {
            length_km: (high.km - low.km) * radii_km * per_km,
            offset: (low_km - high_km) * per_km * (1.0 / 6.0),
        }
    }

    /// The change in u down to the point at which the ray is horizontal.
    pub fn tangent_rise_km(self) -> f64 {
        let square = self.radial_km.min(0.0) * self.radial_km;
        -square / (self.radius_km + sqrt((self.radius_km * self.radius_km - square).max(0.0)))
    }

    /// The ray that is horizontal at an edge at or below the lower end.
    pub fn grazing(radius_km: f64, edge: Edge) -> Self {
        Self { radius_km, radial_km: -sqrt(-edge.rise_km * (2.0 * radius_km + edge.rise_km)) }
    }
}

/// The shells that a path may cross.
pub(super) struct Shells {
    /// From the lowest up. The last is the upper end of the path.
    edges: [Edge; MAX_EDGES],
    count: usize,
    /// u at the lower end.
    pub radius_km: f64,
    /// Whether the refraction in some shell was limited.
    pub has_duct: bool,
}

impl Shells {
    /// Builds the shells between two heights above the ground, and below them down to the ground
    /// or the first edge that `is_deep_enough`. That function also receives u at the lower end.
    pub fn new(
        atmosphere: &Atmosphere<'_>,
        refractivity: Refractivity,
        [lower_km, upper_km]: [f64; 2],
        is_deep_enough: &dyn Fn(f64, Edge) -> bool,
    ) -> Self {
        let centre_km = EARTH_RADIUS_KM + atmosphere.ground_km + lower_km;
        let space_km = TOP_OF_AIR_KM - atmosphere.ground_km - lower_km;
        let excess_km = |km: f64| match km < space_km {
            true => 1e-6 * refractivity.ppm(atmosphere.air_at(lower_km + km)) * (centre_km + km),
            false => 0.0,
        };
        let lower_excess_km = excess_km(0.0);
        let edge_at = |km| Edge { km, rise_km: km + (excess_km(km) - lower_excess_km) };
        let radius_km = centre_km + lower_excess_km;
        let mut shells =
            Self { edges: [Edge::default(); MAX_EDGES], count: 1, radius_km, has_duct: false };

        // A high antenna has thicker shells below it, so that their number stays bounded.
        let growth = GROWTH_BELOW * (1.0 + (lower_km / TOP_OF_AIR_KM).min(1.0));
        let mut edge = Edge::default();
        while edge.km > -lower_km && !is_deep_enough(radius_km, edge) {
            let thickness_km = THINNEST_KM + growth * (-edge.km).min(lower_km + edge.km);
            let km = if edge.km > space_km { space_km } else { edge.km - thickness_km };
            edge = shells.push(edge, edge_at(km.max(-lower_km)));
        }
        shells.edges[..shells.count.min(MAX_EDGES)].reverse();

        let (end_km, mut edge) = (upper_km - lower_km, Edge::default());
        while edge.km < end_km {
            let km = (edge.km + THINNEST_KM + GROWTH_ABOVE * edge.km).min(space_km);
            let next = shells.push(edge, edge_at(if edge.km < space_km { km } else { end_km }));
            shells.edges[(shells.count - 1) % MAX_EDGES] = edge.towards(next, next.km.min(end_km));
            edge = next;
        }
        shells
    }

    /// Adds the edge that follows `last`, and returns it with its refraction limited.
    fn push(&mut self, last: Edge, mut next: Edge) -> Edge {
        if (next.rise_km - last.rise_km) / (next.km - last.km) < MIN_SLOPE {
            next.rise_km = last.rise_km + MIN_SLOPE * (next.km - last.km);
            self.has_duct = true;
        }
        self.count = MAX_EDGES.min(self.count + 1);
        self.edges[(self.count - 1) % MAX_EDGES] = next;
        next
    }

    pub fn lowest(&self) -> Edge {
        self.edges[0]
    }

    fn highest(&self) -> Edge {
        self.edges[(self.count - 1) % MAX_EDGES]
    }

    /// The lower and upper edge of each shell that a ray crosses, from its lowest point up.
    pub fn crossed_by(&self, launch: Launch) -> impl Iterator<Item = [Edge; 2]> {
        let rise_km = launch.tangent_rise_km();
        let tops = self.edges.iter().take(self.count).skip(1);
        let pairs = self.edges.iter().zip(tops).map(|(&low, &high)| [low, high]);
        pairs.filter(move |[_, high]| high.rise_km > rise_km).map(move |[low, high]| {
            let km_per_rise = (high.km - low.km) / (high.rise_km - low.rise_km);
            let tangent = || Edge { km: high.km + km_per_rise * (rise_km - high.rise_km), rise_km };
            [if low.rise_km < rise_km { tangent() } else { low }, high]
        })
    }

    /// The length of a ray from the lower end to the upper end.
    pub fn length_km(&self, launch: Launch) -> f64 {
        let lengths = self.crossed_by(launch).map(|[low, high]| {
            launch.cross(low, high).length_km * if high.km <= 0.0 { 2.0 } else { 1.0 }
        });
        lengths.sum()
    }

    /// The height above the lower end that a rising ray reaches after `length_km`.
    pub fn height_after(&self, launch: Launch, mut length_km: f64) -> f64 {
        for [low, high] in self.crossed_by(launch) {
            let inside_km = launch.cross(low, high).length_km;
            if length_km < inside_km {
                // q is linear in the length along the ray.
                let [first, last] = [low, high].map(|edge| launch.radial_at(edge));
                let end = first + (last - first) * length_km / inside_km;
                let low_km = launch.radius_km + low.rise_km;
                let end_km = sqrt(low_km * low_km + (end - first) * (end + first));
                return low.km + length_km * (first + end) / (low_km + end_km);
            }
            length_km -= inside_km;
        }
        self.highest().km
    }

    /// The ray of this length, or `None` if even the ray that grazes the lowest edge is shorter.
    pub fn launch_for(&self, length_km: f64) -> Option<Launch> {
        let (radius_km, end_km) = (self.radius_km, self.highest().km);
        let grazing = Launch::grazing(radius_km, self.lowest());
        let longest_km = self.length_km(grazing);
        if length_km > longest_km {
            return None;
        }
        // Twice the effective radius times the sine of the elevation of a straight ray. It is nearly
        // linear in q, so the Illinois variant of false position needs only a few steps.
        let sine = |km: f64| end_km * (2.0 * EFFECTIVE_RADIUS_KM + end_km) / km.max(1e-100) - km;
        let miss = |km| sine(km) - sine(length_km);
        let mut kept = [grazing.radial_km, miss(longest_km)];
        let mut last = [if end_km > 0.0 { radius_km } else { 0.0 }, miss(end_km)];
        for _ in 0..100 {
            let radial_km = (kept[0] * last[1] - last[0] * kept[1]) / (last[1] - kept[1]);
            let traced_km = self.length_km(Launch { radius_km, radial_km });
            let next = [radial_km, miss(traced_km)];
            kept = if next[1] * last[1] < 0.0 { last } else { [kept[0], 0.5 * kept[1]] };
            last = next;
            if (traced_km - length_km).abs() <= 1e-11 * length_km {
                break;
            }
        }
        Some(Launch { radius_km, radial_km: last[0] })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link::{Air, Layers};

    #[test]
    fn there_is_room_for_every_edge_at_any_antenna_height() {
        let air = Air { kelvin: 288.0, dry_hpa: 1000.0, vapour_hpa: 10.0 };
        let layers = Layers { ground: crate::Distance::from_km(-0.5), ..Layers::default() };
        let atmosphere = Atmosphere::new(&layers, air);
        for lower_km in (0..3000).map(|step| 0.1 * f64::from(step)).chain([1e3, 1e6]) {
            let shells =
                Shells::new(&atmosphere, Refractivity::RADIO, [lower_km, 1e9], &|_, _| false);
            assert!(shells.count <= 107 && shells.lowest().km == -lower_km, "{lower_km}");
        }
    }
}
