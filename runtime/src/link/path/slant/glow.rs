//! The noise that the lower end of a slant path sees.

use super::profile::Profile;
use super::ray::{Grid, NODES, Ray};
use crate::Wave;
use crate::kernel::{Exponential, Lanes, Wide};
use crate::link::path::noise::brightness_k;
use core::f64::consts::LN_10;

/// What is behind the far end.
const COSMIC_K: f64 = 2.73;
/// A cell for each node, and room to cut them at the faces of the fog, the rain and seven clouds.
/// Any further layer is spread over the cells that it touches.
const CELLS: usize = NODES + 16;
/// The pile is summed as this many shorter ones, side by side.
const PILES: usize = 8;
const ROWS: usize = CELLS / PILES;
/// Nothing comes through such an optical depth, and the product of a pile's stays a normal number.
const DARKEST: f64 = 16.0;

/// Where a cell's numbers are kept.
const fn place_of(cell: usize) -> usize {
    (cell % ROWS * PILES + cell / ROWS) % CELLS
}

/// The path as a pile of cells, each of which absorbs evenly.
#[derive(Clone, Debug)]
pub(super) struct Glow {
    count: usize,
    /// In their order: each cell's base and then the last one's top, and each cell's node.
    edges_km: [f64; CELLS + 1],
    nodes: [u8; CELLS],
    rises_km: [f32; CELLS],
    /// Straight up: the optical depth of gas and droplets, and that of rain for each dB/km.
    depths: [f32; CELLS],
    rain_depths: [f32; CELLS],
    /// The brightness at a cell's base, and how far above that its middle's is.
    bases_k: [f32; CELLS],
    steps_k: [f32; CELLS],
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
            rises_km: [0.0; CELLS],
            depths: [0.0; CELLS],
            rain_depths: [0.0; CELLS],
            bases_k: [0.0; CELLS],
            steps_k: [0.0; CELLS],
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
        let mut base_k = brightness_k(wave, profile.kelvin_at(grid.lower_km)) as f32;
        for cell in 0..glow.count.min(CELLS) {
            let (place, top_k) = (
                place_of(cell),
                brightness_k(wave, profile.kelvin_at(glow.edges_km[cell + 1])) as f32,
            );
            glow.rises_km[place] = grid.rises_km[usize::from(glow.nodes[cell]) % NODES];
            (glow.bases_k[place], glow.steps_k[place], base_k) =
                (base_k, 0.5 * (top_k - base_k), top_k);
        }
        glow
    }

    fn push(&mut self, node: usize, top_km: f64) {
        if let Some((own, edge_km)) =
            self.nodes.iter_mut().zip(&mut self.edges_km[1..]).nth(self.count)
        {
            (*own, *edge_km) = (node as u8, top_km);
            self.count += 1;
        }
    }

    /// The place of each cell that a layer touches, and its optical depth for 1 dB/km.
    fn overlaps(
        edges_km: &[f64],
        count: usize,
        [base_km, top_km]: [f64; 2],
    ) -> impl Iterator<Item = (usize, f64)> {
        let cells = edges_km.iter().zip(edges_km.iter().skip(1)).take(count);
        let cells = cells.take_while(move |(low, _)| **low < top_km).enumerate();
        cells.map(move |(cell, (low, high))| {
            (place_of(cell), 0.1 * LN_10 * (high.min(top_km) - low.max(base_km)).max(0.0))
        })
    }

    pub fn add_gas(&mut self, db_per_km_by_node: &[f64; NODES]) {
        let overlaps = Self::overlaps(&self.edges_km, self.count, [0.0, f64::INFINITY]);
        for ((place, overlap), node) in overlaps.zip(self.nodes) {
            self.depths[place] += (overlap * db_per_km_by_node[usize::from(node) % NODES]) as f32;
        }
    }

    pub fn add_droplets(&mut self, layer_km: [f64; 2], db_per_km: f64) {
        for (place, overlap) in Self::overlaps(&self.edges_km, self.count, layer_km) {
            self.depths[place] += (overlap * db_per_km) as f32;
        }
    }

    pub fn set_rain(&mut self, layer_km: [f64; 2]) {
        for (place, overlap) in Self::overlaps(&self.edges_km, self.count, layer_km) {
            self.rain_depths[place] = overlap as f32;
        }
    }

    #[inline(always)]
    pub fn kelvin<L: Lanes>(&self, ray: &Ray, rain_db_per_km: f64) -> f64 {
        let [mut through, mut own] = [[0.0; PILES]; 2];
        for pile in (0..PILES / L::Singles::LANES).map(|vector| vector * L::Singles::LANES) {
            let [part, kelvin] = self.piles::<L, L::Singles>(pile, ray, rain_db_per_km);
            part.store(&mut through[pile..]);
            kelvin.store(&mut own[pile..]);
        }
        let mut seen = self.cosmic_k;
        for pile in (0..PILES).rev() {
            seen = L::scalar_mul_add(through[pile], seen, own[pile]);
        }
        seen.into()
    }

    /// What passes through each of a vector of piles, and its own glow. A clear cell glows as its
    /// middle, and a dark one as its near edge.
    #[inline(always)]
    fn piles<L: Lanes, V: Wide<Item = f32>>(
        &self,
        first: usize,
        ray: &Ray,
        rain_db_per_km: f64,
    ) -> [V; 2] {
        let (fma, of, mut depths) = (V::fma::<L>, V::of, [V::of(0.0); ROWS]);
        for (row, depth) in depths.iter_mut().enumerate() {
            let place = (row * PILES + first) % CELLS;
            let upright = fma(
                V::load(&self.rain_depths[place..]),
                of(rain_db_per_km),
                V::load(&self.depths[place..]),
            );
            *depth = fma(upright, ray.obliquity_at(V::load(&self.rises_km[place..])), upright);
        }
        let (mut through, mut own) = (of(1.0), of(0.0));
        for (row, depth) in depths.into_iter().enumerate().rev() {
            let place = (row * PILES + first) % CELLS;
            let glow = V::load(&self.bases_k[place..])
                + V::load(&self.steps_k[place..]) / fma(of(0.3), depth, of(1.0));
            let part =
                V::exp_of_product::<L>(of(-1.0), depth.at_most(of(DARKEST))).at_most(of(1.0));
            (through, own) = (through * part, fma(part, own - glow, glow));
        }
        [through, own]
    }
}
