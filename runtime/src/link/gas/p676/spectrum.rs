//! The lines in one air and their sum, in either precision and on vectors of any width.
//!
//! The symbols are the Recommendation's: the dry and vapour pressures p and e are in hPa.

use super::shape::{Continuum, Line, Parts};
use super::table::{
    Columns, FIRST_WATER, MIDDLE_K, OXYGEN_PLACES, Precision, WATER_PLACES, at_middle,
};
use crate::kernel::{Exponential, Lanes, Real, Wide};
use core::ops::Range;

/// The first place of each vector.
#[inline(always)]
fn vectors<V: Wide>(places: Range<usize>) -> impl Iterator<Item = usize> {
    (0..places.len().div_ceil(V::LANES)).map(move |vector| places.start + vector * V::LANES)
}

/// The lines in one air, for vectors of the type `V`.
pub(super) trait Spectrum<V: Wide<Item: Precision>> {
    fn continuum(&self) -> Continuum<V>;
    fn oxygen<L: Lanes>(&self, place: usize) -> Line<V>;
    fn water(&self, place: usize) -> Line<V>;

    /// Every lane has the whole sum.
    #[inline(always)]
    fn sum<L: Lanes>(&self, ghz: f64) -> Parts<V> {
        let ([u, rest], mut sums) = (V::Item::split(ghz * ghz), Parts::zero());
        let u = [V::splat(u), V::splat(rest)];
        for place in vectors::<V>(OXYGEN_PLACES) {
            self.oxygen::<L>(place).add_to::<L>(&mut sums, u);
        }
        for place in vectors::<V>(WATER_PLACES) {
            self.water(place).add_to::<L>(&mut sums, u);
        }
        Parts {
            absorbing: V::splat(sums.absorbing.total()),
            dispersive: V::splat(sums.dispersive.total()),
            slope: V::splat(sums.slope.total()),
        }
    }
}

/// What the coefficients are multiplied by in one air. As single numbers, the compiler would put
/// them in vectors together, where each would wait for the slowest.
#[derive(Clone, Copy)]
struct Factors<V> {
    chill: V,
    /// Less its value at [`MIDDLE_K`].
    ln_theta: V,
    oxygen_strength: V,
    oxygen_width: V,
    mixing: [V; 2],
    water_strength: V,
    /// Of water's width, by dry air and by vapour.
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
            chill: of(1.0) - theta,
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
    fn strength<L: Lanes>(&self, place: usize, factor: V) -> V {
        let [_, _, first, second, ..]: [V; 8] = V::Item::TABLE.load(place);
        first * factor * V::exp_of_product::<L>(self.chill, second)
    }

    #[inline(always)]
    fn water_width<L: Lanes>(&self, place: usize) -> V {
        let (fma, [square, .., b3, b4, b5, b6]) = (V::fma::<L>, V::Item::TABLE.load::<V>(place));
        // The widths go as about θ^¾, but for the last line's, which stands for the continuum.
        let (dry, wet) = match place + V::LANES >= WATER_PLACES.end {
            true => (
                V::exp_of_product::<L>(self.ln_theta, b4),
                V::exp_of_product::<L>(self.ln_theta, b6),
            ),
            false => (V::small_exp::<L>(b4 * self.ln_theta), V::small_exp::<L>(b6 * self.ln_theta)),
        };
        let width = fma(b5 * self.broadening[1], wet, b3 * self.broadening[0] * dry);
        let root = fma(V::of(0.217) * width, width, square * self.doppler).sqrt();
        fma(V::of(0.535), width, root)
    }
}

/// For one frequency.
pub(super) struct Fresh<'a, V: Wide> {
    factors: Factors<V>,
    /// Each line's strength, and water's widths.
    lines: &'a Columns<V::Item, 2>,
}

impl<'a, V: Wide<Item: Precision>> Fresh<'a, V> {
    /// From the air's temperature in K, and its two pressures.
    #[inline(always)]
    pub fn of<L: Lanes>(air: [V::Item; 3], room: &'a mut Columns<V::Item, 2>) -> Self {
        let (factors, [strengths, widths]) = (Factors::<V>::of::<L>(air), &mut room.0);
        for place in vectors::<V>(OXYGEN_PLACES) {
            factors.strength::<L>(place, factors.oxygen_strength).store(&mut strengths[place..]);
        }
        for place in vectors::<V>(WATER_PLACES) {
            factors.strength::<L>(place, factors.water_strength).store(&mut strengths[place..]);
        }
        for place in vectors::<V>(WATER_PLACES) {
            factors.water_width::<L>(place).store(&mut widths[place..]);
        }
        // A processor overlaps short steps better than long ones, so these may not be merged with the sum.
        Self { factors, lines: core::hint::black_box(room) }
    }
}

impl<V: Wide<Item: Precision>> Spectrum<V> for Fresh<'_, V> {
    #[inline(always)]
    fn continuum(&self) -> Continuum<V> {
        self.factors.continuum
    }

    #[inline(always)]
    fn oxygen<L: Lanes>(&self, place: usize) -> Line<V> {
        let (fma, factors, [strength, _]) = (V::fma::<L>, &self.factors, self.lines.load(place));
        // a4 is zero for every line.
        let [square, rest, _, _, a3, _, a5, a6] = V::Item::TABLE.load::<V>(place);
        let by_pressure = a3 * factors.oxygen_width;
        let squared_width = fma(by_pressure, by_pressure, V::of(2.25e-6));
        let mixing = Some(fma(a6, factors.mixing[1], a5 * factors.mixing[0]));
        Line {
            square: [square, rest],
            strength,
            width: squared_width.sqrt(),
            squared_width,
            mixing,
        }
    }

    #[inline(always)]
    fn water(&self, place: usize) -> Line<V> {
        let ([square, rest, ..], [strength, width]) =
            (V::Item::TABLE.load(place), self.lines.load::<V>(place));
        Line { square: [square, rest], strength, width, squared_width: width * width, mixing: None }
    }
}

/// For many frequencies, with the same figures.
#[derive(Clone, Debug)]
pub(super) struct Kept<F> {
    lines: Columns<F, 4>,
    continuum: Continuum<F>,
}

impl<F: Precision> Kept<F> {
    #[inline(always)]
    pub fn of<L: Lanes, V: Wide<Item = F>>(air: [F; 3]) -> Self {
        let (mut room, mut lines) = (Columns::zeros(), Columns::zeros());
        let fresh = Fresh::<V>::of::<L>(air, &mut room);
        for place in vectors::<V>(OXYGEN_PLACES).chain(vectors::<V>(WATER_PLACES)) {
            let line =
                if place < FIRST_WATER { fresh.oxygen::<L>(place) } else { fresh.water(place) };
            lines.store(
                place,
                [line.strength, line.width, line.squared_width, line.mixing.unwrap_or(V::of(0.0))],
            );
        }
        Self { lines, continuum: fresh.continuum().map(V::first) }
    }

    /// With each line in every lane, for vectors of frequencies squared.
    #[inline(always)]
    pub fn sum_across<L: Lanes, V: Wide<Item = F>, const N: usize>(
        &self,
        u: [V; N],
    ) -> [Parts<V>; N] {
        let (mut sums, [strength, width, squared_width, mixing]) =
            ([Parts::zero(); N], &self.lines.0);
        for places in [OXYGEN_PLACES, WATER_PLACES] {
            for i in places {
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

impl<V: Wide<Item: Precision>> Spectrum<V> for Kept<V::Item> {
    #[inline(always)]
    fn continuum(&self) -> Continuum<V> {
        self.continuum.map(V::splat)
    }

    #[inline(always)]
    fn oxygen<L: Lanes>(&self, place: usize) -> Line<V> {
        let [.., mixing] = self.lines.load(place);
        Line { mixing: Some(mixing), ..self.water(place) }
    }

    #[inline(always)]
    fn water(&self, place: usize) -> Line<V> {
        let ([square, rest, ..], [strength, width, squared_width, _]) =
            (V::Item::TABLE.load(place), self.lines.load(place));
        Line { square: [square, rest], strength, width, squared_width, mixing: None }
    }
}
