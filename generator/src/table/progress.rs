//! Progress reports from long calculations.

/// A progress report from building or checking a table. The work has several passes, and the count
/// restarts in each.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The current pass: `computing`, `refining`, `verifying` or `measuring`.
    pub activity: &'static str,
    /// The number of steps finished in this pass.
    pub done: usize,
    /// The total number of steps in this pass.
    pub total: usize,
}
