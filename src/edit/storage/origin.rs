//! The file that a document came from, and whether it has changed behind the document's back.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::file::{self, FileError, ScheduleText, Text};
use crate::schedule::Schedule;

/// A cheap sign of a file's content; `None` inside if the file is not there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp(Option<(SystemTime, u64)>);

impl Stamp {
    pub(crate) fn of(path: &Path) -> Self {
        Self(
            path.metadata()
                .ok()
                .and_then(|metadata| Some((metadata.modified().ok()?, metadata.len()))),
        )
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub(crate) path: PathBuf,
    /// What the file held when it was last read or written.
    pub(crate) text: Text,
}

impl Origin {
    /// Whether saving now would overwrite somebody else's work. It compares the text itself.
    pub(crate) fn has_changed_on_disk(&self) -> bool {
        let now = file::read_bytes(&self.path).map(|bytes| file::decode(&bytes));
        now.is_ok_and(|text| !text.is_ok_and(|text| text.content == self.text.content))
    }

    /// The text of a schedule, keeping the comments and spellings of the file it came from.
    pub(crate) fn text_for(origin: Option<&Self>, schedule: &Schedule) -> String {
        origin.map_or_else(|| schedule.to_toml(), |origin| file::rewrite(&origin.text, schedule))
    }

    /// Saves, and gives the new origin.
    pub(crate) fn save(
        origin: Option<&Self>,
        schedule: &Schedule,
        path: &Path,
    ) -> Result<Self, FileError> {
        let text = ScheduleText::new(Self::text_for(origin, schedule))
            .map_err(|error| error.in_file(path))?;
        text.save(path)?;
        Ok(Self { path: path.into(), text: file::decode(text.as_str().as_bytes())? })
    }
}
