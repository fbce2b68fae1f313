//! Reading within the size limit, and writing so that a failure leaves the old file whole.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::FileError;
use crate::limits::MAX_FILE_BYTES;

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    let file = File::open(path).map_err(|error| failure("read", &error));
    file.and_then(read_limited).map_err(|error| error.in_file(path))
}

pub(crate) fn read_limited(source: impl Read) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    let mut limited = source.take(MAX_FILE_BYTES as u64 + 1);
    limited.read_to_end(&mut bytes).map_err(|error| failure("read", &error))?;
    check_size(bytes.len(), "it is past")?;
    Ok(bytes)
}

/// Refuses what is too large to be read, or read again. `lead` starts the message.
pub(crate) fn check_size(bytes: usize, lead: &str) -> Result<(), FileError> {
    if bytes <= MAX_FILE_BYTES {
        return Ok(());
    }
    Err(FileError::new(format!("{lead} the limit of {} MB in a file", MAX_FILE_BYTES / 1_000_000)))
}

/// Writes beside the file and then renames, keeping its permissions and any link to it.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    replace(path, bytes).map_err(|error| failure("written", &error).in_file(path))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe cannot be replaced, and a folder gives its own error.
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fs::write(path, bytes);
    }
    let permissions = existing.map(|metadata| metadata.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::other("it is read-only"));
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| PathBuf::from(path));
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened by hand, so that a new file gets the usual permissions and not a private file's.
    let mut draft = tempfile::Builder::new()
        .prefix(".picket-")
        .make_in(folder, |draft| File::create_new(draft))?;
    draft.as_file_mut().write_all(bytes)?;
    if let Some(permissions) = permissions {
        draft.as_file().set_permissions(permissions)?;
    }
    draft.as_file().sync_all()?;
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}

fn failure(participle: &str, error: &io::Error) -> FileError {
    let text = error.to_string();
    let cause = text.split(" (os error").next().unwrap_or(&text).to_lowercase();
    FileError::new(format!("cannot be {participle}: {cause}"))
}
