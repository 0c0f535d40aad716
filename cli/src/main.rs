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
mod mie;
mod output;
mod paper;
mod phase_plot;
mod picture;
mod plot;
mod query;
mod report;
mod tables;
mod terminal;

use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use failure::{Failure, Outcome};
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
        Command::Mie(args) => mie::run(&args),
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
