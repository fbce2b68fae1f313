//! The open document with all that follows it: its analysis, its file, and its autosave.
//!
//! Every change enters through `holder.rs`, so read that first. This file then asks for a new analysis.

pub(super) mod finding;
pub(super) mod gesture;
mod holder;
mod notice;
mod proven;
mod team_period;
pub(super) mod tool;

use std::io;
use std::sync::Arc;

use egui::Context;

use super::jobs::analysis::{Analysis, Engine};
use crate::bounds::Bound;
use crate::edit::{Autosave, Document, Edit, EditResult, Origin};
use crate::number::Number;
use crate::presets::Arguments;
use crate::schedule::{Fence, FenceKind, Schedule};
pub(super) use holder::Holder;
pub(super) use notice::{Notice, NoticeKind};
pub(super) use proven::ProvenBounds;
use team_period::TeamPeriod;
use tool::Tool;

const REMEMBERED_BUILDS: usize = 64;

pub(super) struct Workspace {
    document: Document,
    holder: Holder,
    pub(super) tool: Tool,
    /// The team's period. It is updated only after a gesture, so that no panel jumps during a drag.
    pub(super) team: TeamPeriod,
    pub(super) origin: Option<Arc<Origin>>,
    /// The preset that the document came from.
    pub(super) preset: Option<Arguments>,
    /// Each schedule that its parameters have built, so that an undo takes them back too.
    built: Vec<(Arguments, Schedule)>,
    is_as_preset: bool,
    pub(super) analysis: Analysis,
    proven: ProvenBounds,
    pub(super) notice: Option<Notice>,
    pub(super) autosave: Option<Autosave>,
    /// The document's revision that everything else has caught up with.
    seen: Option<u64>,
    unsaved: bool,
}

pub(super) fn empty_schedule() -> Schedule {
    let mut schedule = Schedule::new(Fence::unit(FenceKind::Segment), []);
    let _ = schedule.set_target(Some(Number::ONE));
    schedule
}

impl Workspace {
    pub(super) fn new(
        context: &Context,
        engine: Engine,
        autosave: Option<io::Result<Autosave>>,
    ) -> Self {
        let problem = autosave.as_ref().and_then(|started| started.as_ref().err());
        Self {
            notice: problem.map(|error| {
                Notice::new(
                    NoticeKind::Problem,
                    format!("work cannot be kept for recovery after a crash: {error}"),
                )
            }),
            document: Document::new(empty_schedule()),
            origin: None,
            preset: None,
            built: Vec::new(),
            is_as_preset: false,
            analysis: Analysis::new(context, engine, empty_schedule()),
            proven: ProvenBounds::default(),
            holder: Holder::Nobody,
            tool: Tool::default(),
            team: TeamPeriod::default(),
            autosave: autosave.and_then(Result::ok),
            seen: None,
            unsaved: false,
        }
    }

    pub(super) fn open(
        &mut self,
        document: Document,
        origin: Option<Origin>,
        preset: Option<Arguments>,
    ) {
        let has_opened = self.seen.is_some();
        self.built = preset
            .iter()
            .map(|arguments| (arguments.clone(), document.schedule().clone()))
            .collect();
        (self.document, self.origin, self.preset, self.seen) =
            (document, origin.map(Arc::new), preset, None);
        (self.holder, self.tool) = (Holder::Nobody, Tool::default());
        // A warning from start-up stays while the first document opens.
        self.notice.take_if(|_| has_opened);
        self.catch_up();
    }

    pub(super) fn document(&self) -> &Document {
        &self.document
    }

    /// The bound that a search has proven for the problem in the diagram, beyond the theorems'.
    pub(super) fn proven_bound(&self) -> Option<&Bound> {
        self.proven.of(|| self.analysis.diagram().schedule.problem())
    }

    /// Notes the schedule that closing would not lose: what the file now holds, or nothing.
    pub(super) fn mark_safe(&mut self, schedule: Option<Schedule>) {
        self.document.mark_safe(schedule);
    }

    /// Takes what other arguments have built. It is an undo step, so that edits made to the preset
    /// are not lost to a slider.
    pub(super) fn rebuild(&mut self, arguments: Arguments, schedule: Schedule) -> EditResult {
        let was_edited = !self.is_as_preset;
        let is_pristine = !self.unsaved && self.origin.is_none();
        self.adjust(egui::Id::unique("preset"), Ok(Edit::Rebuild(schedule.clone())))?;
        if is_pristine {
            self.document.mark_safe(Some(schedule.clone()));
        }
        self.built.drain(..self.built.len().saturating_sub(REMEMBERED_BUILDS));
        self.built.push((arguments, schedule));
        self.notice = None;
        if was_edited {
            self.say("The preset was built anew. Undo brings your edits back.");
        }
        Ok(())
    }

    /// Whether the agents and the fence are just as the preset builds them.
    pub(super) fn is_as_preset(&self) -> bool {
        self.is_as_preset
    }

    /// Changes with anything that is drawn from the document or its analysis.
    pub(super) fn version(&self) -> (u64, u64) {
        (self.document.revision(), self.analysis.version())
    }

    pub(super) fn name(&self) -> String {
        let file = self
            .origin
            .as_ref()
            .and_then(|origin| origin.path.file_name())
            .map(|name| name.to_string_lossy().into_owned());
        file.or_else(|| self.document.schedule().title().map(crate::wording::shorten))
            .or_else(|| Some(format!("{}, edited", self.preset.as_ref()?.preset().title)))
            .unwrap_or_else(|| "Untitled".into())
    }

    /// A name for files made from the document.
    pub(super) fn file_stem(&self) -> String {
        let of_file = self.origin.as_ref().and_then(|origin| origin.path.file_stem());
        let of_preset = self.preset.as_ref().map(|arguments| arguments.preset().name);
        of_file
            .map(|stem| stem.to_string_lossy())
            .as_deref()
            .or(of_preset)
            .unwrap_or("schedule")
            .into()
    }

    pub(super) fn has_unsaved_work(&self) -> bool {
        self.unsaved
    }

    pub(super) fn say(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), kind: NoticeKind::News });
    }

    /// Puts a message in the status line, unless that shows why the last edit was refused.
    pub(super) fn say_unless_refused(&mut self, text: impl Into<String>) {
        self.notice.get_or_insert_with(|| Notice { text: text.into(), kind: NoticeKind::News });
    }

    pub(super) fn complain(&mut self, problem: impl std::fmt::Display) {
        self.notice = Some(Notice::new(NoticeKind::Problem, problem));
    }

    /// Tells the user if something was refused.
    fn report(&mut self, outcome: EditResult) {
        self.notice = outcome.err().map(|refusal| Notice::new(NoticeKind::Problem, refusal));
    }

    pub(super) fn catch_up(&mut self) {
        self.analysis.poll();
        if !self.is_busy() {
            self.team.follow(self.document.state());
        }
        self.follow_document();
    }

    fn follow_document(&mut self) {
        let is_edit = self.seen.is_some();
        if self.seen.replace(self.document.revision()) == Some(self.document.revision()) {
            return;
        }
        let lineup = self.document.in_effect();
        let is_alike = |built: &Schedule| built.is_alike_but_for_the_target(&lineup.schedule);
        let build = self.built.iter().rfind(|(_, built)| is_alike(built));
        self.is_as_preset = build.is_some();
        self.preset = build.map(|(arguments, _)| arguments.clone()).or(self.preset.take());
        if !is_edit || lineup != self.analysis.diagram().lineup() {
            self.analysis.request(lineup, is_edit);
        }
        // In a document without a file, a change of the target alone does not count as unsaved work.
        self.unsaved = if self.origin.is_some() {
            self.document.is_modified()
        } else {
            self.document.is_reshaped()
        };
        if let Some(autosave) = &self.autosave {
            autosave.keep(
                self.unsaved.then(|| (self.document.schedule().clone(), self.origin.clone())),
            );
        }
    }
}
