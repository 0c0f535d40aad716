//! What a long computation reports as it goes.

/// How far a build has come. It goes through several passes, each counted from zero.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What the pass is doing.
    pub activity: &'static str,
    /// The steps of the pass that are done.
    pub done: usize,
    /// The steps that the pass has.
    pub total: usize,
}
