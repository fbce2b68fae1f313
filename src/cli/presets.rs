//! `picket presets` and `picket preset`.

use serde::Serialize;

use super::destination::Destination;
use super::output::print_json;
use super::{Failure, Outcome, streams};
use crate::file::ScheduleText;
use crate::presets::{Kind, Parameter, Preset};

#[derive(Debug, clap::Args)]
pub(super) struct ListPresets {
    /// Print one JSON object a line, with descriptions and sources
    #[arg(long)]
    json: bool,
}

impl ListPresets {
    pub(super) fn run(&self) -> Result<Outcome, Failure> {
        if self.json {
            Preset::all().try_for_each(|preset| print_json(&Listing::of(preset)))?;
        } else {
            streams::print(&table())?;
        }
        Ok(Outcome::Success)
    }
}

fn table() -> String {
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
    lines.collect()
}

#[derive(Serialize)]
struct Listing {
    name: &'static str,
    title: &'static str,
    fence: &'static str,
    summary: &'static str,
    source: &'static str,
    parameters: Vec<ListedParameter>,
}

#[derive(Serialize)]
struct ListedParameter {
    name: &'static str,
    default: &'static str,
    meaning: &'static str,
    kind: &'static str,
    choices: Option<&'static [&'static str]>,
}

impl Listing {
    fn of(preset: &Preset) -> Self {
        let Preset { name, title, group, summary, source, parameters, .. } = *preset;
        let parameters = parameters.iter().map(ListedParameter::of).collect();
        Self { name, title, fence: group.keyword(), summary, source, parameters }
    }
}

impl ListedParameter {
    fn of(parameter: &Parameter) -> Self {
        let Parameter { name, default, meaning, .. } = *parameter;
        let (kind, choices) = match parameter.kind {
            Kind::Count(_) => ("count", None),
            Kind::Number => ("number", None),
            Kind::List => ("list", None),
            Kind::Choice(choices) => ("choice", Some(choices)),
        };
        Self { name, default, meaning, kind, choices }
    }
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
