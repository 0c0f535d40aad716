//! Damaged, senseless and newer tables.

use crate::fuzz_targets::sealed;
use crate::support::*;
use fogtab::{FormatError, Table};
use rayon::prelude::*;

fn frozen(name: &str) -> Vec<u8> {
    std::fs::read(in_repository(&format!("tests/frozen/{name}"))).unwrap()
}

fn patched(at: usize, patch: &[u8]) -> Vec<u8> {
    let mut bytes = frozen("small-v1.fogtab");
    bytes[at..at + patch.len()].copy_from_slice(patch);
    sealed(bytes)
}

#[test]
fn every_truncation_and_every_flipped_bit_of_a_compact_table_is_refused() {
    let whole = frozen("small-v1.fogtab");
    for at in 0..whole.len() {
        assert!(Table::from_bytes(&whole[..at]).is_err());
        for bit in 0..8 {
            let mut bytes = whole.clone();
            bytes[at] ^= 1 << bit;
            assert!(Table::from_bytes(&bytes).is_err());
        }
    }
}

#[test]
fn every_truncation_and_a_flip_in_every_byte_of_hdf5_gives_an_error_or_the_same_table() {
    let (whole, expected, folder) =
        (frozen("small-v1.h5"), frozen("small-v1.fogtab"), Folder::new());
    (0..whole.len()).into_par_iter().for_each(|at| {
        let (mut flipped, name) = (whole.clone(), format!("{at}.h5"));
        flipped[at] ^= 1 << fastrand::Rng::with_seed(at as u64).u8(..8);
        for bytes in [&whole[..at], &flipped] {
            match Table::open(folder.write(&name, bytes).path(&name)) {
                Ok(table) => assert!(table.as_bytes() == expected, "byte {at}"),
                Err(error) => assert_eq!(error.to_string().lines().count(), 1),
            }
            std::fs::remove_file(folder.path(&name)).unwrap();
        }
    });
}

#[test]
fn senseless_content_under_a_valid_checksum_is_refused() {
    // The offsets of docs/formats.md. This table's axes are even, so its fogs start at 168.
    let last_value = frozen("small-v1.fogtab").len() - 8;
    for (at, patch, words) in [
        (last_value, &f32::NAN.to_le_bytes()[..], "not a number"),
        (last_value, &1e30f32.to_le_bytes(), "out of bounds"),
        (32, &f64::NAN.to_le_bytes(), "tolerance"),
        (120, &1e6f64.to_le_bytes(), "unsorted"),
        (120, &f64::NAN.to_le_bytes(), "unsorted"),
        (136, &(-1f64).to_le_bytes(), "unsorted"),
        (100, &u32::MAX.to_le_bytes(), "too many nodes"),
        (100, &[0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0], "2^24 nodes"),
        (100, &[4], "do not add up"),
        (96, &[9], "unknown spacing"),
        (20, &u32::MAX.to_le_bytes(), "number of fog types"),
        (24, &u32::MAX.to_le_bytes(), "length of a text"),
        (16, &[2], "lacks attenuation"),
        (168, b"<b>", "invalid name"),
        (168 + 64, &(-1f64).to_le_bytes(), "invalid model parameters"),
    ] {
        let message = Table::from_bytes(&patched(at, patch)).unwrap_err().to_string();
        assert!(message.contains(words), "at {at}: {message}");
    }
}

#[test]
fn a_newer_format_says_to_upgrade() {
    assert_eq!(Table::from_bytes(&patched(8, &[2])).unwrap_err(), FormatError::NewerVersion(2));
    Folder::new().write("new.fogtab", patched(8, &[2])).fails(
        "info new.fogtab",
        2,
        "upgrade fogtab",
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_header_that_claims_gigabytes_is_refused_under_a_memory_cap() {
    for (length, words) in [(u32::MAX, "limit of 1 GiB"), (1 << 30, "truncated")] {
        let mut bytes = frozen("small-v1.fogtab");
        bytes[12..16].copy_from_slice(&length.to_le_bytes());
        let (code, _, errors) = Folder::new()
            .write("big.fogtab", bytes)
            .shell("ulimit -v 1000000; fogtab info big.fogtab");
        assert!(code == Some(2) && errors.contains(words), "{errors}");
    }
}
