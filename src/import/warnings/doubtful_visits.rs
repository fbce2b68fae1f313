//! Visits that the samples leave in doubt: one that rests on a single hasty fix, and one that just misses a station.

use super::way;
use crate::control::Control;
use crate::coverage::Analyser;
use crate::import::recording::Recording;
use crate::import::remark::{Remark, Remedy};
use crate::import::report::Imported;
use crate::import::samples::LogSample;
use crate::number::Number;
use crate::schedule::{Agent, Point, Schedule, Shift, Zone};
use crate::wording::{count, shorten};

/// A turn is hasty if both its steps are this many times the usual speed, and one is that many.
const HASTY: [f64; 2] = [1.5, 2.0];
/// A shorter way than this share of the fence is not worth a warning.
const LEAST_SHARE: f64 = 0.05;
/// A station is a point on a map, and whoever comes within so many metres has in effect been there.
const NEAR_A_STATION: i64 = 10;
/// Near misses are worth a warning if they take a quarter and so many seconds off a station's wait.
const WORTHWHILE: i64 = 60;

/// Where samples are sparse, a stray fix looks like a dash there and back. It is kept, since it may have been one.
pub(super) fn hasty_turns(recording: &Recording, imported: &Imported) -> Option<Remark> {
    let schedule = &imported.schedule;
    let least = LEAST_SHARE * schedule.fence.length().to_f64();
    let mut hasty = imported.tracks(recording).flat_map(|(track, entries, usual)| {
        let pace = move |step: &[LogSample<Number>]| {
            way(imported, &step[0], &step[1]).abs()
                / (&step[1].time - &step[0].time).to_f64()
                / usual
        };
        let is_hasty = move |five: &&[LogSample<Number>]| {
            let [out, back] = [1, 2].map(|at| way(imported, &five[at], &five[at + 1]));
            out * back < 0.0 && out.abs().min(back.abs()) > least && {
                let [before, out, back, after] = [0, 1, 2, 3].map(|at| pace(&five[at..]));
                out.min(back) > HASTY[0] && out.max(back) > HASTY[1] && before.max(after) < HASTY[0]
            }
        };
        // A track still holds the samples that were skipped or cut off.
        let is_on_a_path = move |sample: &&LogSample<Number>| {
            let Shift { time, position } =
                &Point::new(&sample.time, &sample.position) - &imported.origin;
            let length = schedule.fence.length();
            let position = if schedule.fence.is_circular() {
                position
            } else {
                position.clamp(Number::ZERO, length.clone())
            };
            schedule.agents[entries.clone()].iter().any(|agent| {
                let off = agent.path.position_at(&time) - &position;
                let off = schedule.fence.shortest_way(off);
                (&agent.path.first().time..=&agent.path.last().time).contains(&&time)
                    && off.abs().to_f64() < least / 2.0
            })
        };
        let turns = track.samples.windows(5).filter(is_hasty).map(|five| &five[2]);
        turns.filter(is_on_a_path).map(move |sample| (track, sample))
    });
    let (track, first) = hasty.next()?;
    let others = hasty.count();
    let text = format!(
        "kept {} that the agent reached and left far faster than usual; if that of `{}` on line {} is wrong, {} was not visited then",
        count(others + 1, "single sample"),
        shorten(&track.name),
        first.line,
        imported.distance(&first.position)
    );
    Some(Remark::from(text).about(track.log))
}

/// Warns if a station waited long only because those who came to it stopped a few metres short.
pub(super) fn near_misses(schedule: &Schedule, control: &Control) -> Option<Remark> {
    let is_open = schedule.is_on_earth()
        && schedule.zones().iter().any(Zone::is_station)
        && !schedule.agents().any(Agent::has_sight);
    let mut blind = is_open.then(|| schedule.clone())?;
    let stations = (0..).zip(schedule.zones()).filter(|(_, zone)| zone.is_station());
    let (indices, stations): (Vec<usize>, Vec<Zone>) =
        stations.map(|(at, it)| (at, it.clone())).unzip();
    blind.set_zones(stations).ok()?;
    let mut seeing = blind.clone();
    for agent in 0..seeing.agents.len() {
        seeing.agent_mut(agent).set_sight(NEAR_A_STATION.into()).ok()?;
    }
    let [blind, seeing] = [blind, seeing].map(|it| Analyser::default().verdict(&it, control).ok());
    let (blind, seeing) = blind.zip(seeing)?;
    let waits =
        indices.into_iter().zip(blind.zone_idle_times().iter().zip(seeing.zone_idle_times()));
    let gains = waits.filter_map(|(station, (blind, seeing))| {
        let (blind, seeing) = blind.finite().zip(seeing.finite())?;
        (seeing + WORTHWHILE < blind * 3 / 4).then(|| (blind - seeing, station, seeing))
    });
    let (_, station, wait) = gains.max()?;
    let text = format!(
        "some came within {NEAR_A_STATION} m of `{}` without reaching it; if those are visits, its longest wait was {}",
        shorten(&schedule.zone_name(station)),
        schedule.notation().duration(wait)
    );
    Some(Remark::with_remedies(text, [Remedy::Sight(NEAR_A_STATION.into())]))
}
