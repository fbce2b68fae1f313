//! An export that has been asked for, and the ways to hand it over.

use std::path::Path;
use std::sync::Arc;

use egui::ColorImage;

use crate::control::Control;
use crate::export::{
    ExportError, ExportOptions, Exported, Figure, Format, Image, Request, Source, Writer,
};
use crate::figure::{Diagram, Scene};
use crate::presets::forget_stale_description;
use crate::schedule::Schedule;

#[derive(Clone)]
pub(crate) struct Export {
    shown: Arc<Diagram>,
    control: Control,
    pub(crate) format: &'static Format,
    pub(crate) options: ExportOptions,
}

pub(crate) struct Pages {
    pub(crate) scenes: Vec<Scene>,
    pub(crate) warnings: Vec<String>,
}

impl Export {
    pub(crate) fn new(
        mut shown: Arc<Diagram>,
        format: &'static Format,
        options: ExportOptions,
    ) -> Self {
        if shown.shown_tracks().count() < shown.tracks.len() {
            forget_stale_description(&mut Arc::make_mut(&mut shown).schedule);
        }
        Self { shown, control: Control::default(), format, options }
    }

    /// Stops the work, for this and its clones.
    pub(crate) fn abandon(&self) {
        self.control.cancel();
    }

    /// Replaces the export's control, so that abandoning an earlier clone no longer stops it.
    pub(crate) fn with_control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// Lays the figure out for some use, with its own regions if the window has only some.
    pub(crate) fn with_figure<T>(
        &self,
        using: impl FnOnce(&Figure<'_>) -> Result<T, ExportError>,
    ) -> Result<T, String> {
        let Self { shown, control, format, options } = self;
        (Source::Diagram(shown).with_regions(format, options, control))
            .and_then(|diagram| using(&Figure::new(&diagram, format, options)?))
            .map_err(|error| error.to_string())
    }

    pub(crate) fn schedule(&self) -> &Schedule {
        &self.shown.schedule
    }

    /// `None` unless the format has pages.
    pub(crate) fn pages(&self) -> Option<Result<Pages, String>> {
        let Self { shown, control, format, options } = self;
        let Writer::Pages(lay_out) = format.writer else { return None };
        let mut warnings = Vec::new();
        let source = Source::Diagram(shown);
        let pages = lay_out(Request { source, options, control, warnings: &mut warnings });
        Some(pages.map(|scenes| Pages { scenes, warnings }).map_err(|error| error.to_string()))
    }

    pub(crate) fn contents(&self) -> Result<Exported, String> {
        let Self { shown, control, format, options } = self;
        format.write(Source::Diagram(shown), options, control).map_err(|error| error.to_string())
    }

    /// Gives what to tell the user, either way.
    pub(crate) fn write(&self, path: &Path) -> Result<String, String> {
        let exported = self.contents()?;
        self.control.check().map_err(|error| error.to_string())?;
        exported.save(path).map_err(|error| error.to_string())?;
        Ok(match exported.warnings() {
            [] => format!("Exported {}.", path.display()),
            warnings => format!("Exported {}, but {}.", path.display(), warnings.join("; ")),
        })
    }

    pub(crate) fn image(&self) -> Result<ColorImage, String> {
        self.with_figure(|figure| figure.render(figure.pixels()).map(for_egui))
    }
}

pub(crate) fn for_egui(image: Image) -> ColorImage {
    ColorImage::from_rgba_unmultiplied(image.size(), &image.into_rgba())
}
