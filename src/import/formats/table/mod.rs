//! Cuts a table into rows and cells.
//!
//! `header.rs` finds the table, `columns.rs` gives each column its role, and `rows.rs` reads the samples.
//! Read them in that order.

pub(crate) mod columns;
mod dates;
pub(crate) mod decimals;
pub(crate) mod header;
pub(crate) mod rows;
mod sideways;

use std::borrow::Cow;

use crate::import::ImportError;
use crate::import::remark::Skipped;
use crate::limits::MAX_LEGS;
use crate::wording::count;
use header::Header;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Byte(u8),
    /// Any run of spaces and tabs.
    Spaces,
}

impl Separator {
    pub(super) const ALL: [Self; 5] =
        [Self::Byte(b'\t'), Self::Byte(b';'), Self::Byte(b','), Self::Byte(b'|'), Self::Spaces];
}

/// Calls `each` with the line, from 0, and the trimmed cells of every record.
fn records<E>(
    text: &str,
    separator: Separator,
    mut each: impl FnMut(usize, &[&str]) -> Result<(), E>,
) -> Result<(), E> {
    let delimiter = match separator {
        Separator::Byte(delimiter) if text.contains('"') => delimiter,
        // Without quotes a line is a record, and its cells need no copying.
        Separator::Byte(_) | Separator::Spaces => {
            let mut cells = Vec::new();
            return text.lines().enumerate().try_for_each(|(index, line)| {
                cells.clear();
                match separator {
                    Separator::Byte(byte) => cells.extend(line.split([char::from(byte)]).map(trim)),
                    Separator::Spaces => cells.extend(line.split_whitespace().map(trim)),
                }
                each(index, &cells)
            });
        }
    };
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    let mut line = 0;
    let mut counted = 0;
    // Valid text in memory, with rows of any length, gives the reader no way to fail.
    while reader.read_record(&mut record).unwrap_or(false) {
        let offset = record.position().map_or(0, |position| position.byte() as usize);
        let start = offset + text.bytes().skip(offset).take_while(|&byte| byte == b'\n').count();
        line += text[counted..start].matches('\n').count();
        counted = start;
        each(line, &record.iter().map(trim).collect::<Vec<_>>())?;
    }
    Ok(())
}

/// A space before an opening quote makes the quotes part of the cell.
fn trim(cell: &str) -> &str {
    let cell =
        cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
    cell.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).map_or(cell, str::trim)
}

pub(super) fn split(line: &str, separator: Separator) -> Vec<String> {
    let first = records(line, separator, |_, cells| {
        Err(cells.iter().map(|&cell| cell.to_owned()).collect())
    });
    first.err().unwrap_or_default()
}

/// The rows of a table. They are cut anew for each pass, since a million of them would take more
/// memory than all else.
pub(crate) struct LogTable<'a> {
    pub(crate) header: &'a Header,
    /// The table's text, with its comments blanked, since a quote in one would swallow the rows after it.
    body: Cow<'a, str>,
    comments: Skipped,
}

impl<'a> LogTable<'a> {
    pub(crate) fn new(text: &'a str, header: &'a Header) -> Result<Self, ImportError> {
        let body =
            &text[text.split_inclusive('\n').take(header.lines_above()).map(str::len).sum()..];
        let is_marked = |line: &str| line.trim_start().starts_with('#');
        let mut written = 0;
        let mut marked = Skipped::default();
        for (index, line) in
            body.lines().enumerate().filter(|(_, line)| !line.trim_start().is_empty())
        {
            written += 1;
            if is_marked(line) {
                marked.add(header.lines_above() + index + 1);
            }
        }
        if written > MAX_LEGS {
            return Err(too_many_samples());
        }
        // If every line starts with `#`, those are no comments but agents called #1, #2 and so on.
        let comments = if marked.count() < written { marked } else { Skipped::default() };
        let blanked =
            || body.split_inclusive('\n').map(|line| if is_marked(line) { "\n" } else { line });
        let body =
            if comments.count() > 0 { blanked().collect::<String>().into() } else { body.into() };
        Ok(Self { header, body, comments })
    }

    /// What to say of the comments among the rows, since one may be a spreadsheet's `#N/A`.
    pub(crate) fn remark_on_comments(&self) -> Option<String> {
        Some(self.comments.remark("line", "below the header, starting with #")?.text)
    }

    /// Calls `each` with the line and the cells of every row but blank ones, repeats of the header and the end of a Markdown block.
    pub(crate) fn each_row<E>(
        &self,
        mut each: impl FnMut(usize, &[&str]) -> Result<(), E>,
    ) -> Result<(), E> {
        let Header { separator, headings, is_missing, .. } = self.header;
        records(&self.body, *separator, |index, cells| {
            let is_header = !is_missing
                && cells
                    .iter()
                    .zip(&headings.cells)
                    .all(|(cell, heading)| cell.eq_ignore_ascii_case(heading));
            if is_header || cells.iter().all(|cell| cell.is_empty()) || cells == ["```"] {
                return Ok(());
            }
            each(self.header.lines_above() + index + 1, cells)
        })
    }

    /// Refuses a row whose cells may not be under their headings.
    pub(crate) fn check_shape(&self, cells: &[&str]) -> Result<(), String> {
        let separator = self.header.separator;
        let width = self.header.headings.cells.len();
        let shifted = separator == Separator::Spaces && cells.len() < width;
        if shifted || cells.iter().skip(width).any(|cell| !cell.is_empty()) {
            let first = if self.header.is_missing { "first" } else { "header" };
            return Err(format!(
                "the row has {} but the {first} has {width}; a cell that holds the separator needs quotes",
                count(cells.len(), "cell")
            ));
        }
        let takes_in_rows = |cell: &&str| {
            cell.as_bytes().contains(&b'\n')
                && cell.lines().any(|line| split(line, separator).len() >= width)
        };
        if cells.iter().any(takes_in_rows) {
            return Err("a quote opens here and takes in the rows below; close or remove it".into());
        }
        Ok(())
    }
}

/// Empty for a row that ends before the column.
pub(crate) fn cell<'a>(cells: &[&'a str], column: usize) -> &'a str {
    cells.get(column).copied().unwrap_or_default()
}

pub(crate) fn too_many_samples() -> ImportError {
    ImportError::new(format!(
        "the log is past the limit of {} million samples",
        MAX_LEGS / 1_000_000
    ))
}
