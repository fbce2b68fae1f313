//! `picket completions` and `picket man`, both made from the grammar of the command line.

use std::io;

use clap::builder::PossibleValuesParser;
use clap::{Arg, Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use super::arguments::CommandLine;
use super::{Failure, Outcome, streams};
use crate::presets::Preset;
use crate::schedule::FenceKind;

#[derive(Debug, clap::Args)]
pub(super) struct Completions {
    /// The shell that will read the script
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Completions {
    pub(super) fn run(&self) -> Result<Outcome, Failure> {
        let mut grammar = CommandLine::command()
            .mut_args(with_usual_words)
            .mut_subcommands(|command| command.mut_args(with_usual_words));
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut grammar, "picket", &mut script);
        streams::print(&String::from_utf8(script)?)?;
        Ok(Outcome::Success)
    }
}

/// Adds the usual values of an argument, for completion. The grammar cannot list them, since it
/// accepts other spellings too.
fn with_usual_words(argument: Arg) -> Arg {
    let words = match argument.get_id().as_str() {
        "fence" => PossibleValuesParser::new(FenceKind::ALL.map(FenceKind::keyword)),
        "name" | "preset" => PossibleValuesParser::new(Preset::all().map(|preset| preset.name)),
        _ => return argument,
    };
    argument.value_parser(words)
}

/// One page holds every command, so that there is one file to install.
pub(super) fn print_man_page() -> Result<Outcome, Failure> {
    let mut grammar = CommandLine::command().disable_help_subcommand(true);
    grammar.build();
    let program = Man::new(grammar.clone());
    let mut page = Vec::new();
    program.render_title(&mut page)?;
    program.render_name_section(&mut page)?;
    program.render_synopsis_section(&mut page)?;
    program.render_description_section(&mut page)?;
    program.render_options_section(&mut page)?;
    let mut page = String::from_utf8(page)? + ".SH COMMANDS\n";
    for command in grammar.get_subcommands() {
        page += &subsection(command)?;
    }
    page += &reheaded(|out| program.render_extra_section(out), ".SH \"EXIT STATUS\"")?;
    streams::print(&page)?;
    Ok(Outcome::Success)
}

fn subsection(command: &Command) -> Result<String, Failure> {
    let man = Man::new(command.clone());
    let heading = format!(".SS {}", command.get_name());
    Ok(reheaded(|out| man.render_synopsis_section(out), &heading)?
        + &reheaded(|out| man.render_description_section(out), ".PP")?
        + &reheaded(|out| man.render_options_section(out), ".PP")?)
}

/// A section, with another line of roff in place of its heading.
fn reheaded(
    render: impl FnOnce(&mut Vec<u8>) -> io::Result<()>,
    instead: &str,
) -> Result<String, Failure> {
    let mut section = Vec::new();
    render(&mut section)?;
    let section = String::from_utf8(section)?;
    let lines = section.lines().map(|line| if line.starts_with(".SH") { instead } else { line });
    Ok(lines.flat_map(|line| [line, "\n"]).collect())
}
