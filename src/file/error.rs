//! A problem with a file, and where it is.

use std::path::Path;
use std::{fmt, io};

/// Why a file cannot be used. It prints as `file, line N: cause`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct FileError {
    file: Option<String>,
    line: Option<usize>,
    cause: String,
}

impl FileError {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self { file: None, line: None, cause: cause.to_string() }
    }

    pub(crate) fn on_line(line: usize, cause: impl fmt::Display) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    pub(crate) fn at(text: &str, offset: usize, cause: impl fmt::Display) -> Self {
        Self::on_line(1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count(), cause)
    }

    /// `participle` is "read" or "written".
    pub(super) fn cannot_be(participle: &str, error: &io::Error) -> Self {
        Self::new(format!("cannot be {participle}: {}", cause_of(error)))
    }

    pub(crate) fn in_file(self, path: &Path) -> Self {
        Self { file: Some(path.display().to_string()), ..self }
    }

    /// The line of the problem, from 1, if it has one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, line, cause } = self;
        match (file, line) {
            (Some(file), Some(line)) => write!(out, "{file}, line {line}: {cause}"),
            (Some(file), None) => write!(out, "{file}: {cause}"),
            (None, Some(line)) => write!(out, "line {line}: {cause}"),
            (None, None) => out.write_str(cause),
        }
    }
}

/// The system's message as part of a sentence, without its number.
pub(super) fn cause_of(error: &io::Error) -> String {
    let text = error.to_string();
    text.split_once(" (os error").map_or_else(|| text.clone(), |(cause, _)| cause.to_lowercase())
}
