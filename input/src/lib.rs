//! Parsers for fogtab's input: quantities with units, delimited text files and timestamps.
//!
//! The parsers accept what spreadsheets, instruments and weather services write, such as decimal
//! commas, UTF-16 and a row of units under the header. Ambiguous input, such as `1,234` on its own,
//! is rejected with a one-line error. The crate contains no physics.
//!
//! - [`Dimension::parse`] reads a quantity such as `300 GHz`, and [`Span::parse`] reads a sweep.
//! - [`Delimited`] streams the rows of a CSV or similar file. [`Field`] finds a column by name, and
//!   [`Column`] reads its values.
//! - [`Preview`] and [`Lines`] are the lower layers, for files with an unusual header or none.
//! - [`TextOptions`] sets the encoding of a file, and replaces cells.
//! - [`time`] parses dates and times.
//! - [`message!`] builds an error or note that names an input in the syntax of any front end.
//! - [`push_number`] and [`push_text`] write CSV cells.
//!
//! # Examples
//!
//! ```
//! use fogtab_input::{Delimited, Dimension, Field, Row};
//!
//! assert_eq!(Dimension::FREQUENCY_GHZ.parse("0,3 THz")?, 300.0);
//!
//! let text = "site;Visibility (m)\npier;62,5\n".as_bytes();
//! let mut file = Delimited::from_reader("fog.csv", text, |name| Field::VISIBILITY.matches(name), "a visibility")?;
//! let (column, mut row) = (Field::VISIBILITY.find(&file.heading)?.ok_or("no column")?, Row::default());
//! assert!(file.read(&mut row)?);
//! assert_eq!(column.required(&file.heading, &row)?, 0.0625);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod column;
mod delimited;
mod encoding;
mod heading;
mod listing;
mod memory;
mod message;
mod name;
mod number;
mod options;
mod output;
mod preview;
mod quantity;
mod row;
mod shape;
mod span;
mod syntax;
mod text;
pub mod time;
mod units;

pub use column::{Column, Field};
pub use delimited::Delimited;
pub use heading::Heading;
pub use memory::Values;
pub use message::{Error, quoted, unknown};
pub use name::header_key;
pub use number::{DecimalMark, is_gap, parse_number};
pub use options::TextOptions;
pub use output::{digits, make_distinct, push_number, push_numbers, push_single, push_text};
pub use preview::{Preview, Start};
pub use row::Row;
pub use span::Span;
pub use syntax::{CommandLine, Message, Syntax, ToMessage};
pub use text::{Lines, read_text};
pub use units::{Dimension, Unit};
