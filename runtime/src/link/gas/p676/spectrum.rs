//! The sum over the lines, in either precision.
//!
//! The symbols are the Recommendation's: f in GHz, and the dry and vapour pressures p and e in hPa.
//! A line's two wings are put over one denominator in u = f², so that a frequency costs one division a line.

use super::lines::{OXYGEN, WATER_VAPOUR};
use crate::Wave;
use crate::kernel::double::{ln_ratio, small_exp, sqrt};
use crate::kernel::{Aligned, Lanes, Real, total};
use crate::link::air::Air;
use core::f64::consts::TAU;

/// The phase in rad/km of 1 ppm of refractivity at 1 GHz.
const RAD_PER_KM: f64 = TAU * 1e3 / Wave::from_ghz(1.0).um();

/// A gas's table by column, padded to whole vectors with lines of no strength. The strength is
/// over the line's frequency, and two more columns hold that frequency's square, split in two.
#[repr(align(32))]
pub(super) struct Columns<F, const N: usize>([[F; N]; 9]);

pub(super) trait Tables<const OXYGEN: usize, const WATER: usize>: Real + 'static {
    fn tables() -> &'static (Columns<Self, OXYGEN>, Columns<Self, WATER>);
}

macro_rules! precision {
    ($name:ident: $float:ty, $lanes:literal, $oxygen:literal, $water:literal) => {
        pub(super) type $name = Spectrum<$float, $lanes, $oxygen, $water>;

        impl Tables<$oxygen, $water> for $float {
            #[inline(always)]
            fn tables() -> &'static (Columns<Self, $oxygen>, Columns<Self, $water>) {
                const fn columns<const N: usize>(rows: &[[f64; 7]]) -> Columns<$float, N> {
                    let (mut columns, mut cell) = ([[0.0; N]; 9], 0);
                    while cell < 9 * N {
                        let (row, column) = (cell / 9, cell % 9);
                        let line = &rows[row % rows.len()];
                        columns[column][row] = match column {
                            1 if row >= rows.len() => 0.0,
                            1 => line[1] / line[0],
                            7 => line[0] * line[0],
                            8 => line[0] * line[0] - columns[7][row] as f64,
                            _ => line[column],
                        } as $float;
                        cell += 1;
                    }
                    Columns(columns)
                }
                static TABLES: (Columns<$float, $oxygen>, Columns<$float, $water>) =
                    (columns(&OXYGEN), columns(&WATER_VAPOUR));
                &TABLES
            }
        }
    };
}

precision!(Double: f64, 4, 44, 36);
precision!(Single: f32, 8, 48, 40);

/// The lines in one air, for vectors of `W` lanes. A strength is twice the Recommendation's, over
/// the line's frequency.
#[derive(Clone, Debug)]
pub(super) struct Spectrum<F, const W: usize, const O: usize, const H: usize> {
    oxygen_strength: Aligned<F, O>,
    oxygen_width: Aligned<F, O>,
    water_strength: Aligned<F, H>,
    water_width: Aligned<F, H>,
    /// What a5 and a6 are multiplied by in oxygen's interference.
    mixing: [F; 2],
    debye_strength: f64,
    debye_width: f64,
    nitrogen: f64,
}

/// One line in one air. Its gap is its frequency squared, plus its width squared, less u.
#[derive(Clone, Copy, Default)]
pub(super) struct Line<F> {
    /// The gap at no frequency. Near the centre all but the second part cancels.
    peak: [F; 2],
    spread: F,
    /// Times the gap, and times u.
    absorbing: [F; 2],
    /// Times the gap, and alone.
    dispersive: [F; 2],
}

/// A line's parts at one frequency, or their sums.
#[derive(Clone, Copy, Default)]
pub(super) struct Parts<F> {
    pub absorbing: F,
    pub dispersive: F,
    /// Of the dispersive part, against u.
    pub slope: F,
}

impl<F: Real> Line<F> {
    /// `mixing` is the interference, times the line's frequency. Water has none.
    #[inline(always)]
    fn new<L: Lanes>(square: [F; 2], strength: F, width: F, mixing: Option<F>) -> Self {
        let (twice, unmixed) = (width + width, mixing.map_or(width, |mixing| width - mixing));
        Self {
            peak: match F::IS_SINGLE {
                true => [square[0], F::fma::<L>(width, width, square[1])],
                false => [F::fma::<L>(width, width, square[0]), F::default()],
            },
            spread: twice * twice,
            absorbing: [strength * unmixed, strength * twice],
            dispersive: [strength, F::default() - strength * twice * unmixed],
        }
    }

    #[inline(always)]
    pub fn at<L: Lanes>(&self, [u, rest]: [F; 2]) -> Parts<F> {
        let (fma, Self { peak, spread, absorbing, dispersive }) = (F::fma::<L>, *self);
        let gap = if F::IS_SINGLE { (peak[0] - u) + (peak[1] - rest) } else { peak[0] - u };
        let shape = F::of(1.0) / fma(gap, gap, spread * u);
        let own = fma(dispersive[0], gap, dispersive[1]) * shape;
        Parts {
            absorbing: fma(absorbing[0], gap, absorbing[1] * u) * shape,
            dispersive: own,
            slope: (own * (gap + gap - spread) - dispersive[0]) * shape,
        }
    }
}

impl<F: Tables<O, H>, const W: usize, const O: usize, const H: usize> Spectrum<F, W, O, H> {
    /// In short loops, since the processor overlaps their turns better than those of one long one.
    #[inline(always)]
    pub fn of<L: Lanes>(air: Air) -> Self {
        let (fma, p, e, theta) = (F::fma::<L>, air.dry_hpa, air.vapour_hpa, 300.0 / air.kelvin);
        let (ln_theta, theta_2, theta_15) =
            (ln_ratio::<L>(300.0, air.kelvin), theta * theta, theta * sqrt(theta));
        let (theta_075, chill) = (sqrt(theta_15), F::of(1.0 - theta));
        let theta_08 = theta_075 * small_exp::<L>(0.05 * ln_theta);
        // a4 is zero for every line.
        let (Columns([_, a1, a2, a3, ..]), Columns([_, b1, b2, b3, b4, b5, b6, square, _])) =
            F::tables();
        let water_strength = Aligned::of(
            #[inline(always)]
            |i| b1[i] * F::of(0.2 * e * theta_2 * theta_15) * F::exp::<L>(b2[i] * chill),
        );
        let oxygen_strength = Aligned::of(
            #[inline(always)]
            |i| a1[i] * F::of(2e-7 * p * theta_2 * theta) * F::exp::<L>(a2[i] * chill),
        );
        let oxygen_width = Aligned::of(
            #[inline(always)]
            |i| {
                let by_pressure = a3[i] * F::of(1e-4 * (p * theta_08 + 1.1 * e * theta));
                fma(by_pressure, by_pressure, F::of(2.25e-6)).sqrt()
            },
        );
        // Water's widths go as about θ^¾, but for the last line's, which stands for the continuum.
        let (dry, wet) = (F::of(1e-4 * p * theta_075), F::of(1e-4 * e * theta_075));
        let beyond = |power: F| (power - F::of(0.75)) * F::of(ln_theta);
        let mut water_width = Aligned::of(
            #[inline(always)]
            |i| {
                let by_dry = dry * F::small_exp::<L>(beyond(b4[i]));
                b3[i] * fma(b5[i] * wet, F::small_exp::<L>(beyond(b6[i])), by_dry)
            },
        );
        let width = &mut water_width.0;
        for i in H - W..H {
            let by_dry = dry * F::exp::<L>(beyond(b4[i]));
            width[i] = b3[i] * fma(b5[i] * wet, F::exp::<L>(beyond(b6[i])), by_dry);
        }
        for i in 0..H {
            let doppler = square[i] * F::of(2.1316e-12 / 300.0 * air.kelvin);
            let root = fma(F::of(0.217) * width[i], width[i], doppler).sqrt();
            width[i] = fma(F::of(0.535), width[i], root);
        }
        let mixing = 1e-4 * (p + e) * theta_08;
        Self {
            oxygen_strength,
            oxygen_width,
            water_strength,
            water_width,
            mixing: [F::of(mixing), F::of(mixing * theta)],
            debye_strength: 6.14e-5 * p * theta_2,
            debye_width: 5.6e-4 * (p + e) * theta_08,
            nitrogen: 1.4e-12 * p * p * theta_2 * theta_15,
        }
    }

    #[inline(always)]
    pub fn oxygen_line<L: Lanes>(&self, i: usize) -> Line<F> {
        let [centre, .., a5, a6, square, rest] = &F::tables().0.0;
        let mixing = centre[i] * F::fma::<L>(a6[i], self.mixing[1], a5[i] * self.mixing[0]);
        let (strength, width) = (self.oxygen_strength.0[i], self.oxygen_width.0[i]);
        Line::new::<L>([square[i], rest[i]], strength, width, Some(mixing))
    }

    #[inline(always)]
    pub fn water_line<L: Lanes>(&self, i: usize) -> Line<F> {
        let [.., square, rest] = &F::tables().1.0;
        Line::new::<L>([square[i], rest[i]], self.water_strength.0[i], self.water_width.0[i], None)
    }

    /// [`Line::at`], summed. The compiler drops the parts that the caller does not read.
    #[inline(always)]
    pub fn lines<L: Lanes>(&self, f: f64) -> Parts<f64> {
        let (u, mut sums) = (F::split(f * f), [[F::default(); W]; 3]);
        for vector in 0..O / W {
            for lane in 0..W {
                self.oxygen_line::<L>(vector * W + lane).at::<L>(u).add_to(&mut sums, lane);
            }
        }
        for vector in 0..H / W {
            for lane in 0..W {
                self.water_line::<L>(vector * W + lane).at::<L>(u).add_to(&mut sums, lane);
            }
        }
        Parts {
            absorbing: total(sums[0]).wide(),
            dispersive: total(sums[1]).wide(),
            slope: total(sums[2]).wide(),
        }
    }

    #[inline(always)]
    fn debye(&self, f: f64) -> f64 {
        self.debye_strength / (self.debye_width * self.debye_width + f * f)
    }

    /// With the dry air's continuum.
    #[inline(always)]
    pub fn db_per_km(&self, f: f64, lines: Parts<f64>) -> f64 {
        let nitrogen = self.nitrogen / (1.0 + 1.9e-5 * f * sqrt(f));
        0.1820 * f * f * (lines.absorbing + (self.debye(f) * self.debye_width + nitrogen))
    }

    /// The phase over that of a constant refractivity.
    #[inline(always)]
    pub fn rad_per_km(&self, f: f64, lines: Parts<f64>) -> f64 {
        RAD_PER_KM * f * f * f * (lines.dispersive - self.debye(f))
    }

    /// The phase's slope, for each GHz.
    #[inline(always)]
    pub fn phase_slope(&self, f: f64, lines: Parts<f64>) -> f64 {
        let (u, debye) = (f * f, self.debye(f));
        let against_u = lines.slope + debye / (self.debye_width * self.debye_width + u);
        RAD_PER_KM * u * (3.0 * (lines.dispersive - debye) + 2.0 * u * against_u)
    }
}

impl<F: Real> Parts<F> {
    #[inline(always)]
    pub fn add_to<const W: usize>(self, sums: &mut [[F; W]; 3], lane: usize) {
        sums[0][lane] = sums[0][lane] + self.absorbing;
        sums[1][lane] = sums[1][lane] + self.dispersive;
        sums[2][lane] = sums[2][lane] + self.slope;
    }
}
