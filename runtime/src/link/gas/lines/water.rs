//! The built-in lines of water, which `tables/water` computes, and the continuum that belongs to them.

use super::shape::{CUT_OFF_PER_CM, Conditions, Parameters, Profile, per_cm};
use crate::Wave;
use crate::kernel::double::{exp, sqrt};
use crate::kernel::{self, Lanes, NO_INPUTS, Real, Task, total};
use crate::link::air::Air;
use fogtab_tables::gas::WATER_LINES;

const LANES: usize = 8;
/// The frequencies that share the work on their lines. Their sums live on firmware's stack too.
const PIECE: usize = if cfg!(feature = "std") { 32 } else { 4 };
/// The units of the stored wavenumbers and strengths.
const STEPS_PER_CM: f64 = 1e4;
const STRENGTH_CM: f64 = 1e-20;

/// Gas from 1 to 15 THz: 700 computed lines of water, and their continuum.
#[derive(Debug)]
pub struct WaterLines {
    /// By way of a pointer, so that neither code nor data is linked unless a program names it.
    sweep: fn(&[Wave], Air, &mut [f64]),
}

impl WaterLines {
    /// For [`Models::water_lines`](crate::link::Models::water_lines).
    pub const fn built_in() -> &'static Self {
        &Self { sweep }
    }

    pub(in crate::link) fn sweep(&self, waves: &[Wave], air: Air, db_per_km: &mut [f64]) {
        (self.sweep)(waves, air, db_per_km);
    }
}

fn sweep(waves: &[Wave], air: Air, db_per_km: &mut [f64]) {
    for (waves, db_per_km) in waves.chunks(PIECE).zip(db_per_km.chunks_mut(PIECE)) {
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
        let (mut places, mut low, mut high) = ([[0.0; 2]; PIECE], f64::INFINITY, 0.0_f64);
        for (place, &wave) in places.iter_mut().zip(waves) {
            (low, high) = (low.min(per_cm(wave)), high.max(per_cm(wave)));
            *place = f32::split(per_cm(wave) * STEPS_PER_CM);
        }
        let [centres, strengths, energies, air_widths, self_widths, exponents] = &WATER_LINES.0;
        let (centres, strengths, energies) = (groups(centres), groups(strengths), groups(energies));
        let (air_widths, self_widths, exponents) =
            (groups(air_widths), groups(self_widths), groups(exponents));
        let (low, high) =
            ((low - CUT_OFF_PER_CM) * STEPS_PER_CM, (high + CUT_OFF_PER_CM) * STEPS_PER_CM);
        let first = centres.partition_point(|group| group[LANES - 1] < low as f32);
        let (share, vapour, step) =
            (air.of_water() as f32, air.vapour as f32, (1.0 / STEPS_PER_CM) as f32);
        let mut sums = [[0.0; LANES]; PIECE];
        for group in first..centres.len() {
            if centres[group][0] > high as f32 {
                break;
            }
            let [mut squared_widths, mut weights, mut plinths] = [[0.0; LANES]; 3];
            for i in 0..LANES {
                let (centre, in_air) = (centres[group][i] * step, air_widths[group][i]);
                let line = Parameters {
                    vacuum_per_cm: centre,
                    centre_per_cm: centre,
                    strength: share * strengths[group][i],
                    energy_per_cm: energies[group][i],
                    width_per_cm_atm: in_air + vapour * (self_widths[group][i] - in_air),
                    width_exponent: exponents[group][i],
                };
                Profile {
                    squared_width: squared_widths[i],
                    weight: weights[i],
                    plinth: plinths[i],
                } = Profile::of::<L>(line, &air);
            }
            for (sums, [place, rest]) in sums.iter_mut().zip(places).take(waves.len()) {
                for i in 0..LANES {
                    let (squared_width, weight, plinth) =
                        (squared_widths[i], weights[i], plinths[i]);
                    let detuning = ((centres[group][i] - place) - rest) * step;
                    sums[i] = Profile { squared_width, weight, plinth }.add::<L>(detuning, sums[i]);
                }
            }
        }
        for ((out, &wave), sums) in db_per_km.iter_mut().zip(waves).zip(sums) {
            let (at, lines) = (per_cm(wave), STRENGTH_CM * f64::from(total(sums)));
            *out = air.db_per_km::<L>(at, lines + air.of_continuum(continuum::<L>(at, &air)))
                + dry_db_per_km::<L>(at, &air);
        }
    }
}

#[inline(always)]
fn groups(column: &[f32]) -> &[[f32; LANES]] {
    column.as_chunks().0
}

/// Fitted, with the lines' widths, to `am` 14.0 (Scott Paine, Smithsonian Astrophysical Observatory).
#[inline(always)]
fn continuum<L: Lanes>(per_cm: f64, air: &Conditions) -> f64 {
    let u = per_cm / 250.0 - 1.0;
    let own =
        (0.3646 * u - 3.2665) * u + 0.3283 + ((4.2991 * u - 2.9723) * u + 1.2172) * air.ln_theta;
    let foreign = (((0.2542 * u + 1.5246) * u - 1.192) * u - 5.3877) * u - 0.2785;
    air.atm * (air.vapour * 1e-22 * exp::<L>(own) + (1.0 - air.vapour) * 1e-23 * exp::<L>(foreign))
}

/// What dry air absorbs in its collisions, from the same fit.
#[inline(always)]
fn dry_db_per_km<L: Lanes>(per_cm: f64, air: &Conditions) -> f64 {
    let (y, atm) = (per_cm / 50.0 * sqrt(air.theta), (1.0 - air.vapour) * air.atm);
    8.75 * atm * atm * y * y * exp::<L>(2.45 * air.ln_theta - 1.5 * y)
}
