//! Opens logs, with a preview of their rows and of the schedule that they give.
//!
//! The form (`options.rs`, `roles.rs`, `route.rs`) gives the settings, `importer.rs` runs the import
//! with them, and `table.rs`, `chart.rs` and `report.rs` show the result. Read this file first.

mod chart;
mod importer;
mod input;
mod options;
mod report;
mod roles;
mod route;
mod scale;
mod table;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Align2, Context, Key, Label, Modifiers, ScrollArea, Sense, TextStyle, Ui, vec2};

pub(in crate::app) use input::{ChosenSite, ImportFile, Wanted};

use super::form::{buttons, row};
use crate::app::actions::{Action, Actions};
use crate::app::files::intent::Intent;
use crate::app::jobs::Job;
use crate::app::widgets;
use crate::figure::Orientation;
use crate::import::{ReadRoute, Remark, Remedy};
use crate::schedule::{FenceKind, Schedule};
use crate::wording::count;
use chart::ImportChart;
use importer::{ImportResult, Importer, Read};
use input::LoadedLog;
use options::{Ends, ImportForm};
use route::ChosenRoute;

/// The dialog's two columns fill the window but for this margin, up to a size that is still read at a glance.
const MARGIN: egui::Vec2 = vec2(70.0, 150.0);
const LARGEST: egui::Vec2 = vec2(1060.0, 560.0);

type Loading = Option<Job<Result<Vec<ImportFile>, String>>>;

pub(in crate::app) struct ImportDialog {
    /// The logs. There are none while only a route has been opened.
    sheets: Vec<LoadedLog>,
    /// The index of the log whose rows are on show.
    shown: usize,
    route: Option<ChosenRoute>,
    /// The open document, if it has a route or units, and so may be where the logs were recorded.
    open_site: Option<ChosenSite>,
    loading: Vec<Loading>,
    /// Why the last file that was given was not taken.
    refusal: Option<String>,
    options: ImportForm,
    importer: Importer,
    /// The last reading that succeeded.
    last: Option<Arc<Read>>,
    chart: ImportChart,
    /// Import has been chosen, and waits for the outcome.
    is_due: bool,
}

/// How far the import has got with the options as they stand.
#[derive(Default)]
struct Stage {
    read: Option<Arc<Read>>,
    /// The latest outcome, which during a drag may be that of an earlier excerpt.
    outcome: Option<Arc<ImportResult>>,
    is_current: bool,
    problem: Option<Remark>,
}

impl ImportDialog {
    pub(in crate::app) fn new(
        context: &Context,
        inputs: Vec<ImportFile>,
        document: ChosenSite,
        orientation: Orientation,
    ) -> Self {
        let mut dialog = Self {
            sheets: Vec::new(),
            shown: 0,
            route: None,
            open_site: Some(document)
                .filter(|it| it.schedule.route.is_some() || it.schedule.has_units()),
            loading: Vec::new(),
            refusal: None,
            options: ImportForm::new(),
            importer: Importer::default(),
            last: None,
            chart: ImportChart::new(orientation),
            is_due: false,
        };
        dialog.take(context, inputs);
        dialog
    }

    pub(in crate::app) fn add(&mut self, context: &Context, paths: Vec<PathBuf>, wanted: Wanted) {
        self.loading.push(Some(Job::spawn(context, move || ImportFile::load_all(&paths, wanted))));
    }

    pub(in crate::app) fn first_log(&self) -> Option<&Path> {
        Some(self.sheets.first()?.log.name())
    }

    /// Takes the log's own line for the route, unless the log was recorded at a site that is offered.
    fn use_own_route(&mut self, context: &Context, offered: Option<ChosenSite>) {
        let sheet = self.sheets[self.shown].clone();
        let mark = self.options.decimal_mark;
        let load = move || {
            let own = ChosenRoute::of_log(&sheet, mark)?;
            let site = offered.filter(|site| {
                site.schedule.route.as_ref().is_some_and(|it| it.runs_by(&own.route))
            });
            Ok(vec![site.map_or(ImportFile::Route(own), ImportFile::Site)])
        };
        self.loading.push(Some(Job::spawn(context, load)));
    }

    fn set_site(&mut self, site: ChosenSite) {
        let Schedule { fence, route, .. } = &*site.schedule;
        let read = route.clone().map(|route| ReadRoute { route, remarks: Vec::new() });
        self.set_route(read.map(|read| ChosenRoute::new(site.name.clone(), read)));
        if self.route.is_none() {
            self.options.positions.set(0, "0".into());
            self.options.positions.set(1, fence.length().decimal_or_fraction());
        }
        self.options.kind = fence.kind;
        self.options.site = Some(site);
    }

    fn take(&mut self, context: &Context, inputs: Vec<ImportFile>) {
        let had_no_log = self.sheets.is_empty();
        self.refusal = None;
        for input in inputs {
            match input {
                ImportFile::Log(sheet) => {
                    if self.sheets.iter().all(|known| known.log.name() != sheet.log.name()) {
                        self.sheets.push(sheet);
                    }
                }
                ImportFile::Stations(stations) => self.options.stations = Some(stations),
                ImportFile::Site(site) => self.set_site(site),
                ImportFile::Route(route) => {
                    if route.seems_a_loop != self.options.is_loop() {
                        self.options.kind =
                            if route.seems_a_loop { FenceKind::Circle } else { FenceKind::Segment };
                    }
                    self.set_route(Some(route));
                }
            }
        }
        let needs_a_route = self.sheets.first().is_some_and(|sheet| sheet.preview.needs_a_route);
        if had_no_log && needs_a_route && self.route.is_none() {
            self.use_own_route(context, self.open_site.clone());
        }
    }

    /// Takes another route, and forgets the range of positions and the site, which go with the old one.
    fn set_route(&mut self, route: Option<ChosenRoute>) {
        (self.route, self.options.positions) = (route, Ends::default());
        self.options.site = None;
    }

    fn take_files(&mut self, context: &Context) {
        let dropped = crate::app::files::dropped(context);
        if !dropped.is_empty() {
            self.add(context, dropped, Wanted::Either);
        }
        let finished: Vec<_> = self.loading.iter_mut().filter_map(Job::finished).collect();
        self.loading.retain(Option::is_some);
        for loaded in finished {
            match loaded {
                Ok(inputs) => self.take(context, inputs),
                Err(error) => self.refusal = Some(error),
            }
        }
    }

    fn advance(&mut self, context: &Context, stage: &mut Stage) -> Result<(), Remark> {
        if !self.loading.is_empty() {
            return Ok(());
        }
        let reading = self.options.reading(self.route.as_ref().map(|chosen| &chosen.route))?;
        let Some(read) = self.importer.read(context, &self.sheets, reading).transpose()? else {
            return Ok(());
        };
        if self.last.as_ref().is_none_or(|last| !Arc::ptr_eq(last, &read)) {
            self.chart.clear();
            self.last = Some(read.clone());
        }
        let read = stage.read.insert(read);
        let excerpt = self.options.excerpt(read)?;
        if let Some((outcome, is_current)) =
            self.importer.select(context, read, excerpt).transpose()?
        {
            (stage.outcome, stage.is_current) = (Some(outcome), is_current);
        }
        Ok(())
    }

    /// False once it is cancelled. It stays open until the import has replaced the document.
    pub(super) fn show(&mut self, ui: &mut Ui, actions: &mut Actions) -> bool {
        let context = ui.ctx().clone();
        let mut stage = Stage::default();
        let was_typing = context.text_edit_focused();
        self.take_files(&context);
        if self.sheets.is_empty() {
            return self.ask_for_logs(ui, actions);
        }
        stage.problem = self.advance(&context, &mut stage).err();

        let size = (context.content_rect().size() - MARGIN).clamp(vec2(700.0, 360.0), LARGEST);
        ui.set_width(size.x);
        self.show_logs(ui, actions);
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| self.show_form(ui, vec2((size.x * 0.44).round(), size.y), actions));
            ui.add_space(12.0);
            ui.vertical(|ui| self.show_outcome(ui, size.y, &stage, actions));
        });
        // Enter in a field ends the typing, and no more.
        if was_typing {
            ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
        }
        let chosen = buttons(ui, &[("Import", stage.problem.is_none()), ("Cancel", true)]);
        // A click may come in the same frame as a change, so the outcome is that of the next.
        if let Some(outcome) = stage.outcome.filter(|_| self.is_due && stage.is_current) {
            self.is_due = false;
            let mut schedule = outcome.placed.diagram.schedule.clone();
            schedule.title = Some(self.title());
            actions
                .push(Action::Request(Intent::Import(schedule, outcome.report.findings.join(" "))));
        }
        self.is_due = (self.is_due || chosen == Some(0)) && stage.problem.is_none();
        if chosen.is_some() {
            context.request_repaint();
        }
        chosen != Some(1)
    }

    /// Shows a route that was opened before its logs. False once it is cancelled.
    fn ask_for_logs(&mut self, ui: &mut Ui, actions: &mut Actions) -> bool {
        ui.set_width(420.0);
        ui.heading("Import a patrol");
        if let Some(route) = &self.route {
            let is_loop = self.options.is_loop();
            ui.horizontal(|ui| {
                route.show_shape(ui, is_loop);
                ui.label(format!("{}\n{}", route.name, route.describe(is_loop)));
            });
        }
        let role = if self.route.is_some() { "route" } else { "stations" };
        ui.label(format!("No times were found in this file, so it is taken for the fence's {role}. Now add the logs of the agents who patrolled it."));
        if let Some(refusal) = &self.refusal {
            widgets::problem(ui, refusal);
        }
        let as_a_log = self.route.as_ref().and_then(|route| route.as_a_log.clone());
        let choices = [("Add logs…", true), ("Cancel", true), ("It is a log", as_a_log.is_some())];
        let chosen = buttons(ui, &choices);
        if let (Some(2), Some(log)) = (chosen, as_a_log) {
            self.set_route(None);
            self.take(ui.ctx(), vec![ImportFile::Log(log)]);
        }
        actions.extend((chosen == Some(0)).then_some(Action::AskFor(Wanted::Log)));
        chosen != Some(1)
    }

    fn title(&self) -> String {
        match &self.sheets[..] {
            [first, second] => format!("{} and {}", first.name(), second.name()),
            [first, rest @ ..] if !rest.is_empty() => {
                format!("{} and {} other logs", first.name(), rest.len())
            }
            _ => self.sheets[0].name(),
        }
    }

    fn show_logs(&mut self, ui: &mut Ui, actions: &mut Actions) {
        ui.horizontal(|ui| {
            if let [only] = &self.sheets[..] {
                ui.heading(format!("Import {}", only.name()));
            } else {
                ui.heading(format!("Import {} logs", self.sheets.len()));
                let menu = egui::ComboBox::from_id_salt("log");
                let menu = menu.selected_text(self.sheets[self.shown].name()).show_ui(ui, |ui| {
                    for (index, sheet) in self.sheets.iter().enumerate() {
                        ui.selectable_value(&mut self.shown, index, sheet.name());
                    }
                });
                widgets::name(&menu.response, "The log on show");
                if ui.button("Remove this log").clicked() {
                    self.sheets.remove(std::mem::take(&mut self.shown));
                }
            }
            let add = ui.button("Add a log…").on_hover_text("It shares the others' clock");
            actions.extend(add.clicked().then_some(Action::AskFor(Wanted::Log)));
        });
    }

    fn show_form(&mut self, ui: &mut Ui, size: egui::Vec2, actions: &mut Actions) {
        ui.set_width(size.x);
        ui.set_height(size.y);
        let read = self.last.clone();
        let surface = self.route.as_ref().map(|chosen| chosen.route.surface());
        let preview = &self.sheets[self.shown].preview;
        let source = read.as_ref().and_then(|read| read.recording.sources.get(self.shown));
        let columns = self.options.roles.columns(
            &preview.headings[..preview.headings.len().min(table::MOST_COLUMNS)],
            source.map_or(&[], |source| &source.columns),
            surface.is_some(),
        );
        let height = (size.y * 0.55 - 105.0).round();
        if let Some((column, chosen)) = table::show(ui, preview, &columns, surface, height) {
            self.options.roles.assign(&columns, column, chosen);
        }
        let rest = ScrollArea::vertical().id_salt("options").max_height(size.y - height - 20.0);
        rest.auto_shrink([false, true]).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 5.0;
            self.show_route(ui, actions);
            self.show_site(ui);
            self.options.show(ui, read.as_deref(), self.route.is_some(), actions);
        });
    }

    fn show_route(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let is_loop = self.options.is_loop();
        let mut asks = false;
        let mut removes = false;
        row(ui, "Route", |ui| {
            if let Some(route) = &self.route {
                asks = ui.button("Change…").clicked();
                removes = ui.button("Remove").clicked();
                ui.add(Label::new(&route.name).truncate());
            } else {
                let choose = ui.button("Choose…");
                asks = choose
                    .on_hover_text("The fence's line: a table, GPX, GeoJSON or KML; or a schedule, with its zones and targets")
                    .clicked();
                if self.sheets[self.shown].preview.has_places
                    && ui.button("Use the log's own").clicked()
                {
                    self.use_own_route(ui.ctx(), None);
                }
            }
        });
        if let Some(route) = &self.route {
            row(ui, "", |ui| {
                route.show_shape(ui, is_loop);
                ui.label(route.describe(is_loop));
            });
        }
        if let Some(refusal) = &self.refusal {
            widgets::problem(ui, refusal);
        }
        actions.extend(asks.then_some(Action::AskFor(Wanted::Route)));
        if removes {
            self.set_route(None);
        }
    }

    /// Says what the site brings, or offers the open document as one.
    fn show_site(&mut self, ui: &mut Ui) {
        if let Some(ChosenSite { name, schedule }) = &self.options.site {
            let zones = schedule.zones().len();
            let text = match (zones, schedule.has_a_target()) {
                (0, false) => format!("{name}, with no zones and no target"),
                (0, true) => format!("{name}, with its target"),
                (_, false) => format!("{name}, with {}", count(zones, "zone")),
                (_, true) => format!("{name}, with the targets of {}", count(zones, "zone")),
            };
            row(ui, "Site", |ui| ui.add(Label::new(text).truncate()));
        } else if let Some(site) = self.open_site.clone() {
            let offer = row(ui, "Site", |ui| ui.button("Use the open document's"));
            if offer.on_hover_text("Take its fence, route, zones and targets").clicked() {
                self.set_site(site);
            }
        }
    }

    fn show_outcome(&mut self, ui: &mut Ui, height: f32, stage: &Stage, actions: &mut Actions) {
        let size = vec2(ui.available_width(), (height * 0.64).round());
        let (room, _) = ui.allocate_exact_size(size, Sense::hover());
        if let Some(read) = &stage.read {
            let is_whole = self.options.times.is_whole() && self.options.positions.is_whole();
            // In a long log the paths are known well before the longest wait.
            let is_wanted = !is_whole || stage.outcome.is_none();
            let everything = (self.options.everything(read).ok().filter(|_| is_wanted))
                .and_then(|excerpt| self.importer.paths(ui.ctx(), read, excerpt));
            let paths = (everything.as_deref(), stage.outcome.as_deref());
            self.chart.show(ui, room, read, paths, &mut self.options);
        } else {
            let text = if stage.problem.is_some() { "No diagram yet" } else { "Reading…" };
            let font = TextStyle::Body.resolve(ui.style());
            let color = ui.visuals().weak_text_color();
            ui.painter().rect_filled(room, 4, ui.visuals().faint_bg_color);
            ui.painter().text(room.center(), Align2::CENTER_CENTER, text, font, color);
        }
        // A scroll bar that always shows, so that the user can tell when there are more remarks.
        ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
        let below = ScrollArea::vertical().id_salt("report").max_height(height - size.y - 8.0);
        below.auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 4.0;
            self.show_report(ui, stage, actions);
        });
    }

    fn carry_out(&mut self, clicked: Option<Remedy>, actions: &mut Actions) {
        match clicked {
            Some(Remedy::Along) => actions.push(Action::AskFor(Wanted::Route)),
            Some(remedy) => self.options.remedy(&remedy),
            None => {}
        }
    }

    fn show_report(&mut self, ui: &mut Ui, stage: &Stage, actions: &mut Actions) {
        if let Some(problem) = &stage.problem {
            return self.carry_out(report::show_problem(ui, problem), actions);
        }
        let Some(read) = &stage.read else { return };
        let Some(outcome) = &stage.outcome else {
            return drop(ui.label(widgets::quiet("Looking for the longest wait…")));
        };
        // What belongs to an earlier excerpt fades.
        let fresh =
            ui.ctx().animate_bool_with_time(ui.scope_id().with("fresh"), stage.is_current, 0.5);
        ui.multiply_opacity(0.4 + 0.6 * fresh);
        self.carry_out(report::show(ui, outcome, &self.sheets), actions);
        for remark in self.route.iter().flat_map(|route| &route.remarks) {
            report::warn(ui, &widgets::prose(remark));
        }
        if self.options.is_loop() && !read.has_route() && self.options.positions.is_whole() {
            let guess = "The circle is taken to close at the least and the greatest position; give the true ones.";
            report::warn(ui, guess);
        }
        let source = read.recording.sources.get(self.shown).map(|source| &source.description);
        report::aside(
            ui,
            &source
                .into_iter()
                .cloned()
                .chain(outcome.imported.summary("That makes"))
                .collect::<Vec<_>>(),
        );
    }
}
