//! Adaptive placement of a table's grid nodes.
//!
//! Each axis is probed separately, at the midpoints of its cells and on the nodes of the other
//! axes. The error of a cubic spline falls as the fourth power of the cell width, which predicts
//! how many cells an evenly spaced axis needs. On an uneven axis, only the cells that miss the
//! target are split.

use super::audit::{
    Errors, ROUNDING_FLOOR, compare, is_continuous, midpoints, target_error, worst,
};
use super::sample::Sampler;
use crate::spec::AxisSpec;
use crate::water::Model;
use crate::{Error, Spec};
use fogtab::grid::{Axis, MAX_AXIS_NODES, MAX_GRID_NODES, Spacing};
use fogtab::{Parameter, Quantity, Table};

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
        let axes: [Axis; 3] = std::array::from_fn(|axis| initial_axis(spec, axis));
        let counts = axes.each_ref().map(|axis| axis.nodes.len());
        if !is_within_node_limits(spec, counts) {
            let [wavelengths, visibilities, temperatures] = counts;
            let fogs = spec.fogs.len();
            return Err(format!("{wavelengths} × {visibilities} × {temperatures} nodes for each of {fogs} fog types is beyond the limit of {MAX_GRID_NODES} nodes; use fewer points or fog types").into());
        }
        let states = spec.axes.each_ref().map(|axis| AxisState {
            is_refinable: matches!(axis, AxisSpec::Range { points: None, .. }),
            ..AxisState::default()
        });
        // The largest errors of different axes seldom coincide, so each axis gets more than an
        // equal share.
        let error_share =
            [0.7, 0.7, 0.45, 0.38][axes.iter().filter(|axis| is_continuous(axis)).count()];
        Ok(Self { spec, axes, states, error_share, rounds: 0, is_at_limit: false })
    }

    pub fn axes(&self) -> &[Axis; 3] {
        &self.axes
    }

    /// The largest ratio of an error to its target. With a tabulated or constant refractive index,
    /// only attenuation counts: the other quantities have resonance noise that no grid can remove.
    pub fn error_ratio(&self, errors: &Errors) -> f64 {
        let is_smooth = !matches!(self.spec.water.model, Model::Tabulated(_) | Model::Constant(_));
        let counted = Quantity::ALL
            .into_iter()
            .filter(|&quantity| is_smooth || quantity == Quantity::Attenuation);
        counted
            .map(|quantity| errors[quantity as usize] / target_error(quantity, self.spec.tolerance))
            .fold(0.0, f64::max)
    }

    /// Measures the error along each axis, and returns the largest errors found.
    pub fn probe(&mut self, sampler: &Sampler<'_>, table: &Table<'_>) -> Result<Errors, Error> {
        let mut seen = Errors::default();
        for axis in (0..3).filter(|&axis| is_continuous(&self.axes[axis])) {
            let midpoints = midpoints(&self.axes[axis]);
            let mut points = self.axes.each_ref().map(|axis| axis.nodes.as_slice());
            points[axis] = &midpoints;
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
        self.rounds += 1;
        Ok(seen)
    }

    /// Adds nodes to the axes that exceed their share of the error. Returns `false` if it added
    /// none.
    pub fn grow(&mut self) -> bool {
        let needs_nodes: [bool; 3] = self.states.each_ref().map(|state| {
            state.is_refinable && state.stalls < MAX_STALLS && state.worst() > self.error_share
        });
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
        for (state, _) in
            self.states.iter_mut().zip(needs_nodes).filter(|(_, needs_nodes)| *needs_nodes)
        {
            state.before_growth = Some(state.worst());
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

    /// The refined axis, with at most `max_growth` times as many cells.
    fn grown(&self, axis: usize, max_growth: f64) -> Axis {
        let (state, nodes) = (&self.states[axis], &self.axes[axis].nodes);
        if self.axes[axis].spacing == Spacing::Even {
            let growth = (1.015 * (state.worst() / self.error_share).powf(0.25)).min(max_growth);
            return even(
                self.axes[axis].parameter,
                nodes[0],
                nodes[nodes.len() - 1],
                (growth * (nodes.len() - 1) as f64).ceil() as usize,
            );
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

fn is_within_node_limits(spec: &Spec, counts: [usize; 3]) -> bool {
    counts.iter().all(|&count| count <= MAX_AXIS_NODES)
        && counts.iter().map(|&count| count as f64).product::<f64>() * spec.fogs.len() as f64
            <= MAX_GRID_NODES as f64
}

/// An evenly spaced axis with at least `cells` cells. If a visibility axis spans whole decades,
/// each decade ends on a node.
fn even(parameter: Parameter, min: f64, max: f64, cells: usize) -> Axis {
    let decades = (max / min).log10();
    let step = if parameter == Parameter::Visibility
        && decades > 0.5
        && (decades - decades.round()).abs() < 1e-9
    {
        decades.round() as usize
    } else {
        1
    };
    Axis::even(parameter, min, max, cells.min(MAX_AXIS_NODES).next_multiple_of(step) + 1)
}

fn initial_axis(spec: &Spec, axis: usize) -> Axis {
    let second_axis = if spec.is_rain() { Parameter::RainRate } else { Parameter::Visibility };
    let parameter = [Parameter::Wavelength, second_axis, Parameter::Temperature][axis];
    match (&spec.axes[axis], &spec.water.model) {
        (AxisSpec::Any, _) => Axis::new(parameter, Spacing::Any, vec![spec.axes[axis].ends()[0]]),
        (AxisSpec::List(values), _) => Axis::new(parameter, Spacing::Listed, values.clone()),
        (&AxisSpec::Range { min, max, points: Some(points) }, _) => {
            Axis::even(parameter, min, max, points)
        }
        (&AxisSpec::Range { min, max, .. }, Model::Tabulated(table)) if axis == 0 => {
            // The interpolated refractive index has a kink at each row, so each row gets a node.
            // Wide gaps are subdivided, because one midpoint could miss the curvature.
            let rows = table
                .rows
                .iter()
                .map(|row| row[0])
                .filter(|&um| um > min * (1.0 + 1e-6) && um < max * (1.0 - 1e-6));
            let (mut uneven, mut nodes) =
                (Axis::new(parameter, Spacing::Uneven, Vec::new()), vec![min]);
            for end in rows.chain([max]) {
                let start = nodes[nodes.len() - 1];
                let cells = ((end / start).ln() / 0.05).ceil() as usize;
                nodes.extend(
                    (1..cells)
                        .map(|cell| uneven.between(start, end, cell as f64 / cells as f64))
                        .chain([end]),
                );
            }
            uneven.nodes = nodes;
            uneven
        }
        (&AxisSpec::Range { min, max, .. }, _) => {
            let cells = [4.0 * (max / min).ln(), 1.5 * (max / min).ln(), (max - min) / 12.0][axis];
            even(parameter, min, max, (cells.ceil() as usize).max(3))
        }
    }
}
