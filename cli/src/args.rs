//! The commands and their flags.

use crate::values::{self, Format, Span, quantity};
use clap::{ArgGroup, Args, Parser, Subcommand, value_parser};
use fogtab::Contrast;
use fogtab_generator::input::Dimension;
use fogtab_generator::internal::OutOfRange;
use std::path::PathBuf;

pub const DEFAULT_TEMPERATURE_C: f64 = 10.0;
pub const MAX_SWEEP_POINTS: u32 = 1_000_000;

/// What fog does to a terahertz or optical link, from the full Mie integral.
#[derive(Parser)]
#[command(
    name = "fogtab",
    version,
    after_help = "\
Examples:
  fogtab query --frequency 300GHz --visibility 100m --fog advection
  fogtab link --frequency 300GHz --distance 1km --visibility 100m --fog advection --budget 155dB

Each command's --help has more. Exit 2 is bad input, and 1 any other failure."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// The droplets' loss at a point, along a sweep, or for each row of a file
    #[command(after_help = "\
Examples:
  fogtab query --frequency 300GHz --visibility 100m --fog advection
  fogtab query --wavelength 1550nm --visibility 0.25mi --contrast 5% --fog radiation --distance 500m
  fogtab query --frequency 100GHz..1THz --points 10 --visibility 50m --fog sea,inland --format csv
  fogtab query --frequency 300GHz --lwc 0.2 --effective-radius 8um --exact
  fogtab query --frequency 300GHz --spectrum droplets.csv
  fogtab query --input points.csv --fog advection")]
    Query(Box<QueryArgs>),
    /// Free-space, gas and fog loss over a path, in one condition or through a weather record
    #[command(after_help = "\
Examples:
  fogtab link --frequency 300GHz --distance 1km --visibility 100m --fog advection --budget 155dB
  fogtab link --wavelength 1550nm --gas 0.2dB/km --distance 500m --visibility 300m --fog radiation
  fogtab link --frequency 300GHz --distance 1km --fog advection --weather weather.csv --budget 155dB")]
    Link(Box<LinkArgs>),
    /// Draw what `query` would print for a sweep, or a table's error
    #[command(after_help = "\
Examples:
  fogtab plot --frequency 10GHz..10THz --visibility 100m --fog advection,radiation --p840 -o loss.svg
  fogtab plot --wavelength 1550nm --visibility 20m..5km --fog advection,radiation --kim -o laser.png
  fogtab plot --error-map --table thz -o error.png")]
    Plot(Box<PlotArgs>),
    /// Build a table from a preset or a spec
    #[command(after_help = "\
Examples:
  fogtab generate thz -o thz.h5
  fogtab generate band.toml -o band.fogtab --threads 1")]
    Generate(GenerateArgs),
    /// Show a table's axes, fogs and measured errors
    #[command(after_help = "\
Examples:
  fogtab info thz
  fogtab info optical --format json")]
    Info(InfoArgs),
    /// Test a table's integrity, and its answers at random points
    #[command(after_help = "\
Examples:
  fogtab verify thz
  fogtab verify paper --seed 7")]
    Verify(VerifyArgs),
    /// Write a table as HDF5, compact, CSV or a C array
    #[command(after_help = "\
Examples:
  fogtab export optical -o optical.h5
  fogtab export paper -o table.h")]
    Export(ExportArgs),
    /// The efficiencies of one sphere
    #[command(after_help = "\
Examples:
  fogtab mie --n 1.5 --k 0.1 --x 10")]
    Mie(MieArgs),
    /// Zhang, Wang and Ma's published figures beside fogtab's
    #[command(after_help = "\
Examples:
  fogtab paper
  fogtab paper -o figures")]
    Paper(PaperArgs),
    /// Print a completion script for a shell
    #[command(after_help = "\
Examples:
  fogtab completions bash")]
    Completions {
        /// The shell; source the script from its start-up file
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Output {
    /// How results are printed [default: text; csv for --input]
    #[arg(long, value_enum, ignore_case = true)]
    pub format: Option<Format>,
}

/// What `query` and `plot` are asked.
#[derive(Args)]
pub struct Question {
    /// As 300GHz, or a sweep: 100GHz..1THz
    #[arg(long, allow_hyphen_values = true, value_parser = Span::parser(&Dimension::FREQUENCY_GHZ))]
    pub frequency: Option<Span>,
    /// As 1550nm, or a sweep: 1um..1mm
    #[arg(long, conflicts_with = "frequency", allow_hyphen_values = true, value_parser = Span::parser(&Dimension::WAVELENGTH_UM))]
    pub wavelength: Option<Span>,
    /// As 100m, or a sweep: 20m..1km
    #[arg(long, allow_hyphen_values = true, value_parser = Span::parser(&Dimension::LENGTH_KM))]
    pub visibility: Option<Span>,
    /// advection (sea), radiation (inland), shettle-fenn-1 to -4, or a table's own; several with commas
    #[arg(long, value_delimiter = ',')]
    pub fog: Vec<String>,
    /// As 10C, 283K or 50F [default: 10C]
    #[arg(long, allow_hyphen_values = true, value_parser = quantity(&Dimension::TEMPERATURE_C))]
    pub temperature: Option<f64>,
    /// The path's length, to get the loss over it in dB
    #[arg(long, allow_hyphen_values = true, value_parser = values::distance_km)]
    pub distance: Option<f64>,
    /// The contrast that defines the visibility: 2%, or 5% as weather stations report it
    #[arg(long, default_value = "2%", value_parser = values::contrast)]
    pub contrast: Contrast,
    /// Liquid water content in g/m³, with --effective-radius, --visibility or --fog
    #[arg(long, allow_hyphen_values = true, value_parser = quantity(&Dimension::WATER_G_M3))]
    pub lwc: Option<f64>,
    /// The droplets' effective radius, as 8um
    #[arg(long, value_name = "RADIUS", allow_hyphen_values = true, value_parser = quantity(&Dimension::SIZE_UM))]
    pub effective_radius: Option<f64>,
    /// A measured droplet spectrum; always exact
    #[arg(long, value_name = "FILE", conflicts_with_all = ["visibility", "fog", "lwc", "effective_radius"])]
    pub spectrum: Option<PathBuf>,
    /// The points of a sweep, evenly spaced in the logarithm [default: 50; 400 in a plot]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(2..=i64::from(MAX_SWEEP_POINTS)))]
    pub points: Option<u32>,
    /// thz, optical, paper or a file [default: thz, or optical below 20 µm]
    #[arg(long, value_name = "NAME|FILE")]
    pub table: Option<PathBuf>,
    /// Run the integral itself, with the table's water and fogs
    #[arg(long)]
    pub exact: bool,
    /// ellison-tkc, ellison, p840, paper, segelstein, an index such as 1.5+0.1i, or a file of wavelength, n and k; implies --exact
    #[arg(long, value_name = "MODEL", allow_hyphen_values = true)]
    pub water: Option<String>,
    /// What to do with a point outside the table
    #[arg(long, value_name = "ACTION", default_value = "error", value_parser = values::out_of_range())]
    pub out_of_range: OutOfRange,
}

#[derive(Args)]
pub struct QueryArgs {
    #[command(flatten)]
    pub question: Question,
    /// A delimited file of points, or - for standard input. Its columns win over flags
    #[arg(long, value_name = "FILE", conflicts_with = "points")]
    pub input: Option<PathBuf>,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct PlotArgs {
    #[command(flatten)]
    pub question: Question,
    /// Add ITU-R P.840 for the same water content, dashed, up to 1 THz
    #[arg(long)]
    pub p840: bool,
    /// Add Kim's visibility formula, dashed, from 0.38 to 2.5 µm
    #[arg(long)]
    pub kim: bool,
    /// Draw the table's error against the exact integral instead
    #[arg(long, conflicts_with_all = ["frequency", "wavelength", "visibility", "fog", "temperature", "distance", "lwc", "effective_radius", "spectrum", "points", "exact", "water", "p840", "kim"])]
    pub error_map: bool,
    /// The picture: .svg or .png
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
}

#[derive(Args)]
#[command(group(ArgGroup::new("wave").required(true).args(["frequency", "wavelength"])))]
#[command(group(ArgGroup::new("conditions").required(true).args(["visibility", "weather"])))]
pub struct LinkArgs {
    /// As 300GHz
    #[arg(long, allow_hyphen_values = true, value_parser = quantity(&Dimension::FREQUENCY_GHZ))]
    pub frequency: Option<f64>,
    /// As 1550nm
    #[arg(long, allow_hyphen_values = true, value_parser = quantity(&Dimension::WAVELENGTH_UM))]
    pub wavelength: Option<f64>,
    /// The path's length, as 1km
    #[arg(long, allow_hyphen_values = true, value_parser = values::distance_km)]
    pub distance: f64,
    /// As 100m
    #[arg(long, allow_hyphen_values = true, value_parser = quantity(&Dimension::LENGTH_KM))]
    pub visibility: Option<f64>,
    /// advection (sea), radiation (inland), shettle-fenn-1 to -4, or a table's own
    #[arg(long)]
    pub fog: String,
    /// As 10C, 283K or 50F
    #[arg(long, default_value = "10C", allow_hyphen_values = true, value_parser = quantity(&Dimension::TEMPERATURE_C))]
    pub temperature: f64,
    /// Relative humidity in percent
    #[arg(long, default_value = "100", allow_hyphen_values = true, value_parser = quantity(&Dimension::PERCENT))]
    pub humidity: f64,
    /// At the link's own height
    #[arg(long, default_value = "1013.25hPa", allow_hyphen_values = true, value_parser = quantity(&Dimension::PRESSURE_HPA))]
    pub pressure: f64,
    /// How much path loss the link tolerates, as 155dB
    #[arg(long, allow_hyphen_values = true, value_parser = quantity(&Dimension::LOSS_DB))]
    pub budget: Option<f64>,
    /// Gas loss in place of the model, which stops at 1 THz, as 0.2dB/km
    #[arg(long, allow_hyphen_values = true, value_parser = quantity(&Dimension::ATTENUATION_DB_PER_KM))]
    pub gas: Option<f64>,
    /// The contrast that defines the visibility [default: 2%; 5% with --weather]
    #[arg(long, value_parser = values::contrast)]
    pub contrast: Option<Contrast>,
    /// thz, optical, paper or a file [default: thz, or optical below 20 µm]
    #[arg(long, value_name = "NAME|FILE")]
    pub table: Option<PathBuf>,
    /// A site's weather record, or - for standard input
    #[arg(long, value_name = "FILE")]
    pub weather: Option<PathBuf>,
    /// The record's column for time, visibility, temperature, humidity, dew-point or pressure
    #[arg(long, value_name = "ROLE=NAME[:UNIT]", conflicts_with = "visibility")]
    pub column: Vec<String>,
    /// Write each row's losses to this CSV file
    #[arg(long, value_name = "FILE", conflicts_with = "visibility")]
    pub rows: Option<PathBuf>,
    /// Draw how often each loss is exceeded: .svg or .png
    #[arg(long, value_name = "FILE", conflicts_with = "visibility")]
    pub plot: Option<PathBuf>,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct GenerateArgs {
    /// thz, optical, paper or a TOML file
    #[arg(default_value = "thz")]
    pub spec: PathBuf,
    /// The table: .h5 or .fogtab, or any other format of `export`
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// The table is the same on any number [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

#[derive(Args)]
pub struct InfoArgs {
    /// thz, optical, paper or a file
    pub table: PathBuf,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct VerifyArgs {
    /// thz, optical, paper or a file
    pub table: PathBuf,
    /// Repeat an earlier run's points [default: new ones each time]
    #[arg(long)]
    pub seed: Option<u32>,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct ExportArgs {
    /// thz, optical, paper or a file
    pub table: PathBuf,
    /// .h5, .fogtab, .csv or .h
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
}

#[derive(Args)]
pub struct MieArgs {
    /// The real part of the refractive index
    #[arg(long, allow_hyphen_values = true, value_parser = quantity(&Dimension::NUMBER))]
    pub n: f64,
    /// The imaginary part: m = n + ik, with k ≥ 0 for loss
    #[arg(long, allow_hyphen_values = true, value_parser = quantity(&Dimension::NUMBER))]
    pub k: f64,
    /// The size parameter, 2π radius / wavelength
    #[arg(long, allow_hyphen_values = true, value_parser = quantity(&Dimension::NUMBER))]
    pub x: f64,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct PaperArgs {
    /// Also draw the paper's three figures into this folder
    #[arg(short = 'o', long = "output", value_name = "DIR")]
    pub folder: Option<PathBuf>,
    /// Draw PNG in place of SVG
    #[arg(long, requires = "folder")]
    pub png: bool,
    #[command(flatten)]
    pub output: Output,
}
