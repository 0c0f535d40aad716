//! The noise that the lower end of a slant path sees.

use super::profile::Profile;
use super::ray::{Grid, NODES, Ray};
use crate::Wave;
use crate::kernel::{Lanes, Real};
use crate::link::path::noise::brightness_k;
use core::f64::consts::LN_10;

/// What is behind the far end.
const COSMIC_K: f64 = 2.73;
/// A cell for each node, and room to cut them at the faces of the fog, the rain and seven clouds.
/// Any further layer is spread over the cells that it touches.
const CELLS: usize = NODES + 16;
const LANES: usize = 8;

/// The path as a pile of cells, each of which absorbs evenly.
#[derive(Clone, Debug)]
pub(super) struct Glow {
    count: usize,
    /// Each cell's base, and then the last one's top.
    edges_km: [f64; CELLS + 1],
    nodes: [u8; CELLS],
    /// Straight up: the optical depth of gas and droplets, and that of rain for each dB/km.
    depths: [f32; CELLS],
    rain_depths: [f32; CELLS],
    /// The brightness at each edge.
    edges_k: [f32; CELLS + 1],
    cosmic_k: f32,
}

impl Glow {
    /// With nothing in it yet. It is cut at each of `faces_km`.
    pub fn new(
        wave: Wave,
        profile: &Profile,
        grid: &Grid,
        faces_km: impl Iterator<Item = f64> + Clone,
    ) -> Self {
        let mut glow = Self {
            count: 0,
            edges_km: [grid.lower_km; CELLS + 1],
            nodes: [0; CELLS],
            depths: [0.0; CELLS],
            rain_depths: [0.0; CELLS],
            edges_k: [0.0; CELLS + 1],
            cosmic_k: brightness_k(wave, COSMIC_K) as f32,
        };
        let next_face_km =
            |km: f64| faces_km.clone().filter(|&face| face > km).fold(f64::INFINITY, f64::min);
        let (mut top_km, mut face_km, mut spare) =
            (grid.lower_km, next_face_km(grid.lower_km), CELLS - NODES);
        for (node, depth_km) in grid.depths_km.iter().enumerate().take(grid.count) {
            top_km += depth_km;
            while face_km < top_km && spare > 0 {
                glow.push(node, face_km);
                (face_km, spare) = (next_face_km(face_km), spare - 1);
            }
            glow.push(node, top_km);
        }
        for (kelvin, km) in glow.edges_k.iter_mut().zip(glow.edges_km).take(glow.count + 1) {
            *kelvin = brightness_k(wave, profile.kelvin_at(km)) as f32;
        }
        glow
    }

    fn push(&mut self, node: usize, top_km: f64) {
        if self.count < CELLS {
            (self.nodes[self.count], self.edges_km[self.count + 1]) = (node as u8, top_km);
            self.count += 1;
        }
    }

    /// Each cell's optical depth, in a layer of 1 dB/km.
    fn overlaps(
        edges_km: &[f64],
        count: usize,
        [base_km, top_km]: [f64; 2],
    ) -> impl Iterator<Item = f64> {
        let cells = edges_km.iter().zip(edges_km.iter().skip(1)).take(count);
        cells.map(move |(low, high)| 0.1 * LN_10 * (high.min(top_km) - low.max(base_km)).max(0.0))
    }

    pub fn add_gas(&mut self, db_per_km_by_node: &[f64; NODES]) {
        let overlaps = Self::overlaps(&self.edges_km, self.count, [0.0, f64::INFINITY]);
        for ((depth, overlap), node) in self.depths.iter_mut().zip(overlaps).zip(self.nodes) {
            *depth += (overlap * db_per_km_by_node[usize::from(node) % NODES]) as f32;
        }
    }

    pub fn add_droplets(&mut self, layer_km: [f64; 2], db_per_km: f64) {
        let overlaps = Self::overlaps(&self.edges_km, self.count, layer_km);
        self.depths
            .iter_mut()
            .zip(overlaps)
            .for_each(|(depth, own)| *depth += (own * db_per_km) as f32);
    }

    pub fn set_rain(&mut self, layer_km: [f64; 2]) {
        let overlaps = Self::overlaps(&self.edges_km, self.count, layer_km);
        self.rain_depths.iter_mut().zip(overlaps).for_each(|(depth, own)| *depth = own as f32);
    }

    /// A clear cell glows as its middle, and a dark one as its near edge.
    #[inline(always)]
    pub fn kelvin<L: Lanes>(&self, ray: &Ray, rain_db_per_km: f64) -> f64 {
        let (fma, mut seen) = (L::scalar_mul_add, self.cosmic_k);
        for vector in (0..self.count.div_ceil(LANES).min(CELLS / LANES)).rev() {
            let [mut obliquity, mut through, mut own] = [[0.0; LANES]; 3];
            for (lane, obliquity) in obliquity.iter_mut().enumerate() {
                *obliquity =
                    ray.obliquity[usize::from(self.nodes[vector * LANES + lane]).min(NODES - 1)];
            }
            for lane in 0..LANES {
                let cell = vector * LANES + lane;
                let upright = fma(self.rain_depths[cell], rain_db_per_km as f32, self.depths[cell]);
                let (depth, near) = (fma(upright, obliquity[lane], upright), self.edges_k[cell]);
                let glow = near + 0.5 * (self.edges_k[cell + 1] - near) / fma(0.3, depth, 1.0);
                through[lane] = f32::decay::<L>(-depth);
                own[lane] = glow * (1.0 - through[lane]);
            }
            // Neighbours are joined first, which shortens the wait.
            for pair in (0..LANES / 2).rev() {
                let (near, far) = (2 * pair, 2 * pair + 1);
                seen = fma(
                    through[near] * through[far],
                    seen,
                    fma(through[near], own[far], own[near]),
                );
            }
        }
        seen.into()
    }
}
