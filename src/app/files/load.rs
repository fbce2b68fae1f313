//! Reads files, and tells a schedule from the parts of an import.

use std::path::{Path, PathBuf};

use crate::app::dialogs::{ImportFile, Wanted};
use crate::file::{self, Opened};
use crate::import::ImportError;

pub(super) enum Loaded {
    Schedule(PathBuf, Box<Opened>),
    Import(Vec<ImportFile>),
}

/// Several files are those of one import, unless the first is a schedule and none is a log.
pub(super) fn load_all(paths: &[PathBuf]) -> Result<Loaded, String> {
    let first = load(paths.first().ok_or("no file was given")?).map_err(|error| error.to_string());
    if paths.len() == 1 {
        return first;
    }
    let inputs = ImportFile::load_all(paths, Wanted::Either);
    let has_a_log = inputs.iter().flatten().any(|input| matches!(input, ImportFile::Log(_)));
    match first {
        Ok(Loaded::Schedule(..)) if !has_a_log => first,
        _ => inputs.map(Loaded::Import),
    }
}

fn load(path: &Path) -> Result<Loaded, ImportError> {
    let bytes = file::read_bytes(path)?;
    let error = match Opened::from_bytes(&bytes) {
        Ok(opened) => return Ok(Loaded::Schedule(path.into(), opened.into())),
        Err(error) => error.in_file(path).into(),
    };
    let is_named_as_a_schedule = path.extension().is_some_and(|given| {
        ["toml", "png", "svg"].iter().any(|known| given.eq_ignore_ascii_case(known))
    });
    if is_named_as_a_schedule {
        return Err(error);
    }
    match ImportFile::from_bytes(path, &bytes, Wanted::Either)? {
        ImportFile::Log(log) if !log.is_meant_as_one() => Err(error),
        input => Ok(Loaded::Import(vec![input])),
    }
}
