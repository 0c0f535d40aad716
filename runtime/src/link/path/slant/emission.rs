//! The noise temperature at the lower end of a slant path, by radiative transfer.
//!
//! The path is divided into homogeneous cells: one per quadrature node, split at the boundaries of
//! fog, cloud and rain. Scattering is treated as absorption. Starting from the cosmic background,
//! each cell of optical depth τ changes the brightness temperature Tb as
//!
//! ```text
//! Tb ← Tb exp(-τ) + S (1 - exp(-τ))
//! S  = (B(middle) + 0.3 τ B(lower edge)) / (1 + 0.3 τ)
//! ```
//!
//! B is the Planck brightness temperature. The source term S is that of the middle of a transparent
//! cell and of the near edge of an opaque one, so thick cells stay accurate.

use super::ray::{Grid, NODES, Ray};
use super::standard::Standard;
use crate::Wave;
use crate::kernel::{Exponential, Lanes, Wide};
use crate::link::path::noise::brightness_k;
use core::f64::consts::LN_10;

/// The cosmic background, which is assumed to lie behind the upper end.
pub(super) const COSMIC_K: f64 = 2.73;
/// The factor of τ in the source term.
pub(super) const NEAR_EDGE_WEIGHT: f64 = 0.3;
/// One cell per node, and room to split them at the boundaries of fog, rain and seven clouds. Any
/// further layer is averaged over the cells that it overlaps.
const CELLS: usize = NODES + 16;
/// The cells form this many consecutive stacks, which are evaluated in parallel vector lanes.
const STACKS: usize = 8;
const ROWS: usize = CELLS / STACKS;
/// A cell of this optical depth is opaque. The limit keeps the transmittance of a stack from
/// becoming subnormal.
const MAX_OPTICAL_DEPTH: f64 = 16.0;

/// The storage index of a cell. The stacks are interleaved, so one load reads a cell of each.
const fn storage_index(cell: usize) -> usize {
    (cell % ROWS * STACKS + cell / ROWS) % CELLS
}

/// The thermal emission of a slant path, as a column of homogeneous cells.
#[derive(Clone, Debug)]
pub(super) struct Emission {
    count: usize,
    /// The cell boundaries, from the lowest up.
    edges_km: [f64; CELLS + 1],
    /// The quadrature node of each cell, from the lowest up. The arrays below use
    /// [`storage_index`].
    nodes: [u8; CELLS],
    rises_km: [f32; CELLS],
    /// The vertical optical depth of gases and droplets.
    depths: [f32; CELLS],
    /// The vertical optical depth of rain, per dB/km of specific attenuation.
    rain_depths: [f32; CELLS],
    /// The brightness temperature at the base of each cell.
    bases_k: [f32; CELLS],
    /// The brightness temperature at the middle of each cell, minus that at its base.
    steps_k: [f32; CELLS],
    cosmic_k: f32,
}

impl Emission {
    /// Creates transparent cells, split at each height in `boundaries_km`.
    pub fn new(
        wave: Wave,
        profile: &Standard,
        grid: &Grid,
        boundaries_km: impl Iterator<Item = f64> + Clone,
    ) -> Self {
        let mut emission = Self {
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
        let next_boundary_km = |km: f64| {
            boundaries_km.clone().filter(|&boundary| boundary > km).fold(f64::INFINITY, f64::min)
        };
        let (mut top_km, mut boundary_km, mut spare) =
            (grid.lower_km, next_boundary_km(grid.lower_km), CELLS - NODES);
        for (node, depth_km) in grid.depths_km.iter().enumerate().take(grid.count) {
            top_km += depth_km;
            while boundary_km < top_km && spare > 0 {
                emission.push(node, boundary_km);
                (boundary_km, spare) = (next_boundary_km(boundary_km), spare - 1);
            }
            emission.push(node, top_km);
        }
        let mut base_k = brightness_k(wave, profile.kelvin_at(grid.lower_km)) as f32;
        for cell in 0..emission.count.min(CELLS) {
            let (index, top_k) = (
                storage_index(cell),
                brightness_k(wave, profile.kelvin_at(emission.edges_km[cell + 1])) as f32,
            );
            emission.rises_km[index] = grid.rises_km[usize::from(emission.nodes[cell]) % NODES];
            (emission.bases_k[index], emission.steps_k[index], base_k) =
                (base_k, 0.5 * (top_k - base_k), top_k);
        }
        emission
    }

    fn push(&mut self, node: usize, top_km: f64) {
        if let Some((cell_node, edge_km)) =
            self.nodes.iter_mut().zip(&mut self.edges_km[1..]).nth(self.count)
        {
            (*cell_node, *edge_km) = (node as u8, top_km);
            self.count += 1;
        }
    }

    /// The storage index of each cell up to the top of a layer, and the vertical optical depth that
    /// 1 dB/km in the layer gives it.
    fn overlaps(
        edges_km: &[f64],
        count: usize,
        [base_km, top_km]: [f64; 2],
    ) -> impl Iterator<Item = (usize, f64)> {
        let cells = edges_km.iter().zip(edges_km.iter().skip(1)).take(count);
        let cells = cells.take_while(move |(low, _)| **low < top_km).enumerate();
        cells.map(move |(cell, (low, high))| {
            (storage_index(cell), 0.1 * LN_10 * (high.min(top_km) - low.max(base_km)).max(0.0))
        })
    }

    pub fn add_gas(&mut self, db_per_km_by_node: &[f64; NODES]) {
        let overlaps = Self::overlaps(&self.edges_km, self.count, [0.0, f64::INFINITY]);
        for ((index, overlap), node) in overlaps.zip(self.nodes) {
            self.depths[index] += (overlap * db_per_km_by_node[usize::from(node) % NODES]) as f32;
        }
    }

    pub fn add_droplets(&mut self, layer_km: [f64; 2], db_per_km: f64) {
        for (index, overlap) in Self::overlaps(&self.edges_km, self.count, layer_km) {
            self.depths[index] += (overlap * db_per_km) as f32;
        }
    }

    pub fn set_rain(&mut self, layer_km: [f64; 2]) {
        for (index, overlap) in Self::overlaps(&self.edges_km, self.count, layer_km) {
            self.rain_depths[index] = overlap as f32;
        }
    }

    /// The brightness temperature seen from the lower end along `ray`.
    #[inline(always)]
    pub fn kelvin<L: Lanes>(&self, ray: &Ray, rain_db_per_km: f64) -> f64 {
        let [mut transmittance, mut emitted_k] = [[0.0; STACKS]; 2];
        for stack in (0..STACKS / L::Singles::LANES).map(|vector| vector * L::Singles::LANES) {
            let [stack_transmittance, kelvin] =
                self.stacks::<L, L::Singles>(stack, ray, rain_db_per_km);
            stack_transmittance.store(&mut transmittance[stack..]);
            kelvin.store(&mut emitted_k[stack..]);
        }
        let mut sky_k = self.cosmic_k;
        for stack in (0..STACKS).rev() {
            sky_k = L::scalar_mul_add(transmittance[stack], sky_k, emitted_k[stack]);
        }
        sky_k.into()
    }

    /// The transmittance and emitted brightness temperature of one stack per lane, starting at
    /// stack `first`.
    #[inline(always)]
    fn stacks<L: Lanes, V: Wide<Item = f32>>(
        &self,
        first: usize,
        ray: &Ray,
        rain_db_per_km: f64,
    ) -> [V; 2] {
        let (fma, of, mut depths) = (V::fma::<L>, V::of, [V::of(0.0); ROWS]);
        for (row, depth) in depths.iter_mut().enumerate() {
            let index = (row * STACKS + first) % CELLS;
            let vertical = fma(
                V::load(&self.rain_depths[index..]),
                of(rain_db_per_km),
                V::load(&self.depths[index..]),
            );
            *depth = fma(vertical, ray.obliquity_at(V::load(&self.rises_km[index..])), vertical);
        }
        let (mut transmittance, mut emitted_k) = (of(1.0), of(0.0));
        for (row, depth) in depths.into_iter().enumerate().rev() {
            let index = (row * STACKS + first) % CELLS;
            let source_k = V::load(&self.bases_k[index..])
                + V::load(&self.steps_k[index..]) / fma(of(NEAR_EDGE_WEIGHT), depth, of(1.0));
            let cell_transmittance =
                V::exp_of_product::<L>(of(-1.0), depth.at_most(of(MAX_OPTICAL_DEPTH)))
                    .at_most(of(1.0));
            (transmittance, emitted_k) = (
                transmittance * cell_transmittance,
                fma(cell_transmittance, emitted_k - source_k, source_k),
            );
        }
        [transmittance, emitted_k]
    }
}
