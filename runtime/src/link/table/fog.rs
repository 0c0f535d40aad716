//! Fog attenuation at one frequency, from a visibility or from liquid water.
//!
//! A sheet holds log2 of the specific attenuation × the visibility V. Liquid water uses the sheet
//! of the fog type that has its effective radius, as [`Table::droplet_attenuation`] does. Both the
//! radius and the liquid water content of a fog type are powers of V, so one logarithm gives the
//! row of the sheet and the factor that scales it.

use super::conditions::{Conditions, is_within};
use super::sheets::{Axes, Sheet, Sheets, Term, log2};
use super::state::Measures;
use crate::droplets::{CUBE_UM3_PER_G_M3_CM3, EMPTY_G_M3, MAX_LWC_G_M3, TRACE_G_M3};
use crate::kernel::{self, Lanes, clamp_nan_to_low};
use crate::link::air;
use crate::link::droplets::part::FOG_ENDS;
use crate::link::droplets::{haze, rayleigh};
use crate::medium::MAX_VISIBILITY_KM;
use crate::{Droplets, Fog, FogLaw, Table, Wave};
use core::hint::select_unpredictable;

const BUILT_IN: usize = Fog::BUILT_IN_NAMES.len();
/// The number of fog types from a spec that get a sheet.
const CUSTOM: usize = 16;
/// The rounding error of a position in octaves, by which the ends of a sheet are widened.
const SLACK: f32 = 7e-6;

/// A fog type whose visibility follows from the effective radius. Each pair is a slope and an
/// offset.
#[derive(Clone, Copy, Debug)]
struct Inversion {
    sheet: Sheet,
    /// The octaves above the lowest visibility, from log2 of the radius in µm.
    octaves: [f32; 2],
    /// log2 of 1 / (V × liquid water content), from those octaves.
    exponent: [f32; 2],
}

impl Inversion {
    const NONE: Self = Self { sheet: Sheet::NONE, octaves: [f32::NAN; 2], exponent: [0.0; 2] };

    fn of(sheet: Sheet, law: FogLaw, lowest_km: f64) -> Self {
        let [lwc_at_1km, lwc_exponent, radius_at_1km, radius_exponent, _] = law.numbers();
        let first = log2(lowest_km);
        let octaves = [1.0 / radius_exponent, -log2(radius_at_1km) / radius_exponent - first];
        let slope = -1.0 - lwc_exponent;
        let exponent = [slope, slope * first - log2(lwc_at_1km)];
        Self { sheet, octaves: octaves.map(|x| x as f32), exponent: exponent.map(|x| x as f32) }
    }
}

/// Below the range of a table, each fog type has sheets at three frequencies, and the inverse of
/// the attenuation is a weighted sum of their inverses.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extension {
    weights: [f32; 3],
    /// The distance of each set of sheets from the first.
    pub shifts: [u32; 3],
}

impl Extension {
    /// The specific attenuation of a [`Term`], from the values of its three sheets.
    #[inline(always)]
    pub fn db_per_km<L: Lanes>(&self, in_sheets: [f32; 3], exponent: f32, scale: f32) -> f32 {
        let mut inverse = 0.0;
        for (value, weight) in in_sheets.into_iter().zip(self.weights) {
            inverse = L::scalar_mul_add(kernel::exp2::<L>(-exponent - value), weight, inverse);
        }
        // Without fog the sheets are read at no particular place, and the result must still be zero.
        scale / clamp_nan_to_low(inverse, f32::MIN_POSITIVE, f32::MAX)
    }
}

#[derive(Clone, Debug)]
pub(super) struct FogFit {
    pub extension: Option<Extension>,
    axes: Axes,
    highest_km: f32,
    built_in: [Sheet; BUILT_IN],
    custom: [(Fog, Sheet); CUSTOM],
    /// In the order that the table tries them.
    inversions: [Inversion; 2],
    /// log2 of the lowest and highest effective radius in µm, to which a trace of water is clamped.
    log2_radii: [f32; 2],
}

impl FogFit {
    /// Covers only clear air.
    pub const NONE: Self = Self {
        extension: None,
        axes: Axes::NONE,
        highest_km: f32::NAN,
        built_in: [Sheet::NONE; _],
        custom: [(Fog::ANY, Sheet::NONE); _],
        inversions: [Inversion::NONE; _],
        log2_radii: [0.0; 2],
    };

    pub fn new(table: &Table<'_>, wave: Wave, sheets: &mut Sheets) -> Option<Self> {
        if !rayleigh::extends(table, wave) {
            return Self::in_table(table, wave, sheets);
        }
        let (nodes, start) = (rayleigh::weights(table, wave), sheets.used());
        let fit = Self::in_table(table, nodes[0].0, sheets)?;
        let mut shifts = [0; 3];
        for (shift, (wave, _)) in shifts.iter_mut().zip(nodes).skip(1) {
            *shift = sheets.used() - start;
            for record in table.layout.records(table.bytes()) {
                sheets.add(table, record.fog(), wave)?;
            }
        }
        let weights = nodes.map(|(_, weight)| weight as f32);
        Some(Self { extension: Some(Extension { weights, shifts }), ..fit })
    }

    fn in_table(table: &Table<'_>, wave: Wave, sheets: &mut Sheets) -> Option<Self> {
        let axes = Axes::of(table).filter(|_| !table.is_rain())?;
        // Above 1 km visibility, the haze model applies from just below 15 THz. A table that ends
        // below 1 km is not extended to higher visibilities.
        let fog_ends_km = FOG_ENDS.km() as f32;
        let highest_km = match haze::covers(wave) || axes.amounts[1] < fog_ends_km {
            true => axes.amounts[1].min(fog_ends_km),
            false => MAX_VISIBILITY_KM as f32,
        };
        let log2_radii = [1e-30, 1e30].map(|um| {
            log2(table.clamp_droplets(Droplets::new(1.0, um)).effective_radius_um()) as f32
        });
        let mut fit = Self { axes, highest_km, log2_radii, ..Self::NONE };
        let (mut custom, mut inversions) = (fit.custom.iter_mut(), fit.inversions.iter_mut());
        for record in table.layout.records(table.bytes()) {
            let (fog, law) = (record.fog(), record.law());
            let sheet = sheets.add(table, fog, wave).unwrap_or(Sheet::NONE);
            if fog.0 < BUILT_IN as u64 {
                fit.built_in[fog.0 as usize] = sheet;
            } else if let Some(entry) = custom.next() {
                *entry = (fog, sheet);
            }
            if law.radius_varies()
                && let Some(inversion) = inversions.next()
            {
                *inversion = Inversion::of(sheet, law, table.layout.axes[1].min);
            }
        }
        Some(fit)
    }

    #[inline(always)]
    pub fn sheet(&self, fog: Fog) -> Sheet {
        if fog.0 < BUILT_IN as u64 { self.built_in[fog.0 as usize] } else { self.custom_sheet(fog) }
    }

    #[inline(never)]
    fn custom_sheet(&self, fog: Fog) -> Sheet {
        self.custom.iter().find(|entry| entry.0 == fog).map_or(Sheet::NONE, |entry| entry.1)
    }

    /// The term for a visibility in km.
    #[inline(always)]
    pub fn of_visibility<L: Lanes>(&self, sheet: Sheet, km: f32, celsius: f32) -> Term {
        let octaves = kernel::scaled_log2::<L>(km, 1.0) - self.axes.first_octave;
        let is_in_sheet = is_within(km, [self.axes.amounts[0], self.highest_km])
            & self.axes.covers_celsius(celsius)
            & (sheet != Sheet::NONE);
        Term {
            position: self.axes.locate(sheet, octaves, celsius),
            exponent: 0.0,
            scale: 1.0 / km,
            is_covered: is_in_sheet | (km == f32::INFINITY),
        }
    }

    /// The term for an amount of liquid water and a droplet size, in the given measures.
    #[inline(always)]
    pub fn of_water<L: Lanes>(
        &self,
        [water, size]: [f32; 2],
        measures: Measures,
        celsius: f32,
        air: Conditions,
    ) -> Term {
        let fma = L::scalar_mul_add;
        let lwc_g_m3 = match measures.has(Measures::MIXING_RATIO) {
            true => air::lwc_g_m3(water, air.kelvin, air.hpa - air.vapour_hpa, air.vapour_hpa),
            false => water,
        };
        let (radius_to_a_power, root) = match measures.has(Measures::DROPLET_NUMBER) {
            true if size <= 0.0 => (f32::INFINITY, 1.0 / 3.0),
            true => (CUBE_UM3_PER_G_M3_CM3 as f32 * lwc_g_m3 / size, 1.0 / 3.0),
            false => (size, 1.0),
        };
        let log2_um =
            kernel::scaled_log2::<L>(clamp_nan_to_low(radius_to_a_power, 1e-30, 1e30), root);
        let in_range = clamp_nan_to_low(log2_um, self.log2_radii[0], self.log2_radii[1]);
        let log2_um = select_unpredictable(lwc_g_m3 < TRACE_G_M3 as f32, in_range, log2_um);

        // Within rounding of the end of the first fog type, neither is covered, because the table
        // might choose the other.
        let [first, second] = self.inversions;
        let in_first = fma(log2_um, first.octaves[0], first.octaves[1]);
        let is_first = is_within(in_first, [-4.0 * SLACK, self.axes.octaves + 4.0 * SLACK]);
        let in_second = fma(log2_um, second.octaves[0], second.octaves[1]);
        let octaves = if is_first { in_first } else { in_second };
        let sheet = if is_first { first.sheet } else { second.sheet };
        let exponent = match is_first {
            true => fma(octaves, first.exponent[0], first.exponent[1]),
            false => fma(octaves, second.exponent[0], second.exponent[1]),
        };

        let is_empty = is_within(lwc_g_m3, EMPTY_G_M3.map(|limit| limit as f32));
        let is_in_sheet = is_within(lwc_g_m3, [0.0, MAX_LWC_G_M3 as f32])
            & (radius_to_a_power >= 0.0)
            & is_within(octaves, [-SLACK, self.axes.octaves + SLACK])
            & self.axes.covers_celsius(celsius)
            & (sheet != Sheet::NONE);
        Term {
            position: self.axes.locate(sheet, octaves, celsius),
            exponent,
            scale: if is_empty { 0.0 } else { lwc_g_m3 },
            is_covered: is_in_sheet | is_empty,
        }
    }
}
