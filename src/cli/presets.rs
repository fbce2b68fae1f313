//! `picket presets` and `picket preset`.

use super::destination::Destination;
use super::{Failure, Outcome, streams};
use crate::construct::presets::Preset;
use crate::file::ScheduleText;

pub(super) fn list_presets() -> Result<Outcome, Failure> {
    let width = Preset::all().map(|preset| preset.name.len()).max().unwrap_or(0);
    let lines = Preset::all().map(|preset| {
        let settings: Vec<String> = preset
            .parameters
            .iter()
            .map(|parameter| format!("{}={}", parameter.name, parameter.default))
            .collect();
        format!("{:width$}  {:26}{}", preset.name, preset.title, settings.join(" "))
            .trim_end()
            .to_owned()
            + "\n"
    });
    streams::print(&lines.collect::<String>())?;
    Ok(Outcome::Success)
}

#[derive(Debug, clap::Args)]
pub(super) struct WritePreset {
    /// One of those that `picket presets` lists
    name: String,
    /// Its parameters
    #[arg(value_name = "KEY=VALUE")]
    settings: Vec<String>,
    #[command(flatten)]
    destination: Destination,
}

impl WritePreset {
    pub(super) fn run(&self) -> Result<Outcome, Failure> {
        let schedule = Preset::named(&self.name)?.defaults().with(&self.settings)?.build()?;
        self.destination.write(&ScheduleText::new(schedule.to_toml())?)?;
        Ok(Outcome::Success)
    }
}
