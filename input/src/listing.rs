//! Lists columns with a few of their values, so that the user can see what each one holds.

use crate::heading::Heading;
use crate::memory::FILLER_NAME;
use crate::message::quoted;
use crate::number::{is_gap, is_number};
use crate::row::Row;

const MAX_COLUMNS: usize = 40;
const MAX_VALUES: usize = 3;
const MAX_VALUE_CHARS: usize = 20;

struct Entry<'a> {
    index: usize,
    /// The first distinct values that are not missing.
    values: Vec<&'a str>,
}

impl Heading {
    /// Describes the columns at `indices` on one line, each with its number, its name and its first
    /// few distinct values in `rows`. Returns `None` if there is no column to describe.
    ///
    /// Of more than 40 columns, the numeric ones come first, and the text says where to find those
    /// that are left out.
    pub fn list_columns<'a>(
        &self,
        indices: impl IntoIterator<Item = usize>,
        rows: impl Iterator<Item = &'a Row> + Clone,
    ) -> Option<String> {
        let entry = |index| {
            let mut values = Vec::new();
            for cell in rows.clone().map(|row| row.cell(index)).filter(|cell| !is_gap(cell)) {
                if values.len() == MAX_VALUES {
                    break;
                } else if !values.contains(&cell) {
                    values.push(cell);
                }
            }
            Entry { index, values }
        };
        let named = indices.into_iter().filter(|&index| self.names[index] != FILLER_NAME);
        let mut entries: Vec<Entry<'_>> = named.map(entry).collect();
        let hidden = entries.len().saturating_sub(MAX_COLUMNS);
        if hidden > 0 {
            // A constant number is more often a code than a measurement.
            entries.sort_by_key(|Entry { values, .. }| {
                (!values.iter().any(|cell| is_number(cell)), 2_usize.saturating_sub(values.len()))
            });
        }
        let mut parts: Vec<String> =
            entries.iter().take(MAX_COLUMNS).map(|entry| self.describe(entry)).collect();
        if hidden > 0 {
            parts
                .push(format!("to see the other {hidden}, look at line {} of the file", self.line));
        }
        (!parts.is_empty()).then(|| parts.join("; "))
    }

    fn describe(&self, &Entry { index, ref values }: &Entry<'_>) -> String {
        let number = format!("#{}", index + 1);
        let name = Some(self.names[index].as_str()).filter(|name| *name != number);
        let labels = name.into_iter().chain(self.unit_below(index)).chain(self.captions(index));
        let labels: String = labels.map(|label| format!(" {}", quoted(label))).collect();
        let shown = |value: &&str| {
            let start: String = value.chars().take(MAX_VALUE_CHARS).collect();
            let text = if start.len() < value.len() { start + "…" } else { start };
            let is_clear = !text.contains([',', ';']) && !text.contains(char::is_control);
            if is_clear { text } else { quoted(&text) }
        };
        let values: Vec<String> = values.iter().map(shown).collect();
        match values.is_empty() {
            true => format!("{number}{labels} (no values at the start)"),
            false => format!("{number}{labels} ({})", values.join(", ")),
        }
    }
}
