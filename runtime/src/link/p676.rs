//! Oxygen and water vapour, line by line: ITU-R P.676-13, Annex 1, and the dispersion that goes with it.
//!
//! The symbols are the Recommendation's: f in GHz, and the dry and vapour pressures p and e in hPa.
//! A line's two wings are put over one denominator in f², so that a frequency costs one division a line.

use super::air::Air;
use super::p676_lines::{OXYGEN, WATER_VAPOUR};
use crate::kernel::double::{Aligned, exp, ln_ratio, small_exp, sqrt};
use crate::kernel::{self, Lanes, NO_INPUTS, Task};
use crate::{Attenuation, Error, Parameter, Wave};
use core::f64::consts::TAU;

/// Each gas is padded to a multiple of this, with lines of no strength.
const WIDTH: usize = 4;
const OXYGEN_LINES: usize = OXYGEN.len().next_multiple_of(WIDTH);
const WATER_LINES: usize = WATER_VAPOUR.len().next_multiple_of(WIDTH);
/// Water's widths go as about θ^¾, but for the last line's, which stands for the continuum.
const NEAR_LINES: usize = (WATER_VAPOUR.len() - 1) / WIDTH * WIDTH;
/// The frequencies of a sweep that meet each line together.
const RUN: usize = 8;
/// The phase in rad/km of 1 ppm of refractivity at 1 GHz.
const RAD_PER_KM: f64 = TAU * 1e3 / Wave::from_ghz(1.0).um();

/// A table by column, with each strength over its line's frequency.
const fn columns<const ROWS: usize, const PADDED: usize>(
    rows: [[f64; 7]; ROWS],
) -> [[f64; PADDED]; 7] {
    let (mut columns, mut cell) = ([[0.0; PADDED]; 7], 0);
    while cell < 7 * PADDED {
        let (row, column) = (cell / 7, cell % 7);
        columns[column][row] = match column {
            1 if row >= ROWS => 0.0,
            1 => rows[row][1] / rows[row][0],
            _ => rows[row % ROWS][column],
        };
        cell += 1;
    }
    columns
}

static OXYGEN_COLUMNS: [[f64; OXYGEN_LINES]; 7] = columns(OXYGEN);
static WATER_COLUMNS: [[f64; WATER_LINES]; 7] = columns(WATER_VAPOUR);

/// The lines in one air. A strength is twice the Recommendation's, over the line's frequency.
pub(super) struct Spectrum {
    oxygen_strength: Aligned<OXYGEN_LINES>,
    oxygen_width: Aligned<OXYGEN_LINES>,
    water_strength: Aligned<WATER_LINES>,
    water_width: Aligned<WATER_LINES>,
    /// What a5 and a6 are multiplied by in oxygen's interference.
    mixing: [f64; 2],
    debye_strength: f64,
    debye_width: f64,
    nitrogen: f64,
}

/// One line in one air. Its numerators are polynomials in u = f².
#[derive(Clone, Copy, Default)]
struct Line {
    peak: f64,
    spread: f64,
    absorbing: [f64; 2],
    dispersive: [f64; 2],
}

impl Line {
    /// `mixing` is the interference, times the line's frequency.
    #[inline(always)]
    fn new<L: Lanes>(centre: f64, strength: f64, width: f64, mixing: f64) -> Self {
        let fma = L::double_mul_add;
        let peak = fma(width, width, centre * centre);
        Self {
            peak,
            spread: 4.0 * width * width,
            absorbing: [strength * (width - mixing) * peak, strength * (width + mixing)],
            dispersive: [strength * (2.0 * fma(mixing, width, centre * centre) - peak), -strength],
        }
    }

    /// Its part in the absorption and in the dispersion.
    #[inline(always)]
    fn at<L: Lanes>(&self, u: f64) -> (f64, f64) {
        let (fma, Self { peak, spread, absorbing, dispersive }) = (L::double_mul_add, *self);
        let shape = 1.0 / fma(peak - u, peak - u, spread * u);
        (fma(absorbing[1], u, absorbing[0]) * shape, fma(dispersive[1], u, dispersive[0]) * shape)
    }
}

impl Spectrum {
    /// In short loops, since the processor overlaps their turns better than those of one long one.
    #[inline(always)]
    pub fn of<L: Lanes>(air: Air) -> Self {
        let (fma, p, e, theta) =
            (L::double_mul_add, air.dry_hpa, air.vapour_hpa, 300.0 / air.kelvin);
        let (ln_theta, theta_2, theta_15) =
            (ln_ratio::<L>(300.0, air.kelvin), theta * theta, theta * sqrt(theta));
        let theta_08 = exp::<L>(0.8 * ln_theta);
        // a4 is zero for every line.
        let ([_, a1, a2, a3, ..], [centre, b1, b2, b3, b4, b5, b6]) =
            (&OXYGEN_COLUMNS, &WATER_COLUMNS);
        let water_strength = Aligned::of(
            #[inline(always)]
            |i| b1[i] * (0.2 * e * theta_2 * theta_15) * exp::<L>(b2[i] * (1.0 - theta)),
        );
        let oxygen_strength = Aligned::of(
            #[inline(always)]
            |i| a1[i] * (2e-7 * p * theta_2 * theta) * exp::<L>(a2[i] * (1.0 - theta)),
        );
        let oxygen_width = Aligned::of(
            #[inline(always)]
            |i| {
                let by_pressure = a3[i] * (1e-4 * (p * theta_08 + 1.1 * e * theta));
                sqrt(fma(by_pressure, by_pressure, 2.25e-6))
            },
        );
        let (dry, wet, theta_075) = (1e-4 * p, 1e-4 * e, sqrt(theta_15));
        let mut water_width = Aligned::of(
            #[inline(always)]
            |i| {
                let by_dry = dry * theta_075 * small_exp::<L>((b4[i] - 0.75) * ln_theta);
                let by_vapour = small_exp::<L>((b6[i] - 0.75) * ln_theta);
                b3[i] * fma(b5[i] * (wet * theta_075), by_vapour, by_dry)
            },
        );
        let width = &mut water_width.0;
        for i in NEAR_LINES..WATER_LINES {
            let by_dry = dry * exp::<L>(b4[i] * ln_theta);
            width[i] = b3[i] * fma(b5[i] * wet, exp::<L>(b6[i] * ln_theta), by_dry);
        }
        for i in 0..WATER_LINES {
            let doppler = centre[i] * centre[i] * (2.1316e-12 / 300.0 * air.kelvin);
            width[i] = fma(0.535, width[i], sqrt(fma(0.217 * width[i], width[i], doppler)));
        }
        let mixing = 1e-4 * (p + e) * theta_08;
        Self {
            oxygen_strength,
            oxygen_width,
            water_strength,
            water_width,
            mixing: [mixing, mixing * theta],
            debye_strength: 6.14e-5 * p * theta_2,
            debye_width: 5.6e-4 * (p + e) * theta_08,
            nitrogen: 1.4e-12 * p * p * theta_2 * theta_15,
        }
    }

    #[inline(always)]
    fn oxygen_line<L: Lanes>(&self, i: usize) -> Line {
        let [centre, .., a5, a6] = &OXYGEN_COLUMNS;
        let mixing = centre[i] * L::double_mul_add(a6[i], self.mixing[1], a5[i] * self.mixing[0]);
        Line::new::<L>(centre[i], self.oxygen_strength.0[i], self.oxygen_width.0[i], mixing)
    }

    #[inline(always)]
    fn water_line<L: Lanes>(&self, i: usize) -> Line {
        Line::new::<L>(WATER_COLUMNS[0][i], self.water_strength.0[i], self.water_width.0[i], 0.0)
    }

    /// [`Line::at`], summed.
    #[inline(always)]
    fn lines<L: Lanes>(&self, u: f64) -> (f64, f64) {
        let (mut absorbing, mut dispersive) = ([0.0; WIDTH], [0.0; WIDTH]);
        for vector in 0..OXYGEN_LINES / WIDTH {
            for lane in 0..WIDTH {
                let parts = self.oxygen_line::<L>(vector * WIDTH + lane).at::<L>(u);
                absorbing[lane] += parts.0;
                dispersive[lane] += parts.1;
            }
        }
        for vector in 0..WATER_LINES / WIDTH {
            for lane in 0..WIDTH {
                let parts = self.water_line::<L>(vector * WIDTH + lane).at::<L>(u);
                absorbing[lane] += parts.0;
                dispersive[lane] += parts.1;
            }
        }
        (absorbing.iter().sum(), dispersive.iter().sum())
    }

    /// The attenuation, and the phase in rad/km over that of a constant refractivity.
    #[inline(always)]
    pub fn at<L: Lanes>(&self, f: f64) -> (Attenuation, f64) {
        self.with_continuum(f, self.lines::<L>(f * f))
    }

    #[inline(always)]
    fn with_continuum(&self, f: f64, (absorbing, dispersive): (f64, f64)) -> (Attenuation, f64) {
        let u = f * f;
        let debye = self.debye_strength / (self.debye_width * self.debye_width + u);
        let dry = debye * self.debye_width + self.nitrogen / (1.0 + 1.9e-5 * f * sqrt(f));
        (
            Attenuation::from_db_per_km(0.1820 * u * (absorbing + dry)),
            RAD_PER_KM * f * u * (dispersive - debye),
        )
    }
}

pub(super) fn covers(wave: Wave) -> bool {
    Parameter::Wavelength
        .check(wave.um(), Wave::from_ghz(1000.0).um(), Wave::from_ghz(1.0).um())
        .is_ok()
}

struct Absorption(Air, f64);

impl Task for Absorption {
    type Output = Attenuation;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) -> Attenuation {
        Spectrum::of::<L>(self.0).at::<L>(self.1).0
    }
}

/// The loss to oxygen and water vapour, for 1 to 1000 GHz. Above that the model lacks the lines,
/// and would be 80 times too low at 3 THz, so the answer is [`Error::NoGasModel`].
#[inline]
pub fn gas_attenuation(wave: Wave, air: Air) -> Result<Attenuation, Error> {
    if covers(wave) {
        Ok(kernel::dispatch(Absorption(air, wave.ghz()), NO_INPUTS))
    } else {
        Err(Error::NoGasModel(wave))
    }
}

/// Many frequencies in one air.
pub(super) struct Sweep<'a> {
    pub air: Air,
    pub ghz: &'a [f64],
    pub out: &'a mut [(Attenuation, f64)],
}

impl Task for Sweep<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) {
        let spectrum = Spectrum::of::<L>(self.air);
        if cfg!(target_os = "none") || self.ghz.len() < RUN {
            for (out, &ghz) in self.out.iter_mut().zip(self.ghz) {
                *out = spectrum.at::<L>(ghz);
            }
            return;
        }
        // The vectors run along the frequencies here, so each line is worked out once.
        let mut lines = [Line::default(); OXYGEN.len() + WATER_VAPOUR.len()];
        let (oxygen, water) = lines.split_at_mut(OXYGEN.len());
        for (i, line) in oxygen.iter_mut().enumerate() {
            *line = spectrum.oxygen_line::<L>(i);
        }
        for (i, line) in water.iter_mut().enumerate() {
            *line = spectrum.water_line::<L>(i);
        }
        for (out, ghz) in self.out.chunks_mut(RUN).zip(self.ghz.chunks(RUN)) {
            let (mut u, mut absorbing, mut dispersive) = ([0.0; RUN], [0.0; RUN], [0.0; RUN]);
            for (u, f) in u.iter_mut().zip(ghz) {
                *u = f * f;
            }
            for line in &lines {
                for i in 0..RUN {
                    let parts = line.at::<L>(u[i]);
                    absorbing[i] += parts.0;
                    dispersive[i] += parts.1;
                }
            }
            for (i, (out, &f)) in out.iter_mut().zip(ghz).enumerate() {
                *out = spectrum.with_continuum(f, (absorbing[i], dispersive[i]));
            }
        }
    }
}

#[cfg(test)]
mod tests {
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

    /// The ITU's own rows are all in one air.
    #[test]
    fn the_short_series_hold_in_the_coldest_hottest_and_thinnest_air() {
        let centres = OXYGEN.iter().chain(&WATER_VAPOUR).map(|line| line[0].min(1000.0));
        for ghz in centres.chain((0..100).map(|step| 1.0 + 10.0 * f64::from(step))) {
            for kelvin in [173.15, 250.0, 343.15] {
                for (dry_hpa, vapour_hpa) in [(100.0, 0.0), (100.0, 1.0), (900.0, 300.0)] {
                    let air = Air { kelvin, dry_hpa, vapour_hpa };
                    let found = gas_attenuation(Wave::from_ghz(ghz), air).unwrap().db_per_km();
                    let error = found / as_printed_db_per_km(ghz, air) - 1.0;
                    assert!(error.abs() < 1e-9, "{error:e} at {ghz} GHz in {air:?}");
                }
            }
        }
    }
}
