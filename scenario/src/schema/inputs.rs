//! The table of inputs. A new input starts as one entry here.

use super::kinds::DefaultValue::{self, Described};
use super::kinds::Kind::{self, Compound, File, Name, Number, Switch};
use super::kinds::{Group, Task};
use crate::defaults;
use fogtab_input::Dimension;

/// The declaration of an input, from which each front end builds its flag, argument or field.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Declaration {
    /// The command-line flag, without its dashes. It is empty if the command has none.
    pub flag: &'static str,
    /// Another spelling of the flag, or empty.
    pub alias: &'static str,
    /// The name in Python, C and Octave. It is empty if only the command takes the input.
    pub key: &'static str,
    /// The name of the web calculator's field. It is empty if the calculator has none.
    pub label: &'static str,
    /// The type of the value, with the unit if it is a number.
    pub kind: Kind,
    /// The form of a value that is not a number, for the help.
    pub form: &'static str,
    /// The usual values, each with a description. An empty value stands for the default.
    pub choices: &'static [(&'static str, &'static str)],
    /// The part of the calculation that the input describes.
    pub group: Group,
    /// The calculations that take the input.
    pub tasks: &'static [Task],
    /// Whether the command repeats the whole calculation over a range or a list of values.
    pub sweeps: bool,
    /// Whether the input may be given several times.
    pub repeats: bool,
    /// What is used when the input is not given.
    pub default: DefaultValue,
    /// A valid value as it is typed, or empty.
    pub example: &'static str,
    /// One or two sentences of help.
    pub help: &'static str,
    /// The inputs that cannot be used with this one. A pair is declared on one side only.
    pub conflicts: &'static [Setting],
    /// The input is an error unless at least one of these is also given.
    pub needs: &'static [Setting],
    /// The template of the error for a conflict. Its values are the other input, and this one.
    pub(crate) on_conflict: &'static str,
    /// The template of the error for an unmet need. Its values are this input, and the inputs that
    /// it needs.
    pub(crate) on_need: &'static str,
}

const PLAIN: Declaration = Declaration {
    flag: "",
    alias: "",
    key: "",
    label: "",
    kind: Name,
    form: "",
    choices: &[],
    group: Group::Method,
    tasks: &[Task::Link],
    sweeps: false,
    repeats: false,
    default: DefaultValue::None,
    example: "",
    help: "",
    conflicts: &[],
    needs: &[],
    on_conflict: "{} cannot be used with {}; leave one out",
    on_need: "{} needs {}",
};
const ANTENNAS_CONFLICT: &str = "{} cannot be used with {}, because the antenna heights and the distance determine the path; leave one out";
const EVERY_TASK: &[Task] = &[Task::Query, Task::Link, Task::Fit];
const TASKS_WITH_FILES: &[Task] =
    &[Task::Query, Task::Link, Task::Record, Task::Fit, Task::Generate];
const QUERY_AND_LINK: &[Task] = &[Task::Query, Task::Link];

macro_rules! inputs {
    (
        numbers { $($number:ident in $number_group:ident { $($a:ident: $a_value:expr),* $(,)? })* }
        others { $($other:ident in $other_group:ident { $($b:ident: $b_value:expr),* $(,)? })* }
    ) => {
        /// A numeric input of a link [`Request`](crate::link::Request), in the unit at the end of
        /// its key.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Input {
            $(#[doc = concat!("The value of [`Setting::", stringify!($number), "`].")] $number,)*
        }

        impl Input {
            /// Every input.
            pub const ALL: &[Self] = &[$(Self::$number),*];
        }

        /// An input of any type. Its [`Declaration`] describes it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        #[allow(missing_docs, reason = "each has its help in its declaration")]
        pub enum Setting {
            $($number,)*
            $($other,)*
        }

        impl Setting {
            /// Every input. The numbers come first, in the order of [`Input::ALL`].
            pub const ALL: &[Self] = &[$(Self::$number,)* $(Self::$other),*];
        }

        pub(super) const DECLARATIONS: &[Declaration] = {
            use Setting::*;
            &[
                $(Declaration { group: Group::$number_group, $($a: $a_value,)* ..PLAIN },)*
                $(Declaration { group: Group::$other_group, $($b: $b_value,)* ..PLAIN },)*
            ]
        };
    };
}

// The order of the numbers is released, so a new one goes at the end of them.
inputs! {
    numbers {
        Frequency in Carrier {
            flag: "frequency", key: "frequency_ghz", label: "Frequency", kind: Number(&Dimension::FREQUENCY_GHZ),
            tasks: EVERY_TASK, sweeps: true, example: "300GHz", help: "The carrier frequency",
        }
        Wavelength in Carrier {
            flag: "wavelength", key: "wavelength_um", label: "Wavelength", kind: Number(&Dimension::WAVELENGTH_UM),
            tasks: EVERY_TASK, sweeps: true, example: "1550nm", help: "The wavelength in vacuum, in place of the frequency",
            conflicts: &[Frequency],
        }
        Distance in Distance {
            flag: "distance", key: "distance_km", label: "Distance", kind: Number(&Dimension::LENGTH_KM),
            tasks: QUERY_AND_LINK, sweeps: true, example: "1km", help: "The path length. Between two antennas, it is the straight line from one to the other",
        }
        Visibility in Fog {
            flag: "visibility", key: "visibility_km", label: "Visibility", kind: Number(&Dimension::LENGTH_KM),
            tasks: QUERY_AND_LINK, sweeps: true, example: "100m", help: "The visibility, at the contrast threshold that you choose. In a link, inf means no fog",
        }
        Rain in Rain {
            flag: "rain", key: "rain_mm_h", label: "Rain rate", kind: Number(&Dimension::RAIN_MM_H),
            example: "25mm/h", help: "The rain rate, from 0 to 200 mm/h",
        }
        Temperature in Temperature {
            flag: "temperature", key: "temperature_c", label: "Temperature", kind: Number(&Dimension::TEMPERATURE_C),
            tasks: EVERY_TASK, default: DefaultValue::Number(defaults::TEMPERATURE_C), example: "15C",
            help: "The temperature of the air and the droplets, in C, K or F",
        }
        Humidity in Air {
            flag: "humidity", key: "humidity_percent", label: "Relative humidity", kind: Number(&Dimension::PERCENT),
            default: DefaultValue::Number(defaults::HUMIDITY_PERCENT), example: "80%", help: "The relative humidity. From 100 to 110 % it counts as saturated",
        }
        Pressure in Air {
            flag: "pressure", key: "pressure_hpa", label: "Pressure", kind: Number(&Dimension::PRESSURE_HPA),
            default: DefaultValue::Number(defaults::PRESSURE_HPA), example: "950hPa",
            help: "The air pressure at the site, not reduced to sea level",
        }
        Gas in Air {
            flag: "gas", key: "gas_db_per_km", label: "Gaseous absorption", kind: Number(&Dimension::ATTENUATION_DB_PER_KM),
            example: "0.2dB/km", help: "The specific attenuation due to gaseous absorption, in place of the built-in models",
        }
        Divergence in Antennas {
            flag: "divergence", key: "divergence_mrad", label: "Beam divergence", kind: Number(&Dimension::ANGLE_MRAD),
            example: "1mrad", help: "The full divergence angle of the beam, as on a free-space optical (FSO) link. With the aperture, it sets the geometric loss", needs: &[Aperture],
        }
        Aperture in Antennas {
            flag: "aperture", key: "aperture_m", label: "Receiver aperture", kind: Number(&Dimension::LENGTH_M),
            example: "10cm", help: "The diameter of the receiver aperture that collects the beam", needs: &[Divergence],
        }
        Target in Antennas {
            flag: "target", key: "target_m2", label: "Radar cross-section", kind: Number(&Dimension::AREA_M2),
            example: "1m2", help: "The radar cross-section of a target, in m2 or dBsm. The path is then two-way",
            conflicts: &[Divergence, Aperture], on_conflict: "{} describes a beam and {} a radar, which cannot be combined; leave one out",
        }
        Budget in Budget {
            flag: "budget", key: "budget_db", label: "Link budget", kind: Number(&Dimension::LOSS_DB),
            example: "155dB", help: "The link budget: the maximum path loss at which the link works",
        }
        Power in Budget {
            flag: "power", key: "power_dbm", label: "Transmit power", kind: Number(&Dimension::POWER_DBM),
            example: "10dBm", help: "The transmit power in dBm or W. With the receiver sensitivity, it replaces the link budget",
            conflicts: &[Budget], on_conflict: "{} and {} both set the link budget; leave one out",
        }
        TxGain in Budget {
            flag: "tx-gain", key: "tx_gain_dbi", label: "Transmit gain", kind: Number(&Dimension::GAIN_DBI),
            default: Described("0dBi"), example: "50dBi", help: "The gain of the transmit antenna",
            conflicts: &[Divergence], on_conflict: "{} and {} both account for the antenna gain; leave one out", needs: &[Power],
        }
        RxGain in Budget {
            flag: "rx-gain", key: "rx_gain_dbi", label: "Receive gain", kind: Number(&Dimension::GAIN_DBI),
            default: Described("0dBi"), example: "50dBi", help: "The gain of the receive antenna",
            conflicts: &[Divergence], on_conflict: "{} and {} both account for the antenna gain; leave one out", needs: &[Power],
        }
        Sensitivity in Budget {
            flag: "sensitivity", key: "sensitivity_dbm", label: "Receiver sensitivity", kind: Number(&Dimension::POWER_DBM),
            example: "-55dBm", help: "The receiver sensitivity: the lowest received power at which the link works", needs: &[Power],
        }
        WaterContent in Fog {
            flag: "lwc", key: "lwc_g_m3", label: "Liquid water content", kind: Number(&Dimension::WATER_G_M3),
            tasks: QUERY_AND_LINK, example: "0.2g/m3",
            help: "The liquid water content (LWC). Without a visibility, an effective radius or a fog type, the result is a range",
        }
        EffectiveRadius in Fog {
            flag: "effective-radius", key: "effective_radius_um", label: "Effective radius", kind: Number(&Dimension::SIZE_UM),
            tasks: QUERY_AND_LINK, example: "8um", help: "The effective radius of the droplets",
            needs: &[WaterContent], on_need: "{} needs a liquid water content; add {}",
        }
        DewPoint in Air {
            flag: "dew-point", key: "dew_point_c", label: "Dew point", kind: Number(&Dimension::TEMPERATURE_C),
            example: "5C", help: "The dew point, in place of the relative humidity",
            conflicts: &[Humidity], on_conflict: "{} and {} both set the humidity; leave one out",
        }
        Vapour in Air {
            flag: "vapour", alias: "vapor", key: "vapour_g_m3", label: "Water vapour density", kind: Number(&Dimension::VAPOUR_G_M3),
            example: "7.5g/m3", help: "The water vapour density, in place of the relative humidity",
            conflicts: &[Humidity, DewPoint], on_conflict: "{} and {} both set the humidity; leave one out",
        }
        Elevation in Slant {
            flag: "elevation", key: "elevation_deg", label: "Elevation angle", kind: Number(&Dimension::ANGLE_DEG),
            sweeps: true, example: "30deg",
            help: "The elevation angle, from 1 to 90 degrees. A slant path takes two of the elevation, the height and the distance",
        }
        Height in Slant {
            flag: "height", key: "height_km", label: "Far-end height", kind: Number(&Dimension::LENGTH_KM),
            sweeps: true, example: "2km", help: "The height of the far end of the path above the ground",
        }
        Ground in Slant {
            flag: "ground", key: "ground_km", label: "Ground altitude", kind: Number(&Dimension::LENGTH_KM),
            default: Described("0m"), example: "500m",
            help: "The altitude of the ground above sea level, up to 5 km. The atmospheric conditions that you give apply at this altitude",
        }
        FogTop in Slant {
            flag: "fog-top", key: "fog_top_km", label: "Fog top height", kind: Number(&Dimension::LENGTH_KM),
            example: "200m", help: "The fog top height above the ground. Fog on a slant path requires it",
            needs: &[WaterContent, Visibility, Spectrum],
        }
        RainTop in Slant {
            flag: "rain-top", key: "rain_top_km", label: "Rain height", kind: Number(&Dimension::LENGTH_KM),
            default: Described("360m above the 0C level"), example: "1km", help: "The rain height above the ground",
            needs: &[Rain],
        }
        TxHeight in Slant {
            flag: "tx-height", key: "tx_height_m", label: "Transmit antenna height", kind: Number(&Dimension::LENGTH_M),
            sweeps: true, example: "25m", help: "The height of the transmit antenna above the ground. The two antenna heights and the distance describe any line-of-sight path",
            conflicts: &[Elevation, Height], on_conflict: ANTENNAS_CONFLICT, needs: &[RxHeight],
        }
        RxHeight in Slant {
            flag: "rx-height", key: "rx_height_m", label: "Receive antenna height", kind: Number(&Dimension::LENGTH_M),
            sweeps: true, example: "1.5m", help: "The height of the receive antenna above the ground",
            conflicts: &[Elevation, Height], on_conflict: ANTENNAS_CONFLICT, needs: &[TxHeight],
        }
        SpecificHumidity in Air {
            flag: "specific-humidity", key: "specific_humidity_kg_kg", kind: Number(&Dimension::MIXING_RATIO_KG_KG),
            example: "7g/kg", help: "The specific humidity, as a weather model gives it, in place of the relative humidity",
            conflicts: &[Humidity, DewPoint, Vapour], on_conflict: "{} and {} both set the humidity; leave one out",
        }
        CloudWater in Fog {
            flag: "cloud-water", key: "cloud_water_kg_kg", kind: Number(&Dimension::MIXING_RATIO_KG_KG),
            example: "0.2g/kg", help: "The cloud water mixing ratio, as a weather model gives it, in place of the liquid water content",
            conflicts: &[WaterContent, Measured, Spectrum, Weather],
        }
        DropletNumber in Fog {
            flag: "droplets", key: "droplets_per_cm3", kind: Number(&Dimension::NUMBER_PER_CM3),
            tasks: QUERY_AND_LINK, example: "100/cm3", help: "The number concentration of the droplets, in place of the effective radius",
            conflicts: &[EffectiveRadius, Visibility, Fog, Measured, Spectrum, Weather],
            needs: &[WaterContent], on_need: "{} needs a liquid water content; add {}",
        }
    }
    others {
        Fog in Fog {
            flag: "fog", key: "fog", label: "Fog type", form: "NAME", tasks: QUERY_AND_LINK, example: "sea",
            choices: &[
                ("any", "Unknown (all types)"), ("advection", "Advection (sea)"), ("radiation", "Radiation (inland)"),
                ("shettle-fenn-1", "Shettle-Fenn 1: heavy advection"), ("shettle-fenn-2", "Shettle-Fenn 2: moderate advection"),
                ("shettle-fenn-3", "Shettle-Fenn 3: heavy radiation"), ("shettle-fenn-4", "Shettle-Fenn 4: moderate radiation"),
            ],
            help: "The fog type, which may also be one that your table defines. `sea` is advection, `inland` is radiation, and `any` gives the lowest and highest attenuation of all types",
            needs: &[Visibility, WaterContent],
        }
        Contrast in Fog {
            flag: "contrast", key: "contrast_percent", label: "Contrast threshold", kind: Number(&Dimension::PERCENT),
            choices: &[("", "2 %"), ("5%", "5 % (weather stations)")], tasks: EVERY_TASK,
            default: Described("2%, or 5% for weather station data"), example: "5%",
            help: "The contrast threshold that defines the visibility. Weather stations and visibility sensors report the meteorological optical range (MOR), at 5 %",
        }
        Measured in Fog {
            flag: "measured", key: "measured_db_per_km", label: "Measured attenuation", kind: Compound, form: "ATTENUATION@FREQUENCY",
            tasks: QUERY_AND_LINK, example: "3.2dB/km@300GHz",
            help: "The specific attenuation of the fog, without gaseous absorption, measured at one frequency or wavelength. With the visibility, it determines the liquid water content and the effective radius",
            conflicts: &[Fog, WaterContent, EffectiveRadius], needs: &[Visibility], on_need: "{} needs the {} at the time of the measurement",
            on_conflict: "{--measured} and {--visibility} determine the droplets; leave out {--fog}, {--lwc} and {--effective-radius}",
        }
        MeasuredFrequency in Fog {
            key: "measured_frequency_ghz", kind: Number(&Dimension::FREQUENCY_GHZ), tasks: QUERY_AND_LINK,
            example: "300GHz", help: "The frequency of the measured attenuation", needs: &[Measured],
        }
        MeasuredWavelength in Fog {
            key: "measured_wavelength_um", kind: Number(&Dimension::WAVELENGTH_UM), tasks: QUERY_AND_LINK,
            example: "10.6um", help: "The wavelength of the measured attenuation",
            conflicts: &[MeasuredFrequency], needs: &[Measured],
        }
        Spectrum in Fog {
            flag: "spectrum", key: "spectrum", kind: File, form: "FILE", tasks: QUERY_AND_LINK,
            help: "A file with a measured droplet size distribution (DSD). Mie theory is integrated over it, without a table",
            conflicts: &[Visibility, Fog, WaterContent, EffectiveRadius, Measured],
            on_conflict: "{} cannot be used with {--spectrum}, because the size distribution determines the droplets; leave one out",
        }
        Bins in Fog {
            flag: "bins", key: "bins", form: "SIZE:AMOUNT", tasks: &[Task::Rows], example: "diameter_um:dN/dlogD_per_cm3",
            help: "Read the droplet size distribution as a time series with one row for each time. SIZE says what the numbers in the header are, and AMOUNT what the cells are",
            conflicts: &[PointsFile, OutOfRange],
        }
        RainModel in Rain {
            flag: "rain-model", key: "rain_model", label: "Rain model", form: "MODEL", example: "weibull",
            choices: &[("", "Chosen by frequency"), ("p838", "ITU-R P.838"), ("weibull", "Weibull"), ("marshall-palmer", "Marshall-Palmer")],
            default: Described("p838 up to 1 THz, and weibull above"), help: "The rain attenuation model: ITU-R P.838, or Mie theory with a Weibull or Marshall-Palmer drop size distribution", needs: &[Rain],
        }
        Polarisation in Rain {
            flag: "polarisation", alias: "polarization", key: "polarisation", label: "Polarisation", form: "NAME",
            choices: &[("circular", "Circular"), ("horizontal", "Horizontal"), ("vertical", "Vertical")], example: "vertical",
            default: Described("circular"), help: "The polarisation, which only the rain model p838 uses", needs: &[Rain],
        }
        Cloud in Slant {
            flag: "cloud", key: "clouds", label: "Clouds", kind: Compound, form: "BASE..TOP:LWC[:RADIUS]", repeats: true,
            example: "1km..1.5km:0.3g/m3:8um", help: "A cloud layer: its base and top heights above the ground, liquid water content and effective radius. Without the radius, its attenuation is given as a range",
        }
        Table in Method {
            flag: "table", key: "table", kind: File, form: "NAME|FILE", tasks: QUERY_AND_LINK,
            default: Described("thz, or optical below 20 µm"), help: "The fog attenuation table: thz, optical, paper or a file",
        }
        RainTable in Method {
            flag: "rain-table", key: "rain_table", kind: File, form: "FILE",
            help: "A rain attenuation table that you generated, in place of the built-in one",
        }
        Lines in Method {
            flag: "lines", key: "lines", kind: File, form: "FILE.par",
            help: "A HITRAN line list, in place of the built-in absorption lines from 1 to 15 THz",
            conflicts: &[Gas], on_conflict: "{} and {} both set the gaseous absorption; leave one out",
        }
        Continuum in Method {
            flag: "continuum", key: "continuum", kind: File, form: "FILE.nc",
            help: "The MT_CKD water vapour continuum, in place of the built-in one", needs: &[Lines],
        }
        Points in Method {
            flag: "points", form: "N", tasks: &[Task::Query, Task::Link, Task::PhaseFunction], default: Described("50, 181 for angles, or 400 in `fogtab plot`"),
            help: "The number of points in each range. They are spaced logarithmically, except that scattering angles are spaced evenly",
        }
        Exact in Method {
            flag: "exact", kind: Switch, tasks: &[Task::Query],
            help: "Run the Mie integral in place of the table, with the table's refractive index model and fog types",
        }
        Water in Method {
            flag: "water", key: "water", kind: Compound, form: "MODEL", tasks: &[Task::Query],
            help: "The refractive index of the droplets: ellison-tkc, ellison, p840, paper, segelstein, a value such as 1.5+0.1i, or a file of n and k or of permittivity, such as one from refractiveindex.info. The Mie integral then runs in place of the table",
        }
        OutOfRange in Method {
            flag: "out-of-range", key: "out_of_range", form: "ACTION", tasks: &[Task::Query], default: Described("error"),
            choices: &[("error", "Stop"), ("clamp", "Use the nearest point in range"), ("empty", "Leave the results empty")],
            help: "What to do with a point outside the table: stop, use the nearest point in range, or leave the results empty",
        }
        PointsFile in Method {
            flag: "input", kind: File, form: "FILE", tasks: &[Task::Rows],
            help: "A delimited file of points, or - for standard input. Its columns take precedence over flags",
            conflicts: &[Points],
        }
        Weather in Record {
            flag: "weather", key: "record", kind: File, form: "FILE", tasks: &[Task::Record], repeats: true,
            help: "Weather station data as text, gzip or zip, or - for standard input. Several files are joined by time",
            conflicts: &[Visibility, Rain, WaterContent], on_conflict: "{} cannot be used with {}, because that input must come from the weather file; leave one out",
        }
        Provider in Record {
            flag: "provider", key: "provider", form: "NAME", tasks: &[Task::Record], default: Described("detected from the header"),
            help: "The format of the weather station data: iowa, noaa-lcd, noaa-isd, noaa-ghcnh, eccc, dwd, knmi, open-meteo, epw, metar or plain",
            needs: &[Weather],
        }
        Station in Record {
            flag: "station", key: "station", form: "ID", tasks: &[Task::Record],
            help: "The station to use, if the file has several", needs: &[Weather],
        }
        Site in Record {
            flag: "site", key: "site", kind: Compound, form: "LAT,LON[,HEIGHT]", tasks: &[Task::Record], example: "39.8,-104.7,1655m",
            help: "The station's position in degrees north and east, which is used to convert the night-time visibility of a US airport. HEIGHT sets the pressure, and the ground altitude of a slant path",
            needs: &[Weather],
        }
        Column in Record {
            flag: "column", key: "columns", form: "ROLE=NAME[:UNIT]", tasks: &[Task::Record], repeats: true,
            help: "The column that holds a quantity. ROLE is time, year, month, day, hour, minute, visibility, temperature, humidity, dew-point, pressure, altimeter, rain, lwc, weather, station, latitude or longitude. NAME may be a position such as #25, or none",
            needs: &[Weather],
        }
        Profile in Slant {
            flag: "profile", key: "profile", kind: File, form: "FILE",
            help: "A radiosonde's or a weather model's profile of the atmosphere, in place of the standard profile and the conditions at the ground",
            conflicts: &[Temperature, Humidity, DewPoint, Vapour, SpecificHumidity, Pressure, Ground, Weather],
            on_conflict: "{} cannot be used with {}, because the profile gives the ground and the atmospheric conditions; leave one out",
        }
        Angles in Method {
            flag: "angles", key: "angle_deg", kind: Number(&Dimension::ANGLE_DEG), tasks: &[Task::PhaseFunction], example: "0deg..180deg",
            help: "Calculate the phase function per steradian at these scattering angles, from 0deg (forward) to 180deg (backward), with Mie theory and without a table. Accepts a range or a list",
        }
        Encoding in Method {
            flag: "encoding", key: "encoding", form: "LABEL", tasks: TASKS_WITH_FILES,
            default: Described("UTF-8, UTF-16 or Windows-1252"), help: "The encoding of the text files that are not Unicode: any label of the WHATWG Encoding Standard, such as euc-kr or shift_jis",
            needs: &[Weather, PointsFile, Spectrum, Profile, Lines, Water], on_need: "{} needs a text file to read; leave it out",
        }
        Replace in Method {
            flag: "replace", key: "replace", kind: Compound, form: "TEXT=VALUE", tasks: TASKS_WITH_FILES, repeats: true,
            help: "Read each cell of a data file that is exactly TEXT as VALUE. An empty VALUE is a missing value",
            needs: &[Weather, PointsFile, Spectrum, Profile, Water], on_need: "{} needs a data file to read; leave it out",
        }
    }
}
