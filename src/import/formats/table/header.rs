//! Finds where a table begins, what separates its cells, and whether it has a header.

use super::columns::{Choices, Headings, Role};
use super::{Separator, split};
use crate::import::ImportError;
use crate::schedule::Surface;

/// How many lines of titles and comments may stand above the header.
const MAX_PREAMBLE: usize = 1000;
/// A longer line is no header.
const MAX_HEADER_BYTES: usize = 100_000;

/// What tells a log's header from other lines. A place counts as its x.
const LOG_ROLES: &[Role] = &[Role::Agent, Role::Time, Role::Position];

#[derive(Debug)]
pub(crate) struct Header {
    /// The header's line, counted from 1. In a table without a header it is the first row's.
    pub(crate) line: usize,
    pub(super) separator: Separator,
    pub(crate) headings: Headings,
    pub(crate) is_missing: bool,
    roles_found: usize,
    /// Whether the next line has as many cells, with digits in at least two. A row of units may come between.
    heads_samples: bool,
}

impl Header {
    pub(crate) fn of_log(text: &str, choices: &Choices) -> Result<Self, ImportError> {
        Self::find(text, LOG_ROLES, choices).ok_or_else(|| {
            ImportError::on_line(
                1,
                "no table was found; a log starts with a header like `agent,time,position`",
            )
        })
    }

    pub(crate) fn of_route(text: &str) -> Result<Self, ImportError> {
        Self::find(text, &[Role::X, Role::Y], &Vec::new()).ok_or_else(|| {
            ImportError::on_line(
                1,
                "no table was found; a route starts with a header like `x,y` or `lat,lon`",
            )
        })
    }

    /// The header of a table with places, or else with positions.
    pub(crate) fn of_stations(text: &str) -> Option<Self> {
        let places = Self::find(text, &[Role::X, Role::Y], &Vec::new());
        let places = places.filter(|header| header.roles_found == 2);
        places.or_else(|| Self::find(text, &[Role::Agent, Role::Position], &Vec::new()))
    }

    /// The number of lines above the first row.
    pub(super) fn lines_above(&self) -> usize {
        self.line - usize::from(self.is_missing)
    }

    /// The line that looks most like a header, or else like a first row.
    fn find(text: &str, roles: &[Role], choices: &Choices) -> Option<Self> {
        let lines: Vec<&str> = text
            .lines()
            .take(MAX_PREAMBLE)
            .take_while(|line| line.len() < MAX_HEADER_BYTES)
            .collect();
        // One usual word may well stand in a comment above a table that has none.
        let score = |header: &Self| {
            let found = header.roles_found;
            (if found >= 2 { found } else { 0 }, header.heads_samples, !header.is_missing, found)
        };
        let mut best: Option<Self> = None;
        for index in 0..lines.len() {
            let mut fits_a_separator = false;
            for separator in Separator::ALL {
                let candidate = Self::candidate(&lines, index, separator, roles, choices);
                // Spaces come last. They may lie within headings, and cutting there finds words by chance.
                let cuts_headings =
                    separator == Separator::Spaces && fits_a_separator && !candidate.heads_samples;
                fits_a_separator |= candidate.heads_samples;
                if candidate.headings.cells.len() > 1
                    && !cuts_headings
                    && best.as_ref().is_none_or(|best| score(&candidate) > score(best))
                {
                    best = Some(candidate);
                }
            }
            if best.as_ref().is_some_and(|best| {
                best.heads_samples && (best.is_missing || best.roles_found == roles.len())
            }) {
                break;
            }
        }
        best
    }

    fn candidate(
        lines: &[&str],
        index: usize,
        separator: Separator,
        roles: &[Role],
        choices: &Choices,
    ) -> Self {
        let mut cells = split(lines[index].trim_start().trim_start_matches(['#', '%']), separator);
        // A header may end with a separator where the rows do not.
        if cells.last().is_some_and(String::is_empty)
            && lines
                .get(index + 1)
                .is_some_and(|row| split(row, separator).len() + 1 == cells.len())
            && !cells.iter().any(|cell| is_a_value(cell))
        {
            cells.pop();
        }
        let headings = Headings::new(cells);
        let width = headings.cells.len();
        // A title may mention all the words, but samples do not follow it.
        let below = lines[index + 1..].iter().filter(|line| line.contains(char::is_alphanumeric));
        let mut rows =
            below.map(|line| if is_comment(line) { Vec::new() } else { split(line, separator) });
        let has_digits = |cell: &&String| cell.contains(|c: char| c.is_ascii_digit());
        let is_units =
            |row: &Vec<String>| row.len() == width && !row.iter().any(|cell| has_digits(&cell));
        let first_row =
            rows.next().and_then(|row| if is_units(&row) { rows.next() } else { Some(row) });
        let heads_samples = first_row
            .is_some_and(|row| row.len() == width && row.iter().filter(has_digits).count() >= 2);

        let choice = |role| {
            choices.iter().find(|(chosen, _)| *chosen == role).map(|(_, name)| name.as_str())
        };
        let is_headed = |role: Role| match choice(role) {
            Some(choice) => headings.names_in(choice).iter().any(|name| {
                name.trim().parse::<usize>().is_err() && !headings.headed(name).is_empty()
            }),
            None => [Surface::Plane, Surface::Earth]
                .into_iter()
                .any(|on| !headings.usual(role, on).is_empty()),
        };
        let is_found =
            |role: &&Role| is_headed(**role) || **role == Role::Position && is_headed(Role::X);
        // Any comment has words between spaces, and a few of them may be usual headings.
        let is_prose = separator == Separator::Spaces && is_comment(lines[index]) && {
            let mut below = lines[index + 1..]
                .iter()
                .filter(|line| !is_comment(line) && !line.trim().is_empty());
            below.next().is_some_and(|row| split(row, separator).len() != width)
        };
        let roles_found = if is_prose { 0 } else { roles.iter().filter(is_found).count() };
        let values = headings.cells.iter().filter(|cell| is_a_value(cell)).count();
        let is_missing =
            roles_found == 0 && !is_comment(lines[index]) && values >= 2 && 2 * values >= width;
        let headings =
            if is_missing { Headings::new(vec![String::new(); width]) } else { headings };
        Self { line: index + 1, separator, headings, is_missing, roles_found, heads_samples }
    }
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('#')
}

/// Whether a cell looks like a number or a time.
fn is_a_value(cell: &str) -> bool {
    cell.trim_start_matches(['-', '−', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
        && cell.chars().all(|c| !c.is_alphabetic() || "eETZ".contains(c))
}
