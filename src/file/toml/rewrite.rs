//! Saves a schedule into the text it came from, so that comments and spellings survive.

use std::collections::HashMap;
use std::hash::Hash;

use super::layout::{Key, Layout, Pair, Span, Table};
use super::read::read;
use super::write::{self, Fields};
use crate::file::Text;
use crate::schedule::{Agent, Point, Schedule};

/// The old text with only what differs replaced, in its own line endings.
pub(crate) fn rewrite(old: &Text, schedule: &Schedule) -> String {
    let spliced = read(&old.content, true)
        .ok()
        .map(|(before, layout)| splice(&old.content, &layout, &before, schedule));
    // The schedule matters more than the comments, so text that reads back differently is dropped.
    let faithful =
        spliced.filter(|text| text.parse::<Schedule>().is_ok_and(|reread| reread == *schedule));
    old.with_own_line_endings(faithful.unwrap_or_else(|| schedule.to_toml()))
}

fn splice(text: &str, layout: &Layout, old: &Schedule, new: &Schedule) -> String {
    let mut top = Patch::new(text);
    top.fields(&layout.top, &write::top_fields(old), &write::top_fields(new));
    if let Some(inline) = layout.top.entry(Key::Agent) {
        let optional = |schedule: &Schedule| {
            schedule
                .agents()
                .map(|agent| (agent.name.is_some(), agent.color.is_some()))
                .collect::<Vec<_>>()
        };
        if optional(old) == optional(new) {
            for ((table, old), new) in layout.agents.iter().zip(old.agents()).zip(new.agents()) {
                top.agent(table, old, new);
            }
            return top.apply(0..text.len());
        }
        top.edits.push((inline.start..inline.value.end, String::new()));
        return new.agents().fold(top.apply(0..text.len()), with_fresh_agent);
    }

    let mut starts: Vec<usize> =
        layout.agents.iter().map(|table| start_of_comments_above(text, table.start)).collect();
    starts.push(text.len());
    let mut out = top.apply(0..starts[0]);
    for (agent, origin) in new.agents().zip(origins(old, new)) {
        let Some(origin) = origin else {
            out = with_fresh_agent(out, agent);
            continue;
        };
        let mut patch = Patch::new(text);
        patch.agent(&layout.agents[origin], &old.agents[origin], agent);
        if !out.ends_with('\n') {
            out.push('\n');
        }
        out += &patch.apply(starts[origin]..starts[origin + 1]);
    }
    out
}

fn with_fresh_agent(mut text: String, agent: &Agent) -> String {
    while !text.ends_with("\n\n") {
        text.push('\n');
    }
    text + &write::agent_table(agent)
}

fn start_of_line(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |newline| newline + 1)
}

/// The comment lines just above a heading go with it.
fn start_of_comments_above(text: &str, heading: usize) -> usize {
    let start = start_of_line(text, heading);
    let comments = text[..start]
        .split_inclusive('\n')
        .rev()
        .take_while(|line| line.trim_start().starts_with('#'));
    start - comments.map(str::len).sum::<usize>()
}

/// For each new agent, the old one that it most likely is.
fn origins(old: &Schedule, new: &Schedule) -> Vec<Option<usize>> {
    fn match_by<'a, K: Hash + Eq>(
        [old, new]: [&'a Schedule; 2],
        origins: &mut [Option<usize>],
        key: impl Fn(&'a Agent) -> Option<K>,
    ) {
        let mut free = vec![true; old.agents.len()];
        for &taken in origins.iter().flatten() {
            free[taken] = false;
        }
        let mut waiting: HashMap<K, Vec<usize>> = HashMap::new();
        for index in (0..free.len()).rev().filter(|&index| free[index]) {
            if let Some(key) = key(&old.agents[index]) {
                waiting.entry(key).or_default().push(index);
            }
        }
        for (origin, agent) in
            origins.iter_mut().zip(new.agents()).filter(|(origin, _)| origin.is_none())
        {
            *origin = key(agent).and_then(|key| waiting.get_mut(&key)?.pop());
        }
    }
    let mut origins = vec![None; new.agents.len()];
    match_by([old, new], &mut origins, |agent| Some((agent.name(), agent.path.points())));
    match_by([old, new], &mut origins, Agent::name);
    match_by([old, new], &mut origins, |agent| Some(agent.path.points()));
    match_by([old, new], &mut origins, |agent| Some(agent.speed()));
    match_by([old, new], &mut origins, |_| Some(()));
    origins
}

/// Replacements in a text that do not overlap.
struct Patch<'a> {
    text: &'a str,
    edits: Vec<(Span, String)>,
}

impl<'a> Patch<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, edits: Vec::new() }
    }

    fn apply(mut self, within: Span) -> String {
        self.edits.sort_by_key(|(span, _)| (span.start, span.end));
        let (mut out, mut copied) = (String::new(), within.start);
        for (span, replacement) in &self.edits {
            out += self.text.get(copied..span.start).unwrap_or_default();
            out += replacement;
            copied = span.end;
        }
        out + self.text.get(copied..within.end).unwrap_or_default()
    }

    fn end_of_line(&self, offset: usize) -> usize {
        self.text[offset..].find('\n').map_or(self.text.len(), |newline| offset + newline)
    }

    fn fields(&mut self, table: &Table, old: &Fields, new: &Fields) {
        // A new key goes after the one that is written before it, or else after the heading.
        let mut anchor = table.start;
        for ((key, old), (_, new)) in old.iter().zip(new) {
            match (table.entry(*key), new) {
                (Some(entry), Some(value)) => {
                    anchor = entry.value.end;
                    self.edits.extend((old != new).then(|| (entry.value.clone(), value.clone())));
                }
                (Some(entry), None) => {
                    let start = start_of_line(self.text, entry.start).saturating_sub(1);
                    self.edits.push((start..self.end_of_line(entry.value.end), String::new()));
                }
                (None, Some(value)) => {
                    let end = self.end_of_line(anchor);
                    self.edits.push((end..end, format!("\n{} = {value}", key.word())));
                }
                (None, None) => {}
            }
        }
    }

    fn agent(&mut self, table: &Table, old: &Agent, new: &Agent) {
        self.fields(table, &write::agent_fields(old), &write::agent_fields(new));
        let (old, new) = (old.path.points(), new.path.points());
        // Breakpoints that stayed as they were divide the path into runs that changed.
        let stayed = old
            .iter()
            .enumerate()
            .filter_map(|(index, point)| Some((index, new.binary_search(point).ok()?)));
        let (mut old_start, mut new_start) = (0, 0);
        for (old_end, new_end) in stayed.chain([(old.len(), new.len())]) {
            self.run(&table.pairs, old, old_start..old_end, &new[new_start..new_end]);
            (old_start, new_start) = (old_end + 1, new_end + 1);
        }
    }

    /// Turns a run of old breakpoints into new ones: in place as far as both go.
    fn run(&mut self, pairs: &[Pair], old: &[Point], run: Span, new: &[Point]) {
        for (index, point) in run.clone().zip(new) {
            let values = [(&old[index].time, &point.time), (&old[index].position, &point.position)];
            for (span, (before, after)) in pairs[index].numbers.iter().zip(values) {
                self.edits.extend((before != after).then(|| (span.clone(), write::number(after))));
            }
        }
        let kept = run.len().min(new.len());
        let previous_end = (run.start + kept).checked_sub(1).map(|index| pairs[index].whole.end);
        for pair in new[kept..].iter().map(write::pair) {
            let first = pairs[0].whole.start;
            self.edits.push(match previous_end {
                Some(end) => (end..end, format!(", {pair}")),
                None => (first..first, format!("{pair}, ")),
            });
        }
        let removed = &pairs[run.start + kept..run.end];
        let Some(last) = removed.last() else { return };
        let all = previous_end.map_or_else(
            || pairs[0].whole.start..pairs[run.end].whole.start,
            |end| end..last.whole.end,
        );
        if self.text[all.clone()].contains('#') {
            let commas = removed.iter().filter_map(|pair| pair.comma).map(|comma| comma..comma + 1);
            let spans = removed.iter().map(|pair| pair.whole.clone()).chain(commas);
            self.edits.extend(spans.map(|span| (span, String::new())));
        } else {
            self.edits.push((all, String::new()));
        }
    }
}
