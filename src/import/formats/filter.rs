//! Picks the rows of a log by what some of their cells hold.

use std::collections::BTreeSet;
use std::str::FromStr;

use super::table::cell;
use super::table::columns::Headings;
use crate::number::Number;
use crate::wording::shorten;

/// How many of a column's values an error lists.
const LISTED: usize = 8;

/// `COLUMN=VALUE`. Letter case does not matter, and numbers are compared as numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Condition {
    column: String,
    value: String,
}

impl Condition {
    pub(crate) fn new(column: &str, value: &str) -> Self {
        Self { column: column.trim().into(), value: value.trim().to_lowercase() }
    }

    fn holds_for(&self, cell: &str) -> bool {
        let is_same_number = || {
            let numbers = self.value.parse::<Number>().ok().map(|it| (it, cell.parse()));
            numbers.is_some_and(|(wanted, found)| found == Ok(wanted))
        };
        cell.chars().flat_map(char::to_lowercase).eq(self.value.chars()) || is_same_number()
    }
}

impl FromStr for Condition {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = text.split_once('=').filter(|(column, _)| !column.trim().is_empty());
        let (column, value) =
            parts.ok_or_else(|| format!("write COLUMN=VALUE, not `{}`", shorten(text)))?;
        Ok(Self::new(column, value.trim_start_matches('=').trim().trim_matches(['"', '\''])))
    }
}

/// A row passes if each column that has conditions meets one of them.
pub(super) struct RowFilter<'a> {
    columns: Vec<FilteredColumn<'a>>,
    has_passed_any: bool,
}

struct FilteredColumn<'a> {
    index: usize,
    conditions: Vec<&'a Condition>,
    has_matched: bool,
    /// The first few other values, for an error.
    others: BTreeSet<String>,
}

impl<'a> RowFilter<'a> {
    pub(super) fn new(conditions: &'a [Condition], headings: &Headings) -> Result<Self, String> {
        let mut columns: Vec<FilteredColumn<'a>> = Vec::new();
        for condition in conditions {
            let index = *headings.named(&condition.column).first().ok_or_else(|| {
                let all = headings.list(&(0..headings.cells.len()).collect::<Vec<_>>());
                format!(
                    "there is no column `{}` to pick rows by, among {all}",
                    shorten(&condition.column)
                )
            })?;
            match columns.iter_mut().find(|column| column.index == index) {
                Some(column) => column.conditions.push(condition),
                None => columns.push(FilteredColumn {
                    index,
                    conditions: vec![condition],
                    has_matched: false,
                    others: BTreeSet::new(),
                }),
            }
        }
        Ok(Self { columns, has_passed_any: false })
    }

    pub(super) fn passes(&mut self, cells: &[&str]) -> bool {
        let mut passes = true;
        for column in &mut self.columns {
            let cell = cell(cells, column.index);
            let matches = column.conditions.iter().any(|condition| condition.holds_for(cell));
            if !matches && column.others.len() <= LISTED {
                column.others.insert(format!("`{}`", shorten(cell)));
            }
            column.has_matched |= matches;
            passes &= matches;
        }
        self.has_passed_any |= passes;
        passes
    }

    /// Refuses conditions that no row has met, and says what the rows hold instead.
    pub(super) fn finish(self) -> Result<(), String> {
        if self.has_passed_any || self.columns.is_empty() {
            return Ok(());
        }
        let Some(column) = self.columns.iter().find(|column| !column.has_matched) else {
            return Err("no row meets all the conditions at once".into());
        };
        let Condition { column: name, value } = column.conditions[0];
        let listed: Vec<&str> = column.others.iter().take(LISTED).map(String::as_str).collect();
        let more = if column.others.len() > LISTED { " and more" } else { "" };
        let [name, value] = [name, value].map(|text| shorten(text));
        Err(format!("no row has `{value}` as its `{name}`; there are {}{more}", listed.join(", ")))
    }
}
