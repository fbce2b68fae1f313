//! The export dialog, with a live preview.
//!
//! The form in this file gives the export's options, and `preview.rs` renders them off the interface thread.

mod preview;

use std::sync::Arc;

use egui::{Checkbox, Ui};

use super::form::{self, buttons, row, text_row};
use crate::app::actions::{Action, Actions};
use crate::app::jobs::export::Export;
use crate::app::shell::settings::{SettingChange, Settings};
use crate::app::widgets;
use crate::export::{Capability, ExportOptions, FORMATS, Size, parse_steps};
use crate::figure::{Diagram, Orientation, Projection, Span, Unit};
use crate::input::{Hours, parse_hours, parse_range};
use crate::units::{Notation, Quantity, Start};
use preview::ExportPreview;

/// The width of the options, beside the preview.
const OPTIONS_WIDTH: f32 = 330.0;
/// Enough for the options of any format, so that the dialog stays put when another is chosen.
const HEIGHT: f32 = 450.0;

pub(in crate::app) struct ExportDialog {
    /// The options that are typed are read into it by [`Self::export`].
    export: Export,
    notation: Notation,
    has_sight: bool,
    has_route: bool,
    is_on_earth: bool,
    start: String,
    steps: String,
    size: String,
    dpi: String,
    /// The ranges of time and position, and those that the window shows.
    ranges: [String; 2],
    current_view: [String; 2],
    preview: ExportPreview,
}

/// What was typed and ticked in an earlier export dialog.
pub(super) struct ExportForm {
    options: ExportOptions,
    texts: [String; 4],
    ranges: [String; 2],
}

impl Drop for ExportDialog {
    fn drop(&mut self) {
        self.export.abandon();
    }
}

impl ExportDialog {
    pub(in crate::app) fn new(
        diagram: &Arc<Diagram>,
        projection: Option<Projection>,
        settings: &Settings,
    ) -> Self {
        let range = |unit: &Unit, span: Span| {
            [span.start, span.end]
                .map(|end| unit.simplest(end, span.size() / 400.0).to_string())
                .join("..")
        };
        let view =
            projection.map_or(diagram.overview(), |projection| diagram.field(projection.view));
        let current_view = [
            range(&diagram.units.time, view.times),
            range(&diagram.units.position, view.positions),
        ];
        let options = ExportOptions {
            layers: settings.layers,
            colouring: settings.colouring,
            orientation: settings.orientation,
            ..ExportOptions::default()
        };
        Self {
            notation: diagram.schedule.notation(),
            has_sight: diagram.has_sight(),
            has_route: diagram.schedule.route.is_some(),
            is_on_earth: diagram.schedule.is_on_earth(),
            start: String::new(),
            steps: String::new(),
            export: Export::new(diagram.clone(), settings.export_format, options),
            size: String::new(),
            dpi: String::new(),
            ranges: Default::default(),
            current_view,
            preview: ExportPreview::default(),
        }
    }

    pub(super) fn form(&self) -> ExportForm {
        ExportForm {
            options: self.export.options.clone(),
            texts: [&self.start, &self.steps, &self.size, &self.dpi].map(String::clone),
            ranges: self.ranges.clone(),
        }
    }

    /// Takes an earlier form, but for the layers, the colours and the axes, which follow the window.
    pub(super) fn resume(&mut self, form: ExportForm) {
        let ExportOptions { layers, colouring, orientation, .. } = self.export.options;
        self.export.options = ExportOptions { layers, colouring, orientation, ..form.options };
        [self.start, self.steps, self.size, self.dpi] = form.texts;
        self.ranges = form.ranges;
    }

    pub(in crate::app) fn export(&self) -> Result<Export, String> {
        fn unless_empty<T>(
            text: &str,
            parse: impl Fn(&str) -> Result<T, String>,
        ) -> Result<Option<T>, String> {
            Some(text.trim()).filter(|text| !text.is_empty()).map(parse).transpose()
        }
        let mut export = self.export.clone();
        let range =
            |text, quantity| unless_empty(text, |it| parse_range(it, &self.notation, quantity));
        if export.format.is_figure() || export.format.has(Capability::Steps) {
            export.options.positions = range(&self.ranges[1], Quantity::Position)?;
        }
        if export.format.has(Capability::Steps) {
            export.options.steps = unless_empty(&self.steps, parse_steps)?;
        }
        if export.format.has(Capability::Timetable) {
            (export.options.start, export.options.times) = self.hours(&self.ranges[0])?;
        }
        if !export.format.is_figure() {
            return Ok(export);
        }
        export.options = ExportOptions {
            size: unless_empty(&self.size, str::parse)?,
            dpi: unless_empty(&self.dpi, |text| {
                Ok(form::parse("the resolution", text)?.to_f64() as f32)
            })?,
            times: range(&self.ranges[0], Quantity::Moment)?,
            ..export.options
        };
        Ok(export)
    }

    fn hours(&self, times: &str) -> Result<Hours, String> {
        let [start, times] =
            [&self.start, times].map(|text| Some(text.trim()).filter(|it| !it.is_empty()));
        parse_hours(self.export.schedule(), start.map(str::parse).transpose()?, times)
    }

    /// False once it is closed.
    pub(super) fn show(&mut self, ui: &mut Ui, actions: &mut Actions) -> bool {
        ui.set_width(preview::SIZE.x + OPTIONS_WIDTH);
        ui.horizontal(|ui| {
            ui.heading("Export");
            ui.add_space(12.0);
            let formats = (FORMATS.iter().copied())
                .filter(|format| self.is_on_earth || !format.has(Capability::Earth))
                .map(|format| (format, format.name));
            ui.spacing_mut().button_padding.x = 7.0;
            // Copy image uses the format that is remembered, so that must be a figure's.
            if widgets::choice(ui, &mut self.export.format, formats)
                && self.export.format.is_figure()
            {
                actions.push(Action::Set(SettingChange::ExportFormat(self.export.format)));
            }
        });
        let export = self.export();
        let is_sound = ui.horizontal_top(|ui| {
            ui.set_min_height(HEIGHT);
            let is_sound = ui
                .vertical(|ui| {
                    let is_sound = self.preview.show(ui, &export);
                    if self.export.format.is_figure() {
                        ui.label(widgets::small(self.export.format.about));
                    }
                    is_sound
                })
                .inner;
            ui.add_space(10.0);
            ui.vertical(|ui| self.show_options(ui));
            is_sound
        });
        let chosen = buttons(
            ui,
            &[
                ("Export…", is_sound.inner),
                ("Cancel", true),
                ("Copy image", is_sound.inner && self.export.format.is_figure()),
            ],
        );
        match (chosen, export) {
            (Some(0), Ok(export)) => actions.push(Action::Export(export)),
            (Some(2), Ok(export)) => actions.push(Action::CopyImage(export)),
            _ => {}
        }
        chosen.is_none()
    }

    fn show_options(&mut self, ui: &mut Ui) {
        let format = self.export.format;
        ui.spacing_mut().item_spacing.y = 5.0;
        if format.is_figure() {
            self.show_figure_options(ui);
        } else {
            ui.label(widgets::quiet(format.about));
        }
        if format.has(Capability::Steps) {
            text_row(ui, "Steps", &mut self.steps, "1000", parse_steps);
            self.show_positions(ui);
        }
        if format.has(Capability::Timetable) {
            self.show_hours(ui);
        }
        if format.has(Capability::Standalone) {
            ui.checkbox(&mut self.export.options.standalone, "A whole LaTeX document");
        }
    }

    fn show_times(&mut self, ui: &mut Ui) {
        let hint = match (self.notation.start(), self.notation.has_units()) {
            (Some(_), _) => "like 22:00..06:00",
            (None, true) => "like 0..8 h",
            (None, false) => "all, or like 0..10/3",
        };
        let read = |text: &str| parse_range(text, &self.notation, Quantity::Moment);
        text_row(ui, "Time", &mut self.ranges[0], hint, read);
    }

    fn show_hours(&mut self, ui: &mut Ui) {
        let has_units = self.notation.has_units() || self.is_on_earth;
        let hint = if has_units { "like 22:00..06:00" } else { "like 0..10/3" };
        // What is wrong with the two together is said under the preview.
        text_row(ui, "Time", &mut self.ranges[0], hint, |_| Ok(()));
        if has_units {
            let own = self.notation.start().map(ToString::to_string);
            let hint = own.as_deref().unwrap_or("the clock at time 0, like 22:00");
            text_row(ui, "Starts at", &mut self.start, hint, str::parse::<Start>);
        }
    }

    fn show_positions(&mut self, ui: &mut Ui) {
        let read = |text: &str| parse_range(text, &self.notation, Quantity::Position);
        text_row(ui, "Position", &mut self.ranges[1], "the whole fence", read);
    }

    fn show_style_and_size(&mut self, ui: &mut Ui) {
        let for_paper = &mut self.export.options.for_paper;
        row(ui, "Style", |ui| widgets::choice(ui, for_paper, [(false, "Screen"), (true, "Paper")]));
        let hint = if *for_paper { "8.5x6.5cm" } else { "1800x1260, or 12x8cm" };
        text_row(ui, "Size", &mut self.size, hint, str::parse::<Size>);
        if *for_paper {
            let typed = self.size.trim();
            let mut size =
                if typed.is_empty() { Some(Size::ONE_COLUMN) } else { typed.parse().ok() };
            let sizes =
                [(Some(Size::ONE_COLUMN), "One column"), (Some(Size::TWO_COLUMNS), "Two columns")];
            if row(ui, "", |ui| widgets::choice(ui, &mut size, sizes)) {
                let named = Size::NAMED.into_iter().find(|(_, named)| Some(*named) == size);
                self.size = named.map(|(name, _)| name.into()).unwrap_or_default();
            }
        }
    }

    fn show_figure_options(&mut self, ui: &mut Ui) {
        self.show_style_and_size(ui);
        text_row(ui, "DPI", &mut self.dpi, "to suit the size", |text| {
            form::parse("the resolution", text)
        });
        self.show_times(ui);
        self.show_positions(ui);
        row(ui, "", |ui| {
            if ui.button("Current view").clicked() {
                self.ranges.clone_from(&self.current_view);
            }
            if ui.button("All").clicked() {
                self.ranges = Default::default();
            }
        });
        let format = self.export.format;
        let options = &mut self.export.options;
        row(ui, "Axes", |ui| {
            widgets::choice(
                ui,
                &mut options.orientation,
                [(Orientation::TimeUp, "Time up"), (Orientation::TimeAcross, "Time across")],
            )
        });
        let mut heading = !options.without_heading;
        let mut legend = !options.without_legend;
        let layers = &mut options.layers;
        let mut route = !options.without_route;
        let [rulings, above, below] = if options.for_paper {
            ["Period lines", "Idle time and ρ", "Names or key"]
        } else {
            ["Rulings", "Heading", "Legend"]
        };
        ui.separator();
        ui.columns_const(|[left, right]| {
            left.checkbox(&mut layers.trajectories, "Paths");
            left.checkbox(&mut layers.covered, "Covered");
            left.checkbox(&mut layers.uncovered, "Uncovered");
            left.checkbox(&mut layers.critical, "Critical");
            if self.has_sight {
                right.checkbox(&mut layers.sight, "Sight");
            }
            right.checkbox(&mut layers.grid, rulings);
            right.checkbox(&mut heading, above);
            right.checkbox(&mut legend, below);
            if self.has_route {
                right.checkbox(&mut route, "Route");
            }
        });
        (options.without_heading, options.without_legend) = (!heading, !legend);
        options.without_route = !route;
        ui.separator();
        row(ui, "Label", |ui| {
            ui.add_enabled(
                options.layers.critical,
                Checkbox::new(&mut options.values.critical, "Critical points"),
            );
            ui.add_enabled(
                options.layers.uncovered,
                Checkbox::new(&mut options.values.uncovered, "Regions"),
            );
        });
        ui.checkbox(&mut options.greyscale, "Greyscale, with hatching");
        if !format.has(Capability::Animation) {
            ui.checkbox(&mut options.transparent, "Transparent background");
        }
    }
}
