//! What one agent's sheet says: its orders in sentences, and its times in a table.

use std::ops::RangeInclusive;

use super::{Duty, Marks, Move, Row, Timetable};
use crate::bounds::spread;
use crate::control::Control;
use crate::number::Number;
use crate::schedule::{Agent, Bends};
use crate::units::{Quantity, Start};
use crate::wording::sentence;

/// A lap's table has a column for at most so many stations.
const MOST_STATIONS: usize = 4;
/// Up to this many metres a second, an agent is taken to walk.
const WALKING: (i64, i64) = (11, 5);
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
    /// Where the agent starts, and what it does first.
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

/// The kinds of path that a sentence can describe.
enum Pattern {
    Spare,
    Post,
    /// Round a circle at this velocity.
    Laps(Number),
    /// To and fro between two positions, in about equal times. It holds the way, and the least and the most time.
    Shuttle(Number, [Number; 2]),
    Other,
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
                Pattern::Laps(_) => self.checkpoints(self.agent(duty)),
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

    fn agent(&self, duty: &Duty) -> &Agent {
        &self.schedule.agents[duty.entries.start]
    }

    fn pattern(&self, duty: &Duty) -> Pattern {
        let path = &self.agent(duty).path;
        if duty.is_spare {
            return Pattern::Spare;
        } else if !path.moves() && duty.entries.len() == 1 {
            return Pattern::Post;
        } else if !self.schedule.is_periodic() {
            return Pattern::Other;
        } else if self.schedule.is_endless_line(path) {
            return Pattern::Laps(path.leg(0).velocity());
        }
        let bends = Bends::of(&self.schedule, path);
        let turns: Vec<_> = (0..bends.points.len() + 2).filter_map(|it| bends.get(it)).collect();
        let times = || turns.windows(2).map(|leg| &leg[1].time - &leg[0].time);
        let way = (&turns[1].position - &turns[0].position).abs();
        let alternates = turns.windows(3).all(|three| three[0].position == three[2].position);
        let is_simple = alternates
            && (way < *self.schedule.fence.length() || !self.schedule.fence.is_circular());
        match times().min().zip(times().max()) {
            // Rounding to whole seconds leaves the trips a second or two apart.
            Some((least, most))
                if is_simple
                    && (least == most
                        || self.notation.has_units() && &most - &least <= 2.into()) =>
            {
                Pattern::Shuttle(way, [least, most])
            }
            _ => Pattern::Other,
        }
    }

    /// Where an agent that goes round can check its pace: its start, and some stations or else the quarters.
    fn checkpoints(&self, agent: &Agent) -> Marks {
        let stations: Vec<Number> = self.named_stations().map(|(at, _)| at).collect();
        let mut marks: Vec<Number> =
            spread(stations.iter(), MOST_STATIONS).into_iter().cloned().collect();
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

/// Words one agent's rows.
struct Author<'a> {
    timetable: &'a Timetable,
    rows: &'a [Row],
    /// What times are rounded to, with units.
    step: &'a Number,
    /// The words for forwards and backwards round a circle.
    ways: [&'static str; 2],
}

impl Author<'_> {
    fn briefing(
        &self,
        duty: &Duty,
        pattern: &Pattern,
        marks: usize,
        leeway: Option<String>,
    ) -> Briefing {
        let Timetable { schedule, notation, times, .. } = self.timetable;
        let agent = self.timetable.agent(duty);
        let zone = notation.start().and_then(Start::zone).map(|it| format!(" {it}"));
        let mut briefing = Briefing {
            name: duty.name.clone(),
            hours: format!(
                "{} to {}{}",
                self.time(&times.start),
                self.time(&times.end),
                zone.unwrap_or_default()
            ),
            orders: Vec::new(),
            leeway: None,
            notes: Vec::new(),
            part: None,
            sight: agent.sight().clone(),
            start: None,
            places: Vec::new(),
            table: None,
        };
        let Some(first) = self.rows.first().filter(|_| !duty.is_spare) else {
            let order = if duty.is_spare {
                "You are spare: this plan has no part for you."
            } else {
                "You are not on duty at these times."
            };
            return Briefing { orders: vec![order.into()], ..briefing };
        };
        let mut key_places = vec![first.position.clone()];
        let mut velocity = None;
        match pattern {
            Pattern::Spare | Pattern::Post => {
                let until = self.rows.last().map(|last| self.time(&last.time)).unwrap_or_default();
                let place = self.timetable.place(&first.position);
                briefing
                    .orders
                    .push(format!("Stand at {place}, from {} to {until}.", self.time(&first.time)));
            }
            Pattern::Laps(own) => {
                let lap = notation.duration(&(schedule.fence.length() / own.abs()));
                briefing.orders.push(format!(
                    "{} {} round the fence from {}, {lap} a lap, from {}.",
                    self.verb(own),
                    self.way(first.next),
                    self.timetable.place(&first.position),
                    self.time(&first.time)
                ));
                briefing.table = Some(self.rounds(self.rows, marks, "lap"));
                velocity = Some(own.abs());
            }
            Pattern::Shuttle(way, [least, most]) => {
                let path = &agent.path;
                let is_a_turn = |row: &Row| {
                    [path.extent().start(), path.extent().end()]
                        .into_iter()
                        .any(|end| schedule.fence.wrap(end) == row.position)
                };
                let turns = &self.rows[usize::from(!is_a_turn(first))..];
                let pace: Number = way / least;
                if let [from, to, ..] = turns
                    && is_a_turn(to)
                {
                    if from != first {
                        briefing.orders.push(self.lead_in(first, from));
                    }
                    briefing.orders.push(self.trips(
                        &pace,
                        [from, to],
                        least == most,
                        &(&(least + most) / 2),
                    ));
                    key_places = vec![from.position.clone(), to.position.clone()];
                    briefing.table = Some(self.rounds(turns, 2, "round trip"));
                    velocity = Some(pace);
                }
            }
            Pattern::Other => {}
        }
        if briefing.orders.is_empty() {
            let place = self.timetable.place(&first.position);
            briefing.orders.push(format!(
                "Start at {place} at {}, and follow the table, at a steady pace from each line to the next.",
                self.time(&first.time)
            ));
            briefing.table = Some(self.list());
        }
        briefing.leeway =
            leeway.filter(|_| briefing.table.is_some() || self.timetable.missed_target().is_some());
        briefing.notes = self.notes(agent, velocity.as_ref(), &key_places);
        briefing.part = Some(self.part(duty));
        briefing.start = Some(first.clone());
        let stations = self.timetable.named_stations().map(|(at, _)| at);
        let checkpoints = self.rows.iter().take(marks).map(|row| row.position.clone());
        for position in key_places.into_iter().chain(checkpoints).chain(stations) {
            if briefing.places.iter().all(|(known, _)| *known != position) {
                briefing.places.push((position.clone(), self.timetable.label(&position)));
            }
        }
        briefing
    }

    fn lead_in(&self, start: &Row, turn: &Row) -> String {
        let [from, to] = [start, turn].map(|row| self.timetable.place(&row.position));
        let [then, by] = [start, turn].map(|row| self.time(&row.time));
        format!("Start at {from} at {then}, and reach {to} at {by}.")
    }

    fn trips(
        &self,
        pace: &Number,
        [from, to]: [&Row; 2],
        are_equal: bool,
        time: &Number,
    ) -> String {
        let Timetable { schedule, notation, .. } = self.timetable;
        let way = if schedule.fence.is_circular() {
            format!(" {}", self.way(from.next))
        } else {
            String::new()
        };
        let about = if are_equal { "" } else { "about " };
        let time = notation.duration(&if are_equal { time.clone() } else { time.round() });
        let [here, there] = [from, to].map(|row| self.timetable.place(&row.position));
        format!(
            "{} from {here}{way} to {there} and back, {about}{time} each way, from {}.",
            self.verb(pace),
            self.time(&from.time)
        )
    }

    fn notes(&self, agent: &Agent, pace: Option<&Number>, key_places: &[Number]) -> Vec<String> {
        let notation = &self.timetable.notation;
        let pace = pace.map(|pace| format!("Keep a steady pace of {}.", notation.pace(pace)));
        let sight = agent.has_sight().then(|| {
            format!("Watch the fence for {} to each side.", notation.length(agent.sight()))
        });
        let habits = pace.into_iter().chain(sight).reduce(|pace, sight| format!("{pace} {sight}"));
        let directions =
            key_places.iter().filter_map(|at| self.timetable.directions(at, self.ways));
        habits.into_iter().chain(directions).collect()
    }

    /// A row for each round, with the times at which it passes so many places.
    fn rounds(&self, rows: &[Row], places: usize, round: &'static str) -> Table {
        let headings = rows.iter().take(places).filter(|row| row.next != Move::End);
        let positions: Vec<&Number> = headings.map(|row| &row.position).collect();
        let cells = |round: &[Row]| {
            let at_places = round.iter().zip(&positions).filter(|(row, at)| row.position == ***at);
            at_places.map(|(row, _)| self.time_in_a_table(&row.time)).collect::<Vec<_>>()
        };
        Table {
            headings: positions.iter().map(|at| self.timetable.label(at)).collect(),
            rows: rows.chunks(places).map(cells).filter(|cells| !cells.is_empty()).collect(),
            round: Some(round),
        }
    }

    /// A row for each turn and stop.
    fn list(&self) -> Table {
        let is_circular = self.timetable.schedule.fence.is_circular();
        let following = self.rows.iter().skip(1).map(Some).chain([None]);
        let cells = |(row, following): (&Row, Option<&Row>)| {
            let then = match (row.next, following) {
                (Move::Wait, _) => "wait".into(),
                (Move::End, _) | (_, None) => "end".into(),
                (way, _) if is_circular => self.way(way).into(),
                (_, Some(next)) => format!("to {}", self.timetable.label(&next.position)),
            };
            vec![self.time_in_a_table(&row.time), self.timetable.label(&row.position), then]
        };
        Table {
            headings: ["Time", "Be at", "Then"].map(String::from).into(),
            rows: self.rows.iter().zip(following).map(cells).collect(),
            round: None,
        }
    }

    fn part(&self, duty: &Duty) -> RangeInclusive<Number> {
        let schedule = &self.timetable.schedule;
        let paths = || schedule.agents[duty.entries.clone()].iter().map(|agent| &agent.path);
        let goes_round =
            paths().any(|path| schedule.cycle_of(path).is_some_and(|it| !it.position.is_zero()));
        let low = paths().map(|path| path.extent().start()).min();
        let high = paths().map(|path| path.extent().end()).max();
        match low.zip(high) {
            Some((low, high)) if !goes_round => low.clone()..=high.clone(),
            _ => Number::ZERO..=schedule.fence.length().clone(),
        }
    }

    fn verb(&self, velocity: &Number) -> &'static str {
        let is_slow = velocity.abs() <= Number::ratio(WALKING.0, WALKING.1);
        if is_slow && self.timetable.notation.has_units() { "Walk" } else { "Go" }
    }

    fn way(&self, next: Move) -> &'static str {
        self.ways[usize::from(next == Move::Back)]
    }

    /// `22:00`, `0:03:10`, or `time 5/3`.
    fn time(&self, time: &Number) -> String {
        let notation = &self.timetable.notation;
        let in_full = self.time_in_a_table(time);
        match in_full.strip_suffix(":00") {
            Some(minutes) if notation.start().is_some() => minutes.into(),
            _ if notation.has_units() => in_full,
            _ => format!("time {in_full}"),
        }
    }

    fn time_in_a_table(&self, time: &Number) -> String {
        let Timetable { notation, times, .. } = self.timetable;
        if notation.has_units() {
            notation.time_in_a_shift(&time.nearest_multiple(self.step), times)
        } else {
            notation.brief(Quantity::Moment, time)
        }
    }
}
