//! The longest gap of a finite schedule, with and without those at its start and its horizon.

use crate::control::Control;
use crate::coverage::{Analyser, AnalysisError, Gap};
use crate::schedule::Schedule;

/// The longest gap, and the longest between two visits. They are the same gap if they are equally
/// long, and either is `None` if there is no such gap. A station's gap between two visits is
/// found only if it is that station's longest.
pub(crate) fn longest_gaps(
    schedule: &Schedule,
    control: &Control,
) -> Result<[Option<Gap>; 2], AnalysisError> {
    let mut analyser = Analyser::default().keeping_at_most(0);
    let is_inner = |gap: &Gap| gap.before.is_some() && gap.after.is_some();
    let worst = |analyser: &mut Analyser, with_rims: bool| -> Result<_, AnalysisError> {
        let verdict = analyser.when_settled(schedule, control, |tiling| Ok(tiling.verdict()))?;
        let gaps = verdict.worst_gaps.iter().flatten().filter(|gap| with_rims || is_inner(gap));
        Ok(gaps.max_by_key(|gap| &gap.length).cloned())
    };
    let longest = worst(&mut analyser, true)?;
    if longest.as_ref().is_none_or(is_inner) {
        return Ok([longest.clone(), longest]);
    }
    analyser.when_settled(schedule, control, |tiling| {
        tiling.ignore_rims();
        Ok(())
    })?;
    let inner = worst(&mut analyser, false)?;
    let is_as_long =
        inner.as_ref().map(|gap| &gap.length) == longest.as_ref().map(|gap| &gap.length);
    Ok([if is_as_long { inner.clone() } else { longest }, inner])
}
