//! Tells a file's format by how it begins, and says what to do with one that is not read. A table has no such mark.

use crate::file::xml_root;
use crate::import::ImportError;
use crate::import::Remedy;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DetectedFormat {
    Gpx,
    Kml,
    Xml,
    Json,
    Nmea,
    Fit,
    Workbook,
    Zip,
    Compressed,
    Bag,
    Database,
    Figure,
}

impl DetectedFormat {
    pub(crate) fn by_signature(bytes: &[u8]) -> Option<Self> {
        if bytes.get(8..12) == Some(b".FIT") {
            return Some(Self::Fit);
        }
        let holds =
            |name: &[u8]| bytes.windows(name.len()).take(100_000).any(|window| window == name);
        let signatures: [(&[u8], Self); 13] = [
            (b"PK\x03\x04", Self::Zip),
            (b"\xd0\xcf\x11\xe0", Self::Workbook),
            (b"\x1f\x8b", Self::Compressed),
            (b"\xfd7zXZ", Self::Compressed),
            (b"\x28\xb5\x2f\xfd", Self::Compressed),
            (b"#ROSBAG", Self::Bag),
            (b"\x89MCAP", Self::Bag),
            (b"SQLite format 3", Self::Database),
            (b"\x89HDF", Self::Database),
            (b"PAR1", Self::Database),
            (b"\x89PNG", Self::Figure),
            (b"%PDF", Self::Figure),
            (b"GIF8", Self::Figure),
        ];
        let found = signatures
            .into_iter()
            .find_map(|(start, kind)| bytes.starts_with(start).then_some(kind))?;
        let is_a_workbook =
            found == Self::Zip && (holds(b"xl/work") || holds(b"opendocument.spreadsheet"));
        Some(if is_a_workbook { Self::Workbook } else { found })
    }

    pub(crate) fn of_text(text: &str) -> Option<Self> {
        let mut marks = text.chars().filter(|character| !character.is_whitespace());
        match (marks.next()?, marks.next()?) {
            ('<', _) => Some(match xml_root(text).as_deref() {
                Some("gpx") => Self::Gpx,
                Some("kml") => Self::Kml,
                _ => Self::Xml,
            }),
            ('$', 'G' | 'P') if text.lines().take(5).any(|line| line.contains('*')) => {
                Some(Self::Nmea)
            }
            ('{', '"' | '}') | ('[', '{' | '"' | ']') => Some(Self::Json),
            ('[', '[') if marks.next()?.is_ascii_digit() => Some(Self::Json),
            _ => None,
        }
    }

    /// Says what it is, what to do about it, and `what_is_read` instead.
    pub(crate) fn refusal(self, what_is_read: &str) -> ImportError {
        let (name, remedy) = match self {
            Self::Gpx => ("GPX", "it needs the fence's line"),
            Self::Kml => ("KML", "convert it to GPX"),
            Self::Xml => ("XML", "convert it to CSV"),
            Self::Json => ("JSON", "convert it to CSV"),
            Self::Nmea => {
                ("NMEA", "convert it to GPX, as `gpsbabel -i nmea -f LOG -o gpx -F LOG.gpx` does")
            }
            Self::Fit => (
                "a FIT file",
                "convert it to GPX, as `gpsbabel -i garmin_fit -f LOG -o gpx -F LOG.gpx` does",
            ),
            Self::Workbook => ("a workbook", "save its sheet as CSV"),
            Self::Zip => ("a zip archive", "unpack it"),
            Self::Compressed => ("a compressed file", "unpack it"),
            Self::Bag => ("a ROS bag", "export the topic as CSV"),
            Self::Database => ("a database", "export the table as CSV"),
            Self::Figure => ("a figure", "look for the data behind it"),
        };
        ImportError::new(format!("this is {name}, so {remedy}; {what_is_read}"))
            .with_remedies((self == Self::Gpx).then_some(Remedy::Along))
    }
}
