//! Text to schedule.

use std::str::FromStr;

use toml_parser::lexer::TokenKind::{
    Comma, Eof, Equals, LeftCurlyBracket, LeftSquareBracket, Newline, RightCurlyBracket,
    RightSquareBracket,
};

use super::FORMAT;
use super::layout::{Entry, Key, Layout, Pair, Span, Table};
use super::numbers::{self, plain_pairs};
use super::syntax::{Cursor, Scalar};
use crate::file::FileError;
use crate::limits::MAX_LEGS;
use crate::number::Number;
use crate::schedule::{Agent, Color, Fence, FenceKind, Path, Point, Schedule, ScheduleError};
use crate::wording::{shorten, suggestion};

impl FromStr for Schedule {
    type Err = FileError;

    /// Reads the text of a schedule file.
    fn from_str(text: &str) -> Result<Self, FileError> {
        read(text, false).map(|(schedule, _)| schedule)
    }
}

/// The layout of the agents takes memory, so it is kept only on request.
pub(super) fn read(text: &str, keep_layout: bool) -> Result<(Schedule, Layout), FileError> {
    let mut reader =
        Reader { cursor: Cursor::new(text), keep_layout, agents: Vec::new(), tables: Vec::new() };
    check_size(text)?;
    // A newer file may hold anything, so its version explains any error best.
    reader.document().map_err(|error| newer_format(text).unwrap_or(error))
}

/// Whether the first thing after any comments is one of a schedule's keys and `=`.
pub(in crate::file) fn starts_like_a_schedule(text: &str) -> bool {
    let mut cursor = Cursor::new(text);
    cursor.skip_newlines();
    cursor.scalar("").is_ok_and(|word| find_key(&word.text, Key::OF_SCHEDULE).is_ok())
        && cursor.take(Equals)
}

/// Refuses too many breakpoints before any is stored.
fn check_size(text: &str) -> Result<(), FileError> {
    if text.len() < MAX_LEGS {
        return Ok(());
    }
    let tokens = toml_parser::Source::new(text).lex();
    match tokens.filter(|token| token.kind() == RightSquareBracket).nth(MAX_LEGS) {
        Some(token) => {
            let cause =
                format!("the file is past the limit of {} million legs", MAX_LEGS / 1_000_000);
            Err(FileError::at(text, token.span().start(), cause))
        }
        None => Ok(()),
    }
}

fn newer_format(text: &str) -> Option<FileError> {
    text.lines().enumerate().find_map(|(index, line)| {
        let (key, value) = line.split('#').next()?.split_once('=')?;
        let value = key.trim().eq_ignore_ascii_case("format").then_some(value)?;
        let format = value
            .trim()
            .trim_matches('"')
            .parse::<Number>()
            .ok()
            .filter(|format| *format > FORMAT.into())?;
        let cause = format!(
            "format {} is newer than this Picket, which reads format {FORMAT}; update Picket",
            format.brief()
        );
        Some(FileError::on_line(index + 1, cause))
    })
}

/// The values of one table, as far as it has been read.
#[derive(Default)]
struct Values {
    table: Table,
    title: Option<String>,
    note: Option<String>,
    fence: Option<FenceKind>,
    length: Option<Number>,
    target: Option<Number>,
    horizon: Option<Number>,
    name: Option<String>,
    color: Option<Color>,
    speed: Option<Number>,
    path: Option<Path>,
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    keep_layout: bool,
    agents: Vec<Agent>,
    tables: Vec<Table>,
}

impl Reader<'_> {
    fn document(&mut self) -> Result<(Schedule, Layout), FileError> {
        let top = self.section(0, Key::OF_SCHEDULE)?;
        while self.cursor.peek() != Eof {
            let start = self.header()?;
            if top.table.entry(Key::Agent).is_some() {
                return Err(self
                    .cursor
                    .error(start, "agents are given both as `agent = […]` and as `[[agent]]`"));
            }
            let values = self.section(start, Key::OF_AGENT)?;
            self.finish_agent(values)?;
        }
        let missing = |line: &str| {
            FileError::on_line(1, format!("a key is missing; add a line like `{line}` at the top"))
        };
        if top.table.entries.is_empty() && self.agents.is_empty() {
            return Err(FileError::on_line(
                1,
                "the file is empty; `picket preset one-agent` prints an example",
            ));
        }
        top.table.entry(Key::Format).ok_or_else(|| missing("format = 1"))?;
        let kind = top.fence.ok_or_else(|| missing("fence = \"segment\""))?;
        let length = top.length.ok_or_else(|| missing("length = 1"))?;
        let fence = Fence::new(kind, length)
            .map_err(|error| self.error_in(&top.table, Key::Length, &error))?;
        let mut schedule = Schedule::new(fence, std::mem::take(&mut self.agents));
        schedule
            .set_target(top.target)
            .map_err(|error| self.error_in(&top.table, Key::Target, &error))?;
        schedule
            .set_horizon(top.horizon)
            .map_err(|error| self.error_in(&top.table, Key::Horizon, &error))?;
        (schedule.title, schedule.note) = (top.title, top.note);
        Ok((schedule, Layout { top: top.table, agents: std::mem::take(&mut self.tables) }))
    }

    fn error_in(&self, table: &Table, key: Key, error: &ScheduleError) -> FileError {
        self.cursor.error(table.entry(key).map_or(table.start, |entry| entry.start), error)
    }

    fn finish_agent(&mut self, values: Values) -> Result<(), FileError> {
        let Values { table, name, color, speed, path, .. } = values;
        let missing = |line: &str| {
            self.cursor.error(table.start, format!("this agent needs a line like `{line}`"))
        };
        let speed = speed.ok_or_else(|| missing("speed = 1"))?;
        let path = path.ok_or_else(|| missing("path = [[0, 0], [1, 1], [2, 0]]"))?;
        let mut agent =
            Agent::new(speed, path).map_err(|error| self.error_in(&table, Key::Speed, &error))?;
        (agent.name, agent.color) = (name, color);
        self.agents.push(agent);
        self.tables.extend(self.keep_layout.then_some(table));
        Ok(())
    }

    /// Reads `[[agent]]`, and gives its start.
    fn header(&mut self) -> Result<usize, FileError> {
        let cursor = &mut self.cursor;
        let start = cursor.offset();
        let well_formed = cursor.take(LeftSquareBracket)
            && cursor.take(LeftSquareBracket)
            && cursor.scalar("").is_ok_and(|word| word.text.eq_ignore_ascii_case("agent"))
            && cursor.take(RightSquareBracket)
            && cursor.take(RightSquareBracket);
        if !well_formed {
            return Err(cursor.error(
                start,
                "the only heading is `[[agent]]`, with double brackets, once for each agent",
            ));
        }
        self.end_of_line().map(|()| start)
    }

    fn end_of_line(&mut self) -> Result<(), FileError> {
        match self.cursor.peek() {
            Newline | Eof => Ok(()),
            Comma => Err(self
                .cursor
                .unexpected("the end of the line (write a decimal with a point, as in 1.5)")),
            _ => Err(self.cursor.unexpected("the end of the line")),
        }
    }

    /// Reads lines up to the next heading.
    fn section(&mut self, start: usize, keys: &[Key]) -> Result<Values, FileError> {
        let mut values = Values { table: Table { start, ..Table::default() }, ..Values::default() };
        loop {
            self.cursor.skip_newlines();
            if matches!(self.cursor.peek(), Eof | LeftSquareBracket) {
                return Ok(values);
            }
            self.entry(&mut values, keys)?;
            self.end_of_line()?;
        }
    }

    fn entry(&mut self, values: &mut Values, keys: &[Key]) -> Result<(), FileError> {
        let word = self.cursor.scalar("a key")?;
        let start = word.span.start;
        if !self.cursor.take(Equals) {
            let cause = format!(
                "expected `=` after `{}`; a line holds `key = value`, or a comment after `#`",
                shorten(&word.text)
            );
            return Err(self.cursor.error(start, cause));
        }
        let key = find_key(&word.text, keys).map_err(|cause| self.cursor.error(start, cause))?;
        if values.table.entry(key).is_some() {
            let hint =
                if keys == Key::OF_AGENT { "; start each agent with `[[agent]]`" } else { "" };
            return Err(self.cursor.error(start, format!("`{}` is given twice{hint}", key.word())));
        }
        let value_start = self.cursor.offset();
        match key {
            Key::Format => self.format()?,
            Key::Title => values.title = Some(self.text()?),
            Key::Note => values.note = Some(self.text()?),
            Key::Name => values.name = Some(self.text()?),
            Key::Fence => values.fence = Some(self.word("a kind of fence in quotes")?),
            Key::Color => values.color = Some(self.word("a colour in quotes, like \"#0072b2\"")?),
            Key::Length => values.length = Some(self.number()?.0),
            Key::Target => values.target = Some(self.number()?.0),
            Key::Horizon => values.horizon = Some(self.number()?.0),
            Key::Speed => values.speed = Some(self.number()?.0),
            Key::Path => values.path = Some(self.path(&mut values.table.pairs)?),
            Key::Agent => self.inline_agents()?,
        }
        values.table.entries.push(Entry { key, start, value: value_start..self.cursor.passed });
        Ok(())
    }

    fn format(&mut self) -> Result<(), FileError> {
        let (format, span) = self.number()?;
        if format == FORMAT.into() {
            return Ok(());
        }
        Err(self.cursor.error(
            span.start,
            format!("there is no format {}; write `format = {FORMAT}`", format.brief()),
        ))
    }

    fn text(&mut self) -> Result<String, FileError> {
        self.cursor.scalar("text in quotes").map(|scalar| scalar.text.into_owned())
    }

    fn word<T: FromStr<Err = String>>(&mut self, wanted: &str) -> Result<T, FileError> {
        let Scalar { text, span, .. } = self.cursor.scalar(wanted)?;
        text.parse().map_err(|cause| self.cursor.error(span.start, cause))
    }

    fn number(&mut self) -> Result<(Number, Span), FileError> {
        if self.cursor.peek() == LeftSquareBracket {
            return Err(self
                .cursor
                .unexpected("a number (the limit on nesting is a path's list of pairs)"));
        }
        let scalar = self.cursor.scalar("a number")?;
        match numbers::value(&scalar) {
            Ok(number) => Ok((number, scalar.span)),
            Err(cause) => Err(self.cursor.error(scalar.span.start, cause)),
        }
    }

    fn path(&mut self, pairs: &mut Vec<Pair>) -> Result<Path, FileError> {
        let start = self.cursor.offset();
        self.cursor.expect(LeftSquareBracket, "a list of [time, position] pairs")?;
        let mut points: Vec<Point> = Vec::new();
        while self.cursor.next_item(RightSquareBracket) {
            if !self.keep_layout
                && let Some(rest) = plain_pairs(self.cursor.rest(), &mut points)
            {
                self.cursor.skip_to(rest);
                continue;
            }
            let (point, pair) = self.pair()?;
            if points.last().is_some_and(|before| before.time >= point.time) {
                return Err(self
                    .cursor
                    .error(pair.whole.start, ScheduleError::TimesOutOfOrder(points.len())));
            }
            let comma = self.cursor.separator(RightSquareBracket)?;
            points.push(point);
            pairs.extend(self.keep_layout.then_some(Pair { comma, ..pair }));
        }
        Path::new(points).map_err(|error| self.cursor.error(start, error))
    }

    fn pair(&mut self) -> Result<(Point, Pair), FileError> {
        let start = self.cursor.offset();
        self.cursor.expect(LeftSquareBracket, "a [time, position] pair, or `]` to end the path")?;
        let mut coordinate = || {
            if !self.cursor.next_item(RightSquareBracket) {
                return Err(self
                    .cursor
                    .error(start, "a breakpoint needs two numbers: [time, position]"));
            }
            let number = self.number()?;
            self.cursor.separator(RightSquareBracket).map(|_| number)
        };
        let ((time, time_span), (position, position_span)) = (coordinate()?, coordinate()?);
        if self.cursor.next_item(RightSquareBracket) {
            let cause = "a breakpoint has only two numbers, [time, position]; write a decimal with a point, as in 1.5";
            return Err(self.cursor.error(start, cause));
        }
        let pair = Pair {
            whole: start..self.cursor.passed,
            numbers: [time_span, position_span],
            comma: None,
        };
        Ok((Point { time, position }, pair))
    }

    /// `agent = [{ … }, …]`, which some TOML writers prefer to headings.
    fn inline_agents(&mut self) -> Result<(), FileError> {
        self.cursor.expect(
            LeftSquareBracket,
            "a list of agents; usually each starts with a line `[[agent]]`",
        )?;
        while self.cursor.next_item(RightSquareBracket) {
            let table = Table { start: self.cursor.offset(), ..Table::default() };
            let mut values = Values { table, ..Values::default() };
            self.cursor.expect(
                LeftCurlyBracket,
                "an agent in braces (the limit on nesting is a list of agents)",
            )?;
            while self.cursor.next_item(RightCurlyBracket) {
                self.entry(&mut values, Key::OF_AGENT)?;
                self.cursor.separator(RightCurlyBracket)?;
            }
            self.finish_agent(values)?;
            self.cursor.separator(RightSquareBracket)?;
        }
        Ok(())
    }
}

fn find_key(word: &str, keys: &[Key]) -> Result<Key, String> {
    let among = |keys: &[Key]| {
        keys.iter().copied().find(|key| key.word().eq_ignore_ascii_case(word.trim()))
    };
    among(keys).ok_or_else(|| {
        let word = shorten(word);
        if among(Key::OF_SCHEDULE).is_some() {
            return format!("`{word}` belongs at the top, above the first `[[agent]]`");
        }
        if among(Key::OF_AGENT).is_some() {
            return format!("`{word}` belongs to an agent; put `[[agent]]` on a line above it");
        }
        format!("unknown key `{word}`; {}", suggestion(&word, keys.iter().map(|key| key.word())))
    })
}
