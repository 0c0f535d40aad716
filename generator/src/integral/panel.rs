//! Adaptive Gauss-Legendre quadrature on one panel of ln r. The parent module describes the method.

use crate::sphere::{Block, Component, LANES, MIN_SIZE_PARAMETER};
use std::array::from_fn;
use std::sync::LazyLock;

pub(super) type Lanes = [f64; LANES];

/// The Gauss-Legendre nodes on 0..1 (Abramowitz and Stegun, table 25.4).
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

/// For each node of each half of a panel, the coefficients that project its value onto the nodes of
/// the whole panel.
static PROJECTION: LazyLock<[[Lanes; LANES]; 2]> = LazyLock::new(|| {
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
    /// The width of a panel in ln r, relative to the width of the narrowest mode.
    pub relative_panel_width: f64,
    /// The tails of a mode are cut where they have fallen by a factor of exp(`e_folds`).
    pub e_folds: f64,
    /// Bisection stops when it changes a panel's integral by less than this fraction.
    pub convergence_tolerance: f64,
    /// The smallest mean step in ln r. Weakly absorbing water has resonances too narrow to resolve.
    /// Below this step they are only sampled, which leaves about 1e-4 of noise in extinction.
    pub finest_step: f64,
}

impl Precision {
    pub const EXACT: Self = Self {
        relative_panel_width: 0.8,
        e_folds: 25.0,
        convergence_tolerance: 1e-7,
        finest_step: 1e-4,
    };

    /// A precision whose error is a small fraction of a table's tolerance.
    pub fn for_tolerance(tolerance: f64) -> Self {
        if tolerance < 3e-4 {
            Self::EXACT
        } else {
            Self {
                relative_panel_width: 1.6,
                e_folds: 16.0,
                convergence_tolerance: 1e-4,
                finest_step: 2e-4,
            }
        }
    }
}

pub(super) struct Refiner<F> {
    pub solve: F,
    pub precision: Precision,
    pub ln_width: f64,
    /// For each bisection depth, the radii of a panel's nodes and of its midpoint, relative to the
    /// radius at its start.
    pub ratios: Vec<(Lanes, f64)>,
    /// If present, this collects the parts of the panels that bisection ends with.
    pub intervals: Option<Vec<Interval>>,
}

/// A part of a panel, with eight Gauss-Legendre nodes.
pub(super) struct Interval {
    pub sizes: Lanes,
    pub ln_width: f64,
}

impl<F: FnMut(&Lanes) -> Block> Refiner<F> {
    fn width_at(&self, depth: usize) -> f64 {
        self.ln_width / f64::from(1 << depth)
    }

    fn sizes(&self, x_start: f64, depth: usize) -> Lanes {
        self.ratios[depth].0.map(|ratio| x_start * ratio)
    }

    fn record(&mut self, x_start: f64, depth: usize) {
        if let Some(mut intervals) = self.intervals.take() {
            intervals.push(Interval {
                sizes: self.sizes(x_start, depth),
                ln_width: self.width_at(depth),
            });
            self.intervals = Some(intervals);
        }
    }

    /// The values at the eight nodes of the panel that starts at this size parameter.
    pub fn panel(&mut self, x_start: f64) -> Block {
        let coarse = self.solve_at_nodes(x_start, 0);
        // Far below the first resonance of any index, the efficiencies are smooth powers of x.
        if x_start < 0.01 {
            self.record(x_start, 0);
            return coarse;
        }
        self.refine(x_start, 0, &coarse)
    }

    fn solve_at_nodes(&mut self, x_start: f64, depth: usize) -> Block {
        if self.ratios.len() == depth {
            let width = self.width_at(depth);
            self.ratios.push((NODES.map(|node| (node * width).exp()), (0.5 * width).exp()));
        }
        let sizes = self.sizes(x_start, depth).map(|x| x.max(MIN_SIZE_PARAMETER));
        (self.solve)(&sizes)
    }

    /// Returns values at the panel's eight nodes that give the same integral as the converged
    /// efficiencies.
    fn refine(&mut self, x_start: f64, depth: usize, coarse: &Block) -> Block {
        let starts = [x_start, x_start * self.ratios[depth].1];
        let mut halves = starts.map(|start| self.solve_at_nodes(start, depth + 1));
        // The resonance ripple of large spheres is weak, so they can be sampled more coarsely.
        let finest_width = LANES as f64 * self.precision.finest_step * (1.0 + x_start / 300.0);
        let has_converged = |component: Component, tolerance_factor: f64| {
            let mean = |block: &Block| {
                block[component as usize]
                    .iter()
                    .zip(WEIGHTS)
                    .map(|(value, weight)| value * weight)
                    .sum::<f64>()
            };
            let fine = 0.5 * (mean(&halves[0]) + mean(&halves[1]));
            (fine - mean(coarse)).abs()
                <= tolerance_factor * self.precision.convergence_tolerance * fine
        };
        if self.width_at(depth + 1) > finest_width
            && !(has_converged(Component::Scattering, 1.0)
                && has_converged(Component::Absorption, 1.0)
                && has_converged(Component::Backscatter, 10.0))
        {
            halves = [0, 1].map(|half| self.refine(starts[half], depth + 1, &halves[half]));
        } else {
            starts.into_iter().for_each(|start| self.record(start, depth + 1));
        }
        let mut projected = Block::default();
        for (half, coefficients) in halves.iter().zip(&*PROJECTION) {
            for (sums, values) in projected.iter_mut().zip(half) {
                for (value, coefficient) in values.iter().zip(coefficients) {
                    *sums = from_fn(|lane| sums[lane] + value * coefficient[lane]);
                }
            }
        }
        projected
    }
}
