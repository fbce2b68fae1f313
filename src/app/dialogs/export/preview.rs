//! What the export dialog shows of the file to come: the figure, the first page, or the first lines of a text.

use egui::{Context, Rect, RichText, Sense, TextureHandle, Ui, Vec2, vec2};

use crate::app::jobs::Derived;
use crate::app::jobs::export::{self, Export, Pages};
use crate::app::widgets;
use crate::export::{ExportError, ExportOptions, Exported, Figure, Format, Image};
use crate::figure::sheet::PAGE;
use crate::wording::{count, sentence};

pub(super) const SIZE: Vec2 = vec2(500.0, 380.0);
/// A little more of a text than the preview has room for.
const LINES: usize = 24;
const LETTERS_IN_A_LINE: usize = 200;

#[derive(Default)]
pub(super) struct ExportPreview {
    latest: Derived<(&'static Format, ExportOptions), Result<Glimpse, String>>,
}

struct Glimpse {
    body: Body,
    /// The warnings, or else how large the file is.
    caption: String,
}

enum Body {
    Picture(TextureHandle, Vec2),
    /// The cells of each line. Only a CSV has more than one.
    Lines(Vec<Vec<String>>),
}

impl Body {
    /// A picture of some shape, rendered at the size that fits the preview.
    fn picture(
        shape: Vec2,
        render: impl FnOnce([u32; 2]) -> Result<Image, ExportError>,
        context: &Context,
    ) -> Result<Self, ExportError> {
        let size = shape * (SIZE / shape).min_elem();
        let pixels = [size.x, size.y]
            .map(|side| ((side * context.pixels_per_point()).round() as u32).max(1));
        let image = export::for_egui(render(pixels)?);
        Ok(Self::Picture(
            context.load_texture("preview", image, egui::TextureOptions::LINEAR),
            size,
        ))
    }
}

impl ExportPreview {
    /// False if the options cannot be used.
    pub(super) fn show(&mut self, ui: &mut Ui, export: &Result<Export, String>) -> bool {
        ui.set_width(SIZE.x);
        let (area, _) = ui.allocate_exact_size(SIZE, Sense::hover());
        ui.painter().rect_filled(area.expand(4.0), 4, ui.visuals().faint_bg_color);
        let problem = export.clone().and_then(|export| {
            let key = (export.format, export.options.clone());
            let context = ui.ctx().clone();
            let glimpse = self.latest.get(ui.ctx(), &key, move |_| Glimpse::of(&export, &context));
            glimpse.and_then(|glimpse| glimpse.as_ref().err().cloned()).map_or(Ok(()), Err)
        });
        match (&problem, self.latest.last()) {
            (Err(problem), _) => widgets::problem(ui, problem),
            (Ok(()), Some(Ok(glimpse))) => glimpse.show(ui, area),
            (Ok(()), _) => drop(ui.label(widgets::small("Working…"))),
        }
        problem.is_ok()
    }
}

impl Glimpse {
    fn of(export: &Export, context: &Context) -> Result<Self, String> {
        if export.format.is_figure() {
            export.with_figure(|figure| Self::of_figure(figure, context))
        } else if let Some(pages) = export.pages() {
            let Pages { scenes, warnings } = pages?;
            let first = |pixels| Image::of_page(&scenes[0], PAGE, pixels);
            let body = Body::picture(vec2(PAGE.x, PAGE.y), first, context)
                .map_err(|error| error.to_string())?;
            Ok(Self::new(body, &warnings, format!("{} of A4", count(scenes.len(), "page"))))
        } else {
            Ok(Self::of_text(&export.contents()?, export.format.extension() == "csv"))
        }
    }

    fn of_figure(figure: &Figure<'_>, context: &Context) -> Result<Self, ExportError> {
        let ([width, height], [across, up]) =
            (figure.pixels().map(|side| side as f32), figure.centimetres());
        let body = Body::picture(vec2(width, height), |pixels| figure.render(pixels), context)?;
        let measures = format!("{width} × {height} pixels, {across:.1} × {up:.1} cm on paper");
        Ok(Self::new(body, &figure.warnings(), measures))
    }

    fn of_text(exported: &Exported, is_csv: bool) -> Self {
        let text = String::from_utf8_lossy(exported.bytes());
        let cells = |line: &str| {
            let start: String = line.chars().take(LETTERS_IN_A_LINE).collect();
            start.split(|letter| is_csv && letter == ',').map(String::from).collect()
        };
        let lines = text.lines().count();
        let length = if is_csv { count(lines - 1, "row") } else { count(lines, "line") };
        let body = Body::Lines(text.lines().take(LINES).map(cells).collect());
        Self::new(body, exported.warnings(), length)
    }

    fn new(body: Body, warnings: &[String], measures: String) -> Self {
        let caption = if warnings.is_empty() { measures } else { sentence(&warnings.join("; ")) };
        Self { body, caption }
    }

    fn show(&self, ui: &mut Ui, area: Rect) {
        match &self.body {
            Body::Picture(texture, size) => {
                egui::Image::new(texture)
                    .paint_at(ui, Rect::from_center_size(area.center(), *size));
            }
            Body::Lines(lines) => {
                let room = area.shrink(6.0);
                let mut inside = ui.new_child(egui::UiBuilder::new().max_rect(room));
                inside.shrink_clip_rect(room);
                let grid = egui::Grid::new("lines").spacing(vec2(14.0, 2.0)).min_row_height(0.0);
                grid.show(&mut inside, |ui| {
                    for cells in lines {
                        for cell in cells {
                            ui.add(egui::Label::new(RichText::new(cell).size(11.5)).extend());
                        }
                        ui.end_row();
                    }
                });
            }
        }
        ui.label(widgets::small(&self.caption));
    }
}
