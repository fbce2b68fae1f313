//! A problem with a file, and where it is.

use std::path::Path;
use std::{fmt, io};

use super::log::{Mend, Remark};

/// Why a file cannot be used. It prints as `file, line N: cause`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct FileError {
    file: Option<String>,
    line: Option<usize>,
    cause: String,
    /// The settings of an import that would get past it.
    mends: Vec<Mend>,
}

impl FileError {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self { file: None, line: None, cause: cause.to_string(), mends: Vec::new() }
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

    pub(super) fn mended_by(self, mends: impl IntoIterator<Item = Mend>) -> Self {
        Self { mends: mends.into_iter().collect(), ..self }
    }

    /// Its place and cause as a text, and apart from that its mends.
    pub(crate) fn to_remark(&self) -> Remark {
        let Self { file, line, cause, mends } = self;
        let text = match (file, line) {
            (Some(file), Some(line)) => format!("{file}, line {line}: {cause}"),
            (Some(file), None) => format!("{file}: {cause}"),
            (None, Some(line)) => format!("line {line}: {cause}"),
            (None, None) => cause.clone(),
        };
        Remark { log: None, text, mends: mends.clone() }
    }

    /// The line of the problem, from 1, if it has one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_remark().fmt(out)
    }
}

/// The system's message as part of a sentence, without its number.
pub(super) fn cause_of(error: &io::Error) -> String {
    let text = error.to_string();
    text.split_once(" (os error").map_or_else(|| text.clone(), |(cause, _)| cause.to_lowercase())
}
