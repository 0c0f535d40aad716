//! `make bench`: times fogtab against interpn, itu-rs and scatrs. An argument selects one group:
//! `queries`, `link-table`, `links`, `bands`, `spheres`, `tables` or `commands`.

mod bands;
mod commands;
mod generation;
mod link_table;
mod links;
mod queries;
mod timing;

use std::error::Error;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome {
    let groups = [
        ("queries", queries::run as fn() -> Outcome),
        ("link-table", link_table::run),
        ("links", links::run),
        ("bands", bands::run),
        ("spheres", generation::spheres),
        ("tables", generation::tables),
        ("commands", commands::run),
    ];
    let wanted = std::env::args().nth(1);
    let chosen: Vec<_> = groups
        .iter()
        .filter(|group| wanted.as_deref().is_none_or(|name| name == group.0))
        .collect();
    if chosen.is_empty() {
        return Err(
            "unknown group; choose queries, link-table, links, bands, spheres, tables or commands"
                .into(),
        );
    }
    let cpu = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = cpu.lines().find_map(|line| line.strip_prefix("model name")?.split(": ").nth(1));
    println!(
        "{}, {} cores",
        model.unwrap_or(std::env::consts::ARCH),
        std::thread::available_parallelism()?
    );
    for (name, run) in chosen {
        println!("\n{name}");
        run()?;
    }
    Ok(())
}
