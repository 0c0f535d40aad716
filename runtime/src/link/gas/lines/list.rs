//! The caller's own list of lines.

use super::census::Census;
use super::continuum::Continuum;
use super::shape::{CUT_OFF_PER_CM, Conditions, Parameters, Profile, per_cm, suits};
use crate::kernel::{self, Lanes, NO_INPUTS, Portable, Task};
use crate::link::air::Air;
use crate::link::caveat::{Caveat, Caveats};
use crate::{Attenuation, Error, Wave};

/// How far pressure can move a line's centre.
const MOST_SHIFT_PER_CM: f64 = 1.2;
/// The lines whose strengths and widths are worked out together.
const GROUP: usize = 16;
/// The built-in continuum is the weak part where it is more than this much of the loss.
const WEAK_SHARE: f64 = 0.2;

/// A line of water vapour or oxygen, with HITRAN's parameters at 296 K.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// Oxygen's, or else water's.
    pub is_oxygen: bool,
    /// In vacuum.
    pub wavenumber_per_cm: f64,
    /// With the isotopologue's abundance.
    pub strength_cm: f64,
    /// The half width in air.
    pub air_width_per_cm_atm: f64,
    /// The half width in its own gas.
    pub self_width_per_cm_atm: f64,
    /// Of the lower state.
    pub energy_per_cm: f64,
    /// The power of 296 K / T in the width.
    pub width_exponent: f64,
    /// Of the centre, in air.
    pub shift_per_cm_atm: f64,
}

impl Line {
    /// Whether a line of the air could have these numbers.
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

/// Lines and their continuum, checked. They serve from 1 to 15 THz, as far as the water lines reach.
#[derive(Clone, Copy, Debug)]
pub struct LineList<'a> {
    lines: &'a [Line],
    continuum: Continuum<'a>,
    /// The first and last line of water.
    reach_per_cm: (f64, f64),
    census: Census,
}

fn wave_of(per_cm: f64) -> Wave {
    Wave::from_um(1e4 / per_cm)
}

impl<'a> LineList<'a> {
    /// `lines` must rise in wavenumber. A list that plainly lacks water's strong lines is refused.
    pub fn new(lines: &'a [Line], continuum: Continuum<'a>) -> Result<Self, Error> {
        if !lines.iter().all(Line::is_sensible)
            || !lines.is_sorted_by_key(|line| line.wavenumber_per_cm)
        {
            return Err(Error::InvalidGasData(
                "the lines must rise in wavenumber, and hold sensible numbers",
            ));
        }
        let water = || {
            lines
                .iter()
                .filter(|line| !line.is_oxygen)
                .map(|line| (line.wavenumber_per_cm, line.strength_cm))
        };
        let (first, last) = water()
            .next()
            .zip(water().next_back())
            .ok_or(Error::InvalidGasData("the line list has no line of water"))?;
        let census = Census::of(water(), (first.0, last.0));
        match census.general_lack_per_cm() {
            Some(per_cm) => Err(Error::MissingLines(wave_of(per_cm))),
            None => Ok(Self { lines, continuum, reach_per_cm: (first.0, last.0), census }),
        }
    }

    pub(in crate::link) fn has_built_in_continuum(&self) -> bool {
        self.continuum.is_built_in()
    }

    /// The loss to these lines and their continuum, from 1 to 15 THz.
    pub fn attenuation(&self, wave: Wave, air: Air) -> Result<Attenuation, Error> {
        let mut out = [0.0];
        self.sweep(&[wave], air, &mut out)?;
        Ok(Attenuation::from_db_per_km(out[0]))
    }

    /// Fills `db_per_km`. Neighbouring waves share the work on their lines.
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
        let (lines, conditions) = (self.within_reach(wavenumbers), Conditions::of(air));
        kernel::dispatch(Sum { lines, air: conditions, wavenumbers, sums: db_per_km }, NO_INPUTS);
        for (sum, &per_cm) in db_per_km.iter_mut().zip(wavenumbers) {
            let continuum = conditions.of_continuum(self.continuum.at(per_cm, air));
            let is_weak =
                self.continuum.is_built_in() && continuum > WEAK_SHARE * (*sum + continuum);
            caveats.add_if(is_weak, Caveat::WeakContinuum);
            *sum = conditions.db_per_km::<Portable>(per_cm, *sum + continuum);
        }
        Ok(caveats)
    }

    fn check(&self, wave: Wave) -> Result<Caveats, Error> {
        let ((first, last), at, mut caveats) =
            (self.reach_per_cm, per_cm(wave), Caveats::default());
        if !suits(wave) {
            return Err(Error::NoGasModel(wave));
        } else if !(first..=last).contains(&at) {
            return Err(Error::OutsideLines { wave, first: wave_of(first), last: wave_of(last) });
        } else if self.census.lacks_lines_near(at) {
            return Err(Error::MissingLines(wave));
        }
        // Water has no line that matters below its first strong one, at 18.6 /cm.
        caveats.add_if(
            last - at < CUT_OFF_PER_CM || (at - first < CUT_OFF_PER_CM && first > 18.6),
            Caveat::NearEndOfLines,
        );
        caveats.add_if(self.census.has_surplus_near(at), Caveat::SurplusLines);
        Ok(caveats)
    }

    fn within_reach(&self, wavenumbers: &[f64]) -> &'a [Line] {
        let (low, high) = wavenumbers
            .iter()
            .fold((f64::INFINITY, 0.0_f64), |(low, high), &at| (low.min(at), high.max(at)));
        let place =
            |per_cm: f64| self.lines.partition_point(|line| line.wavenumber_per_cm < per_cm);
        let reach = CUT_OFF_PER_CM + MOST_SHIFT_PER_CM;
        self.lines.get(place(low - reach)..place(high + reach)).unwrap_or_default()
    }
}

/// [`Profile::add`] over the lines, at each wavenumber.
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
        let (of_water, of_oxygen) = (air.of_water(), air.of_oxygen());
        sums.fill(0.0);
        for group in lines.chunks(GROUP) {
            let [mut centres, mut squared_widths, mut weights, mut plinths] = [[0.0; GROUP]; 4];
            for (i, line) in group.iter().enumerate().take(GROUP) {
                let (share, own) =
                    if line.is_oxygen { (of_oxygen, 0.0) } else { (of_water, air.vapour) };
                centres[i] = line.wavenumber_per_cm + line.shift_per_cm_atm * air.atm;
                let line = Parameters {
                    vacuum_per_cm: line.wavenumber_per_cm,
                    centre_per_cm: centres[i],
                    strength: share * line.strength_cm,
                    energy_per_cm: line.energy_per_cm,
                    width_per_cm_atm: (1.0 - own) * line.air_width_per_cm_atm
                        + own * line.self_width_per_cm_atm,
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
