//! The real desktop: its file dialog and its clipboard.

use std::path::PathBuf;
use std::sync::Arc;

use egui::ColorImage;
use rfd::{AsyncFileDialog, FileHandle};

use super::host::Desktop;
use crate::app::files::chooser::{Asking, FileQuestion};

pub(super) struct Native {
    /// The file dialog's parent. The dialog stays above it, and blocks it where the system can.
    pub(crate) window: Option<Arc<winit::window::Window>>,
}

impl Desktop for Native {
    fn ask(&self, question: &FileQuestion) -> Asking {
        let mut dialog =
            AsyncFileDialog::new().set_title(question.title()).set_directory(&question.folder);
        if let Some(window) = &self.window {
            dialog = dialog.set_parent(window.as_ref());
        }
        let ((kind, extensions), writes) = (question.filter(), question.extension().is_some());
        if writes {
            let answer =
                dialog.set_file_name(&question.name).add_filter(kind, &extensions).save_file();
            return Box::new(|| pollster::block_on(answer).iter().map(path).collect());
        }
        // macOS merges all filters into one and knows no `*`, so any filter would bar other files.
        if !cfg!(target_os = "macos") {
            let patterns: Vec<String> = extensions.iter().map(|it| in_any_case(it)).collect();
            dialog = dialog.add_filter(kind, &patterns).add_filter("All files", &["*"]);
        }
        let answer = dialog.pick_files();
        Box::new(|| pollster::block_on(answer).iter().flatten().map(path).collect())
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

/// A filter's pattern for an extension. Devices write names like `TRACK.GPX`, and only on Windows
/// do filters ignore the case.
fn in_any_case(extension: &str) -> String {
    if cfg!(windows) {
        return extension.into();
    }
    extension.chars().flat_map(|letter| ['[', letter, letter.to_ascii_uppercase(), ']']).collect()
}

fn path(file: &FileHandle) -> PathBuf {
    file.path().into()
}
