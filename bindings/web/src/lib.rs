//! The WebAssembly module of fogtab's web calculator. Its only caller is `page/engine.ts`.
//!
//! Data crosses the boundary in one shared buffer. JavaScript sizes it with [`buffer`], writes the
//! argument into it, calls a function such as [`answer`], and reads any reply from the same buffer.

mod charts;
mod equivalents;
mod fields;
mod form;
mod report;

use fogtab::link::Models;
use fogtab::{Table, Wave};
use fogtab_scenario::link::{Engine, Input};
use std::cell::{Cell, RefCell};

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static TABLES: Cell<Models<'static>> = Cell::new(Models::default().with_built_in_gas());
}

fn buffer_text() -> String {
    BUFFER.with_borrow(|bytes| String::from_utf8_lossy(bytes).into())
}

fn reply(json: &serde_json::Value) -> usize {
    BUFFER.set(json.to_string().into_bytes());
    BUFFER.with_borrow(Vec::len)
}

/// Resizes the shared buffer to `length` bytes, keeping its contents, and returns its address.
#[unsafe(no_mangle)]
pub extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|bytes| {
        bytes.resize(length, 0);
        bytes.as_mut_ptr()
    })
}

/// Loads the compact table in the buffer and keeps it for the life of the module.
///
/// Returns false if the bytes are not a valid table.
#[unsafe(no_mangle)]
pub extern "C" fn load_table() -> bool {
    let Ok(table) = Table::from_vec(BUFFER.take()) else { return false };
    let (table, mut tables) = (&*Box::leak(Box::new(table)), TABLES.get());
    match (table.is_rain(), table.wave_range().contains(&Wave::from_um(1.0))) {
        (true, _) => tables.rain_table = Some(table),
        (false, true) => tables.optical_table = Some(table),
        (false, false) => tables.fog_table = Some(table),
    }
    TABLES.set(tables);
    true
}

/// Evaluates the link in the buffer, given as alternating flags and values that each end with a zero byte.
///
/// Writes the report to the buffer as JSON, and returns its length in bytes.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    let (text, engine) =
        (buffer_text(), Engine::with_tables(TABLES.get()).with_syntax(&fields::Labels));
    let words: Vec<&str> = text.split_terminator('\0').collect();
    let form = form::Form::read(&engine, words.as_chunks().0);
    reply(&report::to_json(&engine.with_clouds(&form.clouds), TABLES.get(), &form))
}

/// Writes the declarations of the calculator's fields to the buffer as JSON, and returns the length in bytes.
#[unsafe(no_mangle)]
pub extern "C" fn declarations() -> usize {
    reply(&fields::declarations())
}

/// Returns whether the text in the buffer is a wavelength, such as `1550nm`.
#[unsafe(no_mangle)]
pub extern "C" fn is_wavelength() -> bool {
    Input::Wavelength.parse(&buffer_text()).is_ok()
}

/// Converts a frequency in GHz to the wavelength in vacuum, in µm.
#[unsafe(no_mangle)]
pub extern "C" fn wavelength_um(frequency_ghz: f64) -> f64 {
    Wave::from_ghz(frequency_ghz).um()
}
