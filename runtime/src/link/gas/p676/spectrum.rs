//! Line strengths, widths and interference of ITU-R P.676-13, Annex 1, and the sum over the lines.
//!
//! The symbols are those of the Recommendation: θ = 300 K / T, and the dry air pressure p and water
//! vapour pressure e are in hPa.
//!
//! ```text
//! oxygen   S = a1 1e-7 p θ³ exp(a2 (1 - θ))
//!          w = a3 1e-4 (p θ^(0.8 - a4) + 1.1 e θ)     Δf = √(w² + 2.25e-6)
//!          δ = (a5 + a6 θ) 1e-4 (p + e) θ^0.8
//! water    S = b1 0.1 e θ^3.5 exp(b2 (1 - θ))
//!          w = b3 1e-4 (p θ^b4 + b5 e θ^b6)           Δf = 0.535 w + √(0.217 w² + 2.1316e-12 fᵢ²/θ)
//! ```
//!
//! Each fractional power of θ is split into θ^¾, which takes two square roots, and a remainder near
//! 1, which takes a short polynomial. The code is generic over precision and vector width.

use super::shape::{Continuum, Line, Parts};
use super::table::{
    Columns, FIRST_WATER, MIDDLE_K, OXYGEN_INDICES, Precision, WATER_INDICES, at_middle,
};
use crate::kernel::{Exponential, Lanes, Real, Wide};
use core::ops::Range;

/// The index of the first line in each vector.
#[inline(always)]
fn vectors<V: Wide>(indices: Range<usize>) -> impl Iterator<Item = usize> {
    (0..indices.len().div_ceil(V::LANES)).map(move |vector| indices.start + vector * V::LANES)
}

/// The absorption lines and continuum in given atmospheric conditions, as vectors of type `V`.
pub(super) trait Spectrum<V: Wide<Item: Precision>> {
    fn continuum(&self) -> Continuum<V>;
    fn oxygen<L: Lanes>(&self, index: usize) -> Line<V>;
    fn water(&self, index: usize) -> Line<V>;

    /// Sums all lines at one frequency. Every lane of the result holds the total.
    #[inline(always)]
    fn sum<L: Lanes>(&self, ghz: f64) -> Parts<V> {
        let ([u, residual], mut sums) = (V::Item::split(ghz * ghz), Parts::zero());
        let u = [V::splat(u), V::splat(residual)];
        for index in vectors::<V>(OXYGEN_INDICES) {
            self.oxygen::<L>(index).add_to::<L>(&mut sums, u);
        }
        for index in vectors::<V>(WATER_INDICES) {
            self.water(index).add_to::<L>(&mut sums, u);
        }
        Parts {
            absorbing: V::splat(sums.absorbing.total()),
            dispersive: V::splat(sums.dispersive.total()),
            slope: V::splat(sums.slope.total()),
        }
    }
}

/// The factors that depend only on the atmospheric conditions. They are stored as vectors because
/// the compiler would pack scalars into one vector, where each would wait for the slowest.
#[derive(Clone, Copy)]
struct Factors<V> {
    one_minus_theta: V,
    /// ln θ minus its value at [`MIDDLE_K`].
    ln_theta: V,
    oxygen_strength: V,
    oxygen_width: V,
    mixing: [V; 2],
    water_strength: V,
    /// The factors for the broadening of water vapour lines by dry air and by water vapour.
    broadening: [V; 2],
    doppler: V,
    continuum: Continuum<V>,
}

impl<V: Wide<Item: Precision>> Factors<V> {
    #[inline(always)]
    fn of<L: Lanes>([kelvin, p, e]: [V::Item; 3]) -> Self {
        let (of, kelvin, p, e) = (V::of, V::splat(kelvin), V::splat(p), V::splat(e));
        let theta = of(300.0) / kelvin;
        let ln_theta = V::twice_atanh::<L>((of(MIDDLE_K) - kelvin) / (of(MIDDLE_K) + kelvin));
        let (theta_2, theta_15) = (theta * theta, theta * theta.sqrt());
        let theta_075 = theta_15.sqrt();
        let theta_08 =
            theta_075 * of(const { at_middle(0.05) }) * V::small_exp::<L>(of(0.05) * ln_theta);
        let mixing = of(-1e-4) * (p + e) * theta_08;
        Self {
            one_minus_theta: of(1.0) - theta,
            ln_theta,
            oxygen_strength: of(2e-7) * p * theta * theta_2,
            oxygen_width: V::fma::<L>(of(1e-4) * p, theta_08, of(1.1e-4) * e * theta),
            mixing: [mixing, mixing * theta],
            water_strength: of(0.2) * e * theta_2 * theta_15,
            broadening: [of(1e-4) * p * theta_075, of(1e-4) * e * theta_075],
            doppler: of(2.1316e-12 / 300.0) * kelvin,
            continuum: Continuum {
                debye_strength: of(6.14e-5) * p * theta_2,
                debye_width: of(-5.6) * mixing,
                nitrogen: of(1.4e-12) * p * p * theta_2 * theta_15,
            },
        }
    }

    #[inline(always)]
    fn strength<L: Lanes>(&self, index: usize, factor: V) -> V {
        let [_, _, amplitude, exponent, ..]: [V; 8] = V::Item::TABLE.load(index);
        amplitude * factor * V::exp_of_product::<L>(self.one_minus_theta, exponent)
    }

    #[inline(always)]
    fn water_width<L: Lanes>(&self, index: usize) -> V {
        let (fma, [square, .., b3, b4, b5, b6]) = (V::fma::<L>, V::Item::TABLE.load::<V>(index));
        // The widths vary as about θ^¾, so the remaining exponent is small. The exception is the
        // last line, a pseudo-line that represents the continuum.
        let (by_dry_air, by_vapour) = match index + V::LANES >= WATER_INDICES.end {
            true => (
                V::exp_of_product::<L>(self.ln_theta, b4),
                V::exp_of_product::<L>(self.ln_theta, b6),
            ),
            false => (V::small_exp::<L>(b4 * self.ln_theta), V::small_exp::<L>(b6 * self.ln_theta)),
        };
        let width = fma(b5 * self.broadening[1], by_vapour, b3 * self.broadening[0] * by_dry_air);
        let root = fma(V::of(0.217) * width, width, square * self.doppler).sqrt();
        fma(V::of(0.535), width, root)
    }
}

/// Line parameters for use at a single frequency. Oxygen widths are calculated during the sum.
pub(super) struct SingleUseLines<'a, V: Wide> {
    factors: Factors<V>,
    /// The strength of every line, and the widths of the water vapour lines.
    lines: &'a Columns<V::Item, 2>,
}

impl<'a, V: Wide<Item: Precision>> SingleUseLines<'a, V> {
    /// `air` is the temperature in K and the dry air and water vapour pressures in hPa.
    #[inline(always)]
    pub fn of<L: Lanes>(air: [V::Item; 3], scratch: &'a mut Columns<V::Item, 2>) -> Self {
        let (factors, [strengths, widths]) = (Factors::<V>::of::<L>(air), &mut scratch.0);
        for index in vectors::<V>(OXYGEN_INDICES) {
            factors.strength::<L>(index, factors.oxygen_strength).store(&mut strengths[index..]);
        }
        for index in vectors::<V>(WATER_INDICES) {
            factors.strength::<L>(index, factors.water_strength).store(&mut strengths[index..]);
        }
        for index in vectors::<V>(WATER_INDICES) {
            factors.water_width::<L>(index).store(&mut widths[index..]);
        }
        // Short loops pipeline better, so `black_box` stops the compiler from fusing these with the
        // sum.
        Self { factors, lines: core::hint::black_box(scratch) }
    }
}

impl<V: Wide<Item: Precision>> Spectrum<V> for SingleUseLines<'_, V> {
    #[inline(always)]
    fn continuum(&self) -> Continuum<V> {
        self.factors.continuum
    }

    #[inline(always)]
    fn oxygen<L: Lanes>(&self, index: usize) -> Line<V> {
        let (fma, factors, [strength, _]) = (V::fma::<L>, &self.factors, self.lines.load(index));
        // a4 is zero for every line.
        let [square, residual, _, _, a3, _, a5, a6] = V::Item::TABLE.load::<V>(index);
        let by_pressure = a3 * factors.oxygen_width;
        let squared_width = fma(by_pressure, by_pressure, V::of(2.25e-6));
        let mixing = Some(fma(a6, factors.mixing[1], a5 * factors.mixing[0]));
        Line {
            square: [square, residual],
            strength,
            width: squared_width.sqrt(),
            squared_width,
            mixing,
        }
    }

    #[inline(always)]
    fn water(&self, index: usize) -> Line<V> {
        let ([square, residual, ..], [strength, width]) =
            (V::Item::TABLE.load(index), self.lines.load::<V>(index));
        Line {
            square: [square, residual],
            strength,
            width,
            squared_width: width * width,
            mixing: None,
        }
    }
}

/// Line parameters stored for use at many frequencies. The results equal those of
/// [`SingleUseLines`].
#[derive(Clone, Debug)]
pub(super) struct CachedLines<F> {
    lines: Columns<F, 4>,
    continuum: Continuum<F>,
}

impl<F: Precision> CachedLines<F> {
    #[inline(always)]
    pub fn of<L: Lanes, V: Wide<Item = F>>(air: [F; 3]) -> Self {
        let (mut scratch, mut lines) = (Columns::zeros(), Columns::zeros());
        let single_use = SingleUseLines::<V>::of::<L>(air, &mut scratch);
        for index in vectors::<V>(OXYGEN_INDICES).chain(vectors::<V>(WATER_INDICES)) {
            let line = if index < FIRST_WATER {
                single_use.oxygen::<L>(index)
            } else {
                single_use.water(index)
            };
            lines.store(
                index,
                [line.strength, line.width, line.squared_width, line.mixing.unwrap_or(V::of(0.0))],
            );
        }
        Self { lines, continuum: single_use.continuum().map(V::first) }
    }

    /// Sums all lines for `N` vectors of squared frequencies, with one frequency per lane.
    #[inline(always)]
    pub fn sum_across<L: Lanes, V: Wide<Item = F>, const N: usize>(
        &self,
        u: [V; N],
    ) -> [Parts<V>; N] {
        let (mut sums, [strength, width, squared_width, mixing]) =
            ([Parts::zero(); N], &self.lines.0);
        for indices in [OXYGEN_INDICES, WATER_INDICES] {
            for i in indices {
                let line = Line {
                    square: [V::splat(F::TABLE.0[0][i]), V::of(0.0)],
                    strength: V::splat(strength[i]),
                    width: V::splat(width[i]),
                    squared_width: V::splat(squared_width[i]),
                    mixing: (i < FIRST_WATER).then_some(V::splat(mixing[i])),
                };
                for (sums, u) in sums.iter_mut().zip(u) {
                    line.add_to::<L>(sums, [u, V::of(0.0)]);
                }
            }
        }
        sums
    }
}

impl<V: Wide<Item: Precision>> Spectrum<V> for CachedLines<V::Item> {
    #[inline(always)]
    fn continuum(&self) -> Continuum<V> {
        self.continuum.map(V::splat)
    }

    #[inline(always)]
    fn oxygen<L: Lanes>(&self, index: usize) -> Line<V> {
        let [.., mixing] = self.lines.load(index);
        Line { mixing: Some(mixing), ..self.water(index) }
    }

    #[inline(always)]
    fn water(&self, index: usize) -> Line<V> {
        let ([square, residual, ..], [strength, width, squared_width, _]) =
            (V::Item::TABLE.load(index), self.lines.load(index));
        Line { square: [square, residual], strength, width, squared_width, mixing: None }
    }
}
