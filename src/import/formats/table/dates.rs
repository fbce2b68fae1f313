//! A column of dates beside a column of clock times.

use std::borrow::Cow;

use super::cell;
use super::columns::{Columns, Headings};
use crate::import::formats::times::{dated, lacks_a_date};
use crate::import::remark::Remark;
use crate::wording::shorten;

/// Puts each row's date before its time, and notes what came of that.
#[derive(Default)]
pub(super) struct Dates {
    were_read: bool,
    /// The first date that could not be read, and whether another differed from it.
    unread: Option<(String, bool)>,
}

impl Dates {
    pub(super) fn time_of<'a>(&mut self, cells: &[&'a str], columns: &Columns) -> Cow<'a, str> {
        let time = cell(cells, columns.time);
        let Some(date) = columns.date.filter(|_| lacks_a_date(time)) else { return time.into() };
        let date = cell(cells, date);
        if let Some(both) = dated(date, time) {
            self.were_read = true;
            return both.into();
        }
        let (first, differs) = self.unread.get_or_insert_with(|| (date.to_owned(), false));
        *differs |= first != date;
        time.into()
    }

    pub(super) fn remark(&self, columns: &Columns, headings: &Headings) -> Option<Remark> {
        let heading = headings.describe(columns.date?);
        match &self.unread {
            Some((date, true)) => Some(format!(
                "{heading} was not read, so different days may be mixed; write dates like 2024-12-31, not `{}`",
                shorten(date)
            )),
            _ => self.were_read.then(|| format!("{heading} gave each time its date")),
        }
        .map(Remark::from)
    }
}
