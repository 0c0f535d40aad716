//! A link's loss to droplets: measured ones, or a fog that thins to haze and then to clear air.

use super::haze;
use crate::kernel::double::{scalar_ln, scalar_pow};
use crate::link::air::Air;
use crate::link::caveat::{Caveat, Caveats};
use crate::link::gas::scattering;
use crate::{Attenuation, Droplets, Error, Fog, Parameter, Table, Temperature, Visibility, Wave};

const FOG_ENDS: Visibility = Visibility::from_km(1.0);
const HAZE_STARTS: Visibility = Visibility::from_km(3.0);
const CLEAREST_KM: f64 = 1e6;

/// The least and the most that a table's fogs lose, or that a water content alone may. It is a range
/// of models, not a confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FogRange {
    /// The least loss.
    pub low: Attenuation,
    /// The fog that has it; [`Fog::ANY`] for a water content alone.
    pub low_fog: Fog,
    /// The fog that has the most; likewise.
    pub high_fog: Fog,
}

#[derive(Clone, Copy, Default)]
pub(in crate::link) struct FogPart {
    pub attenuation: Attenuation,
    /// Where it was asked for, and has a model.
    pub phase_rad_per_km: Option<f64>,
    pub range: Option<FogRange>,
}

impl FogPart {
    pub const CLEAR: Self = Self {
        attenuation: Attenuation::from_db_per_km(0.0),
        phase_rad_per_km: Some(0.0),
        range: None,
    };
}

pub(super) struct FogQuery<'a> {
    pub table: &'a Table<'a>,
    pub wave: Wave,
    pub temperature: Temperature,
    pub wants_phase: bool,
    /// The air, if the gas's loss counts its scattering.
    pub scattering_air: Option<&'a Air>,
}

impl FogQuery<'_> {
    #[inline]
    pub fn answer(
        &self,
        visibility: Visibility,
        fog: Fog,
        caveats: &mut Caveats,
    ) -> Result<FogPart, Error> {
        // A table's own fog of that name comes first.
        if fog == Fog::ANY && self.table.fog_law(fog).is_err() {
            self.of_any_fog(visibility, caveats)
        } else {
            self.of_one_fog(visibility, fog, caveats)
        }
    }

    pub fn of_droplets(&self, droplets: Droplets) -> Result<FogPart, Error> {
        let Self { table, wave, temperature, .. } = *self;
        let (attenuation, phase_rad_per_km) = match self.wants_phase {
            true => table.droplet_attenuation_and_phase(wave, droplets, temperature)?,
            false => (table.droplet_attenuation(wave, droplets, temperature)?, None),
        };
        Ok(FogPart { attenuation, phase_rad_per_km, range: None })
    }

    /// With the droplets that lose most.
    pub fn of_water(&self, lwc_g_m3: f64) -> Result<(FogPart, Option<Droplets>), Error> {
        let range = |low| Some(FogRange { low, low_fog: Fog::ANY, high_fog: Fog::ANY });
        if lwc_g_m3 == 0.0 {
            return Ok((FogPart { range: range(Attenuation::default()), ..FogPart::CLEAR }, None));
        }
        let [(_, low), (worst, _)] = Droplets::extremes(lwc_g_m3, |droplets| {
            self.table.droplet_attenuation(self.wave, droplets, self.temperature)
        })?;
        Ok((FogPart { range: range(low), ..self.of_droplets(worst)? }, Some(worst)))
    }

    /// A fog's own droplets, where they give the loss.
    pub fn droplets_of(&self, visibility: Visibility, fog: Fog) -> Option<Droplets> {
        let in_table = self.table.clamp_visibility(visibility);
        let own = self.table.fog_law(fog).ok()?.droplets(in_table);
        let thinning = (in_table.km() / visibility.km()).min(1.0);
        let is_haze = visibility.is_beyond_fog() && haze::reaches(self.wave);
        (!is_haze).then(|| Droplets::new(own.lwc_g_m3() * thinning, own.effective_radius_um()))
    }

    fn of_any_fog(&self, visibility: Visibility, caveats: &mut Caveats) -> Result<FogPart, Error> {
        let mut highest = FogPart::default();
        for fog in self.table.layout.records(self.table.bytes()).map(|record| record.fog()) {
            let part = self.of_one_fog(visibility, fog, caveats)?;
            let mut range = highest.range.unwrap_or(FogRange {
                low: part.attenuation,
                low_fog: fog,
                high_fog: fog,
            });
            if part.attenuation < range.low {
                (range.low, range.low_fog) = (part.attenuation, fog);
            }
            if part.attenuation > highest.attenuation {
                (highest, range.high_fog) = (part, fog);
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
    ) -> Result<FogPart, Error> {
        if !visibility.is_beyond_fog() {
            return self.in_table(visibility, fog);
        }
        Parameter::Visibility.check(visibility.km(), 0.0, CLEAREST_KM)?;
        if haze::reaches(self.wave) {
            caveats.add_if(true, Caveat::Haze);
            caveats.add_if(!haze::kim_reaches(self.wave), Caveat::RuralHaze);
            return Ok(FogPart {
                attenuation: self.in_haze(visibility, fog)?,
                ..FogPart::default()
            });
        }
        let axis = &self.table.layout.axes[1];
        let is_past = axis.max >= FOG_ENDS.km()
            && visibility.km() > axis.max
            && !axis.covers(visibility.km());
        caveats.add_if(true, Caveat::BeyondFog);
        caveats.add_if(is_past, Caveat::PastTable);
        if !is_past {
            return self.in_table(visibility, fog);
        }
        let (last, thinning) =
            (self.in_table(Visibility::from_km(axis.max), fog)?, axis.max / visibility.km());
        Ok(FogPart {
            attenuation: Attenuation::from_db_per_km(last.attenuation.db_per_km() * thinning),
            phase_rad_per_km: last.phase_rad_per_km.map(|phase| phase * thinning),
            range: None,
        })
    }

    #[inline]
    fn in_table(&self, visibility: Visibility, fog: Fog) -> Result<FogPart, Error> {
        let Self { table, wave, temperature, .. } = *self;
        let (attenuation, phase_rad_per_km) = match self.wants_phase {
            true => table.attenuation_and_phase(wave, visibility, fog, temperature)?,
            false => (table.attenuation(wave, visibility, fog, temperature)?, None),
        };
        Ok(FogPart { attenuation, phase_rad_per_km, range: None })
    }

    /// A power of visibility joins the fog at 1 km to the haze at 3 km.
    fn in_haze(&self, visibility: Visibility, fog: Fog) -> Result<Attenuation, Error> {
        let in_fog =
            self.table.attenuation(self.wave, FOG_ENDS, fog, self.temperature)?.db_per_km();
        let at = if visibility > HAZE_STARTS { visibility } else { HAZE_STARTS };
        let in_haze = haze::db_per_km(self.wave, at).min(in_fog);
        let way = (scalar_ln(visibility.km()) / scalar_ln(HAZE_STARTS.km())).min(1.0);
        // A visibility holds the air's own scattering, and so does Kim's formula.
        let counted = self.scattering_air.map(|&air| scattering::attenuation(self.wave, air));
        let db_per_km = in_haze * scalar_pow(in_fog / in_haze, 1.0 - way)
            - way * counted.unwrap_or_default().db_per_km();
        Ok(Attenuation::from_db_per_km(db_per_km.max(0.0)))
    }
}
