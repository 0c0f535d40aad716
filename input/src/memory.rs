//! Columns in memory, read as the file that would hold them.

use crate::message::{Error, quoted};
use crate::output::push_number;
use crate::text::Lines;

/// A column in memory.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Values<'a> {
    /// NaN is a gap.
    Numbers(&'a [f64]),
    /// As a file would hold it.
    Text(&'a [&'a str]),
}

impl Lines {
    /// From columns under their names. A fault counts the names as line 1.
    pub fn of_columns(columns: &[(&str, Values<'_>)]) -> Result<Self, Error> {
        let length = |values: &Values<'_>| match values {
            Values::Numbers(numbers) => numbers.len(),
            Values::Text(texts) => texts.len(),
        };
        let rows = columns.first().map_or(0, |column| length(&column.1));
        if let Some((name, values)) = columns.iter().find(|column| length(&column.1) != rows) {
            return Err(format!(
                "column {} has {} rows, and the first has {rows}",
                quoted(name),
                length(values)
            )
            .into());
        }
        // One reader serves both, so they cannot disagree. The last cell keeps a row of gaps from looking blank.
        let push_text = |csv: &mut String, text: &str| {
            csv.extend(["\"", &text.replace('"', "\"\"").replace(['\n', '\r', '\0'], " "), "\""])
        };
        let mut csv = String::new();
        for (name, _) in columns {
            push_text(&mut csv, name);
            csv.push(',');
        }
        csv.push_str("_\n");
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
        Self::new("the columns".into(), Box::new(std::io::Cursor::new(csv)))
    }
}
