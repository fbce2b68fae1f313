//! The second step of an import: from the part of a recording that counts to a finite schedule.

use std::ops::Range;
use std::sync::Arc;

use super::ImportError;
use super::noise::{CutTrack, FenceScale, quantile, remove_jitter};
use super::paths::laps::wrapped_within;
use super::paths::{Cutter, trimmed};
use super::recording::{Measured, Recording};
use super::remark::{Remark, Remedy};
use super::report::Imported;
use super::route::Checkpoints;
use super::route::projection::{precision, rounded};
use super::samples::SampleTrack;
use super::warnings;
use crate::input::TypedZones;
use crate::limits::MAX_DIGITS;
use crate::number::Number;
use crate::schedule::{
    Agent, Fence, FenceKind, Path, Point, Route, Schedule, ScheduleError, Surface, Zone,
};
use crate::units::Units;
use crate::wording::{count, list, shorten};

/// A receiver's fixes within one tick of its clock are at most this many metres apart.
const CLOSE_ON_EARTH: i64 = 30;

/// Which part of a recording counts, and what it does not say of its agents.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Excerpt {
    /// The kind of fence. With a route, it is a circle exactly if that was read as a loop.
    pub(crate) kind: FenceKind,
    pub(crate) extent: FencePlacement,
    /// Both measured from the first sample.
    pub(crate) from_time: Option<Number>,
    pub(crate) to_time: Option<Number>,
    /// Samples further apart in time than this are not joined.
    pub(crate) max_step: Option<Number>,
    /// An agent further than this from the route is away.
    pub(crate) within: Option<Number>,
    /// One for all agents, one for each, or none to take each agent's fastest leg.
    pub(crate) speeds: Vec<Number>,
    /// One for all agents, one for each, or none.
    pub(crate) sights: Vec<Number>,
    /// The zones as they are typed, in the log's coordinate.
    pub(crate) zones: Vec<String>,
    pub(crate) checkpoints: Option<Arc<Checkpoints>>,
    pub(crate) target: Option<Number>,
    /// Whether the user has said that the log counts metres and seconds, by typing a unit.
    pub(crate) has_units: bool,
    /// The schedule whose units, zones, target and sights hold where none are given here.
    pub(crate) site: Option<Arc<Schedule>>,
}

/// Where the fence lies in the log's coordinate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum FencePlacement {
    /// The fence runs from 0 to this length. Leaving a segment breaks a rule.
    Length(Number),
    /// Leaving it breaks no rule. Of a loop's route it is the only part that is watched.
    Stretch(Range<Number>),
    WholeRoute,
}

impl Excerpt {
    /// All of a site's fence.
    pub(crate) fn at(site: &Arc<Schedule>) -> Self {
        let extent = match site.route {
            Some(_) => FencePlacement::WholeRoute,
            None => FencePlacement::Length(site.fence.length().clone()),
        };
        Self { site: Some(site.clone()), ..Self::new(site.fence.kind, extent) }
    }

    pub(crate) fn new(kind: FenceKind, extent: FencePlacement) -> Self {
        let speeds = Vec::new();
        let sights = Vec::new();
        Self {
            kind,
            extent,
            from_time: None,
            to_time: None,
            max_step: None,
            within: None,
            speeds,
            sights,
            zones: Vec::new(),
            checkpoints: None,
            target: None,
            has_units: false,
            site: None,
        }
    }
}

/// How the schedule lies in the recording.
pub(super) struct Alignment {
    pub(super) fence: Fence,
    /// What is watched, if that is not all.
    zone: Option<Zone>,
    /// The log's time and position at the schedule's time and position 0.
    pub(super) origin: Point,
    pub(super) horizon: Number,
    /// The positions beyond which samples are strays, if laps are to be unwrapped.
    pub(super) wrapped_within: Option<Range<Number>>,
    /// Whether paths are kept from leaving the fence.
    pub(super) is_confined: bool,
}

impl Recording {
    /// The order of the rows has no effect on the result.
    pub(crate) fn select(&self, excerpt: &Excerpt) -> Result<Imported, ImportError> {
        let alignment = self.alignment(excerpt)?;
        let mut remarks = self.remarks.clone();
        let mut schedule = Schedule::new(alignment.fence.clone(), []);
        schedule.set_horizon(Some(alignment.horizon.clone())).map_err(ImportError::new)?;
        schedule.route = self.along.as_ref().map(|along| along.route_of(&alignment)).transpose()?;
        let site = excerpt.site.as_deref();
        schedule.units =
            (excerpt.has_units || schedule.is_on_earth() || site.is_some_and(Schedule::has_units))
                .then(|| Units { start: self.clock.start_at(&alignment.origin.time) });
        self.watch(&mut schedule, excerpt, &alignment, &mut remarks).map_err(ImportError::new)?;

        let speeds = self.one_for_each(&excerpt.speeds, "speed")?;
        let sights = match site.filter(|_| excerpt.sights.is_empty()) {
            Some(site) => self.sights_at(site, &mut remarks),
            None => excerpt.sights.clone(),
        };
        let sights = self.one_for_each(&sights, "sight")?;
        let (mut tracks, laps) = self.runs(excerpt, &alignment, &mut remarks)?;
        if !self.keeps_all {
            let scale = FenceScale::new(&schedule.fence, schedule.route.as_ref());
            let ends = schedule.zones().iter().flat_map(|zone| [zone.from(), zone.to()]);
            let marks: Vec<Number> = ends.cloned().collect();
            remove_jitter(&mut tracks, &schedule.fence, scale, &marks);
        }
        let jitters: Vec<Option<f64>> = tracks.iter().map(|track| track.jitter).collect();
        let mut left_out = Vec::new();
        let described = self.tracks.iter().zip(speeds.zip(sights));
        for (CutTrack { runs, .. }, (track, (speed, sight))) in tracks.into_iter().zip(described) {
            let in_file = |error: ImportError| error.in_file(&self.files[track.log]);
            let mut paths = trimmed(runs, &alignment).map_err(in_file)?;
            // A path of one breakpoint is there throughout, which is harmless only where it sees nothing.
            let stands_unseeing = track.samples.len() == 1 && sight.is_none_or(Number::is_zero);
            paths.retain(|path| path.points().len() > 1 || stands_unseeing);
            if paths.is_empty() {
                left_out.push(format!("`{}`", shorten(&track.name)));
            }
            for agent in agents(&track.name, paths, speed, sight).map_err(in_file)? {
                schedule.push(agent);
            }
        }
        if schedule.agents.is_empty() {
            return Err(ImportError::new("no two samples are left to join")
                .with_remedies([Remedy::Leniency]));
        }
        if let [first, rest @ ..] = &left_out[..] {
            let others = if rest.is_empty() {
                String::new()
            } else {
                format!(" and {}", count(rest.len(), "other"))
            };
            remarks.push(Remark::from(format!(
                "left out {first}{others}, with no two samples to join"
            )));
        }
        let mut imported = Imported::new(self, schedule, &alignment, laps, remarks);
        let warnings = warnings::about(self, excerpt, &alignment, &imported, &jitters);
        imported.remarks.extend(warnings);
        Ok(imported)
    }

    /// Sets what is watched, and the target. A station beyond a stretch that was chosen is left out.
    fn watch(
        &self,
        schedule: &mut Schedule,
        excerpt: &Excerpt,
        alignment: &Alignment,
        remarks: &mut Vec<Remark>,
    ) -> Result<(), String> {
        let Alignment { fence, origin, zone, .. } = alignment;
        let route = self.along.as_ref().map(|along| (&along.course, &along.length));
        let placed =
            excerpt.checkpoints.as_ref().map(|points| points.stations(route)).transpose()?;
        let (mut stations, guesses) = placed.unwrap_or_default();
        remarks.extend(guesses.into_iter().map(Remark::from));
        if let FencePlacement::Stretch(stretch) = &excerpt.extent
            && !fence.is_circular()
        {
            let is_beyond = |it: &mut Zone| !(&stretch.start..=&stretch.end).contains(&it.from());
            let beyond = stations.extract_if(.., is_beyond).count();
            let text = format!("left out {} beyond the stretch", count(beyond, "station"));
            remarks.extend((beyond > 0).then(|| text.into()));
        }
        let site = excerpt.site.as_deref();
        let target = excerpt.target.as_ref().or(site.and_then(Schedule::target));
        schedule.set_target(target.cloned()).map_err(|error| error.to_string())?;
        let mut zones = Vec::from_iter(zone.clone());
        if let Some(mut site) = site.filter(|site| !site.zones().is_empty()).cloned() {
            let whole = self.route_length().unwrap_or(site.fence.length());
            if zone.is_some() || !origin.position.is_zero() || fence.length() != whole {
                return Err("the site's zones lie on its whole fence, so it takes no range of positions; give other zones instead".into());
            }
            site.move_to_fence(fence.clone())?;
            zones = site.zones().to_vec();
        }
        schedule.set_zones(zones).map_err(|error| error.to_string())?;
        let typed = TypedZones { texts: excerpt.zones.clone(), stations };
        schedule.set_zones(typed.on(schedule, &origin.position)?).map_err(|error| error.to_string())
    }

    /// The sight that a site gives each track. A plan relies on it, and its tracks would seem to miss without.
    fn sights_at(&self, site: &Schedule, remarks: &mut Vec<Remark>) -> Vec<Number> {
        if !site.agents().any(Agent::has_sight) {
            return Vec::new();
        }
        let sights: Vec<_> = self.tracks.iter().map(|track| site.sight_for(&track.name)).collect();
        let unknown = self.tracks.iter().zip(&sights).filter(|(_, sight)| sight.is_none());
        let unknown: Vec<String> =
            unknown.map(|(it, _)| format!("`{}`", shorten(&it.name))).collect();
        remarks.push(Remark::from(match site.common_sight() {
            Some(sight) => format!("took the site's sight of {}", site.notation().length(sight)),
            None if unknown.is_empty() => {
                "took each agent's sight from its namesake at the site".into()
            }
            None => format!(
                "the site's sights differ and go by name, so there is none for {}",
                list(&unknown)
            ),
        }));
        sights.into_iter().map(|sight| sight.cloned().unwrap_or_default()).collect()
    }

    /// Each track's runs, and how often any was carried over a circle's seam.
    fn runs(
        &self,
        excerpt: &Excerpt,
        alignment: &Alignment,
        remarks: &mut Vec<Remark>,
    ) -> Result<(Vec<CutTrack>, usize), ImportError> {
        let mut laps = 0;
        let close = if self.is_on_earth() { CLOSE_ON_EARTH } else { 0 };
        let of_track = |track: &SampleTrack<Number>| {
            let mut cutter = Cutter::new(alignment, excerpt, close.into());
            // Places have lost their strays before they were projected.
            let is_sifted = self.keeps_all || self.along.is_some();
            let jumps = if is_sifted { Vec::new() } else { cutter.jumps_in(track) };
            let runs =
                cutter.runs(track, &jumps).map_err(|it| it.in_file(&self.files[track.log]))?;
            laps += cutter.laps;
            remarks.extend(cutter.remarks().map(|remark| remark.about(track.log)));
            let mut distances: Vec<f64> =
                track.samples.iter().map(|it| it.distance.into()).collect();
            let off_route = quantile(&mut distances, 0.5).unwrap_or_default();
            Ok(CutTrack { runs, off_route, jitter: None })
        };
        let tracks = self.tracks.iter().map(of_track).collect::<Result<_, ImportError>>()?;
        Ok((tracks, laps))
    }

    fn one_for_each<'a>(
        &self,
        values: &'a [Number],
        noun: &str,
    ) -> Result<impl Iterator<Item = Option<&'a Number>> + use<'a>, ImportError> {
        if values.len() > 1 && values.len() != self.tracks.len() {
            let given = count(values.len(), noun);
            let agents = count(self.tracks.len(), "agent");
            return Err(ImportError::new(format!("{given} were given, but the log has {agents}")));
        }
        Ok(values.iter().cycle().map(Some).chain(std::iter::repeat(None)))
    }

    fn alignment(&self, excerpt: &Excerpt) -> Result<Alignment, ImportError> {
        let Range { start, end } = self.times();
        let duration = end - &start;
        if duration.is_zero() {
            return Err(ImportError::new("all the samples are at one time"));
        }
        let from = excerpt.from_time.clone().unwrap_or_default().max(Number::ZERO);
        let to = excerpt.to_time.as_ref().map_or(&duration, |to| to.min(&duration));
        if *to <= from {
            let cause = format!(
                "the range of time leaves nothing; it counts from the first sample, and the last is at {}",
                duration.measured()
            );
            return Err(ImportError::new(cause).with_remedies([Remedy::OtherTimes]));
        }
        let (on_fence, watched) = self.stretches(excerpt)?;
        let fence =
            Fence::new(excerpt.kind, &on_fence.end - &on_fence.start).map_err(ImportError::new)?;
        let zone = (watched != on_fence)
            .then(|| Zone::new(watched.start - &on_fence.start, watched.end - &on_fence.start));
        Ok(Alignment {
            wrapped_within: fence
                .is_circular()
                .then(|| wrapped_within(&self.tracks, fence.length()))
                .flatten(),
            is_confined: !fence.is_circular()
                && !matches!(excerpt.extent, FencePlacement::Length(_)),
            zone: zone.transpose().map_err(ImportError::new)?,
            horizon: to - &from,
            origin: Point::new(start + from, on_fence.start),
            fence,
        })
    }

    /// In the log's coordinate: the fence, and the part of it that is watched.
    fn stretches(&self, excerpt: &Excerpt) -> Result<(Range<Number>, Range<Number>), ImportError> {
        let whole = |length: &Number| (Number::ZERO..length.clone(), Number::ZERO..length.clone());
        let is_circular = excerpt.kind != FenceKind::Segment;
        let stretch = match (&excerpt.extent, self.route_length()) {
            (FencePlacement::Length(length), None) | (FencePlacement::WholeRoute, Some(length)) => {
                return Ok(whole(length));
            }
            (FencePlacement::Length(_), Some(_)) => {
                return Err(ImportError::new("the route gives the length"));
            }
            (FencePlacement::WholeRoute, None) => {
                return Err(ImportError::new("the fence needs a length, a stretch or a route"));
            }
            (FencePlacement::Stretch(stretch), _) if stretch.is_empty() => {
                return Err(ImportError::new(
                    "the range of positions must run from a lower one to a higher one",
                )
                .with_remedies([Remedy::OtherStretch]));
            }
            (FencePlacement::Stretch(stretch), _) => stretch.clone(),
        };
        if let Some(length) = self.route_length() {
            let last =
                if is_circular { (&stretch.start).min(length) + length } else { length.clone() };
            if stretch.start.is_negative() || stretch.start > *length || stretch.end > last {
                return Err(ImportError::new(format!(
                    "the range of positions is off the route, which runs from 0 to {}",
                    length.measured()
                ))
                .with_remedies([Remedy::OtherStretch]));
            }
            if is_circular {
                return Ok((whole(length).0, stretch));
            }
        }
        // An agent just beyond an end of a segment still sees some of it, so the fence must reach that far.
        let sight = excerpt.sights.iter().max().filter(|sight| sight.is_positive() && !is_circular);
        let on_fence = sight.map_or(stretch.clone(), |sight| {
            let Range { start: low, end: high } = self.positions();
            low.clamp(&stretch.start - sight, stretch.start.clone())
                ..high.clamp(stretch.end.clone(), &stretch.end + sight)
        });
        Ok((on_fence, stretch))
    }
}

impl Measured {
    /// The part of the route that is the fence.
    fn route_of(&self, alignment: &Alignment) -> Result<Route, ImportError> {
        if *alignment.fence.length() == self.length {
            return Ok(self.route.clone());
        }
        let start = alignment.origin.position.to_f64();
        let end = start + alignment.fence.length().to_f64();
        let surface = self.route.surface();
        // A hundred-millionth of a degree is about a millimetre.
        let precision = if surface == Surface::Earth {
            Number::power_of_ten(-8)
        } else {
            precision(&self.course)
        };
        let places = self.course.places_within(start / self.scale..end / self.scale);
        let points = places.into_iter().map(|place| place.map(|value| rounded(value, &precision)));
        Route::new(surface, points.collect()).map_err(ImportError::new)
    }
}

/// An agent of a finite schedule is there only for the time of its path, so each path gets one.
fn agents(
    name: &str,
    paths: Vec<Path>,
    speed: Option<&Number>,
    sight: Option<&Number>,
) -> Result<Vec<Agent>, ImportError> {
    let speed = speed.cloned().unwrap_or_else(|| {
        let legs = paths.iter().flat_map(Path::legs);
        legs.fold(
            Number::ZERO,
            |top, leg| if leg.is_faster_than(&top) { leg.velocity().abs() } else { top },
        )
    });
    let numbers =
        paths.iter().flat_map(Path::points).flat_map(|point| [&point.time, &point.position]);
    if numbers.chain([&speed]).any(|number| number.digits() > MAX_DIGITS) {
        let cause = format!(
            "the path of `{}` is past the limit of {MAX_DIGITS} digits in a number",
            shorten(name)
        );
        return Err(ImportError::new(cause));
    }
    let agent = |path| {
        let mut agent =
            Agent::new(speed.clone(), path)?.with_sight(sight.cloned().unwrap_or_default())?;
        agent.name = Some(name.to_owned());
        Ok::<_, ScheduleError>(agent)
    };
    paths.into_iter().map(agent).collect::<Result<_, _>>().map_err(ImportError::new)
}
