//! The whole window without a display, for timing its frames.

use egui::{Context, Event, Id, Modifiers, PointerButton, Pos2, RawInput, Rect, vec2};

use crate::app::actions::Action;
use crate::app::files::intent::Intent;
use crate::app::{App, Host, Start};
use crate::edit::Edit;
use crate::number::Number;
use crate::schedule::Schedule;

/// A window of 1280 by 800 that builds and tessellates frames, and paints nothing.
pub struct OffscreenWindow {
    context: Context,
    app: App,
}

impl OffscreenWindow {
    /// Returns once the schedule has been analysed.
    pub fn new(schedule: &Schedule) -> Self {
        let context = Context::default();
        let mut app = App::new(&context, None, Start::Default, &Host::default());
        app.filing().proceed(Intent::Adopt(schedule.clone(), false));
        let mut window = Self { context, app };
        for _ in 0..30 {
            window.frame(Vec::new());
            std::thread::sleep(std::time::Duration::from_millis(10));
            while window.app.workspace.analysis.is_working() {
                window.app.workspace.catch_up();
            }
        }
        window
    }

    /// Magnifies the middle of the view.
    pub fn zoom(&mut self, factor: f64) {
        self.app.canvas.camera.zoom_about_middle(factor);
        self.frame(Vec::new());
    }

    /// One frame of panning by a few pixels, which draws everything anew.
    pub fn pan(&mut self, step: u16) {
        let pixel =
            self.app.canvas.projection().map(|projection| projection.pixel()).unwrap_or_default();
        self.app.canvas.camera.pan(pixel * if step.is_multiple_of(2) { 3.0 } else { -3.0 });
        self.frame(vec![Event::PointerGone]);
    }

    /// One frame of moving the pointer over the diagram.
    pub fn hover(&mut self, step: u16) {
        self.frame(vec![Event::PointerMoved(Pos2::new(500.0 + f32::from(step % 200), 400.0))]);
    }

    /// One frame of sliding the target to a share of the idle time.
    pub fn slide_target(&mut self, share: Number) {
        let coverage = self.app.workspace.analysis.coverage();
        let idle_time = coverage.and_then(|coverage| coverage.idle_time().finite()).cloned();
        let edit = Edit::SetTarget(Some(idle_time.unwrap_or(Number::ONE) * share));
        self.app.actions.push(Action::Adjust(Id::unique("slider"), Ok(edit)));
        self.frame(vec![Event::PointerGone]);
    }

    /// Presses on the breakpoint that is nearest the middle, and gives its place. The speed limit is
    /// switched off, since it would hold a breakpoint of a tight construction where it is.
    pub fn press(&mut self) -> Option<[f32; 2]> {
        self.app.settings.aids.limit = false;
        let projection = self.app.canvas.projection()?;
        let diagram = self.app.workspace.analysis.diagram();
        let mut dots = Vec::new();
        crate::edit::Picker { diagram, projection: &projection }
            .breakpoints_in(projection.view, |hit| dots.push(projection.page_point(hit.point)));
        let middle = projection.frame.middle();
        let pos = crate::app::widgets::paint::pos(
            dots.into_iter()
                .min_by(|one, other| one.distance(middle).total_cmp(&other.distance(middle)))?,
        );
        self.frame(vec![Event::PointerMoved(pos)]);
        self.frame(vec![Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed: true,
            modifiers: Modifiers::NONE,
        }]);
        Some(pos.into())
    }

    /// One frame of a drag. `None` if it did not change the schedule, and otherwise whether the idle
    /// time on show is that of the edit.
    pub fn drag_to(&mut self, place: [f32; 2]) -> Option<bool> {
        let before = self.app.workspace.document().schedule().clone();
        self.frame(vec![Event::PointerMoved(place.into())]);
        let now = self.app.workspace.document().schedule();
        let analysis = &self.app.workspace.analysis;
        (*now != before)
            .then(|| analysis.coverage().is_some() && analysis.diagram().schedule == *now)
    }

    fn frame(&mut self, events: Vec<Event>) {
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, vec2(1280.0, 800.0))),
            events,
            ..RawInput::default()
        };
        let mut output = self.context.run_ui(input, |ui| self.app.frame(ui));
        output.textures_delta.clear();
        std::hint::black_box(self.context.tessellate(output.shapes, output.pixels_per_point));
    }
}
