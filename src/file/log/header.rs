//! Finds the header row, what separates its cells, and the three columns that matter.

use super::table::{Separator, split};
use crate::file::FileError;
use crate::wording::shorten;

/// How many lines of titles and comments may stand above the header.
const MAX_PREAMBLE: usize = 1000;
/// A longer line is no header.
const MAX_HEADER_BYTES: usize = 100_000;

/// What a column is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Agent,
    Time,
    Position,
}

impl Role {
    pub(crate) const ALL: [Self; 3] = [Self::Agent, Self::Time, Self::Position];

    pub(crate) fn word(self) -> &'static str {
        self.usual_headings()[0]
    }

    fn usual_headings(self) -> &'static [&'static str] {
        match self {
            Self::Agent => {
                &["agent", "id", "robot", "agentid", "robotid", "agentname", "robotname"]
            }
            Self::Time => &["time", "t", "frame", "timestamp", "datetime"],
            Self::Position => &["position", "x", "pos"],
        }
    }

    /// Ignores letter case, punctuation and a unit, as in `X (m)`, `x/m` or `time_s`.
    fn is_usual(self, heading: &str) -> bool {
        let heading = heading.to_lowercase();
        let name = heading.split(['(', '[', '/']).next().unwrap_or("").trim();
        let is_unit = |word: &str| ["s", "sec", "ms", "m", "cm", "mm", "km"].contains(&word);
        let name = name
            .rsplit_once(['_', ' '])
            .filter(|(_, unit)| is_unit(unit))
            .map_or(name, |(name, _)| name);
        self.usual_headings().contains(&name.replace(|c: char| !c.is_alphanumeric(), "").as_str())
    }
}

#[derive(Debug)]
pub(super) struct Header {
    /// From 1.
    pub(super) line: usize,
    pub(super) separator: Separator,
    pub(super) headings: Vec<String>,
    /// By role. A table of only time and position has no agent column.
    pub(super) columns: [Option<usize>; 3],
}

/// The line above a table that looks most like its header.
struct Candidate {
    line: usize,
    separator: Separator,
    headings: Vec<String>,
    matches: [Vec<usize>; 3],
    /// Whether the next line has as many cells, with digits in at least two.
    heads_samples: bool,
}

impl Candidate {
    fn roles_found(&self) -> usize {
        self.matches.iter().filter(|columns| !columns.is_empty()).count()
    }
}

/// The headings of a log, even if the usual ones are not among them.
pub(crate) fn headings(text: &str) -> Vec<String> {
    best_candidate(text, &[]).map(|candidate| candidate.headings).unwrap_or_default()
}

/// Whether some text is surely meant as a log, whether or not it can be imported as it is.
pub(in crate::file) fn is_table_of_samples(text: &str) -> bool {
    // A schedule with a stray first line has rows of numbers too, but in double brackets.
    !text.contains("[[")
        && best_candidate(text, &[]).is_some_and(|candidate| {
            let is_header = !candidate.headings.iter().any(|heading| heading.contains('='));
            is_header && (candidate.heads_samples || candidate.roles_found() >= 2)
        })
}

fn best_candidate(text: &str, named: &[(Role, String)]) -> Option<Candidate> {
    let lines: Vec<&str> =
        text.lines().take(MAX_PREAMBLE).take_while(|line| line.len() < MAX_HEADER_BYTES).collect();
    let mut best: Option<((bool, usize, bool), Candidate)> = None;
    for (index, line) in lines.iter().enumerate() {
        let is_comment = |line: &str| line.trim_start().starts_with('#');
        let below = lines[index + 1..].iter().find(|line| line.contains(char::is_alphanumeric));
        for separator in Separator::ALL {
            let headings = split(line.trim_start_matches(['#', '%']), separator);
            let matches = Role::ALL.map(|role| {
                let fits = |heading: &str| match named.iter().find(|(named, _)| *named == role) {
                    Some((_, name)) => heading.to_lowercase() == name.trim().to_lowercase(),
                    None => role.is_usual(heading),
                };
                (0..headings.len()).filter(|&column| fits(&headings[column])).collect()
            });
            // A title may mention all three words, but samples do not follow it.
            let cells = below.map(|line| split(line, separator)).unwrap_or_default();
            let numeric =
                cells.iter().filter(|cell| cell.contains(|c: char| c.is_ascii_digit())).count();
            let heads_samples = numeric >= 2
                && cells.len() == headings.len()
                && below.is_some_and(|line| !is_comment(line));
            let candidate =
                Candidate { line: index + 1, separator, headings, matches, heads_samples };
            let score = (candidate.headings.len() > 1, candidate.roles_found(), heads_samples);
            if best.as_ref().is_none_or(|(best, _)| score > *best) {
                best = Some((score, candidate));
            }
        }
        if best.as_ref().is_some_and(|(score, _)| *score == (true, 3, true)) {
            break;
        }
    }
    best.map(|(_, candidate)| candidate)
}

pub(super) fn find(text: &str, named: &[(Role, String)]) -> Result<Header, FileError> {
    let Candidate { line, separator, headings, matches, .. } = best_candidate(text, named)
        .filter(|candidate| candidate.headings.len() > 1)
        .ok_or_else(|| {
            FileError::on_line(
                1,
                "no table was found; a log starts with a header like `agent,time,position`",
            )
        })?;
    let list = |columns: &[usize]| {
        let quoted =
            columns.iter().take(12).map(|&column| format!("`{}`", shorten(&headings[column])));
        quoted.collect::<Vec<_>>().join(", ")
    };
    let all: Vec<usize> =
        (0..headings.len()).filter(|&column| !headings[column].is_empty()).collect();
    let mut columns = [None; 3];
    for (role, found) in Role::ALL.into_iter().zip(&matches) {
        let (word, is_named) = (role.word(), named.iter().any(|(named, _)| *named == role));
        let cause = match found[..] {
            [column] if !columns.contains(&Some(column)) => {
                columns[role as usize] = Some(column);
                continue;
            }
            [] if role == Role::Agent && all.len() == 2 && !is_named => continue,
            [] | [_] => format!("no {word} column was found among {}", list(&all)),
            _ => format!("each of {} could be the {word} column", list(found)),
        };
        return Err(FileError::on_line(line, format!("{cause}; name it with --{word}-column")));
    }
    Ok(Header { line, separator, headings, columns })
}
