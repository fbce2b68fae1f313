//! Cuts a log into rows and cells.

use super::header::{Header, Role};
use crate::file::FileError;
use crate::limits::MAX_LEGS;
use crate::wording::count;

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

/// The cells of one sample.
pub(super) struct Row {
    pub(super) line: usize,
    cells: [Box<str>; 3],
}

impl Row {
    pub(super) fn cell(&self, role: Role) -> &str {
        &self.cells[role as usize]
    }
}

/// Calls `each` with the offset and the trimmed cells of every record.
fn records<E>(
    text: &str,
    separator: Separator,
    mut each: impl FnMut(usize, &[&str]) -> Result<(), E>,
) -> Result<(), E> {
    let Separator::Byte(delimiter) = separator else {
        let mut offset = 0;
        for line in text.split_inclusive('\n') {
            each(offset, &line.split_whitespace().map(trim).collect::<Vec<_>>())?;
            offset += line.len();
        }
        return Ok(());
    };
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    // Valid text in memory, with rows of any length, gives the reader no way to fail.
    while reader.read_record(&mut record).unwrap_or(false) {
        let offset = record.position().map_or(0, |position| position.byte() as usize);
        let blank_lines = text.bytes().skip(offset).take_while(|&byte| byte == b'\n').count();
        each(offset + blank_lines, &record.iter().map(trim).collect::<Vec<_>>())?;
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

/// The samples below the header, without blank rows, comments and repeats of the header.
pub(super) fn rows(
    text: &str,
    header: &Header,
    remarks: &mut Vec<String>,
) -> Result<Vec<Row>, FileError> {
    let body = &text[text.split_inclusive('\n').take(header.line).map(str::len).sum()..];
    let written = || body.lines().filter(|line| !line.trim().is_empty());
    if written().count() > MAX_LEGS {
        return Err(FileError::new(format!(
            "the log is past the limit of {} million samples",
            MAX_LEGS / 1_000_000
        )));
    }
    // Agents may be called #1, #2 and so on.
    let has_comments = !written().all(|line| line.starts_with('#'));
    let is_comment = |line: &str| has_comments && line.trim_start().starts_with('#');
    let comments = written().filter(|line| is_comment(line)).count();
    if comments > 0 {
        remarks
            .push(format!("skipped {} below the header, starting with #", count(comments, "line")));
    }
    // Blanked beforehand, since a quote in a comment would swallow the rows after it.
    let body: String =
        body.split_inclusive('\n').map(|line| if is_comment(line) { "\n" } else { line }).collect();

    let (mut rows, mut line, mut counted) = (Vec::new(), header.line + 1, 0);
    records(&body, header.separator, |offset, cells| {
        line += body[counted..offset].matches('\n').count();
        counted = offset;
        let is_header = cells
            .iter()
            .zip(&header.headings)
            .all(|(cell, heading)| cell.eq_ignore_ascii_case(heading));
        if !is_header && cells.iter().any(|cell| !cell.is_empty()) {
            rows.push(Row {
                line,
                cells: pick(cells, header).map_err(|cause| FileError::on_line(line, cause))?,
            });
        }
        Ok(())
    })?;
    if rows.is_empty() {
        return Err(FileError::on_line(header.line, "no samples follow the header"));
    }
    Ok(rows)
}

fn pick(cells: &[&str], header: &Header) -> Result<[Box<str>; 3], String> {
    let width = header.headings.len();
    let shifted = header.separator == Separator::Spaces && cells.len() < width;
    if shifted || cells.iter().skip(width).any(|cell| !cell.is_empty()) {
        return Err(format!(
            "the row has {} but the header has {width}; a cell that holds the separator needs quotes",
            count(cells.len(), "cell")
        ));
    }
    if cells.iter().any(|cell| {
        cell.contains('\n') && cell.lines().any(|line| split(line, header.separator).len() >= width)
    }) {
        return Err("a quote opens here and takes in the rows below; close or remove it".into());
    }
    let [agent, time, position]: [Result<Box<str>, String>; 3] =
        Role::ALL.map(|role| match header.columns[role as usize] {
            None => Ok("a1".into()),
            Some(column) => (cells
                .get(column)
                .filter(|cell| !cell.is_empty())
                .map(|&cell| cell.into()))
            .ok_or_else(|| format!("the {} is missing; fill it in or remove the row", role.word())),
        });
    let agent = agent?;
    if ["total", "totals", "sum", "average", "mean"]
        .iter()
        .any(|word| agent.trim_end_matches(':').eq_ignore_ascii_case(word))
    {
        return Err(format!(
            "`{agent}` looks like a summary and not an agent; remove the row, or rename the agent"
        ));
    }
    Ok([agent, time?, position?])
}
