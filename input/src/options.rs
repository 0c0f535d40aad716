//! What the user says about a text file: its encoding, and the cells to replace.

use crate::message::quoted;
use encoding_rs::Encoding;

/// Names that Python and Windows use for encodings that the WHATWG standard names otherwise.
const CODE_PAGES: [(&str, &str); 5] = [
    ("cp932", "shift_jis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
    ("latin-1", "latin1"),
];

/// How to read text files. By default, the encoding is detected and no cell is replaced.
///
/// # Examples
///
/// ```
/// use fogtab_input::{Delimited, Lines, Preview, Row, TextOptions};
///
/// let mut options = TextOptions::default();
/// options.set_encoding("windows-1251")?;
/// options.add_replacement("нет=0")?;
///
/// let lines = Lines::new("rain.csv".into(), Box::new(&b"rain\n\xed\xe5\xf2\n"[..]))?;
/// let preview = Preview::new(lines.with(&options)?)?;
/// let start = preview.header(&|name| name == "rain", "rain")?;
/// let mut row = Row::default();
/// Delimited::starting(preview, start).read(&mut row)?;
/// assert_eq!(row.cell(0), "0");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct TextOptions {
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) replacements: Vec<Replacement>,
}

#[derive(Clone, Debug)]
pub(super) struct Replacement {
    pub text: String,
    /// The text as a number, so that `-999` also matches `-999.0`.
    number: Option<f64>,
    pub value: String,
    pub has_matched: bool,
}

impl Replacement {
    pub fn matches(&self, cell: &str) -> bool {
        cell == self.text || (self.number.is_some() && cell.parse().ok() == self.number)
    }
}

impl TextOptions {
    /// Sets the encoding by any label of the WHATWG Encoding Standard, such as `euc-kr`.
    ///
    /// It does not apply to a file that shows itself to be Unicode, so UTF-8 files can be read
    /// together with files in this encoding.
    ///
    /// # Errors
    ///
    /// Returns a message if the label is unknown.
    pub fn set_encoding(&mut self, label: &str) -> Result<(), String> {
        let dashed = label.trim().to_ascii_lowercase().replace('_', "-");
        let other = CODE_PAGES.iter().find(|page| page.0 == dashed).map_or(&*dashed, |page| page.1);
        let found = [label, other]
            .into_iter()
            .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
        self.encoding = Some(found.ok_or_else(|| {
            format!(
                "unknown encoding {}; use a label of the WHATWG Encoding Standard, such as euc-kr, shift_jis, gbk, big5 or windows-1251",
                quoted(label)
            )
        })?);
        Ok(())
    }

    /// Adds a rule, written as `TEXT=VALUE`, by which each data cell that is exactly `TEXT` is read
    /// as `VALUE`. An empty `VALUE` is a missing value.
    ///
    /// # Errors
    ///
    /// Returns a message if the rule has no `=`, or if `TEXT` is empty or already has a rule.
    pub fn add_replacement(&mut self, rule: &str) -> Result<(), String> {
        // Either side may be a bound such as `>=10`, whose `=` is not the separator.
        let signs = || rule.rmatch_indices('=').map(|found| found.0);
        let at = signs().find(|&at| !rule[..at].ends_with(['<', '>'])).or(signs().next());
        let at =
            at.ok_or_else(|| format!("{} has no `=`; write it as TEXT=VALUE", quoted(rule)))?;
        let text = rule[..at].trim();
        if text.is_empty() {
            let why = "empty cells cannot be replaced, because that would fill every column's gaps";
            return Err(format!("{}: {why}", quoted(rule)));
        } else if self.replacements.iter().any(|earlier| earlier.matches(text)) {
            return Err(format!("{} is replaced twice; give it only once", quoted(text)));
        }
        self.replacements.push(Replacement {
            text: text.into(),
            number: text.parse().ok(),
            value: rule[at + 1..].trim().into(),
            has_matched: false,
        });
        Ok(())
    }
}
