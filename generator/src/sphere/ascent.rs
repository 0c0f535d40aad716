//! The upward pass of the Mie series: the recurrence for χₙ, and the sums over aₙ and bₙ.
//!
//! The symbols follow Bohren and Huffman (1983, section 4.8), and `series` gives the form of aₙ and
//! bₙ. The recurrence χₙ₊₁ = (2n+1) χₙ / x - χₙ₋₁ is stable upward, because χₙ grows with n.

use super::block::Block;
use super::descent::Order;
use super::vector::{Complex, LANES, Real};
use fearless_simd::{f64x8, prelude::*};
use num_complex::Complex64;

/// Re aₙ, Im aₙ, Re bₙ and Im bₙ of each sphere.
pub(super) type Term<T> = [[T; LANES]; 4];

pub(super) struct Ascent<T: Real, S: Simd> {
    simd: S,
    m: Complex64,
    inverse_m: Complex64,
    inverse_x: f64x8<S>,
    psi_scale: T::Vector<S>,
    /// The order of the last term that was added.
    n: T,
    inverse_next: T,
    /// χₙ and χₙ₊₁, always in double precision.
    chi_f64: [f64x8<S>; 2],
    /// χₙ₊₁ and ψₙ₊₁
    chi: T::Vector<S>,
    psi: T::Vector<S>,
    a: Complex<T, S>,
    b: Complex<T, S>,
    scattering: T::Vector<S>,
    backward: Complex<T, S>,
    forward: T::Vector<S>,
    /// `absorption` and `phase` are negated in `efficiencies`.
    absorption: T::Vector<S>,
    phase: T::Vector<S>,
}

impl<T: Real, S: Simd> Ascent<T, S> {
    /// `psi` holds the orders -1 and 0, with the same unknown scale factor as `first`.
    #[inline(always)]
    pub fn new(
        simd: S,
        m: Complex64,
        inverse_x: f64x8<S>,
        psi: [f64x8<S>; 2],
        first: &Order<T>,
    ) -> Self {
        // ψ₋₁ = cos x and ψ₀ = sin x fix the scale factor. Using both avoids dividing by sin x,
        // which can be zero.
        let scale = f64x8::splat(simd, 1.0) / psi[0].mul_add(psi[0], psi[1] * psi[1]).sqrt();
        let (cos_x, sin_x) = (psi[0] * scale, psi[1] * scale);
        let chi_f64 = [cos_x, cos_x.mul_add(inverse_x, sin_x)];
        let zero = T::Vector::splat(simd, T::of(0.0));
        let complex_zero = Complex { re: zero, im: zero };
        Self {
            simd,
            m,
            inverse_m: m.inv(),
            inverse_x,
            psi_scale: T::narrow(scale),
            n: T::of(0.0),
            inverse_next: T::of(1.0),
            chi_f64,
            chi: T::narrow(chi_f64[1]),
            psi: T::Vector::load_array_ref(simd, &first.psi) * T::narrow(scale),
            a: complex_zero,
            b: complex_zero,
            scattering: zero,
            absorption: zero,
            backward: complex_zero,
            forward: zero,
            phase: zero,
        }
    }

    /// Adds term n, given order n + 1 in `above`. Lanes that are past their `last_term` add
    /// nothing.
    #[inline(always)]
    pub fn add_term(&mut self, above: &Order<T>, last_term: Option<f64x8<S>>) {
        let Self { simd, m, inverse_m, inverse_x, .. } = *self;
        let (n, next) = (self.n + T::of(1.0), self.n + T::of(2.0));
        let (weight, one) = (n + next, f64x8::splat(simd, 1.0));
        let [below, chi] = self.chi_f64;
        let (mut next_chi, mut active_mask) =
            ((inverse_x * weight.into()).mul_sub(chi, below), one);
        if let Some(last_term) = last_term {
            // χ grows without bound, so a finished lane holds it at 1 to avoid overflow.
            let is_active = last_term.simd_ge(n.into());
            next_chi = is_active.select(next_chi, one);
            active_mask = is_active.select(one, f64x8::splat(simd, 0.0));
        }
        self.chi_f64 = [chi, next_chi];
        let chi = [self.chi, T::narrow(next_chi)];
        let psi = [self.psi, T::Vector::load_array_ref(simd, &above.psi) * self.psi_scale];
        let u = Complex::<T, S> {
            re: T::Vector::load_array_ref(simd, &above.u_re),
            im: T::Vector::load_array_ref(simd, &above.u_im),
        };

        let (u_over_m, next_over_x) = (u.times(inverse_m), T::narrow(inverse_x) * next);
        let contrast = inverse_m * inverse_m - 1.0;
        let f_a = Complex::<T, S> {
            re: next_over_x.mul_sub(T::of(contrast.re), u_over_m.re),
            im: next_over_x.mul_sub(T::of(contrast.im), u_over_m.im),
        };
        let f_b = u.times(-m);
        let ((numerator_a, denominator_a), (numerator_b, denominator_b)) =
            (fraction(f_a, psi, chi), fraction(f_b, psi, chi));
        let [inverse_a, inverse_b] = T::divide_by_each::<S>(
            T::narrow(active_mask),
            [denominator_a.dot(denominator_a), denominator_b.dot(denominator_b)],
        );
        let (a, b) = (
            numerator_a.divided_by(denominator_a, inverse_a),
            numerator_b.divided_by(denominator_b, inverse_b),
        );

        self.scattering = a.dot_add(a, b.dot(b)).mul_add(weight, self.scattering);
        self.absorption =
            f_a.im.mul_add(inverse_a, f_b.im * inverse_b).mul_add(weight, self.absorption);
        self.phase = (a.im + b.im).mul_add(weight, self.phase);
        self.backward = Complex {
            re: (a.re - b.re).mul_sub(weight, self.backward.re),
            im: (a.im - b.im).mul_sub(weight, self.backward.im),
        };
        let (inverse_n, inverse_next) = (self.inverse_next, T::of(1.0) / next);
        self.forward = a
            .dot_add(self.a, b.dot(self.b))
            .mul_add(n - inverse_n, a.dot(b).mul_add(inverse_n + inverse_next, self.forward));
        (self.n, self.inverse_next, self.a, self.b) = (n, inverse_next, a, b);
        (self.chi, self.psi) = (chi[1], psi[1]);
    }

    /// Appends the coefficients of the last term, if they are wanted.
    #[inline(always)]
    pub fn record(&self, terms: &mut Option<&mut Vec<Term<T>>>) {
        if let Some(terms) = terms {
            let Self { a, b, .. } = *self;
            terms.push([a.re.to_array(), a.im.to_array(), b.re.to_array(), b.im.to_array()]);
        }
    }

    #[inline(always)]
    pub fn efficiencies(&self) -> Block {
        let inverse_area = self.inverse_x * self.inverse_x;
        let twice = inverse_area * 2.0;
        [
            (T::widen::<S>(self.scattering) * twice).to_array(),
            (T::widen::<S>(self.absorption) * -twice).to_array(),
            (T::widen::<S>(self.backward.dot(self.backward)) * inverse_area).to_array(),
            (T::widen::<S>(self.forward) * twice * 2.0).to_array(),
            (T::widen::<S>(self.phase) * -twice).to_array(),
        ]
    }
}

/// The numerator and the denominator of aₙ or bₙ.
#[inline(always)]
fn fraction<T: Real, S: Simd>(
    f: Complex<T, S>,
    psi: [T::Vector<S>; 2],
    chi: [T::Vector<S>; 2],
) -> (Complex<T, S>, Complex<T, S>) {
    let numerator = Complex::<T, S> { re: f.re.mul_add(psi[0], psi[1]), im: f.im * psi[0] };
    let denominator = Complex {
        re: f.im.mul_add(chi[0], numerator.re),
        im: numerator.im - f.re.mul_add(chi[0], chi[1]),
    };
    (numerator, denominator)
}
