//! Numbers as spreadsheets write them: with a decimal comma, or with marks between thousands.

use std::convert::Infallible;

use super::{LogTable, Separator, cell};
use crate::import::remark::{Remark, Remedy};
use crate::number::Number;
use crate::wording::shorten;

/// What separates the whole part of a number from its decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DecimalMark {
    Point,
    Comma,
}

/// What a whole log shows about its decimal mark.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decimals {
    /// `None` where `1,234` cannot be read without guessing.
    mark: Option<DecimalMark>,
    given: bool,
}

impl Decimals {
    /// A decimal point, for formats that prescribe one.
    pub(crate) const POINT: Self = Self { mark: Some(DecimalMark::Point), given: true };

    /// Finds the decimal mark from the cells of some columns, unless it is `given`.
    pub(crate) fn of(table: &LogTable<'_>, columns: &[usize], given: Option<DecimalMark>) -> Self {
        if given.is_some() {
            return Self { mark: given, given: true };
        }
        // For the point and the comma: the cells that show it to be the mark, and those that hold it and leave that open.
        let (mut shown, mut open) = ([0_usize; 2], [0_usize; 2]);
        let Ok(()) = table.each_row(|_, cells| {
            for cell in columns
                .iter()
                .map(|&column| cell(cells, column))
                .filter(|cell| !cell.as_bytes().contains(&b':'))
            {
                match own_mark(cell) {
                    Some(mark) => shown[mark as usize] += 1,
                    None if cell.as_bytes().contains(&b'.') => open[0] += 1,
                    None if cell.as_bytes().contains(&b',') => open[1] += 1,
                    None => {}
                }
            }
            Ok::<(), Infallible>(())
        });
        let mark = match (shown.into(), open.into()) {
            // One stray cell must not turn the decimals of several others into thousands.
            ((1, 0), (_, 2..)) | ((0, 1), (2.., _)) => None,
            ((1.., 0), _) | ((0, 0) | (2.., 1), (_, 0)) => Some(DecimalMark::Point),
            ((0, 1..), _) | ((1, 2..), (0, _)) => Some(DecimalMark::Comma),
            // Semicolons are used because the comma is taken.
            ((0, 0), (0, _)) if table.header.separator == Separator::Byte(b';') => {
                Some(DecimalMark::Comma)
            }
            _ => None,
        };
        Self { mark, given: false }
    }

    pub(crate) fn read(self, cell: &str) -> Result<Number, Remark> {
        let is_plain = |byte: u8| byte.is_ascii_digit() || byte == b'.' || byte == b'-';
        if self.mark == Some(DecimalMark::Point)
            && cell.bytes().all(is_plain)
            && let Ok(number) = cell.parse()
        {
            return Ok(number);
        }
        let problem = |fix: &str| format!("`{}` {fix}", shorten(cell));
        let mark = match own_mark(cell) {
            Some(own) if !self.given => own,
            _ if !cell.contains(['.', ',']) => DecimalMark::Point,
            _ => self.mark.ok_or_else(|| {
                let marks = [DecimalMark::Point, DecimalMark::Comma];
                Remark::with_remedies(
                    problem("may hold decimals or thousands"),
                    marks.map(Remedy::Decimal),
                )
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
                .into()
        })
    }
}

/// The decimal mark that a cell shows by itself.
fn own_mark(cell: &str) -> Option<DecimalMark> {
    let last = cell.bytes().rposition(|byte| byte == b'.' || byte == b',')?;
    let (mark, other, character) = match &cell[last..=last] {
        "." => (DecimalMark::Point, DecimalMark::Comma, '.'),
        _ => (DecimalMark::Comma, DecimalMark::Point, ','),
    };
    if cell.len() - last == ".000".len() && is_grouped(cell, |c| c == character) {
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
