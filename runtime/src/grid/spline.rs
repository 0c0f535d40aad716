//! The coefficients of the cubic B-spline that interpolates values on evenly spaced nodes.
//!
//! ```text
//! (cᵢ + 4 cᵢ₊₁ + cᵢ₊₂) / 6 = valueᵢ
//! ```
//!
//! A causal and an anticausal recursive filter solve this in linear time. n nodes need n + 2
//! coefficients, which leaves two end conditions to choose. Here the sixth difference of the
//! coefficients is zero at each end. That extrapolates the fourth derivative past the edge, and
//! makes the edge cells as accurate as the inner ones. Not-a-knot ends have ten times the error.

use ndarray::{Array, ArrayView, Axis, Dimension, Zip};
use std::vec;
use std::vec::Vec;

const END_ORDER: usize = 6;

/// The root √3 - 2 of z² + 4z + 1. Its powers are the coefficients of a spline that is zero at
/// every node.
const POLE: f64 = -0.267_949_192_431_122_7;

/// Fits along `axis`. The result has two more elements on that axis than `values` has.
pub(super) fn fit<D: Dimension>(values: ArrayView<'_, f64, D>, axis: Axis) -> Array<f64, D> {
    let nodes = values.len_of(axis);
    let length = nodes + 2;
    // With few nodes, this gives the one polynomial through them.
    let order = END_ORDER.min(nodes);
    let mut difference = vec![1.0; order + 1];
    for k in 1..=order {
        difference[k] = -difference[k - 1] * (order + 1 - k) as f64 / k as f64;
    }
    let powers: Vec<f64> =
        core::iter::successors(Some(1.0), |power| Some(power * POLE)).take(length).collect();
    let near: f64 = difference.iter().zip(&powers).map(|(weight, power)| weight * power).sum();
    let far: f64 =
        difference.iter().zip(powers.iter().rev()).map(|(weight, power)| weight * power).sum();
    let determinant = near * near - far * far;

    let mut shape = values.raw_dim();
    shape[axis.index()] = length;
    let mut coefficients = Array::zeros(shape);
    Zip::from(values.lanes(axis)).and(coefficients.lanes_mut(axis)).for_each(|values, mut c| {
        // The two passes give a particular solution. Each keeps its last result in a variable,
        // because reading it back from a strided lane would double the latency.
        let mut last = 0.0;
        for i in 1..=nodes {
            last = 6.0 * values[i - 1] + POLE * last;
            c[i] = last;
        }
        last = 0.0;
        for i in (0..=nodes).rev() {
            last = POLE * (last - c[i]);
            c[i] = last;
        }
        // Add the two homogeneous solutions in the amounts that meet the end conditions.
        let (mut left, mut right) = (0.0, 0.0);
        for (k, weight) in difference.iter().enumerate() {
            left += weight * c[k];
            right += weight * c[length - 1 - k];
        }
        let from_left = (far * right - near * left) / determinant;
        let from_right = (far * left - near * right) / determinant;
        for (k, power) in powers.iter().enumerate().take(32) {
            c[k] += from_left * power;
            c[length - 1 - k] += from_right * power;
        }
    });
    coefficients
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error_in_cell(function: impl Fn(f64) -> f64, nodes: usize, cell: usize) -> f64 {
        let values: Vec<f64> = (0..nodes).map(|node| function(node as f64)).collect();
        let c = &fit(ArrayView::from(&values), Axis(0)).to_vec()[cell..];
        let error = |t: f64| {
            let u = 1.0 - t;
            let inner = |t: f64| 4.0 - 6.0 * t * t + 3.0 * t * t * t;
            let spline =
                (c[0] * u * u * u + c[1] * inner(t) + c[2] * inner(u) + c[3] * t * t * t) / 6.0;
            (spline - function(cell as f64 + t)).abs()
        };
        (0..=10).map(|step| error(f64::from(step) / 10.0)).fold(0.0, f64::max)
    }

    #[test]
    fn a_polynomial_is_reproduced_from_as_few_nodes_as_define_it() {
        for nodes in 2..40 {
            let degree = 3.min(nodes as i32 - 1);
            for cell in 0..nodes - 1 {
                assert!(
                    error_in_cell(|x| (0.3 * x - 1.0).powi(degree) + 2.0, nodes, cell) < 1e-10,
                    "{nodes} nodes"
                );
            }
        }
    }

    #[test]
    fn edge_cells_are_as_accurate_as_inner_ones() {
        // A cubic spline on an infinite grid misses x⁴ by 4! / 384 in the middle of each cell.
        for cell in [0, 1, 10, 18, 19] {
            assert!(
                (error_in_cell(|x| x.powi(4), 21, cell) * 16.0 - 1.0).abs() < 1e-6,
                "cell {cell}"
            );
        }
    }
}
