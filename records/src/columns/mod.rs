//! Which column holds what, in which unit, and what to say where that is not clear.

pub(crate) mod advice;
pub(crate) mod choice;
pub(crate) mod finder;
pub(crate) mod layout;
pub(crate) mod names;
pub(crate) mod role;
pub(crate) mod unused;
