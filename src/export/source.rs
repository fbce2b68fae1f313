//! What is exported, and as much of its analysis as a format needs.

use std::borrow::Cow;

use super::{ExportError, ExportOptions, Format, figure};
use crate::control::Control;
use crate::coverage::Analyser;
use crate::figure::{Diagram, Lineup, Uncovered};
use crate::schedule::Schedule;

/// Past this a region has about twenty pixels of a figure of the usual size, so a haze says as much.
pub(super) const MAX_REGIONS: usize = 100_000;

#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    Schedule(&'a Schedule),
    /// What the window shows. Its analysis is used as far as it goes.
    Diagram(&'a Diagram),
}

impl<'a> Source<'a> {
    /// The schedule without the agents that the window hides.
    pub(crate) fn schedule(self) -> Schedule {
        self.lineup().into_shown()
    }

    pub(super) fn lineup(self) -> Lineup {
        match self {
            Self::Schedule(schedule) => schedule.clone().into(),
            Self::Diagram(diagram) => diagram.lineup(),
        }
    }

    /// The source with its coverage, but perhaps without the uncovered regions.
    pub(crate) fn with_verdict(self, control: &Control) -> Result<Cow<'a, Diagram>, ExportError> {
        match self {
            Self::Diagram(diagram) if diagram.coverage.is_some() => Ok(Cow::Borrowed(diagram)),
            _ => self.analyse(&mut Analyser::default(), control).map(Cow::Owned),
        }
    }

    /// The source with as many of its regions as a figure can use.
    pub(crate) fn with_regions(
        self,
        format: &Format,
        options: &ExportOptions,
        control: &Control,
    ) -> Result<Cow<'a, Diagram>, ExportError> {
        if let Self::Diagram(diagram @ Diagram { uncovered: Uncovered::All, .. }) = self {
            return Ok(Cow::Borrowed(diagram));
        }
        let mut analyser = Analyser::default();
        let diagram = self.analyse(&mut analyser, control)?;
        let whole = diagram.with_all_regions(&mut analyser, MAX_REGIONS, control);
        if let Some(whole) = whole.map_err(ExportError::new)? {
            return Ok(Cow::Owned(whole));
        }
        let view = figure::view(&diagram, format, options)?;
        let near = diagram.with_regions_near(view, &mut analyser, MAX_REGIONS, control);
        near.map(Cow::Owned).map_err(ExportError::new)
    }

    fn analyse(self, analyser: &mut Analyser, control: &Control) -> Result<Diagram, ExportError> {
        let lineup = self.lineup();
        let verdict = analyser.verdict(&lineup.schedule, control).map_err(ExportError::new)?;
        Ok(Diagram::of_verdict(lineup, verdict, None))
    }
}
