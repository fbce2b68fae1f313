//! The profile as a table: the visits and the gaps at each of some positions.

use std::ops::Range;

use crate::coverage::Tally;
use crate::export::csv_cells::place_cells;
use crate::export::format::Request;
use crate::export::{Capability, ExportError, Format, Writer};
use crate::figure::Diagram;
use crate::file::{FileKind, PROFILE_HEADINGS};
use crate::limits::MAX_LEGS;
use crate::number::Number;
use crate::schedule::{Schedule, Surface, Watch};

pub(super) const FORMAT: Format = Format {
    name: "Profile",
    kind: FileKind::Profile,
    about: "A CSV table with a row for each watched position at equal steps, and for each station. Visits are counted up to the horizon, or in one period. The mean is of the gaps between two visits.",
    capabilities: &[Capability::Steps],
    writer: Writer::Text(write),
};

const USUAL_STEPS: u32 = 1000;
/// The significant digits of a gap. A mean gap is worked out to one more.
const DIGITS: i32 = 9;
const POSITION_DIGITS: i32 = 15;

/// A row for each watched position among those that cut a range, or else the fence, into equal
/// steps, and one for each station in it.
fn write(Request { source, options, control, .. }: Request<'_>) -> Result<String, ExportError> {
    if options.times.is_some() {
        return Err(ExportError::new(
            "a profile is of the whole schedule, so it takes no --time; `picket import --time` cuts a log",
        ));
    }
    let schedule = source.schedule();
    let steps = options.steps.unwrap_or(USUAL_STEPS);
    let positions = positions(&schedule, options.positions.as_ref(), steps)?;
    let (span, periods) = whole_span(&*source.with_verdict(control)?)?;
    let tallies =
        Tally::at_each(&schedule, &positions, &span, control).map_err(ExportError::new)?;
    let fence = &schedule.fence;
    let course = schedule.course();
    let coordinates = course.as_ref().map_or("", |course| match course.surface() {
        Surface::Plane => "x,y,",
        Surface::Earth => "latitude,longitude,",
    });
    let [first, last] = PROFILE_HEADINGS;
    let mut lines = vec![format!("{first}{coordinates}{last}\n")];
    for (position, Tally { visits, mean_gap, worst_gap }) in positions.iter().zip(tallies) {
        let place = course.as_ref().map(|course| place_cells(course, fence, position, 0) + ",");
        let place = place.unwrap_or_default();
        let decimal = |value: &Number| value.decimal(DIGITS).0;
        // A visit that never ends is one visit, however many periods it lasts.
        let periods = if mean_gap.is_some() { &periods } else { &Number::ONE };
        lines.push(format!(
            "{},{place}{},{},{}\n",
            position.decimal(POSITION_DIGITS).0,
            decimal(&(Number::from(visits as i64) / periods)),
            mean_gap.as_ref().map(decimal).unwrap_or_default(),
            worst_gap.finite().map_or_else(|| "inf".into(), decimal),
        ));
    }
    Ok(lines.concat())
}

fn positions(
    schedule: &Schedule,
    range: Option<&[Number; 2]>,
    steps: u32,
) -> Result<Vec<Number>, ExportError> {
    let fence = &schedule.fence;
    let whole = [Number::ZERO, fence.length().clone()];
    let [from, to] = range.unwrap_or(&whole);
    if from >= to || *from < whole[0] || *to > whole[1] {
        return Err(ExportError(format!(
            "the range of position must run from a lower value to a higher one, within 0..{}",
            fence.length().brief()
        )));
    }
    let Watch { sections, stations } = Watch::of(schedule);
    let holds = |stretch: &Range<Number>, at: &Number| stretch.start <= *at && *at <= stretch.end;
    let is_watched = |at: &Number| {
        let next = sections.partition_point(|section| section.place.end < *at);
        sections.get(next).is_some_and(|section| holds(&section.place, at))
    };
    let even = (0..=steps).map(|step| from + (to - from) * i64::from(step) / i64::from(steps));
    let stations = stations.into_iter().map(|station| station.place);
    let stations = stations.filter(|at| (from..=to).contains(&at));
    let mut positions: Vec<Number> =
        even.filter(is_watched).chain(stations).map(|at| fence.wrap(&at)).collect();
    positions.sort();
    positions.dedup();
    Ok(positions)
}

/// The horizon, or the time in which any drift adds up to whole laps; and how many periods that is.
fn whole_span(diagram: &Diagram) -> Result<(Number, Number), ExportError> {
    if let Some(horizon) = diagram.schedule.horizon() {
        return Ok((horizon.clone(), Number::ONE));
    }
    let repeat = diagram.coverage.as_ref().and_then(|coverage| coverage.repeat());
    let repeat = repeat.ok_or_else(|| ExportError("the period is not known yet".into()))?;
    let span = repeat.unrotated(&diagram.schedule.fence).period;
    let periods = &span / &repeat.period;
    if periods > Number::ONE
        && diagram.legs_within(diagram.units.time.float(&span)) > MAX_LEGS as f64
    {
        return Err(ExportError(format!(
            "the drift comes round only after {} periods, which is past the limit of {} million legs",
            periods.brief(),
            MAX_LEGS / 1_000_000
        )));
    }
    Ok((span, periods))
}
