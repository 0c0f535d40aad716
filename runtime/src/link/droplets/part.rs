//! The fog term of a link, from dense fog through haze to clear air.
//!
//! Up to 1 km visibility the attenuation comes from a table of Mie results. Above 1 km:
//!
//! - At 0.35 to 20 µm, the haze model applies from 3 km. Between 1 and 3 km the attenuation is
//!   interpolated on log-log axes, so that it is continuous in visibility.
//! - At other wavelengths the table is used up to its highest visibility. Above that, the droplet
//!   sizes stay fixed and the attenuation is proportional to 1 / visibility.

use super::{haze, rayleigh};
use crate::kernel::double::{scalar_ln, scalar_pow};
use crate::link::air::Air;
use crate::link::caveat::{Caveat, Caveats};
use crate::link::gas::scattering;
use crate::medium::MAX_VISIBILITY_KM;
use crate::{Attenuation, Droplets, Error, Fog, Parameter, Table, Temperature, Visibility, Wave};

pub(in crate::link) const FOG_ENDS: Visibility = Visibility::from_km(1.0);
const HAZE_STARTS: Visibility = Visibility::from_km(3.0);

/// The range of fog attenuation when the droplet sizes are unknown.
///
/// The range covers all fog types in the table for [`Fog::ANY`], or effective radii of 3 to 20 µm
/// if only the liquid water content is known. Its highest value is
/// [`Assessment::fog`](crate::link::Assessment::fog). It is a spread between models, not a
/// confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FogRange {
    /// The lowest specific attenuation.
    pub low: Attenuation,
    /// The fog type with the lowest attenuation, or [`Fog::ANY`] if only the liquid water content
    /// is known.
    pub low_fog: Fog,
    /// The fog type with the highest attenuation, or [`Fog::ANY`] if only the liquid water content
    /// is known.
    pub high_fog: Fog,
}

/// The specific attenuation and excess phase that droplets contribute to a link.
#[derive(Clone, Copy, Default)]
pub(in crate::link) struct FogTerm {
    pub attenuation: Attenuation,
    /// May be `None` if the phase was not requested or has no model.
    pub phase_rad_per_km: Option<f64>,
    pub range: Option<FogRange>,
}

impl FogTerm {
    pub const CLEAR: Self = Self {
        attenuation: Attenuation::from_db_per_km(0.0),
        phase_rad_per_km: Some(0.0),
        range: None,
    };

    /// Clear air, for a description of the fog that would otherwise give a range.
    pub const CLEAR_RANGE: Self = Self {
        range: Some(FogRange {
            low: Attenuation::from_db_per_km(0.0),
            low_fog: Fog::ANY,
            high_fog: Fog::ANY,
        }),
        ..Self::CLEAR
    };
}

pub(super) struct FogQuery<'a> {
    pub table: &'a Table<'a>,
    pub wave: Wave,
    pub temperature: Temperature,
    pub wants_phase: bool,
    /// Set if the gas term includes Rayleigh scattering, which must then be subtracted from haze.
    pub scattering_air: Option<&'a Air>,
}

impl FogQuery<'_> {
    #[inline]
    pub fn evaluate(
        &self,
        visibility: Visibility,
        fog: Fog,
        caveats: &mut Caveats,
    ) -> Result<FogTerm, Error> {
        // If the table defines a fog type named `any`, that type takes precedence.
        if fog == Fog::ANY && self.table.fog_law(fog).is_err() {
            self.of_any_fog(visibility, caveats)
        } else {
            self.of_one_fog(visibility, fog, caveats)
        }
    }

    pub fn of_droplets(&self, droplets: Droplets) -> Result<FogTerm, Error> {
        let Self { table, temperature, wants_phase, .. } = *self;
        self.look_up(|wave| match wants_phase {
            true => table.droplet_attenuation_and_phase(wave, droplets, temperature),
            false => Ok((table.droplet_attenuation(wave, droplets, temperature)?, None)),
        })
    }

    /// Evaluates `in_table` at the frequency of the query, or extends it below the table.
    #[inline(always)]
    fn look_up(
        &self,
        in_table: impl Fn(Wave) -> Result<(Attenuation, Option<f64>), Error>,
    ) -> Result<FogTerm, Error> {
        let (attenuation, phase_rad_per_km) = match rayleigh::extends(self.table, self.wave) {
            true => rayleigh::extend(self.table, self.wave, &in_table)?,
            false => in_table(self.wave)?,
        };
        Ok(FogTerm { attenuation, phase_rad_per_km, range: None })
    }

    /// The range for a liquid water content alone, and the droplets with the highest attenuation.
    pub fn of_water(&self, lwc_g_m3: f64) -> Result<(FogTerm, Option<Droplets>), Error> {
        let range = |low| Some(FogRange { low, low_fog: Fog::ANY, high_fog: Fog::ANY });
        let without_phase = Self { wants_phase: false, ..*self };
        let [(_, low), (worst, _)] = Droplets::extremes(lwc_g_m3, |droplets| {
            without_phase.of_droplets(droplets).map(|term| term.attenuation)
        })?;
        Ok((FogTerm { range: range(low), ..self.of_droplets(worst)? }, Some(worst)))
    }

    /// The droplets of a fog type at this visibility, or `None` where the haze model applies.
    pub fn droplets_of(&self, visibility: Visibility, fog: Fog) -> Option<Droplets> {
        let in_table = self.table.clamp_visibility(visibility);
        let tabulated = self.table.fog_law(fog).ok()?.droplets(in_table);
        let dilution = if visibility > in_table { in_table.km() / visibility.km() } else { 1.0 };
        let is_haze = visibility.is_beyond_fog() && haze::covers(self.wave);
        (!is_haze).then(|| {
            Droplets::new(tabulated.lwc_g_m3() * dilution, tabulated.effective_radius_um())
        })
    }

    fn of_any_fog(&self, visibility: Visibility, caveats: &mut Caveats) -> Result<FogTerm, Error> {
        let mut highest = FogTerm::default();
        for fog in self.table.layout.records(self.table.bytes()).map(|record| record.fog()) {
            let term = self.of_one_fog(visibility, fog, caveats)?;
            let mut range = highest.range.unwrap_or(FogRange {
                low: term.attenuation,
                low_fog: fog,
                high_fog: fog,
            });
            if term.attenuation < range.low {
                (range.low, range.low_fog) = (term.attenuation, fog);
            }
            if term.attenuation > highest.attenuation {
                (highest, range.high_fog) = (term, fog);
            }
            highest.range = Some(range);
        }
        Ok(highest)
    }

    #[inline]
    fn of_one_fog(
        &self,
        visibility: Visibility,
        fog: Fog,
        caveats: &mut Caveats,
    ) -> Result<FogTerm, Error> {
        if let Some(caveat) = Caveat::of_fog(fog, self.wave) {
            caveats.add_if(visibility < HAZE_STARTS, caveat);
        }
        if !visibility.is_beyond_fog() {
            return self.in_table(visibility, fog);
        }
        Parameter::Visibility.check(visibility.km(), 0.0, MAX_VISIBILITY_KM)?;
        if haze::covers(self.wave) {
            caveats.add_if(true, Caveat::Haze);
            caveats.add_if(!haze::kim_covers(self.wave), Caveat::RuralHaze);
            return Ok(FogTerm {
                attenuation: self.in_haze(visibility, fog)?,
                ..FogTerm::default()
            });
        }
        let axis = &self.table.layout.axes[1];
        let is_above_table = axis.max >= FOG_ENDS.km()
            && visibility.km() > axis.max
            && !axis.covers(visibility.km());
        caveats.add_if(true, Caveat::BeyondFog);
        caveats.add_if(is_above_table, Caveat::PastTable);
        if !is_above_table {
            return self.in_table(visibility, fog);
        }
        let (last, dilution) =
            (self.in_table(Visibility::from_km(axis.max), fog)?, axis.max / visibility.km());
        Ok(FogTerm {
            attenuation: Attenuation::from_db_per_km(last.attenuation.db_per_km() * dilution),
            phase_rad_per_km: last.phase_rad_per_km.map(|phase| phase * dilution),
            range: None,
        })
    }

    #[inline]
    fn in_table(&self, visibility: Visibility, fog: Fog) -> Result<FogTerm, Error> {
        let Self { table, temperature, wants_phase, .. } = *self;
        self.look_up(|wave| match wants_phase {
            true => table.attenuation_and_phase(wave, visibility, fog, temperature),
            false => Ok((table.attenuation(wave, visibility, fog, temperature)?, None)),
        })
    }

    /// Interpolates on log-log axes between fog at 1 km visibility and haze at 3 km.
    fn in_haze(&self, visibility: Visibility, fog: Fog) -> Result<Attenuation, Error> {
        let in_fog =
            self.table.attenuation(self.wave, FOG_ENDS, fog, self.temperature)?.db_per_km();
        let haze_visibility = if visibility > HAZE_STARTS { visibility } else { HAZE_STARTS };
        let in_haze = haze::db_per_km(self.wave, haze_visibility).min(in_fog);
        let haze_weight = (scalar_ln(visibility.km()) / scalar_ln(HAZE_STARTS.km())).min(1.0);
        // Visibility, and so the Kim model, includes Rayleigh scattering. Do not count it twice.
        let rayleigh = self.scattering_air.map(|&air| scattering::attenuation(self.wave, air));
        let db_per_km = in_haze * scalar_pow(in_fog / in_haze, 1.0 - haze_weight)
            - haze_weight * rayleigh.unwrap_or_default().db_per_km();
        Ok(Attenuation::from_db_per_km(db_per_km.max(0.0)))
    }
}
