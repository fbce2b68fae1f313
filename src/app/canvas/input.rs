//! What the pointer does on the diagram.

use egui::{Context, PointerButton, Response};

use super::camera::Camera;
use super::screen::Screen;
use crate::app::actions::{Action, Actions};
use crate::app::widgets::paint;
use crate::app::workspace::gesture::{Gesture, Motion};
use crate::app::workspace::tool::Tool;
use crate::edit::{AgentEdit, Edit, Grip, Hit, Selection};
use crate::figure::{FloatPoint, PagePoint};

/// Scrolling by this many egui points zooms by a factor of e.
const SCROLL_TO_ZOOM: f32 = 250.0;

/// Where the pointer is, while the diagram has it.
pub(super) fn pointer(response: &Response) -> Option<PagePoint> {
    let is_ours =
        response.hovered() || response.dragged() || response.drag_stopped() || response.clicked();
    response.ctx.input(|input| input.pointer.interact_pos()).filter(|_| is_ours).map(paint::dot)
}

pub(super) fn insertion(screen: &Screen<'_>, hit: Hit) -> Action {
    let time =
        screen.diagram.units.time.simplest(hit.point.time, screen.projection.pixel().time * 1.5);
    Action::Edit(Edit::Agent(hit.agent, AgentEdit::Insert(time)))
}

/// What is remembered of the pointer between frames.
#[derive(Debug, Default)]
pub(super) struct PointerState {
    /// Where the background was last dragged to, while it is held.
    panned_to: Option<PagePoint>,
    /// Where the last drag or click ended. Until the pointer leaves, no note covers its result.
    resting_at: Option<PagePoint>,
}

impl PointerState {
    pub(super) fn is_panning(&self) -> bool {
        self.panned_to.is_some()
    }

    pub(super) fn rests_at(&self, at: PagePoint) -> bool {
        self.resting_at == Some(at)
    }

    /// Handles the pointer. It moves the camera itself, and answers with actions for all else.
    /// Hidden paths cannot be dragged.
    pub(super) fn take(
        &mut self,
        response: &Response,
        screen: &Screen<'_>,
        shows_paths: bool,
        camera: &mut Camera,
        actions: &mut Actions,
    ) {
        let gesture = screen.workspace.gesture();
        if response.hovered() && !screen.workspace.is_dragged() {
            zoom(&response.ctx, screen, camera);
        }
        if response.drag_started() || response.clicked() {
            response.request_focus();
        }
        let pressed = response.ctx.input(|input| input.pointer.press_origin()).map(paint::dot);
        if let Some(pressed) = pressed.filter(|_| response.drag_started()) {
            match first_motion(response, screen, pressed).filter(|_| shows_paths) {
                Some(motion) => actions.push(Action::Gesture(motion)),
                None => self.panned_to = Some(pressed),
            }
        }
        if let Some(at) = screen.pointer {
            if let Some(before) = &mut self.panned_to {
                camera.pan(
                    screen.projection.diagram_point(std::mem::replace(before, at))
                        - screen.projection.diagram_point(at),
                );
            } else if screen.workspace.tool == Tool::Draw {
                let stroke = || Action::Gesture(Motion::StrokePen(screen.aim(at)));
                actions.extend(response.drag_stopped().then(stroke));
            } else if response.dragged() || response.drag_stopped() {
                actions.push(Action::Gesture(Motion::Follow(screen.aim(at))));
            }
            if response.clicked_by(PointerButton::Primary) && screen.sight_handle_at(at).is_none() {
                actions.push(click(response, screen, at));
            }
        }
        if response.drag_stopped() || response.clicked() {
            self.resting_at = screen.pointer;
        }
        if !response.dragged() {
            self.panned_to = None;
            if matches!(gesture, Some(Gesture::Drag(_) | Gesture::Sight(_) | Gesture::Box(_))) {
                actions.push(Action::Gesture(Motion::Release(
                    screen.pointer.map(|at| screen.aim(at)),
                )));
            }
        }
    }
}

fn zoom(context: &Context, screen: &Screen<'_>, camera: &mut Camera) {
    let (pinch, wheel, only_position) =
        context.input(|input| (input.zoom_delta(), input.smooth_scroll_delta, input.modifiers.alt));
    let [sideways, both] = [wheel.x, wheel.y].map(|turn| f64::from(turn / SCROLL_TO_ZOOM).exp());
    // egui reports the wheel as sideways while Shift is held.
    let factors =
        FloatPoint::new(if only_position { 1.0 } else { both * sideways }, both) * f64::from(pinch);
    if let Some(at) = screen.pointer.filter(|_| factors != FloatPoint::new(1.0, 1.0)) {
        camera.zoom(screen.projection.diagram_point(at), factors, screen.diagram.longest_view());
    }
}

/// What a drag from some place begins, unless it only pans.
fn first_motion(response: &Response, screen: &Screen<'_>, pressed: PagePoint) -> Option<Motion> {
    let workspace = screen.workspace;
    let modifiers = response.ctx.input(|input| input.modifiers);
    if !response.dragged_by(PointerButton::Primary)
        || !workspace.is_editable()
        || workspace.is_busy() && workspace.tool != Tool::Draw
    {
        return None;
    }
    let aim = screen.aim(pressed);
    let tool = workspace.tool;
    let grip = match (tool == Tool::Move || modifiers.alt, modifiers.shift) {
        (true, _) => Grip::WholePath,
        (false, true) => Grip::AndLater,
        (false, false) => Grip::Part,
    };
    if let Some(handle) = screen.sight_handle_at(pressed) {
        return Some(Motion::BeginSight(handle, pressed));
    }
    let selecting = Motion::BeginBox(aim.point());
    match tool {
        Tool::Draw => Some(Motion::StrokePen(aim)),
        Tool::Box => Some(selecting),
        Tool::Edit | Tool::Move => {
            let dragging = screen.pick(pressed).map(|hit| Motion::BeginDrag(hit, grip, aim));
            dragging.or(modifiers.shift.then_some(selecting))
        }
    }
}

fn click(response: &Response, screen: &Screen<'_>, at: PagePoint) -> Action {
    if screen.workspace.tool == Tool::Draw {
        return Action::Gesture(Motion::ClickPen(screen.aim(at)));
    }
    let diagram = screen.diagram;
    let selection = screen.workspace.document().selection();
    Action::Select(match screen.pick(at) {
        Some(hit) if hit.is_leg && response.double_clicked() => return insertion(screen, hit),
        Some(hit) if hit.is_leg => Selection::of_agent(Some(hit.agent)),
        Some(hit) if response.ctx.input(|input| input.modifiers.shift) => {
            selection.toggled(hit.handle(diagram))
        }
        Some(hit) => {
            // Clicking again goes on to the next of the breakpoints that lie here.
            let here: Vec<_> =
                screen.picker().breakpoints(at).iter().map(|hit| hit.handle(diagram)).collect();
            let selected = here.iter().position(|&handle| *selection == Selection::of([handle]));
            Selection::of([selected
                .map_or_else(|| hit.handle(diagram), |place| here[(place + 1) % here.len()])])
        }
        None => Selection::default(),
    })
}
