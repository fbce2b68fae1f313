//! Puts one agent's rows into words: its orders in sentences, and its times in a table.

use std::ops::RangeInclusive;

use super::pattern::Pattern;
use super::{Briefing, Duty, Move, Row, Table, Timetable};
use crate::number::Number;
use crate::schedule::Agent;
use crate::units::{Quantity, Start};

/// Up to this many metres a second, an agent is taken to walk.
const WALKING: (i64, i64) = (11, 5);

/// Words one agent's rows.
pub(super) struct Author<'a> {
    pub(super) timetable: &'a Timetable,
    pub(super) rows: &'a [Row],
    /// What times are rounded to, with units.
    pub(super) step: &'a Number,
    /// The words for forwards and backwards round a circle.
    pub(super) ways: [&'static str; 2],
}

/// The part of a briefing that depends on the kind of path.
struct Orders {
    sentences: Vec<String>,
    table: Option<Table>,
    pace: Option<Number>,
    /// The positions that the sentences name.
    key_places: Vec<Number>,
}

impl Author<'_> {
    pub(super) fn briefing(
        &self,
        duty: &Duty,
        pattern: &Pattern,
        marks: usize,
        leeway: Option<String>,
    ) -> Briefing {
        let Timetable { notation, times, .. } = self.timetable;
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
        let part = self.part(duty);
        let regular = match pattern {
            Pattern::Spare | Pattern::Post => Some(self.post(first)),
            Pattern::Laps(lap, stops) => Some(self.laps(agent, first, lap, stops, marks)),
            Pattern::Shuttle(way, times) => self.shuttle(agent, first, way, times),
            Pattern::Other => None,
        };
        let distance_marks = regular.is_none().then(|| self.timetable.distance_marks(&part));
        let Orders { sentences, table, pace, key_places } =
            regular.unwrap_or_else(|| self.turn_by_turn(duty, first));
        briefing.orders = sentences;
        briefing.leeway =
            leeway.filter(|_| table.is_some() || self.timetable.missed_target().is_some());
        briefing.table = table;
        briefing.notes = self.notes(agent, pace.as_ref(), &key_places);
        briefing.part = Some(part);
        let first_move = self.rows.iter().map(|row| row.next).find(|&next| next != Move::Wait);
        briefing.start = Some(Row { next: first_move.unwrap_or(Move::Wait), ..first.clone() });
        let checkpoints = self.rows.iter().take(marks).map(|row| row.position.clone());
        let stations = self.timetable.named_stations().map(|(at, _)| at);
        let named = key_places.into_iter().chain(checkpoints).chain(stations);
        for position in named.chain(distance_marks.into_iter().flatten()) {
            if briefing.places.iter().all(|(known, _)| *known != position) {
                briefing.places.push((position.clone(), self.timetable.label(&position)));
            }
        }
        briefing
    }

    fn post(&self, first: &Row) -> Orders {
        let place = self.timetable.place(&first.position);
        let until = self.time(&self.rows.last().unwrap_or(first).time);
        Orders {
            sentences: vec![format!(
                "Stand at {place}, from {} to {until}.",
                self.time(&first.time)
            )],
            table: None,
            pace: None,
            key_places: vec![first.position.clone()],
        }
    }

    fn turn_by_turn(&self, duty: &Duty, first: &Row) -> Orders {
        let sentence = format!(
            "Start at {} at {}, and follow the table, at a steady pace from each line to the next.",
            self.timetable.place(&first.position),
            self.time(&first.time)
        );
        Orders {
            sentences: vec![sentence],
            table: Some(self.list(duty)),
            pace: None,
            key_places: vec![first.position.clone()],
        }
    }

    /// `None` if the timetable is too short to hold one whole way.
    fn shuttle(
        &self,
        agent: &Agent,
        first: &Row,
        way: &Number,
        [least, most]: &[Number; 2],
    ) -> Option<Orders> {
        let extent = agent.path.extent();
        let ends =
            [extent.start(), extent.end()].map(|end| self.timetable.schedule.fence.wrap(end));
        let turns = &self.rows[usize::from(!ends.contains(&first.position))..];
        let [from, to] = turns.first_chunk().filter(|[_, to]| ends.contains(&to.position))?;
        let pace: Number = way / least;
        let lead_in = (from != first).then(|| self.lead_in(first, from));
        let trips = self.trips(&pace, [from, to], least == most, &((least + most) / 2));
        Some(Orders {
            sentences: lead_in.into_iter().chain([trips]).collect(),
            table: Some(self.rounds(turns, 2, "round trip")),
            pace: Some(pace),
            key_places: vec![from.position.clone(), to.position.clone()],
        })
    }

    fn laps(
        &self,
        agent: &Agent,
        first: &Row,
        lap: &Number,
        stops: &[(Number, Number)],
        marks: usize,
    ) -> Orders {
        let Timetable { schedule, notation, .. } = self.timetable;
        let waiting: Number = stops.iter().map(|(_, duration)| duration).sum();
        let pace = schedule.fence.length() / (lap - waiting);
        let goes_back = agent.path.last().position < agent.path.first().position;
        let round = format!(
            "{} {} round the fence from {}, {} a lap, from {}.",
            self.verb(&pace),
            self.way(if goes_back { Move::Back } else { Move::Forward }),
            self.timetable.place(&first.position),
            notation.duration(lap),
            self.time(&first.time)
        );
        let waits = stops.iter().map(|(position, duration)| {
            format!("{} at {}", notation.duration(duration), self.timetable.place(position))
        });
        let waits = waits.reduce(|one, other| format!("{one} and {other}"));
        let waits = waits.map(|waits| format!("Each lap includes a wait of {waits}."));
        let elsewhere = stops.iter().map(|(at, _)| at).filter(|&at| *at != first.position);
        Orders {
            sentences: [round].into_iter().chain(waits).collect(),
            table: Some(self.rounds(self.rows, marks + stops.len(), "lap")),
            pace: Some(pace),
            key_places: [&first.position].into_iter().chain(elsewhere).cloned().collect(),
        }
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
        let first_round: Vec<&Row> =
            rows.iter().take(places).filter(|row| row.next != Move::End).collect();
        let positions: Vec<&Number> = first_round.iter().map(|row| &row.position).collect();
        let heading = |row: &&Row| {
            let place = self.timetable.label(&row.position);
            let is_a_stop = positions.iter().filter(|at| ***at == row.position).count() > 1;
            match row.next {
                Move::Wait => format!("at {place}"),
                _ if is_a_stop => format!("leave {place}"),
                _ => place,
            }
        };
        let cells = |round: &[Row]| {
            let at_places = round.iter().zip(&positions).filter(|(row, at)| row.position == ***at);
            at_places.map(|(row, _)| self.time_in_a_table(&row.time)).collect::<Vec<_>>()
        };
        Table {
            headings: first_round.iter().map(heading).collect(),
            rows: rows.chunks(places).map(cells).filter(|cells| !cells.is_empty()).collect(),
            round: Some(round),
        }
    }

    /// A row for each turn and stop. On a circle it says how far to go, since the next place may be laps away.
    fn list(&self, duty: &Duty) -> Table {
        let Timetable { schedule, notation, .. } = self.timetable;
        let turns = self.timetable.stays(duty).concat();
        let cells = |(index, row): (usize, &Row)| {
            let then = match (row.next, &turns[index..]) {
                (Move::Wait, _) => "wait".into(),
                (Move::End, _) | (_, [] | [_]) => "end".into(),
                (way, [from, to, ..]) if schedule.fence.is_circular() => {
                    let distance = (&to.position - &from.position).abs();
                    format!("go {} {}", notation.length(&distance), self.way(way))
                }
                (_, [_, to, ..]) => format!("go to {}", self.timetable.label(&to.position)),
            };
            vec![self.time_in_a_table(&row.time), self.timetable.label(&row.position), then]
        };
        Table {
            headings: ["Time", "Be at", "Then"].map(String::from).into(),
            rows: self.rows.iter().enumerate().map(cells).collect(),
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
