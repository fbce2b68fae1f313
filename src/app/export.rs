//! A figure that has been asked for, and the ways to hand it over.

use std::path::Path;
use std::sync::Arc;

use egui::ColorImage;

use crate::construct::forget_stale_description;
use crate::coverage::{Analyser, Progress};
use crate::figure::export::{self, ExportError, Figure, Format, Options};
use crate::figure::{Diagram, Uncovered};
use crate::file::{save_figure, save_profile};

#[derive(Clone)]
pub(super) struct Export {
    shown: Arc<Diagram>,
    progress: Arc<Progress>,
    pub(super) format: Format,
    pub(super) options: Options,
    /// Asks for the profile as a table, in so many steps, and not for a figure.
    pub(super) profile_steps: Option<u32>,
}

impl Export {
    pub(super) fn new(mut shown: Arc<Diagram>, format: Format, options: Options) -> Self {
        if shown.shown_tracks().count() < shown.tracks.len() {
            forget_stale_description(&mut Arc::make_mut(&mut shown).schedule);
        }
        Self { shown, progress: Arc::default(), format, options, profile_steps: None }
    }

    pub(super) fn extension(&self) -> &'static str {
        if self.profile_steps.is_some() { "csv" } else { self.format.extension() }
    }

    pub(super) fn profile(&self, steps: u32) -> Result<String, String> {
        let Self { shown, progress, options, .. } = self;
        let table = |diagram: &Diagram| {
            export::profile(diagram, options.positions.as_ref(), steps, progress)
        };
        let outcome = if shown.coverage.is_some() {
            table(shown)
        } else {
            export::without_regions(shown.lineup(), &mut Analyser::default(), progress)
                .and_then(|own| table(&own))
        };
        outcome.map_err(|error| error.to_string())
    }

    /// Stops working out the regions, for this and its clones.
    pub(super) fn abandon(&self) {
        self.progress.cancel();
    }

    /// The same figure, which no clone can abandon.
    pub(super) fn detached(self) -> Self {
        Self { progress: Arc::default(), ..self }
    }

    /// Lays the figure out for some use, with its own regions if the window has only some.
    pub(super) fn with_figure<T>(
        &self,
        using: impl FnOnce(&Figure<'_>) -> Result<T, ExportError>,
    ) -> Result<T, String> {
        let Self { shown, progress, format, options, .. } = self;
        let lay_out = |diagram: &Diagram| using(&Figure::new(diagram, *format, options)?);
        let outcome = if matches!(shown.uncovered, Uncovered::All) {
            lay_out(shown)
        } else {
            export::analyse(shown.lineup(), *format, options, progress)
                .and_then(|own| lay_out(&own))
        };
        outcome.map_err(|error| error.to_string())
    }

    /// Gives what to tell the user, either way.
    pub(super) fn write(&self, path: &Path) -> Result<String, String> {
        if let Some(steps) = self.profile_steps {
            save_profile(path, &self.profile(steps)?).map_err(|error| error.to_string())?;
            return Ok(format!("Exported {}.", path.display()));
        }
        let (bytes, warning) =
            self.with_figure(|figure| Ok((figure.to_bytes()?, figure.warning())))?;
        save_figure(path, &bytes).map_err(|error| error.to_string())?;
        let warning = warning.map(|warning| format!(", but {warning}")).unwrap_or_default();
        Ok(format!("Exported {}{warning}.", path.display()))
    }

    pub(super) fn image(&self) -> Result<ColorImage, String> {
        self.with_figure(|figure| render(figure, figure.pixels()))
    }
}

pub(super) fn render(figure: &Figure<'_>, pixels: [u32; 2]) -> Result<ColorImage, ExportError> {
    let image = figure.render(pixels)?;
    Ok(ColorImage::from_rgba_unmultiplied(image.size(), &image.into_rgba()))
}
