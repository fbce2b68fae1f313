//! What may be saved where: nothing that Picket could not open, and nothing over a file that is not
//! Picket's own of the same kind.

use std::path::Path;

use super::disk::check_size;
use super::kind::FileKind;
use super::write::{Target, write_safely};
use super::{FileError, Opened, read_bytes};
use crate::limits::{MAX_DIGITS, MAX_FILE_BYTES, MAX_LEGS};
use crate::schedule::Schedule;

/// The text of a schedule file that is known to open.
#[derive(Debug)]
pub(crate) struct ScheduleText(String);

impl ScheduleText {
    /// Checks that the text opens, since arithmetic can take a schedule past the limits that its
    /// inputs kept.
    pub(crate) fn new(text: String) -> Result<Self, FileError> {
        check_opens(text.as_bytes()).map(|()| Self(text))
    }

    /// The text of a schedule written afresh, whose limits can be checked without reading it again.
    pub(crate) fn of(schedule: &Schedule) -> Result<Self, FileError> {
        let text = schedule.to_toml();
        // A number has no more digits than its line has bytes.
        let is_surely_within = text.len() <= MAX_FILE_BYTES
            && text.lines().all(|line| line.len() < MAX_DIGITS)
            && text.bytes().filter(|&byte| byte == b']').count() <= MAX_LEGS;
        if is_surely_within { Ok(Self(text)) } else { Self::new(text) }
    }

    /// The text that a schedule was read from, as UTF-8.
    pub(crate) fn as_opened(opened: &Opened) -> Result<Self, FileError> {
        let text = opened.text.with_own_line_endings(opened.text.content.clone());
        check_size(text.len(), "as UTF-8 the schedule is past").map(|()| Self(text))
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }

    pub(crate) fn save(&self, path: &Path) -> Result<(), FileError> {
        check_place(path, FileKind::Schedule)?;
        write_safely(path, self.0.as_bytes())
    }
}

/// Refuses to put a file of some kind where it would destroy anything else. It may replace only an
/// empty file, or Picket's own of that kind. The contents decide, so no name or link hides them.
pub(crate) fn check_place(path: &Path, kind: FileKind) -> Result<(), FileError> {
    // What is wrong with a path that leads nowhere is said by the write.
    let Ok(target) = Target::of(path) else { return Ok(()) };
    if let (FileKind::Schedule, Target::Entry(entry)) = (kind, &target)
        && let Some(export) = [path, entry].into_iter().find_map(FileKind::promised_by)
    {
        let cause = format!(
            "a schedule is not {export}; save it as .toml, and `picket export` makes that of it"
        );
        return Err(FileError::new(cause).in_file(path));
    }
    // Only a plain file is read, since a pipe or a device might never end.
    if !path.metadata().is_ok_and(|held| held.is_file() && held.len() > 0) {
        return Ok(());
    }
    let bytes = read_bytes(path).unwrap_or_default();
    let held = match FileKind::of(&bytes) {
        // A stream is added to and not replaced, which spoils only a log.
        held if matches!(target, Target::Descriptor(_)) && held != Some(FileKind::Log) => {
            return Ok(());
        }
        Some(held) if held == kind && kind.is_pickets_own(&bytes) => return Ok(()),
        Some(held) if held != kind => held.to_string(),
        _ => format!("something other than {kind} of Picket's"),
    };
    let cause =
        format!("it holds {held}, which would be lost; choose another name, or delete it first");
    Err(FileError::new(cause).in_file(path))
}

/// Writes an export, unless its place is taken or it should carry a schedule and would not open.
pub(crate) fn save_export(path: &Path, kind: FileKind, bytes: &[u8]) -> Result<(), FileError> {
    check_place(path, kind)?;
    if kind.carries_a_schedule() {
        check_opens(bytes).map_err(|error| error.in_file(path))?;
    }
    write_safely(path, bytes)
}

fn check_opens(bytes: &[u8]) -> Result<(), FileError> {
    let opened = check_size(bytes.len(), "it is past").and_then(|()| Opened::from_bytes(bytes));
    opened.map(drop).map_err(|cause| {
        FileError::new(format!("nothing was written, since it could not be opened again: {cause}"))
    })
}
