//! Presents in-memory columns as a CSV file, so that the file readers can parse them.

use crate::message::{Error, quoted};
use crate::output::push_number;
use crate::text::Lines;

/// The name of the extra column that ends each row.
pub(super) const FILLER_NAME: &str = "_";

/// The values of one in-memory column, for [`Lines::of_columns`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Values<'a> {
    /// Numbers. NaN and infinities count as missing values.
    Numbers(&'a [f64]),
    /// Text, as it would appear in the cells of a file.
    Text(&'a [&'a str]),
}

impl Lines {
    /// Creates CSV text from named columns. In error messages, the names are line 1 and the first
    /// row of values is line 2.
    ///
    /// The text has an extra last column, named `_`, so that a row of missing values is not skipped
    /// as blank.
    ///
    /// # Errors
    ///
    /// Fails if the columns differ in length.
    pub fn of_columns(columns: &[(&str, Values<'_>)]) -> Result<Self, Error> {
        let length = |values: &Values<'_>| match values {
            Values::Numbers(numbers) => numbers.len(),
            Values::Text(texts) => texts.len(),
        };
        let rows = columns.first().map_or(0, |column| length(&column.1));
        if let Some((name, values)) = columns.iter().find(|column| length(&column.1) != rows) {
            return Err(format!(
                "column {} has {} rows, but the first column has {rows}",
                quoted(name),
                length(values)
            )
            .into());
        }
        // Going through CSV guarantees that arrays and files are interpreted in the same way.
        let push_text = |csv: &mut String, text: &str| {
            csv.extend(["\"", &text.replace('"', "\"\"").replace(['\n', '\r', '\0'], " "), "\""])
        };
        let mut csv = String::new();
        for (name, _) in columns {
            push_text(&mut csv, name);
            csv.push(',');
        }
        csv.extend([FILLER_NAME, "\n"]);
        for row in 0..rows {
            for (_, values) in columns {
                match values {
                    Values::Numbers(numbers) if numbers[row].is_finite() => {
                        push_number(&mut csv, numbers[row])
                    }
                    Values::Text(texts)
                        if texts[row].contains([',', '"', '#', '/', '\n', '\r', '\0']) =>
                    {
                        push_text(&mut csv, texts[row])
                    }
                    Values::Text(texts) => csv.push_str(texts[row]),
                    Values::Numbers(_) => {}
                }
                csv.push(',');
            }
            csv.push_str("0.5\n");
        }
        let mut lines = Self::new("the columns".into(), Box::new(std::io::Cursor::new(csv)))?;
        lines.is_unicode = true;
        Ok(lines)
    }
}
