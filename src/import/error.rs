//! Why logs cannot be imported, and which settings would help.

use std::fmt;
use std::path::Path;

use super::{Remark, Remedy};
use crate::file::FileError;

/// Why logs cannot be imported. It prints as `file, line N: cause`, and then any setting to try.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ImportError {
    error: FileError,
    remedies: Vec<Remedy>,
}

impl From<FileError> for ImportError {
    fn from(error: FileError) -> Self {
        Self { error, remedies: Vec::new() }
    }
}

impl ImportError {
    pub(super) fn new(cause: impl fmt::Display) -> Self {
        FileError::new(cause).into()
    }

    pub(super) fn on_line(line: usize, cause: impl fmt::Display) -> Self {
        FileError::on_line(line, cause).into()
    }

    pub(crate) fn in_file(self, path: &Path) -> Self {
        Self { error: self.error.in_file(path), ..self }
    }

    pub(super) fn with_remedies(self, remedies: impl IntoIterator<Item = Remedy>) -> Self {
        Self { remedies: remedies.into_iter().collect(), ..self }
    }

    /// The place and the cause as text, with the settings apart from it.
    pub(crate) fn to_remark(&self) -> Remark {
        Remark { log: None, text: self.error.to_string(), remedies: self.remedies.clone() }
    }

    /// The line of the problem, from 1, if it has one.
    pub fn line(&self) -> Option<usize> {
        self.error.line()
    }
}

impl fmt::Display for ImportError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_remark().fmt(out)
    }
}
