//! The command line's grammar. Each command's own flags stand beside its code.

use std::path::PathBuf;

use clap::{Args, CommandFactory, Parser, Subcommand};

use super::{
    Failure, bound, check, export, import, improve, manual, plan, presets, solve, streams,
};
use crate::import::{Checkpoints, DecimalMark, ImportError};
use crate::number::Number;
use crate::schedule::Schedule;
use crate::units::{Quantity, Typed, names_a_unit};
use crate::wording::{shorten, suggestion};

/// Draw, check and improve fence patrolling schedules, with exact idle times.
///
/// Without a command, it opens the window.
#[derive(Debug, Parser)]
#[command(name = "picket", version, args_conflicts_with_subcommands = true, max_term_width = 100)]
#[command(
    after_help = "Exit status: 0 for success, 1 for a broken rule or a missed target, 2 for unusable input."
)]
pub(super) struct CommandLine {
    #[command(subcommand)]
    pub(super) command: Option<CliCommand>,
    #[command(flatten)]
    pub(super) window: Window,
}

#[derive(Debug, Args)]
pub(super) struct Window {
    /// A schedule, a log or an exported figure to open
    pub(super) file: Option<PathBuf>,
    /// Open a preset, with any of its parameters as KEY=VALUE
    #[arg(long, value_names = ["NAME", "KEY=VALUE"], num_args = 1.., conflicts_with = "file")]
    pub(super) preset: Vec<String>,
}

#[derive(Debug, Subcommand)]
pub(super) enum CliCommand {
    /// Report the exact idle time, the critical points and any broken rules
    Check(check::Check),
    /// Write a figure, a table, or a claim for an SMT solver
    Export(Box<export::WriteExport>),
    /// List the presets and their parameters
    Presets(presets::ListPresets),
    /// Write a preset as a schedule file
    Preset(presets::WritePreset),
    /// Design a schedule for a team or a site, or say how many agents it needs
    Plan(Box<plan::Design>),
    /// Turn logs of a patrol into a schedule, and say where it waited longest
    Import(Box<import::Import>),
    /// Search for a schedule of the same team with a lower idle time
    Improve(improve::Improve),
    /// Find paths that meet the target, or prove that there are none
    Solve(solve::Solve),
    /// Prove an ever higher lower bound for the team and its fence
    Bound(bound::RaiseBound),
    /// Print a script that lets a shell complete commands and flags
    Completions(manual::Completions),
    /// Print the man page
    Man,
}

impl CommandLine {
    /// Reads the arguments of this process. A misspelt command is caught first, since clap would
    /// take it for a file.
    pub(super) fn read() -> Result<Self, Failure> {
        let Some(first) = std::env::args_os().nth(1).map(PathBuf::from) else {
            return Ok(Self::parse());
        };
        let mut grammar = Self::command();
        grammar.build();
        let word = first.to_string_lossy();
        let is_bare_word = !word.starts_with('-') && !word.contains(['.', '/', '\\']);
        if is_bare_word && grammar.find_subcommand(&first).is_none() && !first.exists() {
            let commands: Vec<&str> =
                grammar.get_subcommands().map(clap::Command::get_name).collect();
            let fix = suggestion(&word, commands.into_iter());
            return Err(
                format!("`{}` is neither a file nor a command; {fix}", shorten(&word)).into()
            );
        }
        Ok(Self::parse())
    }
}

/// What is watched, and how long it may wait.
#[derive(Debug, Args)]
pub(super) struct WatchFlags {
    /// Watch only FROM..TO, a position, or `all`, with any target after a colon; NAME:TARGET is for a station; repeatable
    #[arg(long = "zone", value_name = "ZONE", allow_hyphen_values = true)]
    pub(super) zones: Vec<String>,
    /// Named points to watch as well: GPX waypoints, GeoJSON points, KML placemarks, or a table
    #[arg(long, value_name = "FILE")]
    stations: Option<PathBuf>,
    /// The idle time to meet, for zones without a target of their own
    #[arg(long, value_name = "I", value_parser = duration, allow_negative_numbers = true)]
    pub(super) target: Option<Typed>,
}

impl WatchFlags {
    pub(super) fn name_a_unit(&self) -> bool {
        self.zones.iter().any(|text| names_a_unit(text))
            || self.target.as_ref().is_some_and(Typed::has_a_unit)
    }

    pub(super) fn checkpoints(
        &self,
        mark: Option<DecimalMark>,
    ) -> Result<Option<Checkpoints>, ImportError> {
        let read = |path: &PathBuf| {
            Checkpoints::from_bytes(&streams::read(path)?, mark)
                .map_err(|it| it.in_file(streams::name(path)))
        };
        self.stations.as_ref().map(read).transpose()
    }
}

pub(super) fn positive(text: &str) -> Result<Number, String> {
    Ok(positive_as(Quantity::Ratio, text)?.value)
}

pub(super) fn duration(text: &str) -> Result<Typed, String> {
    positive_as(Quantity::Duration, text)
}

pub(super) fn length(text: &str) -> Result<Typed, String> {
    positive_as(Quantity::Length, text)
}

fn positive_as(quantity: Quantity, text: &str) -> Result<Typed, String> {
    let typed = quantity.parse(text)?;
    if typed.value.is_positive() { Ok(typed) } else { Err("it must be greater than 0".into()) }
}

/// Puts `--target` in place of a schedule's own, if it is given.
pub(super) fn set_target(schedule: &mut Schedule, target: Option<&Typed>) -> Result<(), Failure> {
    if let Some(target) = target {
        let target =
            schedule.notation().accept(target).map_err(|cause| format!("--target: {cause}"))?;
        schedule.set_target(Some(target))?;
    }
    Ok(())
}
