//! Writes a draft beside a file, and renames it into the file's place.

use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use tempfile::{Builder, NamedTempFile};

use super::folder_of;

const PREFIX: &str = ".picket-";

/// A temporary file beside the destination. It is removed unless it is committed.
pub(super) struct DraftFile<'a> {
    file: NamedTempFile,
    destination: &'a Path,
}

/// The step of a commit that failed. Either way the destination is as it was.
pub(super) enum FailedStep {
    Writing(io::Error),
    Renaming(io::Error),
}

impl From<FailedStep> for io::Error {
    fn from(failure: FailedStep) -> Self {
        let (FailedStep::Writing(error) | FailedStep::Renaming(error)) = failure;
        error
    }
}

impl<'a> DraftFile<'a> {
    pub(super) fn for_new_file(destination: &'a Path) -> io::Result<Self> {
        // Opened by hand, so that it gets the usual permissions and not a private file's.
        let file = Builder::new()
            .prefix(PREFIX)
            .make_in(folder_of(destination), |draft| File::create_new(draft))?;
        Ok(Self { file, destination })
    }

    /// A draft that nothing but its contents will tell from the old file, if one can be made.
    #[cfg(unix)]
    pub(super) fn in_likeness_of(destination: &'a Path, old: &Metadata) -> Option<Self> {
        use std::os::unix::fs::{MetadataExt, fchown};

        if old.nlink() > 1 {
            return None;
        }
        let file = Builder::new().prefix(PREFIX).tempfile_in(folder_of(destination)).ok()?;
        fchown(&file, Some(old.uid()), Some(old.gid())).ok()?;
        file.as_file().set_permissions(old.permissions()).ok()?;
        (attributes(file.path()) == attributes(destination)).then_some(Self { file, destination })
    }

    /// Always `None`: on these systems the standard library tells of neither owners, access lists
    /// nor hard links.
    #[cfg(not(unix))]
    pub(super) fn in_likeness_of(_: &'a Path, _: &Metadata) -> Option<Self> {
        None
    }

    pub(super) fn commit(mut self, bytes: &[u8]) -> Result<(), FailedStep> {
        let file = self.file.as_file_mut();
        file.write_all(bytes).and_then(|()| file.sync_all()).map_err(FailedStep::Writing)?;
        self.file
            .persist(self.destination)
            .map_err(|failure| FailedStep::Renaming(failure.error))?;
        // This makes the rename outlast a power cut, on the systems that can sync a folder.
        let _ = File::open(folder_of(self.destination)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

/// A file's extended attributes. On Linux they include its access list.
#[cfg(unix)]
fn attributes(path: &Path) -> std::collections::BTreeMap<std::ffi::OsString, Option<Vec<u8>>> {
    let names = xattr::list(path).into_iter().flatten();
    names.map(|name| (name.clone(), xattr::get(path, name).ok().flatten())).collect()
}
