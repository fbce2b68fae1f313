//! Where a path leads once its symbolic links are followed.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::folder_of;

/// The most links in a row that are followed, as on Linux.
const MAX_LINKS: usize = 40;

#[derive(Debug, PartialEq, Eq)]
pub(in crate::file) enum Target {
    /// A name in a folder. It is no symbolic link, and it need not exist.
    Entry(PathBuf),
    /// A stream that is open already, as `/dev/stdout` and `/dev/fd/3` are. Whoever opened it has
    /// decided what becomes of the file behind it.
    Descriptor(u32),
}

impl Target {
    pub(in crate::file) fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..=MAX_LINKS {
            if let Some(number) = descriptor(&path) {
                return Ok(Self::Descriptor(number));
            }
            if !path.is_symlink() {
                return Ok(Self::Entry(path));
            }
            path = folder_of(&path).join(fs::read_link(&path)?);
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }
}

fn descriptor(path: &Path) -> Option<u32> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let folder = fs::canonicalize(folder_of(path)).ok()?;
    let lists_descriptors =
        |known: &str| fs::canonicalize(known).is_ok_and(|known| known == folder);
    ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"]
        .into_iter()
        .any(lists_descriptors)
        .then_some(number)
}
