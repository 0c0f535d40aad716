#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fogtab_fuzz::profile(bytes));
