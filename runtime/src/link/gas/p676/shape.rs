//! The line shape and dry air continuum of ITU-R P.676-13, Annex 1, at a frequency f in GHz.
//!
//! A line at fᵢ with width Δ and interference δ has the shape
//!
//! ```text
//! F = (f/fᵢ) [(Δ - δ(fᵢ - f)) / ((fᵢ - f)² + Δ²) + (Δ - δ(fᵢ + f)) / ((fᵢ + f)² + Δ²)]
//! ```
//!
//! The two terms are put over one denominator, so that a line costs one division. With u = f², g =
//! fᵢ² - u + Δ² and D = g² + 4uΔ², a line of strength S adds to the refractivity in ppm
//!
//! ```text
//! absorption   N″ = f (2S/fᵢ) (Δ (g + 2u) - δ fᵢ g) / D
//! dispersion   N′ = u (2S/fᵢ) (fᵢ² - u - Δ² + 2 δ fᵢ Δ) / D
//! ```

use crate::Wave;
use crate::kernel::{Lanes, Number};
use core::f64::consts::TAU;

/// The phase in rad/km of 1 ppm of refractivity at 1 GHz.
const RAD_PER_KM: f64 = TAU * 1e3 / Wave::from_ghz(1.0).um();

/// The parameters of one absorption line, or of one line per vector lane.
#[derive(Clone, Copy)]
pub(super) struct Line<N> {
    /// fᵢ² and its rounding error, which keeps fᵢ² - u accurate in single precision.
    pub square: [N; 2],
    /// 2S/fᵢ.
    pub strength: N,
    pub width: N,
    /// Δ², which is available before Δ and so does not wait for the square root.
    pub squared_width: N,
    /// -δ fᵢ. Water vapour lines have no interference.
    pub mixing: Option<N>,
}

/// N″/f and N′/u, summed over lines.
#[derive(Clone, Copy)]
pub(super) struct Parts<N> {
    pub absorbing: N,
    pub dispersive: N,
    /// The derivative of `dispersive` with respect to u.
    pub slope: N,
}

impl<N: Number> Line<N> {
    /// Adds this line to `sums`. After inlining, the compiler removes the sums that are not read.
    #[inline(always)]
    pub fn add_to<L: Lanes>(&self, sums: &mut Parts<N>, [u, residual]: [N; 2]) {
        let (fma, of, Self { square, strength, width, squared_width, mixing }) =
            (N::fma::<L>, N::of, *self);
        let offset =
            if N::IS_SINGLE { (square[0] - u) + (square[1] - residual) } else { square[0] - u };
        let gap = offset + squared_width;
        let denominator = fma(gap, gap, of(4.0) * u * squared_width);
        let (mut absorbing, mut dispersive) = (width * (gap + (u + u)), offset - squared_width);
        if let Some(mixing) = mixing {
            absorbing = fma(mixing, gap, absorbing);
            dispersive = fma(mixing * of(-2.0), width, dispersive);
        }
        // The slope uses the inverse twice, but is only needed in double precision.
        let inverse = of(1.0) / denominator;
        let shape = if N::IS_SINGLE { strength / denominator } else { strength * inverse };
        let slope_numerator =
            fma(dispersive * (offset - squared_width), inverse + inverse, of(-1.0));
        *sums = Parts {
            absorbing: fma(absorbing, shape, sums.absorbing),
            dispersive: fma(dispersive, shape, sums.dispersive),
            slope: fma(slope_numerator, shape, sums.slope),
        };
    }
}

impl<N: Number> Parts<N> {
    #[inline(always)]
    pub fn zero() -> Self {
        Self { absorbing: N::of(0.0), dispersive: N::of(0.0), slope: N::of(0.0) }
    }
}

/// The dry air continuum: the Debye spectrum of oxygen and pressure-induced nitrogen absorption.
#[derive(Clone, Copy, Debug)]
pub(super) struct Continuum<F> {
    pub debye_strength: F,
    pub debye_width: F,
    pub nitrogen: F,
}

impl<N: Number> Continuum<N> {
    #[inline(always)]
    pub fn map<M>(self, convert: impl Fn(N) -> M) -> Continuum<M> {
        Continuum {
            debye_strength: convert(self.debye_strength),
            debye_width: convert(self.debye_width),
            nitrogen: convert(self.nitrogen),
        }
    }

    #[inline(always)]
    fn debye(&self, f: N) -> N {
        self.debye_strength / (self.debye_width * self.debye_width + f * f)
    }

    /// The specific attenuation by the continuum and `lines` together.
    #[inline(always)]
    pub fn db_per_km(&self, f: N, lines: Parts<N>) -> N {
        let nitrogen = self.nitrogen / (N::of(1.0) + N::of(1.9e-5) * f * f.sqrt());
        N::of(0.1820) * f * f * (lines.absorbing + (self.debye(f) * self.debye_width + nitrogen))
    }

    /// The excess phase, relative to a non-dispersive atmosphere.
    #[inline(always)]
    pub fn rad_per_km(&self, f: N, lines: Parts<N>) -> N {
        N::of(RAD_PER_KM) * f * f * f * (lines.dispersive - self.debye(f))
    }

    /// The derivative of [`Self::rad_per_km`] per GHz.
    #[inline(always)]
    pub fn phase_slope(&self, f: N, lines: Parts<N>) -> N {
        let (u, debye) = (f * f, self.debye(f));
        let slope_in_u = lines.slope + debye / (self.debye_width * self.debye_width + u);
        N::of(RAD_PER_KM) * u * (N::of(3.0) * (lines.dispersive - debye) + (u + u) * slope_in_u)
    }
}
