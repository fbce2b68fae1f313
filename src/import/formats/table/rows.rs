//! Reads the samples out of a table.

use super::columns::{ColumnChooser, Columns, Headings, Role, Whereabouts};
use super::dates::Dates;
use super::decimals::Decimals;
use super::header::Header;
use super::sideways::Sideways;
use super::{LogTable, cell, too_many_samples};
use crate::import::ImportError;
use crate::import::formats::filter::RowFilter;
use crate::import::recording::{LogReader, LogSource};
use crate::import::remark::{Remark, Remedy, Skipped};
use crate::import::samples::{Coordinates, SampleSorter, SampleTrack};
use crate::limits::MAX_LEGS;
use crate::number::Number;
use crate::schedule::Surface;

/// Autopilots store degrees as whole numbers, multiplied by this.
const DEGREE_IN_AUTOPILOTS: f64 = 1e7;

/// How a table writes its positions and places.
#[derive(Clone, Copy)]
pub(crate) struct Notation {
    decimals: Decimals,
    surface: Surface,
    /// The columns that say west or south, where a longitude or a latitude has no sign.
    hemispheres: [Option<usize>; 2],
    /// The column that says whether the receiver had a fix.
    validity: Option<usize>,
}

impl Notation {
    pub(crate) fn new(headings: &Headings, decimals: Decimals, surface: Surface) -> Self {
        let hemispheres =
            if surface == Surface::Earth { headings.hemispheres() } else { [None; 2] };
        let validity =
            ["valid", "fix", "fixtype"].iter().find_map(|name| headings.headed(name).pop());
        Self {
            decimals,
            surface,
            hemispheres,
            validity: validity.filter(|_| surface == Surface::Earth),
        }
    }

    /// Whether a row is marked as having no fix.
    pub(crate) fn is_void(&self, cells: &[&str]) -> bool {
        let marks = ["no fix", "nofix", "none", "invalid", "false"];
        self.validity.is_some_and(|column| {
            marks.iter().any(|it| cell(cells, column).eq_ignore_ascii_case(it))
        })
    }

    /// The place in two columns of a row.
    pub(crate) fn place(&self, cells: &[&str], columns: [usize; 2]) -> Result<[Number; 2], Remark> {
        let read = |axis: usize, [positive, negative]: [char; 2]| {
            let text = cell(cells, columns[axis]);
            let is_signed = self.surface == Surface::Earth && text.ends_with([positive, negative]);
            let number = self.decimals.read(if is_signed {
                text[..text.len() - 1].trim_end()
            } else {
                text
            });
            let says_so = |column| matches!(cell(cells, column).as_bytes(), [letter] if char::from(*letter).eq_ignore_ascii_case(&negative));
            let is_negative = is_signed && text.ends_with(negative)
                || self.hemispheres[axis].is_some_and(says_so);
            number
                .map(|number| if is_negative { -number.abs() } else { number })
                .map_err(|cause| cause.led_by("the coordinate"))
        };
        let place = [read(0, ['E', 'W'])?, read(1, ['N', 'S'])?];
        let values = place.each_ref().map(Number::to_f64);
        let Err(error) = self.surface.check(values) else { return Ok(place) };
        let degrees = values.map(|value| value / DEGREE_IN_AUTOPILOTS);
        let is_scaled = place.iter().all(Number::is_integer)
            && degrees.iter().any(|degrees| degrees.abs() >= 1.0)
            && self.surface.check(degrees).is_ok();
        let scaled = "the coordinates look like degrees times 10⁷; divide them by that";
        Err(if is_scaled { scaled.into() } else { error.to_string().into() })
    }
}

/// What a sample's cells are read into.
pub(crate) trait FromCells: Sized {
    fn from_cells(cells: &[&str], columns: &[usize], notation: &Notation) -> Result<Self, Remark>;
}

impl FromCells for Number {
    fn from_cells(cells: &[&str], columns: &[usize], notation: &Notation) -> Result<Self, Remark> {
        notation
            .decimals
            .read(cell(cells, columns[0]))
            .map_err(|cause| cause.led_by("the position"))
    }
}

impl FromCells for Coordinates {
    fn from_cells(cells: &[&str], columns: &[usize], notation: &Notation) -> Result<Self, Remark> {
        Ok(notation.place(cells, [columns[0], columns[1]])?.each_ref().map(Number::to_f64))
    }
}

/// Whether a cell says that nothing was measured.
pub(super) fn is_blank(cell: &str) -> bool {
    ["", "nan", "na", "n/a", "null", "none", "-"]
        .iter()
        .any(|blank| cell.eq_ignore_ascii_case(blank))
}

/// Whether a row has no digit where there should be numbers, as a row of units has.
pub(crate) fn has_no_digits(cells: &[&str], columns: &[usize]) -> bool {
    !columns.iter().any(|&column| cell(cells, column).contains(|c: char| c.is_ascii_digit()))
}

/// One pass over a table.
struct TableScan<P> {
    tracks: Vec<SampleTrack<P>>,
    remarks: Vec<Remark>,
}

impl<P> TableScan<P> {
    fn has_only_lone_samples(&self) -> bool {
        self.tracks.len() > 1 && self.tracks.iter().all(|track| track.samples.len() == 1)
    }
}

impl LogReader<'_> {
    pub(crate) fn table<P: FromCells>(
        &mut self,
    ) -> Result<(Vec<SampleTrack<P>>, LogSource), ImportError> {
        let text = &self.log.text.content;
        let reading = self.reading;
        let header = Header::of_log(text, &reading.columns)?;
        let picker = ColumnChooser {
            headings: &header.headings,
            choices: &reading.columns,
            surface: reading.surface(),
        };
        let mut columns =
            picker.columns(reading.along.is_some()).map_err(|cause| cause.on_line(header.line))?;
        let table = LogTable::new(text, &header)?;
        let decimals = Decimals::of(&table, &columns.of_numbers(), reading.decimal_mark);
        if let Some(remark) = table.remark_on_comments() {
            self.remark(remark);
        }

        let mut pass = self.pass(&table, &columns, decimals)?;
        if let Some(counter) = columns.agent.filter(|_| pass.has_only_lone_samples()) {
            let mut others =
                header.headings.other_agents().into_iter().filter(|&other| other != counter);
            let other = others.next().filter(|_| picker.choice(Role::Agent).is_none());
            let instead = other.map(|other| Columns { agent: Some(other), ..columns.clone() });
            let again = instead
                .and_then(|instead| Some((self.pass(&table, &instead, decimals).ok()?, instead)));
            let cause = format!("{} is different in every row", header.headings.describe(counter));
            if let Some(better) = again.filter(|(again, _)| !again.has_only_lone_samples()) {
                (pass, columns) = better;
                self.remark(format!("{cause}, so it was not taken for the agent"));
            } else {
                self.remark(Remark::with_remedies(
                    format!("every agent has one sample, since {cause}"),
                    [Remedy::AgentColumn],
                ));
            }
        }
        if pass.tracks.is_empty() {
            let mut cause = vec!["no samples follow the header"];
            cause.extend(pass.remarks.iter().map(|remark| remark.text.as_str()));
            return Err(ImportError::on_line(header.line, cause.join("; ")));
        }
        for remark in pass.remarks {
            self.remark(remark);
        }
        if columns.agent.is_none() && pass.tracks.len() == 1 && picker.choice(Role::Agent).is_none()
        {
            self.look_for_names(&table, &columns);
        }
        Ok((pass.tracks, LogSource::of_table(&columns, &header.headings, reading.surface())))
    }

    fn pass<P: FromCells>(
        &mut self,
        table: &LogTable<'_>,
        columns: &Columns,
        decimals: Decimals,
    ) -> Result<TableScan<P>, ImportError> {
        let headings = &table.header.headings;
        let numbers = columns.of_numbers();
        let notation = Notation::new(headings, decimals, self.reading.surface());
        let mut dates = Dates::default();
        let places = self.places_in_a_row(columns, headings);
        let mut sideways = Sideways::of(columns, headings);
        let [mut units, mut untimed, mut unplaced, mut void] =
            std::array::from_fn(|_| Skipped::default());
        let mut gatherer = SampleSorter::new(self.index);
        let mut filter = RowFilter::new(&self.reading.conditions, headings)
            .map_err(|cause| ImportError::on_line(table.header.line, cause))?;
        let mut samples = 0;
        table.each_row(|line, cells| {
            self.check_progress()?;
            let on_line = |cause| ImportError::on_line(line, cause);
            if samples == 0 && units.count() == 0 && has_no_digits(cells, &numbers) {
                units.add(line);
                return Ok(());
            }
            table.check_shape(cells).map_err(on_line)?;
            if !filter.passes(cells) {
                return Ok(());
            }
            let agent = columns
                .agent
                .map(|column| agent_name(cell(cells, column)))
                .transpose()
                .map_err(on_line)?;
            if is_blank(cell(cells, columns.time)) {
                untimed.add(line);
                return Ok(());
            }
            if notation.is_void(cells) {
                void.add(line);
                return Ok(());
            }
            let time = self.time(&dates.time_of(cells, columns), decimals, line)?;
            for (name, place) in &places {
                if place.iter().any(|&column| is_blank(cell(cells, column))) {
                    unplaced.add(line);
                    continue;
                }
                let position =
                    P::from_cells(cells, place, &notation).map_err(|cause| cause.on_line(line))?;
                gatherer.add(agent.unwrap_or(name), time.clone(), position, line);
                samples += 1;
            }
            if let Some(sideways) = &mut sideways {
                sideways.add(cells);
            }
            if samples > MAX_LEGS { Err(too_many_samples()) } else { Ok(()) }
        })?;
        filter.finish().map_err(ImportError::new)?;
        let remarks = [
            dates.remark(columns, headings),
            units.remark("row", "of units"),
            untimed.remark("row", "without a time"),
            void.remark("row", "without a fix"),
            unplaced.remark("sample", "without a position"),
            sideways.and_then(|sideways| sideways.remark(headings)),
        ];
        Ok(TableScan { tracks: gatherer.tracks, remarks: remarks.into_iter().flatten().collect() })
    }

    /// The columns of each sample in a row, and whose it is if no column says.
    fn places_in_a_row(&self, columns: &Columns, headings: &Headings) -> Vec<(String, Vec<usize>)> {
        let is_bare = self.is_alone
            && headings.cells.iter().filter(|heading| !heading.is_empty()).count() == 2;
        // The agent of a single table of only time and position is a1, which users' scripts may rely on.
        let name = if is_bare { "a1".to_owned() } else { self.log.agent_name() };
        match &columns.whereabouts {
            Whereabouts::Positions(several) if several.len() > 1 => {
                let name = |column: usize| headings.describe(column).replace('`', "");
                several.iter().map(|&column| (name(column), vec![column])).collect()
            }
            Whereabouts::Positions(one) => vec![(name, one.clone())],
            Whereabouts::Place(both) => vec![(name, both.to_vec())],
        }
    }

    /// Warns if a table that was read as one agent has a column whose few words take turns.
    fn look_for_names(&mut self, table: &LogTable<'_>, columns: &Columns) {
        const ROWS: usize = 1000;
        let headings = &table.header.headings;
        let numbers = columns.of_numbers();
        let Ok(mut filter) = RowFilter::new(&self.reading.conditions, headings) else { return };
        let mut rows: Vec<Vec<String>> = Vec::new();
        let _ = table.each_row(|_, cells| {
            if !has_no_digits(cells, &numbers) && filter.passes(cells) {
                rows.push(cells.iter().map(|&cell| cell.to_owned()).collect());
            }
            if rows.len() < ROWS { Ok(()) } else { Err(()) }
        });
        let holds_names = |&column: &usize| {
            let mut words: Vec<&String> = rows.iter().filter_map(|row| row.get(column)).collect();
            let are_words =
                words.iter().all(|word| word.starts_with(char::is_alphabetic) && !is_blank(word));
            words.sort_unstable();
            words.dedup();
            are_words && (2..=rows.len() / 2).contains(&words.len())
        };
        if let Some(column) = (0..headings.cells.len()).find(holds_names) {
            let text = format!(
                "all rows were taken as one agent, but {} may name several",
                headings.describe(column)
            );
            self.remark(Remark::with_remedies(text, [Remedy::AgentColumn]));
        }
    }
}

impl Columns {
    /// The columns that hold numbers: the time, and the positions or the coordinates.
    fn of_numbers(&self) -> Vec<usize> {
        match &self.whereabouts {
            Whereabouts::Positions(columns) => [&[self.time], &columns[..]].concat(),
            Whereabouts::Place([x, y]) => vec![self.time, *x, *y],
        }
    }
}

/// Whether a row's name is that of a spreadsheet's last line.
pub(crate) fn is_a_summary(name: &str) -> bool {
    let words = ["total", "totals", "sum", "average", "mean"];
    words.iter().any(|word| name.trim_end_matches(':').eq_ignore_ascii_case(word))
}

fn agent_name(cell: &str) -> Result<&str, String> {
    if cell.is_empty() {
        Err("the agent is missing; fill it in or remove the row".into())
    } else if is_a_summary(cell) {
        Err(format!(
            "`{cell}` looks like a summary and not an agent; remove the row, or rename the agent"
        ))
    } else {
        Ok(cell)
    }
}
