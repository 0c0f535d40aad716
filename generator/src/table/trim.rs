//! Removes the nodes that a refined grid does not need.
//!
//! Refinement gives each axis a fixed share of the tolerance, and predicts its number of nodes.
//! Here smaller grids are built and measured, so that any axis can use what the others leave.

use super::audit::{
    CHECKED_TOLERANCE_FRACTION, Errors, compare, errors_inside_cells, target_error, worst,
};
use super::nodes::{
    cells, check_points, even, is_adjustable, is_continuous, near_edges, resolving_axis,
};
use super::sample::{Candidate, MAX_CACHED_WAVELENGTHS, Sampler};
use crate::Error;
use fogtab::Quantity;
use fogtab::grid::{Axis, Spacing};

/// Each trial costs about as much as the whole refinement, so a larger grid is left as it is.
const MAX_NODES: usize = 1 << 16;
/// The fraction of the tolerance that the final check may reach. It has other points than the
/// trials, and a more precise integral.
const FINAL_TOLERANCE_FRACTION: f64 = 0.9;

/// Returns a smaller grid than `refined` with its errors, if there is one that meets the tolerance.
/// `reference` has the more precise integral.
pub(super) fn trimmed(
    [sampler, reference]: [&Sampler<'_>; 2],
    refined: &Candidate,
    refined_errors: Errors,
) -> Result<Option<(Candidate, Errors)>, Error> {
    let shape = refined.grid.outline().shape();
    // The trials are affordable only if the nodes and midpoints of the wavelengths stay cached.
    if shape.iter().product::<usize>() > MAX_NODES || 2 * shape[0] > MAX_CACHED_WAVELENGTHS {
        return Ok(None);
    }
    let search = Search::new(sampler, refined);
    let mut axes = refined.axes().clone();
    if axes[0].spacing == Spacing::Uneven {
        axes[0] = search.needed_wavelengths()?;
    }
    let attenuation = Quantity::Attenuation as usize;
    let limit = refined_errors[attenuation].max(FINAL_TOLERANCE_FRACTION * sampler.spec.tolerance);
    let grids = search.with_fewer_cells(axes)?;
    for axes in grids.iter().rev().filter(|&axes| axes != refined.axes()) {
        let candidate = sampler.candidate(axes)?;
        let inside_cells = errors_inside_cells([sampler, reference], &candidate)?;
        let errors = worst([search.errors(&candidate)?, inside_cells]);
        if errors[attenuation] <= limit {
            return Ok(Some((candidate, errors)));
        }
    }
    Ok(None)
}

struct Search<'a> {
    sampler: &'a Sampler<'a>,
    refined: &'a Candidate,
    resolving_cells: [usize; 3],
    goals: Errors,
}

impl<'a> Search<'a> {
    fn new(sampler: &'a Sampler<'a>, refined: &'a Candidate) -> Self {
        let spec = sampler.spec;
        let goal = |quantity| CHECKED_TOLERANCE_FRACTION * target_error(quantity, spec.tolerance);
        let resolving_cells = std::array::from_fn(|axis| cells(&resolving_axis(spec, axis)));
        Self { sampler, refined, resolving_cells, goals: Quantity::ALL.map(goal) }
    }

    /// The nodes of an axis and points between them, in increasing order. An uneven axis is always
    /// checked at the nodes that it had before trimming, because the kinks are there.
    fn points(&self, candidate: &Candidate, index: usize) -> Vec<f64> {
        let is_uneven = candidate.axes()[index].spacing == Spacing::Uneven;
        let axis = &if is_uneven { self.refined } else { candidate }.axes()[index];
        let mut points = axis.nodes.clone();
        if is_continuous(axis) {
            points.extend(check_points(axis, self.resolving_cells[index]));
        }
        if axis.spacing == Spacing::Even {
            points.extend(near_edges(axis));
        }
        points.sort_by(f64::total_cmp);
        points
    }

    /// The largest errors at each wavelength of [`Search::points`].
    fn errors_by_wavelength(&self, candidate: &Candidate) -> Result<Vec<Errors>, Error> {
        let points: [Vec<f64>; 3] = std::array::from_fn(|axis| self.points(candidate, axis));
        let points = points.each_ref().map(Vec::as_slice);
        let all = compare(self.sampler, &candidate.table, "refining", points)?;
        Ok(all.outer_iter().map(|row| worst(row.iter().copied())).collect())
    }

    fn errors(&self, candidate: &Candidate) -> Result<Errors, Error> {
        self.errors_by_wavelength(candidate).map(worst)
    }

    /// Starts from the two ends of an uneven axis. Each cell that misses a goal gets back the node
    /// with the largest error, as in the Douglas-Peucker algorithm.
    fn needed_wavelengths(&self) -> Result<Axis, Error> {
        let mut axes = self.refined.axes().clone();
        let all_um = std::mem::take(&mut axes[0].nodes);
        let mut kept = vec![0, all_um.len() - 1];
        loop {
            axes[0].nodes = kept.iter().map(|&node| all_um[node]).collect();
            let errors = self.errors_by_wavelength(&self.sampler.candidate(&axes)?)?;
            let excess: Vec<f64> = errors.iter().map(|errors| ratio(errors, &self.goals)).collect();
            // Nodes and midpoints alternate, so node i is point 2i.
            let worst_node = |cell: &[usize]| {
                let is_too_wide =
                    excess[2 * cell[0]..=2 * cell[1]].iter().any(|&ratio| ratio > 1.0);
                let inside = (cell[0] + 1..cell[1]).filter(|_| is_too_wide);
                inside.max_by(|a, b| excess[2 * a].total_cmp(&excess[2 * b]))
            };
            let restored: Vec<usize> = kept.windows(2).filter_map(worst_node).collect();
            if restored.is_empty() {
                return Ok(axes[0].clone());
            }
            kept.extend(restored);
            kept.sort_unstable();
        }
    }

    /// Takes cells from each even axis in turn, and halves an axis's step when a trial fails.
    /// Returns `axes` and each grid that passed, from the largest to the smallest.
    fn with_fewer_cells(&self, mut axes: [Axis; 3]) -> Result<Vec<[Axis; 3]>, Error> {
        let mut passed = vec![axes.clone()];
        let mut steps: [usize; 3] = std::array::from_fn(|axis| {
            let is_free =
                is_adjustable(self.sampler.spec, axis) && axes[axis].spacing == Spacing::Even;
            if is_free { cells(&axes[axis]).div_ceil(8) } else { 0 }
        });
        // A quantity that already misses its goal may stay as it is.
        let limits = worst([self.goals, self.errors(self.refined)?]);
        while steps != [0; 3] {
            for (index, step) in steps.iter_mut().enumerate().filter(|(_, step)| **step > 0) {
                let mut trial = axes.clone();
                trial[index] = self.coarser(&axes[index], *step);
                if trial != axes
                    && ratio(&self.errors(&self.sampler.candidate(&trial)?)?, &limits) <= 1.0
                {
                    passed.push(trial.clone());
                    axes = trial;
                } else {
                    *step /= 2;
                }
            }
        }
        Ok(passed)
    }

    /// The axis with at least `step` fewer cells, or with the fewest that it can have.
    fn coarser(&self, axis: &Axis, step: usize) -> Axis {
        let [min, max] = [axis.nodes[0], axis.nodes[cells(axis)]];
        let most = cells(axis).saturating_sub(step).max(1);
        // A table of attenuation alone is built for its size, so it needs no node at each decade.
        if self.sampler.spec.quantities.iter().all(|&other| Quantity::Attenuation.brings(other)) {
            return Axis::even(axis.parameter, min, max, most + 1);
        }
        let mut aligned = (1..=most).rev().map(|count| even(axis.parameter, min, max, count));
        aligned.find(|aligned| cells(aligned) <= most).unwrap_or_else(|| axis.clone())
    }
}

/// The largest ratio of an error to its limit.
fn ratio(errors: &Errors, limits: &Errors) -> f64 {
    errors.iter().zip(limits).map(|(error, limit)| error / limit).fold(0.0, f64::max)
}
