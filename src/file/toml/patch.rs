//! Changes the values of one table in place.

use super::layout::{ByteRange, Pair, TableLayout};
use super::write::{self, Fields};
use crate::schedule::Point;

/// Replacements in a text that do not overlap.
pub(super) struct Replacements<'a> {
    text: &'a str,
    edits: Vec<(ByteRange, String)>,
}

impl<'a> Replacements<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, edits: Vec::new() }
    }

    pub(super) fn apply(mut self, within: ByteRange) -> String {
        self.edits.sort_by_key(|(span, _)| (span.start, span.end));
        let mut out = String::new();
        let mut copied = within.start;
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

    pub(super) fn fields(&mut self, table: &TableLayout, old: &Fields, new: &Fields) {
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

    pub(super) fn remove(&mut self, span: ByteRange) {
        self.edits.push((span, String::new()));
    }

    pub(super) fn path(&mut self, table: &TableLayout, old: &[Point], new: &[Point]) {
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
    fn run(&mut self, pairs: &[Pair], old: &[Point], run: ByteRange, new: &[Point]) {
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

pub(super) fn start_of_line(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |newline| newline + 1)
}
