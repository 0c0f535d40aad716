//! The accepted units of each quantity, with their spellings and conversion factors.

/// A unit of measurement, such as GHz or °F. Get one from [`Dimension::unit`], and apply it with
/// [`Dimension::convert`].
// A value in the base unit is (value + offset) × factor × 10^decade.
#[derive(Debug, PartialEq)]
pub struct Unit {
    /// The symbol that messages and reports show.
    pub symbol: &'static str,
    /// Every accepted spelling, normalised by `header_key`.
    pub(crate) keys: &'static [&'static str],
    pub(crate) offset: f64,
    pub(crate) factor: f64,
    pub(crate) decade: i32,
    pub(crate) scale: Scale,
}

/// The last step of a conversion, for units that convert to or from decibels.
#[derive(Debug, PartialEq)]
pub(crate) enum Scale {
    Linear,
    ToDecibels,
    FromDecibels,
}

const fn unit(
    symbol: &'static str,
    keys: &'static [&'static str],
    factor: f64,
    decade: i32,
) -> Unit {
    Unit { symbol, keys, offset: 0.0, factor, decade, scale: Scale::Linear }
}

const METRES: &[&str] = &["m", "metre", "metres", "meter", "meters"];
const KILOMETRES: &[&str] = &["km", "kilometre", "kilometres", "kilometer", "kilometers"];
const MILES: &[&str] = &["mi", "mile", "miles", "sm", "statutemile"];

const FREQUENCIES: &[Unit] = &[
    unit("Hz", &["hz", "hertz"], 1.0, 0),
    unit("kHz", &["khz"], 1.0, 3),
    unit("MHz", &["mhz"], 1.0, 6),
    unit("GHz", &["ghz", "gigahertz"], 1.0, 9),
    unit("THz", &["thz", "terahertz"], 1.0, 12),
];
const LENGTHS: &[Unit] = &[
    unit("nm", &["nm"], 1.0, -9),
    unit(
        "um",
        &["um", "micron", "microns", "micrometre", "micrometres", "micrometer", "micrometers"],
        1.0,
        -6,
    ),
    unit("mm", &["mm"], 1.0, -3),
    unit("cm", &["cm"], 1.0, -2),
    unit("m", METRES, 1.0, 0),
    unit("km", KILOMETRES, 1.0, 3),
    unit("ft", &["ft", "foot", "feet"], 0.3048, 0),
    unit("mi", MILES, 1.609_344, 3),
    unit("nmi", &["nmi", "nauticalmile"], 1.852, 3),
];
/// Some weather stations report visibility in tens of metres.
const VISIBILITIES: &[Unit] = &[
    unit("m", METRES, 1.0, 0),
    unit("km", KILOMETRES, 1.0, 3),
    unit("mi", MILES, 1.609_344, 3),
    unit("dam", &["dam", "decametre", "decameter", "dekameter"], 1.0, 1),
    unit("10m", &["10m"], 1.0, 1),
    unit("ft", &["ft", "foot", "feet"], 0.3048, 0),
    unit("nmi", &["nmi", "nauticalmile"], 1.852, 3),
];
const TEMPERATURES: &[Unit] = &[
    unit(
        "C",
        &[
            "c",
            "degc",
            "celsius",
            "degreesc",
            "degreescelsius",
            "degreec",
            "degreecelsius",
            "gradc",
        ],
        1.0,
        0,
    ),
    Unit { offset: -273.15, ..unit("K", &["k", "degk", "kelvin"], 1.0, 0) },
    Unit {
        offset: -32.0,
        ..unit(
            "F",
            &["f", "degf", "fahrenheit", "degreesf", "degreef", "degreesfahrenheit"],
            5.0 / 9.0,
            0,
        )
    },
];
const PRESSURES: &[Unit] = &[
    unit("hPa", &["hpa", "mb", "mbar", "millibar", "hectopascal"], 1.0, 2),
    unit("Pa", &["pa", "pascal"], 1.0, 0),
    unit("kPa", &["kpa", "kilopascal"], 1.0, 3),
    unit("bar", &["bar"], 1.0, 5),
    unit("atm", &["atm"], 1.013_25, 5),
    unit("inHg", &["inhg", "inchesofmercury", "incheshg"], 3386.389, 0),
    unit("mmHg", &["mmhg"], 133.322_387, 0),
];
const WATER_CONTENTS: &[Unit] = &[
    unit("g/m3", &["gm3", "gperm3"], 1.0, 0),
    unit("mg/m3", &["mgm3", "mgperm3"], 1.0, -3),
    unit("kg/m3", &["kgm3", "kgperm3"], 1.0, 3),
];
const MIXING_RATIOS: &[Unit] = &[
    unit("kg/kg", &["kgkg", "kgkg1", "kgperkg", "1"], 1.0, 0),
    unit("g/kg", &["gkg", "gkg1", "gperkg"], 1.0, -3),
    unit("mg/kg", &["mgkg", "mgkg1", "mgperkg"], 1.0, -6),
];
const CONCENTRATIONS: &[Unit] = &[
    unit("/cm3", &["percm3", "cm3", "1cm3", "percc"], 1.0, 0),
    unit("/m3", &["perm3", "m3", "1m3"], 1.0, -6),
];
const ATTENUATIONS: &[Unit] = &[
    unit("dB/km", &["dbkm", "dbperkm", "dbkm1"], 1.0, 0),
    unit("dB/m", &["dbm", "dbperm"], 1.0, 3),
];

const RAIN_RATES: &[Unit] = &[
    unit(
        "mm/h",
        &[
            "mmh",
            "mmhr",
            "mmperh",
            "mmperhr",
            "mmperhour",
            "mmhour",
            "mmh1",
            "millimetresperhour",
            "millimetersperhour",
        ],
        1.0,
        0,
    ),
    unit(
        "in/h",
        &["inh", "inhr", "inperh", "inperhour", "inchh", "inchesperhour", "inhour"],
        25.4,
        0,
    ),
];
const ANGLES: &[Unit] = &[
    unit("mrad", &["mrad"], 1.0, -3),
    unit("urad", &["urad"], 1.0, -6),
    unit("rad", &["rad"], 1.0, 0),
    unit("deg", &["deg", "degree", "degrees"], std::f64::consts::PI / 180.0, 0),
];
const ELEVATIONS: &[Unit] = &[
    unit("deg", &["deg", "degree", "degrees"], 1.0, 0),
    unit("rad", &["rad"], 180.0 / std::f64::consts::PI, 0),
];
const AREAS: &[Unit] = &[
    unit("m2", &["m2"], 1.0, 0),
    unit("cm2", &["cm2"], 1.0, -4),
    Unit { scale: Scale::FromDecibels, ..unit("dBsm", &["dbsm", "dbm2"], 1.0, 0) },
];
pub(crate) const POWERS: &[Unit] = &[
    unit("dBm", &["dbm"], 1.0, 0),
    Unit { offset: 30.0, ..unit("dBW", &["dbw"], 1.0, 0) },
    Unit { scale: Scale::ToDecibels, ..unit("W", &["w"], 1.0, 3) },
    Unit { scale: Scale::ToDecibels, ..unit("mW", &["mw"], 1.0, 0) },
    Unit { scale: Scale::ToDecibels, ..unit("uW", &["uw"], 1.0, -3) },
    Unit { scale: Scale::ToDecibels, ..unit("nW", &["nw"], 1.0, -6) },
    Unit { scale: Scale::ToDecibels, ..unit("kW", &["kw"], 1.0, 6) },
];

/// A kind of quantity: the units that it accepts, and the unit that values are converted to.
///
/// The name of each constant ends in the output unit. A number needs a unit unless the constant's
/// description gives a default.
///
/// # Examples
///
/// ```
/// use fogtab_input::Dimension;
///
/// assert_eq!(Dimension::FREQUENCY_GHZ.parse("0.3 THz")?, 300.0);
/// assert_eq!(Dimension::LENGTH_KM.parse("100m")?, 0.1);
/// assert_eq!(Dimension::POWER_DBM.parse("1 W")?, 30.0);
///
/// // A temperature has a default unit, but a frequency does not.
/// assert_eq!(Dimension::TEMPERATURE_C.parse("10")?, 10.0);
/// assert!(Dimension::FREQUENCY_GHZ.parse("300").is_err());
/// # Ok::<(), String>(())
/// ```
#[doc(alias = "quantity")]
#[derive(Debug)]
pub struct Dimension {
    pub(crate) units: &'static [Unit],
    pub(crate) decade: i32,
    /// Whether a number without a unit is accepted. It is then in the first of `units`.
    pub(crate) has_default_unit: bool,
    pub(crate) example: &'static str,
}

impl Dimension {
    /// A frequency, in GHz.
    pub const FREQUENCY_GHZ: Self =
        Self { units: FREQUENCIES, decade: 9, has_default_unit: false, example: "300GHz" };
    /// A wavelength, in µm.
    pub const WAVELENGTH_UM: Self =
        Self { units: LENGTHS, decade: -6, has_default_unit: false, example: "1550nm" };
    /// A droplet radius or diameter, in µm.
    pub const SIZE_UM: Self = Self { example: "8um", ..Self::WAVELENGTH_UM };
    /// A distance or a visibility, in km.
    pub const LENGTH_KM: Self =
        Self { units: LENGTHS, decade: 3, has_default_unit: false, example: "100m" };
    /// A temperature, in °C, which is also the default unit.
    pub const TEMPERATURE_C: Self =
        Self { units: TEMPERATURES, decade: 0, has_default_unit: true, example: "10C" };
    /// A pressure, in hPa, which is also the default unit.
    pub const PRESSURE_HPA: Self =
        Self { units: PRESSURES, decade: 2, has_default_unit: true, example: "1013.25hPa" };
    /// A liquid water content, in g/m³, which is also the default unit.
    #[doc(alias = "LWC")]
    pub const WATER_G_M3: Self =
        Self { units: WATER_CONTENTS, decade: 0, has_default_unit: true, example: "0.2g/m3" };
    /// A specific attenuation, in dB/km, which is also the default unit.
    pub const ATTENUATION_DB_PER_KM: Self =
        Self { units: ATTENUATIONS, decade: 0, has_default_unit: true, example: "0.2dB/km" };
    /// A percentage. The `%` sign is optional.
    pub const PERCENT: Self = Self {
        units: &[unit("%", &["%", "percent", "pct"], 1.0, 0)],
        decade: 0,
        has_default_unit: true,
        example: "95%",
    };
    /// An attenuation or path loss, in dB, which is also the default unit.
    pub const LOSS_DB: Self = Self {
        units: &[unit("dB", &["db"], 1.0, 0)],
        decade: 0,
        has_default_unit: true,
        example: "155dB",
    };
    /// A rain rate, in mm/h.
    pub const RAIN_MM_H: Self =
        Self { units: RAIN_RATES, decade: 0, has_default_unit: false, example: "25mm/h" };
    /// A visibility in weather station data, in km. The accepted units include tens of metres.
    pub const VISIBILITY_KM: Self = Self { units: VISIBILITIES, ..Self::LENGTH_KM };
    /// A relative humidity in weather station data, in %, which is also the default unit. The unit
    /// `fraction` means 0 to 1.
    pub const HUMIDITY_PERCENT: Self = Self {
        units: &[
            unit("%", &["%", "percent", "pct", "%rh"], 1.0, 0),
            unit("fraction", &["fraction", "frac", "01", "1"], 1.0, 2),
        ],
        ..Self::PERCENT
    };
    /// A rainfall depth, in mm.
    pub const RAIN_MM: Self = Self {
        units: &[
            unit("mm", &["mm", "millimetre", "millimeter"], 1.0, 0),
            unit("in", &["in", "inch", "inches"], 25.4, 0),
        ],
        decade: 0,
        has_default_unit: false,
        example: "2mm",
    };
    /// A beam divergence angle, in mrad.
    pub const ANGLE_MRAD: Self =
        Self { units: ANGLES, decade: -3, has_default_unit: false, example: "1mrad" };
    /// An elevation angle, in degrees.
    pub const ANGLE_DEG: Self =
        Self { units: ELEVATIONS, decade: 0, has_default_unit: false, example: "30deg" };
    /// A water vapour density, in g/m³. There is no default unit, because a plain number could be a
    /// vapour pressure.
    pub const VAPOUR_G_M3: Self =
        Self { has_default_unit: false, example: "7.5g/m3", ..Self::WATER_G_M3 };
    /// A mass of water per mass of air, such as a specific humidity, in kg/kg.
    pub const MIXING_RATIO_KG_KG: Self =
        Self { units: MIXING_RATIOS, decade: 0, has_default_unit: false, example: "7g/kg" };
    /// A number of droplets per volume, per cm³.
    pub const NUMBER_PER_CM3: Self =
        Self { units: CONCENTRATIONS, decade: 0, has_default_unit: false, example: "100/cm3" };
    /// A short length, such as an aperture diameter, in m.
    pub const LENGTH_M: Self =
        Self { units: LENGTHS, decade: 0, has_default_unit: false, example: "10cm" };
    /// A radar cross-section, in m². The accepted units include dBsm.
    pub const AREA_M2: Self =
        Self { units: AREAS, decade: 0, has_default_unit: false, example: "1m2" };
    /// A power, in dBm. The accepted units include dBW and watts.
    pub const POWER_DBM: Self =
        Self { units: POWERS, decade: 0, has_default_unit: false, example: "10dBm" };
    /// An antenna gain, in dBi, which is also the default unit.
    pub const GAIN_DBI: Self = Self {
        units: &[unit("dBi", &["dbi", "db"], 1.0, 0)],
        decade: 0,
        has_default_unit: true,
        example: "50dBi",
    };
    /// A dimensionless number.
    pub const NUMBER: Self = Self {
        units: &[unit("none", &["1"], 1.0, 0)],
        decade: 0,
        has_default_unit: true,
        example: "1.5",
    };
}
