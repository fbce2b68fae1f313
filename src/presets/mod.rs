//! The presets by name: their parameters, descriptions and published claims.
//!
//! A preset is a row in `ideal.rs`, `zones_and_sight.rs` or `found.rs` that checks its `arguments.rs`
//! and calls a function of `construct`. Read this file first.

mod arguments;
mod description;
mod found;
mod ideal;
#[cfg(test)]
mod tests;
mod zones_and_sight;

use std::fmt;

pub(crate) use arguments::{Arguments, Kind, Parameter};
pub(crate) use description::forget_stale_description;

use crate::bounds::Baselines;
use crate::construct::fixed::FIXED;
use crate::construct::{ConstructError, Result, check_digits};
use crate::coverage::{Coverage, IdleTime};
use crate::number::Number;
use crate::schedule::{FenceKind, Schedule};
use crate::wording::{shorten, suggestion};

/// A construction from the literature, or a schedule found by Picket.
#[derive(Debug)]
pub(crate) struct Preset {
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    /// The kind of fence it is listed under.
    pub(crate) group: FenceKind,
    /// What to see.
    pub(crate) summary: &'static str,
    pub(crate) source: &'static str,
    pub(crate) parameters: &'static [Parameter],
    pub(crate) family: Option<Family>,
    build: fn(&Arguments) -> Result<Schedule>,
    claim: fn(&Arguments) -> Result<PublishedClaim>,
}

/// A series of a preset's schedules along which rho approaches a limit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Family {
    pub(crate) parameter: &'static str,
    /// Values of the parameter worth plotting.
    pub(crate) sizes: &'static [usize],
    /// How the other parameters follow, in words and as settings.
    pub(crate) proviso: &'static str,
    settings: fn(usize) -> Vec<String>,
    limit: (i64, i64),
}

impl Family {
    pub(crate) fn limit(&self) -> Number {
        Number::ratio(self.limit.0, self.limit.1)
    }
}

/// What a source says of a schedule. It is only ever shown beside the computed value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum PublishedClaim {
    /// The source gives no figure for this very schedule.
    None,
    IdleTime(Number),
    IdleTimeAtMost(Number),
    IdleTimeBelow(Number),
    Rho(Number),
    RhoAbove(Number),
    /// The worst ratio of a zone's idle time to its target.
    WorstRatio(Number),
    /// The source's figure is for another schedule of the same team, which this one should beat.
    Beats(Number),
}

impl PublishedClaim {
    /// The computed value of the quantity that the claim is about, and whether it bears it out.
    pub(crate) fn check(&self, coverage: &Coverage, baselines: &Baselines) -> (IdleTime, bool) {
        let idle_time = coverage.idle_time();
        let computed = match self {
            Self::Rho(_) | Self::RhoAbove(_) => {
                baselines.rho(idle_time).unwrap_or(IdleTime::Infinite)
            }
            Self::WorstRatio(_) => {
                let ratios = coverage.zone_reports().into_iter().filter_map(|zone| zone.ratio());
                ratios.max().unwrap_or(IdleTime::Infinite)
            }
            _ => idle_time.clone(),
        };
        let holds = computed.finite().is_some_and(|computed| match self {
            Self::None => true,
            Self::IdleTime(value) | Self::Rho(value) | Self::WorstRatio(value) => computed == value,
            Self::RhoAbove(value) => computed > value,
            Self::IdleTimeAtMost(value) => computed <= value,
            Self::IdleTimeBelow(value) | Self::Beats(value) => computed < value,
        });
        (computed, holds)
    }
}

impl fmt::Display for PublishedClaim {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => write!(out, "no figure for this schedule"),
            Self::IdleTime(value) => write!(out, "idle time {}", value.brief()),
            Self::IdleTimeAtMost(value) => write!(out, "idle time ≤ {}", value.brief()),
            Self::IdleTimeBelow(value) => write!(out, "idle time < {}", value.brief()),
            Self::Rho(value) => write!(out, "rho {}", value.brief()),
            Self::RhoAbove(value) => write!(out, "rho > {}", value.brief()),
            Self::WorstRatio(value) => write!(out, "worst ratio {}", value.brief()),
            Self::Beats(value) => write!(out, "{}, by another schedule", value.brief()),
        }
    }
}

/// Builds a preset that has no parameters.
fn fixed(arguments: &Arguments) -> Result<Schedule> {
    let name = arguments.preset().name;
    let row = FIXED.iter().find(|(its, _)| *its == name);
    row.map_or_else(
        || Err(ConstructError(format!("`{name}` has no schedule"))),
        |(_, build)| build(),
    )
}

impl Preset {
    pub(crate) fn all() -> impl Iterator<Item = &'static Self> + Clone {
        ideal::LITERATURE.iter().chain(zones_and_sight::REAL_FENCES).chain(found::FOUND)
    }

    pub(crate) fn named(name: &str) -> Result<&'static Self> {
        Self::all().find(|preset| preset.name.eq_ignore_ascii_case(name.trim())).ok_or_else(|| {
            let fix = suggestion(name, Self::all().map(|preset| preset.name));
            ConstructError(format!("there is no preset `{}`; {fix}", shorten(name)))
        })
    }

    /// Whether this is, word for word, a note that the preset gives its schedules.
    pub(crate) fn wrote_note(&self, note: &str) -> bool {
        match note.strip_suffix('.').and_then(|note| note.strip_suffix(self.source)) {
            None => false,
            Some("") => self.source == found::SOURCE,
            Some(lead) => (lead.strip_prefix(self.name).and_then(|rest| rest.strip_suffix(". ")))
                .is_some_and(|settings| self.reads_as_settings(settings)),
        }
    }

    /// Whether some text holds nothing but this preset's parameters and values for them.
    fn reads_as_settings(&self, text: &str) -> bool {
        text.split([' ', '=']).all(|word| {
            let is_numeric = !word.contains(|c: char| c.is_alphabetic() && !"eE".contains(c));
            is_numeric || self.parameters.iter().any(|parameter| parameter.has_word(word))
        })
    }

    pub(crate) fn defaults(&'static self) -> Arguments {
        Arguments::defaults(self)
    }

    /// The computed rho of one member of its family, built on top of some arguments.
    pub(crate) fn family_rho(arguments: &Arguments, size: usize) -> Option<Number> {
        let family = arguments.preset().family?;
        let schedule = arguments
            .clone()
            .with(&(family.settings)(size))
            .and_then(|arguments| arguments.build())
            .ok()?;
        Baselines::of(&schedule.problem())
            .rho(Coverage::of(&schedule).ok()?.idle_time())?
            .finite()
            .cloned()
    }
}

impl Arguments {
    pub(crate) fn build(&self) -> Result<Schedule> {
        let preset = self.preset();
        let mut schedule = (preset.build)(self)
            .and_then(|schedule| check_digits(&schedule).map(|()| schedule))
            .map_err(|error| ConstructError(format!("{}: {error}", preset.name)))?;
        schedule.title = Some(preset.title.into());
        let settings: Vec<String> = self
            .iter()
            .map(|(parameter, value)| format!(" {}={}", parameter.name, shorten(value)))
            .collect();
        schedule.note.get_or_insert_with(|| {
            format!("{}{}. {}.", preset.name, settings.concat(), preset.source)
        });
        Ok(schedule)
    }

    /// The published claim. Call it only for arguments that [`Self::build`] accepts.
    pub(crate) fn claim(&self) -> Result<PublishedClaim> {
        (self.preset().claim)(self)
    }
}

impl Schedule {
    /// Builds a preset from its name and `KEY=VALUE` settings, as `picket preset` does.
    ///
    /// # Errors
    /// If there is no such preset, or the settings make no sense or would pass a limit.
    pub fn preset(name: &str, settings: &[&str]) -> Result<Self> {
        Preset::named(name)?.defaults().with(settings)?.build()
    }
}
