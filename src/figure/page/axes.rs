//! The frame round a diagram, with its ticks and the titles of its axes.

use super::ruler::Ruler;
use super::{MARGIN, PageSpec, Sheet, TEXT};
use crate::figure::{
    Anchor, Frame, Ink, Label, Layer, Orientation, PagePoint, Paths, Primitive, Projection, Tick,
    draw, font,
};

/// The height of a row of text.
const ROW: f32 = 15.0;
/// Above the frame, for the top tick's label and the dots on the edge.
const HEADROOM: f32 = 6.0;

/// How a frame and its ticks are drawn, in pixels.
#[derive(Clone, Copy)]
pub(super) struct TickStyle {
    pub(super) ink: Ink,
    pub(super) line: f32,
    pub(super) length: f32,
    pub(super) text: f32,
    /// The distance from the frame to the baseline of the labels under it, and to the end of those beside
    /// it.
    pub(super) below: f32,
    pub(super) beside: f32,
}

/// The ticks of both axes.
pub(super) struct Ticks {
    pub(super) across: Vec<Tick>,
    pub(super) up: Vec<Tick>,
}

pub(super) fn widest(ticks: &[Tick], size: f32) -> f32 {
    ticks.iter().map(|tick| font::width(&tick.label, size, false)).fold(0.0, f32::max)
}

impl PageSpec<'_> {
    /// Takes what the axes need from the free space, and gives the diagram the rest.
    pub(super) fn add_axes(&self, sheet: &mut Sheet) -> Projection {
        let free = sheet.free;
        let ink = self.style.palette.rule;
        let style = TickStyle { ink, line: 0.8, length: 3.5, text: TEXT, below: ROW, beside: 7.0 };
        let ticks_in = |frame: Frame| {
            let (times, positions) =
                draw::ticks(self.diagram, &self.projection_in(frame), &self.style);
            let (across, up) = self.orientation.arrange(times, positions);
            Ticks { across, up }
        };
        let mut frame = Frame { top: free.top + HEADROOM, bottom: free.bottom - 2.0 * ROW, ..free };
        let Ticks { across, up } = ticks_in(frame);
        frame.left += ROW + widest(&up, TEXT) + style.beside + 1.0;
        frame.right -= (widest(&across, TEXT) / 2.0 - MARGIN / 2.0).max(2.0);
        let ruler = Ruler::new(self.diagram, &self.projection_in(frame), &self.style);
        match self.orientation {
            Orientation::TimeUp => frame.top += ruler.thickness(),
            Orientation::TimeAcross => frame.right -= ruler.thickness(),
        }
        self.add_ticks(sheet, frame, ticks_in(frame), style);
        let (across, up) = (self.orientation)
            .arrange(self.diagram.time_axis().title, self.diagram.position_axis().title);
        let titles = [
            self.axis_label(across, PagePoint::new(frame.middle().x, free.bottom - 1.0), TEXT),
            self.upright_title(up, free.left, frame, TEXT),
        ];
        sheet.scene.labels.extend(titles);
        let projection = self.projection_in(frame);
        ruler.draw(sheet, &projection, self.style.palette, self.text_ink());
        projection
    }

    /// Centred on its dot.
    pub(super) fn axis_label(&self, text: String, at: PagePoint, size: f32) -> Label {
        Label { anchor: Anchor::Middle, ..Label::new(Layer::Axes, self.text_ink(), text, at, size) }
    }

    pub(super) fn upright_title(&self, title: String, left: f32, frame: Frame, size: f32) -> Label {
        let at = PagePoint::new(left + size * 0.8, frame.middle().y);
        Label { turned: true, ..self.axis_label(title, at, size) }
    }

    pub(super) fn add_ticks(
        &self,
        sheet: &mut Sheet,
        frame: Frame,
        ticks: Ticks,
        style: TickStyle,
    ) {
        let (across, up) = self.orientation.arrange(self.view.times, self.view.positions);
        let mut lines = Paths::of(frame.corners().into_iter().cycle().take(5));
        for tick in ticks.across {
            let at = PagePoint::new(
                frame.left + across.share(tick.value) as f32 * frame.width(),
                frame.bottom,
            );
            lines.add([at, at.offset(0.0, style.length)]);
            let label = self.axis_label(tick.label, at.offset(0.0, style.below), style.text);
            sheet.scene.labels.push(label);
        }
        for tick in ticks.up {
            let at = PagePoint::new(
                frame.left,
                frame.bottom - up.share(tick.value) as f32 * frame.height(),
            );
            lines.add([at, at.offset(-style.length, 0.0)]);
            let end = at.offset(-style.beside, style.text * font::HALF_A_DIGIT);
            let label = self.axis_label(tick.label, end, style.text);
            sheet.scene.labels.push(Label { anchor: Anchor::End, ..label });
        }
        sheet.scene.add(Layer::Axes, style.ink, Primitive::solid(style.line), lines);
    }
}
