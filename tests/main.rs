//! Tests across the crates. Expected values come from `reference/`, from publications or from
//! closed forms.

mod bands;
mod command_line;
mod damage;
mod docs;
mod fit;
mod fogs;
mod frozen_files;
mod fuzz_targets;
mod gas;
mod generation;
mod haze;
mod idle_inputs;
mod input_forms;
mod line_lists;
mod links;
mod lists;
mod measured;
mod overwriting;
mod paper;
mod properties;
mod rain;
mod released_commands;
#[path = "released/98c1fbe/program.rs"]
mod released_links;
#[path = "released/6cf97d1/program.rs"]
mod released_measurements;
#[path = "released/program.rs"]
mod released_program;
mod schema;
mod series;
mod slant;
mod spheres_and_water;
mod support;
mod tables;
mod weather;
mod weather_advice;
mod weather_counting;
mod weather_files;
mod weather_meaning;
mod weather_traps;
mod weather_water;
mod whole_links;

#[test]
fn the_rust_programs_of_the_docs_are_the_ones_that_are_run() {
    for (page, program) in [
        (include_str!("../README.md"), include_str!("examples/readme.rs")),
        (include_str!("../docs/rust.md"), include_str!("examples/rust.rs")),
    ] {
        assert!(page.contains(&format!("```rust\n{program}```")), "{program}");
    }
}

macro_rules! run_example {
    ($name:ident, $file:literal) => {
        mod $name {
            include!($file);

            #[test]
            fn runs() {
                main().unwrap();
            }
        }
    };
}
run_example!(readme_example, "examples/readme.rs");
run_example!(rust_example, "examples/rust.rs");
