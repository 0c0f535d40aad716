//! Adaptive placement of a table's grid nodes.
//!
//! An evenly spaced axis starts with one cell. Each axis is probed separately, inside its cells and
//! on the nodes of the other axes. The error of a cubic spline falls as the fourth power of the
//! cell width, which predicts how many cells an evenly spaced axis needs. On an uneven axis, only
//! the cells that miss the target are split.

use super::audit::{Errors, ROUNDING_FLOOR, compare, target_error, worst};
use super::nodes::{cells, check_points, even, is_adjustable, is_continuous, resolving_axis};
use super::sample::Sampler;
use crate::spec::AxisSpec;
use crate::water::Model;
use crate::{Error, Spec};
use fogtab::grid::{Axis, MAX_AXIS_NODES, MAX_GRID_NODES, Spacing};
use fogtab::{Quantity, Table};

/// Before this many rounds, the errors are too unreliable to predict the final grid size.
const ROUNDS_TO_SETTLE: usize = 3;
const MAX_ROUNDS: usize = 24;
/// An axis stops growing after this many consecutive rounds that fail to lower its error.
const MAX_STALLS: usize = 3;

/// The refinement state of one axis.
#[derive(Default)]
struct AxisState {
    /// Whether refinement may add nodes, which it may for a range without `points`.
    is_refinable: bool,
    /// The number of cells that shows every feature. With fewer, the error is erratic.
    resolving_cells: usize,
    /// The ratio of error to target at each probed wavelength. On the wavelength axis, that is one
    /// per cell.
    error_ratios: Vec<f64>,
    /// The largest error ratio before the axis grew, if it grew in the last round.
    before_growth: Option<f64>,
    stalls: usize,
}

impl AxisState {
    fn worst(&self) -> f64 {
        self.error_ratios.iter().copied().fold(0.0, f64::max)
    }
}

pub(super) struct Refinement<'a> {
    spec: &'a Spec,
    axes: [Axis; 3],
    states: [AxisState; 3],
    /// The fraction of the target error that one axis may use.
    error_share: f64,
    rounds: usize,
    is_at_limit: bool,
}

impl<'a> Refinement<'a> {
    pub fn new(spec: &'a Spec) -> Result<Self, Error> {
        let mut axes: [Axis; 3] = std::array::from_fn(|axis| resolving_axis(spec, axis));
        let counts = axes.each_ref().map(|axis| axis.nodes.len());
        if !is_within_node_limits(spec, counts) {
            let [wavelengths, visibilities, temperatures] = counts;
            let fogs = spec.fogs.len();
            return Err(format!("{wavelengths} × {visibilities} × {temperatures} nodes for each of {fogs} fog types is beyond the limit of {MAX_GRID_NODES} nodes; use fewer points or fog types").into());
        }
        let states = std::array::from_fn(|axis| AxisState {
            is_refinable: is_adjustable(spec, axis),
            resolving_cells: cells(&axes[axis]),
            ..AxisState::default()
        });
        // A quantity whose error does not steer the refinement needs the finer start.
        if spec.quantities.iter().all(|&quantity| steers_refinement(spec, quantity)) {
            for (index, axis) in axes.iter_mut().enumerate() {
                if is_adjustable(spec, index) && axis.spacing == Spacing::Even {
                    *axis = even(axis.parameter, axis.nodes[0], axis.nodes[cells(axis)], 1);
                }
            }
        }
        // The largest errors of different axes seldom coincide, so each axis gets more than an
        // equal share.
        let error_share =
            [0.7, 0.7, 0.45, 0.38][axes.iter().filter(|axis| is_continuous(axis)).count()];
        Ok(Self { spec, axes, states, error_share, rounds: 0, is_at_limit: false })
    }

    pub fn axes(&self) -> &[Axis; 3] {
        &self.axes
    }

    /// The largest ratio of an error to its target.
    pub fn error_ratio(&self, errors: &Errors) -> f64 {
        let counted =
            Quantity::ALL.into_iter().filter(|&quantity| steers_refinement(self.spec, quantity));
        counted
            .map(|quantity| errors[quantity as usize] / target_error(quantity, self.spec.tolerance))
            .fold(0.0, f64::max)
    }

    /// Measures the error along each axis, and returns the largest errors found.
    pub fn probe(&mut self, sampler: &Sampler<'_>, table: &Table<'_>) -> Result<Errors, Error> {
        let mut seen = Errors::default();
        for axis in (0..3).filter(|&axis| is_continuous(&self.axes[axis])) {
            let inside = check_points(&self.axes[axis], self.states[axis].resolving_cells);
            let mut points = self.axes.each_ref().map(|axis| axis.nodes.as_slice());
            points[axis] = &inside;
            let by_wavelength: Vec<Errors> = compare(sampler, table, "refining", points)?
                .outer_iter()
                .map(|row| worst(row.iter().copied()))
                .collect();
            let error_ratios =
                by_wavelength.iter().map(|errors| self.error_ratio(errors)).collect();
            seen = worst(by_wavelength.into_iter().chain([seen]));
            let state = &mut self.states[axis];
            state.error_ratios = error_ratios;
            if let Some(before) = state.before_growth.take() {
                state.stalls = if state.worst() > 0.9 * before { state.stalls + 1 } else { 0 };
            }
        }
        self.rounds +=
            usize::from((0..3).all(|axis| !self.is_coarse(axis) || !self.needs_nodes(axis)));
        Ok(seen)
    }

    /// Adds nodes to the axes that exceed their share of the error. Returns `false` if it added
    /// none.
    pub fn grow(&mut self) -> bool {
        let needs_nodes: [bool; 3] = std::array::from_fn(|axis| self.needs_nodes(axis));
        let grown = |max_growth: f64| -> [Axis; 3] {
            std::array::from_fn(|axis| {
                if needs_nodes[axis] {
                    self.grown(axis, max_growth)
                } else {
                    self.axes[axis].clone()
                }
            })
        };
        let counts = |axes: &[Axis; 3]| axes.each_ref().map(|axis| axis.nodes.len());
        let next = grown(2.5);
        let will_exceed_limit = self.rounds >= ROUNDS_TO_SETTLE
            && !is_within_node_limits(self.spec, counts(&grown(100.0)));
        // A tolerance below the rounding floor cannot be met, so give up while the grid is still
        // small.
        let is_below_rounding_floor = self.spec.tolerance < ROUNDING_FLOOR
            && counts(&next).iter().product::<usize>() > 100_000;
        self.is_at_limit |= is_below_rounding_floor
            || will_exceed_limit
            || !is_within_node_limits(self.spec, counts(&next));
        if self.is_at_limit || self.rounds >= MAX_ROUNDS || next == self.axes {
            return false;
        }
        for axis in (0..3).filter(|&axis| needs_nodes[axis]) {
            let before = (!self.is_coarse(axis)).then(|| self.states[axis].worst());
            self.states[axis].before_growth = before;
        }
        self.axes = next;
        true
    }

    /// Lowers each axis's share until one grows, for when their errors do add up. Returns `false`
    /// if none can grow.
    pub fn tighten(&mut self) -> bool {
        // If an axis with fixed nodes exceeds the target by itself, refining the others cannot
        // help.
        let is_blocked = self.states.iter().any(|state| !state.is_refinable && state.worst() > 1.0);
        while !is_blocked && self.error_share > 0.1 {
            self.error_share *= 0.85;
            if self.grow() {
                return true;
            }
        }
        false
    }

    /// Why refinement could not reduce the error further.
    pub fn stop_reason(&self) -> &'static str {
        if self.spec.tolerance < ROUNDING_FLOOR {
            "tables are stored in single precision, which limits the relative error to about 5e-6; loosen the tolerance"
        } else if self.is_at_limit {
            "it would take more nodes than a table may have; narrow the ranges or loosen the tolerance"
        } else if self
            .spec
            .axes
            .iter()
            .any(|axis| matches!(axis, AxisSpec::Range { points: Some(_), .. }))
        {
            "`points` limits the number of nodes, so raise or remove it, or loosen the tolerance"
        } else {
            "adding nodes no longer reduces the error; loosen the tolerance"
        }
    }

    fn needs_nodes(&self, axis: usize) -> bool {
        let state = &self.states[axis];
        state.is_refinable && state.stalls < MAX_STALLS && state.worst() > self.error_share
    }

    fn is_coarse(&self, axis: usize) -> bool {
        cells(&self.axes[axis]) < self.states[axis].resolving_cells
    }

    /// The refined axis. Unless it is coarse, it has at most `max_growth` times as many cells.
    fn grown(&self, axis: usize, max_growth: f64) -> Axis {
        let (state, nodes) = (&self.states[axis], &self.axes[axis].nodes);
        if self.axes[axis].spacing == Spacing::Even {
            let (excess, count) =
                (state.worst() / self.error_share, cells(&self.axes[axis]) as f64);
            let wanted = match self.is_coarse(axis) {
                // A spline with few nodes has a lower order, down to that of a straight line.
                true => (excess.sqrt() * count).min(state.resolving_cells as f64),
                false => (1.015 * excess.powf(0.25)).min(max_growth) * count,
            };
            let parameter = self.axes[axis].parameter;
            return even(parameter, nodes[0], nodes[nodes.len() - 1], wanted.ceil() as usize);
        }
        let mut split = vec![nodes[0]];
        for (cell, ratio) in nodes.windows(2).zip(&state.error_ratios) {
            // Bisection reuses the probed midpoints, whose efficiencies are already cached.
            let is_too_wide = *ratio > self.error_share && cell[1] / cell[0] > 1.0 + 1e-5;
            split.extend(
                is_too_wide
                    .then(|| self.axes[axis].between(cell[0], cell[1], 0.5))
                    .into_iter()
                    .chain([cell[1]]),
            );
        }
        Axis::new(self.axes[axis].parameter, Spacing::Uneven, split)
    }
}

/// Whether an error in this quantity adds nodes. With a tabulated or constant refractive index,
/// only attenuation does, because the others have resonance noise that no grid can remove.
fn steers_refinement(spec: &Spec, quantity: Quantity) -> bool {
    matches!(quantity, Quantity::Attenuation | Quantity::Extinction)
        || !matches!(spec.water.model, Model::Tabulated(_) | Model::Constant(_))
}

fn is_within_node_limits(spec: &Spec, counts: [usize; 3]) -> bool {
    counts.iter().all(|&count| count <= MAX_AXIS_NODES)
        && counts.iter().map(|&count| count as f64).product::<f64>() * spec.fogs.len() as f64
            <= MAX_GRID_NODES as f64
}
