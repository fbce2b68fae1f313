//! The timetable as a table, with a row for each turn and stop. `picket import` reads it as a log.

use crate::export::csv_cells::{place_cells, text_cell};
use crate::export::format::Request;
use crate::export::{Capability, ExportError, Format, Writer};
use crate::file::{FileKind, TIMETABLE_HEADINGS};
use crate::number::Number;
use crate::schedule::Surface;
use crate::timetable::{Marks, Move, Row, Timetable};

pub(super) const FORMAT: Format = Format {
    name: "Timetable",
    kind: FileKind::Timetable,
    about: "A CSV table with a row for each turn and stop of each agent, for a spreadsheet or a robot.",
    capabilities: &[Capability::Timetable],
    writer: Writer::Text(write),
};

/// Times and positions are rounded this many digits into the idle time and the length, and never to more than a thousandth.
const DIGITS: i32 = 7;
/// With these, a place that is read back is at its very position, so that a post is still at its station.
const FURTHER_DIGITS: usize = 3;

fn write(mut request: Request<'_>) -> Result<String, ExportError> {
    let timetable = request.timetable()?;
    let Timetable { schedule, notation, duties, course, .. } = &timetable;
    let fence = &schedule.fence;
    let (quarters, none) = (timetable.quarters(), Marks::default());
    let marks = |duty| if timetable.goes_far_round(&duties[duty]) { &quarters } else { &none };
    let rows = timetable.rows(marks, request.control).map_err(ExportError::new)?;
    let step = |size: &Number| size.unit_of_digit(DIGITS).min(Number::ratio(1, 1000));
    let time_step = step(&timetable.typical_wait());
    let position_step = step(fence.length());
    let decimal = |value: &Number, step| value.nearest_multiple(step).decimal_or_fraction();

    let mut headings = vec![TIMETABLE_HEADINGS];
    headings.extend(notation.start().map(|_| "clock"));
    headings.extend(course.as_ref().map(|course| match course.surface() {
        // A heading `x` would be taken for a second position.
        Surface::Plane => "easting,northing",
        Surface::Earth => "latitude,longitude",
    }));
    let mut lines = vec![headings.join(",") + "\n"];
    for (duty, rows) in duties.iter().zip(rows) {
        let name = text_cell(&duty.name);
        for Row { time, position, next } in rows {
            let action = match next {
                Move::End => "end",
                _ if duty.is_spare => "spare",
                Move::Forward => "forward",
                Move::Back => "back",
                Move::Wait => "wait",
            };
            let mut cells = vec![
                name.clone(),
                decimal(&time, &time_step),
                decimal(&position, &position_step),
                action.into(),
                timetable.station_at(&position).map(text_cell).unwrap_or_default(),
            ];
            cells.extend(notation.start().map(|start| start.stamp(&time).unwrap_or_default()));
            cells.extend(
                course.as_ref().map(|course| place_cells(course, fence, &position, FURTHER_DIGITS)),
            );
            lines.push(cells.join(",") + "\n");
        }
    }
    Ok(lines.concat())
}
