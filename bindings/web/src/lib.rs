//! The page's side of WebAssembly. The page fills the buffer that [`buffer`] gives it, makes a
//! call, and reads any reply from the same place.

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

fn text() -> String {
    BUFFER.with_borrow(|bytes| String::from_utf8_lossy(bytes).into())
}

fn reply(json: &serde_json::Value) -> usize {
    BUFFER.set(json.to_string().into_bytes());
    BUFFER.with_borrow(Vec::len)
}

/// Makes the buffer this long, keeping what it holds, and gives its address.
#[unsafe(no_mangle)]
pub extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|bytes| {
        bytes.resize(length, 0);
        bytes.as_mut_ptr()
    })
}

/// Keeps the table in the buffer for good. False if it is damaged.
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

/// Reads flags and their texts, each ended by a zero byte. It leaves the report as JSON, and gives its length.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    let (text, engine) = (text(), Engine::with_tables(TABLES.get()).with_syntax(&fields::Labels));
    let words: Vec<&str> = text.split_terminator('\0').collect();
    let form = form::Form::read(&engine, words.as_chunks().0);
    reply(&report::of(&engine.with_clouds(&form.clouds), TABLES.get(), &form))
}

/// Leaves the declarations of the calculator's fields as JSON, and gives its length.
#[unsafe(no_mangle)]
pub extern "C" fn declarations() -> usize {
    reply(&fields::declarations())
}

/// Whether the text in the buffer reads as a wavelength.
#[unsafe(no_mangle)]
pub extern "C" fn is_wavelength() -> bool {
    Input::Wavelength.parse(&text()).is_ok()
}

/// In vacuum.
#[unsafe(no_mangle)]
pub extern "C" fn wavelength_um(frequency_ghz: f64) -> f64 {
    Wave::from_ghz(frequency_ghz).um()
}
