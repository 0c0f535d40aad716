//! The groups of flags that several commands share.

use crate::failure::Outcome;
use crate::terminal;
use crate::values::{self, input, span};
use clap::{Args, value_parser};
use fogtab::link::{Cloud, Polarisation};
use fogtab::{Contrast, RainModel};
use fogtab_generator::Spectrum;
use fogtab_input::Span;
use fogtab_scenario::MeasuredLoss;
use fogtab_scenario::link::{Input, parse_cloud, polarisation_named, rain_model_named};
use fogtab_scenario::weather::Site;
use std::path::PathBuf;

/// The wave, the path and the fog's density.
#[derive(Args)]
pub struct PathArgs {
    /// As 300GHz, or a sweep: 100GHz..1THz
    #[arg(long, allow_hyphen_values = true, value_parser = span(Input::Frequency))]
    pub frequency: Option<Span>,
    /// As 1550nm, or a sweep: 1um..1mm
    #[arg(long, conflicts_with = "frequency", allow_hyphen_values = true, value_parser = span(Input::Wavelength))]
    pub wavelength: Option<Span>,
    /// The path's length, as 1km; a link's may sweep: 100m..3km
    #[arg(long, allow_hyphen_values = true, value_parser = span(Input::Distance))]
    pub distance: Option<Span>,
    /// As 100m, or a sweep: 20m..1km
    #[arg(long, allow_hyphen_values = true, value_parser = span(Input::Visibility))]
    pub visibility: Option<Span>,
    /// As 10C, 283K or 50F [default: 10C]
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::Temperature))]
    pub temperature: Option<f64>,
    /// The contrast that defines the visibility: 2%, or 5% as weather stations report it [default: 2%; 5% with --weather]
    #[arg(long, value_parser = values::contrast)]
    pub contrast: Option<Contrast>,
    /// The points of a sweep, evenly spaced in the logarithm [default: 50; 400 in a plot]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(2..=1_000_000))]
    pub points: Option<u32>,
    /// thz, optical, paper or a file [default: thz, or optical below 20 µm]
    #[arg(long, value_name = "NAME|FILE")]
    pub table: Option<PathBuf>,
}

/// What is known of the droplets besides their visibility.
#[derive(Args)]
pub struct MeasuredFlags {
    /// Liquid water content, as 0.2g/m3: with --visibility, --effective-radius or --fog, or alone for a range
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::WaterContent), help_heading = "What was measured")]
    pub lwc: Option<f64>,
    /// The droplets' effective radius, as 8um
    #[arg(long, value_name = "RADIUS", allow_hyphen_values = true, value_parser = input(Input::EffectiveRadius), help_heading = "What was measured")]
    pub effective_radius: Option<f64>,
    /// The droplets' own loss at one wave, as 3.2dB/km@300GHz; with --visibility it gives the droplets
    #[arg(
        long,
        value_name = "LOSS@WAVE",
        allow_hyphen_values = true,
        help_heading = "What was measured"
    )]
    pub measured: Option<MeasuredLoss>,
    /// A measured droplet spectrum; always exact
    #[arg(long, value_name = "FILE", conflicts_with_all = ["visibility", "fog", "lwc", "effective_radius", "measured"], help_heading = "What was measured")]
    pub spectrum: Option<PathBuf>,
}

impl MeasuredFlags {
    /// A single spectrum, with a note on how its columns were understood.
    pub fn read_spectrum(&self) -> Outcome<Option<Spectrum>> {
        let spectrum = self.spectrum.as_ref().map(Spectrum::from_csv).transpose()?;
        Ok(spectrum
            .inspect(|spectrum| terminal::note(&format!("spectrum: {}", spectrum.reading()))))
    }
}

/// What a link has besides its fog.
#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "The rest of the link")]
pub struct LinkFlags {
    /// Relative humidity in percent [default: 100]
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::Humidity))]
    pub humidity: Option<f64>,
    /// In place of --humidity, as 8C
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::DewPoint))]
    pub dew_point: Option<f64>,
    /// In place of --humidity, as 7.5g/m3
    #[arg(long, alias = "vapor", allow_hyphen_values = true, value_parser = input(Input::Vapour))]
    pub vapour: Option<f64>,
    /// At the link's own height [default: 1013.25hPa]
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::Pressure))]
    pub pressure: Option<f64>,
    /// As 25mm/h, from 0 to 200
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::Rain))]
    pub rain: Option<f64>,
    /// p838, weibull or marshall-palmer [default: p838 up to 1 THz, weibull above]
    #[arg(long, value_name = "MODEL", value_parser = rain_model_named)]
    pub rain_model: Option<RainModel>,
    /// circular, horizontal or vertical, for p838 [default: circular]
    #[arg(long, alias = "polarization", value_parser = polarisation_named)]
    pub polarisation: Option<Polarisation>,
    /// A table of rain from `generate`, in place of the built-in one
    #[arg(long, value_name = "FILE")]
    pub rain_table: Option<PathBuf>,
    /// A HITRAN line list, in place of the built-in lines from 1 to 15 THz
    #[arg(long, value_name = "FILE.par")]
    pub lines: Option<PathBuf>,
    /// MT_CKD's continuum, in place of the built-in one
    #[arg(long, value_name = "FILE.nc", requires = "lines")]
    pub continuum: Option<PathBuf>,
    /// Gas loss in place of every model, as 0.2dB/km
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::Gas))]
    pub gas: Option<f64>,
    /// A beam's full angle, as 1mrad
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::Divergence))]
    pub divergence: Option<f64>,
    /// The diameter of the beam's receiver, as 10cm
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::Aperture))]
    pub aperture: Option<f64>,
    /// A radar target's cross-section, as 1m2 or -10dBsm
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::Target))]
    pub target: Option<f64>,
    /// How much path loss the link tolerates, as 155dB
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::Budget))]
    pub budget: Option<f64>,
    /// The transmitter's, as 10dBm or 10mW; in place of --budget
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::Power))]
    pub power: Option<f64>,
    /// The sending antenna's, as 50dBi [default: 0dBi]
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::TxGain))]
    pub tx_gain: Option<f64>,
    /// The receiving antenna's [default: 0dBi]
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::RxGain))]
    pub rx_gain: Option<f64>,
    /// The least power that the receiver needs, as -55dBm
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::Sensitivity))]
    pub sensitivity: Option<f64>,
}

/// Two of an elevation, a height and a distance make a path climb.
#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "A path that climbs")]
pub struct SlantFlags {
    /// From 1deg to 90deg, or a sweep: 5deg..90deg. It needs --height or --distance
    #[arg(long, allow_hyphen_values = true, value_parser = span(Input::Elevation))]
    pub elevation: Option<Span>,
    /// Of the far end above the ground, as 20km, or a sweep
    #[arg(long, allow_hyphen_values = true, value_parser = span(Input::Height))]
    pub height: Option<Span>,
    /// The lower end's height above the sea, where the weather holds, up to 5km [default: 0m]
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::Ground))]
    pub ground: Option<f64>,
    /// The fog's depth, as 200m. It has no default
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::FogTop))]
    pub fog_top: Option<f64>,
    /// As 1km..1.5km:0.3g/m3:8um; with no radius, a range. It may be given several times
    #[arg(long, value_name = "BASE..TOP:WATER[:RADIUS]", allow_hyphen_values = true, value_parser = parse_cloud)]
    pub cloud: Vec<Cloud>,
    /// Where the rain starts [default: 360m above the level of 0 °C]
    #[arg(long, allow_hyphen_values = true, value_parser = input(Input::RainTop))]
    pub rain_top: Option<f64>,
}

#[derive(Args)]
#[command(next_help_heading = "A weather record")]
pub struct RecordFlags {
    /// A site's weather record: plain, gzip or zip, or - for standard input. Several are joined by time
    #[arg(long, value_name = "FILE")]
    pub weather: Vec<PathBuf>,
    /// iowa, noaa-lcd, noaa-isd, noaa-ghcnh, eccc, dwd, knmi, open-meteo, epw, metar or plain [default: as its header shows]
    #[arg(long, value_name = "NAME", requires = "weather")]
    pub provider: Option<String>,
    /// Which of its stations to take
    #[arg(long, value_name = "ID", allow_negative_numbers = true, requires = "weather")]
    pub station: Option<String>,
    /// Degrees north and east, for a US airport's nights; and a height such as 1655m, for the pressure
    #[arg(long, value_name = "LAT,LON[,HEIGHT]", allow_hyphen_values = true, requires = "weather")]
    pub site: Option<Site>,
    /// Its column for time, hour, visibility, temperature, humidity, dew-point, pressure, altimeter, rain, lwc, weather, station, latitude or longitude. NAME may be #25, or none
    #[arg(long, value_name = "ROLE=NAME[:UNIT]", requires = "weather")]
    pub column: Vec<String>,
    /// Write each row's losses to this CSV file
    #[arg(long, value_name = "FILE", requires = "weather")]
    pub rows: Option<PathBuf>,
}
