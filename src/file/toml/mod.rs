//! The schedule file: reading it, writing it afresh, and rewriting only what changed.

mod layout;
mod numbers;
mod read;
mod rewrite;
mod syntax;
mod write;

pub(super) use read::starts_like_a_schedule;
pub(crate) use rewrite::rewrite;

/// The version that this program writes, and the newest it reads.
const FORMAT: i64 = 1;
