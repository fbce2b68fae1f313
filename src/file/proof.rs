//! The two files of a proof: a formula, and its refutation.

use std::fmt;
use std::fs::File;
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use super::write::folder_of;
use super::{FileError, FileKind, check_place, save_export};

#[derive(Debug)]
pub(crate) struct ProofFiles {
    formula: PathBuf,
    refutation: PathBuf,
}

impl ProofFiles {
    /// The files for a stem, if they can be written without destroying anything.
    pub(crate) fn at(stem: &Path) -> Result<Self, FileError> {
        let [formula, refutation] =
            [FileKind::Formula.extension(), "lrat"].map(|it| stem.with_added_extension(it));
        check_place(&formula, FileKind::Formula)?;
        // LRAT has no comments, so a refutation is known as Picket's by the formula beside it.
        let holds_something = |path: &Path| path.metadata().is_ok_and(|held| held.len() > 0);
        if holds_something(&refutation) && !holds_something(&formula) {
            let cause = "it is not beside a formula of Picket's, and would be lost; choose another name, or delete it first";
            return Err(FileError::new(cause).in_file(&refutation));
        }
        tempfile::tempfile_in(folder_of(&formula))
            .map_err(|error| FileError::cannot_be("written", &error).in_file(&formula))?;
        Ok(Self { formula, refutation })
    }

    pub(crate) fn folder(&self) -> &Path {
        folder_of(&self.formula)
    }

    /// Writes the formula, and copies the refutation, which may be too large for memory.
    pub(crate) fn save(&self, formula: &str, mut refutation: &File) -> Result<(), FileError> {
        save_export(&self.formula, FileKind::Formula, formula.as_bytes())?;
        let mut copy = || {
            refutation.rewind()?;
            io::copy(&mut refutation, &mut File::create(&self.refutation)?)
        };
        copy()
            .map(drop)
            .map_err(|error| FileError::cannot_be("written", &error).in_file(&self.refutation))
    }
}

impl fmt::Display for ProofFiles {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} and {}", self.formula.display(), self.refutation.display())
    }
}
