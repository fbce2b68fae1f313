//! A schedule and its coverage in floats, ready to be drawn at any zoom.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::geometry::thinned;
use super::haze::Haze;
use super::patch::Patch;
use super::shade::Shades;
use super::track::MAX_COPIES;
use super::{
    Axis, Colouring, Lineup, Shade, Span, SpeedClass, Spot, Track, Unit, Units, View, Zoning,
};
use crate::coverage::{Analyser, AnalysisError, Coverage, Progress, Region, Regions, Scope};
use crate::number::Number;
use crate::schedule::{Problem, Schedule, Shift, Violation};

/// The most legs that zooming out may bring into view, unless one period has more.
const LEGS_IN_VIEW: f64 = 30_000.0;

/// The most idle times that the first view is tall.
const GAPS_IN_VIEW: f64 = 64.0;

/// The first view takes in a whole period unless some path repeats or laps more often than the first
/// of these in it. That is enough for `harmonic-32`. Otherwise it shows as many repeats as the second.
const MOST_REPEATS_IN_A_PERIOD: f64 = 40.0;
const REPEATS_IN_VIEW: f64 = 12.0;

/// Which of the uncovered regions a diagram holds.
#[derive(Clone, Debug)]
pub(crate) enum Uncovered {
    All,
    /// None yet.
    Awaited,
    /// They are very many, and it holds those that this view shows.
    Within(View),
    /// Even one view has too many, and a picture stands for them.
    Haze(Haze),
}

/// Diagrams of one edition differ only in their targets and uncovered regions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edition(u64);

impl Edition {
    fn next() -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Self(COUNT.fetch_add(1, Relaxed))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Diagram {
    pub(crate) edition: Edition,
    pub(crate) schedule: Schedule,
    hidden: BTreeSet<usize>,
    /// `None` in a sketch, which shows the paths alone.
    pub(crate) coverage: Option<Coverage>,
    exact_span: Number,
    pub(crate) units: Units,
    pub(crate) length: f64,
    /// The period or the horizon.
    pub(crate) span: f64,
    /// What carries one period to the next.
    pub(super) repeat: Option<Spot>,
    pub(crate) idle_time: Option<f64>,
    /// The schedule's own, or else an idle time above 0. A zone may have another.
    pub(crate) target: Option<f64>,
    pub(crate) zoning: Zoning,
    pub(crate) tracks: Vec<Arc<Track>>,
    shades: Arc<OnceLock<Shades>>,
    pub(crate) uncovered: Uncovered,
    pub(crate) patches: Vec<Patch>,
    pub(crate) critical_points: Arc<[Spot]>,
    pub(crate) critical_stretches: Arc<[[Spot; 2]]>,
}

impl Diagram {
    /// What has not changed is taken over from an `earlier` diagram.
    pub(crate) fn new(
        lineup: impl Into<Lineup>,
        coverage: Coverage,
        earlier: Option<&Self>,
    ) -> Self {
        let lineup = lineup.into();
        let span = coverage.period().or(lineup.schedule.horizon()).unwrap_or(&Number::ONE).clone();
        let mut diagram = Self::of_paths(lineup, span, coverage.idle_time().finite(), earlier);
        let units = &diagram.units;
        diagram.repeat = coverage.repeat().map(|repeat| units.displacement(&repeat.shift()));
        diagram.patches =
            coverage.uncovered().iter().map(|region| Patch::new(region, units)).collect();
        let analysed = earlier.filter(|earlier| earlier.coverage.is_some());
        if let Some(earlier) = analysed.filter(|earlier| diagram.differs_only_in_targets(earlier)) {
            (diagram.edition, diagram.shades) = (earlier.edition, earlier.shades.clone());
            diagram.critical_points = earlier.critical_points.clone();
            diagram.critical_stretches = earlier.critical_stretches.clone();
        } else {
            let (points, stretches) = coverage.critical_unsorted();
            diagram.critical_points = points.map(|point| units.spot(point)).collect();
            diagram.critical_stretches =
                stretches.map(|ends| ends.each_ref().map(|end| units.spot(end))).collect();
        }
        Self { coverage: Some(coverage), ..diagram }
    }

    fn differs_only_in_targets(&self, other: &Self) -> bool {
        let apart_from_targets = |diagram: &Self| {
            // A track is shared only while its agent is the same, abilities included.
            let Problem { fence, zones, target: _, horizon, team: _ } = diagram.schedule.problem();
            let places: Vec<_> =
                zones.iter().map(|zone| (zone.from().clone(), zone.to().clone())).collect();
            (fence, places, horizon)
        };
        self.tracks.iter().map(Arc::as_ptr).eq(other.tracks.iter().map(Arc::as_ptr))
            && (&self.hidden, &self.units) == (&other.hidden, &other.units)
            && apart_from_targets(self) == apart_from_targets(other)
    }

    /// The same for a coverage whose regions have not been worked out.
    pub(crate) fn of_verdict(
        lineup: impl Into<Lineup>,
        coverage: Coverage,
        earlier: Option<&Self>,
    ) -> Self {
        let uncovered = if coverage.meets_target() == Some(false) {
            Uncovered::Awaited
        } else {
            Uncovered::All
        };
        Self { uncovered, ..Self::new(lineup, coverage, earlier) }
    }

    /// The same with all its regions, unless there are more than `most`.
    pub(crate) fn with_all_regions(
        &self,
        analyser: &mut Analyser,
        most: usize,
        progress: &Progress,
    ) -> Result<Option<Self>, AnalysisError> {
        Ok(match analyser.regions(&self.schedule, &Scope::Everywhere, most, progress)? {
            Regions::Found(regions) => Some(self.with(regions, Uncovered::All)),
            Regions::TooMany => None,
        })
    }

    /// The same with the regions near a view, or a haze if there are more than `most` of those.
    pub(crate) fn with_regions_near(
        &self,
        view: View,
        analyser: &mut Analyser,
        most: usize,
        progress: &Progress,
    ) -> Result<Self, AnalysisError> {
        // A little more than is in view, so that a short pan needs nothing new.
        let wider = view.padded(Spot::new(view.times.size(), view.positions.size()) * 0.2);
        let [low, _, high, _] =
            wider.corners().map(|corner| self.units.simplest(corner, Spot::default()));
        let scope =
            Scope::Within { times: low.time..high.time, positions: low.position..high.position };
        Ok(match analyser.regions(&self.schedule, &scope, most, progress)? {
            Regions::Found(regions) => self.with(regions, Uncovered::Within(wider)),
            Regions::TooMany => self.with(Vec::new(), Uncovered::Haze(Haze::new(self, view))),
        })
    }

    fn with(&self, regions: Vec<Region>, uncovered: Uncovered) -> Self {
        let patches = regions.iter().map(|region| Patch::new(region, &self.units)).collect();
        let coverage = self.coverage.as_ref().map(|coverage| coverage.with_regions(regions));
        Self { coverage, uncovered, patches, ..self.clone() }
    }

    /// What can be drawn while the analysis is under way, or if it fails.
    pub(crate) fn sketch(lineup: impl Into<Lineup>, earlier: Option<&Self>) -> Self {
        let lineup = lineup.into();
        let schedule = &lineup.schedule;
        let own_periods = || {
            schedule
                .agents()
                .filter_map(|agent| schedule.cycle_of(&agent.path))
                .map(|cycle| cycle.time)
                .max()
        };
        let span = schedule
            .horizon()
            .or(earlier.map(|earlier| &earlier.exact_span))
            .cloned()
            .or_else(own_periods);
        Self::of_paths(lineup, span.unwrap_or(Number::ONE), None, earlier)
    }

    fn of_paths(
        lineup: Lineup,
        exact_span: Number,
        idle_time: Option<&Number>,
        earlier: Option<&Self>,
    ) -> Self {
        let Lineup { schedule, hidden } = lineup;
        let units = Units {
            time: Unit::suiting(&exact_span, earlier.map(|earlier| &earlier.units.time)),
            position: Unit::suiting(
                schedule.fence.length(),
                earlier.map(|earlier| &earlier.units.position),
            ),
        };
        let earlier = earlier.filter(|earlier| {
            earlier.units == units
                && earlier.schedule.fence == schedule.fence
                && earlier.schedule.is_periodic() == schedule.is_periodic()
        });
        let tracks = schedule.agents.iter().enumerate().map(|(index, agent)| {
            let kept = earlier
                .and_then(|earlier| earlier.tracks.get(index))
                .filter(|track| Arc::ptr_eq(&track.agent, agent));
            kept.cloned().unwrap_or_else(|| Arc::new(Track::new(&schedule, agent, &units)))
        });
        let span = units.time.float(&exact_span);
        let target = schedule.target().or(idle_time.filter(|time| time.is_positive()));
        let idle_time = idle_time.map(|time| units.time.float(time));
        Self {
            length: units.position.float(schedule.fence.length()),
            repeat: schedule.is_periodic().then_some(Spot::new(span, 0.0)),
            target: target.map(|time| units.time.float(time)),
            zoning: Zoning::new(&schedule, &units, idle_time),
            tracks: tracks.collect(),
            edition: Edition::next(),
            shades: Arc::default(),
            coverage: None,
            idle_time,
            uncovered: Uncovered::All,
            patches: Vec::new(),
            critical_points: Arc::default(),
            critical_stretches: Arc::default(),
            span,
            exact_span,
            schedule,
            hidden,
            units,
        }
    }

    pub(crate) fn lineup(&self) -> Lineup {
        Lineup { schedule: self.schedule.clone(), hidden: self.hidden.clone() }
    }

    /// All but the agents that are hidden.
    pub(crate) fn shown_tracks(&self) -> impl Iterator<Item = (usize, &Track)> {
        self.tracks
            .iter()
            .map(Arc::as_ref)
            .enumerate()
            .filter(|(agent, _)| !self.hidden.contains(agent))
    }

    fn shades(&self) -> &Shades {
        self.shades.get_or_init(|| Shades::of(&self.schedule, &self.hidden))
    }

    pub(crate) fn colouring(&self, chosen: Option<Colouring>) -> Colouring {
        self.shades().colouring(chosen)
    }

    pub(crate) fn shade(&self, agent: usize, chosen: Option<Colouring>) -> Shade {
        self.shades().shade(&self.schedule, agent, chosen)
    }

    /// What the colours stand for when they go by speed, and otherwise nothing.
    pub(crate) fn speed_key(&self, chosen: Option<Colouring>) -> &[SpeedClass] {
        if self.colouring(chosen) == Colouring::Speed { self.shades().classes() } else { &[] }
    }

    pub(crate) fn violations(&self) -> &[Violation] {
        self.coverage.as_ref().map_or(&[], Coverage::violations)
    }

    pub(crate) fn unvisited(&self) -> &[Range<Number>] {
        self.coverage.as_ref().map_or(&[], Coverage::unvisited)
    }

    /// After how many periods the drift adds up to whole laps, if that can be counted.
    pub(super) fn periods_to_return(&self) -> Option<usize> {
        (self.coverage.as_ref()?.drift()? / self.schedule.fence.length()).denominator().to_usize()
    }

    pub(crate) fn fence(&self) -> Span {
        Span::new(0.0, self.length)
    }

    /// The part of a view that is on the fence and within the horizon.
    pub(crate) fn field(&self, view: View) -> View {
        let times = if self.repeat.is_some() {
            view.times
        } else {
            view.times.meet(Span::new(0.0, self.span))
        };
        View { times, positions: view.positions.meet(self.fence()) }
    }

    /// The part of a view that holds the paths once: on a segment they may stray off the fence.
    pub(crate) fn stage(&self, view: View) -> View {
        if self.schedule.fence.is_circular() {
            View { times: view.times, ..self.field(view) }
        } else {
            view
        }
    }

    /// Whether any agent that is shown has sight.
    pub(crate) fn has_sight(&self) -> bool {
        self.tracks.iter().any(|track| track.sight > 0.0)
    }

    /// The time by which a view or a playback is measured: above 0, and as a rule the idle time.
    pub(crate) fn typical_gap(&self) -> f64 {
        let Some(idle_time) = self.idle_time else { return self.target.unwrap_or(self.span) };
        if self.schedule.zones().is_empty() && !self.has_sight() {
            return idle_time;
        }
        // Zones and sight can bring the idle time down to 0 while the paths take as long as ever.
        let speed =
            |track: &Arc<Track>| track.travel / track.cycle.map_or(self.span, |cycle| cycle.time);
        let round = self.length / self.tracks.iter().map(speed).sum::<f64>();
        idle_time.max(round.min(self.span))
    }

    /// The whole fence, for enough periods to show the pattern but never so many that it smears.
    pub(crate) fn overview(&self) -> View {
        let mut duration = self.span;
        if self.repeat.is_some() {
            let gap = self.typical_gap();
            let quickest =
                self.tracks.iter().filter_map(|track| track.beat()).fold(f64::INFINITY, f64::min);
            let clear = REPEATS_IN_VIEW * quickest;
            let periods = (3.9 * gap / self.span).ceil().min((clear / self.span).floor()).max(1.0);
            duration = if self.span > MOST_REPEATS_IN_A_PERIOD * quickest {
                clear
            } else {
                self.span * periods
            };
            duration = duration.min(GAPS_IN_VIEW * gap).min(self.longest_view());
        }
        View { times: Span::new(0.0, duration), positions: self.fence() }
    }

    pub(crate) fn legs_within(&self, duration: f64) -> f64 {
        self.tracks.iter().map(|track| track.legs_within(duration)).sum()
    }

    /// The longest time that is worth showing at once.
    pub(crate) fn longest_view(&self) -> f64 {
        let affordable = LEGS_IN_VIEW / self.legs_within(self.span).max(1.0);
        self.span * if self.repeat.is_some() { affordable.clamp(1.25, 200.0) } else { 4.0 }
    }

    /// The offsets that bring something from the first period and lap into a view.
    pub(crate) fn offsets(&self, bounds: View, view: View) -> impl Iterator<Item = Spot> + use<> {
        let periods = self.repeat.map(|repeat| {
            thinned(bounds.times.steps_into(view.times, repeat.time), MAX_COPIES)
                .map(move |n| repeat * n as f64)
        });
        let once = (self.repeat.is_none() && bounds.times.overlaps(view.times)).then(Spot::default);
        let (lap, circular) = (self.length, self.schedule.fence.is_circular());
        periods.into_iter().flatten().chain(once).flat_map(move |offset| {
            let laps = thinned(
                bounds.positions.shifted(offset.position).steps_into(view.positions, lap),
                MAX_COPIES,
            );
            laps.filter(move |&n| circular || n == 0)
                .map(move |n| offset + Spot::new(0.0, lap * n as f64))
        })
    }

    /// The region at a spot, or a tiny one within `reach`, with the offset of that copy.
    pub(crate) fn patch_at(&self, spot: Spot, reach: Spot) -> Option<(usize, Spot)> {
        let near = View::around([spot].into_iter()).padded(reach);
        self.patches.iter().enumerate().find_map(|(index, patch)| {
            let is_tiny = patch.bounds.times.size() < 2.0 * reach.time
                || patch.bounds.positions.size() < 2.0 * reach.position;
            let hit = self
                .offsets(patch.bounds, near)
                .find(|&offset| is_tiny || patch.contains(spot - offset));
            hit.map(|offset| (index, offset))
        })
    }

    /// The critical point that is nearest a spot and within `reach`, by its place in the coverage's
    /// list, with the offset of that copy.
    pub(crate) fn critical_point_at(&self, spot: Spot, reach: Spot) -> Option<(usize, Spot)> {
        let (near, coverage) =
            (View::around([spot].into_iter()).padded(reach), self.coverage.as_ref()?);
        let copies = self.offsets(self.first_period(), near).flat_map(|offset| {
            let points = self.critical_points.iter().map(move |&point| point + offset).enumerate();
            points.filter(|&(_, point)| near.contains(point)).map(move |(index, point)| {
                let away = point - spot;
                ((away.time / reach.time).hypot(away.position / reach.position), index, offset)
            })
        });
        let (_, index, offset) = copies.min_by(|one, other| one.0.total_cmp(&other.0))?;
        // The floats may be those of an earlier coverage, which need not list them in this order.
        let exact = || coverage.critical_unsorted().0;
        let mut likeliest_first = exact().nth(index).into_iter().chain(exact());
        let point =
            likeliest_first.find(|point| self.units.spot(point) == self.critical_points[index])?;
        Some((coverage.critical_points().binary_search(point).ok()?, offset))
    }

    /// The copy of a spot that is on a circle, either edge included. On a segment it is the spot itself.
    pub(crate) fn onto_the_fence(&self, spot: Spot) -> Spot {
        let stays = !self.schedule.fence.is_circular()
            || self.fence().padded(self.length * 1e-12).contains(spot.position);
        if stays { spot } else { Spot { position: spot.position.rem_euclid(self.length), ..spot } }
    }

    /// Whether a critical point is drawn within `reach` of a spot, unless there are too many to ask.
    pub(crate) fn is_critical(&self, spot: Spot, reach: Spot) -> bool {
        let (near, period) = (View::around([spot].into_iter()).padded(reach), self.first_period());
        self.critical_points.len() <= 1000
            && self.offsets(period, near).any(|offset| {
                self.critical_points.iter().any(|&point| near.contains(point + offset))
            })
    }

    pub(super) fn first_period(&self) -> View {
        View { times: Span::new(0.0, self.span), positions: self.fence() }
    }

    /// The exact value of one of [`Self::offsets`].
    pub(crate) fn exact_offset(&self, offset: Spot) -> Shift {
        let periods = (offset.time / self.span).round();
        let laps = ((offset.position - self.repeat.unwrap_or_default().position * periods)
            / self.length)
            .round();
        let shift = self
            .coverage
            .as_ref()
            .and_then(Coverage::repeat)
            .map(|repeat| repeat.shift().times(&(periods as i64).into()))
            .unwrap_or_default();
        &shift + &Shift::in_position(self.schedule.fence.length() * laps as i64)
    }

    pub(crate) fn time_axis(&self) -> Axis {
        Axis::new("time", &self.units.time, &self.exact_span, self.repeat.is_none())
    }

    pub(crate) fn position_axis(&self) -> Axis {
        let fence = &self.schedule.fence;
        let mut axis = Axis::new("position", &self.units.position, fence.length(), true);
        if fence.is_circular() {
            axis.title += " (the edges join)";
        }
        axis
    }
}
