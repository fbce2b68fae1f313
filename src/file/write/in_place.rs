//! Writes over a file itself, with a backup on disk for as long as that takes.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

use tempfile::{Builder, NamedTempFile};

use super::folder_of;
use crate::file::error::cause_of;

pub(super) fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = File::options().read(true).write(true).open(path)?;
    let backup = back_up(&mut file, folder_of(path))
        .or_else(|_| back_up(&mut file, &std::env::temp_dir()))
        .map_err(|error| {
            io::Error::other(format!("no backup could be made: {}", cause_of(&error)))
        })?;
    fill_or_restore(&mut file, backup, bytes)
}

/// The backup is removed, unless the old contents could not be put back.
pub(super) fn fill_or_restore(
    file: &mut File,
    mut backup: NamedTempFile,
    bytes: &[u8],
) -> io::Result<()> {
    let Err(error) = fill(file, bytes) else { return Ok(()) };
    if backup.rewind().and_then(|()| fill(file, backup.as_file())).is_ok() {
        return Err(error);
    }
    backup.disable_cleanup(true);
    let cause = cause_of(&error);
    let kept = backup.path().display();
    Err(io::Error::other(format!("{cause}; its old contents are in {kept}")))
}

/// The name is not hidden, so that a backup left by a crash is found.
pub(super) fn back_up(file: &mut File, folder: &Path) -> io::Result<NamedTempFile> {
    let mut backup = Builder::new().prefix("picket-backup-").tempfile_in(folder)?;
    file.rewind()?;
    fill(backup.as_file_mut(), file)?;
    Ok(backup)
}

/// The file is cut to length last, so that a full disk cannot take the room of the old contents.
fn fill(file: &mut File, mut contents: impl Read) -> io::Result<()> {
    file.rewind()?;
    let length = io::copy(&mut contents, file)?;
    file.set_len(length)?;
    file.sync_all()
}
