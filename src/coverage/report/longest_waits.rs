//! The longest gap of a finite schedule, with and without those at its start and its horizon.

use crate::control::Control;
use crate::coverage::{Analyser, AnalysisError, Gap};
use crate::schedule::Schedule;

/// The longest gap, and the longest between two visits. They are the same gap if they are equally
/// long, and either is `None` if there is no such gap. It looks at no station.
pub(crate) fn longest_gaps(
    schedule: &Schedule,
    control: &Control,
) -> Result<[Option<Gap>; 2], AnalysisError> {
    let mut analyser = Analyser::default().keeping_at_most(0);
    let worst = |analyser: &mut Analyser| -> Result<_, AnalysisError> {
        let verdict = analyser.when_settled(schedule, control, |tiling| Ok(tiling.verdict()))?;
        Ok(verdict.worst_gaps.iter().flatten().max_by_key(|gap| &gap.length).cloned())
    };
    let longest = worst(&mut analyser)?;
    if longest.as_ref().is_none_or(|gap| gap.before.is_some() && gap.after.is_some()) {
        return Ok([longest.clone(), longest]);
    }
    analyser.when_settled(schedule, control, |tiling| {
        tiling.ignore_rims();
        Ok(())
    })?;
    let inner = worst(&mut analyser)?;
    let is_as_long =
        inner.as_ref().map(|gap| &gap.length) == longest.as_ref().map(|gap| &gap.length);
    Ok([if is_as_long { inner.clone() } else { longest }, inner])
}
