//! Gaseous absorption from a line list that the caller supplies, such as an extract of HITRAN.
//!
//! The equations are in `shape`. The list is sorted by wavenumber, so a binary search finds the
//! lines within the 25 cm⁻¹ cut-off, and only those are summed.

use super::completeness::Completeness;
use super::continuum::Continuum;
use super::shape::{CUT_OFF_PER_CM, Conditions, Parameters, Profile, covers, per_cm};
use crate::kernel::{self, Lanes, NO_INPUTS, Portable, Task};
use crate::link::air::Air;
use crate::link::caveat::{Caveat, Caveats};
use crate::{Attenuation, Error, Wave};

/// An upper bound on the pressure shift of a line centre.
const MAX_SHIFT_PER_CM: f64 = 1.2;
/// The number of lines whose strengths and widths are calculated in one vectorised loop.
const GROUP: usize = 16;
/// [`Caveat::WeakContinuum`] applies if the built-in continuum exceeds this fraction of the total.
const MAX_CONTINUUM_FRACTION: f64 = 0.2;

/// An absorption line of water vapour or oxygen, with its HITRAN parameters at 296 K.
///
/// Start from [`Line::default`] and set the fields.
#[doc(alias = "absorption line")]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// `true` for an oxygen line, and `false` for a water vapour line.
    pub is_oxygen: bool,
    /// The wavenumber of the line centre in vacuum, in cm⁻¹.
    pub wavenumber_per_cm: f64,
    /// The line intensity in cm⁻¹/(molecule cm⁻²), weighted by the abundance of the isotopologue.
    pub strength_cm: f64,
    /// The air-broadened half width at half maximum, in cm⁻¹/atm.
    pub air_width_per_cm_atm: f64,
    /// The self-broadened half width at half maximum, in cm⁻¹/atm.
    pub self_width_per_cm_atm: f64,
    /// The lower-state energy in cm⁻¹.
    pub energy_per_cm: f64,
    /// The temperature exponent n of the width, which varies as (296 K / T)ⁿ.
    pub width_exponent: f64,
    /// The pressure shift of the line centre in air, in cm⁻¹/atm.
    pub shift_per_cm_atm: f64,
}

impl Line {
    /// Returns whether every parameter is physically plausible. [`LineList::new`] requires this.
    pub fn is_sensible(&self) -> bool {
        (0.0..1e6).contains(&self.wavenumber_per_cm)
            && (0.0..1e-15).contains(&self.strength_cm)
            && (1e-5..10.0).contains(&self.air_width_per_cm_atm)
            && (0.0..10.0).contains(&self.self_width_per_cm_atm)
            && (0.0..1e5).contains(&self.energy_per_cm)
            && self.width_exponent.abs() < 10.0
            && self.shift_per_cm_atm.abs() < 1.0
    }
}

/// A validated list of absorption lines with a water vapour continuum.
///
/// Set it as [`Models::lines`](crate::link::Models::lines) to replace the built-in lines. It is
/// used from 1 to 15 THz, and must have water vapour lines on both sides of the frequency. Line
/// mixing, other gases and collision-induced absorption by dry air are not included.
#[doc(alias = "HITRAN")]
#[derive(Clone, Copy, Debug)]
pub struct LineList<'a> {
    lines: &'a [Line],
    continuum: Continuum<'a>,
    /// The wavenumbers of the first and last water vapour lines.
    water_span_per_cm: (f64, f64),
    completeness: Completeness,
}

fn wave_of(per_cm: f64) -> Wave {
    Wave::from_um(1e4 / per_cm)
}

impl<'a> LineList<'a> {
    /// Validates `lines`, which must be sorted by increasing wavenumber.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidGasData`] if the lines are not sorted, one fails
    /// [`Line::is_sensible`], or none is a water vapour line. Returns [`Error::MissingLines`] if
    /// the strong water vapour lines are missing from most of the range that the list spans below
    /// 330 cm⁻¹.
    pub fn new(lines: &'a [Line], continuum: Continuum<'a>) -> Result<Self, Error> {
        if !lines.iter().all(Line::is_sensible)
            || !lines.is_sorted_by_key(|line| line.wavenumber_per_cm)
        {
            return Err(Error::InvalidGasData(
                "the absorption lines must be sorted by increasing wavenumber and have physically plausible parameters",
            ));
        }
        let water = || {
            lines
                .iter()
                .filter(|line| !line.is_oxygen)
                .map(|line| (line.wavenumber_per_cm, line.strength_cm))
        };
        let (first, last) = water().next().zip(water().next_back()).ok_or(
            Error::InvalidGasData("the line list has no water vapour lines; it needs those of H2O"),
        )?;
        let completeness = Completeness::of(water(), (first.0, last.0));
        match completeness.general_lack_per_cm() {
            Some(per_cm) => Err(Error::MissingLines(wave_of(per_cm))),
            None => {
                Ok(Self { lines, continuum, water_span_per_cm: (first.0, last.0), completeness })
            }
        }
    }

    pub(in crate::link) fn has_built_in_continuum(&self) -> bool {
        self.continuum.is_built_in()
    }

    /// Returns the specific attenuation by these lines and their continuum.
    ///
    /// # Errors
    ///
    /// - [`Error::NoGasModel`] outside 1 to 15 THz.
    /// - [`Error::OutsideLines`] if the frequency is below the first or above the last water vapour
    ///   line.
    /// - [`Error::MissingLines`] if the list lacks the strong water vapour lines near the
    ///   frequency.
    pub fn attenuation(&self, wave: Wave, air: Air) -> Result<Attenuation, Error> {
        let mut out = [0.0];
        self.sweep(&[wave], air, &mut out)?;
        Ok(Attenuation::from_db_per_km(out[0]))
    }

    /// Fills `db_per_km` for several frequencies, calculating the parameters of each line once.
    pub(in crate::link) fn sweep<const N: usize>(
        &self,
        waves: &[Wave],
        air: Air,
        db_per_km: &mut [f64; N],
    ) -> Result<Caveats, Error> {
        let (mut caveats, mut wavenumbers) = (Caveats::default(), [0.0; N]);
        for (wavenumber, &wave) in wavenumbers.iter_mut().zip(waves) {
            caveats |= self.check(wave)?;
            *wavenumber = per_cm(wave);
        }
        let wavenumbers = &wavenumbers[..waves.len().min(N)];
        let (lines, conditions) = (self.lines_within_cut_off(wavenumbers), Conditions::of(air));
        kernel::dispatch(Sum { lines, air: conditions, wavenumbers, sums: db_per_km }, NO_INPUTS);
        for (sum, &per_cm) in db_per_km.iter_mut().zip(wavenumbers) {
            let continuum = conditions.continuum_term(self.continuum.at(per_cm, air));
            let is_weak = self.continuum.is_built_in()
                && continuum > MAX_CONTINUUM_FRACTION * (*sum + continuum);
            caveats.add_if(is_weak, Caveat::WeakContinuum);
            *sum = conditions.db_per_km::<Portable>(per_cm, *sum + continuum);
        }
        Ok(caveats)
    }

    fn check(&self, wave: Wave) -> Result<Caveats, Error> {
        let ((first, last), at, mut caveats) =
            (self.water_span_per_cm, per_cm(wave), Caveats::default());
        if !covers(wave) {
            return Err(Error::NoGasModel(wave));
        } else if !(first..=last).contains(&at) {
            return Err(Error::OutsideLines { wave, first: wave_of(first), last: wave_of(last) });
        } else if self.completeness.lacks_lines_near(at) {
            return Err(Error::MissingLines(wave));
        }
        // No water vapour line below the first strong one, at 18.6 cm⁻¹, matters here.
        caveats.add_if(
            last - at < CUT_OFF_PER_CM || (at - first < CUT_OFF_PER_CM && first > 18.6),
            Caveat::NearEndOfLines,
        );
        caveats.add_if(self.completeness.has_surplus_near(at), Caveat::SurplusLines);
        Ok(caveats)
    }

    fn lines_within_cut_off(&self, wavenumbers: &[f64]) -> &'a [Line] {
        let (low, high) = wavenumbers
            .iter()
            .fold((f64::INFINITY, 0.0_f64), |(low, high), &at| (low.min(at), high.max(at)));
        let index_of =
            |per_cm: f64| self.lines.partition_point(|line| line.wavenumber_per_cm < per_cm);
        let margin_per_cm = CUT_OFF_PER_CM + MAX_SHIFT_PER_CM;
        self.lines
            .get(index_of(low - margin_per_cm)..index_of(high + margin_per_cm))
            .unwrap_or_default()
    }
}

/// Sums [`Profile::add`] over the lines at each wavenumber.
struct Sum<'a> {
    lines: &'a [Line],
    air: Conditions,
    wavenumbers: &'a [f64],
    sums: &'a mut [f64],
}

impl Task for Sum<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) {
        let Self { lines, air, wavenumbers, sums } = self;
        let (water_factor, oxygen_factor) = (air.water_factor(), air.oxygen_factor());
        sums.fill(0.0);
        for group in lines.chunks(GROUP) {
            let [mut centres, mut squared_widths, mut weights, mut plinths] = [[0.0; GROUP]; 4];
            for (i, line) in group.iter().enumerate().take(GROUP) {
                let (abundance, self_fraction) =
                    if line.is_oxygen { (oxygen_factor, 0.0) } else { (water_factor, air.vapour) };
                centres[i] = line.wavenumber_per_cm + line.shift_per_cm_atm * air.atm;
                let line = Parameters {
                    vacuum_per_cm: line.wavenumber_per_cm,
                    centre_per_cm: centres[i],
                    strength: abundance * line.strength_cm,
                    energy_per_cm: line.energy_per_cm,
                    width_per_cm_atm: (1.0 - self_fraction) * line.air_width_per_cm_atm
                        + self_fraction * line.self_width_per_cm_atm,
                    width_exponent: line.width_exponent,
                };
                Profile {
                    squared_width: squared_widths[i],
                    weight: weights[i],
                    plinth: plinths[i],
                } = Profile::of::<L>(line, &air);
            }
            for i in 0..group.len().min(GROUP) {
                let (squared_width, weight, plinth) = (squared_widths[i], weights[i], plinths[i]);
                for (sum, &per_cm) in sums.iter_mut().zip(wavenumbers) {
                    *sum = Profile { squared_width, weight, plinth }
                        .add::<L>(per_cm - centres[i], *sum);
                }
            }
        }
    }
}
