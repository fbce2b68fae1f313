//! Turns a table of samples, one a row, into a finite schedule.

mod decimals;
mod header;
mod table;
mod times;
mod tracks;

pub(crate) use decimals::DecimalMark;
pub(super) use header::is_table_of_samples;
pub(crate) use header::{Role, headings};

use super::{FileError, Text};
use crate::number::Number;
use crate::schedule::{Fence, Schedule};

/// What a log does not say about itself.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Options {
    pub(crate) fence: Fence,
    /// Multiplies times that are plain numbers.
    pub(crate) time_unit: Number,
    /// The heading of each role's column, where the usual ones do not do.
    pub(crate) columns: Vec<(Role, String)>,
    /// One for all agents, one for each, or none to take each agent's fastest leg.
    pub(crate) speeds: Vec<Number>,
    pub(crate) decimal_mark: Option<DecimalMark>,
}

impl Options {
    pub(crate) fn new(fence: Fence) -> Self {
        Self {
            fence,
            time_unit: Number::ONE,
            columns: Vec::new(),
            speeds: Vec::new(),
            decimal_mark: None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Imported {
    pub(crate) schedule: Schedule,
    /// Every choice made for the user that could be wrong.
    pub(crate) remarks: Vec<String>,
}

pub(crate) fn import(text: &Text, options: &Options) -> Result<Imported, FileError> {
    if !options.time_unit.is_positive() {
        return Err(FileError::new("the time unit must be greater than 0"));
    }
    let mut remarks: Vec<String> = text.remark.iter().cloned().collect();
    let header = header::find(&text.content, &options.columns)?;
    let rows = table::rows(&text.content, &header, &mut remarks)?;
    let decimals = decimals::Decimals::of(&rows, header.separator, options.decimal_mark);
    let times = times::read(&rows, decimals, &options.time_unit, &mut remarks)?;
    let mut samples = Vec::with_capacity(rows.len());
    for (row, time) in rows.iter().zip(times) {
        let position = decimals.read(row.cell(Role::Position));
        let position = position
            .map_err(|cause| FileError::on_line(row.line, format!("the position {cause}")))?;
        samples.push(tracks::Sample {
            line: row.line,
            agent: row.cell(Role::Agent),
            time,
            position,
        });
    }
    let schedule = tracks::schedule(samples, options, &mut remarks)?;
    Ok(Imported { schedule, remarks })
}
