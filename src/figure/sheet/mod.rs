//! Lays out one agent's briefing on A4 pages, in black and grey and large enough to read by torchlight.
//!
//! This file fills the first page from the top; read it first. `map.rs` draws the agent's part of the
//! fence, and `table.rs` sets its times, on further pages if need be.

mod map;
mod table;

pub(crate) use map::SiteMap;

use super::{Anchor, Frame, Label, Layer, PagePoint, Palette, Paths, Primitive, Scene, font};
use crate::timetable::Briefing;

/// A4, in pixels of 1/96 inch.
pub(crate) const PAGE: PagePoint = PagePoint::new(793.7, 1122.5);
/// A list has three columns, so no more of its rows than this fit on a page.
pub(crate) const MOST_ROWS_ON_A_PAGE: usize = 250;
const MARGIN: f32 = 54.0;
const PALETTE: &Palette = &Palette::PRINT;
/// The sizes of the name, of the orders, and of all else.
const NAME: f32 = 30.0;
const ORDERS: f32 = 20.0;
const TEXT: f32 = 14.0;
const NO_BREAK: &str = "\u{a0}";
const LINE_SPACING: f32 = 1.35;
/// No sentence is longer than this, even with two long names in it.
const MOST_LINES: usize = 5;
/// Below this height, the names on a map crowd each other.
const SMALLEST_MAP: f32 = 240.0;
const UNDER_THE_MAP: f32 = 10.0;

/// Pages while they are being filled. The last is the one in hand.
struct Pages<'a> {
    briefing: &'a Briefing,
    scenes: Vec<Scene>,
    free: Frame,
}

/// The pages of one agent's sheet.
pub(crate) fn lay_out(briefing: &Briefing, title: Option<&str>, map: &SiteMap) -> Vec<Scene> {
    let mut pages = Pages { briefing, scenes: Vec::new(), free: whole_page() };
    pages.begin_page();
    if let Some(title) = title {
        pages.paragraph(title, TEXT, false, 8.0);
    }
    for order in &briefing.orders {
        pages.paragraph(order, ORDERS, true, 8.0);
    }
    if let Some(leeway) = &briefing.leeway {
        pages.boxed(leeway);
    }
    for note in &briefing.notes {
        pages.paragraph(note, TEXT, false, 2.0);
    }
    if briefing.part.is_some() {
        let room = Frame { top: pages.free.top + 8.0, ..pages.free };
        // The map gives up some of its size if that keeps the table on this page.
        let for_the_table = briefing.table.as_ref().map_or(0.0, |table| pages.height_of(table));
        let less = Frame { bottom: room.bottom - for_the_table - UNDER_THE_MAP, ..room };
        let room = if less.height() >= SMALLEST_MAP { less } else { room };
        pages.free.top = map.draw(pages.scene(), briefing, room) + UNDER_THE_MAP;
    }
    if let Some(table) = &briefing.table {
        pages.table(table);
    }
    pages.numbered()
}

fn whole_page() -> Frame {
    Frame { left: 0.0, top: 0.0, right: PAGE.x, bottom: PAGE.y }
}

/// Text in which no line breaks inside a value like `12 min 35 s`.
fn with_whole_values(text: &str) -> String {
    let is_a_unit = |word: &str| {
        ["h", "min", "s", "m", "km", "km/h"].contains(&word.trim_end_matches([',', '.', ')']))
    };
    let words: Vec<&str> = text.split(' ').collect();
    let joined = |pair: &[&str]| {
        let goes_on =
            ["h", "min"].contains(&pair[0]) && pair[1].starts_with(|c: char| c.is_ascii_digit());
        [if is_a_unit(pair[1]) || goes_on { NO_BREAK } else { " " }, pair[1]].concat()
    };
    std::iter::once(words[0].to_owned()).chain(words.windows(2).map(joined)).collect()
}

fn label(text: impl Into<String>, at: PagePoint, size: f32, bold: bool) -> Label {
    Label { bold, ..Label::new(Layer::Labels, PALETTE.text, text, at, size) }
}

impl Pages<'_> {
    fn scene(&mut self) -> &mut Scene {
        self.scenes.last_mut().expect("a page is begun before anything is drawn")
    }

    /// Every page says whose it is, and for which hours.
    fn begin_page(&mut self) {
        let Briefing { name, hours, .. } = self.briefing;
        let mut scene = Scene::default();
        scene.add(
            Layer::Background,
            PALETTE.paper,
            Primitive::Convex,
            Paths::of(whole_page().corners()),
        );
        self.free = whole_page().padded(-MARGIN);
        let Frame { left, top, right, .. } = self.free;
        let baseline = top + NAME * font::ASCENT;
        let (hours, _) = font::fit(hours, TEXT + 2.0, false, self.free.width() * 0.6);
        let room = self.free.width() - font::width(&hours, TEXT + 2.0, false) - TEXT;
        let size = (room / font::width(name, 1.0, true)).clamp(TEXT, NAME);
        let (name, _) = font::fit(name, size, true, room + 1.0);
        scene.labels.push(label(name, PagePoint::new(left, baseline), size, true));
        let hours = label(hours, PagePoint::new(right, baseline), TEXT + 2.0, false);
        scene.labels.push(Label { anchor: Anchor::End, ..hours });
        let rule = [left, right].map(|x| PagePoint::new(x, baseline + 12.0));
        scene.add(Layer::Axes, PALETTE.text, Primitive::solid(1.5), Paths::of(rule));
        self.free.top = baseline + 28.0;
        self.scenes.push(scene);
    }

    fn paragraph(&mut self, text: &str, size: f32, bold: bool, space_after: f32) {
        for line in
            font::wrap(&with_whole_values(text), size, bold, self.free.width(), MOST_LINES).lines
        {
            let baseline = PagePoint::new(self.free.left, self.free.top + size * font::ASCENT);
            self.scene().labels.push(label(line.replace(NO_BREAK, " "), baseline, size, bold));
            self.free.top += size * LINE_SPACING;
        }
        self.free.top += space_after;
    }

    fn boxed(&mut self, text: &str) {
        const PADDING: f32 = 10.0;
        let outer = self.free;
        self.free = outer.padded(-PADDING);
        self.paragraph(text, TEXT + 1.0, false, 0.0);
        let frame = Frame { bottom: self.free.top + PADDING / 2.0, ..outer };
        let outline = Paths::of(frame.corners().into_iter().cycle().take(5));
        self.scene().add(Layer::Axes, PALETTE.text, Primitive::solid(1.0), outline);
        self.free = Frame { top: frame.bottom + 14.0, ..outer };
    }

    fn numbered(mut self) -> Vec<Scene> {
        let count = self.scenes.len();
        for (index, scene) in self.scenes.iter_mut().enumerate().filter(|_| count > 1) {
            let foot = PagePoint::new(PAGE.x - MARGIN, PAGE.y - MARGIN + 20.0);
            let number = label(format!("Page {} of {count}", index + 1), foot, 11.0, false);
            scene.labels.push(Label { anchor: Anchor::End, ..number });
        }
        self.scenes
    }
}
