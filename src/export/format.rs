//! All that the command and the window know of a format.

use std::path::Path;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::formats::pdf_document;
use super::{ExportError, ExportOptions, Exported, FORMATS, Figure, Source};
use crate::control::Control;
use crate::figure::Scene;
use crate::figure::sheet::PAGE;
use crate::file::{FileKind, SHEETS_MARK};
use crate::timetable::Timetable;

#[derive(Debug)]
pub(crate) struct Format {
    /// One word, which the export dialog shows and the settings store.
    pub(crate) name: &'static str,
    pub(crate) kind: FileKind,
    /// A sentence or two for the export dialog.
    pub(crate) about: &'static str,
    pub(crate) capabilities: &'static [Capability],
    pub(crate) writer: Writer,
}

/// What only some formats can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Capability {
    /// The format shows the playback.
    Animation,
    /// The program that reads the format brings the fonts, so letters that the embedded font lacks survive.
    AnyLetter,
    /// The file can be a whole LaTeX document.
    Standalone,
    /// The format takes equal steps along a range of the fence.
    Steps,
    /// The format holds the agents' times for some hours.
    Timetable,
    /// The format needs a route on the Earth.
    Earth,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Writer {
    Figure(fn(&Figure<'_>, &Control) -> Result<Vec<u8>, ExportError>),
    Text(fn(Request<'_>) -> Result<String, ExportError>),
    /// The pages of a PDF, each of the size of a sheet.
    Pages(fn(Request<'_>) -> Result<Vec<Scene>, ExportError>),
}

/// What the writer of a text or of pages is given.
pub(crate) struct Request<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) options: &'a ExportOptions,
    pub(crate) control: &'a Control,
    /// The writer adds what the user should know before relying on the file.
    pub(crate) warnings: &'a mut Vec<String>,
}

impl Request<'_> {
    /// The timetable that is asked for, with a warning if it misses a target.
    pub(super) fn timetable(&mut self) -> Result<Timetable, ExportError> {
        let ExportOptions { times, start, positions, .. } = self.options;
        if positions.is_some() {
            return Err(ExportError::new(
                "a timetable is for the whole fence, so it takes no --position",
            ));
        }
        let timetable =
            Timetable::new(self.source.schedule(), times.as_ref(), start.as_ref(), self.control)
                .map_err(ExportError::new)?;
        self.warnings.extend(timetable.missed_target());
        Ok(timetable)
    }
}

impl Format {
    /// The format of a timetable with that extension.
    pub(crate) fn of_timetable(extension: &str) -> Result<&'static Self, ExportError> {
        let mut formats =
            FORMATS.iter().copied().filter(|format| format.has(Capability::Timetable));
        (formats.find(|format| format.extension().eq_ignore_ascii_case(extension))).ok_or_else(
            || ExportError::new("the extension of a timetable must be .pdf, .csv or .gpx"),
        )
    }

    /// The first with that extension, in any case.
    pub(crate) fn with_extension(extension: &str) -> Option<&'static Self> {
        FORMATS.iter().copied().find(|format| format.extension().eq_ignore_ascii_case(extension))
    }

    pub(crate) fn of(path: &Path) -> Option<&'static Self> {
        Self::with_extension(path.extension()?.to_str()?)
    }

    /// `.png, .svg, …`
    pub(crate) fn all_extensions() -> String {
        let firsts = (FORMATS.iter())
            .filter(|&&format| Self::with_extension(format.extension()) == Some(format));
        firsts.map(|format| format!(".{}", format.extension())).collect::<Vec<_>>().join(", ")
    }

    pub(crate) fn extension(&self) -> &'static str {
        self.kind.extension()
    }

    pub(crate) fn has(&self, capability: Capability) -> bool {
        self.capabilities.contains(&capability)
    }

    pub(crate) fn is_figure(&self) -> bool {
        matches!(self.writer, Writer::Figure(_))
    }

    pub(crate) fn write(
        &'static self,
        source: Source<'_>,
        options: &ExportOptions,
        control: &Control,
    ) -> Result<Exported, ExportError> {
        let (bytes, warnings) = match self.writer {
            Writer::Figure(write) => {
                let diagram = source.with_regions(self, options, control)?;
                let figure = Figure::new(&diagram, self, options)?;
                (write(&figure, control)?, figure.warnings())
            }
            Writer::Text(write) => {
                let mut warnings = Vec::new();
                let text = write(Request { source, options, control, warnings: &mut warnings })?;
                (text.into_bytes(), warnings)
            }
            Writer::Pages(lay_out) => {
                let mut warnings = Vec::new();
                let pages = lay_out(Request { source, options, control, warnings: &mut warnings })?;
                // A point is 1/72 inch, and a pixel 1/96.
                let points = [PAGE.x, PAGE.y].map(|side| side * 0.75);
                (pdf_document(&pages, PAGE, points, Some(SHEETS_MARK), control)?, warnings)
            }
        };
        Ok(Exported { format: self, bytes, warnings })
    }
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Format {}

impl Default for &Format {
    fn default() -> Self {
        FORMATS[0]
    }
}

/// A format is stored as a bare word, since the first release stored the variant of an enum.
impl Serialize for Format {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_unit_variant("Format", 0, self.name)
    }
}

/// A name from a later release gives the default, so that the other settings are kept.
impl<'de> Deserialize<'de> for &'static Format {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(field_identifier)]
        enum Word {
            Any(String),
        }
        let Word::Any(name) = Word::deserialize(deserializer)?;
        let known = FORMATS.iter().find(|format| format.name.eq_ignore_ascii_case(&name));
        Ok(known.copied().unwrap_or_default())
    }
}
