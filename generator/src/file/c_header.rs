//! Writes a table in the compact format as a C array, for firmware without a file system.

use fogtab::Table;
use std::io::{self, Write};
use std::path::Path;

/// The array is named after the file. No other user-supplied text is written into the header.
pub(super) fn write(table: &Table<'_>, path: &Path, out: &mut dyn Write) -> io::Result<()> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let stem: String = stem
        .chars()
        .map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' })
        .collect();
    let (name, bytes) = (format!("fogtab_{stem}_bytes"), table.as_bytes());
    let guard = format!("{}_H", name.to_ascii_uppercase());
    writeln!(
        out,
        "/* A table in the compact format, written by fogtab {}. Open it with",
        env!("CARGO_PKG_VERSION")
    )?;
    writeln!(out, " * fogtab_table_from_bytes({name}, sizeof {name}, &storage, &table). */")?;
    writeln!(
        out,
        "#ifndef {guard}\n#define {guard}\n\nstatic const unsigned char {name}[{}] = {{",
        bytes.len()
    )?;
    for row in bytes.chunks(16) {
        write!(out, "   ")?;
        row.iter().try_for_each(|byte| write!(out, " 0x{byte:02x},"))?;
        writeln!(out)?;
    }
    writeln!(out, "}};\n\n#endif")
}
