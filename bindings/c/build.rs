//! Sets the shared library's soname or install name to the file name that `make install` uses.

fn main() {
    match std::env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("linux") => println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libfogtab.so.0"),
        Ok("macos") => {
            println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libfogtab.0.dylib")
        }
        _ => {}
    }
}
