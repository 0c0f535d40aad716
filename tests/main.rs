//! Tests across the crates. Expected values come from `reference/`, from publications or from
//! closed forms.

mod antennas;
mod bands;
mod command_line;
mod damage;
mod docs;
mod droplet_files;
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
mod link_properties;
mod link_tables;
mod links;
mod lists;
mod measured;
mod model_fields;
mod overwriting;
mod paper;
mod particles;
mod phase_function;
mod profiles;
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
mod small_tables;
mod spheres_and_water;
mod support;
mod tables;
mod text_options;
mod validation;
mod weather;
mod weather_advice;
mod weather_counting;
mod weather_files;
mod weather_guesses;
mod weather_meaning;
mod weather_providers;
mod weather_traps;
mod weather_unused;
mod weather_water;
mod whole_links;

mod readme_program {
    include!("readme_program.rs");

    #[test]
    fn is_the_one_in_the_readme_and_runs() {
        let program = include_str!("readme_program.rs");
        assert!(include_str!("../README.md").contains(&format!("```rust\n{program}```")));
        main().unwrap();
    }
}
