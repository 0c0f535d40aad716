//! Identifies the quantity and unit of each column, and gives advice where they are unclear.

pub(crate) mod advice;
pub(crate) mod choice;
pub(crate) mod finder;
pub(crate) mod layout;
pub(crate) mod names;
pub(crate) mod role;
