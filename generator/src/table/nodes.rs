//! Where the nodes of an axis lie, and the points between them at which its error is checked.

use crate::Spec;
use crate::spec::AxisSpec;
use crate::water::Model;
use fogtab::Parameter;
use fogtab::grid::{Axis, MAX_AXIS_NODES, Spacing};

pub(super) fn cells(axis: &Axis) -> usize {
    axis.nodes.len() - 1
}

pub(super) fn is_continuous(axis: &Axis) -> bool {
    matches!(axis.spacing, Spacing::Even | Spacing::Uneven)
}

/// Whether the generator chooses the nodes, which it does for a range without `points`.
pub(super) fn is_adjustable(spec: &Spec, axis: usize) -> bool {
    matches!(spec.axes[axis], AxisSpec::Range { points: None, .. })
}

/// `per_cell` equally spaced points in each cell. An odd number includes the midpoint.
pub(super) fn points_in_cells(axis: &Axis, per_cell: usize) -> Vec<f64> {
    let fractions = (0..per_cell).map(|index| (index as f64 + 0.5) / per_cell as f64);
    let in_cell = |cell: &[f64]| {
        let [from, to] = [cell[0], cell[1]];
        fractions.clone().map(move |fraction| axis.between(from, to, fraction))
    };
    axis.nodes.windows(2).flat_map(in_cell).collect()
}

/// The points where the errors of the first and last cells peak, between edge and midpoint.
pub(super) fn near_edges(axis: &Axis) -> [f64; 2] {
    [(0, 0.3), (cells(axis) - 1, 0.7)]
        .map(|(cell, fraction)| axis.between(axis.nodes[cell], axis.nodes[cell + 1], fraction))
}

/// The midpoint of each cell. A coarse even axis gets more points, at least one for each of
/// `resolving_cells`, because a midpoint could miss a feature or agree by chance.
pub(super) fn check_points(axis: &Axis, resolving_cells: usize) -> Vec<f64> {
    const MIN_POINTS: usize = 6;
    let per_cell = match axis.spacing {
        Spacing::Even => resolving_cells.max(MIN_POINTS).div_ceil(cells(axis)) | 1,
        _ => 1,
    };
    points_in_cells(axis, per_cell)
}

/// An evenly spaced axis with at least `cells` cells. If a visibility axis spans whole decades,
/// each decade ends on a node.
pub(super) fn even(parameter: Parameter, min: f64, max: f64, cells: usize) -> Axis {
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

/// An axis that is fine enough to show every feature of the attenuation, whatever the tolerance is.
pub(super) fn resolving_axis(spec: &Spec, axis: usize) -> Axis {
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
