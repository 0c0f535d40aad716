//! Gaseous absorption from 1 to 15 THz with the built-in water vapour lines.
//!
//! `tables/water` computes the centres, strengths and energies of 700 lines from the potential and
//! dipole surfaces of Partridge and Schwenke (J. Chem. Phys. 106, 4618, 1997). The widths and the
//! continuum are fitted to the `am` 14.0 atmospheric model (Scott Paine, Smithsonian Astrophysical
//! Observatory). The lines are summed by the equations in `shape`, with no pressure shift and no
//! oxygen lines.
//!
//! The sum is in single precision. Each wavenumber is split into a rounded value and a residual, so
//! that the distance to a nearby line centre stays accurate.

use super::shape::{CUT_OFF_PER_CM, Conditions, Parameters, Profile, per_cm};
use crate::Wave;
use crate::kernel::double::{exp, sqrt};
use crate::kernel::{self, Lanes, NO_INPUTS, Real, Task, total};
use crate::link::air::Air;
use fogtab_tables::gas::WATER_LINES;

const LANES: usize = 8;
/// The number of frequencies that share one pass over the lines. It is small without `std`, because
/// their sums are on the stack.
const CHUNK_LEN: usize = if cfg!(feature = "std") { 32 } else { 4 };
/// Wavenumbers are stored in units of 1e-4 cm⁻¹, and strengths in units of `STRENGTH_CM`.
const STEPS_PER_CM: f64 = 1e4;
const STRENGTH_CM: f64 = 1e-20;

/// The built-in model for gaseous absorption from 1 to 15 THz: 700 computed water vapour lines and
/// a continuum.
///
/// Between absorption lines it is mostly within 10 % of the `am` atmospheric model, to which its
/// line widths and continuum were fitted. On a line it differs by up to 76 %.
#[derive(Debug)]
pub struct WaterLines {
    /// A function pointer keeps the code and data out of programs that never call `built_in`.
    sweep: fn(&[Wave], Air, &mut [f64]),
}

impl WaterLines {
    /// Returns the built-in lines, for [`Models::water_lines`](crate::link::Models::water_lines).
    pub const fn built_in() -> &'static Self {
        &Self { sweep }
    }

    pub(in crate::link) fn sweep(&self, waves: &[Wave], air: Air, db_per_km: &mut [f64]) {
        (self.sweep)(waves, air, db_per_km);
    }
}

fn sweep(waves: &[Wave], air: Air, db_per_km: &mut [f64]) {
    for (waves, db_per_km) in waves.chunks(CHUNK_LEN).zip(db_per_km.chunks_mut(CHUNK_LEN)) {
        kernel::dispatch(Sum { waves, air: Conditions::of(air), db_per_km }, NO_INPUTS);
    }
}

struct Sum<'a> {
    waves: &'a [Wave],
    air: Conditions,
    db_per_km: &'a mut [f64],
}

impl Task for Sum<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) {
        let Self { waves, air, db_per_km } = self;
        let (mut wavenumbers, mut low, mut high) = ([[0.0; 2]; CHUNK_LEN], f64::INFINITY, 0.0_f64);
        for (wavenumber, &wave) in wavenumbers.iter_mut().zip(waves) {
            (low, high) = (low.min(per_cm(wave)), high.max(per_cm(wave)));
            *wavenumber = f32::split(per_cm(wave) * STEPS_PER_CM);
        }
        let [centres, strengths, energies, air_widths, self_widths, exponents] = &WATER_LINES.0;
        let (centres, strengths, energies) = (groups(centres), groups(strengths), groups(energies));
        let (air_widths, self_widths, exponents) =
            (groups(air_widths), groups(self_widths), groups(exponents));
        let (low, high) =
            ((low - CUT_OFF_PER_CM) * STEPS_PER_CM, (high + CUT_OFF_PER_CM) * STEPS_PER_CM);
        let first = centres.partition_point(|group| group[LANES - 1] < low as f32);
        let (abundance, vapour, step) =
            (air.water_factor() as f32, air.vapour as f32, (1.0 / STEPS_PER_CM) as f32);
        let mut sums = [[0.0; LANES]; CHUNK_LEN];
        for group in first..centres.len() {
            if centres[group][0] > high as f32 {
                break;
            }
            let [mut squared_widths, mut weights, mut plinths] = [[0.0; LANES]; 3];
            for i in 0..LANES {
                let (centre, air_width) = (centres[group][i] * step, air_widths[group][i]);
                let line = Parameters {
                    vacuum_per_cm: centre,
                    centre_per_cm: centre,
                    strength: abundance * strengths[group][i],
                    energy_per_cm: energies[group][i],
                    width_per_cm_atm: air_width + vapour * (self_widths[group][i] - air_width),
                    width_exponent: exponents[group][i],
                };
                Profile {
                    squared_width: squared_widths[i],
                    weight: weights[i],
                    plinth: plinths[i],
                } = Profile::of::<L>(line, &air);
            }
            for (sums, [wavenumber, residual]) in sums.iter_mut().zip(wavenumbers).take(waves.len())
            {
                for i in 0..LANES {
                    let (squared_width, weight, plinth) =
                        (squared_widths[i], weights[i], plinths[i]);
                    let detuning = ((centres[group][i] - wavenumber) - residual) * step;
                    sums[i] = Profile { squared_width, weight, plinth }.add::<L>(detuning, sums[i]);
                }
            }
        }
        for ((out, &wave), sums) in db_per_km.iter_mut().zip(waves).zip(sums) {
            let (at, lines) = (per_cm(wave), STRENGTH_CM * f64::from(total(sums)));
            *out = air.db_per_km::<L>(at, lines + air.continuum_term(continuum::<L>(at, &air)))
                + dry_db_per_km::<L>(at, &air);
        }
    }
}

#[inline(always)]
fn groups(column: &[f32]) -> &[[f32; LANES]] {
    column.as_chunks().0
}

/// The coefficient C of the self and foreign continua, fitted to `am` together with the widths.
#[inline(always)]
fn continuum<L: Lanes>(per_cm: f64, air: &Conditions) -> f64 {
    let u = per_cm / 250.0 - 1.0;
    let ln_self =
        (0.3646 * u - 3.2665) * u + 0.3283 + ((4.2991 * u - 2.9723) * u + 1.2172) * air.ln_theta;
    let ln_foreign = (((0.2542 * u + 1.5246) * u - 1.192) * u - 5.3877) * u - 0.2785;
    air.atm
        * (air.vapour * 1e-22 * exp::<L>(ln_self)
            + (1.0 - air.vapour) * 1e-23 * exp::<L>(ln_foreign))
}

/// Collision-induced absorption by dry air, from the same fit.
#[inline(always)]
fn dry_db_per_km<L: Lanes>(per_cm: f64, air: &Conditions) -> f64 {
    let (y, atm) = (per_cm / 50.0 * sqrt(air.theta), (1.0 - air.vapour) * air.atm);
    8.75 * atm * atm * y * y * exp::<L>(2.45 * air.ln_theta - 1.5 * y)
}
