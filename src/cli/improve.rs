//! `picket improve`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use super::destination::Destination;
use super::{Failure, Outcome, streams};
use crate::construct::forget_stale_description;
use crate::file::{ScheduleText, rewrite};
use crate::improve::{ImproveError, Options, Status, improve};
use crate::schedule::Schedule;
use crate::wording::shorten;

const DEFAULT_TIME: Duration = Duration::from_secs(30);

#[derive(Debug, clap::Args)]
pub(super) struct Improve {
    /// A schedule file; - reads standard input
    file: PathBuf,
    /// How long to search; Ctrl+C stops sooner and keeps the best [default: 30, or no limit with --steps]
    #[arg(long, value_name = "S", value_parser = seconds, allow_negative_numbers = true)]
    seconds: Option<Duration>,
    /// Stop after this many steps; the same seed then gives the same result
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// Where the random choices start
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Agents to leave as they are, by name or by number from 1
    #[arg(long, value_name = "AGENT,…", value_delimiter = ',')]
    lock: Vec<String>,
    /// Do not try the planner's schedule for this team as a start
    #[arg(long)]
    no_planner: bool,
    #[command(flatten)]
    destination: Destination,
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse::<crate::number::Number>().map_err(|error| error.to_string())?;
    Duration::try_from_secs_f64(seconds.to_f64())
        .map_err(|_| "it must be a number of seconds from 0 up".into())
}

impl Improve {
    pub(super) fn run(&self) -> Result<Outcome, Failure> {
        self.destination.check()?;
        let opened = streams::open(&self.file)?;
        let start = &opened.schedule;
        let options = Options {
            time: self.seconds.or(self.steps.is_none().then_some(DEFAULT_TIME)),
            steps: self.steps,
            seed: self.seed,
            locked: self
                .lock
                .iter()
                .map(|name| agents_called(start, name.trim()))
                .collect::<Result<Vec<_>, _>>()?
                .concat(),
            use_planner: !self.no_planner,
        };
        let status = search(start, &options).map_err(|error| streams::about(&self.file, error))?;
        if status.start_was_invalid && status.best.is_none() {
            return Err(streams::about(
                &self.file,
                "it breaks a rule, and no valid schedule was found",
            )
            .into());
        }
        let text = match status.best.clone() {
            Some(mut best) => {
                forget_stale_description(&mut best.schedule);
                ScheduleText::new(rewrite(&opened.text, &best.schedule))?
            }
            None => ScheduleText::as_opened(&opened)?,
        };
        self.destination.write_or_print(&text)?;
        streams::remark(status.summary());
        Ok(Outcome::Success)
    }
}

fn agents_called(schedule: &Schedule, name: &str) -> Result<Vec<usize>, String> {
    let agents = 0..schedule.agents.len();
    let mut found: Vec<usize> =
        agents.clone().filter(|&agent| schedule.agent_name(agent) == name).collect();
    if found.is_empty() {
        found.extend(
            name.parse::<usize>()
                .ok()
                .and_then(|number| number.checked_sub(1))
                .filter(|agent| agents.contains(agent)),
        );
    }
    if found.is_empty() {
        Err(format!("--lock: there is no agent `{}`", shorten(name)))
    } else {
        Ok(found)
    }
}

/// Searches until done or interrupted, with progress on standard error.
pub(super) fn search(start: &Schedule, options: &Options) -> Result<Status, ImproveError> {
    static STOP: AtomicBool = AtomicBool::new(false);
    // Without a handler Ctrl+C ends the program as usual, which is no reason not to search.
    let _ = ctrlc::set_handler(|| STOP.store(true, Relaxed));
    let live = io::stderr().is_terminal();
    let mut shown = String::new();
    let status = improve(start, options, &STOP, |status| {
        let best = status.idle_time().finite().map_or("infinite".into(), |time| time.decimal(6).0);
        let line = format!(
            "{:6.1} s {:8} steps   idle time {best}",
            status.elapsed.as_secs_f64(),
            status.steps
        );
        // A terminal gets one line that changes, and a log a line for each gain.
        if live {
            let _ = write!(io::stderr(), "\r{line:60}");
        } else if best != shown {
            streams::remark(line);
        }
        shown = best;
    });
    if live {
        streams::remark("");
    }
    status
}
