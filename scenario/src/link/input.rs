//! The numbers that a link is asked with, under their names in each front end.

use fogtab_input::Dimension;

macro_rules! inputs {
    ($($name:ident: $flag:literal, $key:literal, $dimension:ident;)*) => {
        /// A number in a [`Request`](super::Request), in the unit that its key names.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Input {
            $(#[doc = concat!("`", $key, "`")] $name,)*
        }

        impl Input {
            /// Every input.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// The command's flag, without its dashes.
            pub const fn flag(self) -> &'static str {
                match self { $(Self::$name => $flag,)* }
            }

            /// Python's argument.
            pub const fn key(self) -> &'static str {
                match self { $(Self::$name => $key,)* }
            }

            /// How it is typed.
            pub const fn dimension(self) -> &'static Dimension {
                match self { $(Self::$name => &Dimension::$dimension,)* }
            }
        }
    };
}

inputs! {
    Frequency: "frequency", "frequency_ghz", FREQUENCY_GHZ;
    Wavelength: "wavelength", "wavelength_um", WAVELENGTH_UM;
    Distance: "distance", "distance_km", LENGTH_KM;
    Visibility: "visibility", "visibility_km", LENGTH_KM;
    Rain: "rain", "rain_mm_h", RAIN_MM_H;
    Temperature: "temperature", "temperature_c", TEMPERATURE_C;
    Humidity: "humidity", "humidity_percent", PERCENT;
    Pressure: "pressure", "pressure_hpa", PRESSURE_HPA;
    Gas: "gas", "gas_db_per_km", ATTENUATION_DB_PER_KM;
    Divergence: "divergence", "divergence_mrad", ANGLE_MRAD;
    Aperture: "aperture", "aperture_m", LENGTH_M;
    Target: "target", "target_m2", AREA_M2;
    Budget: "budget", "budget_db", LOSS_DB;
    Power: "power", "power_dbm", POWER_DBM;
    TxGain: "tx-gain", "tx_gain_dbi", GAIN_DBI;
    RxGain: "rx-gain", "rx_gain_dbi", GAIN_DBI;
    Sensitivity: "sensitivity", "sensitivity_dbm", POWER_DBM;
    WaterContent: "lwc", "lwc_g_m3", WATER_G_M3;
    EffectiveRadius: "effective-radius", "effective_radius_um", SIZE_UM;
    DewPoint: "dew-point", "dew_point_c", TEMPERATURE_C;
    Vapour: "vapour", "vapour_g_m3", VAPOUR_G_M3;
    Elevation: "elevation", "elevation_deg", ANGLE_DEG;
    Height: "height", "height_km", LENGTH_KM;
    Ground: "ground", "ground_km", LENGTH_KM;
    FogTop: "fog-top", "fog_top_km", LENGTH_KM;
    RainTop: "rain-top", "rain_top_km", LENGTH_KM;
}

impl Input {
    /// A value as people type it, such as `300GHz`.
    pub fn parse(self, text: &str) -> Result<f64, String> {
        match self {
            // No rain is none in any unit.
            Self::Rain if text.trim().parse() == Ok(0.0) => Ok(0.0),
            Self::Distance => crate::defaults::checked_distance_km(self.dimension().parse(text)?),
            _ => self.dimension().parse(text),
        }
    }
}
