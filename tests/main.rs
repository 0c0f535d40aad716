//! Tests across the crates. Expected values come from `reference/`, from publications or from
//! closed forms.

mod command_line;
mod damage;
mod docs;
mod fogs;
mod frozen_files;
mod fuzz_targets;
mod generation;
mod input_forms;
mod links;
mod paper;
mod properties;
mod spheres_and_water;
mod support;
mod tables;
mod weather;
