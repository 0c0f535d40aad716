//! The link table: its preparation and its queries.

use super::block::{Block, Scratch};
use super::check;
use super::fit::Fit;
use super::fog::FogFit;
use super::gas::{self, GasFit};
use super::parts::AttenuationParts;
use super::rain::RainFit;
use super::sheets::Sheets;
use super::state::WeatherState;
use crate::kernel::{self, NO_INPUTS};
use crate::link::caveat::{Caveat, Caveats};
use crate::link::droplets::rayleigh;
use crate::link::models::Models;
use crate::link::weather::{Polarisation, Rain};
use crate::query::batch::{NO_RESULT, run_batch};
use crate::{Attenuation, BatchError, Error, Parameter, RainModel, Wave};
use core::fmt;

const LOWEST: Wave = Wave::from_ghz(1.0);
const HIGHEST: Wave = Wave::from_thz(15.0);

/// The specific attenuation by gases, fog and rain at one frequency, precomputed for any weather.
///
/// Use it in a simulator that has one carrier from 1 GHz to 15 THz and many weather states. It
/// applies to a horizontal path, and does not include free-space path loss. A table takes about
/// 21 KiB and does not allocate, and threads can share it.
///
/// Each part is within 0.1 % of [`Models::link`]. The table is fitted from -30 to 40 °C and 600 to
/// 1100 hPa, at any humidity. Outside that range, and for [`Fog::ANY`](crate::Fog::ANY), a query
/// evaluates the models directly, so it is slower but never extrapolates.
///
/// # Examples
///
/// ```
/// use fogtab::link::{Humidity, LinkTable, Models, Pressure, WeatherState};
/// use fogtab::{Distance, Fog, Temperature, Visibility, Wave};
///
/// let table = LinkTable::new(Models::built_in(), Wave::from_ghz(300.0))?;
/// assert!(table.measured_error() < 1e-3);
///
/// let state = WeatherState::new(
///     Temperature::from_celsius(10.0),
///     Humidity::from_percent(100.0),
///     Pressure::from_hpa(1013.25),
/// )
/// .with_fog(Visibility::from_m(100.0), Fog::ADVECTION);
///
/// let parts = table.parts(&state)?;
/// assert!((parts.gas.db_per_km() - 7.204).abs() < 0.01);
/// assert!((parts.fog.db_per_km() - 6.456).abs() < 0.01);
///
/// let attenuation = table.attenuation(&state)? * Distance::from_m(500.0);
/// assert!((attenuation.db() - 6.83).abs() < 0.01);
/// # Ok::<(), fogtab::Error>(())
/// ```
#[doc(alias = "specific attenuation", alias = "lookup table")]
#[derive(Clone)]
pub struct LinkTable<'a> {
    models: Models<'a>,
    wave: Wave,
    /// The rain model and polarisation. The rate is not used.
    rain: Rain,
    fit: Fit,
    is_fitted: bool,
    measured_error: f64,
    caveats: Caveats,
}

impl<'a> LinkTable<'a> {
    /// Prepares a table with the default rain model and circular polarisation, and checks it against
    /// `models`.
    ///
    /// # Errors
    ///
    /// - [`Error::AboveLinkTable`] above 15 THz, and [`Error::OutOfRange`] below 1 GHz.
    /// - [`Error::NoGasModel`] if `models` has no gas model for the frequency.
    /// - [`Error::OutsideLines`] or [`Error::MissingLines`] if [`Models::lines`] is used and does
    ///   not cover the frequency.
    ///
    /// A fog or rain model that does not cover the frequency gives an error only in a query that
    /// has fog or rain.
    pub fn new(models: Models<'a>, wave: Wave) -> Result<Self, Error> {
        Self::with_rain_model(models, wave, None, Polarisation::default())
    }

    /// Prepares a table for a rain model and a polarisation, which mean the same as in [`Rain`].
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`LinkTable::new`].
    pub fn with_rain_model(
        models: Models<'a>,
        wave: Wave,
        model: Option<RainModel>,
        polarisation: Polarisation,
    ) -> Result<Self, Error> {
        // Below 1 nm it is probably a unit mistake, which the other error can point out.
        let is_above = (1e-3..HIGHEST.um()).contains(&wave.um());
        Parameter::Wavelength
            .check(wave.um(), HIGHEST.um(), LOWEST.um())
            .map_err(|error| if is_above { Error::AboveLinkTable(wave) } else { error })?;
        let gas_model = models.gas_model(wave).ok_or(Error::NoGasModel(wave))?;
        let rain = Rain { model, polarisation, ..Rain::default() };
        let mut table = Self {
            models,
            wave,
            rain,
            fit: Fit {
                gas: GasFit::default(),
                fog: FogFit::NONE,
                rain: RainFit::NONE,
                sheets: Sheets::EMPTY,
            },
            is_fitted: false,
            measured_error: 0.0,
            caveats: Caveats::default(),
        };
        table.fit_fog_and_rain();
        for scheme in gas::SCHEMES {
            table.fit.gas = GasFit::new(scheme, &mut |air| {
                let gas = models.gas_absorption(gas_model, wave, air, &mut table.caveats)?;
                Ok(gas.over_1km.db_per_km())
            })?;
            let fog_table = models.fog_table_for(wave);
            let error =
                check::largest_error(&table.fit, scheme.limits_celsius, fog_table, |state| {
                    table.direct(state)
                });
            if let Some(error) = error {
                (table.is_fitted, table.measured_error) = (true, error);
                break;
            }
        }
        Ok(table)
    }

    /// Fills in the sheets. It works in place, because a copy of the table would take much stack.
    fn fit_fog_and_rain(&mut self) {
        let Self { models, wave, rain, ref mut fit, ref mut caveats, .. } = *self;
        let (fog_table, rain_model) = (models.fog_table_for(wave), rain.model_at(wave));
        let is_extended = fog_table.is_some_and(|table| rayleigh::extends(table, wave));
        caveats.add_if(is_extended, Caveat::RayleighLimit);
        let is_polarised = rain.polarisation != Polarisation::Circular;
        caveats.add_if(is_polarised && rain_model != RainModel::P838, Caveat::PolarisationIgnored);
        fit.rain = RainFit::new(rain_model, models.rain_table, wave, rain, &mut fit.sheets)
            .unwrap_or(RainFit::NONE);
        fit.fog = fog_table
            .and_then(|table| FogFit::new(table, wave, &mut fit.sheets))
            .unwrap_or(FogFit::NONE);
    }

    /// Returns the largest relative error of any part, as measured against the models at several hundred
    /// points when the table was prepared. For example, 0.0001 means 0.01 %.
    pub fn measured_error(&self) -> f64 {
        self.measured_error
    }

    /// Returns `false` if no fit was accurate enough. Every query then evaluates the models
    /// directly, and the measured error is zero.
    pub fn is_fitted(&self) -> bool {
        self.is_fitted
    }

    /// Returns the assumptions and limits of accuracy of the models at this frequency. It does not
    /// include those that depend on the fog or rain of a query.
    pub fn caveats(&self) -> Caveats {
        self.caveats
    }

    /// Returns the total specific attenuation by gases, fog and rain.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] for atmospheric conditions that [`Air::new`](crate::link::Air::new)
    /// rejects, and any error of [`Models::assess`].
    #[inline]
    pub fn attenuation(&self, state: &WeatherState) -> Result<Attenuation, Error> {
        self.parts(state).map(AttenuationParts::total)
    }

    /// Returns the specific attenuation by gases, by fog and by rain separately.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`LinkTable::attenuation`].
    #[inline]
    pub fn parts(&self, state: &WeatherState) -> Result<AttenuationParts, Error> {
        match self.is_fitted.then(|| self.fit.parts(state)).flatten() {
            Some(parts) => Ok(parts),
            None => self.direct(state),
        }
    }

    /// Writes the total specific attenuation for each state to `out`.
    ///
    /// The results are identical to those of [`LinkTable::attenuation`], and several times as fast.
    ///
    /// # Errors
    ///
    /// - [`BatchError::Lengths`] if the slices differ in length. Nothing is written.
    /// - [`BatchError::Point`] for the first state that is rejected. The output of each rejected
    ///   state is NaN, and the other outputs are valid.
    pub fn attenuation_batch(
        &self,
        states: &[WeatherState],
        out: &mut [Attenuation],
    ) -> Result<(), BatchError> {
        self.batch(states, out, AttenuationParts::total)
    }

    /// Writes the result of [`LinkTable::parts`] for each state to `out`.
    ///
    /// # Errors
    ///
    /// Fails in the same way as [`LinkTable::attenuation_batch`].
    pub fn parts_batch(
        &self,
        states: &[WeatherState],
        out: &mut [AttenuationParts],
    ) -> Result<(), BatchError> {
        self.batch(states, out, |parts| parts)
    }

    #[inline(always)]
    fn batch<T: Copy>(
        &self,
        states: &[WeatherState],
        out: &mut [T],
        convert: impl Fn(AttenuationParts) -> T,
    ) -> Result<(), BatchError> {
        let scratch = &mut Scratch::new();
        let rejected = AttenuationParts { gas: NO_RESULT, fog: NO_RESULT, rain: NO_RESULT };
        let whole_block = |states: &[WeatherState], out: &mut [T]| {
            if !self.is_fitted {
                return u64::MAX;
            }
            let uncovered = kernel::dispatch(Block { fit: &self.fit, states, scratch }, NO_INPUTS);
            let parts = scratch.gas.iter().zip(&scratch.fog).zip(&scratch.rain);
            for (out, ((&gas, &fog), &rain)) in out.iter_mut().zip(parts) {
                *out = convert(AttenuationParts::of([gas, fog, rain]));
            }
            uncovered
        };
        run_batch(states, out, convert(rejected), whole_block, |state| {
            self.direct(state).map(&convert)
        })
    }

    #[inline(never)]
    fn direct(&self, state: &WeatherState) -> Result<AttenuationParts, Error> {
        self.models.assess(self.wave, &state.weather(self.rain)?)?.parts()
    }
}

impl fmt::Debug for LinkTable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LinkTable")
            .field("wave", &self.wave)
            .field("is_fitted", &self.is_fitted)
            .field("measured_error", &self.measured_error)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link::air::{Humidity, Pressure};
    use crate::link::table::fit::Single;
    use crate::query::batch::BLOCK;
    use crate::{Table, Temperature};

    #[test]
    fn every_instruction_set_agrees_with_the_models_and_with_its_own_single_query() {
        for ghz in [5.0, 183.31, 3400.0] {
            let table = LinkTable::new(Models::built_in(), Wave::from_ghz(ghz)).unwrap();
            let states: [_; BLOCK] = core::array::from_fn(|i| {
                let fraction = i as f64 / BLOCK as f64;
                let clear = WeatherState::new(
                    Temperature::from_celsius(40.0 * fraction),
                    Humidity::from_percent(100.0 - 90.0 * fraction),
                    Pressure::from_hpa(1000.0 - 300.0 * fraction),
                );
                check::with_fog_and_rain(clear, Some(Table::thz()), i + 1)[i % 2]
            });
            for level in kernel::Level::all() {
                let (fit, scratch) = (&table.fit, &mut Scratch::new());
                assert_eq!(level.run(Block { fit, states: &states, scratch }, NO_INPUTS), 0);
                for (i, state) in states.iter().enumerate() {
                    let air = [state.celsius, state.hpa, state.humidity].map(|x| x as f32);
                    let single = level.run(Single { fit, state }, air).unwrap();
                    assert_eq!(single, [scratch.gas[i], scratch.fog[i], scratch.rain[i]]);
                    let exact = table.direct(state).unwrap();
                    assert!(AttenuationParts::of(single).error_from(exact) < 2e-4, "{state:?}");
                }
            }
        }
    }
}
