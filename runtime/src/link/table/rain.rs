//! Rain attenuation at one frequency: the power law of ITU-R P.838, or a sheet of a rain table.

use super::conditions::is_within;
use super::sheets::{Axes, Sheet, Sheets, Term};
use crate::kernel::{self, Lanes, clamp_nan_to_low};
use crate::link::gas::p676;
use crate::link::rain::choice::MAX_RAIN_MM_H;
use crate::link::rain::p838::PowerLaw;
use crate::link::weather::Rain;
use crate::query::rain::MIN_MODELLED_MM_H;
use crate::{RainModel, Table, Wave};

#[derive(Clone, Copy, Debug)]
pub(super) enum RainFit {
    /// k and α.
    PowerLaw([f32; 2]),
    Mie(Axes, Sheet),
}

impl RainFit {
    /// Covers only dry weather.
    pub const NONE: Self = Self::Mie(Axes::NONE, Sheet::NONE);

    pub fn new(
        model: RainModel,
        table: Option<&Table<'_>>,
        wave: Wave,
        rain: Rain,
        sheets: &mut Sheets,
    ) -> Option<Self> {
        let Some(entry) = model.entry() else {
            let law = || PowerLaw::new(wave, rain).k_and_alpha(1.0).map(|x| x as f32);
            return p676::covers(wave).then(|| Self::PowerLaw(law()));
        };
        Some(Self::Mie(Axes::of(table?)?, sheets.add(table?, entry, wave)?))
    }
}

/// The specific attenuation k R^α, and whether the rain rate R is valid.
#[inline(always)]
pub(super) fn of_power_law<L: Lanes>([k, alpha]: [f32; 2], mm_h: f32) -> (f32, bool) {
    let power = kernel::exp2::<L>(kernel::scaled_log2::<L>(mm_h, alpha));
    (if mm_h > 0.0 { k * power } else { 0.0 }, is_within(mm_h, [0.0, MAX_RAIN_MM_H as f32]))
}

/// The term for a sheet of log2 of the specific attenuation × the rain rate.
#[inline(always)]
pub(super) fn of_mie<L: Lanes>(axes: &Axes, sheet: Sheet, mm_h: f32, celsius: f32) -> Term {
    let on_axis = clamp_nan_to_low(mm_h, MIN_MODELLED_MM_H as f32, f32::MAX);
    let octaves = kernel::scaled_log2::<L>(on_axis, 1.0) - axes.first_octave;
    let is_in_sheet = is_within(mm_h, [0.0, MAX_RAIN_MM_H as f32])
        & is_within(on_axis, axes.amounts)
        & axes.covers_celsius(celsius);
    Term {
        position: axes.locate(sheet, octaves, celsius),
        exponent: 0.0,
        // Below the lowest modelled rate, the attenuation is proportional to the rate.
        scale: mm_h / (on_axis * on_axis),
        is_covered: is_in_sheet | (mm_h == 0.0),
    }
}
