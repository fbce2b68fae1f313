//! Who holds the document. Every change goes through here, so that two never overlap.

use std::sync::Arc;
use std::time::Duration;

use egui::{Context, Id};

use super::gesture::{Gesture, Motion};
use super::tool::Tool;
use super::{Notice, NoticeKind, Workspace};
use crate::app::files::chooser::{FileAnswer, FileDialog, FileQuestion};
use crate::app::jobs::search::{Goal, RunningSearch};
use crate::edit::{
    Aids, Document, Drag, Edit, EditResult, Pen, Picker, Pointing, Refusal, Selection, SightDrag,
    ZoneDrag,
};
use crate::figure::{Diagram, FloatPoint, Projection, View};

#[derive(Default)]
pub(in crate::app) enum Holder {
    #[default]
    Nobody,
    /// Any other edit finishes it first.
    Gesture(Gesture),
    /// Any other edit is refused.
    Search(Box<RunningSearch>),
    /// Any other edit is refused, and the window is blocked.
    FileDialog(Box<FileDialog>),
}

impl Workspace {
    pub(in crate::app) fn holder(&self) -> &Holder {
        &self.holder
    }

    pub(in crate::app) fn gesture(&self) -> Option<&Gesture> {
        if let Holder::Gesture(gesture) = &self.holder { Some(gesture) } else { None }
    }

    pub(in crate::app) fn search(&self) -> Option<&RunningSearch> {
        if let Holder::Search(search) = &self.holder { Some(search) } else { None }
    }

    /// Whether a gesture on the diagram is under way.
    pub(in crate::app) fn is_busy(&self) -> bool {
        self.gesture().is_some_and(|gesture| !matches!(gesture, Gesture::Adjustment(_)))
    }

    pub(in crate::app) fn is_dragged(&self) -> bool {
        self.gesture().is_some_and(Gesture::is_a_drag)
    }

    pub(in crate::app) fn is_editable(&self) -> bool {
        matches!(self.holder, Holder::Nobody | Holder::Gesture(_))
    }

    /// The document, for a change of the caller's own, unless its holder cannot give way.
    fn take(&mut self) -> Result<&mut Document, Refusal> {
        match self.holder {
            Holder::Nobody => {}
            Holder::Gesture(_) => self.finish_gesture(),
            Holder::Search(_) => return Err("the search is running; stop it first".into()),
            Holder::FileDialog(_) => return Err("a file dialog is open; answer it first".into()),
        }
        Ok(&mut self.document)
    }

    /// Takes the document back from whoever holds it, and keeps what they have done so far.
    pub(in crate::app) fn release(&mut self) {
        self.finish_gesture();
        self.stop_search();
        self.holder = Holder::Nobody;
        self.catch_up();
    }

    /// One undo step.
    pub(in crate::app) fn edit(&mut self, edit: Edit) {
        let outcome =
            self.take().and_then(|document| document.edit(edit.label(), |state| edit.apply(state)));
        self.report(outcome);
    }

    /// Part of an undo step that lasts while a control is held.
    pub(in crate::app) fn adjust(
        &mut self,
        control: Id,
        edit: Result<Edit, Refusal>,
    ) -> EditResult {
        if !matches!(self.gesture(), Some(Gesture::Adjustment(held)) if *held == control) {
            self.take()?;
            self.holder = Holder::Gesture(Gesture::Adjustment(control));
        }
        let edit = edit?;
        self.document.preview(edit.label(), |state| edit.apply(state))
    }

    /// Adjusts, and explains a refusal under the control.
    pub(in crate::app) fn enter(&mut self, control: Id, edit: Result<Edit, Refusal>) {
        let refusal = self.adjust(control, edit).err();
        self.notice = refusal.map(|refusal| Notice::new(NoticeKind::Refusal(control), refusal));
    }

    pub(in crate::app) fn end_adjustment(&mut self) {
        if !self.is_busy() {
            self.finish_gesture();
        }
    }

    /// A path belongs to the selected agent, so one that is being drawn is finished first.
    pub(in crate::app) fn select(&mut self, selection: Selection) {
        self.finish_gesture();
        self.catch_up();
        self.document.select(selection);
    }

    pub(in crate::app) fn nudge(&mut self, projection: &Projection, steps: FloatPoint, aids: Aids) {
        let outcome = self.take().map(drop).and_then(|()| {
            self.catch_up();
            let diagram = self.analysis.diagram().clone();
            let Some(zone) = self.document.selection().zone() else {
                return Drag::nudge(&mut self.document, diagram, projection, steps, aids);
            };
            let step = aids.nudge_step(&diagram.units.position, projection.pixel().position);
            let edit = ZoneDrag::nudge(self.document.schedule(), zone, &step, steps)?;
            self.document.edit("Nudge", |state| edit.apply(state))
        });
        self.report(outcome);
    }

    /// Undoes or redoes.
    pub(in crate::app) fn travel(&mut self, step: fn(&mut Document)) {
        self.release();
        step(&mut self.document);
        self.notice = None;
    }

    pub(in crate::app) fn follow(&mut self, motion: Motion) {
        match (motion, &mut self.holder) {
            (Motion::BeginDrag(hit, grip, pressed), _) => self.begin_with(|document, diagram| {
                Gesture::Drag(Box::new(Drag::begin(document, diagram, hit, grip, &pressed)))
            }),
            (Motion::BeginZone(hit, pressed), _) => self.begin_with(|document, diagram| {
                Gesture::Zone(Box::new(ZoneDrag::begin(document, diagram, hit, &pressed)))
            }),
            (Motion::BeginSight(handle, pressed), _) => self.begin_with(|_, diagram| {
                Gesture::Sight(Box::new(SightDrag::begin(diagram, handle, pressed)))
            }),
            (Motion::BeginBox(corner), _) => self.begin_with(|_, _| Gesture::Box(corner)),
            (Motion::Follow(aim), Holder::Gesture(Gesture::Drag(drag))) => {
                // A refused place leaves the last good one showing.
                let _ = drag.follow(&mut self.document, &aim);
            }
            (Motion::Follow(aim), Holder::Gesture(Gesture::Zone(drag))) => {
                let outcome = drag.follow(&mut self.document, &aim);
                self.report(outcome);
            }
            (Motion::Follow(aim), Holder::Gesture(Gesture::Sight(drag))) => {
                let outcome = drag.follow(&mut self.document, &aim);
                self.report(outcome);
            }
            (Motion::Release(aim), Holder::Gesture(Gesture::Box(corner))) => {
                if let Some(aim) = aim {
                    let area = View::around([*corner, aim.point()].into_iter());
                    let diagram = self.analysis.diagram();
                    let mut handles = Vec::new();
                    Picker { diagram, projection: &aim.projection }
                        .breakpoints_in(area, |hit| handles.push(hit.handle(diagram)));
                    self.document.select(Selection::of(handles));
                }
                (self.holder, self.tool) = (Holder::Nobody, Tool::Edit);
            }
            (Motion::Release(_), Holder::Gesture(gesture)) if gesture.is_a_drag() => {
                self.finish_gesture();
            }
            (Motion::Follow(_) | Motion::Release(_), _) => {}
            (Motion::ClickPen(aim), _) => {
                if !self.add_with_pen(aim) {
                    self.finish_with(aim.aids);
                }
            }
            (Motion::StrokePen(aim), _) => drop(self.add_with_pen(aim)),
        }
    }

    /// Gives the document to a gesture, which is made from it and from the diagram as it is now.
    fn begin_with(&mut self, make: impl FnOnce(&mut Document, Arc<Diagram>) -> Gesture) {
        let diagram = self.analysis.diagram().clone();
        let gesture = self.take().map(|document| make(document, diagram));
        self.begin(gesture);
    }

    fn begin(&mut self, gesture: Result<Gesture, Refusal>) {
        let outcome = gesture.map(|gesture| self.holder = Holder::Gesture(gesture));
        self.report(outcome);
    }

    /// Adds a breakpoint, and begins a path if need be. False if the pointer is on the last breakpoint.
    fn add_with_pen(&mut self, aim: Pointing) -> bool {
        if !matches!(self.gesture(), Some(Gesture::Pen(_))) {
            let state = self.document.state();
            if state.selection.agent().is_none_or(|agent| state.switches[agent].off) {
                self.edit(Edit::AddAgent);
                self.catch_up();
            }
            let pen = self.take().and_then(|document| {
                let agent = document.selection().agent().ok_or("select an agent first")?;
                Ok(Gesture::Pen(Pen::new(agent, document.state().period_for(agent))))
            });
            self.begin(pen);
        }
        let Holder::Gesture(Gesture::Pen(pen)) = &mut self.holder else { return true };
        pen.click(aim.on(self.analysis.diagram()))
    }

    /// Takes back the pen's last click; false if no path is being drawn.
    pub(in crate::app) fn retract(&mut self) -> bool {
        let Holder::Gesture(Gesture::Pen(pen)) = &mut self.holder else { return false };
        pen.retract(self.document.schedule());
        true
    }

    /// Keeps what the gesture has done so far. A path that cannot keep the period is kept as drawn.
    pub(in crate::app) fn finish_gesture(&mut self) {
        if self.end_gesture(Aids::default()).is_err() {
            self.finish_with(Aids::default().lifted());
            self.holder = Holder::Nobody;
        }
    }

    /// Ends the gesture at the user's word. If that is refused, it says why and the gesture goes on.
    pub(in crate::app) fn finish_with(&mut self, aids: Aids) {
        if let Err(refusal) = self.end_gesture(aids) {
            self.complain(refusal);
        }
    }

    fn end_gesture(&mut self, aids: Aids) -> EditResult {
        let Holder::Gesture(gesture) = &self.holder else { return Ok(()) };
        match gesture {
            Gesture::Pen(pen) => {
                pen.finish(&mut self.document, aids)?;
                (self.tool, self.notice) = (Tool::Edit, None);
                let before = self.team.period().cloned();
                self.team.follow(self.document.state());
                if let Some(period) = self.team.period().filter(|&now| before.as_ref() != Some(now))
                {
                    let period = self.document.schedule().notation().duration(period.time());
                    self.say(format!("The team's period is now {period}."));
                }
            }
            Gesture::Drag(_) | Gesture::Zone(_) | Gesture::Sight(_) | Gesture::Adjustment(_) => {
                self.document.commit();
            }
            Gesture::Box(_) => {}
        }
        self.holder = Holder::Nobody;
        Ok(())
    }

    /// Forgets what the gesture has done; false if there is none.
    pub(in crate::app) fn cancel_gesture(&mut self) -> bool {
        let was_under_way = self.gesture().is_some();
        if was_under_way {
            self.document.cancel();
            self.holder = Holder::Nobody;
        }
        was_under_way
    }

    pub(in crate::app) fn hand_to(&mut self, dialog: FileDialog) {
        self.release();
        self.holder = Holder::FileDialog(dialog.into());
    }

    pub(in crate::app) fn poll_file_dialog(&mut self, context: &Context) -> Option<FileAnswer> {
        if let Holder::FileDialog(dialog) = &mut self.holder { dialog.poll(context) } else { None }
    }

    /// Ends the file dialog, if there is one, and gives what it asked.
    pub(in crate::app) fn close_file_dialog(&mut self) -> Option<FileQuestion> {
        match std::mem::take(&mut self.holder) {
            Holder::FileDialog(dialog) => Some(dialog.into_question()),
            other => {
                self.holder = other;
                None
            }
        }
    }

    pub(in crate::app) fn start_search(&mut self, context: &Context, goal: Goal, budget: Duration) {
        let taken = self.take().map(drop);
        let search = taken
            .map(|()| RunningSearch::start(context, &self.document, goal, &self.proven, budget));
        let outcome = search.map(|search| self.holder = Holder::Search(search.into()));
        self.report(outcome);
    }

    /// Shows the search's best so far, and ends it once it is done.
    pub(in crate::app) fn follow_search(&mut self, context: &Context) {
        let Holder::Search(search) = &mut self.holder else { return };
        let outcome = search.follow(context, &mut self.document);
        if let Some((problem, bound)) = search.proven() {
            self.proven.note(problem, bound);
        }
        if let Some(outcome) = outcome {
            self.stop_search();
            if let Err(error) = outcome {
                self.notice = Some(Notice::new(NoticeKind::Outcome { has_found: false }, error));
            }
        }
    }

    /// Keeps the search's best, as one undo step.
    pub(in crate::app) fn stop_search(&mut self) {
        let Holder::Search(search) = &self.holder else { return };
        self.notice = Some(search.outcome());
        self.document.commit();
        self.holder = Holder::Nobody;
    }
}
