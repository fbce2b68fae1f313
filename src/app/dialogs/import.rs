//! Opens a log, with a preview of the schedule that it gives.

use std::path::Path;
use std::sync::Arc;

use egui::{ComboBox, Sense, Ui, vec2};

use super::form::{self, FenceForm, buttons, row, text_row};
use crate::app::action::{Action, Actions};
use crate::app::intent::Intent;
use crate::app::job::Derived;
use crate::app::paint::{self, Picture};
use crate::app::{theme, widgets};
use crate::construct::presets::parse_list;
use crate::coverage::{Coverage, Progress};
use crate::figure::{Diagram, Layers, Orientation, Projection, Style};
use crate::file::log::{DecimalMark, Extent, Log, Reading, Recording, Role, Selection};
use crate::schedule::{Fence, FenceKind};
use crate::wording::{count, sentence, shorten};

/// The diagram and the importer's remarks.
type Preview = (Arc<Diagram>, Vec<String>);
type Options = (Reading, Selection);

pub(in crate::app) struct ImportDialog {
    name: String,
    log: Arc<Log>,
    first_rows: String,
    headings: Vec<String>,
    fence: FenceForm,
    time_unit: String,
    speeds: String,
    /// By role; `None` to find it by its usual heading.
    columns: [Option<String>; 3],
    decimal_mark: Option<DecimalMark>,
    preview: Derived<Options, Result<Preview, String>>,
    picture: Picture,
}

impl ImportDialog {
    pub(in crate::app) fn new(path: &Path, log: Log) -> Self {
        let preview = log.preview(&Vec::new(), 13);
        let rows = std::iter::once(&preview.headings).chain(&preview.rows);
        Self {
            name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            first_rows: rows
                .map(|row| row.join("  ").chars().take(90).chain(['\n']).collect::<String>())
                .collect(),
            headings: preview.headings,
            log: Arc::new(log),
            fence: FenceForm { kind: FenceKind::Segment, length: String::new() },
            time_unit: "1".into(),
            speeds: String::new(),
            columns: Default::default(),
            decimal_mark: None,
            preview: Derived::default(),
            picture: Picture::default(),
        }
    }

    /// Until a length is given, any segment serves to read the log and tell its range.
    fn options(&self, has_length: bool) -> Result<Options, String> {
        let fence = if has_length { self.fence.fence()? } else { Fence::unit(FenceKind::Segment) };
        let columns = [Role::Agent, Role::Time, Role::Position].into_iter().zip(&self.columns);
        let reading = Reading {
            time_unit: form::parse("the time unit", &self.time_unit)?,
            columns: columns.filter_map(|(role, heading)| Some((role, heading.clone()?))).collect(),
            decimal_mark: self.decimal_mark,
            along: None,
        };
        let whole = Selection::new(fence.kind, Extent::Length(fence.length().clone()));
        Ok((reading, Selection { speeds: parse_list(&self.speeds)?, ..whole }))
    }

    /// False once it is closed.
    pub(super) fn show(&mut self, ui: &mut Ui, actions: &mut Actions) -> bool {
        ui.set_width(820.0);
        ui.heading(format!("Import {}", shorten(&self.name)));
        let diagram = ui.horizontal_top(|ui| {
            ui.vertical(|ui| self.show_form(ui));
            ui.add_space(10.0);
            ui.vertical(|ui| self.show_preview(ui)).inner
        });
        let chosen = buttons(ui, &[("Import", diagram.inner.is_some()), ("Cancel", true)]);
        if let (Some(0), Some(diagram)) = (chosen, diagram.inner) {
            let mut schedule = diagram.schedule.clone();
            schedule.title = Some(self.name.clone());
            actions.push(Action::Request(Intent::Adopt(schedule, false)));
        }
        chosen.is_none()
    }

    fn show_form(&mut self, ui: &mut Ui) {
        ui.set_width(356.0);
        self.fence.show(ui);
        text_row(ui, "Time unit", &mut self.time_unit, "like 1/25 for frames", |text| {
            form::parse("the time unit", text)
        });
        text_row(ui, "Speeds", &mut self.speeds, "each agent's fastest leg", parse_list);
        ui.separator();
        for (label, column) in ["Agent", "Time", "Position"].into_iter().zip(&mut self.columns) {
            row(ui, label, |ui| {
                let chooser = ComboBox::from_id_salt(label).width(180.0).selected_text(
                    column.as_deref().map_or("Found by its heading".into(), shorten),
                );
                let chooser = chooser.show_ui(ui, |ui| {
                    ui.selectable_value(column, None, "Found by its heading");
                    for heading in
                        self.headings.iter().filter(|heading| !heading.is_empty()).take(200)
                    {
                        ui.selectable_value(column, Some(heading.clone()), shorten(heading));
                    }
                });
                widgets::name(&chooser.response, &format!("{label} column"));
            });
        }
        let marks = [
            (None, "Detect"),
            (Some(DecimalMark::Point), "Point"),
            (Some(DecimalMark::Comma), "Comma"),
        ];
        row(ui, "Decimals", |ui| widgets::choice(ui, &mut self.decimal_mark, marks));
    }

    /// Gives the diagram once there is one for the form as it stands.
    fn show_preview(&mut self, ui: &mut Ui) -> Option<Arc<Diagram>> {
        let (area, _) = ui.allocate_exact_size(vec2(ui.available_width(), 260.0), Sense::hover());
        ui.painter().rect(
            area,
            0,
            ui.visuals().extreme_bg_color,
            ui.visuals().window_stroke,
            egui::StrokeKind::Outside,
        );
        let (log, has_length) = (self.log.clone(), !self.fence.length.trim().is_empty());
        let import = move |(reading, selection): &Options| {
            let recording =
                Recording::read(std::slice::from_ref(&log), reading, &Progress::default());
            let imported = recording
                .and_then(|read| read.select(selection))
                .map_err(|error| error.to_string())?;
            let coverage = Coverage::of(&imported.schedule).map_err(|error| error.to_string())?;
            Ok((
                Arc::new(Diagram::new(imported.schedule, coverage, None)),
                imported.remarks.iter().map(ToString::to_string).collect(),
            ))
        };
        let outcome = self
            .options(has_length)
            .map(|options| self.preview.get(ui.ctx(), &options, import).cloned())
            .transpose();
        let Some(Ok(Ok((diagram, remarks)))) = outcome.clone().filter(|_| has_length) else {
            let font = egui::FontId::proportional(11.0);
            ui.painter().with_clip_rect(area).text(
                area.min + vec2(8.0, 8.0),
                egui::Align2::LEFT_TOP,
                &self.first_rows,
                font,
                ui.visuals().weak_text_color(),
            );
            match outcome {
                Some(Err(problem) | Ok(Err(problem))) => widgets::problem(ui, problem),
                Some(Ok(Ok((diagram, _)))) => drop(ui.label(ask_for_length(&diagram))),
                None => drop(ui.label(widgets::quiet("Reading…"))),
            }
            return None;
        };
        let projection = Projection {
            view: diagram.overview(),
            frame: paint::frame(area),
            orientation: Orientation::TimeUp,
        };
        let style = Style::new(theme::palette(ui.ctx()), Layers::default());
        ui.painter().with_clip_rect(area).add(self.picture.shape(
            &diagram,
            projection,
            style,
            ui.pixels_per_point(),
        ));
        let (schedule, idle_time) =
            (&diagram.schedule, diagram.coverage.as_ref()?.idle_time().brief());
        ui.label(format!(
            "{}, {}, idle time {idle_time}.",
            count(schedule.agents.len(), "agent"),
            count(schedule.leg_count(), "leg")
        ));
        let broken = diagram
            .violations()
            .first()
            .map(|first| format!("it breaks a rule, first at {}", first.describe(schedule)));
        for remark in broken.iter().chain(&remarks).take(4) {
            ui.label(
                egui::RichText::new(sentence(remark)).small().color(ui.visuals().warn_fg_color),
            );
        }
        Some(diagram)
    }
}

fn ask_for_length(diagram: &Diagram) -> String {
    let ends = || {
        diagram
            .schedule
            .agents()
            .flat_map(|agent| [agent.path.extent().start(), agent.path.extent().end()])
    };
    let [low, high] =
        [ends().min(), ends().max()].map(|end| end.map(|end| end.rounded(4)).unwrap_or_default());
    format!("Give the length of the fence. The positions run from {low} to {high}.")
}
