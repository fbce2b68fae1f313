//! Reading within the size limit.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::FileError;
use crate::limits::MAX_FILE_BYTES;

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    let file = File::open(path).map_err(|error| FileError::cannot_be("read", &error));
    file.and_then(read_limited).map_err(|error| error.in_file(path))
}

pub(crate) fn read_limited(source: impl Read) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    let mut limited = source.take(MAX_FILE_BYTES as u64 + 1);
    limited.read_to_end(&mut bytes).map_err(|error| FileError::cannot_be("read", &error))?;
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
