//! One wave in the air up to one height, prepared once and then asked at any elevation.

use super::glow::Glow;
use super::layers::Layers;
use super::profile::Profile;
use super::ray::{Elevation, Grid, Integral, NODES, Node};
use crate::kernel::double::scalar_pow;
use crate::kernel::{self, Lanes, NO_INPUTS, Task};
use crate::link::air::Air;
use crate::link::budget::Budget;
use crate::link::caveat::{Caveat, Caveats};
use crate::link::droplets::part::FogPart;
use crate::link::gas::bands::{Densities, MOST_BANDS};
use crate::link::gas::loss::GasModel;
use crate::link::models::{Assessment, Models};
use crate::link::path::figures::Figures;
use crate::link::path::geometry::Geometry;
use crate::link::path::level::spreading_losses;
use crate::link::path::noise::is_thermal;
use crate::link::rain::p838::Laws;
use crate::link::weather::Weather;
use crate::{Attenuation, Distance, Error, Loss, Parameter, RainModel, Wave};

/// Above this height over the sea, ozone and Doppler's widths start to matter past 1 THz.
const LOW_AIR_KM: f64 = 5.0;

/// A path that climbs to one height, in one weather. It has paid for the gas, so each elevation of
/// a satellite's pass costs less than a level link.
///
/// ```
/// use fogtab::link::{Air, Budget, Elevation, Geometry, Humidity, Layers, Models, Pressure, Weather};
/// use fogtab::{Distance, Fog, Temperature, Visibility, Wave};
///
/// let air = Air::new(Temperature::from_celsius(10.0), Humidity::from_percent(100.0), Pressure::from_hpa(1013.25))?;
/// let weather = Weather::clear(air).with_fog(Visibility::from_m(100.0), Fog::ADVECTION);
/// let mut layers = Layers::default();
/// layers.fog_top = Some(Distance::from_m(200.0));
/// let path = Models::built_in().slant(Wave::from_ghz(140.0), &weather, &layers, Distance::from_km(550.0))?;
/// let overhead = path.figures(Elevation::from_deg(90.0), Geometry::default(), Budget::default())?;
/// assert_eq!(overhead.fog, overhead.assessment.fog * Distance::from_m(200.0));
/// # Ok::<(), fogtab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Slant {
    assessment: Assessment,
    grid: Grid,
    /// What is in proportion to the path, in dB.
    gas: Integral,
    /// Each band's loss in dB is a scale, times its amount to an exponent.
    bands: [([f64; 2], Integral); MOST_BANDS],
    band_count: usize,
    fog_km: Integral,
    rain_km: Integral,
    /// The clouds' loss in dB, and the least that it may be.
    cloud: Integral,
    cloud_low: Option<Integral>,
    /// Where the rain's loss depends on the elevation.
    rain_laws: Option<Laws>,
    glow: Option<Glow>,
}

impl Models<'_> {
    /// The path up to `height`, from a ground that has this weather. The air aloft is that of
    /// ITU-R P.835, tied to the ground's. Droplets have the temperature of their layer's middle.
    pub fn slant(
        &self,
        wave: Wave,
        weather: &Weather,
        layers: &Layers<'_>,
        height: Distance,
    ) -> Result<Slant, Error> {
        layers.check(weather.medium().is_some())?;
        if self.gas.is_some_and(|gas| gas.db_per_km() != 0.0) {
            return Err(Error::InvalidPath(
                "one gas loss for each km cannot serve on a slant path, as the air thins aloft",
            ));
        }
        let profile = Profile::new(weather.air, layers.ground.km());
        let mut nodes = [Node { depth_km: 0.0, air: weather.air }; NODES];
        let grid = Grid::new(&profile, [layers.lower_end.km(), height.km()], |place, node| {
            nodes[place % NODES] = node
        })?;
        let fog_top_km = weather.medium().and(layers.fog_top).map(Distance::km);
        let rain_top_km =
            (weather.rain.rate.mm_h() != 0.0).then(|| layers.rain_top_in(weather.air).km());
        let faces_km = layers.clouds.iter().flat_map(|cloud| [cloud.base.km(), cloud.top.km()]);
        let faces_km = fog_top_km.into_iter().chain(rain_top_km).chain(faces_km);
        let mut clear = Weather::clear(weather.air);
        clear.rain.model = weather.rain.model;
        let assessment = self.assess(wave, &clear)?;
        let has_noise =
            is_thermal(wave) && assessment.gas.is_some_and(|gas| gas.1 != GasModel::Lowtran7);
        let mut path = Slant {
            glow: has_noise.then(|| Glow::new(wave, &profile, &grid, faces_km)),
            assessment,
            grid,
            gas: Integral::default(),
            bands: Default::default(),
            band_count: 0,
            fog_km: Integral::default(),
            rain_km: Integral::default(),
            cloud: Integral::default(),
            cloud_low: None,
            rain_laws: None,
        };
        let mut column = Column { models: self, profile, wave, path: &mut path };
        column.add_gas(&nodes)?;
        fog_top_km.map(|top_km| column.add_fog(weather, top_km)).transpose()?;
        rain_top_km.map(|top_km| column.add_rain(weather, top_km)).transpose()?;
        column.add_clouds(layers)?;
        Ok(path)
    }
}

/// A [`Slant`] while it is filled.
struct Column<'a> {
    models: &'a Models<'a>,
    profile: Profile,
    wave: Wave,
    path: &'a mut Slant,
}

impl Column<'_> {
    fn add_gas(&mut self, nodes: &[Node; NODES]) -> Result<(), Error> {
        let Self { models, wave, ref mut path, .. } = *self;
        let (caveats, mut db_per_km) = (&mut path.assessment.caveats, [0.0; NODES]);
        caveats.add_if(true, Caveat::StandardProfile);
        let Some((_, model)) = path.assessment.gas else { return Ok(()) };
        let is_high = self.profile.ground_km + path.grid.upper_km > LOW_AIR_KM;
        caveats.add_if(
            is_high && !matches!(model, GasModel::P676 | GasModel::Given),
            Caveat::NoOzoneLayer,
        );
        let absorbers =
            models.bands.filter(|_| model == GasModel::Lowtran7).map(|bands| bands.absorbers(wave));
        let in_db = |depth| Attenuation::from_per_km(depth).db_per_km();
        for (place, (node, own)) in
            nodes.iter().zip(&mut db_per_km).enumerate().take(path.grid.count)
        {
            *own = match &absorbers {
                None => models.gas_by(model, wave, node.air, caveats)?.over_1km.db_per_km(),
                Some(absorbers) => {
                    let densities = Densities::of(node.air);
                    path.band_count = absorbers.bands().len();
                    for (band, (law, amount)) in absorbers.bands().iter().zip(&mut path.bands) {
                        *law = [in_db(band.scale), band.exponent];
                        amount.add(place, band.amount_per_km(&densities) * node.depth_km);
                    }
                    in_db(absorbers.even_per_km(&densities))
                }
            };
            path.gas.add(place, *own * node.depth_km);
        }
        path.glow.iter_mut().for_each(|glow| glow.add_gas(&db_per_km));
        Ok(())
    }

    /// The part of `weather`'s droplets that lies in this layer.
    fn droplets(
        &mut self,
        weather: &Weather,
        layer_km: [f64; 2],
        caveats: &mut Caveats,
    ) -> Result<FogPart, Error> {
        let middle_km = 0.5 * (layer_km[0] + layer_km[1]);
        let aloft = Weather { air: self.profile.air_at(middle_km), ..*weather };
        let part =
            self.models.fog_part(self.wave, &aloft, false, caveats).map_err(
                |error| match error {
                    Error::OutOfRange { parameter: Parameter::Temperature, value, min, .. }
                        if value < min =>
                    {
                        Error::ColdDroplets {
                            height_km: middle_km,
                            celsius: value,
                            least_celsius: min,
                        }
                    }
                    other => other,
                },
            )?;
        self.path
            .glow
            .iter_mut()
            .for_each(|glow| glow.add_droplets(layer_km, part.attenuation.db_per_km()));
        Ok(part)
    }

    fn add_fog(&mut self, weather: &Weather, top_km: f64) -> Result<(), Error> {
        let mut caveats = self.path.assessment.caveats;
        let part = self.droplets(weather, [0.0, top_km], &mut caveats)?;
        let Slant { assessment, grid, fog_km, .. } = self.path;
        (assessment.fog, assessment.fog_range, assessment.caveats) =
            (part.attenuation, part.range, caveats);
        *fog_km = grid.inside([0.0, top_km]);
        Ok(())
    }

    fn add_clouds(&mut self, layers: &Layers<'_>) -> Result<(), Error> {
        let (mut low, mut caveats) = (Integral::default(), Caveats::default());
        for cloud in layers.clouds {
            let (layer_km, grid) = ([cloud.base.km(), cloud.top.km()], &self.path.grid);
            if layer_km[0] >= grid.upper_km || layer_km[1] <= grid.lower_km {
                continue;
            }
            let length = grid.inside(layer_km);
            let weather = Weather::clear(self.profile.air_at(0.0)).with_medium(cloud.medium());
            let part = self.droplets(&weather, layer_km, &mut caveats)?;
            self.path.cloud.add_scaled(&length, part.attenuation.db_per_km());
            low.add_scaled(
                &length,
                part.range.map_or(part.attenuation, |range| range.low).db_per_km(),
            );
        }
        let has_range = layers.clouds.iter().any(|cloud| cloud.effective_radius_um.is_none());
        self.path.cloud_low = has_range.then_some(low);
        // A cloud has no visibility that could serve a laser better.
        for caveat in caveats.iter().filter(|&caveat| caveat != Caveat::LaserByWater) {
            self.path.assessment.caveats.add_if(true, caveat);
        }
        Ok(())
    }

    fn add_rain(&mut self, weather: &Weather, top_km: f64) -> Result<(), Error> {
        // What reaches a warm ground has melted, so it is no colder than ice.
        let kelvin = self.profile.kelvin_at(0.5 * top_km).max(weather.air.kelvin.min(273.15));
        let aloft = Weather { air: Air { kelvin, ..weather.air }, ..*weather };
        let Slant { assessment, grid, rain_km, rain_laws, glow, .. } = self.path;
        assessment.rain = self.models.rain_part(self.wave, &aloft, &mut assessment.caveats)?.0;
        *rain_laws =
            (assessment.rain_model == RainModel::P838).then(|| Laws::new(self.wave, weather.rain));
        *rain_km = grid.inside([0.0, top_km]);
        glow.iter_mut().for_each(|glow| glow.set_rain([0.0, top_km]));
        Ok(())
    }
}

impl Slant {
    /// The link at an elevation of 1 to 90°. It has no phase, and no longest range. Its assessment
    /// has the gas at the ground, and the fog and the rain in their layers.
    #[inline]
    pub fn figures(
        &self,
        elevation: Elevation,
        geometry: Geometry,
        budget: Budget,
    ) -> Result<Figures, Error> {
        kernel::dispatch(Trace { path: self, elevation, geometry, budget: &budget }, NO_INPUTS)
    }
}

struct Trace<'a> {
    path: &'a Slant,
    elevation: Elevation,
    geometry: Geometry,
    budget: &'a Budget,
}

impl Task for Trace<'_> {
    type Output = Result<Figures, Error>;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) -> Self::Output {
        let Self { path, elevation, geometry, budget } = self;
        let (assessment, passes, ray) =
            (path.assessment, geometry.passes(), path.grid.ray::<L>(elevation)?);
        let distance = Distance::from_km(ray.length_km);
        let [free_space, spreading] = spreading_losses(geometry, assessment.wave, distance)?;
        let rain_per_km =
            path.rain_laws.map_or(assessment.rain, |laws| laws.attenuation(ray.cosine));
        let mut gas_db = passes * path.gas.along::<L>(&ray);
        for ([scale, exponent], amount) in path.bands.iter().take(path.band_count) {
            gas_db += scale * scalar_pow(passes * amount.along::<L>(&ray), *exponent);
        }
        let in_fog = Distance::from_km(passes * path.fog_km.along::<L>(&ray));
        let (gas, fog) = (Loss::from_db(gas_db), assessment.fog * in_fog);
        let rain = rain_per_km * Distance::from_km(passes * path.rain_km.along::<L>(&ray));
        let cloud = Loss::from_db(passes * path.cloud.along::<L>(&ray));
        let total = assessment.gas.and(Some(spreading + gas + fog + cloud + rain));
        let mut figures = Figures {
            assessment,
            distance,
            free_space,
            spreading,
            gas: total.and(Some(gas)),
            fog,
            fog_low: assessment.fog_range.map(|range| range.low * in_fog),
            cloud: Some(cloud),
            cloud_low: None,
            rain,
            total,
            received: total.and_then(|total| budget.received(total)),
            margin: total.and_then(|total| budget.margin(total)),
            max_range: None,
            phase_rad: None,
            excess_delay_ps: None,
            noise_temperature_k: None,
        };
        // No closures here: they would not inherit the instruction set.
        if let Some(low) = &path.cloud_low {
            figures.cloud_low = Some(Loss::from_db(passes * low.along::<L>(&ray)));
        }
        if let Some(glow) = &path.glow {
            figures.noise_temperature_k = Some(glow.kelvin::<L>(&ray, rain_per_km.db_per_km()));
        }
        Ok(figures)
    }
}
