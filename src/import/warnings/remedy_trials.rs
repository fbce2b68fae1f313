//! Tries each remedy on the recording, and keeps those that do what they promise.

use super::{doubtful_visits, ends};
use crate::control::Control;
use crate::coverage::{longest_gaps, never_seen};
use crate::import::excerpt::{Excerpt, FencePlacement};
use crate::import::recording::Recording;
use crate::import::remark::{Remark, Remedy};
use crate::import::report::{Imported, Waits};
use crate::schedule::{Schedule, Zone};

/// Trimming the ends is worth advice if it takes this share off the longest wait.
const WORTHWHILE: f64 = 0.1;

/// A second import of more legs than this would double the time and the memory.
const MOST_LEGS_TO_IMPORT_AGAIN: usize = 200_000;

impl Recording {
    /// Adds the warnings that need the waits, and takes out every remedy that fails its trial.
    pub(in crate::import) fn review(
        &self,
        excerpt: &Excerpt,
        imported: &mut Imported,
        waits: &Waits,
        control: &Control,
    ) {
        let before = waits.longest_time();
        // The longest wait with the remedy, and whether all that is watched is then visited.
        let outcome = |changed: &Excerpt| {
            let tried = self.select(changed).ok()?;
            Some((
                tried.waits(control).ok()?.longest_time(),
                never_seen(&tried.schedule).is_empty(),
            ))
        };
        let is_large = imported.schedule.leg_count() > MOST_LEGS_TO_IMPORT_AGAIN;
        let (schedule, origin) = (imported.schedule.clone(), imported.origin.position.clone());
        let helps = |remedy: &Remedy, most: f64| match (remedy, excerpt.with(remedy)) {
            (_, None) => true,
            // In a large log a stretch is tried as a zone, and a sight, being only its alternative, not at all.
            (Remedy::Stretch(stretch), _) if is_large => {
                let zone = Zone::new(&stretch.start - &origin, &stretch.end - &origin);
                zone.ok()
                    .and_then(|zone| wait_in(&schedule, zone, control))
                    .is_none_or(|it| it <= most)
            }
            (_, _) if is_large => !matches!(remedy, Remedy::Sight(_)),
            // Leaving out what was no visit may well lengthen a wait.
            (Remedy::MaxStep(_) | Remedy::Within(_), Some(changed)) => {
                self.select(&changed).is_ok()
            }
            (_, Some(changed)) => outcome(&changed).is_some_and(|(wait, is_visited)| {
                wait <= most && (is_visited || matches!(remedy, Remedy::Start(_)))
            }),
        };
        for remark in &mut imported.remarks {
            remark.remedies.retain(|remedy| helps(remedy, before));
        }
        let ragged = waits.longest.as_ref().and_then(|longest| ends::ragged(imported, longest));
        let worthwhile = |mut remark: Remark| {
            remark.remedies.retain(|remedy| helps(remedy, before * (1.0 - WORTHWHILE)));
            (!remark.remedies.is_empty()).then_some(remark)
        };
        let further =
            [imported.start_up(waits), ragged].into_iter().flatten().filter_map(worthwhile);
        imported.remarks.extend(further);
        imported.remarks.extend(
            (!is_large).then(|| doubtful_visits::near_misses(&schedule, control)).flatten(),
        );
    }
}

/// The longest wait in one zone; `None` if that is off the fence.
fn wait_in(schedule: &Schedule, zone: Zone, control: &Control) -> Option<f64> {
    let mut zoned = schedule.clone();
    zoned.set_zones([zone]).ok()?;
    let [longest, _] = longest_gaps(&zoned, control).ok()?;
    Some(longest?.length.finite()?.to_f64())
}

impl Excerpt {
    /// The excerpt with a remedy applied; `None` for one that changes how the logs are read, or needs a choice.
    pub(crate) fn with(&self, remedy: &Remedy) -> Option<Self> {
        let mut changed = self.clone();
        match remedy.clone() {
            Remedy::Stretch(stretch) => changed.extent = FencePlacement::Stretch(stretch),
            Remedy::Start(time) => changed.from_time = Some(time),
            Remedy::MaxStep(step) => changed.max_step = Some(step),
            Remedy::Within(distance) => changed.within = Some(distance),
            Remedy::Sight(sight) => changed.sights = vec![sight],
            _ => return None,
        }
        Some(changed)
    }
}
