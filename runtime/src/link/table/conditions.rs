//! The atmospheric conditions of a query in single precision, and the range that is fitted.

use super::state::Measures;
use crate::kernel::{self, Lanes};
use crate::link::air::{self, MAX_HUMIDITY_PERCENT};
use crate::units::ZERO_CELSIUS_K;
use core::f32::consts::LOG2_E;

pub(super) const FITTED_CELSIUS: [f64; 2] = [-30.0, 40.0];
pub(super) const FITTED_HPA: [f64; 2] = [600.0, 1100.0];

/// Whether `value` lies between two limits. It is false for NaN, and has no branch.
#[inline(always)]
pub(super) fn is_within(value: f32, [min, max]: [f32; 2]) -> bool {
    (value >= min) & (value <= max)
}

#[derive(Clone, Copy)]
pub(super) struct Conditions {
    pub kelvin: f32,
    pub hpa: f32,
    pub vapour_hpa: f32,
    /// The vapour pressure at a relative humidity of 100 %.
    pub saturated_hpa: f32,
    /// Whether the conditions are valid and in the fitted range.
    pub is_covered: bool,
}

impl Conditions {
    #[inline(always)]
    pub fn of<L: Lanes>(celsius: f32, hpa: f32, humidity: f32, measures: Measures) -> Self {
        let per_percent = air::vapour_hpa_per_percent_by(
            celsius,
            hpa,
            #[inline(always)]
            |x| kernel::exp2::<L>(x * LOG2_E),
        );
        let vapour_hpa = match measures.has(Measures::SPECIFIC_HUMIDITY) {
            true => air::vapour_hpa_of_specific_humidity(humidity, hpa),
            false => humidity * per_percent,
        };
        let is_covered = is_within(celsius, FITTED_CELSIUS.map(|limit| limit as f32))
            & is_within(hpa, FITTED_HPA.map(|limit| limit as f32))
            & (humidity >= 0.0)
            & (vapour_hpa <= MAX_HUMIDITY_PERCENT as f32 * per_percent);
        let saturated_hpa = 100.0 * per_percent;
        Self {
            kelvin: celsius + ZERO_CELSIUS_K as f32,
            hpa,
            vapour_hpa: kernel::Number::at_most(vapour_hpa, saturated_hpa),
            saturated_hpa,
            is_covered,
        }
    }
}
