//! Evaluates a [`Fit`] at a block of points.
//!
//! Each step runs on all the points, so that the compiler can vectorise across them. The steps are
//! those of a single query, in the same order, so the results are identical.

use super::conditions::Conditions;
use super::fit::Fit;
use super::fog::{Extension, FogFit};
use super::gas::{self, GasFit, THERMAL_TERMS, Variables};
use super::rain::{self, RainFit};
use super::sheets::{self, Sheet, Sheets, Term};
use super::state::{Measures, WeatherState};
use crate::kernel::{self, Lanes, Task, Wide};
use crate::query::batch::BLOCK;

type Column<T = f32> = [T; BLOCK];

/// The inputs, intermediate values and results of a block. All the blocks of a batch share them.
#[repr(C, align(64))]
pub(super) struct Scratch {
    pub gas: Column,
    pub fog: Column,
    pub rain: Column,
    /// Not zero where the fit does not cover the state.
    pub uncovered: Column<u32>,
    rows: Column<[f32; 4]>,
    celsius: Column,
    hpa: Column,
    humidity: Column,
    rain_mm_h: Column,
    fog_amount: Column,
    droplet_size: Column,
    measures: Column<u32>,
    fog_sheets: Column<u32>,
    kelvin: Column,
    vapour_hpa: Column,
    saturated_hpa: Column,
    thermal_coefficients: [Column; THERMAL_TERMS],
    terms: Terms,
}

/// A [`Term`] for each point, with its offsets converted to weights.
#[repr(C)]
struct Terms {
    corners: Column<u32>,
    along_amount: [Column; 4],
    along_temperature: [Column; 4],
    exponents: Column,
    scales: Column,
    by_temperature: Column<[f32; 4]>,
}

impl Terms {
    #[inline(always)]
    fn set<L: Lanes>(&mut self, i: usize, term: Term) {
        let position = term.position;
        (self.corners[i], self.exponents[i], self.scales[i]) =
            (position.corner.0, term.exponent, term.scale);
        for tap in 0..4 {
            self.along_amount[tap][i] = kernel::cubic_weight::<L>(position.along_amount, tap);
            self.along_temperature[tap][i] =
                kernel::cubic_weight::<L>(position.along_temperature, tap);
        }
    }

    #[inline(always)]
    fn interpolate<L: Lanes>(&mut self, sheets: &Sheets, shift: u32, out: &mut Column) {
        for i in 0..BLOCK {
            let [a, b, c, d] = &self.along_amount;
            let weights = [a[i], b[i], c[i], d[i]];
            self.by_temperature[i] =
                sheets.sum_rows::<L>(Sheet(self.corners[i]), shift, weights).to_array();
        }
        for i in (0..BLOCK).step_by(L::Singles::LANES) {
            kernel::weighted_row_sums::<L, _>(&self.by_temperature, &self.along_temperature, i)
                .store(&mut out[i..]);
        }
    }

    #[inline(always)]
    fn evaluate<L: Lanes>(
        &mut self,
        sheets: &Sheets,
        extension: Option<&Extension>,
        out: &mut Column,
    ) {
        self.interpolate::<L>(sheets, 0, out);
        if let Some(extension) = extension {
            let mut others = [[0.0; BLOCK]; 2];
            for (values, &shift) in others.iter_mut().zip(&extension.shifts[1..]) {
                self.interpolate::<L>(sheets, shift, values);
            }
            for i in 0..BLOCK {
                let in_sheets = [out[i], others[0][i], others[1][i]];
                out[i] = extension.db_per_km::<L>(in_sheets, self.exponents[i], self.scales[i]);
            }
        } else {
            for (i, value) in out.iter_mut().enumerate() {
                *value = sheets::db_per_km::<L>(*value, self.exponents[i], self.scales[i]);
            }
        }
    }
}

impl Scratch {
    pub const fn new() -> Self {
        // SAFETY: every field is an array of numbers, for which zero bits are valid.
        unsafe { core::mem::zeroed() }
    }

    /// Copies the states to columns, and returns whether any has a visibility and whether any has
    /// liquid water.
    #[inline(always)]
    fn load<L: Lanes>(&mut self, fog: &FogFit, states: &[WeatherState]) -> [bool; 2] {
        let (mut of_all, mut of_any) = (u32::MAX, 0);
        for (i, state) in states.iter().enumerate().take(BLOCK) {
            L::prefetch(states.as_ptr().wrapping_add(BLOCK + i).cast());
            let WeatherState { celsius, hpa, humidity, rain_mm_h, .. } = *state;
            self.rows[i] = [celsius as f32, hpa as f32, humidity as f32, rain_mm_h as f32];
            self.fog_amount[i] = state.fog_amount as f32;
            self.droplet_size[i] = state.droplet_size as f32;
            self.measures[i] = state.measures.0;
            self.fog_sheets[i] = fog.sheet(state.fog).0;
            (of_all, of_any) = (of_all & state.measures.0, of_any | state.measures.0);
        }
        // Converting four numbers at once and transposing them is faster than converting each.
        for i in (0..BLOCK).step_by(L::Singles::LANES) {
            let [celsius, hpa, humidity, rain_mm_h] = L::columns(&self.rows[i..]);
            celsius.store(&mut self.celsius[i..]);
            hpa.store(&mut self.hpa[i..]);
            humidity.store(&mut self.humidity[i..]);
            rain_mm_h.store(&mut self.rain_mm_h[i..]);
        }
        [!of_all, of_any].map(|measures| Measures(measures).has(Measures::LIQUID_WATER))
    }

    #[inline(always)]
    fn find_conditions<L: Lanes>(&mut self) {
        for i in 0..BLOCK {
            let measures = Measures(self.measures[i]);
            let air = Conditions::of::<L>(self.celsius[i], self.hpa[i], self.humidity[i], measures);
            (self.kelvin[i], self.vapour_hpa[i]) = (air.kelvin, air.vapour_hpa);
            self.saturated_hpa[i] = air.saturated_hpa;
            self.uncovered[i] = (!air.is_covered).into();
        }
    }

    #[inline(always)]
    fn conditions(&self, i: usize) -> Conditions {
        Conditions {
            kelvin: self.kelvin[i],
            hpa: self.hpa[i],
            vapour_hpa: self.vapour_hpa[i],
            saturated_hpa: self.saturated_hpa[i],
            is_covered: self.uncovered[i] == 0,
        }
    }

    #[inline(always)]
    fn find_gas<L: Lanes>(&mut self, fit: &GasFit) {
        let [pressure, vapour, mixing_ratio] = &mut [[0.0; BLOCK]; 3];
        for i in 0..BLOCK {
            let at = fit.variables::<L>(self.conditions(i));
            (pressure[i], vapour[i], mixing_ratio[i]) = (at.pressure, at.vapour, at.mixing_ratio);
        }
        for (index, piece) in fit.pieces().iter().enumerate() {
            // One power at a time, so that its coefficients stay in registers.
            for (power, coefficients) in self.thermal_coefficients.iter_mut().enumerate() {
                for i in 0..BLOCK {
                    let at = Variables {
                        pressure: pressure[i],
                        vapour: vapour[i],
                        mixing_ratio: mixing_ratio[i],
                    };
                    coefficients[i] = piece.thermal_coefficient::<L, _>(
                        at,
                        #[inline(always)]
                        |row| row[power],
                    );
                }
            }
            for i in 0..BLOCK {
                let coefficients =
                    core::array::from_fn(|power| self.thermal_coefficients[power][i]);
                let sum =
                    gas::thermal_sum::<L>(coefficients, piece.thermal_variable(self.kelvin[i]));
                let applies = (index == 0) | (self.kelvin[i] >= piece.coldest_kelvin);
                self.gas[i] = if applies { sum } else { self.gas[i] };
            }
        }
    }

    /// Finds the fog attenuation of the points that have liquid water, or of those that do not.
    #[inline(always)]
    fn find_fog<L: Lanes, const IS_WATER: bool>(&mut self, fit: &Fit) {
        let fog = &fit.fog;
        for i in 0..BLOCK {
            let (measures, celsius) = (Measures(self.measures[i]), self.celsius[i]);
            let term = if IS_WATER {
                let droplets = [self.fog_amount[i], self.droplet_size[i]];
                fog.of_water::<L>(droplets, measures, celsius, self.conditions(i))
            } else {
                fog.of_visibility::<L>(Sheet(self.fog_sheets[i]), self.fog_amount[i], celsius)
            };
            self.terms.set::<L>(i, term);
            let applies = measures.has(Measures::LIQUID_WATER) == IS_WATER;
            self.uncovered[i] |= u32::from(applies & !term.is_covered);
        }
        let mut found = [0.0; BLOCK];
        self.terms.evaluate::<L>(&fit.sheets, fog.extension.as_ref(), &mut found);
        for (i, &found) in found.iter().enumerate() {
            let applies = Measures(self.measures[i]).has(Measures::LIQUID_WATER) == IS_WATER;
            self.fog[i] = if applies { found } else { self.fog[i] };
        }
    }

    #[inline(always)]
    fn find_rain<L: Lanes>(&mut self, fit: &Fit) {
        match fit.rain {
            RainFit::PowerLaw(law) => {
                for i in 0..BLOCK {
                    let (db_per_km, is_covered) = rain::of_power_law::<L>(law, self.rain_mm_h[i]);
                    self.rain[i] = db_per_km;
                    self.uncovered[i] |= u32::from(!is_covered);
                }
            }
            RainFit::Mie(axes, sheet) => {
                for i in 0..BLOCK {
                    let term = rain::of_mie::<L>(&axes, sheet, self.rain_mm_h[i], self.celsius[i]);
                    self.terms.set::<L>(i, term);
                    self.uncovered[i] |= u32::from(!term.is_covered);
                }
                self.terms.evaluate::<L>(&fit.sheets, None, &mut self.rain);
            }
        }
    }
}

/// Evaluates at most [`BLOCK`] states into the scratch arrays, and returns a bit for each state that
/// the fit does not cover.
pub(super) struct Block<'a> {
    pub fit: &'a Fit,
    pub states: &'a [WeatherState],
    pub scratch: &'a mut Scratch,
}

impl Task for Block<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) -> u64 {
        evaluate::<L>(self.fit, self.states, self.scratch)
    }
}

#[inline(always)]
fn evaluate<L: Lanes>(fit: &Fit, states: &[WeatherState], scratch: &mut Scratch) -> u64 {
    let [has_visibility, has_water] = scratch.load::<L>(&fit.fog, states);
    scratch.find_conditions::<L>();
    scratch.find_gas::<L>(&fit.gas);
    if has_visibility {
        scratch.find_fog::<L, false>(fit);
    }
    if has_water {
        scratch.find_fog::<L, true>(fit);
    }
    scratch.find_rain::<L>(fit);
    if scratch.uncovered.iter().fold(0, |any, flag| any | flag) == 0 {
        return 0;
    }
    (0..BLOCK).fold(0, |bits, i| bits | u64::from(scratch.uncovered[i]) << i)
}
