//! The real desktop: its file dialog and its clipboard.

use std::sync::Arc;

use egui::ColorImage;
use rfd::AsyncFileDialog;

use super::chooser::{Asking, OPENABLE, Question};
use super::host::Desktop;

pub(super) struct Native {
    /// The file dialog stays above it, and blocks it where the system can.
    pub(super) window: Option<Arc<winit::window::Window>>,
}

impl Desktop for Native {
    fn ask(&self, question: &Question) -> Asking {
        let mut dialog =
            AsyncFileDialog::new().set_title(question.verb()).set_directory(&question.folder);
        if let Some(window) = &self.window {
            dialog = dialog.set_parent(window.as_ref());
        }
        let answer: std::pin::Pin<Box<dyn Future<Output = _> + Send>> = match question.extension() {
            Some(extension) => Box::pin(
                dialog
                    .set_file_name(&question.name)
                    .add_filter(extension, &[extension])
                    .save_file(),
            ),
            // macOS merges all filters into one and knows no `*`, so any filter would bar other files.
            None if cfg!(target_os = "macos") => Box::pin(dialog.pick_file()),
            None => Box::pin(
                dialog
                    .add_filter("Schedules, figures and logs", &OPENABLE)
                    .add_filter("All files", &["*"])
                    .pick_file(),
            ),
        };
        Box::new(|| pollster::block_on(answer).map(|file| file.path().into()))
    }

    fn copy_image(&self, image: &ColorImage) -> Result<(), String> {
        let bytes = image.pixels.iter().flat_map(egui::Color32::to_srgba_unmultiplied).collect();
        let image = arboard::ImageData { width: image.width(), height: image.height(), bytes };
        // On X11 the image stays on offer after this handle is gone, since eframe holds another.
        let copied = arboard::Clipboard::new().and_then(|mut clipboard| clipboard.set_image(image));
        copied
            .map_err(|error| format!("the clipboard did not take it ({error}); export it instead"))
    }
}
