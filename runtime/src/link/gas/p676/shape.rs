//! What a line and the dry air's continuum give at one frequency, f in GHz.
//!
//! A line's two wings are put over one denominator in u = f², so that they cost one division.

use crate::Wave;
use crate::kernel::{Lanes, Number};
use core::f64::consts::TAU;

/// The phase in rad/km of 1 ppm of refractivity at 1 GHz.
const RAD_PER_KM: f64 = TAU * 1e3 / Wave::from_ghz(1.0).um();

/// One line in one air, or a vector of them.
#[derive(Clone, Copy)]
pub(super) struct Line<N> {
    /// Its frequency squared, and what that leaves out.
    pub square: [N; 2],
    /// Twice the Recommendation's, over the line's frequency.
    pub strength: N,
    pub width: N,
    /// Known before the width, which spares a wait for the root.
    pub squared_width: N,
    /// Minus the interference, times the line's frequency. Water has none.
    pub mixing: Option<N>,
}

/// A line's parts at one frequency, or their sums.
#[derive(Clone, Copy)]
pub(super) struct Parts<N> {
    pub absorbing: N,
    pub dispersive: N,
    /// Of the dispersive part, against u.
    pub slope: N,
}

impl<N: Number> Line<N> {
    /// The compiler drops the parts that the caller does not read.
    #[inline(always)]
    pub fn add_to<L: Lanes>(&self, sums: &mut Parts<N>, [u, rest]: [N; 2]) {
        let (fma, of, Self { square, strength, width, squared_width, mixing }) =
            (N::fma::<L>, N::of, *self);
        let offset =
            if N::IS_SINGLE { (square[0] - u) + (square[1] - rest) } else { square[0] - u };
        let gap = offset + squared_width;
        let denominator = fma(gap, gap, of(4.0) * u * squared_width);
        let (mut absorbing, mut dispersive) = (width * (gap + (u + u)), offset - squared_width);
        if let Some(mixing) = mixing {
            absorbing = fma(mixing, gap, absorbing);
            dispersive = fma(mixing * of(-2.0), width, dispersive);
        }
        // Only double precision is asked for the slope, which needs the inverse twice.
        let inverse = of(1.0) / denominator;
        let shape = if N::IS_SINGLE { strength / denominator } else { strength * inverse };
        let steepening = fma(dispersive * (offset - squared_width), inverse + inverse, of(-1.0));
        *sums = Parts {
            absorbing: fma(absorbing, shape, sums.absorbing),
            dispersive: fma(dispersive, shape, sums.dispersive),
            slope: fma(steepening, shape, sums.slope),
        };
    }
}

impl<N: Number> Parts<N> {
    #[inline(always)]
    pub fn zero() -> Self {
        Self { absorbing: N::of(0.0), dispersive: N::of(0.0), slope: N::of(0.0) }
    }
}

/// What dry air adds beside its lines.
#[derive(Clone, Copy, Debug)]
pub(super) struct Continuum<F> {
    pub debye_strength: F,
    pub debye_width: F,
    pub nitrogen: F,
}

impl<N: Number> Continuum<N> {
    #[inline(always)]
    pub fn map<M>(self, each: impl Fn(N) -> M) -> Continuum<M> {
        Continuum {
            debye_strength: each(self.debye_strength),
            debye_width: each(self.debye_width),
            nitrogen: each(self.nitrogen),
        }
    }

    #[inline(always)]
    fn debye(&self, f: N) -> N {
        self.debye_strength / (self.debye_width * self.debye_width + f * f)
    }

    /// With these lines.
    #[inline(always)]
    pub fn db_per_km(&self, f: N, lines: Parts<N>) -> N {
        let nitrogen = self.nitrogen / (N::of(1.0) + N::of(1.9e-5) * f * f.sqrt());
        N::of(0.1820) * f * f * (lines.absorbing + (self.debye(f) * self.debye_width + nitrogen))
    }

    /// The phase over that of a constant refractivity.
    #[inline(always)]
    pub fn rad_per_km(&self, f: N, lines: Parts<N>) -> N {
        N::of(RAD_PER_KM) * f * f * f * (lines.dispersive - self.debye(f))
    }

    /// The phase's slope, for each GHz.
    #[inline(always)]
    pub fn phase_slope(&self, f: N, lines: Parts<N>) -> N {
        let (u, debye) = (f * f, self.debye(f));
        let against_u = lines.slope + debye / (self.debye_width * self.debye_width + u);
        N::of(RAD_PER_KM) * u * (N::of(3.0) * (lines.dispersive - debye) + (u + u) * against_u)
    }
}
