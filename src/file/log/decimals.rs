//! Numbers as spreadsheets write them: with a decimal comma, or with marks between thousands.

use super::header::Role;
use super::table::{Row, Separator};
use crate::number::Number;
use crate::wording::shorten;

/// What separates the whole part of a number from its decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum DecimalMark {
    Point,
    Comma,
}

/// What a whole log shows about its decimal mark.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decimals {
    /// `None` where `1,234` cannot be read without guessing.
    mark: Option<DecimalMark>,
    given: bool,
}

impl Decimals {
    pub(super) fn of(rows: &[Row], separator: Separator, given: Option<DecimalMark>) -> Self {
        let cells = || {
            rows.iter()
                .flat_map(|row| [row.cell(Role::Time), row.cell(Role::Position)])
                .filter(|cell| !cell.contains(':'))
        };
        let shown = |mark| cells().any(|cell| own_mark(cell) == Some(mark));
        let inferred = match (shown(DecimalMark::Point), shown(DecimalMark::Comma)) {
            (true, false) => Some(DecimalMark::Point),
            (false, true) => Some(DecimalMark::Comma),
            (false, false) if !cells().any(|cell| cell.contains(',')) => Some(DecimalMark::Point),
            // Semicolons are used because the comma is taken.
            (false, false)
                if separator == Separator::Byte(b';')
                    && !cells().any(|cell| cell.contains('.')) =>
            {
                Some(DecimalMark::Comma)
            }
            _ => None,
        };
        Self { mark: given.or(inferred), given: given.is_some() }
    }

    pub(super) fn read(self, cell: &str) -> Result<Number, String> {
        let problem = |fix: &str| format!("`{}` {fix}", shorten(cell));
        let mark = match own_mark(cell) {
            Some(own) if !self.given => own,
            _ if !cell.contains(['.', ',']) => DecimalMark::Point,
            _ => self.mark.ok_or_else(|| {
                problem("may hold decimals or thousands; give --decimal point or --decimal comma")
            })?,
        };
        let (decimal, thousands) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
        let (whole, decimals) = cell.split_once(decimal).unwrap_or((cell, ""));
        let is_gap = |c: char| c == thousands || c == '\'' || c == '’' || c.is_whitespace();
        let whole =
            if is_grouped(whole, is_gap) { whole.replace(is_gap, "") } else { whole.to_owned() };
        let plain = if cell.contains(decimal) {
            format!("{whole}.{decimals}")
        } else {
            whole.replace('.', ",")
        };
        plain.parse().map_err(|error: crate::number::ParseNumberError| {
            if error.is_well_formed() { error.to_string() } else { problem("is not a number") }
        })
    }
}

/// The decimal mark that a cell shows by itself.
fn own_mark(cell: &str) -> Option<DecimalMark> {
    let last = cell.rfind(['.', ','])?;
    let (mark, other, character) = match &cell[last..=last] {
        "." => (DecimalMark::Point, DecimalMark::Comma, '.'),
        _ => (DecimalMark::Comma, DecimalMark::Point, ','),
    };
    if is_grouped(cell, |c| c == character) {
        (cell.matches(character).count() > 1).then_some(other)
    } else {
        Some(mark)
    }
}

/// Whether it is digits in groups of three, like `12,345,678`.
fn is_grouped(text: &str, is_gap: impl Fn(char) -> bool) -> bool {
    let mut groups = text.trim_start_matches(['-', '+', '−', '–']).split(is_gap).peekable();
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    groups.next().is_some_and(|first| {
        (1..=3).contains(&first.len()) && digits(first) && !first.starts_with('0')
    }) && groups.peek().is_some()
        && groups.all(|group| group.len() == 3 && digits(group))
}
