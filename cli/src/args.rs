//! The commands and their flags.

use crate::flags::{FIT, Flags, GENERATE, LINK, MIE, PLOT, QUERY};
use crate::output::Output;
use clap::{Args, Parser, Subcommand, value_parser};
use fogtab_input::Dimension;
use std::path::PathBuf;

/// Calculate fog attenuation from Mie theory for mmWave, sub-THz, terahertz and free-space optical (FSO) links.
#[derive(Parser)]
#[command(
    name = "fogtab",
    version,
    after_help = "\
Examples:
  fogtab query --frequency 300GHz --visibility 100m --fog advection
  fogtab link --frequency 300GHz --distance 1km --visibility 100m --fog advection --budget 155dB

Run `fogtab COMMAND --help` for a command's flags and more examples.
The exit status is 0 on success, 2 for invalid input and 1 for any other failure."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Calculate the specific attenuation of fog (dB/km) for one case, a sweep or each row of a file
    #[command(after_help = "\
To sweep an input, give a range such as 100GHz..1THz or a list such as 50m,100m,500m.

Examples:
  fogtab query --frequency 300GHz --visibility 100m --fog advection
  fogtab query --frequency 300GHz --visibility 50m,100m,500m --fog advection
  fogtab query --wavelength 1550nm --visibility 0.25mi --contrast 5% --fog radiation --distance 500m
  fogtab query --frequency 100GHz..1THz --points 10 --visibility 50m --fog sea,inland --format csv
  fogtab query --frequency 300GHz --lwc 0.2 --effective-radius 8um --exact
  fogtab query --wavelength 10.6um --visibility 100m --fog advection --angles 0deg,2deg,30deg
  fogtab query --frequency 1THz --visibility 80m --measured 3.2dB/km@300GHz
  fogtab query --frequency 300GHz --spectrum droplets.csv
  fogtab query --frequency 3THz --spectrum series.csv --bins diameter_um:concentration_per_cm3
  fogtab query --input points.csv --fog advection")]
    Query(Box<QueryArgs>),
    /// Calculate path loss and link margin with gaseous absorption, fog, cloud and rain, or availability from weather station data
    #[command(after_help = "\
To sweep an input, give a range such as 100GHz..1THz or a list such as 50m,100m,500m.

Examples:
  fogtab link --frequency 300GHz --distance 1km --visibility 100m --fog advection --budget 155dB
  fogtab link --frequency 300GHz --distance 1km --visibility 80m --lwc 0.2g/m3
  fogtab link --frequency 140GHz --distance 800m --rain 25mm/h --power 10dBm --tx-gain 50dBi --rx-gain 50dBi --sensitivity -55dBm
  fogtab link --wavelength 1550nm --distance 500m --visibility 300m --fog any --divergence 1mrad --aperture 10cm
  fogtab link --frequency 140GHz --elevation 30deg --height 20km --visibility 100m --fog sea --fog-top 200m
  fogtab link --frequency 252GHz..318GHz --points 12 --distance 1km --visibility 100m --fog sea --format csv
  fogtab link --frequency 300GHz --distance 1km --fog advection --weather weather.csv --budget 155dB")]
    Link(Box<LinkArgs>),
    /// Fit a fog model to measurements from a site, and compare the built-in fog types with them
    #[command(after_help = "\
--frequency, --wavelength and --temperature state the conditions under which the specific attenuation
was measured. Give them if the file has no column for them.

Examples:
  fogtab fit pier.csv --contrast 5%
  fogtab fit pier.csv --contrast 5% --name pier -o pier.toml --plot fit.svg")]
    Fit(FitArgs),
    /// Plot a `query` or `link` sweep, a phase function, or the interpolation error of a table
    #[command(after_help = "\
To sweep an input, give a range such as 100GHz..1THz or a list such as 50m,100m,500m.

Examples:
  fogtab plot --frequency 10GHz..10THz --visibility 100m --fog advection,radiation --p840 -o loss.svg
  fogtab plot --wavelength 1550nm --visibility 20m..5km --fog advection,radiation --kim -o laser.png
  fogtab plot --frequency 10GHz..1THz --visibility 100m --fog any --rain 25mm/h -o parts.svg
  fogtab plot --wavelength 10.6um --visibility 100m --fog advection,radiation --angles 0deg..180deg -o angles.svg
  fogtab plot --error-map --table thz -o error.png")]
    Plot(Box<PlotArgs>),
    /// Generate a lookup table from a preset or a TOML specification
    #[command(after_help = "\
Examples:
  fogtab generate thz -o thz.h5
  fogtab generate band.toml -o band.fogtab --threads 1")]
    Generate(GenerateArgs),
    /// Show a table's axes, fog types and measured interpolation errors
    #[command(after_help = "\
Examples:
  fogtab info thz
  fogtab info optical --format json")]
    Info(InfoArgs),
    /// Check a table's integrity, and compare it with the exact Mie integral at random points
    #[command(after_help = "\
Examples:
  fogtab verify thz
  fogtab verify paper --seed 7")]
    Verify(VerifyArgs),
    /// Convert a table to HDF5, the compact .fogtab format, CSV or a C array
    #[command(after_help = "\
Examples:
  fogtab export optical -o optical.h5
  fogtab export paper -o table.h")]
    Export(ExportArgs),
    /// Calculate the Mie efficiencies, asymmetry parameter and phase function of a single sphere
    #[command(after_help = "\
qext, qsca, qabs and qback are the extinction, scattering, absorption and radar backscatter efficiencies.
g is the asymmetry parameter, and qphase is the phase efficiency, which is positive for a delay.

Examples:
  fogtab mie --n 1.5 --k 0.1 --x 10
  fogtab mie --n 1.33 --k 0 --x 50 --angles 0deg..180deg --format csv")]
    Mie(MieArgs),
    /// Compare fogtab's specific attenuation with the values published by Zhang, Wang and Ma
    #[command(after_help = "\
The paper is Zhang, Wang and Ma, \"On The Extinction Characteristics of Terahertz Wave in Fog\".

Examples:
  fogtab paper
  fogtab paper -o figures")]
    Paper(PaperArgs),
    /// Print a completion script for a shell
    #[command(after_help = "\
Examples:
  fogtab completions bash")]
    Completions {
        /// The shell to write the script for. Source the script from that shell's start-up file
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
    /// Plot gaseous absorption, fog, cloud and rain attenuation and their total. Implied by any flag that only `link` takes
    #[arg(long)]
    pub link: bool,
    /// Add a dashed curve for ITU-R P.840 at the same liquid water content (up to 1 THz)
    #[arg(long)]
    pub p840: bool,
    /// Add a dashed curve for the Kim visibility model (0.38 to 2.5 µm)
    #[arg(long)]
    pub kim: bool,
    /// Plot a map of the table's interpolation error, relative to the exact Mie integral, instead of a sweep
    #[arg(long, conflicts_with_all = ["p840", "kim", "link"])]
    pub error_map: bool,
    /// The image file to write: .svg or .png
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    #[command(flatten)]
    pub flags: Flags<PLOT>,
}

#[derive(Args)]
pub struct LinkArgs {
    /// Plot the sweep to this .svg or .png file. With --weather, plot the attenuation exceeded for each percentage of the time
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
    /// Write the path loss and its components for each weather observation to this CSV file
    #[arg(long, value_name = "FILE", requires = "weather")]
    pub rows: Option<PathBuf>,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub flags: Flags<LINK>,
}

#[derive(Args)]
pub struct FitArgs {
    /// A CSV or other delimited file with a visibility column and either lwc_g_m3 or attenuation_db_per_km, or with lwc_g_m3 and effective_radius_um. Use - for standard input
    pub file: PathBuf,
    /// The name of the fitted fog type [default: site]
    #[arg(long)]
    pub name: Option<String>,
    /// Write a table specification for `generate`, with the fog types NAME, NAME-low and NAME-high
    #[arg(short = 'o', long = "output", value_name = "FILE.toml")]
    pub spec: Option<PathBuf>,
    /// Plot the measurements with the fitted and built-in fog models to this .svg or .png file
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub flags: Flags<FIT>,
}

#[derive(Args)]
pub struct GenerateArgs {
    /// A preset (thz, optical, rain or paper), or a TOML specification file
    #[arg(default_value = "thz")]
    pub spec: PathBuf,
    /// The table file to write: .h5, .fogtab or any other format that `export` writes
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// The number of threads, which does not affect the result [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    #[command(flatten)]
    pub flags: Flags<GENERATE>,
}

#[derive(Args)]
pub struct InfoArgs {
    /// A built-in table (thz, optical, rain or paper), or a table file
    pub table: PathBuf,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct VerifyArgs {
    /// A built-in table (thz, optical, rain or paper), or a table file
    pub table: PathBuf,
    /// The random seed, to repeat the points of an earlier run [default: a new seed each time]
    #[arg(long)]
    pub seed: Option<u32>,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct ExportArgs {
    /// A built-in table (thz, optical, rain or paper), or a table file
    pub table: PathBuf,
    /// The file to write. Its extension selects the format: .h5, .fogtab, .csv or .h
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
}

fn parse_number(text: &str) -> Result<f64, String> {
    Dimension::NUMBER.parse(text)
}

#[derive(Args)]
pub struct MieArgs {
    /// The real part of the refractive index
    #[arg(long, allow_hyphen_values = true, value_parser = parse_number)]
    pub n: f64,
    /// The imaginary part of the refractive index m = n + ik, with k ≥ 0 for absorption
    #[arg(long, allow_hyphen_values = true, value_parser = parse_number)]
    pub k: f64,
    /// The size parameter, 2π radius / wavelength
    #[arg(long, allow_hyphen_values = true, value_parser = parse_number)]
    pub x: f64,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub flags: Flags<MIE>,
}

#[derive(Args)]
pub struct PaperArgs {
    /// Also reproduce the paper's three figures in this folder
    #[arg(short = 'o', long = "output", value_name = "DIR")]
    pub folder: Option<PathBuf>,
    /// Write the figures as PNG instead of SVG
    #[arg(long, requires = "folder")]
    pub png: bool,
    #[command(flatten)]
    pub output: Output,
}
