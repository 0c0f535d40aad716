//! Where a table's nodes go.
//!
//! Each axis is probed alone, in the middle of its cells and on the nodes of the others. An even
//! axis then takes as many cells as a cubic's fourth-power law says it needs; an uneven one
//! splits only the cells that miss.

use super::audit::{Errors, ROUNDING_FLOOR, compare, goal, is_continuous, middles, worst};
use super::sample::Sampler;
use crate::spec::AxisSpec;
use crate::water::Model;
use crate::{Error, Spec};
use fogtab::grid::{Axis, MAX_AXIS_NODES, MAX_GRID_NODES, Spacing};
use fogtab::{Parameter, Quantity, Table};

/// Below this many rounds, the errors are too rough to predict a grid from.
const ROUNDS_TO_SETTLE: usize = 3;
const MAX_ROUNDS: usize = 24;
/// Rounds in a row that may fail to lower an axis's error before it is left alone.
const MAX_STALLS: usize = 3;

/// What is known of one axis.
#[derive(Default)]
struct Record {
    is_free: bool,
    /// For each cell, the error in its middle over the goal.
    excess: Vec<f64>,
    /// The worst of those before the axis last grew, if it just has.
    before_growth: Option<f64>,
    stalls: usize,
}

impl Record {
    fn worst(&self) -> f64 {
        self.excess.iter().copied().fold(0.0, f64::max)
    }
}

pub(super) struct Refinement<'a> {
    spec: &'a Spec,
    axes: [Axis; 3],
    records: [Record; 3],
    /// The part of the goal that one axis may use.
    share: f64,
    rounds: usize,
    is_at_limit: bool,
}

impl<'a> Refinement<'a> {
    pub fn new(spec: &'a Spec) -> Result<Self, Error> {
        let axes: [Axis; 3] = std::array::from_fn(|axis| first_nodes(spec, axis));
        let counts = axes.each_ref().map(|axis| axis.nodes.len());
        if !fits(spec, counts) {
            let [wavelengths, visibilities, temperatures] = counts;
            let fogs = spec.fogs.len();
            return Err(format!("{wavelengths} × {visibilities} × {temperatures} nodes for each of {fogs} fogs is beyond the limit of {MAX_GRID_NODES} nodes").into());
        }
        let records = spec.axes.each_ref().map(|axis| Record {
            is_free: matches!(axis, AxisSpec::Range { points: None, .. }),
            ..Record::default()
        });
        // The axes' worst errors seldom meet, so each may have more than an equal part.
        let share = [0.7, 0.7, 0.45, 0.38][axes.iter().filter(|axis| is_continuous(axis)).count()];
        Ok(Self { spec, axes, records, share, rounds: 0, is_at_limit: false })
    }

    pub fn axes(&self) -> &[Axis; 3] {
        &self.axes
    }

    /// The worst ratio of an error to its goal. With a measured index, the quantities besides
    /// attenuation carry the noise of resonances, which no grid would cure.
    pub fn excess(&self, errors: &Errors) -> f64 {
        let is_smooth = !matches!(self.spec.water.model, Model::Tabulated(_) | Model::Constant(_));
        let counted = Quantity::ALL
            .into_iter()
            .filter(|&quantity| is_smooth || quantity == Quantity::Attenuation);
        counted
            .map(|quantity| errors[quantity as usize] / goal(quantity, self.spec.tolerance))
            .fold(0.0, f64::max)
    }

    /// Measures each axis, and gives the worst errors that it saw.
    pub fn probe(&mut self, sampler: &Sampler<'_>, table: &Table<'_>) -> Result<Errors, Error> {
        let mut seen = Errors::default();
        for axis in (0..3).filter(|&axis| is_continuous(&self.axes[axis])) {
            let middles = middles(&self.axes[axis]);
            let mut points = self.axes.each_ref().map(|axis| axis.nodes.as_slice());
            points[axis] = &middles;
            let by_wavelength: Vec<Errors> = compare(sampler, table, "refining", points)?
                .outer_iter()
                .map(|row| worst(row.iter().copied()))
                .collect();
            let excess = by_wavelength.iter().map(|errors| self.excess(errors)).collect();
            seen = worst(by_wavelength.into_iter().chain([seen]));
            let record = &mut self.records[axis];
            record.excess = excess;
            if let Some(before) = record.before_growth.take() {
                record.stalls = if record.worst() > 0.9 * before { record.stalls + 1 } else { 0 };
            }
        }
        self.rounds += 1;
        Ok(seen)
    }

    /// Adds nodes to the axes that exceed their share. False if it added none.
    pub fn grow(&mut self) -> bool {
        let wants: [bool; 3] = self.records.each_ref().map(|record| {
            record.is_free && record.stalls < MAX_STALLS && record.worst() > self.share
        });
        let grown = |most: f64| -> [Axis; 3] {
            std::array::from_fn(|axis| {
                if wants[axis] { self.grown(axis, most) } else { self.axes[axis].clone() }
            })
        };
        let counts = |axes: &[Axis; 3]| axes.each_ref().map(|axis| axis.nodes.len());
        let next = grown(2.5);
        let is_hopeless =
            self.rounds >= ROUNDS_TO_SETTLE && !fits(self.spec, counts(&grown(100.0)));
        // A tolerance below the floor is bound to fail, so it gets no more than a moment's work.
        let is_in_vain = self.spec.tolerance < ROUNDING_FLOOR
            && counts(&next).iter().product::<usize>() > 100_000;
        self.is_at_limit |= is_in_vain || is_hopeless || !fits(self.spec, counts(&next));
        if self.is_at_limit || self.rounds >= MAX_ROUNDS || next == self.axes {
            return false;
        }
        for (record, _) in self.records.iter_mut().zip(wants).filter(|(_, wants)| *wants) {
            record.before_growth = Some(record.worst());
        }
        self.axes = next;
        true
    }

    /// For when the axes' errors do meet: lowers their share until one grows. False if none can.
    pub fn tighten(&mut self) -> bool {
        // An axis whose points are fixed may hold all of the error; the others then cannot help.
        let is_blocked = self.records.iter().any(|record| !record.is_free && record.worst() > 1.0);
        while !is_blocked && self.share > 0.1 {
            self.share *= 0.85;
            if self.grow() {
                return true;
            }
        }
        false
    }

    /// Why the error went no lower.
    pub fn obstacle(&self) -> &'static str {
        if self.spec.tolerance < ROUNDING_FLOOR {
            "tables hold single precision, which rounds at about 5e-6"
        } else if self.is_at_limit {
            "it would take more nodes than a table may have; narrow the ranges or loosen the tolerance"
        } else if self
            .spec
            .axes
            .iter()
            .any(|axis| matches!(axis, AxisSpec::Range { points: Some(_), .. }))
        {
            "`points` fixes the nodes; raise or remove it, or loosen the tolerance"
        } else {
            "more nodes no longer help; loosen the tolerance"
        }
    }

    /// The axis with up to `most` times as many cells.
    fn grown(&self, axis: usize, most: f64) -> Axis {
        let (record, nodes) = (&self.records[axis], &self.axes[axis].nodes);
        if self.axes[axis].spacing == Spacing::Even {
            let growth = (1.015 * (record.worst() / self.share).powf(0.25)).min(most);
            return even(
                self.axes[axis].parameter,
                nodes[0],
                nodes[nodes.len() - 1],
                (growth * (nodes.len() - 1) as f64).ceil() as usize,
            );
        }
        let mut split = vec![nodes[0]];
        for (cell, excess) in nodes.windows(2).zip(&record.excess) {
            // Halving keeps the probed middles, whose spheres are already known.
            let is_too_wide = *excess > self.share && cell[1] / cell[0] > 1.0 + 1e-5;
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

fn fits(spec: &Spec, counts: [usize; 3]) -> bool {
    counts.iter().all(|&count| count <= MAX_AXIS_NODES)
        && counts.iter().map(|&count| count as f64).product::<f64>() * spec.fogs.len() as f64
            <= MAX_GRID_NODES as f64
}

/// At least `cells` cells. Over whole decades of visibility, each decade ends on a node.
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

fn first_nodes(spec: &Spec, axis: usize) -> Axis {
    let amount = if spec.is_rain() { Parameter::RainRate } else { Parameter::Visibility };
    let parameter = [Parameter::Wavelength, amount, Parameter::Temperature][axis];
    match (&spec.axes[axis], &spec.water.model) {
        (AxisSpec::Any, _) => Axis::new(parameter, Spacing::Any, vec![spec.axes[axis].ends()[0]]),
        (AxisSpec::List(values), _) => Axis::new(parameter, Spacing::Listed, values.clone()),
        (&AxisSpec::Range { min, max, points: Some(points) }, _) => {
            Axis::even(parameter, min, max, points)
        }
        (&AxisSpec::Range { min, max, .. }, Model::Tabulated(table)) if axis == 0 => {
            // The index has a kink on each row. Between far rows, a middle alone could miss a bend.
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
