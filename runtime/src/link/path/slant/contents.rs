//! What a slant path passes through: the specific attenuation of its gases and layers, and the
//! result that follows from their sums along a ray.
//!
//! The path reduction factors of ITU-R P.618 and P.530 are not applied. They are fits to annual
//! statistics, and do not describe one state of the weather.

use super::layers::Layers;
use super::standard::{COLDEST_LIQUID_C, FREEZING_K};
use crate::kernel::double::scalar_pow;
use crate::link::air::Air;
use crate::link::budget::Budget;
use crate::link::caveat::{Caveat, Caveats};
use crate::link::droplets::part::FogTerm;
use crate::link::gas::bands::{Absorbers, Densities, MAX_BANDS};
use crate::link::gas::loss::GasModel;
use crate::link::models::{Assessment, Models};
use crate::link::path::figures::Figures;
use crate::link::path::geometry::Geometry;
use crate::link::path::horizontal::spreading_losses;
use crate::link::path::noise::is_thermal;
use crate::link::rain::p838::PowerLaw;
use crate::link::weather::Weather;
use crate::{Attenuation, Distance, Error, Loss, Medium, Parameter, RainModel, Temperature, Wave};

/// Beyond this height above sea level, ozone and Doppler broadening matter from 1 THz up.
const LOWER_ATMOSPHERE_TOP_KM: f64 = 5.0;
/// A table that reaches this temperature also serves down to `COLDEST_LIQUID_C`.
const COLD_TABLE_C: f64 = -30.0;
/// Air is far from saturated below this relative humidity.
const DRY_PERCENT: f64 = 75.0;

/// The parts of a slant path that do not depend on the ray.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contents {
    pub assessment: Assessment,
    /// `None` without fog.
    pub fog_top_km: Option<f64>,
    /// `None` without rain.
    pub rain_top_km: Option<f64>,
    pub has_noise: bool,
    has_cloud_range: bool,
    /// `[scale, exponent]` of each LOWTRAN 7 band, which adds scale × amount^exponent dB.
    band_laws: [[f64; 2]; MAX_BANDS],
    band_count: usize,
    /// Set for ITU-R P.838, whose specific attenuation depends on the elevation.
    rain_law: Option<PowerLaw>,
}

/// The one-way sums along a ray.
#[derive(Default)]
pub(super) struct Sums {
    pub length_km: f64,
    /// The gaseous absorption that is proportional to path length.
    pub gas_db: f64,
    pub band_amounts: [f64; MAX_BANDS],
    pub fog_km: f64,
    pub rain_km: f64,
    pub cloud_db: f64,
    pub cloud_low_db: f64,
    pub noise_k: f64,
}

/// Evaluates the models at the heights that a path crosses.
pub(super) struct Sampler<'a> {
    models: &'a Models<'a>,
    wave: Wave,
    air_at: &'a dyn Fn(f64) -> Air,
    /// The lowest and highest point of the path above the ground.
    heights_km: [f64; 2],
    absorbers: Option<Absorbers>,
    pub contents: Contents,
}

fn in_db(depth_per_km: f64) -> f64 {
    Attenuation::from_per_km(depth_per_km).db_per_km()
}

impl Models<'_> {
    pub(super) fn check_slant(&self, weather: &Weather, layers: &Layers<'_>) -> Result<(), Error> {
        layers.check(weather.medium().is_some_and(|medium| !medium.is_empty()))?;
        if self.gas.is_some_and(|gas| gas.db_per_km() != 0.0) {
            return Err(Error::InvalidPath(
                "a fixed gaseous absorption in dB/km cannot be used on a slant path, because absorption changes with height; omit it, or set it to 0",
            ));
        }
        Ok(())
    }
}

impl<'a> Sampler<'a> {
    /// Evaluates the gases at the ground, the fog and the rain. `air_at` takes a height above the
    /// ground.
    pub fn new(
        models: &'a Models<'a>,
        wave: Wave,
        (weather, layers): (&Weather, &Layers<'_>),
        air_at: &'a dyn Fn(f64) -> Air,
        heights_km: [f64; 2],
    ) -> Result<Self, Error> {
        let mut clear = Weather::clear(weather.air);
        clear.rain.model = weather.rain.model;
        let mut assessment = models.assess(wave, &clear)?;
        let gas = assessment.gas.map(|gas| gas.1);
        let ground = layers.profile.map_or(layers.ground, |profile| profile.ground().altitude());
        assessment.caveats.add_if(layers.profile.is_none(), Caveat::StandardProfile);
        assessment.caveats.add_if(
            ground.km() + heights_km[1] > LOWER_ATMOSPHERE_TOP_KM
                && !matches!(gas, None | Some(GasModel::P676 | GasModel::Given)),
            Caveat::NoOzoneLayer,
        );
        let bands = models.bands.filter(|_| gas == Some(GasModel::Lowtran7));
        let absorbers = bands.map(|bands| bands.absorbers(wave));
        let (bands, mut band_laws) =
            (absorbers.as_ref().map_or(&[][..], Absorbers::bands), [[0.0; 2]; MAX_BANDS]);
        for (law, band) in band_laws.iter_mut().zip(bands) {
            *law = [in_db(band.scale), band.exponent];
        }
        let contents = Contents {
            assessment,
            fog_top_km: None,
            rain_top_km: None,
            has_noise: is_thermal(wave) && gas.is_some_and(|gas| gas != GasModel::Lowtran7),
            has_cloud_range: layers.clouds.iter().any(|cloud| cloud.effective_radius_um.is_none())
                || layers.profile.is_some_and(|profile| profile.has_cloud_range()),
            band_laws,
            band_count: bands.len(),
            rain_law: None,
        };
        let mut sampler = Self { models, wave, air_at, heights_km, absorbers, contents };
        if let Some(medium) = weather.medium() {
            sampler.set_fog(medium, layers.fog_top.filter(|_| !medium.is_empty()))?;
        }
        if weather.rain.rate.mm_h() != 0.0 {
            sampler.set_rain(weather, layers.rain_top_in(weather.air).km())?;
        }
        Ok(sampler)
    }

    /// The middle of the part of a layer that the path crosses, or its top if the path is above it.
    fn middle_km(&self, [base_km, top_km]: [f64; 2]) -> f64 {
        let [lowest_km, highest_km] = self.heights_km;
        0.5 * (base_km.max(lowest_km).min(top_km) + top_km.min(highest_km))
    }

    fn set_fog(&mut self, medium: Medium, top: Option<Distance>) -> Result<(), Error> {
        let km = self.middle_km([0.0, top.unwrap_or_default().km()]);
        let mut caveats = Caveats::default();
        let term = self.droplets(medium, km, (self.air_at)(km), &mut caveats)?;
        let Contents { assessment, fog_top_km, .. } = &mut self.contents;
        (assessment.fog, assessment.fog_range) = (term.attenuation, term.range);
        assessment.caveats |= caveats;
        *fog_top_km = top.map(Distance::km);
        Ok(())
    }

    fn set_rain(&mut self, weather: &Weather, top_km: f64) -> Result<(), Error> {
        // Rain that reaches ground above 0 °C has melted, so it is no colder than 0 °C.
        let kelvin = (self.air_at)(0.5 * top_km).kelvin.max(weather.air.kelvin.min(FREEZING_K));
        let aloft = Weather { air: Air { kelvin, ..weather.air }, ..*weather };
        let Contents { assessment, rain_top_km, rain_law, .. } = &mut self.contents;
        assessment.rain = self.models.rain_term(self.wave, &aloft, &mut assessment.caveats)?.0;
        *rain_law = (assessment.rain_model == RainModel::P838)
            .then(|| PowerLaw::new(self.wave, weather.rain));
        *rain_top_km = Some(top_km);
        Ok(())
    }

    /// The term for droplets in the conditions `air`, which are those at the height `km`.
    fn droplets(
        &self,
        medium: Medium,
        km: f64,
        air: Air,
        caveats: &mut Caveats,
    ) -> Result<FogTerm, Error> {
        let mut weather = Weather::clear(air).with_medium(medium);
        match self.models.fog_term(self.wave, &weather, false, caveats) {
            Err(Error::OutOfRange { parameter: Parameter::Temperature, value, min, .. })
                if value < min =>
            {
                if value < COLDEST_LIQUID_C || min > COLD_TABLE_C {
                    return Err(Error::ColdDroplets {
                        height_km: km,
                        celsius: value,
                        least_celsius: min,
                    });
                }
                caveats.add_if(true, Caveat::ColdCloud);
                weather.air.kelvin = Temperature::from_celsius(min).kelvin();
                self.models.fog_term(self.wave, &weather, false, caveats)
            }
            other => other,
        }
    }

    /// The highest and lowest specific attenuation of cloud droplets, in dB/km.
    fn cloud(&mut self, medium: Medium, km: f64, air: Air) -> Result<[f64; 2], Error> {
        let mut caveats = Caveats::default();
        let term = self.droplets(medium, km, air, &mut caveats)?;
        // That caveat recommends a visibility, which cannot be given for a cloud.
        self.contents.assessment.caveats |= caveats.without(Caveat::LaserByWater);
        let low = term.range.map_or(term.attenuation, |range| range.low);
        Ok([term.attenuation.db_per_km(), low.db_per_km()])
    }

    /// Like [`Sampler::cloud`], but droplets that must have frozen are left out.
    pub fn cloud_of_profile(
        &mut self,
        medium: Medium,
        km: f64,
        air: Air,
    ) -> Result<[f64; 2], Error> {
        let is_frozen = air.temperature().celsius() < COLDEST_LIQUID_C;
        self.contents.assessment.caveats.add_if(is_frozen, Caveat::FrozenCloud);
        if is_frozen { Ok([0.0; 2]) } else { self.cloud(medium, km, air) }
    }

    /// Calls `add` with the heights of each cloud layer that the path crosses, and with its highest
    /// and lowest specific attenuation in dB/km.
    pub fn cloud_layers(
        &mut self,
        layers: &Layers<'_>,
        mut add: impl FnMut([f64; 2], [f64; 2]),
    ) -> Result<(), Error> {
        for cloud in layers.clouds {
            let (layer_km, medium) = ([cloud.base.km(), cloud.top.km()], cloud.medium());
            if layer_km[0] >= self.heights_km[1] || layer_km[1] <= self.heights_km[0] {
                continue;
            }
            let km = self.middle_km(layer_km);
            let air = (self.air_at)(km);
            let is_dry = !medium.is_empty() && air.humidity().percent() < DRY_PERCENT;
            self.contents.assessment.caveats.add_if(is_dry, Caveat::CloudInDryAir);
            add(layer_km, self.cloud(medium, km, air)?);
        }
        Ok(())
    }

    /// The gaseous absorption in dB/km that is proportional to path length. `add_amount` receives
    /// the index of each band, and its absorber amount per km.
    #[inline]
    pub fn gas(&mut self, air: Air, mut add_amount: impl FnMut(usize, f64)) -> Result<f64, Error> {
        let Assessment { gas, caveats, .. } = &mut self.contents.assessment;
        Ok(match (&self.absorbers, *gas) {
            (Some(absorbers), _) => {
                let densities = Densities::of(air);
                for (index, band) in absorbers.bands().iter().enumerate() {
                    add_amount(index, band.amount_per_km(&densities));
                }
                in_db(absorbers.linear_per_km(&densities))
            }
            (None, Some((_, model))) => {
                self.models.gas_absorption(model, self.wave, air, caveats)?.over_1km.db_per_km()
            }
            (None, None) => 0.0,
        })
    }
}

impl Contents {
    /// The heights at which the fog, the rain or a cloud layer starts or ends.
    pub fn boundaries_km<'a>(
        &self,
        layers: &Layers<'a>,
    ) -> impl Iterator<Item = f64> + Clone + use<'a> {
        let clouds = layers.clouds.iter().flat_map(|cloud| [cloud.base.km(), cloud.top.km()]);
        self.fog_top_km.into_iter().chain(self.rain_top_km).chain(clouds)
    }

    pub fn band_count(&self) -> usize {
        self.band_count.min(MAX_BANDS)
    }

    #[inline(always)]
    pub fn rain(&self, cos_elevation: f64) -> Attenuation {
        match &self.rain_law {
            Some(law) => law.attenuation(cos_elevation),
            None => self.assessment.rain,
        }
    }

    /// The result for a ray, whose specific attenuation by rain is `rain`.
    #[inline(always)]
    pub fn figures(
        &self,
        sums: &Sums,
        rain: Attenuation,
        geometry: Geometry,
        budget: &Budget,
    ) -> Result<Figures, Error> {
        let (assessment, passes) = (self.assessment, geometry.passes());
        let distance = Distance::from_km(sums.length_km);
        let [free_space, spreading] = spreading_losses(geometry, assessment.wave, distance)?;
        let mut gas_db = passes * sums.gas_db;
        // Band absorption is not additive, so the exponent applies to the whole absorber amount.
        let bands = self.band_laws.iter().zip(sums.band_amounts).take(self.band_count);
        for ([scale, exponent], amount) in bands {
            gas_db += scale * scalar_pow(passes * amount, *exponent);
        }
        let in_fog = Distance::from_km(passes * sums.fog_km);
        let (gas, fog) = (Loss::from_db(gas_db), assessment.fog * in_fog);
        let rain = rain * Distance::from_km(passes * sums.rain_km);
        let cloud = Loss::from_db(passes * sums.cloud_db);
        let total = assessment.gas.and(Some(spreading + gas + fog + cloud + rain));
        Ok(Figures {
            assessment,
            distance,
            free_space,
            spreading,
            gas: total.and(Some(gas)),
            fog,
            fog_low: assessment.fog_range.map(|range| range.low * in_fog),
            cloud: Some(cloud),
            cloud_low: self.has_cloud_range.then_some(Loss::from_db(passes * sums.cloud_low_db)),
            rain,
            total,
            received: total.and_then(|total| budget.received(total)),
            margin: total.and_then(|total| budget.margin(total)),
            max_range: None,
            phase_rad: None,
            excess_delay_ps: None,
            noise_temperature_k: self.has_noise.then_some(sums.noise_k),
        })
    }
}
