//! What is asked of the lines: one loss, its phase, or many frequencies.

use super::spectrum::{Fresh, Kept, Spectrum};
use super::table::{Columns, Precision};
use crate::kernel::{self, Lanes, NO_INPUTS, Number, Real, Task, Wide};
use crate::link::air::Air;
use crate::{Attenuation, Error, Parameter, Wave};

/// The vectors of a sweep's frequencies that meet each line together.
const RUN: usize = 2;
/// Firmware needs double precision for the phase anyway, and has no room for both.
const IS_BARE_METAL: bool = cfg!(target_os = "none");

#[inline]
pub(in crate::link) fn covers(wave: Wave) -> bool {
    Parameter::Wavelength
        .check(wave.um(), Wave::from_ghz(1000.0).um(), Wave::from_ghz(1.0).um())
        .is_ok()
}

/// What depends on the air alone, up to 1 THz. Put it in [`Models`](crate::link::Models), and links in
/// this air give the same figures sooner.
#[derive(Clone, Debug)]
pub struct PreparedAir {
    air: Air,
    single: Kept<f32>,
    double: Kept<f64>,
}

impl PreparedAir {
    /// It costs about as much as a link.
    pub fn new(air: Air) -> Self {
        kernel::dispatch(Prepare(air), NO_INPUTS)
    }

    /// The air that it is for.
    #[inline]
    pub fn air(&self) -> Air {
        self.air
    }
}

/// Defines a task from its fields and its body.
macro_rules! task {
    ($name:ident$(<$life:lifetime>)?($($field:ident: $kind:ty),*) -> $output:ty, |$lanes:ident| $body:expr) => {
        struct $name$(<$life>)?($($kind),*);

        impl$(<$life>)? Task for $name$(<$life>)? {
            type Output = $output;

            #[inline(always)]
            fn run<$lanes: Lanes>(self, _: [f32; 3]) -> $output {
                let Self($($field),*) = self;
                $body
            }
        }
    };
}

#[inline(always)]
fn state<F: Real>(air: Air) -> [F; 3] {
    [F::of(air.kelvin), F::of(air.dry_hpa), F::of(air.vapour_hpa)]
}

#[inline(always)]
fn db_per_km<L: Lanes, V: Wide<Item: Precision>>(spectrum: &impl Spectrum<V>, ghz: f64) -> f64 {
    spectrum.continuum().db_per_km(V::of(ghz), spectrum.sum::<L>(ghz)).first().wide()
}

#[inline(always)]
fn refraction_in<L: Lanes>(spectrum: &impl Spectrum<L::Doubles>, ghz: f64) -> Refraction {
    let (continuum, f, lines) = (spectrum.continuum(), L::Doubles::of(ghz), spectrum.sum::<L>(ghz));
    Refraction {
        db_per_km: if IS_BARE_METAL { continuum.db_per_km(f, lines).first() } else { f64::NAN },
        rad_per_km: continuum.rad_per_km(f, lines).first(),
        slope: continuum.phase_slope(f, lines).first(),
    }
}

task!(Prepare(air: Air) -> PreparedAir, |L| {
    PreparedAir { air, single: Kept::of::<L, L::Singles>(state(air)), double: Kept::of::<L, L::Doubles>(state(air)) }
});
task!(Exact(air: Air, ghz: f64) -> f64, |L| {
    db_per_km::<L, L::Doubles>(&Fresh::of::<L>(state(air), &mut Columns::zeros()), ghz)
});
task!(FastIn<'a>(kept: &'a Kept<f32>, ghz: f64) -> f64, |L| db_per_km::<L, L::Singles>(kept, ghz));
task!(Phase(air: Air, ghz: f64) -> Refraction, |L| {
    refraction_in::<L>(&Fresh::of::<L>(state(air), &mut Columns::zeros()), ghz)
});
task!(PhaseIn<'a>(kept: &'a Kept<f64>, ghz: f64) -> Refraction, |L| refraction_in::<L>(kept, ghz));

/// Its inputs are the air's [`state`].
struct Fast {
    ghz: f64,
}

impl Task for Fast {
    type Output = f64;

    #[inline(always)]
    fn run<L: Lanes>(self, air: [f32; 3]) -> f64 {
        db_per_km::<L, L::Singles>(&Fresh::of::<L>(air, &mut Columns::zeros()), self.ghz)
    }
}

/// The loss to oxygen and water vapour, for 1 to 1000 GHz. Above that the model lacks the lines,
/// and would be 80 times too low at 3 THz, so the answer is [`Error::NoGasModel`].
#[inline]
pub fn gas_attenuation(wave: Wave, air: Air) -> Result<Attenuation, Error> {
    if covers(wave) {
        Ok(Attenuation::from_db_per_km(kernel::dispatch(Exact(air, wave.ghz()), NO_INPUTS)))
    } else {
        Err(Error::NoGasModel(wave))
    }
}

/// [`gas_attenuation`] within 1e-5, in single precision.
#[inline]
pub(in crate::link) fn link_attenuation(
    wave: Wave,
    air: Air,
    prepared: Option<&PreparedAir>,
) -> Attenuation {
    Attenuation::from_db_per_km(match prepared.filter(|prepared| prepared.air == air) {
        _ if IS_BARE_METAL => refraction(wave, air, None).db_per_km,
        Some(prepared) => kernel::dispatch(FastIn(&prepared.single, wave.ghz()), NO_INPUTS),
        None => kernel::dispatch(Fast { ghz: wave.ghz() }, state(air)),
    })
}

/// The phase over that of a constant refractivity.
#[derive(Clone, Copy)]
pub(in crate::link) struct Refraction {
    /// On bare metal alone.
    db_per_km: f64,
    pub rad_per_km: f64,
    /// Of the phase, for each GHz.
    pub slope: f64,
}

#[inline]
pub(in crate::link) fn refraction(
    wave: Wave,
    air: Air,
    prepared: Option<&PreparedAir>,
) -> Refraction {
    match prepared.filter(|prepared| !IS_BARE_METAL && prepared.air == air) {
        Some(prepared) => kernel::dispatch(PhaseIn(&prepared.double, wave.ghz()), NO_INPUTS),
        None => kernel::dispatch(Phase(air, wave.ghz()), NO_INPUTS),
    }
}

/// Many frequencies in one air: the loss in dB/km and the phase in rad/km of each.
pub(in crate::link) fn sweep(waves: &[Wave], air: Air, out: &mut [[f64; 2]]) {
    if IS_BARE_METAL {
        for (out, &wave) in out.iter_mut().zip(waves) {
            let found = refraction(wave, air, None);
            *out = [found.db_per_km, found.rad_per_km];
        }
    } else {
        kernel::dispatch(Sweep(waves, air, out), NO_INPUTS);
    }
}

// The vectors run along the frequencies here, so each line is worked out once.
task!(Sweep<'a>(waves: &'a [Wave], air: Air, out: &'a mut [[f64; 2]]) -> (), |L| {
    let (kept, lanes) = (Kept::of::<L, L::Doubles>(state(air)), L::Doubles::LANES);
    let continuum = Spectrum::<L::Doubles>::continuum(&kept);
    for (out, waves) in out.chunks_mut(RUN * lanes).zip(waves.chunks(RUN * lanes)) {
        let [mut ghz, mut db_per_km, mut rad_per_km] = [[1.0; RUN * 4]; 3];
        for (ghz, wave) in ghz.iter_mut().zip(waves) {
            *ghz = wave.ghz();
        }
        let f = [L::Doubles::load(&ghz), L::Doubles::load(&ghz[lanes..])];
        for (vector, lines) in kept.sum_across::<L, _, RUN>([f[0] * f[0], f[1] * f[1]]).into_iter().enumerate() {
            continuum.db_per_km(f[vector], lines).store(&mut db_per_km[vector * lanes..]);
            continuum.rad_per_km(f[vector], lines).store(&mut rad_per_km[vector * lanes..]);
        }
        for (place, out) in out.iter_mut().enumerate() {
            *out = [db_per_km[place], rad_per_km[place]];
        }
    }
});

#[cfg(test)]
mod tests {
    use super::super::lines::{OXYGEN, WATER_VAPOUR};
    use super::*;
    use libm::{exp, pow, sqrt};

    /// Equations 1 to 9 of the Recommendation, term by term.
    fn as_printed_db_per_km(f: f64, Air { kelvin, dry_hpa: p, vapour_hpa: e }: Air) -> f64 {
        let theta = 300.0 / kelvin;
        let shape = |centre: f64, width: f64, delta: f64| {
            let wing = |offset: f64| (width - delta * offset) / (offset * offset + width * width);
            f / centre * (wing(centre - f) + wing(centre + f))
        };
        let oxygen = OXYGEN.map(|[centre, a1, a2, a3, a4, a5, a6]| {
            let width = a3 * 1e-4 * (p * pow(theta, 0.8 - a4) + 1.1 * e * theta);
            let delta = (a5 + a6 * theta) * 1e-4 * (p + e) * pow(theta, 0.8);
            let strength = a1 * 1e-7 * p * pow(theta, 3.0) * exp(a2 * (1.0 - theta));
            strength * shape(centre, sqrt(width * width + 2.25e-6), delta)
        });
        let water = WATER_VAPOUR.map(|[centre, b1, b2, b3, b4, b5, b6]| {
            let width = b3 * 1e-4 * (p * pow(theta, b4) + b5 * e * pow(theta, b6));
            let doppler = 2.1316e-12 * centre * centre / theta;
            let strength = b1 * 0.1 * e * pow(theta, 3.5) * exp(b2 * (1.0 - theta));
            strength * shape(centre, 0.535 * width + sqrt(0.217 * width * width + doppler), 0.0)
        });
        let d = 5.6e-4 * (p + e) * pow(theta, 0.8);
        let debye = 6.14e-5 / (d * (1.0 + f * f / (d * d)));
        let nitrogen = 1.4e-12 * p * pow(theta, 1.5) / (1.0 + 1.9e-5 * pow(f, 1.5));
        let dry = f * p * theta * theta * (debye + nitrogen);
        0.1820 * f * (oxygen.iter().chain(&water).sum::<f64>() + dry)
    }

    /// Line centres and their flanks too, in the coldest, hottest, driest and thinnest air. The ITU's own
    /// rows are all in one.
    fn hard_cases() -> impl Iterator<Item = (f64, Air)> {
        let centres = OXYGEN.iter().chain(&WATER_VAPOUR).map(|line| line[0]);
        let flanks = centres.flat_map(|ghz| [-0.3, -1e-3, 0.0, 3e-5, 0.05].map(|off| ghz + off));
        let waves = flanks.filter(|&ghz| ghz < 1e3).chain((1..=1000).step_by(3).map(f64::from));
        let pressures = [(0.01, 2e-8), (100.0, 0.0), (100.0, 1.0), (1200.0, 0.0), (900.0, 300.0)];
        let airs = [173.15, 250.0, 288.15, 343.15].map(|kelvin| {
            pressures.map(|(dry_hpa, vapour_hpa)| Air { kelvin, dry_hpa, vapour_hpa })
        });
        waves.flat_map(move |ghz| airs.into_iter().flatten().map(move |air| (ghz, air)))
    }

    #[test]
    fn both_precisions_hold_to_the_printed_formulas_on_every_instruction_set() {
        for level in kernel::Level::all() {
            for (ghz, air) in hard_cases() {
                let expected = as_printed_db_per_km(ghz, air);
                let double = level.run(Exact(air, ghz), NO_INPUTS) / expected - 1.0;
                let single = level.run(Fast { ghz }, state(air)) / expected - 1.0;
                assert!(double.abs() < 1e-9, "{double:e} at {ghz} GHz in {air:?}");
                assert!(single.abs() < 5e-6, "{single:e} at {ghz} GHz in {air:?}");
            }
        }
    }

    #[test]
    fn the_slope_is_that_of_the_phase_and_prepared_air_changes_nothing() {
        for (ghz, air) in hard_cases().filter(|case| case.1.dry_hpa >= 100.0).step_by(7) {
            let (wave, prepared) = (Wave::from_ghz(ghz), PreparedAir::new(air));
            let [below, own, above] =
                [-1e-5, 0.0, 1e-5].map(|step| refraction(Wave::from_ghz(ghz + step), air, None));
            let slope = (above.rad_per_km - below.rad_per_km) / 2e-5;
            assert!((own.slope - slope).abs() < 1e-6 * (1.0 + slope.abs()), "{ghz} GHz in {air:?}");
            assert_eq!(refraction(wave, air, Some(&prepared)).slope, own.slope);
            assert_eq!(
                link_attenuation(wave, air, Some(&prepared)),
                link_attenuation(wave, air, None)
            );
        }
    }
}
