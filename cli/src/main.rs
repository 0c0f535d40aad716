//! The `fogtab` command, which calculates fog attenuation and link budgets.
//!
//! This crate parses arguments and writes reports and plots. The physics is in the library crates.
//! Start at `args` for the commands, and at `run` below for the module that handles each one.

mod args;
mod failure;
mod files;
mod fit;
mod flags;
mod link;
mod output;
mod paper;
mod picture;
mod plot;
mod query;
mod report;
mod tables;
mod terminal;

use args::{Cli, Command, MieArgs};
use clap::{CommandFactory, Parser};
use failure::{Failure, Outcome};
use fogtab_generator::{RefractiveIndex, sphere};
use report::Report;
use std::process::ExitCode;

fn main() -> ExitCode {
    let outcome = match Cli::try_parse() {
        Ok(cli) => run(cli.command),
        Err(error) => Err(Failure::from_arguments(&error)),
    };
    outcome.map_or_else(terminal::report_failure, |()| ExitCode::SUCCESS)
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Generate(args) => tables::generate(&args),
        Command::Query(args) => query::run(&args),
        Command::Link(args) => link::run(&args),
        Command::Fit(args) => fit::run(&args),
        Command::Plot(args) => plot::run(&args),
        Command::Mie(args) => mie(&args),
        Command::Info(args) => tables::info(&args),
        Command::Verify(args) => tables::verify(&args),
        Command::Export(args) => tables::export(&args),
        Command::Paper(args) => paper::run(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "fogtab", &mut script);
            terminal::print(&String::from_utf8_lossy(&script))
        }
    }
}

fn mie(args: &MieArgs) -> Outcome {
    let efficiencies = sphere(RefractiveIndex::new(args.n, args.k)?, args.x)?;
    let mut report = Report::default();
    for (key, value) in [
        ("qext", efficiencies.qext),
        ("qsca", efficiencies.qsca),
        ("qabs", efficiencies.qabs),
        ("qback", efficiencies.qback),
        ("g", efficiencies.g),
        ("qphase", efficiencies.qphase),
    ] {
        report.key(key, value).line(key, fogtab_input::digits(value, 9));
    }
    report.print(&args.output)
}
