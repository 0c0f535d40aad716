//! Checks that the committed header matches the source. `FOGTAB_RENEW_HEADER` regenerates it first.

use std::path::Path;

#[test]
fn the_committed_header_is_what_cbindgen_writes() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(folder.join("cbindgen.toml")).unwrap();
    let mut fresh = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(folder.join("src/lib.rs"))
        .generate()
        .unwrap()
        .write(&mut fresh);
    let path = folder.join("include/fogtab.h");
    if std::env::var_os("FOGTAB_RENEW_HEADER").is_some() {
        std::fs::write(&path, &fresh).unwrap();
    }
    assert!(
        std::fs::read(path).unwrap() == fresh,
        "include/fogtab.h is out of date; run `make header`"
    );
}
