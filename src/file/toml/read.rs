//! Text to schedule.

use std::str::FromStr;

use toml_parser::lexer::TokenKind::{
    Comma, Eof, Equals, LeftCurlyBracket, LeftSquareBracket, Newline, RightCurlyBracket,
    RightSquareBracket,
};

use super::FormatVersion;
use super::keys::{ItemKind, Key};
use super::layout::{KeyValue, Layout, TableLayout};
use super::syntax::{Cursor, Scalar};
use super::values::{TableValues, missing_at_the_top};
use crate::file::FileError;
use crate::limits::MAX_LEGS;
use crate::number::Number;
use crate::schedule::{Agent, Schedule, Zone};
use crate::units::{Quantity, Typed, TypedDecimals, names_a_unit};
use crate::wording::shorten;

/// Reading this much takes about a millisecond, several times as long as waking another core.
const BYTES_WORTH_SHARING: usize = 50_000;

impl FromStr for Schedule {
    type Err = FileError;

    /// Reads the text of a schedule file.
    fn from_str(text: &str) -> Result<Self, FileError> {
        read(text, false).map(|(schedule, _)| schedule)
    }
}

/// The layout of the agents takes memory, so it is kept only on request.
pub(super) fn read(text: &str, keep_layout: bool) -> Result<(Schedule, Layout), FileError> {
    check_size(text)?;
    // A newer file may hold anything, so its version explains any error best.
    Reader::new(text, keep_layout)
        .document(text)
        .map_err(|error| newer_format(text).unwrap_or(error))
}

/// Whether the first thing after any comments is one of a schedule's keys and `=`.
pub(in crate::file) fn starts_like_a_schedule(text: &str) -> bool {
    let mut cursor = Cursor::new(text);
    cursor.skip_newlines();
    cursor.scalar("").is_ok_and(|word| Key::find(&word.text, None).is_ok()) && cursor.take(Equals)
}

/// Whether some line gives the key `fence`, which every schedule has, whatever else is wrong with it.
pub(in crate::file) fn names_a_fence(text: &str) -> bool {
    let mut keys = text.lines().filter_map(|line| Some(line.split_once('=')?.0));
    keys.any(|key| Key::find(key.trim().trim_matches(['"', '\'']), None) == Ok(Key::Fence))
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
            .filter(|format| *format > FormatVersion::NEWEST.number().into())?;
        let cause = format!(
            "format {} is newer than this Picket, which reads up to format {}; update Picket",
            format.brief(),
            FormatVersion::NEWEST.number()
        );
        Some(FileError::on_line(index + 1, cause))
    })
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    keep_layout: bool,
    zones: Vec<Zone>,
    agents: Vec<Agent>,
    layout: Layout,
    decimals: TypedDecimals,
    /// The first of the keys that need the newest format so far, and where it stands.
    newest_key: Option<(Key, usize)>,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, keep_layout: bool) -> Self {
        let cursor = Cursor::new(text);
        let layout = Layout::default();
        Self {
            cursor,
            keep_layout,
            zones: Vec::new(),
            agents: Vec::new(),
            layout,
            decimals: TypedDecimals::default(),
            newest_key: None,
        }
    }

    fn document(mut self, text: &'a str) -> Result<(Schedule, Layout), FileError> {
        let top = self.section(0, None)?;
        self.items_on_two_cores(text, &top.table)?;
        self.items_before(usize::MAX, &top.table)?;
        if top.table.entries.is_empty() && self.agents.is_empty() && self.zones.is_empty() {
            return Err(FileError::on_line(
                1,
                "the file is empty; `picket preset one-agent` prints an example",
            ));
        }
        let needed = self.newest_key.map_or(FormatVersion::First, |(key, _)| key.since());
        let line = format!("format = {}", needed.number());
        top.table.entry(Key::Format).ok_or_else(|| missing_at_the_top(&line))?;
        if let Some((key, start)) = self.newest_key.filter(|_| needed > self.layout.format) {
            let word = key.word();
            let stated = self.layout.format.number();
            let cause = format!("format {stated} has no `{word}`; write `{line}` at the top");
            return Err(self.cursor.error(start, cause));
        }
        let start = top.table.entry(Key::Start).map(|entry| entry.start);
        if let Some(place) = start.or(self.cursor.first_unit).filter(|_| !top.has_units) {
            let cause = "a unit or a clock needs the lines `format = 3` and `units = \"metric\"` at the top";
            return Err(self.cursor.error(place, cause));
        }
        let (mut schedule, top) =
            top.into_schedule(self.zones, &self.layout.zones, self.agents, &self.cursor)?;
        schedule.decimals = self.decimals;
        Ok((schedule, Layout { top, ..self.layout }))
    }

    /// Reads the two halves of a long file at once. Whatever is unusual about the second half, it
    /// leaves that to be read in turn, so errors are the same either way.
    fn items_on_two_cores(&mut self, text: &'a str, top: &TableLayout) -> Result<(), FileError> {
        let second_half = text.get(text.len() / 2..).filter(|_| text.len() > BYTES_WORTH_SHARING);
        let heading = second_half.and_then(|half| half.find("\n[[agent]]"));
        let Some(middle) = heading.map(|offset| text.len() / 2 + offset + 1) else { return Ok(()) };
        let mut other = Self::new(text, self.keep_layout);
        other.decimals = self.decimals.clone();
        other.cursor.skip_to(&text[middle..]);
        let (first, second) =
            rayon::join(|| self.items_before(middle, top), || other.items_before(usize::MAX, top));
        // If the heading was in the middle of some quoted text, the first half has run past it.
        if first.is_ok()
            && second.is_ok()
            && self.cursor.offset() == middle
            && other.zones.is_empty()
        {
            other.newest_key.inspect(|&(key, start)| self.note_use_of(key, start));
            self.agents.append(&mut other.agents);
            self.layout.agents.append(&mut other.layout.agents);
            other.cursor.first_unit = self.cursor.first_unit.or(other.cursor.first_unit);
            self.cursor = other.cursor;
        }
        first
    }

    /// Reads the zones and agents whose headings come before some offset.
    fn items_before(&mut self, end: usize, top: &TableLayout) -> Result<(), FileError> {
        while self.cursor.peek() != Eof && self.cursor.offset() < end {
            let (item, start) = self.heading()?;
            if top.entry(item.key()).is_some() {
                let word = item.word();
                let cause = format!("{word}s are given both as `{word} = […]` and as `[[{word}]]`");
                return Err(self.cursor.error(start, cause));
            }
            let values = self.section(start, Some(item))?;
            self.finish(item, values)?;
        }
        Ok(())
    }

    fn finish(&mut self, item: ItemKind, values: TableValues) -> Result<(), FileError> {
        match item {
            ItemKind::Zone => {
                let (zone, table) = values.into_zone(self.zones.len(), &self.cursor)?;
                self.zones.push(zone);
                self.layout.zones.push(table);
            }
            ItemKind::Agent => {
                let (agent, table) = values.into_agent(&self.cursor)?;
                self.agents.push(agent);
                self.layout.agents.extend(self.keep_layout.then_some(table));
            }
        }
        Ok(())
    }

    fn note_use_of(&mut self, key: Key, start: usize) {
        if key.since() > self.newest_key.map_or(FormatVersion::First, |(newest, _)| newest.since())
        {
            self.newest_key = Some((key, start));
        }
    }

    /// Reads `[[agent]]` or `[[zone]]`, and gives its start.
    fn heading(&mut self) -> Result<(ItemKind, usize), FileError> {
        let cursor = &mut self.cursor;
        let start = cursor.offset();
        let is_open = cursor.take(LeftSquareBracket) && cursor.take(LeftSquareBracket);
        let item = (is_open.then(|| cursor.scalar("").ok()).flatten())
            .and_then(|word| {
                ItemKind::ALL.into_iter().find(|item| word.text.eq_ignore_ascii_case(item.word()))
            })
            .filter(|_| cursor.take(RightSquareBracket) && cursor.take(RightSquareBracket));
        let Some(item) = item else {
            let cause = "the only headings are `[[agent]]` and `[[zone]]`, with double brackets, once for each";
            return Err(cursor.error(start, cause));
        };
        self.note_use_of(item.key(), start);
        self.end_of_line().map(|()| (item, start))
    }

    fn end_of_line(&mut self) -> Result<(), FileError> {
        match self.cursor.peek() {
            Newline | Eof => Ok(()),
            Comma => Err(self
                .cursor
                .unexpected("the end of the line (write a decimal with a point, as in 1.5)")),
            _ if names_a_unit(&format!(
                "1 {}",
                self.cursor.rest().lines().next().unwrap_or_default()
            )) =>
            {
                Err(self.cursor.unexpected(
                    "the end of the line (a value with a unit needs quotes, as in \"400 m\")",
                ))
            }
            _ => Err(self.cursor.unexpected("the end of the line")),
        }
    }

    /// Reads lines up to the next heading.
    fn section(&mut self, start: usize, item: Option<ItemKind>) -> Result<TableValues, FileError> {
        let mut values = TableValues::starting_at(start);
        loop {
            self.cursor.skip_newlines();
            if matches!(self.cursor.peek(), Eof | LeftSquareBracket) {
                return Ok(values);
            }
            self.entry(&mut values, item)?;
            self.end_of_line()?;
        }
    }

    fn entry(&mut self, values: &mut TableValues, item: Option<ItemKind>) -> Result<(), FileError> {
        let word = self.cursor.scalar("a key")?;
        let start = word.span.start;
        if !self.cursor.take(Equals) {
            let cause = format!(
                "expected `=` after `{}`; a line holds `key = value`, or a comment after `#`",
                shorten(&word.text)
            );
            return Err(self.cursor.error(start, cause));
        }
        let key = Key::find(&word.text, item).map_err(|cause| self.cursor.error(start, cause))?;
        if values.table.entry(key).is_some() {
            let hint = item.map(|item| format!("; start each {0} with `[[{0}]]`", item.word()));
            let hint = hint.unwrap_or_default();
            return Err(self.cursor.error(start, format!("`{}` is given twice{hint}", key.word())));
        }
        self.note_use_of(key, start);
        let value_start = self.cursor.offset();
        match key {
            Key::Format => self.format()?,
            Key::Title => values.title = Some(self.text()?),
            Key::Note => values.note = Some(self.text()?),
            Key::Name => values.name = Some(self.text()?),
            Key::Fence => values.fence = Some(self.word("a kind of fence in quotes")?),
            Key::Color => values.color = Some(self.word("a colour in quotes, like \"#0072b2\"")?),
            Key::Units => values.has_units = self.units()?,
            Key::Start => values.start = Some(self.word("a clock time in quotes, like \"22:00\"")?),
            Key::Length => values.length = Some(self.number(Quantity::Length)?),
            Key::Target => values.target = Some(self.number(Quantity::Duration)?),
            Key::Horizon => values.horizon = Some(self.number(Quantity::Duration)?),
            Key::Speed => values.speed = Some(self.number(Quantity::Speed)?),
            Key::Sight => values.sight = Some(self.number(Quantity::Length)?),
            Key::From => values.from = Some(self.number(Quantity::Position)?),
            Key::To => values.to = Some(self.number(Quantity::Position)?),
            Key::At => values.at = Some(self.number(Quantity::Position)?),
            Key::Route => values.route = Some(self.cursor.route()?),
            Key::RouteOn => values.route_on = Some(self.word("\"plane\" or \"earth\"")?),
            Key::Path => {
                values.path = Some(self.cursor.path(&mut values.table.pairs, self.keep_layout)?);
            }
            Key::Zone => self.inline_list(ItemKind::Zone)?,
            Key::Agent => self.inline_list(ItemKind::Agent)?,
        }
        values.table.entries.push(KeyValue { key, start, value: value_start..self.cursor.passed });
        Ok(())
    }

    /// Reads a value, and notes whether it is written as a decimal.
    fn number(&mut self, quantity: Quantity) -> Result<Number, FileError> {
        let (typed, _) = self.cursor.quantity(quantity)?;
        if typed.is_decimal() {
            self.decimals.note(&typed);
        }
        Ok(typed.value)
    }

    fn units(&mut self) -> Result<bool, FileError> {
        let Scalar { text, span, .. } = self.cursor.scalar("\"metric\"")?;
        let cause = || {
            format!(
                "there are no units `{}`; write \"metric\", and any value may then name its own, as in \"3 mi\"",
                shorten(&text)
            )
        };
        let is_metric = text.trim().eq_ignore_ascii_case("metric");
        is_metric.then_some(true).ok_or_else(|| self.cursor.error(span.start, cause()))
    }

    fn format(&mut self) -> Result<(), FileError> {
        let (Typed { value: format, .. }, span) = self.cursor.quantity(Quantity::Ratio)?;
        let known = [FormatVersion::First, FormatVersion::Second, FormatVersion::Third]
            .into_iter()
            .find(|known| format == known.number().into());
        self.layout.format = known.ok_or_else(|| {
            let fix = "write `format = 1`, or 2 with zones, sight or a route, or 3 with units";
            self.cursor.error(span.start, format!("there is no format {}; {fix}", format.brief()))
        })?;
        Ok(())
    }

    fn text(&mut self) -> Result<String, FileError> {
        self.cursor.scalar("text in quotes").map(|scalar| scalar.text.into_owned())
    }

    fn word<T: FromStr<Err = String>>(&mut self, wanted: &str) -> Result<T, FileError> {
        let Scalar { text, span, .. } = self.cursor.scalar(wanted)?;
        text.parse().map_err(|cause| self.cursor.error(span.start, cause))
    }

    /// `agent = [{ … }, …]`, which some TOML writers prefer to headings.
    fn inline_list(&mut self, item: ItemKind) -> Result<(), FileError> {
        let word = item.word();
        let one = item.with_article();
        let list = format!("a list of {word}s; usually each starts with a line `[[{word}]]`");
        let entry = format!("{one} in braces (the limit on nesting is a list of {word}s)");
        self.cursor.expect(LeftSquareBracket, &list)?;
        while self.cursor.next_item(RightSquareBracket) {
            let mut values = TableValues::starting_at(self.cursor.offset());
            self.cursor.expect(LeftCurlyBracket, &entry)?;
            while self.cursor.next_item(RightCurlyBracket) {
                self.entry(&mut values, Some(item))?;
                self.cursor.separator(RightCurlyBracket)?;
            }
            self.finish(item, values)?;
            self.cursor.separator(RightSquareBracket)?;
        }
        Ok(())
    }
}
