//! The commands.
//!
//! `arguments.rs` parses the command line, and this file hands it to the file that is named after the
//! command. Read `improve.rs` for a short example. No other folder knows clap.

mod arguments;
mod bound;
mod caveats;
mod check;
mod choices;
mod destination;
mod export;
mod import;
mod improve;
mod json;
mod manual;
mod output;
mod plan;
mod presets;
mod progress;
mod search;
mod signals;
mod solve;
mod streams;

use std::fmt::Display;
use std::process::ExitCode;

use arguments::{CliCommand, CommandLine};

/// How a command ended. The worst of several wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Success = 0,
    /// A rule is broken or a target missed.
    Missed = 1,
    Unusable = 2,
}

/// Why the input cannot be used.
#[derive(Debug)]
struct Failure(String);

impl<E: Display> From<E> for Failure {
    fn from(cause: E) -> Self {
        Self(cause.to_string())
    }
}

impl Failure {
    fn report(&self) -> Outcome {
        streams::remark(format_args!("picket: {}", self.0));
        Outcome::Unusable
    }
}

/// Runs the `picket` program with the arguments of this process.
pub fn run() -> ExitCode {
    signals::survive_a_file_size_limit();
    let outcome = CommandLine::read().and_then(perform);
    ExitCode::from(outcome.unwrap_or_else(|failure| failure.report()) as u8)
}

fn perform(arguments: CommandLine) -> Result<Outcome, Failure> {
    match arguments.command {
        None => window(arguments.window),
        Some(CliCommand::Check(check)) => check.run(),
        Some(CliCommand::Export(export)) => export.run(),
        Some(CliCommand::Presets(presets)) => presets.run(),
        Some(CliCommand::Preset(preset)) => preset.run(),
        Some(CliCommand::Plan(plan)) => plan.run(),
        Some(CliCommand::Import(import)) => import.run(),
        Some(CliCommand::Improve(improve)) => improve.run(),
        Some(CliCommand::Solve(solve)) => solve.run(),
        Some(CliCommand::Bound(bound)) => bound.run(),
        Some(CliCommand::Completions(completions)) => completions.run(),
        Some(CliCommand::Man) => manual::print_man_page(),
    }
}

#[cfg(feature = "gui")]
fn window(arguments: arguments::Window) -> Result<Outcome, Failure> {
    use crate::app::Start;

    let start = match (arguments.file, arguments.preset.split_first()) {
        (Some(path), _) => Start::File(path),
        (None, Some((name, settings))) => {
            let arguments = crate::presets::Preset::named(name)?.defaults().with(settings)?;
            arguments.build()?;
            Start::Preset(arguments)
        }
        (None, None) => Start::Default,
    };
    crate::app::run(start)?;
    Ok(Outcome::Success)
}

#[cfg(not(feature = "gui"))]
fn window(_: arguments::Window) -> Result<Outcome, Failure> {
    Err("this build has no window; `picket --help` lists the commands".into())
}
