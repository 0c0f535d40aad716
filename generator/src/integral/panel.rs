//! One panel: its Gauss-Legendre nodes, and the halving that makes them converge.

use crate::sphere::{Block, LANES, MIN_SIZE_PARAMETER, Part};
use std::array::from_fn;
use std::sync::LazyLock;

pub(super) type Lanes = [f64; LANES];

/// Gauss-Legendre on 0..1 (Abramowitz and Stegun, table 25.4).
pub(super) const NODES: Lanes = {
    let x = [
        0.960_289_856_497_536_3,
        0.796_666_477_413_626_7,
        0.525_532_409_916_329,
        0.183_434_642_495_649_8,
    ];
    let (mut nodes, mut i) = ([0.0; LANES], 0);
    while i < 4 {
        (nodes[i], nodes[7 - i]) = (0.5 - 0.5 * x[i], 0.5 + 0.5 * x[i]);
        i += 1;
    }
    nodes
};
pub(super) const WEIGHTS: Lanes = {
    let w = [
        0.101_228_536_290_376_26,
        0.222_381_034_453_374_48,
        0.313_706_645_877_887_3,
        0.362_683_783_378_362,
    ];
    [w[0] / 2.0, w[1] / 2.0, w[2] / 2.0, w[3] / 2.0, w[3] / 2.0, w[2] / 2.0, w[1] / 2.0, w[0] / 2.0]
};

/// For each half of a panel and each of its nodes, what a sphere there adds to the panel's nodes.
static FOLD: LazyLock<[[Lanes; LANES]; 2]> = LazyLock::new(|| {
    let lagrange = |j: usize, at: f64| {
        (0..LANES)
            .filter(|&k| k != j)
            .map(|k| (at - NODES[k]) / (NODES[j] - NODES[k]))
            .product::<f64>()
    };
    from_fn(|half| {
        from_fn(|i| {
            from_fn(|j| 0.5 * WEIGHTS[i] * lagrange(j, 0.5 * (half as f64 + NODES[i])) / WEIGHTS[j])
        })
    })
});

#[derive(Clone, Copy, Debug)]
pub(crate) struct Precision {
    /// A panel's width over the narrowest mode's.
    pub panel: f64,
    /// How far the tails are followed down.
    pub e_folds: f64,
    /// The relative change on halving a panel below which the halves are kept.
    pub agreement: f64,
    /// The finest mean step in ln r. Clear water has resonances too narrow for any step; past this
    /// one they are only sampled, which leaves about 1e-4 of noise in extinction.
    pub finest_step: f64,
}

impl Precision {
    pub const EXACT: Self = Self { panel: 0.8, e_folds: 25.0, agreement: 1e-7, finest_step: 1e-4 };

    /// Leaves a small part of a table's tolerance to the integral.
    pub fn for_tolerance(tolerance: f64) -> Self {
        if tolerance < 3e-4 {
            Self::EXACT
        } else {
            Self { panel: 1.6, e_folds: 16.0, agreement: 1e-4, finest_step: 2e-4 }
        }
    }
}

pub(super) struct Refiner<F> {
    pub solve: F,
    pub precision: Precision,
    pub ln_width: f64,
    /// For each depth, the radii of a panel's nodes and of its middle over that of its start.
    pub ratios: Vec<(Lanes, f64)>,
}

impl<F: FnMut(&Lanes) -> Block> Refiner<F> {
    fn width_at(&self, depth: usize) -> f64 {
        self.ln_width / f64::from(1 << depth)
    }

    pub fn on_nodes(&mut self, x_start: f64, depth: usize) -> Block {
        if self.ratios.len() == depth {
            let width = self.width_at(depth);
            self.ratios.push((NODES.map(|node| (node * width).exp()), (0.5 * width).exp()));
        }
        (self.solve)(&self.ratios[depth].0.map(|ratio| (x_start * ratio).max(MIN_SIZE_PARAMETER)))
    }

    /// Values on a panel's nodes that integrate as its converged spheres do.
    pub fn refine(&mut self, x_start: f64, depth: usize, coarse: &Block) -> Block {
        let starts = [x_start, x_start * self.ratios[depth].1];
        let mut halves = starts.map(|start| self.on_nodes(start, depth + 1));
        // The ripple of large spheres is weak, so they can be sampled more thinly.
        let finest_width = LANES as f64 * self.precision.finest_step * (1.0 + x_start / 300.0);
        let agrees = |part: Part, leeway: f64| {
            let mean = |block: &Block| {
                block[part as usize]
                    .iter()
                    .zip(WEIGHTS)
                    .map(|(value, weight)| value * weight)
                    .sum::<f64>()
            };
            let fine = 0.5 * (mean(&halves[0]) + mean(&halves[1]));
            (fine - mean(coarse)).abs() <= leeway * self.precision.agreement * fine
        };
        if self.width_at(depth + 1) > finest_width
            && !(agrees(Part::Scattering, 1.0)
                && agrees(Part::Absorption, 1.0)
                && agrees(Part::Backscatter, 10.0))
        {
            halves = [0, 1].map(|half| self.refine(starts[half], depth + 1, &halves[half]));
        }
        let mut folded = Block::default();
        for (half, shares) in halves.iter().zip(&*FOLD) {
            for (sums, values) in folded.iter_mut().zip(half) {
                for (value, share) in values.iter().zip(shares) {
                    *sums = from_fn(|lane| sums[lane] + value * share[lane]);
                }
            }
        }
        folded
    }
}
