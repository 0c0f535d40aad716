//! The fits of gaseous absorption, fog and rain together, and their evaluation at one point.

use super::conditions::Conditions;
use super::fog::{Extension, FogFit};
use super::gas::GasFit;
use super::parts::AttenuationParts;
use super::rain::{self, RainFit};
use super::sheets::{self, Sheets, Term};
use super::state::{Measures, WeatherState};
use crate::kernel::{self, Lanes, Task};

#[derive(Clone)]
pub(super) struct Fit {
    pub gas: GasFit,
    pub fog: FogFit,
    pub rain: RainFit,
    pub sheets: Sheets,
}

impl Fit {
    /// Returns `None` if the fit does not cover the state.
    #[inline]
    pub fn parts(&self, state: &WeatherState) -> Option<AttenuationParts> {
        let air = [state.celsius as f32, state.hpa as f32, state.humidity as f32];
        kernel::dispatch(Single { fit: self, state }, air).map(AttenuationParts::of)
    }
}

/// Calculates the specific attenuation by gases, fog and rain, if the fit covers the state.
pub(super) struct Single<'a> {
    pub fit: &'a Fit,
    pub state: &'a WeatherState,
}

impl Task for Single<'_> {
    type Output = Option<[f32; 3]>;

    #[inline(always)]
    fn run<L: Lanes>(self, [celsius, hpa, humidity]: [f32; 3]) -> Self::Output {
        let Self { fit, state } = self;
        let air = Conditions::of::<L>(celsius, hpa, humidity, state.measures);
        let (amount, mm_h) = (state.fog_amount as f32, state.rain_mm_h as f32);
        let fog = if state.measures.has(Measures::LIQUID_WATER) {
            let droplets = [amount, state.droplet_size as f32];
            fit.fog.of_water::<L>(droplets, state.measures, celsius, air)
        } else {
            fit.fog.of_visibility::<L>(fit.fog.sheet(state.fog), amount, celsius)
        };
        let (rain, is_rain_covered) = match &fit.rain {
            RainFit::PowerLaw(law) => rain::of_power_law::<L>(*law, mm_h),
            RainFit::Mie(axes, sheet) => {
                let term = rain::of_mie::<L>(axes, *sheet, mm_h, celsius);
                (db_per_km::<L>(&fit.sheets, term, None), term.is_covered)
            }
        };
        let parts = [
            fit.gas.db_per_km::<L>(air),
            db_per_km::<L>(&fit.sheets, fog, fit.fog.extension.as_ref()),
            rain,
        ];
        (air.is_covered & fog.is_covered & is_rain_covered).then_some(parts)
    }
}

#[inline(always)]
fn db_per_km<L: Lanes>(sheets: &Sheets, term: Term, extension: Option<&Extension>) -> f32 {
    let Term { position, exponent, scale, .. } = term;
    let first = sheets.value::<L>(position, 0);
    let Some(extension) = extension else { return sheets::db_per_km::<L>(first, exponent, scale) };
    let second = sheets.value::<L>(position, extension.shifts[1]);
    let third = sheets.value::<L>(position, extension.shifts[2]);
    extension.db_per_km::<L>([first, second, third], exponent, scale)
}
