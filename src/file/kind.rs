//! What a file holds, whether Picket wrote it, and what its name promises.

use std::fmt;
use std::path::Path;

use quick_xml::Reader;
use quick_xml::events::Event;

use super::{decode, embed, toml};

/// The first line of a claim.
pub(crate) const CLAIM_MARK: &str = "; A claim about a fence patrolling schedule, in SMT-LIB 2.";
/// The first line of a formula that was refuted.
pub(crate) const FORMULA_MARK: &str =
    "c A relaxation of a fence patrolling problem, made by Picket.";
/// The first line of a table of breakpoints.
pub(crate) const TABLE_MARK: &str =
    "% Breakpoints, made by Picket. Needs \\usepackage{booktabs,tabularx}.";
/// The line before a TikZ figure.
pub(crate) const TIKZ_MARK: &str = "% Made by Picket. Needs \\usepackage{tikz}.";
/// How the first line of a profile begins and ends. A route's coordinates go in between.
pub(crate) const PROFILE_HEADINGS: [&str; 2] = ["position,", "visits,mean_gap,worst_gap"];
/// How the first line of a timetable begins.
pub(crate) const TIMETABLE_HEADINGS: &str = "agent,time,position,action,station";
/// The second line of a timetable's tracks.
pub(crate) const TRACKS_MARK: &str =
    r#"<gpx version="1.1" creator="Picket" xmlns="http://www.topografix.com/GPX/1/1">"#;
/// The maker that a timetable's sheets name.
pub(crate) const SHEETS_MARK: &str = "Picket timetable";

/// The colours of paper, text, quiet text and rules, in colour and in greyscale. They stand side by
/// side in the colour table of every GIF that Picket has written.
const GIF_COLORS: [[u8; 12]; 2] = [
    *b"\xff\xff\xff\x1b\x21\x29\x57\x61\x6e\x98\xa1\xad",
    *b"\xff\xff\xff\x00\x00\x00\x33\x33\x33\x80\x80\x80",
];
/// A GIF's header and a table of 256 colours.
const GIF_TABLE_END: usize = 13 + 3 * 256;

/// How many lines are looked at to tell a log, which may begin with a preamble.
const LINES_SNIFFED: usize = 100;

/// A kind of file that Picket reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    /// Perhaps with mistakes in it.
    Schedule,
    Log,
    Png,
    Svg,
    Pdf,
    Tikz,
    Ipe,
    Gif,
    Table,
    Profile,
    Claim,
    Formula,
    Timetable,
    Sheets,
    Tracks,
}

impl FileKind {
    const FIGURES: [Self; 6] = [Self::Png, Self::Svg, Self::Pdf, Self::Tikz, Self::Ipe, Self::Gif];

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Schedule => "toml",
            Self::Log | Self::Profile | Self::Timetable => "csv",
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Pdf | Self::Sheets => "pdf",
            Self::Tracks => "gpx",
            Self::Tikz | Self::Table => "tex",
            Self::Ipe => "ipe",
            Self::Gif => "gif",
            Self::Claim => "smt2",
            Self::Formula => "cnf",
        }
    }

    pub(super) fn is_figure(self) -> bool {
        Self::FIGURES.contains(&self)
    }

    /// Whether such a file holds a schedule that Picket can open.
    pub(super) fn carries_a_schedule(self) -> bool {
        matches!(self, Self::Schedule | Self::Png | Self::Svg)
    }

    /// The figure or claim that a name promises. A schedule may have any other name.
    pub(super) fn promised_by(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        let mut exports = Self::FIGURES.into_iter().chain([Self::Claim, Self::Tracks]);
        exports.find(|kind| extension.eq_ignore_ascii_case(kind.extension()))
    }

    /// What some bytes hold, whoever wrote them. `None` for anything else.
    pub(super) fn of(bytes: &[u8]) -> Option<Self> {
        Self::of_binary(bytes).or_else(|| Self::of_text(&decode(bytes).ok()?.content))
    }

    pub(super) fn of_binary(bytes: &[u8]) -> Option<Self> {
        let starts: [(&[u8], Self); 3] =
            [(b"\x89PNG\r\n\x1a\n", Self::Png), (b"%PDF", Self::Pdf), (b"GIF8", Self::Gif)];
        let kind =
            starts.into_iter().find_map(|(start, kind)| bytes.starts_with(start).then_some(kind));
        let has_sheets = || holds(bytes, format!("/Creator({SHEETS_MARK})").as_bytes());
        kind.map(|kind| if kind == Self::Pdf && has_sheets() { Self::Sheets } else { kind })
    }

    pub(super) fn of_text(text: &str) -> Option<Self> {
        let first_line = text.lines().next().unwrap_or_default().trim_end();
        if toml::starts_like_a_schedule(text) {
            Some(Self::Schedule)
        } else if text.lines().nth(1) == Some(TRACKS_MARK) {
            Some(Self::Tracks)
        } else if is_a_timetables_header(first_line) {
            Some(Self::Timetable)
        } else if text.trim_start().starts_with('<') {
            let roots = [("svg", Self::Svg), ("ipe", Self::Ipe), ("gpx", Self::Log)];
            let root = xml_root(text)?;
            roots.into_iter().find_map(|(name, kind)| (name == root).then_some(kind))
        } else if first_line == CLAIM_MARK {
            Some(Self::Claim)
        } else if first_line == FORMULA_MARK {
            Some(Self::Formula)
        } else if first_line == TABLE_MARK {
            Some(Self::Table)
        } else if text.contains("\\begin{tikzpicture}") {
            Some(Self::Tikz)
        } else if first_line.starts_with(PROFILE_HEADINGS[0])
            && first_line.ends_with(PROFILE_HEADINGS[1])
        {
            Some(Self::Profile)
        } else {
            is_table_of_numbers(text).then_some(Self::Log)
        }
    }

    /// Whether a file of this kind is Picket's to replace: a schedule, or an export as Picket wrote
    /// it. Each test holds for the exports of every release.
    pub(super) fn is_pickets_own(self, bytes: &[u8]) -> bool {
        let text = || String::from_utf8_lossy(bytes);
        match self {
            Self::Log => false,
            Self::Profile | Self::Claim | Self::Formula | Self::Timetable | Self::Tracks => true,
            // A viewer that saves notes adds a revision or its own name.
            Self::Sheets => !holds(bytes, b"/Producer") && !holds(bytes, b"/Prev"),
            // Other programs' settings may begin with a title too.
            Self::Schedule => decode(bytes).is_ok_and(|text| toml::names_a_fence(&text.content)),
            Self::Png => embed::from_png(bytes).is_some(),
            // An editor keeps the schedule when it saves the figure, but not the opening tag's layout.
            Self::Svg => text().lines().nth(1).is_some_and(|tag| {
                tag.ends_with(r#"xml:space="preserve">"#) && holds(bytes, b"\"urn:picket\"")
            }),
            Self::Ipe => text().lines().take(3).any(|tag| tag.ends_with(r#"creator="Picket">"#)),
            // Picket's PDF is one page by krilla that names no maker, as nearly every other does.
            Self::Pdf => {
                bytes.starts_with(b"%PDF-1.7\n%\x80\x80\x80\x80")
                    && !holds(bytes, b"/Producer")
                    && !holds(bytes, b"/Creator")
                    && holds(bytes, b"/Count 1/")
            }
            Self::Gif => {
                let table = &bytes[..bytes.len().min(GIF_TABLE_END)];
                GIF_COLORS.iter().any(|colors| holds(table, colors))
            }
            Self::Tikz => stands_alone(&text(), TIKZ_MARK, "\\end{tikzpicture}%"),
            Self::Table => stands_alone(&text(), TABLE_MARK, "\\end{tabularx}\\par"),
        }
    }
}

fn holds(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

/// A table with a column of somebody's own is no longer Picket's.
fn is_a_timetables_header(line: &str) -> bool {
    let rest = line
        .strip_prefix(TIMETABLE_HEADINGS)
        .map(|rest| rest.strip_prefix(",clock").unwrap_or(rest));
    rest.is_some_and(|rest| ["", ",latitude,longitude", ",easting,northing"].contains(&rest))
}

/// Whether some text looks like a log: it assigns no values, and has rows with several numbers.
fn is_table_of_numbers(text: &str) -> bool {
    let is_numeric =
        |cell: &&str| cell.trim_start_matches(['"', '-']).starts_with(|c: char| c.is_ascii_digit());
    let is_a_row = |line: &str| line.split([',', ';', '\t', ' ']).filter(is_numeric).count() >= 2;
    let mut head = text.lines().filter(|line| !line.starts_with('#')).take(LINES_SNIFFED);
    head.clone().all(|line| !line.contains('=') && !line.contains("[[")) && head.any(is_a_row)
}

/// Whether some LaTeX is one export from its `mark` to its `last` line, with nothing round it but
/// the least that makes a document. A paper into which it was pasted has more.
fn stands_alone(latex: &str, mark: &str, last: &str) -> bool {
    let is_frame = |line: &&str| {
        let starts = ["\\documentclass{article}", "\\usepackage", "\\pagestyle{empty}"];
        ["", "\\begin{document}", "\\noindent", "\\end{document}"].contains(line)
            || starts.iter().any(|start| line.starts_with(start))
    };
    let mut lines = latex.lines().map(str::trim_end).filter(|line| !is_frame(line));
    lines.next() == Some(mark)
        && lines.next_back() == Some(last)
        && latex.matches(mark).count() == 1
}

impl fmt::Display for FileKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Schedule => "a schedule",
            Self::Log => "a log",
            Self::Png => "a PNG figure",
            Self::Svg => "an SVG figure",
            Self::Pdf => "a PDF",
            Self::Tikz => "a TikZ figure",
            Self::Ipe => "an Ipe figure",
            Self::Gif => "a GIF",
            Self::Table => "a table of breakpoints",
            Self::Profile => "a profile",
            Self::Claim => "a claim",
            Self::Formula => "a formula",
            Self::Timetable => "a timetable",
            Self::Sheets => "a PDF of sheets",
            Self::Tracks => "a GPX file",
        })
    }
}

/// The name of the outermost element, without its prefix.
pub(crate) fn xml_root(text: &str) -> Option<String> {
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(root) | Event::Empty(root) => {
                return Some(String::from_utf8_lossy(root.local_name().as_ref()).into_owned());
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}
