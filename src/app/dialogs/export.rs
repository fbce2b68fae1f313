//! The export dialog, with a live preview.

use std::sync::Arc;

use egui::{Context, Rect, Sense, TextureHandle, Ui, vec2};

use super::form::{self, buttons, row, text_row};
use crate::app::action::{Action, Actions};
use crate::app::export::{self, Export};
use crate::app::job::Derived;
use crate::app::settings::{Setting, Settings};
use crate::app::widgets;
use crate::figure::export::{
    ExportError, Figure, Format, Options, Size, USUAL_STEPS, parse_range, parse_steps,
};
use crate::figure::{Diagram, Orientation, Projection, Span, Unit};

const PREVIEW: egui::Vec2 = vec2(500.0, 380.0);
const PREVIEW_ROWS: usize = 15;

struct Preview {
    texture: TextureHandle,
    size: egui::Vec2,
    caption: String,
    warning: Option<String>,
}

impl Preview {
    fn of(figure: &Figure<'_>, context: &Context) -> Result<Self, ExportError> {
        let ([width, height], [across, up]) =
            (figure.pixels().map(|side| side as f32), figure.centimetres());
        let size = vec2(width, height) * (PREVIEW.x / width).min(PREVIEW.y / height);
        let pixels = [size.x, size.y]
            .map(|side| ((side * context.pixels_per_point()).round() as u32).max(1));
        let image = export::render(figure, pixels)?;
        Ok(Self {
            texture: context.load_texture("preview", image, egui::TextureOptions::LINEAR),
            size,
            caption: format!("{width} × {height} pixels, {across:.1} × {up:.1} cm on paper"),
            warning: figure.warning(),
        })
    }
}

pub(in crate::app) struct ExportDialog {
    /// The options that are typed are read into it by [`Self::export`].
    export: Export,
    has_sight: bool,
    has_route: bool,
    /// Whether the profile is chosen, and no figure.
    is_table: bool,
    steps: String,
    size: String,
    dpi: String,
    /// The ranges of time and position, and those that the window shows.
    ranges: [String; 2],
    current_view: [String; 2],
    preview: Derived<(Format, Options), Result<Preview, String>>,
    table: Derived<(u32, Options), Result<String, String>>,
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
        let options = Options {
            layers: settings.layers,
            colouring: settings.colouring,
            orientation: settings.orientation,
            ..Options::default()
        };
        Self {
            has_sight: diagram.has_sight(),
            has_route: diagram.schedule.route.is_some(),
            is_table: false,
            steps: String::new(),
            table: Derived::default(),
            export: Export::new(diagram.clone(), settings.export_format, options),
            size: String::new(),
            dpi: String::new(),
            ranges: Default::default(),
            current_view,
            preview: Derived::default(),
        }
    }

    pub(in crate::app) fn export(&self) -> Result<Export, String> {
        fn unless_empty<T>(
            text: &str,
            parse: impl Fn(&str) -> Result<T, String>,
        ) -> Result<Option<T>, String> {
            Some(text.trim()).filter(|text| !text.is_empty()).map(parse).transpose()
        }
        let mut export = self.export.clone();
        export.options.positions = unless_empty(&self.ranges[1], parse_range)?;
        if self.is_table {
            export.profile_steps = unless_empty(&self.steps, parse_steps)?.or(Some(USUAL_STEPS));
            return Ok(export);
        }
        export.options = Options {
            size: unless_empty(&self.size, str::parse)?,
            dpi: unless_empty(&self.dpi, |text| {
                Ok(form::parse("the resolution", text)?.to_f64() as f32)
            })?,
            times: unless_empty(&self.ranges[0], parse_range)?,
            ..export.options
        };
        Ok(export)
    }

    /// False once it is closed.
    pub(super) fn show(&mut self, ui: &mut Ui, actions: &mut Actions) -> bool {
        ui.set_width(PREVIEW.x + 330.0);
        ui.horizontal(|ui| {
            ui.heading("Export");
            ui.add_space(12.0);
            let formats =
                Format::ALL.into_iter().zip(["PNG", "SVG", "PDF", "TikZ", "Ipe", "Animated GIF"]);
            let choices = formats.map(|(format, name)| (Some(format), name));
            let mut chosen = Some(self.export.format).filter(|_| !self.is_table);
            if widgets::choice(ui, &mut chosen, choices.chain([(None, "Profile as CSV")])) {
                self.is_table = chosen.is_none();
                self.export.format = chosen.unwrap_or(self.export.format);
                actions.push(Action::Set(Setting::ExportFormat(self.export.format)));
            }
        });
        let export = self.export();
        let is_sound = ui.horizontal_top(|ui| {
            let is_sound = ui.vertical(|ui| self.show_preview(ui, &export)).inner;
            ui.add_space(10.0);
            ui.vertical(|ui| {
                if self.is_table { self.show_table_options(ui) } else { self.show_options(ui) }
            });
            is_sound
        });
        let chosen = buttons(
            ui,
            &[
                ("Export…", is_sound.inner),
                ("Cancel", true),
                ("Copy image", is_sound.inner && !self.is_table),
            ],
        );
        match (chosen, export) {
            (Some(0), Ok(export)) => actions.push(Action::Export(export)),
            (Some(2), Ok(export)) => actions.push(Action::CopyImage(export)),
            _ => {}
        }
        chosen.is_none()
    }

    /// False if the options cannot be used.
    fn show_preview(&mut self, ui: &mut Ui, export: &Result<Export, String>) -> bool {
        ui.set_width(PREVIEW.x);
        let (area, _) = ui.allocate_exact_size(PREVIEW, Sense::hover());
        ui.painter().rect_filled(area.expand(4.0), 4, ui.visuals().faint_bg_color);
        if self.is_table {
            return self.show_table(ui, area, export);
        }
        let problem = export.clone().and_then(|export| {
            let (key, context) = ((export.format, export.options.clone()), ui.ctx().clone());
            let preview = self.preview.get(ui.ctx(), &key, move |_| {
                export.with_figure(|figure| Preview::of(figure, &context))
            });
            preview.and_then(|preview| preview.as_ref().err().cloned()).map_or(Ok(()), Err)
        });
        match (&problem, self.preview.last()) {
            (Err(problem), _) => widgets::problem(ui, problem),
            (Ok(()), Some(Ok(preview))) => {
                egui::Image::new(&preview.texture)
                    .paint_at(ui, Rect::from_center_size(area.center(), preview.size));
                ui.label(widgets::small(
                    preview
                        .warning
                        .as_deref()
                        .map_or(preview.caption.clone(), crate::wording::sentence),
                ));
            }
            (Ok(()), _) => drop(ui.label(widgets::small("Drawing…"))),
        }
        problem.is_ok()
    }

    /// Its first rows. False if the options cannot be used.
    fn show_table(&mut self, ui: &mut Ui, area: Rect, export: &Result<Export, String>) -> bool {
        let table = export.clone().and_then(|export| {
            let key = (export.profile_steps.unwrap_or(USUAL_STEPS), export.options.clone());
            let table = self.table.get(ui.ctx(), &key, move |(steps, _)| export.profile(*steps));
            table.map(|table| table.as_ref().map_err(String::clone)).transpose()
        });
        match &table {
            Err(problem) => widgets::problem(ui, problem),
            Ok(None) => drop(ui.label(widgets::small("Counting…"))),
            Ok(Some(table)) => {
                let mut inside = ui.new_child(egui::UiBuilder::new().max_rect(area.shrink(6.0)));
                inside.shrink_clip_rect(area);
                egui::Grid::new("profile").spacing(vec2(14.0, 2.0)).show(&mut inside, |ui| {
                    for line in table.lines().take(PREVIEW_ROWS) {
                        for cell in line.split(',') {
                            ui.label(egui::RichText::new(cell).size(11.5));
                        }
                        ui.end_row();
                    }
                });
                ui.label(widgets::small(crate::wording::count(table.lines().count() - 1, "row")));
            }
        }
        table.is_ok()
    }

    fn show_table_options(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = 5.0;
        text_row(ui, "Steps", &mut self.steps, "1000", parse_steps);
        text_row(ui, "Position", &mut self.ranges[1], "the whole fence", parse_range);
        ui.separator();
        ui.label(widgets::quiet(
            "A row for each watched position at equal steps, and for each station. Visits are counted up to the horizon, or in one period. The mean is of the gaps between two visits.",
        ));
    }

    fn show_options(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = 5.0;
        text_row(ui, "Size", &mut self.size, "1800x1260, or 12x8cm", str::parse::<Size>);
        text_row(ui, "DPI", &mut self.dpi, "to suit the size", |text| {
            form::parse("the resolution", text)
        });
        text_row(ui, "Time", &mut self.ranges[0], "all, or like 0..10/3", parse_range);
        text_row(ui, "Position", &mut self.ranges[1], "the whole fence", parse_range);
        row(ui, "", |ui| {
            if ui.button("Current view").clicked() {
                self.ranges.clone_from(&self.current_view);
            }
            if ui.button("All").clicked() {
                self.ranges = Default::default();
            }
        });
        let (format, options) = (self.export.format, &mut self.export.options);
        row(ui, "Axes", |ui| {
            widgets::choice(
                ui,
                &mut options.orientation,
                [(Orientation::TimeUp, "Time up"), (Orientation::TimeAcross, "Time across")],
            )
        });
        let (mut heading, mut legend, layers) =
            (!options.without_heading, !options.without_legend, &mut options.layers);
        let mut route = !options.without_route;
        ui.separator();
        ui.columns_const(|[left, right]| {
            left.checkbox(&mut layers.trajectories, "Paths");
            left.checkbox(&mut layers.covered, "Covered");
            left.checkbox(&mut layers.uncovered, "Uncovered");
            left.checkbox(&mut layers.critical, "Critical");
            if self.has_route {
                left.checkbox(&mut route, "Route");
            }
            if self.has_sight {
                right.checkbox(&mut layers.sight, "Sight");
            }
            right.checkbox(&mut layers.grid, "Rulings");
            right.checkbox(&mut heading, "Heading");
            right.checkbox(&mut legend, "Legend");
        });
        (options.without_heading, options.without_legend) = (!heading, !legend);
        options.without_route = !route;
        ui.separator();
        ui.checkbox(&mut options.greyscale, "Greyscale, with hatching");
        ui.add_enabled(
            format != Format::Gif,
            egui::Checkbox::new(&mut options.transparent, "Transparent background"),
        );
        ui.add_enabled(
            format == Format::Tikz,
            egui::Checkbox::new(&mut options.standalone, "A whole LaTeX document"),
        );
    }
}
