//! What each agent's sheet holds, and what all sheets share: the rounding of times and the leeway.

use std::ops::RangeInclusive;

use super::orders::Author;
use super::pattern::Pattern;
use super::{Duty, Marks, Row, Timetable};
use crate::bounds::spread;
use crate::control::Control;
use crate::number::Number;
use crate::schedule::Agent;
use crate::wording::sentence;

/// A lap's table has a column for at most so many stations.
const MOST_STATIONS: usize = 4;
/// Where gaps are shorter than this many seconds, times are given to a tenth of one.
const QUICK: i64 = 30;

pub(crate) struct Briefing {
    pub(crate) name: String,
    /// The times that the sheet is for.
    pub(crate) hours: String,
    pub(crate) orders: Vec<String>,
    /// How exactly the times must be kept, or that the targets are missed even so.
    pub(crate) leeway: Option<String>,
    pub(crate) notes: Vec<String>,
    /// The positions that the agent visits, unwrapped; `None` for a spare one.
    pub(crate) part: Option<RangeInclusive<Number>>,
    pub(crate) sight: Number,
    /// Where the agent starts, and which way it first goes.
    pub(crate) start: Option<Row>,
    /// The positions to label on the map, the most important first.
    pub(crate) places: Vec<(Number, String)>,
    pub(crate) table: Option<Table>,
}

pub(crate) struct Table {
    pub(crate) headings: Vec<String>,
    pub(crate) rows: Vec<Vec<String>>,
    /// What a row is called if all rows are alike but for their times, so that some may be left out.
    pub(crate) round: Option<&'static str>,
}

impl Timetable {
    /// One for each duty. `is_clockwise` says which way positions run round a circle.
    pub(crate) fn briefings(
        &self,
        is_clockwise: bool,
        control: &Control,
    ) -> Result<Vec<Briefing>, String> {
        let patterns: Vec<Pattern> = self.duties.iter().map(|duty| self.pattern(duty)).collect();
        let marks: Vec<Marks> = (self.duties.iter().zip(&patterns))
            .map(|(duty, pattern)| match pattern {
                Pattern::Laps(_, stops) => self.checkpoints(self.agent(duty), stops),
                _ => Marks::default(),
            })
            .collect();
        let rows = self.rows(|duty| &marks[duty], control)?;
        let is_quick = self.coverage.idle_time().meets(&QUICK.into());
        let step = if is_quick { Number::ratio(1, 10) } else { Number::ONE };
        let is_exact = rows.iter().flatten().all(|row| (&row.time / &step).is_integer());
        let ways = if is_clockwise {
            ["clockwise", "anticlockwise"]
        } else {
            ["anticlockwise", "clockwise"]
        };
        let leeway = self.leeway(&step, is_exact);
        let briefing = |(index, duty): (usize, &Duty)| {
            let author = Author { timetable: self, rows: &rows[index], step: &step, ways };
            author.briefing(duty, &patterns[index], marks[index].count(), leeway.clone())
        };
        Ok(self.duties.iter().enumerate().map(briefing).collect())
    }

    /// About how many pages the sheets take at the least, if so many rows fit on one.
    pub(crate) fn least_pages(&self, rows_on_a_page: usize) -> f64 {
        let pages = |duty: &Duty| match self.pattern(duty) {
            Pattern::Other => {
                (self.legs_within(&self.agent(duty).path) / rows_on_a_page as f64).max(1.0)
            }
            _ => 1.0,
        };
        self.duties.iter().map(pages).sum()
    }

    pub(super) fn agent(&self, duty: &Duty) -> &Agent {
        &self.schedule.agents[duty.entries.start]
    }

    /// Where an agent that goes round can check its pace: its start, its stops, and some stations or else the quarters.
    fn checkpoints(&self, agent: &Agent, stops: &[(Number, Number)]) -> Marks {
        let stations: Vec<Number> = self.named_stations().map(|(at, _)| at).collect();
        let mut marks: Vec<Number> =
            spread(stations.iter(), MOST_STATIONS - stops.len()).into_iter().cloned().collect();
        marks.extend(stops.iter().map(|(position, _)| position.clone()));
        let start = self.schedule.position_at(&agent.path, &self.times.start);
        let fence = &self.schedule.fence;
        marks.push(fence.wrap(&start));
        let is_apart = |at: &Number| {
            let is_near = |mark: &Number| fence.shortest_way(mark - at).abs() * 6 < *fence.length();
            !marks.iter().any(is_near)
        };
        let quarters: Vec<Number> = self.quarter_positions().filter(is_apart).collect();
        Marks::new(fence, marks.into_iter().chain(quarters))
    }

    /// The sentence on how exactly the times must be kept. Rounding them to the step takes half a step off.
    fn leeway(&self, step: &Number, is_exact: bool) -> Option<String> {
        if let Some(missed) = self.missed_target() {
            return Some(sentence(&format!("warning: {}", missed.replace('`', ""))));
        }
        let notation = &self.notation;
        let Some(leeway) = self.coverage.leeway() else {
            let longest = notation.duration(self.coverage.idle_time().finite()?);
            return Some(format!(
                "If everybody keeps these times, nothing that is watched waits longer than {longest}."
            ));
        };
        let leeway = if notation.has_units() {
            (leeway - if is_exact { Number::ZERO } else { step / 2 }).floor_div(step) * step
        } else {
            leeway
        };
        Some(if leeway.is_positive() {
            let time = notation.duration(&leeway);
            format!("You may be up to {time} early or late, and every target is still met.")
        } else {
            "There is no time to spare: the targets are met only if these times are kept exactly."
                .into()
        })
    }
}
