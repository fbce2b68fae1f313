//! The timetable as GPX: a timed track for each agent, which follows the route's corners.

use std::fmt::{self, Write};

use crate::export::format::Request;
use crate::export::vector::text_of;
use crate::export::{Capability, ExportError, Format, Writer};
use crate::file::embed::escape_xml;
use crate::file::{FileKind, TRACKS_MARK};
use crate::number::Number;
use crate::schedule::course::Course;
use crate::schedule::{Fence, Surface};
use crate::timetable::{Marks, Move, Row, Timetable};
use crate::units::Start;
use crate::wording::printable;

pub(super) const FORMAT: Format = Format {
    name: "GPX",
    kind: FileKind::Tracks,
    about: "A timed track for each agent along the route, for a phone, a robot or a drone.",
    capabilities: &[Capability::Timetable, Capability::Earth],
    writer: Writer::Text(write),
};

/// A side of the route is cut into pieces no longer than this many times the median side, so that the points come about evenly.
const LONGEST_PIECE: f64 = 1.5;
/// The pieces are no longer than the route divided by the first, and need be no shorter than by the second.
const PIECES: [f64; 2] = [8.0, 1000.0];
/// A corner's position is rounded this many digits into the length, which keeps its times short.
const DIGITS: i32 = 8;

fn write(mut request: Request<'_>) -> Result<String, ExportError> {
    let timetable = request.timetable()?;
    let course = timetable.course.as_ref().filter(|course| course.surface() == Surface::Earth);
    let course = course.ok_or_else(|| {
        ExportError::new("GPX needs a route on the Earth; plan along one, as with `picket plan FILE --along ROUTE`")
    })?;
    let start = timetable.notation.start().cloned().unwrap_or_default();
    let guess = match (start.has_a_date(), start.has_an_offset()) {
        (true, true) => None,
        (true, false) => Some("the clock has no offset from UTC, and was taken to be on UTC"),
        (false, _) => Some("the clock has no date, so the tracks begin on 1 January 1970, in UTC"),
    };
    request
        .warnings
        .extend(guess.map(|it| format!("{it}; give a start like 2030-01-01T22:00+01:00")));
    let marks = corners(course, &timetable.schedule.fence);
    let rows = timetable.rows(|_| &marks, request.control).map_err(ExportError::new)?;
    Ok(text_of(|out| document(out, &timetable, course, &start, &rows)))
}

/// The route's corners as positions on the fence, and further points along its long sides.
fn corners(course: &Course, fence: &Fence) -> Marks {
    let sides = || course.positions().windows(2).map(|ends| (ends[0], ends[1] - ends[0]));
    let mut lengths: Vec<f64> = sides().map(|(_, length)| length).collect();
    lengths.sort_by(f64::total_cmp);
    let [most, least] = PIECES.map(|count| course.length() / count);
    let median = lengths.get(lengths.len() / 2).copied().unwrap_or(most);
    let longest = (LONGEST_PIECE * median).clamp(least, most);
    let cuts = sides().flat_map(|(start, length)| {
        let pieces = (length / longest).ceil();
        (0..pieces as u32).map(move |piece| start + length * f64::from(piece) / pieces)
    });
    let step = fence.length().unit_of_digit(DIGITS);
    let position = |along: f64| {
        Some((Number::from_f64(along / course.length())? * fence.length()).nearest_multiple(&step))
    };
    Marks::new(fence, cuts.filter_map(position))
}

fn document(
    out: &mut String,
    timetable: &Timetable,
    course: &Course,
    start: &Start,
    rows: &[Vec<Row>],
) -> fmt::Result {
    // Ten decimals are a hundredth of a millimetre, so that neighbours' parts still meet once they are read back.
    let place = |position: &Number| {
        let [east, north] = course.place_on(&timetable.schedule.fence, position);
        // GPX has −180 for the date line, and not 180.
        let east = if east >= 180.0 - 1e-10 { -180.0 } else { east };
        format!(r#"lat="{north:.10}" lon="{east:.10}""#)
    };
    let name = |name: &str| format!("<name>{}</name>", escape_xml(&printable(name)));
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, "{TRACKS_MARK}")?;
    for (position, station) in timetable.named_stations() {
        writeln!(out, "<wpt {}>{}</wpt>", place(&position), name(station))?;
    }
    for (duty, rows) in timetable.duties.iter().zip(rows) {
        let remark = if duty.is_spare { "<desc>Spare</desc>" } else { "" };
        writeln!(out, "<trk>{}{remark}", name(&duty.name))?;
        for stay in rows.split_inclusive(|row| row.next == Move::End) {
            writeln!(out, "<trkseg>")?;
            for (stamp, position) in stamped(stay, start) {
                writeln!(out, "<trkpt {}><time>{stamp}</time></trkpt>", place(position))?;
            }
            writeln!(out, "</trkseg>")?;
        }
        writeln!(out, "</trk>")?;
    }
    writeln!(out, "</gpx>")
}

/// The rows with their times, no two of which are the same millisecond. A turn is kept before a corner.
fn stamped<'a>(stay: &'a [Row], start: &Start) -> Vec<(String, &'a Number)> {
    let mut points: Vec<(String, &Number)> = Vec::new();
    let mut moving = Move::End;
    for Row { time, position, next } in stay {
        let stamp = start.in_utc(time).unwrap_or_default();
        let is_a_turn = std::mem::replace(&mut moving, *next) != *next;
        match points.last_mut() {
            Some(last) if last.0 == stamp && is_a_turn => last.1 = position,
            Some(last) if last.0 == stamp => {}
            _ => points.push((stamp, position)),
        }
    }
    points
}
