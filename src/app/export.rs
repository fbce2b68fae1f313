//! A figure that has been asked for, and the ways to hand it over.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use egui::ColorImage;

use crate::construct::forget_stale_description;
use crate::coverage::{Analyser, Progress};
use crate::figure::export::{Figure, Format, Options};
use crate::figure::{Diagram, Uncovered};
use crate::file::save_figure;

#[derive(Clone)]
pub(super) struct Export {
    shown: Arc<Diagram>,
    /// The same with all its regions, if the window has only some.
    whole: Arc<OnceLock<Result<Diagram, String>>>,
    progress: Arc<Progress>,
    pub(super) format: Format,
    pub(super) options: Options,
}

impl Export {
    pub(super) fn new(mut shown: Arc<Diagram>, format: Format, options: Options) -> Self {
        if shown.shown_tracks().count() < shown.tracks.len() {
            forget_stale_description(&mut Arc::make_mut(&mut shown).schedule);
        }
        Self { shown, whole: Arc::default(), progress: Arc::default(), format, options }
    }

    /// Stops working out the regions, for this and its clones.
    pub(super) fn abandon(&self) {
        self.progress.cancel();
    }

    /// The same figure, which no clone can abandon.
    pub(super) fn detached(self) -> Self {
        let whole = Some(self.whole).filter(|whole| matches!(whole.get(), Some(Ok(_))));
        Self { whole: whole.unwrap_or_default(), progress: Arc::default(), ..self }
    }

    fn diagram(&self) -> Result<&Diagram, String> {
        if matches!(self.shown.uncovered, Uncovered::All) {
            return Ok(&self.shown);
        }
        let whole = self.whole.get_or_init(|| {
            let schedule = self.shown.schedule.clone();
            let coverage = Analyser::default()
                .analyse(&schedule, &self.progress)
                .map_err(|error| error.to_string())?;
            Ok(Diagram::new(schedule, coverage, None))
        });
        whole.as_ref().map_err(String::clone)
    }

    pub(super) fn figure(&self) -> Result<Figure<'_>, String> {
        Figure::new(self.diagram()?, self.format, &self.options).map_err(|error| error.to_string())
    }

    /// Gives what to tell the user, either way.
    pub(super) fn write(&self, path: &Path) -> Result<String, String> {
        let bytes = self.figure()?.to_bytes().map_err(|error| error.to_string())?;
        save_figure(path, &bytes).map_err(|error| error.to_string())?;
        Ok(format!("Exported {}.", path.display()))
    }

    pub(super) fn image(&self) -> Result<ColorImage, String> {
        let figure = self.figure()?;
        render(&figure, figure.pixels())
    }
}

pub(super) fn render(figure: &Figure<'_>, pixels: [u32; 2]) -> Result<ColorImage, String> {
    let image = figure.render(pixels).map_err(|error| error.to_string())?;
    Ok(ColorImage::from_rgba_unmultiplied(image.size(), &image.into_rgba()))
}
