//! Opens the window, or says plainly why it cannot.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use egui::{IconData, ViewportBuilder};

use super::desktop::Native;
use super::host::{Host, Start};
use crate::app::App;

const NAME: &str = "picket";
const LIBRARIES: &str = "On Debian or Ubuntu, install libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1 libxrender1 libgl1 libgl1-mesa-dri.";
const WITHOUT_A_WINDOW: &str = "The commands need no display; `picket --help` lists them.";

pub(crate) fn run(start: Start) -> Result<(), String> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let needs_server = cfg!(all(unix, not(target_os = "macos")));
    if needs_server && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set) {
        return Err(format!(
            "there is no display to open a window on. Run it on a desktop, or set DISPLAY. {WITHOUT_A_WINDOW}"
        ));
    }
    let mut viewport = ViewportBuilder::default()
        .with_app_id(NAME)
        .with_title("Picket")
        .with_inner_size([1280.0, 800.0])
        .with_min_inner_size([900.0, 580.0]);
    if let Some(rgba) = crate::export::icon(128) {
        viewport = viewport.with_icon(IconData { rgba, width: 128, height: 128 });
    }
    let options = eframe::NativeOptions {
        viewport,
        // The default menu's Quit takes Cmd+Q and ends the program before it can ask about unsaved work.
        #[cfg(target_os = "macos")]
        event_loop_builder: Some(Box::new(|builder| {
            winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
        })),
        ..eframe::NativeOptions::default()
    };

    // The windowing libraries panic if a system library is missing, which is no bug to report.
    let opened = Arc::new(AtomicBool::new(false));
    let is_open = opened.clone();
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if is_open.load(Relaxed) {
            usual_hook(panic);
        }
    }));
    let create = |creation: &eframe::CreationContext<'_>| -> Result<Box<dyn eframe::App>, _> {
        opened.store(true, Relaxed);
        let host = Host {
            desktop: Some(Arc::new(Native { window: creation.winit_window().cloned() })),
            recovery_folder: eframe::storage_dir(NAME).map(|folder| folder.join("recovery")),
            ..Host::default()
        };
        Ok(Box::new(App::new(&creation.egui_ctx, creation.storage, start, &host)))
    };
    let cause = match panic::catch_unwind(AssertUnwindSafe(|| {
        eframe::run_native(NAME, options, Box::new(create))
    })) {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(error)) => error.to_string(),
        Err(panic) if opened.load(Relaxed) => panic::resume_unwind(panic),
        Err(panic) => panic.downcast_ref::<String>().cloned().unwrap_or_default(),
    };
    let missing = cause
        .split(|c: char| c.is_whitespace() || "():,\"".contains(c))
        .find(|word| word.starts_with("lib") && word.contains(".so"));
    Err(match missing {
        Some(library) => format!("the window needs {library}, which is missing. {LIBRARIES}"),
        None if needs_server => format!(
            "no window could be opened. Check that the display is running and has OpenGL. {LIBRARIES} {WITHOUT_A_WINDOW}"
        ),
        None => format!("no window could be opened: {cause}. {WITHOUT_A_WINDOW}"),
    })
}
