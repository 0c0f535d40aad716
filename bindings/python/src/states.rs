//! Converts the arguments of `LinkTable.attenuation` to a weather state for each point.

use crate::arrays::Column;
use fogtab::link::{DropletSize, Humidity, LiquidWater, Pressure, WeatherState};
use fogtab::{Contrast, Fog, RainRate, Temperature, Visibility};
use fogtab_scenario::defaults;
use fogtab_scenario::link::Input;

/// The numeric arguments, in the order in which a scalar call passes them.
pub const INPUTS: [Input; 12] = [
    Input::Visibility,
    Input::WaterContent,
    Input::CloudWater,
    Input::EffectiveRadius,
    Input::DropletNumber,
    Input::Temperature,
    Input::Humidity,
    Input::DewPoint,
    Input::Vapour,
    Input::SpecificHumidity,
    Input::Pressure,
    Input::Rain,
];

#[derive(Clone, Copy)]
enum FogColumns<'a> {
    Clear,
    /// The values of `codes` are indices into `fogs`.
    Visibility {
        km: Column<'a>,
        contrast: Contrast,
        codes: Column<'a>,
        fogs: &'a [Fog],
    },
    Water {
        water: (Input, Column<'a>),
        size: (Input, Column<'a>),
    },
}

pub struct States<'a> {
    celsius: Column<'a>,
    humidity: (Input, Column<'a>),
    hpa: Column<'a>,
    rain_mm_h: Column<'a>,
    fog: FogColumns<'a>,
}

impl<'a> States<'a> {
    /// Returns `None` for any set of arguments that a state cannot hold. The engine then gives the
    /// result, or says what is missing or in conflict.
    pub fn of(
        column: impl Fn(Input) -> Option<Column<'a>>,
        fog: Option<(Column<'a>, &'a [Fog])>,
        contrast: Contrast,
    ) -> Option<Self> {
        let at_most_one = |inputs: &[Input]| {
            let mut given = inputs.iter().filter_map(|&input| Some((input, column(input)?)));
            Some(given.next()).filter(|_| given.next().is_none())
        };
        let water = at_most_one(&[Input::WaterContent, Input::CloudWater])?;
        let size = at_most_one(&[Input::EffectiveRadius, Input::DropletNumber])?;
        let fog = match (column(Input::Visibility), fog, water, size) {
            (None, None, None, None) => FogColumns::Clear,
            (Some(km), Some((codes, fogs)), None, None) => {
                FogColumns::Visibility { km, contrast, codes, fogs }
            }
            (None, None, Some(water), Some(size)) => FogColumns::Water { water, size },
            _ => return None,
        };
        let humidities = [Input::Humidity, Input::DewPoint, Input::Vapour, Input::SpecificHumidity];
        let saturated = (Input::Humidity, Column::of_one(&defaults::HUMIDITY_PERCENT));
        Some(Self {
            celsius: column(Input::Temperature).unwrap_or(Column::of_one(&defaults::TEMPERATURE_C)),
            humidity: at_most_one(&humidities)?.unwrap_or(saturated),
            hpa: column(Input::Pressure).unwrap_or(Column::of_one(&defaults::PRESSURE_HPA)),
            rain_mm_h: column(Input::Rain).unwrap_or(Column::of_one(&0.0)),
            fog,
        })
    }

    /// Writes the states of the points from `start`. The arguments are told apart outside the
    /// loops, which halves their time.
    pub fn fill(&self, start: usize, out: &mut [WeatherState]) {
        match self.humidity.0 {
            Input::SpecificHumidity => {
                self.fill_air(start, out, WeatherState::with_specific_humidity)
            }
            Input::DewPoint => self.fill_air(start, out, |temperature, celsius, pressure| {
                let dew_point = Temperature::from_celsius(celsius);
                WeatherState::new(
                    temperature,
                    Humidity::from_dew_point(dew_point, temperature),
                    pressure,
                )
            }),
            Input::Vapour => self.fill_air(start, out, |temperature, g_m3, pressure| {
                let humidity = Humidity::from_vapour_density(g_m3, temperature, pressure);
                WeatherState::new(temperature, humidity, pressure)
            }),
            _ => self.fill_air(start, out, |temperature, percent, pressure| {
                WeatherState::new(temperature, Humidity::from_percent(percent), pressure)
            }),
        }
    }

    #[inline(always)]
    fn fill_air(
        &self,
        start: usize,
        out: &mut [WeatherState],
        create: impl Fn(Temperature, f64, Pressure) -> WeatherState,
    ) {
        let count = out.len();
        let [celsius, humidity, hpa, rain_mm_h] =
            [self.celsius, self.humidity.1, self.hpa, self.rain_mm_h]
                .map(|column| column.window(start, count));
        let air = celsius.iter().zip(&*humidity).zip(&*hpa).zip(&*rain_mm_h);
        let without_fog = air.map(|(((&celsius, &humidity), &hpa), &mm_h)| {
            create(Temperature::from_celsius(celsius), humidity, Pressure::from_hpa(hpa))
                .with_rain(RainRate::from_mm_h(mm_h))
        });
        let states = out.iter_mut().zip(without_fog);
        match self.fog {
            FogColumns::Clear => states.for_each(|(out, state)| *out = state),
            FogColumns::Visibility { km, contrast, codes, fogs } => {
                let km = km.window(start, count);
                for (index, ((out, state), &km)) in states.zip(&*km).enumerate() {
                    let fog = match fogs {
                        [only] => *only,
                        _ => fogs[codes.at(start + index) as u32 as usize],
                    };
                    *out = state.with_fog(Visibility::from_km(km).reported_at(contrast), fog);
                }
            }
            FogColumns::Water { water, size } => {
                let [amounts, sizes] = [water.1, size.1].map(|column| column.window(start, count));
                for (((out, state), &amount), &number) in states.zip(&*amounts).zip(&*sizes) {
                    let water = match water.0 {
                        Input::CloudWater => LiquidWater::CloudWaterKgKg(amount),
                        _ => LiquidWater::ContentGM3(amount),
                    };
                    let size = match size.0 {
                        Input::DropletNumber => DropletSize::NumberPerCm3(number),
                        _ => DropletSize::EffectiveRadiusUm(number),
                    };
                    *out = state.with_droplets(water, size);
                }
            }
        }
    }
}

/// A state that no table accepts, to fill a buffer with.
pub const UNSET: WeatherState = WeatherState::new(
    Temperature::from_celsius(f64::NAN),
    Humidity::from_percent(f64::NAN),
    Pressure::from_hpa(f64::NAN),
);
