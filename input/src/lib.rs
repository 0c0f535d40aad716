//! Text as people type and save it: quantities, delimited files and times. There is no physics here.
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
mod heading;
mod memory;
mod message;
mod name;
mod number;
mod output;
mod preview;
mod quantity;
mod row;
mod span;
mod syntax;
mod text;
pub mod time;

pub use column::{Column, Field};
pub use delimited::Delimited;
pub use heading::Heading;
pub use memory::Values;
pub use message::{Error, quoted, unknown};
pub use name::header_key;
pub use number::{DecimalMark, is_gap, parse_number};
pub use output::{digits, push_number, push_numbers, push_single, push_text};
pub use preview::{Preview, Start};
pub use quantity::{Dimension, Unit};
pub use row::Row;
pub use span::Span;
pub use syntax::{CommandLine, Message, Syntax, ToMessage};
pub use text::{Lines, read_text};
