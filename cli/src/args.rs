//! The commands and their flags.

use crate::flags::{FIT, Flags, LINK, PLOT, QUERY};
use crate::output::Output;
use clap::{Args, Parser, Subcommand, value_parser};
use fogtab_input::Dimension;
use std::path::PathBuf;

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
A range is written as 100GHz..1THz, and a list as 50m,100m,500m.

Examples:
  fogtab query --frequency 300GHz --visibility 100m --fog advection
  fogtab query --frequency 300GHz --visibility 50m,100m,500m --fog advection
  fogtab query --wavelength 1550nm --visibility 0.25mi --contrast 5% --fog radiation --distance 500m
  fogtab query --frequency 100GHz..1THz --points 10 --visibility 50m --fog sea,inland --format csv
  fogtab query --frequency 300GHz --lwc 0.2 --effective-radius 8um --exact
  fogtab query --frequency 1THz --visibility 80m --measured 3.2dB/km@300GHz
  fogtab query --frequency 300GHz --spectrum droplets.csv
  fogtab query --frequency 3THz --spectrum series.csv --bins diameter_um:concentration_per_cm3
  fogtab query --input points.csv --fog advection")]
    Query(Box<QueryArgs>),
    /// A whole link: spreading, gas, fog and rain, in one condition, along a sweep or through a weather record
    #[command(after_help = "\
A range is written as 100GHz..1THz, and a list as 50m,100m,500m.

Examples:
  fogtab link --frequency 300GHz --distance 1km --visibility 100m --fog advection --budget 155dB
  fogtab link --frequency 300GHz --distance 1km --visibility 80m --lwc 0.2g/m3
  fogtab link --frequency 140GHz --distance 800m --rain 25mm/h --power 10dBm --tx-gain 50dBi --rx-gain 50dBi --sensitivity -55dBm
  fogtab link --wavelength 1550nm --distance 500m --visibility 300m --fog any --divergence 1mrad --aperture 10cm
  fogtab link --frequency 140GHz --elevation 30deg --height 20km --visibility 100m --fog sea --fog-top 200m
  fogtab link --frequency 252GHz..318GHz --points 12 --distance 1km --visibility 100m --fog sea --format csv
  fogtab link --frequency 300GHz --distance 1km --fog advection --weather weather.csv --budget 155dB")]
    Link(Box<LinkArgs>),
    /// A site's own fog from its measurements, and how the built-in fogs compare with them
    #[command(after_help = "\
The frequency, the wavelength and the temperature are those of a measured attenuation. Give them if
the file has no column for them.

Examples:
  fogtab fit pier.csv --contrast 5%
  fogtab fit pier.csv --contrast 5% --name pier -o pier.toml --plot fit.svg")]
    Fit(FitArgs),
    /// Draw a sweep of `query` or of `link`, or a table's error
    #[command(after_help = "\
A range is written as 100GHz..1THz, and a list as 50m,100m,500m.

Examples:
  fogtab plot --frequency 10GHz..10THz --visibility 100m --fog advection,radiation --p840 -o loss.svg
  fogtab plot --wavelength 1550nm --visibility 20m..5km --fog advection,radiation --kim -o laser.png
  fogtab plot --frequency 10GHz..1THz --visibility 100m --fog any --rain 25mm/h -o parts.svg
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
pub struct QueryArgs {
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub flags: Flags<QUERY>,
}

#[derive(Args)]
pub struct PlotArgs {
    /// Draw gas, fog, rain and their sum. Any of a link's own flags implies it
    #[arg(long)]
    pub link: bool,
    /// Add ITU-R P.840 for the same water content, dashed, up to 1 THz
    #[arg(long)]
    pub p840: bool,
    /// Add Kim's visibility formula, dashed, from 0.38 to 2.5 µm
    #[arg(long)]
    pub kim: bool,
    /// Draw the table's error against the exact integral instead
    #[arg(long, conflicts_with_all = ["p840", "kim", "link"])]
    pub error_map: bool,
    /// The picture: .svg or .png
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    #[command(flatten)]
    pub flags: Flags<PLOT>,
}

#[derive(Args)]
pub struct LinkArgs {
    /// Draw the sweep, or how often each loss is exceeded: .svg or .png
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
    /// Write the losses of each row of the weather record to this CSV file
    #[arg(long, value_name = "FILE", requires = "weather")]
    pub rows: Option<PathBuf>,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub flags: Flags<LINK>,
}

#[derive(Args)]
pub struct FitArgs {
    /// A delimited file with a visibility, and lwc_g_m3 or attenuation_db_per_km; or - for standard input
    pub file: PathBuf,
    /// Of the site's fog [default: site]
    #[arg(long)]
    pub name: Option<String>,
    /// Write the spec of NAME, NAME-low and NAME-high, for `generate`
    #[arg(short = 'o', long = "output", value_name = "FILE.toml")]
    pub spec: Option<PathBuf>,
    /// Draw the rows under the laws: .svg or .png
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub flags: Flags<FIT>,
}

#[derive(Args)]
pub struct GenerateArgs {
    /// thz, optical, rain, paper or a TOML file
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
    /// thz, optical, rain, paper or a file
    pub table: PathBuf,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct VerifyArgs {
    /// thz, optical, rain, paper or a file
    pub table: PathBuf,
    /// Repeat an earlier run's points [default: new ones each time]
    #[arg(long)]
    pub seed: Option<u32>,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct ExportArgs {
    /// thz, optical, rain, paper or a file
    pub table: PathBuf,
    /// .h5, .fogtab, .csv or .h
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
}

fn number(text: &str) -> Result<f64, String> {
    Dimension::NUMBER.parse(text)
}

#[derive(Args)]
pub struct MieArgs {
    /// The real part of the refractive index
    #[arg(long, allow_hyphen_values = true, value_parser = number)]
    pub n: f64,
    /// The imaginary part: m = n + ik, with k ≥ 0 for loss
    #[arg(long, allow_hyphen_values = true, value_parser = number)]
    pub k: f64,
    /// The size parameter, 2π radius / wavelength
    #[arg(long, allow_hyphen_values = true, value_parser = number)]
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
