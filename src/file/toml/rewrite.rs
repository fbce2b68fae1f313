//! Saves a schedule into the text it came from, so that comments and spellings survive.

use std::collections::HashMap;
use std::hash::Hash;

use super::FormatVersion;
use super::keys::{ItemKind, Key};
use super::layout::{ByteRange, Layout, TableLayout};
use super::patch::{Replacements, start_of_line};
use super::read::read;
use super::write::{self, Fields};
use crate::file::Text;
use crate::schedule::{Agent, Point, Schedule, Zone};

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
    let format = FormatVersion::needed_by(new);
    // Both sides are spelt alike, so that only a change of value changes a line.
    let mut old = old.clone();
    old.decimals = new.decimals.clone();
    let old = &old;
    let mut top = Replacements::new(text);
    top.fields(
        &layout.top,
        &write::top_fields(old, layout.format),
        &write::top_fields(new, format),
    );

    // Each heading, with its comments and all up to the next, is a slot for an item of its kind.
    let mut slots: Vec<(usize, ItemKind)> =
        [(ItemKind::Zone, &layout.zones), (ItemKind::Agent, &layout.agents)]
            .into_iter()
            .filter(|(item, _)| layout.top.entry(item.key()).is_none())
            .flat_map(|(item, tables)| {
                tables.iter().map(move |table| (start_of_comments_above(text, table.start), item))
            })
            .collect();
    slots.sort_unstable_by_key(|&(start, _)| start);
    let starts: Vec<usize> = slots.iter().map(|&(start, _)| start).chain([text.len()]).collect();
    let source = OldText {
        text,
        top: &layout.top,
        starts: &starts,
        schedules: [old, new],
        sheds_keys: format < layout.format,
    };
    let [old_zones, new_zones] =
        [old, new].map(|schedule| schedule.zones().iter().collect::<Vec<_>>());
    let [old_agents, new_agents] = [old, new].map(|schedule| schedule.agents().collect::<Vec<_>>());
    let mut zones = source.blocks(&layout.zones, &old_zones, &new_zones, &mut top).into_iter();
    let mut agents = source.blocks(&layout.agents, &old_agents, &new_agents, &mut top).into_iter();

    let last_zone = slots.iter().rposition(|&(_, item)| item == ItemKind::Zone);
    let mut blocks: Vec<Block> =
        if last_zone.is_none() { zones.by_ref().collect() } else { Vec::new() };
    for (slot, (_, item)) in slots.iter().enumerate() {
        match item {
            ItemKind::Zone if Some(slot) == last_zone => blocks.extend(&mut zones),
            ItemKind::Zone => blocks.extend(zones.next()),
            ItemKind::Agent => blocks.extend(agents.next()),
        }
    }
    let mut out = top.apply(0..starts[0]);
    let mut follows_a_fresh_one = false;
    for Block { text, is_fresh } in blocks.into_iter().chain(agents) {
        while !out.ends_with(if is_fresh || follows_a_fresh_one { "\n\n" } else { "\n" }) {
            out.push('\n');
        }
        out += &text;
        follows_a_fresh_one = is_fresh;
    }
    out
}

/// The lines of one zone or agent.
struct Block {
    text: String,
    is_fresh: bool,
}

struct OldText<'a> {
    text: &'a str,
    top: &'a TableLayout,
    /// Where each heading's block starts, and then where the text ends.
    starts: &'a [usize],
    /// The old schedule and the new, which say how their values are spelt.
    schedules: [&'a Schedule; 2],
    /// Whether the file goes back to an older format. Then even a key of the newer that changes nothing
    /// must be removed.
    sheds_keys: bool,
}

impl OldText<'_> {
    /// The new items under headings. There are none if a list in braces can be patched in `top`.
    fn blocks<T: Listed>(
        &self,
        tables: &[TableLayout],
        old: &[&T],
        new: &[&T],
        top: &mut Replacements<'_>,
    ) -> Vec<Block> {
        let fresh = |item: &T| Block { text: item.table(self.schedules[1]), is_fresh: true };
        if let Some(list) = self.top.entry(T::ITEM.key()) {
            let given = |item: &&T| {
                item.fields(self.schedules[1])
                    .iter()
                    .map(|(_, value)| value.is_some())
                    .collect::<Vec<_>>()
            };
            if self.sheds_keys || !old.iter().map(given).eq(new.iter().map(given)) {
                top.remove(list.start..list.value.end);
                return new.iter().map(|item| fresh(item)).collect();
            }
            for ((table, old), new) in tables.iter().zip(old).zip(new) {
                self.change(top, table, *old, *new);
            }
            return Vec::new();
        }
        let block = |(item, origin): (&&T, Option<usize>)| {
            let Some(origin) = origin else { return fresh(item) };
            let mut patch = Replacements::new(self.text);
            self.change(&mut patch, &tables[origin], old[origin], *item);
            Block { text: patch.apply(self.block_of(&tables[origin])), is_fresh: false }
        };
        new.iter().zip(origins(old, new, self.schedules[1])).map(block).collect()
    }

    fn block_of(&self, table: &TableLayout) -> ByteRange {
        let next = self.starts.partition_point(|&start| start <= table.start);
        self.starts[next - 1]..self.starts[next]
    }

    fn change<T: Listed>(
        &self,
        patch: &mut Replacements<'_>,
        table: &TableLayout,
        old: &T,
        new: &T,
    ) {
        let (before, after) = (old.fields(self.schedules[0]), new.fields(self.schedules[1]));
        if before != after || self.sheds_keys {
            patch.fields(table, &before, &after);
        }
        patch.path(table, old.path(), new.path());
    }
}

/// A zone or an agent.
trait Listed {
    const ITEM: ItemKind;

    fn fields(&self, schedule: &Schedule) -> Fields;

    fn table(&self, schedule: &Schedule) -> String;

    fn name(&self) -> Option<&str>;

    /// Empty for a zone.
    fn path(&self) -> &[Point];
}

impl Listed for Zone {
    const ITEM: ItemKind = ItemKind::Zone;

    fn fields(&self, schedule: &Schedule) -> Fields {
        write::zone_fields(self, schedule)
    }

    fn table(&self, schedule: &Schedule) -> String {
        write::zone_table(self, schedule)
    }

    fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    fn path(&self) -> &[Point] {
        &[]
    }
}

impl Listed for Agent {
    const ITEM: ItemKind = ItemKind::Agent;

    fn fields(&self, schedule: &Schedule) -> Fields {
        write::agent_fields(self, schedule)
    }

    fn table(&self, schedule: &Schedule) -> String {
        write::agent_table(self, schedule)
    }

    fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    fn path(&self) -> &[Point] {
        self.path.points()
    }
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

/// For each new item, the old one that it most likely is.
fn origins<T: Listed>(old: &[&T], new: &[&T], schedule: &Schedule) -> Vec<Option<usize>> {
    fn match_by<'a, T, K: Hash + Eq>(
        [old, new]: [&[&'a T]; 2],
        origins: &mut [Option<usize>],
        key: impl Fn(&'a T) -> Option<K>,
    ) {
        let mut free = vec![true; old.len()];
        for &taken in origins.iter().flatten() {
            free[taken] = false;
        }
        let mut waiting: HashMap<K, Vec<usize>> = HashMap::new();
        for index in (0..free.len()).rev().filter(|&index| free[index]) {
            if let Some(key) = key(old[index]) {
                waiting.entry(key).or_default().push(index);
            }
        }
        for (origin, item) in origins.iter_mut().zip(new).filter(|(origin, _)| origin.is_none()) {
            *origin = key(item).and_then(|key| waiting.get_mut(&key)?.pop());
        }
    }
    let numbers = |item: &T| {
        let fields = item
            .fields(schedule)
            .into_iter()
            .filter(|(key, _)| !matches!(key, Key::Name | Key::Color));
        fields.map(|(_, value)| value).collect::<Vec<_>>()
    };
    let mut origins = vec![None; new.len()];
    match_by([old, new], &mut origins, |item| Some((item.name(), item.path(), numbers(item))));
    match_by([old, new], &mut origins, T::name);
    match_by([old, new], &mut origins, |item| Some(item.path()).filter(|path| !path.is_empty()));
    match_by([old, new], &mut origins, |item| Some(numbers(item)));
    match_by([old, new], &mut origins, |_| Some(()));
    origins
}
