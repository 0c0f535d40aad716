//! A polynomial fit of gaseous absorption at one frequency.
//!
//! With the temperature T, the total pressure p, the water vapour pressure e and its value at
//! saturation es:
//!
//! ```text
//! γ = D(1/T, √p) + (e/p) W(1/T, √p, v)        v = x(e) / x(es)        x(e) = e / (p + κ e)
//! ```
//!
//! The dry part D and the part per unit of water vapour W are fitted separately, so that the
//! relative error stays small in dry air, even at the centre of a water vapour line. Line strengths
//! are exponentials in 1/T. Absorption varies as p² in the wings of a line and as 1/p at its centre,
//! and powers of √p suit both. The width of a water vapour line is about proportional to p + κ e, so
//! the absorption at its centre is nearly linear in v, which runs from 0 in dry air to 1 at
//! saturation.

use super::chebyshev::Chebyshev;
use super::conditions::{Conditions, FITTED_CELSIUS, FITTED_HPA};
use crate::kernel::{Lanes, Number, Wide};
use crate::link::air::{Air, Humidity};
use crate::{Error, Temperature};

/// The number of powers of 1/T, which fill one vector.
pub(super) const THERMAL_TERMS: usize = 8;
/// The number of powers of √p.
pub(super) const PRESSURE_TERMS: usize = 5;
/// The number of powers of v. W keeps only the products of √p and v whose degrees add up to less.
const VAPOUR_TERMS: usize = 6;

/// The most ranges of temperature that are fitted separately.
const MAX_PIECES: usize = 3;

/// One way to lay out the fit.
#[derive(Clone, Copy)]
pub(super) struct Scheme {
    /// The temperatures in °C at which the pieces start and end.
    pub limits_celsius: &'static [f64],
    /// κ, which is how much more water vapour broadens its own lines than dry air does.
    self_broadening: f64,
}

/// The schemes in the order to try them. The second suits the few lines with strong self-broadening.
/// The third has pieces that meet at 260 K and 296 K, where the LOWTRAN 7 continuum has corners.
pub(super) const SCHEMES: [Scheme; 3] = [
    Scheme { limits_celsius: &FITTED_CELSIUS, self_broadening: 5.0 },
    Scheme { limits_celsius: &FITTED_CELSIUS, self_broadening: 8.0 },
    Scheme {
        limits_celsius: &[FITTED_CELSIUS[0], -13.15, 22.85, FITTED_CELSIUS[1]],
        self_broadening: 6.0,
    },
];

/// The middle and half the span of √p, for p in hPa over the fitted range.
const ROOT_HPA: [f64; 2] = [28.830_572_665_69, 4.335_675_237_86];
// A square root is not `const`, so check that these match the fitted range.
const _: () = {
    let [low, high] = [ROOT_HPA[0] - ROOT_HPA[1], ROOT_HPA[0] + ROOT_HPA[1]];
    assert!((low * low - FITTED_HPA[0]).abs() < 1e-6 && (high * high - FITTED_HPA[1]).abs() < 1e-6);
};

/// One number for each power of 1/T, or for each of its nodes.
type Row<F = f32> = [F; THERMAL_TERMS];
/// Rows indexed by the power or the node of v, and then of √p.
type Tensor<const V: usize, F> = [[Row<F>; PRESSURE_TERMS]; V];

/// The number of powers of √p that multiply this power of v.
const fn pressure_terms(power_of_v: usize) -> usize {
    if power_of_v == 0 { PRESSURE_TERMS } else { VAPOUR_TERMS - power_of_v }
}

/// Converts values at the Chebyshev nodes to the coefficients of the powers.
fn fitted<const V: usize>(mut values: Tensor<V, f64>) -> Tensor<V, f32> {
    let (thermal, pressure, vapour) = (Chebyshev::new(), Chebyshev::new(), Chebyshev::<V>::new());
    let along_v = |values: &mut Tensor<V, f64>, convert: &dyn Fn([f64; V]) -> [f64; V]| {
        for p in 0..PRESSURE_TERMS {
            for t in 0..THERMAL_TERMS {
                let converted = convert(
                    values.each_ref().map(|plane| plane[p % PRESSURE_TERMS][t % THERMAL_TERMS]),
                );
                values.iter_mut().zip(converted).for_each(|(plane, c)| plane[p][t] = c);
            }
        }
    };
    along_v(&mut values, &|values| vapour.series(values));
    for (degree_in_v, plane) in values.iter_mut().enumerate() {
        plane.iter_mut().for_each(|row| *row = thermal.powers(thermal.series(*row)));
        for t in 0..THERMAL_TERMS {
            let mut series = pressure.series(plane.map(|row| row[t]));
            series.iter_mut().skip(pressure_terms(degree_in_v)).for_each(|term| *term = 0.0);
            plane.iter_mut().zip(pressure.powers(series)).for_each(|(row, c)| row[t] = c);
        }
    }
    along_v(&mut values, &|series| vapour.powers(series));
    values.map(|plane| plane.map(|row| row.map(|c| c as f32)))
}

/// √p and v, each scaled to run from -1 to 1, and e/p.
#[derive(Clone, Copy)]
pub(super) struct Variables<N> {
    pub pressure: N,
    pub vapour: N,
    pub mixing_ratio: N,
}

/// The fit over one range of temperatures.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Piece {
    dry: [Row; PRESSURE_TERMS],
    wet: Tensor<VAPOUR_TERMS, f32>,
    pub coldest_kelvin: f32,
    /// The slope and offset that scale 1/T to run from -1 to 1.
    thermal_scale: [f32; 2],
}

impl Piece {
    fn fit(
        [coldest, warmest]: [Temperature; 2],
        self_broadening: f64,
        db_per_km: &mut dyn FnMut(Air) -> Result<f64, Error>,
    ) -> Result<Self, Error> {
        let middle = 0.5 * (1.0 / coldest.kelvin() + 1.0 / warmest.kelvin());
        let half_span = 1.0 / coldest.kelvin() - middle;
        let temperatures = Chebyshev::<THERMAL_TERMS>::new()
            .nodes
            .map(|node| Temperature::from_kelvin(1.0 / (middle + half_span * node)));
        let roots_hpa =
            Chebyshev::<PRESSURE_TERMS>::new().nodes.map(|node| ROOT_HPA[0] + ROOT_HPA[1] * node);
        let vapours = Chebyshev::<VAPOUR_TERMS>::new().nodes.map(|node| 0.5 * (1.0 + node));
        let (mut dry, mut wet): (Tensor<1, f64>, Tensor<VAPOUR_TERMS, f64>) = Default::default();
        for (t, temperature) in temperatures.into_iter().enumerate() {
            for (p, hpa) in roots_hpa.into_iter().map(|root| root * root).enumerate() {
                let saturated =
                    Air::with_humidity(temperature, Humidity::from_percent(100.0), hpa)?;
                let air = |vapour_hpa| Air { dry_hpa: hpa - vapour_hpa, vapour_hpa, ..saturated };
                dry[0][p][t] = db_per_km(air(0.0))?;
                for (plane, v) in wet.iter_mut().zip(vapours) {
                    let x =
                        v * saturated.vapour_hpa / (hpa + self_broadening * saturated.vapour_hpa);
                    let mixing_ratio = x / (1.0 - self_broadening * x);
                    plane[p][t] =
                        (db_per_km(air(mixing_ratio * hpa))? - dry[0][p][t]) / mixing_ratio;
                }
            }
        }
        Ok(Self {
            dry: fitted(dry)[0],
            wet: fitted(wet),
            coldest_kelvin: coldest.kelvin() as f32,
            thermal_scale: [(1.0 / half_span) as f32, (-middle / half_span) as f32],
        })
    }

    /// 1/T, scaled to run from -1 to 1.
    #[inline(always)]
    pub fn thermal_variable(&self, kelvin: f32) -> f32 {
        self.thermal_scale[0] / kelvin + self.thermal_scale[1]
    }

    /// The coefficient of a power of 1/T. `pick` selects that power from a row, or a vector of them.
    #[inline(always)]
    pub fn thermal_coefficient<L: Lanes, N: Number>(
        &self,
        at: Variables<N>,
        pick: impl Fn(&Row) -> N,
    ) -> N {
        let mut wet = pick(&self.wet[VAPOUR_TERMS - 1][0]);
        for power in (0..VAPOUR_TERMS - 1).rev() {
            let rows = &self.wet[power][..pressure_terms(power)];
            wet = N::fma::<L>(wet, at.vapour, horner::<L, _>(rows, at.pressure, &pick));
        }
        N::fma::<L>(wet, at.mixing_ratio, horner::<L, _>(&self.dry, at.pressure, &pick))
    }

    /// The specific attenuation at one point, with the powers of 1/T in vector lanes.
    #[inline(always)]
    fn db_per_km<L: Lanes>(&self, kelvin: f32, at: Variables<f32>) -> f32 {
        let at = Variables {
            pressure: L::Singles::splat(at.pressure),
            vapour: Wide::splat(at.vapour),
            mixing_ratio: Wide::splat(at.mixing_ratio),
        };
        let mut coefficients = [0.0; THERMAL_TERMS];
        for first in (0..THERMAL_TERMS).step_by(L::Singles::LANES) {
            self.thermal_coefficient::<L, _>(
                at,
                #[inline(always)]
                |row| Wide::load(&row[first..]),
            )
            .store(&mut coefficients[first..]);
        }
        thermal_sum::<L>(coefficients, self.thermal_variable(kelvin))
    }
}

/// Sums the powers of the scaled 1/T by Estrin's scheme, which has half the latency of Horner's rule.
#[inline(always)]
pub(super) fn thermal_sum<L: Lanes>([c0, c1, c2, c3, c4, c5, c6, c7]: Row, x: f32) -> f32 {
    let (fma, square) = (L::scalar_mul_add, x * x);
    let low = fma(fma(c3, x, c2), square, fma(c1, x, c0));
    let high = fma(fma(c7, x, c6), square, fma(c5, x, c4));
    fma(high, square * square, low)
}

#[inline(always)]
fn horner<L: Lanes, N: Number>(rows: &[Row], x: N, pick: &impl Fn(&Row) -> N) -> N {
    let Some((last, others)) = rows.split_last() else { return N::of(0.0) };
    let mut sum = pick(last);
    for row in others.iter().rev() {
        sum = N::fma::<L>(sum, x, pick(row));
    }
    sum
}

/// The fit over all temperatures, in pieces from the coldest to the warmest.
#[derive(Clone, Debug, Default)]
pub(super) struct GasFit {
    pieces: [Piece; MAX_PIECES],
    count: usize,
    self_broadening: f32,
}

impl GasFit {
    pub fn new(
        Scheme { limits_celsius, self_broadening }: Scheme,
        db_per_km: &mut dyn FnMut(Air) -> Result<f64, Error>,
    ) -> Result<Self, Error> {
        let mut fit = Self { self_broadening: self_broadening as f32, ..Self::default() };
        for (piece, ends) in fit.pieces.iter_mut().zip(limits_celsius.windows(2)) {
            let ends = [ends[0], ends[1]].map(Temperature::from_celsius);
            *piece = Piece::fit(ends, self_broadening, db_per_km)?;
            fit.count += 1;
        }
        Ok(fit)
    }

    #[inline(always)]
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces[..self.count.min(self.pieces.len())]
    }

    #[inline(always)]
    pub fn db_per_km<L: Lanes>(&self, air: Conditions) -> f32 {
        let mut piece = &self.pieces[0];
        for warmer in self.pieces().iter().skip(1) {
            piece = if air.kelvin >= warmer.coldest_kelvin { warmer } else { piece };
        }
        piece.db_per_km::<L>(air.kelvin, self.variables::<L>(air))
    }

    #[inline(always)]
    pub fn variables<L: Lanes>(&self, air: Conditions) -> Variables<f32> {
        let (fma, [middle, half_span]) = (L::scalar_mul_add, ROOT_HPA);
        let width = |vapour_hpa| fma(self.self_broadening, vapour_hpa, air.hpa);
        let v =
            air.vapour_hpa * width(air.saturated_hpa) / (air.saturated_hpa * width(air.vapour_hpa));
        Variables {
            pressure: (Number::sqrt(air.hpa) - middle as f32) * (1.0 / half_span) as f32,
            vapour: fma(v, 2.0, -1.0),
            mixing_ratio: air.vapour_hpa / air.hpa,
        }
    }
}
