pub(crate) enum Start { Default, File(std::path::PathBuf), Preset(crate::construct::presets::Arguments) }
pub(crate) fn run(_: Start) -> Result<(), String> { Err("the window is not built yet".into()) }
