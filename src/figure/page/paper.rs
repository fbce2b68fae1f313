//! The axes of a figure for a paper, which leave the diagram three quarters of one column.

use super::axes::{TickStyle, Ticks, widest};
use super::ruler::Ruler;
use super::{PageSpec, Sheet};
use crate::figure::{
    Anchor, Axis, Frame, Label, Orientation, PagePoint, Projection, Span, Tick, font,
};

/// Seven points, the size of a subscript in a paper set in ten.
pub(super) const TEXT: f32 = 7.0 / 0.75;
/// The height of a row of text, and of the row of ticks with its marks.
pub(super) const ROW: f32 = 10.5;
const TICK_ROW: f32 = 12.0;
/// The width of the upright title, with the space after it.
const TITLE_COLUMN: f32 = 10.5;
/// Above the frame, for the upper half of a tick's label; and to its right, for half a dot.
const HEADROOM: f32 = 4.0;
const RIM: f32 = 2.5;
/// The share of the page that the diagram keeps, even if the last tick's label must then be off centre.
const DIAGRAM_SHARE: f32 = 0.755;
/// Where that leaves room to spare, the titles stand off from the ticks by up to so much.
const STANDOFF: f32 = 3.5;
/// The least distance between ticks, across and up, and the most steps along an axis.
const SPACING: (f32, f32) = (36.0, 20.0);
const MOST_STEPS: f32 = 7.5;
/// The space between two ticks' labels, and between a note and the title, which must not read as one
/// phrase.
const WORD_SPACE: f32 = 7.0;
const NOTE_SPACE: f32 = 32.0;

/// Where the notes go.
enum Footer {
    /// The notes stand on either side of the axis's title.
    Beside([String; 2]),
    Below(Vec<String>),
}

impl PageSpec<'_> {
    /// Takes what the axes need from the free space, and gives the diagram the rest.
    pub(super) fn add_paper_axes(&self, sheet: &mut Sheet) -> Projection {
        let free = sheet.free;
        let ink = self.style.palette.quiet_text;
        let style =
            TickStyle { ink, line: 0.55, length: 2.5, text: TEXT, below: 10.8, beside: 4.0 };
        let (mut across, up) =
            self.orientation.arrange(self.diagram.time_axis().title, self.position_title());
        let mut footer = self.footer(&across, free.width());
        // A row of its own for the notes would cost the diagram more than the title's last words say.
        let plain = self.diagram.plain_position_axis().title;
        if let (Footer::Below(_), beside @ Footer::Beside(_)) =
            (&footer, self.footer(&plain, free.width()))
            && self.orientation == Orientation::TimeUp
        {
            (across, footer) = (plain, beside);
        }
        let rows = if let Footer::Below(lines) = &footer { lines.len() + 1 } else { 1 };
        let bottom = free.bottom - TICK_ROW - ROW * rows as f32;
        let mut frame = Frame { top: free.top + HEADROOM, right: free.right - RIM, bottom, ..free };

        // Each axis's labels shorten the other axis, so the upright one is settled first.
        let left_of = |frame: Frame| free.left + self.gutter(frame, &up) + style.beside;
        frame.left = left_of(frame);
        let ruler = Ruler::new(self.diagram, &self.projection_in(frame), &self.style);
        match self.orientation {
            Orientation::TimeUp => frame.top = frame.top.max(free.top + ruler.inked_thickness()),
            Orientation::TimeAcross => {
                frame.right = frame.right.min(free.right - ruler.thickness());
            }
        }
        let upright = self.paper_ticks(frame).up;
        frame.left = frame.left.max(left_of(frame));

        // The ruler has measured the fence's axis, which must then keep its length.
        let is_ruled = !self.diagram.zoning.bars.is_empty();
        let (may_narrow, may_lower) = self.orientation.arrange(true, !is_ruled);
        let spare =
            |frame: Frame| (frame.area() - DIAGRAM_SHARE * self.size.x * self.size.y).max(0.0);
        let standoff = if may_lower { STANDOFF.min(spare(frame) / frame.width()) } else { 0.0 };
        frame.bottom -= standoff;
        if may_narrow {
            frame.left += STANDOFF.min(spare(frame) / frame.height());
            let overhang = widest(self.paper_ticks(frame).across.pop().as_slice(), TEXT) / 2.0;
            frame.right -=
                (frame.right + overhang - free.right).min(spare(frame) / frame.height()).max(0.0);
        }
        self.add_ticks(sheet, frame, Ticks { up: upright, ..self.paper_ticks(frame) }, style);
        sheet.scene.labels.push(self.upright_title(up, free.left, frame, TEXT));
        self.add_footer(sheet, Frame { bottom, ..frame }, across, footer);
        let projection = self.projection_in(frame);
        ruler.draw(sheet, &projection, self.style.palette, self.text_ink());
        projection
    }

    /// The width of the upright title and the ticks' labels. Only those level with it need stand beside it.
    fn gutter(&self, frame: Frame, title: &str) -> f32 {
        let span = self.orientation.arrange(self.view.times, self.view.positions).1;
        let mut ticks = self.paper_ticks(frame).up;
        let all = widest(&ticks, TEXT);
        let reach = font::width(title, TEXT, false) / 2.0 + ROW;
        ticks.retain(|tick| (span.share(tick.value) as f32 - 0.5).abs() * frame.height() < reach);
        all.max(TITLE_COLUMN + widest(&ticks, TEXT))
    }

    fn position_title(&self) -> String {
        let fence = &self.diagram.schedule.fence;
        let title = self.diagram.plain_position_axis().title;
        if !fence.is_circular() {
            title
        } else if fence.length().terse(4).contains(['≈', 'e']) {
            format!("{title} on the circle")
        } else {
            format!("{title} (mod {})", fence.length().terse(4))
        }
    }

    fn footer(&self, title: &str, room: f32) -> Footer {
        let notes = self.notes();
        let widths = notes.iter().map(|note| font::width(note, TEXT, false) + NOTE_SPACE);
        if widths.sum::<f32>() + font::width(title, TEXT, false) <= room {
            return Footer::Beside(notes);
        }
        let text = notes.join(", ");
        Footer::Below(font::wrap(text.trim_end_matches(", "), TEXT, false, room, usize::MAX).lines)
    }

    fn add_footer(&self, sheet: &mut Sheet, frame: Frame, title: String, footer: Footer) {
        let free = sheet.free;
        let labels = &mut sheet.scene.labels;
        let y = frame.bottom + TICK_ROW + ROW - TEXT * font::DESCENT - 0.2;
        let mut title = self.axis_label(title, PagePoint::new(frame.middle().x, y), TEXT);
        match footer {
            Footer::Below(lines) => {
                labels.extend(lines.into_iter().zip(1_u8..).map(|(line, row)| {
                    self.axis_label(
                        line,
                        PagePoint::new(free.middle().x, y + ROW * f32::from(row)),
                        TEXT,
                    )
                }));
            }
            Footer::Beside([first, last]) => {
                let note = |text, x, anchor| Label {
                    anchor,
                    ..self.axis_label(text, PagePoint::new(x, y), TEXT)
                };
                let mut notes =
                    [note(first, frame.left, Anchor::Start), note(last, frame.right, Anchor::End)];
                // Short of room, the notes move to the edges of the page, and then the title moves.
                let overlap = |left: &Label, right: &Label| {
                    (left.extent().right + NOTE_SPACE - right.extent().left).max(0.0)
                };
                if overlap(&notes[0], &title) + overlap(&title, &notes[1]) > 0.0 {
                    (notes[0].at.x, notes[1].at.x) = (free.left, free.right);
                    title.at.x += overlap(&notes[0], &title) - overlap(&title, &notes[1]);
                }
                labels.extend(notes.into_iter().filter(|note| !note.text.is_empty()));
            }
        }
        labels.push(title);
    }

    fn paper_ticks(&self, frame: Frame) -> Ticks {
        let time = (self.diagram.time_axis(), self.view.times);
        let position = (self.diagram.position_axis(), self.view.positions);
        let (across, up) = self.orientation.arrange(time, position);
        let width = |tick: &Tick| font::width(&tick.label, TEXT, false) + WORD_SPACE;
        Ticks {
            across: clear_ticks(&across, frame.width(), SPACING.0, width),
            up: clear_ticks(&up, frame.height(), SPACING.1, |_| ROW),
        }
    }
}

/// Ticks along so many pixels, spread out until their labels are clear of one another.
fn clear_ticks(
    (axis, span): &(Axis, Span),
    pixels: f32,
    least: f32,
    room: impl Fn(&Tick) -> f32,
) -> Vec<Tick> {
    let pixel = span.size() / f64::from(pixels);
    // The last label may be pushed inwards by half its length.
    let are_clear = |ticks: &Vec<Tick>| {
        ticks.windows(2).rev().enumerate().all(|(from_the_end, pair)| {
            let push =
                if from_the_end == 0 && room(&pair[1]) > ROW { room(&pair[1]) / 2.0 } else { 0.0 };
            ((pair[1].value - pair[0].value) / pixel) as f32
                >= room(&pair[0]).midpoint(room(&pair[1])) + push
        })
    };
    let first = least.max(pixels / MOST_STEPS);
    // Small steps, so that no spacing that would do is skipped; they end when no two ticks fit.
    let spacings = std::iter::successors(Some(first), |spacing| Some(spacing * 1.2));
    let mut choices = (spacings.take_while(|&spacing| spacing < 4.0 * pixels))
        .map(|spacing| axis.ticks_dividing_size(*span, f64::from(spacing) * pixel));
    choices.find(are_clear).unwrap_or_default()
}
