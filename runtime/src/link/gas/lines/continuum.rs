//! The water vapour continuum that complements lines cut off at 25 cm⁻¹.
//!
//! With x the mixing ratio of water vapour, p the pressure relative to the reference pressure of
//! the data, and θ = 296 K / T, the continuum coefficient is
//!
//! ```text
//! LOWTRAN 7   C = 1e-20 p [x ((1 - w) self₂₉₆ + w self₂₆₀) + (1 - x) foreign]
//!             w = (296 K - T) / 36 K, limited to 0..1
//! MT_CKD      C = p [x self θ^self_texp + (1 - x) foreign]
//! ```
//!
//! Both tables are interpolated linearly in wavenumber. The MT_CKD data are not included in fogtab,
//! because their licence does not allow it.

use crate::Error;
use crate::kernel::double::scalar_pow;
use crate::link::air::Air;

/// The water vapour continuum for a [`LineList`](crate::link::LineList): the absorption that lines
/// cut off at 25 cm⁻¹ from their centres do not account for.
#[derive(Clone, Copy, Debug)]
pub struct Continuum<'a>(Option<MtCkd<'a>>);

#[derive(Clone, Copy, Debug)]
struct MtCkd<'a> {
    rows: &'a [[f64; 4]],
    reference_hpa: f64,
}

impl<'a> Continuum<'a> {
    /// The built-in LOWTRAN 7 continuum. Above 2 THz it overestimates the absorption between lines,
    /// by up to a factor of about two.
    pub const LOWTRAN7: Self = Self(None);

    /// Creates the MT_CKD continuum from the rows of its data file, which are for 296 K.
    ///
    /// Each row has the wavenumber in cm⁻¹, `self_absco_ref`, `self_texp` and `for_absco_ref`.
    /// `reference_hpa` is the reference pressure of the file, `ref_press`.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidGasData`] unless the wavenumbers increase strictly and span 33 to
    /// 501 cm⁻¹ (1 to 15 THz), both coefficients are at least 0 and below 10⁻¹⁸, the exponent is
    /// within ±100, and the reference pressure is at least 500 and below 2000 hPa.
    pub fn mt_ckd(rows: &'a [[f64; 4]], reference_hpa: f64) -> Result<Self, Error> {
        let is_sensible = |&[_, self_continuum, exponent, foreign]: &[f64; 4]| {
            (0.0..1e-18).contains(&self_continuum)
                && (0.0..1e-18).contains(&foreign)
                && exponent.abs() < 100.0
        };
        let spans = matches!(rows, [first, .., last] if first[0] <= 33.0 && last[0] >= 501.0);
        if spans
            && rows.iter().all(is_sensible)
            && rows.is_sorted_by(|a, b| a[0] < b[0])
            && (500.0..2000.0).contains(&reference_hpa)
        {
            Ok(Self(Some(MtCkd { rows, reference_hpa })))
        } else {
            Err(Error::InvalidGasData(
                "the continuum data are not valid: they need MT_CKD coefficients at increasing wavenumbers that span 33 to 501 cm⁻¹",
            ))
        }
    }

    pub(super) fn is_built_in(&self) -> bool {
        self.0.is_none()
    }

    /// The continuum coefficient C, in cm²/molecule per cm⁻¹ of the radiation term.
    pub(super) fn at(&self, per_cm: f64, air: Air) -> f64 {
        let (hpa, vapour) = (air.total_hpa(), air.vapour_hpa / air.total_hpa());
        match self.0 {
            None => {
                let [_, self_296k, self_260k, foreign] = interpolate(&LOWTRAN7, per_cm);
                let cold_weight = ((296.0 - air.kelvin) / 36.0).clamp(0.0, 1.0);
                1e-20 * hpa / 1013.25
                    * (vapour * (self_296k + cold_weight * (self_260k - self_296k))
                        + (1.0 - vapour) * foreign)
            }
            Some(MtCkd { rows, reference_hpa }) => {
                let [_, self_continuum, exponent, foreign] = interpolate(rows, per_cm);
                hpa / reference_hpa
                    * (vapour * self_continuum * scalar_pow(296.0 / air.kelvin, exponent)
                        + (1.0 - vapour) * foreign)
            }
        }
    }
}

/// Interpolates all columns linearly in the first. Gives NaN at or above the last row.
fn interpolate(rows: &[[f64; 4]], at: f64) -> [f64; 4] {
    let start = rows.partition_point(|row| row[0] <= at).saturating_sub(1);
    let Some([below, above]) = rows.get(start..start + 2) else { return [f64::NAN; 4] };
    let fraction = (at - below[0]) / (above[0] - below[0]);
    core::array::from_fn(|column| below[column] + fraction * (above[column] - below[column]))
}

/// LOWTRAN 7 (Kneizys and others, AFGL-TR-88-0177): the wavenumber in cm⁻¹, then the self continuum
/// at 296 K and 260 K and the foreign continuum, in 1e-20 cm³/molecule.
#[allow(clippy::approx_constant, reason = "tabulated data")]
static LOWTRAN7: [[f64; 4]; 50] = [
    [30.0, 0.12574, 0.20036, 0.015326],
    [40.0, 0.13499, 0.21347, 0.016999],
    [50.0, 0.14327, 0.22454, 0.018321],
    [60.0, 0.15065, 0.23428, 0.019402],
    [70.0, 0.15164, 0.23399, 0.01957],
    [80.0, 0.15022, 0.23022, 0.019432],
    [90.0, 0.13677, 0.20724, 0.017572],
    [100.0, 0.13115, 0.19712, 0.01676],
    [110.0, 0.12253, 0.18317, 0.01548],
    [120.0, 0.11271, 0.16724, 0.013984],
    [130.0, 0.1007, 0.1478, 0.012266],
    [140.0, 0.087495, 0.12757, 0.010467],
    [150.0, 0.080118, 0.11626, 0.0094526],
    [160.0, 0.06994, 0.10098, 0.0080485],
    [170.0, 0.062034, 0.089033, 0.0069484],
    [180.0, 0.056051, 0.07977, 0.0061416],
    [190.0, 0.047663, 0.067416, 0.0050941],
    [200.0, 0.04245, 0.059588, 0.0044836],
    [210.0, 0.03669, 0.051117, 0.0038133],
    [220.0, 0.033441, 0.046218, 0.0034608],
    [230.0, 0.030711, 0.042179, 0.0031487],
    [240.0, 0.025205, 0.034372, 0.0024555],
    [250.0, 0.022113, 0.029863, 0.0020977],
    [260.0, 0.01888, 0.025252, 0.0017266],
    [270.0, 0.016653, 0.022075, 0.001492],
    [280.0, 0.014626, 0.019209, 0.0012709],
    [290.0, 0.012065, 0.015816, 0.00098081],
    [300.0, 0.010709, 0.013932, 0.00085063],
    [310.0, 0.0091783, 0.011943, 0.00068822],
    [320.0, 0.0077274, 0.010079, 0.00053809],
    [330.0, 0.0067302, 0.0087667, 0.00044679],
    [340.0, 0.0056164, 0.0074094, 0.00033774],
    [350.0, 0.0049089, 0.0064967, 0.00027979],
    [360.0, 0.0041497, 0.0055711, 0.00021047],
    [370.0, 0.0035823, 0.0048444, 0.00016511],
    [380.0, 0.0031124, 0.0042552, 0.00012993],
    [390.0, 0.0026414, 0.0036953, 9.3033e-05],
    [400.0, 0.0023167, 0.0032824, 7.436e-05],
    [410.0, 0.0020156, 0.0029124, 5.6428e-05],
    [420.0, 0.0017829, 0.0026102, 4.5442e-05],
    [430.0, 0.0015666, 0.002337, 3.4575e-05],
    [440.0, 0.0013928, 0.00211, 2.7903e-05],
    [450.0, 0.0012338, 0.0019008, 2.1374e-05],
    [460.0, 0.0010932, 0.0017145, 1.6075e-05],
    [470.0, 0.00097939, 0.0015573, 1.3022e-05],
    [480.0, 0.00088241, 0.0014206, 1.0962e-05],
    [490.0, 0.00079173, 0.0012931, 8.5959e-06],
    [500.0, 0.00071296, 0.0011803, 6.9125e-06],
    [510.0, 0.00064179, 0.0010774, 5.3808e-06],
    [520.0, 0.00058031, 0.00098616, 4.3586e-06],
];
