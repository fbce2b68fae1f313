//! What a file holds, and what its name promises.

use std::fmt;
use std::path::Path;

use super::foreign::xml_root;
use super::{decode, log, toml};
use crate::export::{FORMATS, Format};

/// How a file of an export format is known by its contents.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Signature {
    /// Its first bytes. These are tried before any other signature.
    Start(&'static [u8]),
    XmlRoot(&'static str),
    Text(fn(&str) -> bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FileKind {
    /// Perhaps with mistakes in it.
    Schedule,
    Log,
    Export(&'static Format),
}

impl FileKind {
    /// `None` for anything else.
    pub(super) fn of(bytes: &[u8]) -> Option<Self> {
        Self::of_binary(bytes).or_else(|| Self::of_text(&decode(bytes).ok()?.content))
    }

    /// `None` also for a schedule, which may have any name.
    pub(super) fn by_extension(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "csv" | "tsv" | "gpx" => Some(Self::Log),
            other => Format::with_extension(other).map(Self::Export),
        }
    }

    pub(super) fn is_export(self) -> bool {
        matches!(self, Self::Export(_))
    }

    pub(super) fn of_binary(bytes: &[u8]) -> Option<Self> {
        Self::export(
            |signature| matches!(signature, Signature::Start(start) if bytes.starts_with(start)),
        )
    }

    pub(super) fn of_text(text: &str) -> Option<Self> {
        if toml::starts_like_a_schedule(text) {
            Some(Self::Schedule)
        } else if text.trim_start().starts_with('<') {
            Self::of_xml(text)
        } else {
            Self::export(|signature| matches!(signature, Signature::Text(fits) if fits(text)))
                .or_else(|| log::is_table_of_samples(text).then_some(Self::Log))
        }
    }

    fn of_xml(text: &str) -> Option<Self> {
        let root = xml_root(text)?;
        Self::export(|signature| matches!(signature, Signature::XmlRoot(name) if name == root))
            .or((root == "gpx").then_some(Self::Log))
    }

    fn export(fits: impl Fn(Signature) -> bool) -> Option<Self> {
        FORMATS.iter().copied().find(|format| fits(format.signature)).map(Self::Export)
    }
}

impl fmt::Display for FileKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Schedule => "a schedule",
            Self::Log => "a log",
            Self::Export(format) => format.noun,
        })
    }
}
