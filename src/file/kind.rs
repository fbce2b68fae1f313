//! What a file holds, and what its name promises.

use std::fmt;
use std::path::Path;

use super::foreign::xml_root;
use super::{decode, log, toml};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Perhaps with mistakes in it.
    Schedule,
    Log,
    Png,
    Svg,
    Pdf,
    Gif,
    Tikz,
    Ipe,
}

impl Kind {
    /// `None` for anything else.
    pub(super) fn of(bytes: &[u8]) -> Option<Self> {
        Self::by_signature(bytes).or_else(|| Self::of_text(&decode(bytes).ok()?.content))
    }

    /// `None` also for a schedule, which may have any name.
    pub(super) fn by_extension(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_ascii_lowercase().to_str()? {
            "csv" | "tsv" | "gpx" => Self::Log,
            "png" => Self::Png,
            "svg" => Self::Svg,
            "pdf" => Self::Pdf,
            "gif" => Self::Gif,
            "tex" => Self::Tikz,
            "ipe" => Self::Ipe,
            _ => return None,
        })
    }

    pub(super) fn is_figure(self) -> bool {
        !matches!(self, Self::Schedule | Self::Log)
    }

    /// The figures that are not text.
    pub(super) fn by_signature(bytes: &[u8]) -> Option<Self> {
        let signatures: [(&[u8], Self); 3] =
            [(b"\x89PNG\r\n\x1a\n", Self::Png), (b"%PDF", Self::Pdf), (b"GIF8", Self::Gif)];
        signatures.into_iter().find_map(|(start, kind)| bytes.starts_with(start).then_some(kind))
    }

    pub(super) fn of_text(text: &str) -> Option<Self> {
        if toml::starts_like_a_schedule(text) {
            Some(Self::Schedule)
        } else if text.trim_start().starts_with('<') {
            Self::of_xml(text)
        } else if text.contains("\\begin{tikzpicture}") {
            Some(Self::Tikz)
        } else {
            log::is_table_of_samples(text).then_some(Self::Log)
        }
    }

    fn of_xml(text: &str) -> Option<Self> {
        match xml_root(text)?.as_str() {
            "svg" => Some(Self::Svg),
            "ipe" => Some(Self::Ipe),
            "gpx" => Some(Self::Log),
            _ => None,
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Schedule => "a schedule",
            Self::Log => "a log",
            Self::Png => "a PNG figure",
            Self::Svg => "an SVG figure",
            Self::Pdf => "a PDF",
            Self::Gif => "a GIF",
            Self::Tikz => "a TikZ figure",
            Self::Ipe => "an Ipe figure",
        })
    }
}
