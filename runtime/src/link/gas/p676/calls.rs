//! Entry points to the ITU-R P.676 model: specific attenuation, excess phase and frequency sweeps.

use super::spectrum::{CachedLines, SingleUseLines, Spectrum};
use super::table::{Columns, Precision};
use crate::kernel::{self, Lanes, NO_INPUTS, Number, Real, Task, Wide};
use crate::link::air::Air;
use crate::{Attenuation, Error, Parameter, Wave};

/// The number of frequency vectors that a sweep evaluates for each line that it loads.
const SWEEP_VECTORS: usize = 2;
/// Firmware needs the double-precision code for the phase, so it omits the single-precision code to
/// save flash.
const IS_BARE_METAL: bool = cfg!(target_os = "none");

#[inline]
pub(in crate::link) fn covers(wave: Wave) -> bool {
    Parameter::Wavelength
        .check(wave.um(), Wave::from_ghz(1000.0).um(), Wave::from_ghz(1.0).um())
        .is_ok()
}

/// The ITU-R P.676 line strengths and widths, precomputed for one set of atmospheric conditions.
///
/// Set it as [`Models::prepared_air`](crate::link::Models::prepared_air) to speed up many links up
/// to 1 THz in the same conditions. The results are identical, and links in other conditions ignore
/// it.
#[derive(Clone, Debug)]
pub struct PreparedAir {
    air: Air,
    single: CachedLines<f32>,
    double: CachedLines<f64>,
}

impl PreparedAir {
    /// Precomputes the line parameters, which takes about as long as calculating one link.
    pub fn new(air: Air) -> Self {
        kernel::dispatch(Prepare(air), NO_INPUTS)
    }

    /// Returns the atmospheric conditions that the parameters were computed for.
    #[inline]
    pub fn air(&self) -> Air {
        self.air
    }
}

/// Defines a [`Task`] from its fields and its body.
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
    PreparedAir { air, single: CachedLines::of::<L, L::Singles>(state(air)), double: CachedLines::of::<L, L::Doubles>(state(air)) }
});
task!(Exact(air: Air, ghz: f64) -> f64, |L| {
    db_per_km::<L, L::Doubles>(&SingleUseLines::of::<L>(state(air), &mut Columns::zeros()), ghz)
});
task!(FastPrepared<'a>(cached: &'a CachedLines<f32>, ghz: f64) -> f64, |L| db_per_km::<L, L::Singles>(cached, ghz));
task!(Phase(air: Air, ghz: f64) -> Refraction, |L| {
    refraction_in::<L>(&SingleUseLines::of::<L>(state(air), &mut Columns::zeros()), ghz)
});
task!(PhasePrepared<'a>(cached: &'a CachedLines<f64>, ghz: f64) -> Refraction, |L| refraction_in::<L>(cached, ghz));

/// Specific attenuation in single precision. The inputs of the task are the result of [`state`].
struct Fast {
    ghz: f64,
}

impl Task for Fast {
    type Output = f64;

    #[inline(always)]
    fn run<L: Lanes>(self, air: [f32; 3]) -> f64 {
        db_per_km::<L, L::Singles>(&SingleUseLines::of::<L>(air, &mut Columns::zeros()), self.ghz)
    }
}

/// Returns the specific attenuation by oxygen and water vapour from 1 to 1000 GHz, by the
/// line-by-line method of ITU-R P.676-13, Annex 1.
///
/// For higher frequencies, use [`Models::assess`](crate::link::Models::assess).
///
/// # Errors
///
/// Returns [`Error::NoGasModel`] outside 1 to 1000 GHz. The model lacks the absorption lines above
/// that range, and would be 80 times too low at 3 THz.
///
/// # Examples
///
/// The ITU validation example at 60 GHz:
///
/// ```
/// use fogtab::link::{Air, Pressure, gas_attenuation};
/// use fogtab::{Temperature, Wave};
///
/// // The example has 1013.25 hPa of dry air, and `Air` takes the total pressure.
/// let vapour_hpa = 7.5 * 288.15 / 216.7;
/// let pressure = Pressure::from_hpa(1013.25 + vapour_hpa);
/// let air = Air::with_vapour_density(Temperature::from_kelvin(288.15), 7.5, pressure)?;
///
/// let gas = gas_attenuation(Wave::from_ghz(60.0), air)?;
/// assert!((gas.db_per_km() - 14.778_316_6).abs() < 1e-6);
/// assert!(gas_attenuation(Wave::from_thz(3.0), air).is_err());
/// # Ok::<(), fogtab::Error>(())
/// ```
#[doc(alias = "gaseous absorption", alias = "P.676", alias = "P676")]
#[inline]
pub fn gas_attenuation(wave: Wave, air: Air) -> Result<Attenuation, Error> {
    if covers(wave) {
        Ok(Attenuation::from_db_per_km(kernel::dispatch(Exact(air, wave.ghz()), NO_INPUTS)))
    } else {
        Err(Error::NoGasModel(wave))
    }
}

/// [`gas_attenuation`] in single precision, with a relative error below 1e-5.
#[inline]
pub(in crate::link) fn link_attenuation(
    wave: Wave,
    air: Air,
    prepared: Option<&PreparedAir>,
) -> Attenuation {
    Attenuation::from_db_per_km(match prepared.filter(|prepared| prepared.air == air) {
        _ if IS_BARE_METAL => refraction(wave, air, None).db_per_km,
        Some(prepared) => kernel::dispatch(FastPrepared(&prepared.single, wave.ghz()), NO_INPUTS),
        None => kernel::dispatch(Fast { ghz: wave.ghz() }, state(air)),
    })
}

/// The excess phase of the gases, relative to a non-dispersive atmosphere.
#[derive(Clone, Copy)]
pub(in crate::link) struct Refraction {
    /// Calculated only on bare metal, and NaN elsewhere.
    db_per_km: f64,
    pub rad_per_km: f64,
    /// The derivative of `rad_per_km` per GHz.
    pub slope: f64,
}

#[inline]
pub(in crate::link) fn refraction(
    wave: Wave,
    air: Air,
    prepared: Option<&PreparedAir>,
) -> Refraction {
    match prepared.filter(|prepared| !IS_BARE_METAL && prepared.air == air) {
        Some(prepared) => kernel::dispatch(PhasePrepared(&prepared.double, wave.ghz()), NO_INPUTS),
        None => kernel::dispatch(Phase(air, wave.ghz()), NO_INPUTS),
    }
}

/// Writes `[dB/km, rad/km]` for many frequencies in the same atmospheric conditions.
pub(in crate::link) fn sweep(waves: &[Wave], air: Air, out: &mut [[f64; 2]]) {
    if IS_BARE_METAL {
        for (out, &wave) in out.iter_mut().zip(waves) {
            let result = refraction(wave, air, None);
            *out = [result.db_per_km, result.rad_per_km];
        }
    } else {
        kernel::dispatch(Sweep(waves, air, out), NO_INPUTS);
    }
}

// Here the vector lanes hold frequencies instead of lines, so each line is prepared once.
task!(Sweep<'a>(waves: &'a [Wave], air: Air, out: &'a mut [[f64; 2]]) -> (), |L| {
    let (cached, lanes) = (CachedLines::of::<L, L::Doubles>(state(air)), L::Doubles::LANES);
    let continuum = Spectrum::<L::Doubles>::continuum(&cached);
    for (out, waves) in out.chunks_mut(SWEEP_VECTORS * lanes).zip(waves.chunks(SWEEP_VECTORS * lanes)) {
        let [mut ghz, mut db_per_km, mut rad_per_km] = [[1.0; SWEEP_VECTORS * 4]; 3];
        for (ghz, wave) in ghz.iter_mut().zip(waves) {
            *ghz = wave.ghz();
        }
        let f = [L::Doubles::load(&ghz), L::Doubles::load(&ghz[lanes..])];
        for (vector, lines) in cached.sum_across::<L, _, SWEEP_VECTORS>([f[0] * f[0], f[1] * f[1]]).into_iter().enumerate() {
            continuum.db_per_km(f[vector], lines).store(&mut db_per_km[vector * lanes..]);
            continuum.rad_per_km(f[vector], lines).store(&mut rad_per_km[vector * lanes..]);
        }
        for (index, out) in out.iter_mut().enumerate() {
            *out = [db_per_km[index], rad_per_km[index]];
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

    /// Cases that include line centres and flanks, at the extremes of temperature, humidity and
    /// pressure. The ITU validation data cover only one set of conditions.
    fn hard_cases() -> impl Iterator<Item = (f64, Air)> {
        let centres = OXYGEN.iter().chain(&WATER_VAPOUR).map(|line| line[0]);
        let flanks = centres.flat_map(|ghz| [-0.3, -1e-3, 0.0, 3e-5, 0.05].map(|off| ghz + off));
        let waves = flanks.filter(|&ghz| ghz < 1e3).chain((1..=1000).step_by(3).map(f64::from));
        let pressures = [(0.01, 2e-8), (100.0, 0.0), (100.0, 1.0), (1200.0, 0.0), (900.0, 300.0)];
        let conditions = [173.15, 250.0, 288.15, 343.15].map(|kelvin| {
            pressures.map(|(dry_hpa, vapour_hpa)| Air { kelvin, dry_hpa, vapour_hpa })
        });
        waves.flat_map(move |ghz| conditions.into_iter().flatten().map(move |air| (ghz, air)))
    }

    #[test]
    fn both_precisions_match_the_printed_formulas_on_every_instruction_set() {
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
    fn the_slope_is_the_derivative_of_the_phase_and_prepared_air_changes_nothing() {
        for (ghz, air) in hard_cases().filter(|case| case.1.dry_hpa >= 100.0).step_by(7) {
            let (wave, prepared) = (Wave::from_ghz(ghz), PreparedAir::new(air));
            let [below, centre, above] =
                [-1e-5, 0.0, 1e-5].map(|step| refraction(Wave::from_ghz(ghz + step), air, None));
            let slope = (above.rad_per_km - below.rad_per_km) / 2e-5;
            assert!(
                (centre.slope - slope).abs() < 1e-6 * (1.0 + slope.abs()),
                "{ghz} GHz in {air:?}"
            );
            assert_eq!(refraction(wave, air, Some(&prepared)).slope, centre.slope);
            assert_eq!(
                link_attenuation(wave, air, Some(&prepared)),
                link_attenuation(wave, air, None)
            );
        }
    }
}
