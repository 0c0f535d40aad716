//! One axis of a table: its limits, and the coefficients and weights that interpolate a value on
//! it.

use super::bytes::{f64_at, slice_from};
use crate::kernel::{self, Cells, Portable};
use crate::units::EDGE_SLACK;
use crate::{Error, Parameter};

const ABSOLUTE_ZERO_C: f64 = -273.15;

/// How the nodes of an axis are spaced, and how values between them are interpolated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spacing {
    /// Equal steps, with cubic B-spline interpolation. For wavelength, visibility and rain rate,
    /// the steps are equal in the logarithm.
    Even = 0,
    /// Unequal steps, with linear interpolation. The nodes lie on the kinks of a tabulated
    /// refractive index, where a cubic would overshoot.
    Uneven = 1,
    /// No interpolation. Only the nodes themselves can be queried.
    Listed = 2,
    /// One node that stands for every temperature, for a refractive index that does not depend on
    /// temperature.
    Any = 3,
}

impl Spacing {
    pub(crate) const fn from_code(code: u32) -> Option<Self> {
        match code {
            0 => Some(Self::Even),
            1 => Some(Self::Uneven),
            2 => Some(Self::Listed),
            3 => Some(Self::Any),
            _ => None,
        }
    }

    /// Returns the name of the spacing in HDF5 files and reports.
    #[cfg(feature = "hdf5")]
    pub const fn name(self) -> &'static str {
        match self {
            Self::Even => "even",
            Self::Uneven => "uneven",
            Self::Listed => "listed",
            Self::Any => "any",
        }
    }

    /// The number of coefficients along an axis of `nodes` nodes.
    pub(crate) const fn coefficients(self, nodes: usize) -> usize {
        if matches!(self, Self::Even) { nodes + 2 } else { nodes }
    }

    /// The number of nodes that the compact format writes out.
    pub(crate) const fn stored_nodes(self, nodes: usize) -> usize {
        if matches!(self, Self::Even) { 2 } else { nodes }
    }
}

/// The consecutive coefficients that interpolate a value, and their weights.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stencil {
    pub start: usize,
    pub taps: usize,
    pub weights: [f32; 4],
}

impl Stencil {
    pub const fn on_node(start: usize) -> Self {
        Self { start, taps: 1, weights: [1.0, 0.0, 0.0, 0.0] }
    }

    /// Each coefficient's index and weight.
    #[inline]
    pub fn terms(&self) -> impl Iterator<Item = (usize, f32)> {
        (self.start..).zip(self.weights).take(self.taps)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Axis {
    pub parameter: Parameter,
    pub spacing: Spacing,
    pub nodes: usize,
    /// Where the stored nodes start in the table's bytes.
    offset: usize,
    pub min: f64,
    pub max: f64,
    lowest_accepted: f64,
    highest_accepted: f64,
    inverse_min: f64,
    pub cells: Cells,
}

impl Axis {
    /// An axis whose stored nodes start at `offset`. They are not yet checked.
    pub const fn new(
        parameter: Parameter,
        spacing: Spacing,
        nodes: usize,
        bytes: &[u8],
        offset: usize,
    ) -> Self {
        let (min, max) = match spacing {
            Spacing::Any => (ABSOLUTE_ZERO_C, 1e6),
            _ => (
                f64_at(bytes, offset),
                f64_at(bytes, offset + 8 * (spacing.stored_nodes(nodes) - 1)),
            ),
        };
        let span = if parameter.is_logarithmic() { precise_log2(max / min) } else { max - min };
        Self {
            parameter,
            spacing,
            nodes,
            offset,
            min,
            max,
            lowest_accepted: min - slack(parameter, min),
            highest_accepted: max + slack(parameter, max),
            inverse_min: 1.0 / min,
            cells: Cells::new(nodes - 1, span),
        }
    }

    pub fn stored_nodes<'a>(&self, bytes: &'a [u8]) -> &'a [[u8; 8]] {
        let all = slice_from(bytes, self.offset).as_chunks().0;
        all.get(..self.spacing.stored_nodes(self.nodes)).unwrap_or_default()
    }

    /// Whether the nodes increase, and stay within limits that are safe for the kernel's `f32`
    /// arithmetic.
    pub fn is_valid(&self, bytes: &[u8]) -> bool {
        let floor = if self.parameter.is_logarithmic() { 1e-9 } else { ABSOLUTE_ZERO_C };
        let mut previous = floor;
        let edge_slack = if self.parameter.is_logarithmic() {
            2.0 * EDGE_SLACK
        } else {
            slack(self.parameter, self.max)
        };
        (self.spacing != Spacing::Even || self.cells.is_negligible_step(edge_slack))
            && self.stored_nodes(bytes).iter().all(|&node| {
                let node = f64::from_le_bytes(node);
                let rises = node > previous + slack(self.parameter, previous) && node <= 1e9;
                previous = node;
                rises
            })
    }

    #[inline(always)]
    pub fn covers(&self, value: f64) -> bool {
        (value >= self.lowest_accepted) & (value <= self.highest_accepted)
    }

    /// [`Axis::covers`] for a logarithmic axis. Positive floats sort like their bit patterns, and
    /// one integer comparison leaves the floating-point units free for the kernel.
    #[inline(always)]
    pub fn covers_positive(&self, value: f64) -> bool {
        let lowest = self.lowest_accepted.to_bits();
        value.to_bits().wrapping_sub(lowest) <= self.highest_accepted.to_bits().wrapping_sub(lowest)
    }

    /// The kernel's input for a logarithmic axis.
    #[inline(always)]
    pub fn ratio_to_min(&self, value: f64) -> f32 {
        (value * self.inverse_min) as f32
    }

    #[inline(always)]
    pub fn above_min(&self, value: f64) -> f32 {
        (value - self.min) as f32
    }

    /// The nearest value in range. NaN and physically impossible values are unchanged, so that the
    /// query rejects them.
    pub fn clamp(&self, value: f64) -> f64 {
        let floor = if self.parameter.is_logarithmic() { 0.0 } else { ABSOLUTE_ZERO_C };
        if value >= floor && !self.covers(value) {
            value.max(self.min).min(self.max)
        } else {
            value
        }
    }

    #[inline]
    pub fn locate(&self, bytes: &[u8], value: f64) -> Result<Stencil, Error> {
        let Self { parameter, min, max, .. } = *self;
        if !self.covers(value) {
            return Err(Error::OutOfRange { parameter, value, min, max });
        }
        match self.spacing {
            Spacing::Any => Ok(Stencil::on_node(0)),
            Spacing::Even => {
                let (start, offset) = if parameter.is_logarithmic() {
                    self.cells.locate_ratio::<Portable>(self.ratio_to_min(value))
                } else {
                    self.cells.locate_excess(self.above_min(value))
                };
                let weights = kernel::cubic_weights::<Portable>(offset);
                Ok(Stencil { start: start as usize, taps: 4, weights })
            }
            Spacing::Uneven | Spacing::Listed => self.search(bytes, value),
        }
    }

    /// The distance between two values, in octaves on a logarithmic axis. It is not inlined on bare
    /// metal, to save flash.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    fn distance(&self, from: f64, to: f64) -> f32 {
        if self.parameter.is_logarithmic() {
            kernel::log2((to / from) as f32)
        } else {
            (to - from) as f32
        }
    }

    fn search(&self, bytes: &[u8], value: f64) -> Result<Stencil, Error> {
        let nodes = self.stored_nodes(bytes);
        let not_above = nodes.partition_point(|&node| f64::from_le_bytes(node) <= value);
        let start = not_above.min(self.nodes - 1).saturating_sub(1);
        let Some(&[below, above]) = nodes.get(start..start + 2) else {
            return Ok(Stencil::on_node(0));
        };
        let (below, above) = (f64::from_le_bytes(below), f64::from_le_bytes(above));
        let is_on = |node: f64| (value - node).abs() <= slack(self.parameter, node);
        if self.spacing == Spacing::Uneven {
            let fraction =
                (self.distance(below, value) / self.distance(below, above)).clamp(0.0, 1.0);
            Ok(Stencil { start, taps: 2, weights: [1.0 - fraction, fraction, 0.0, 0.0] })
        } else if is_on(below) {
            Ok(Stencil::on_node(start))
        } else if is_on(above) {
            Ok(Stencil::on_node(start + 1))
        } else {
            Err(Error::NotListed { parameter: self.parameter, value, below, above })
        }
    }
}

const fn slack(parameter: Parameter, limit: f64) -> f64 {
    // For temperature the slack is relative to kelvin, so that a limit of 0 °C has some too.
    EDGE_SLACK * if parameter.is_logarithmic() { limit } else { limit - ABSOLUTE_ZERO_C }
}

/// A `const` logarithm, so that the built-in tables are parsed at compile time.
const fn precise_log2(x: f64) -> f64 {
    let exponent = (x.to_bits() >> 52) as i32 - 1023;
    let mantissa = f64::from_bits(x.to_bits() & ((1 << 52) - 1) | 1023 << 52);
    // ln m = 2 atanh s
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    let (mut series, mut odd) = (0.0, 31.0);
    while odd > 0.0 {
        series = series * s * s + 1.0 / odd;
        odd -= 2.0;
    }
    exponent as f64 + 2.0 * s * series * core::f64::consts::LOG2_E
}
