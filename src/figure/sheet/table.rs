//! Sets a briefing's times in blocks side by side. A regular round is thinned to one page if it needs over two, and a list goes on.

use super::{LINE_SPACING, PALETTE, Pages, TEXT, label};
use crate::figure::{Frame, Layer, PagePoint, Paths, Primitive, font};
use crate::timetable::Table;

const CELL: f32 = 13.0;
const ROW: f32 = 19.0;
const UNDER_THE_CAPTION: f32 = 4.0;
const CAPTION: f32 = TEXT * LINE_SPACING + UNDER_THE_CAPTION;
/// The room beside a cell's text, and between two blocks.
const PADDING: f32 = 7.0;
const GUTTER: f32 = 18.0;
/// A longer name is cut, unless its column's times are wider still.
const WIDEST_COLUMN: f32 = 190.0;
/// Fewer rows than this are not spread over further blocks.
const SHORTEST_BLOCK: usize = 8;

impl Pages<'_> {
    pub(super) fn table(&mut self, table: &Table) {
        let widths = self.column_widths(table);
        let block: f32 = widths.iter().sum();
        let blocks = self.blocks_that_fit(block);
        let mut rows: Vec<&Vec<String>> = table.rows.iter().collect();
        if let Some(round) = table.round {
            let room = blocks * self.rows_that_fit(CAPTION);
            let step = Some(rows.len().div_ceil(room)).filter(|&pages| pages > 2).unwrap_or(1);
            let caption = match step {
                1 => format!("When to be where. Each line is one {round}."),
                _ => format!(
                    "When to be where. Of every {step} {round}s, only the first has a line."
                ),
            };
            self.paragraph(&caption, TEXT, true, UNDER_THE_CAPTION);
            rows = rows.into_iter().step_by(step).collect();
        }
        let mut rest = &rows[..];
        loop {
            let most = self.rows_that_fit(0.0);
            let (page, later) = rest.split_at(rest.len().min(blocks * most));
            let height = page.len().div_ceil(blocks).max(SHORTEST_BLOCK).min(most);
            for (place, rows) in page.chunks(height).enumerate() {
                let left = self.free.left + place as f32 * (block + GUTTER);
                self.block(&table.headings, rows, &widths, PagePoint::new(left, self.free.top));
            }
            rest = later;
            if rest.is_empty() {
                break;
            }
            self.begin_page();
        }
    }

    /// The height that the whole table needs on one page, with half a row to spare against rounding.
    pub(super) fn height_of(&self, table: &Table) -> f32 {
        let blocks = self.blocks_that_fit(self.column_widths(table).iter().sum());
        CAPTION + (table.rows.len().div_ceil(blocks) as f32 + 1.5) * ROW
    }

    fn blocks_that_fit(&self, width: f32) -> usize {
        (((self.free.width() + GUTTER) / (width + GUTTER)) as usize).max(1)
    }

    /// How many rows have room under the headings, once so much has been taken. It is at least one.
    fn rows_that_fit(&self, taken: f32) -> usize {
        (((self.free.height() - taken) / ROW) as usize).saturating_sub(1).max(1)
    }

    fn column_widths(&self, table: &Table) -> Vec<f32> {
        let widest = (self.free.width() / table.headings.len() as f32).min(WIDEST_COLUMN);
        let width = |(column, heading): (usize, &String)| {
            let cells = table.rows.iter().filter_map(|row| row.get(column));
            let widths = cells.map(|cell| font::width(cell, CELL, false));
            (widths.fold(font::width(heading, CELL, true), f32::max) + 2.0 * PADDING).min(widest)
        };
        table.headings.iter().enumerate().map(width).collect()
    }

    fn block(
        &mut self,
        headings: &[String],
        rows: &[&Vec<String>],
        widths: &[f32],
        corner: PagePoint,
    ) {
        let scene = self.scene();
        let right = corner.x + widths.iter().sum::<f32>();
        let lines = std::iter::once(headings).chain(rows.iter().map(|row| row.as_slice()));
        let mut stripes = Paths::default();
        for (line, cells) in lines.enumerate() {
            let top = corner.y + line as f32 * ROW;
            let is_heading = line == 0;
            if !is_heading && line % 2 == 0 {
                stripes.add(Frame { left: corner.x, top, right, bottom: top + ROW }.corners());
            }
            let mut at =
                PagePoint::new(corner.x + PADDING, top + ROW / 2.0 + CELL * font::HALF_A_DIGIT);
            for (cell, width) in cells.iter().zip(widths) {
                let room = width - 2.0 * PADDING + 0.5;
                // Cut off, a time would read as another, so text shrinks before it is cut.
                let size = (room / font::width(cell, 1.0, is_heading)).clamp(CELL * 0.6, CELL);
                let (text, _) = font::fit(cell, size, is_heading, room + 0.5);
                scene.labels.push(label(text, at, size, is_heading));
                at.x += width;
            }
        }
        scene.add(Layer::Grid, PALETTE.grid, Primitive::Convex, stripes);
        let rule = [corner.x, right].map(|x| PagePoint::new(x, corner.y + ROW));
        scene.add(Layer::Axes, PALETTE.text, Primitive::solid(1.0), Paths::of(rule));
    }
}
