//! A schedule and its coverage in floats, ready to be drawn at any zoom.
//!
//! `units.rs` converts the numbers, `track.rs` holds one path and `float_region.rs` one uncovered region.
//! Read this file first.

mod copies;
pub(super) mod float_region;
pub(super) mod haze;
pub(super) mod lineup;
mod overview;
pub(super) mod shade;
pub(super) mod track;
pub(super) mod units;
pub(super) mod zoning;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::{
    Axis, Colouring, FloatPoint, Lineup, Map, Shade, Span, SpeedClass, Track, Unit, Units, View,
    Zoning,
};
use crate::control::Control;
use crate::coverage::{Analyser, AnalysisError, Coverage, Region, Regions, Scope};
use crate::figure::Style;
use crate::figure::unit_ticks::AxisUnits;
use crate::number::Number;
use crate::schedule::{Agent, Problem, Schedule, Violation};
use crate::units::Notation;
use float_region::FloatRegion;
use haze::Haze;
use shade::Shades;

/// Which of the uncovered regions a diagram holds.
#[derive(Clone, Debug)]
pub(crate) enum Uncovered {
    All,
    /// The regions have not been worked out yet.
    Awaited,
    /// The regions are very many, and the diagram holds those that this view shows.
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
    /// The period or the horizon. If nobody ever moves, it is a time that suits the problem.
    pub(crate) span: f64,
    /// What carries one period to the next.
    pub(crate) repeat: Option<FloatPoint>,
    pub(crate) idle_time: Option<f64>,
    /// The schedule's own, or else an idle time above 0. A zone may have another.
    pub(crate) target: Option<f64>,
    pub(crate) zoning: Zoning,
    pub(crate) tracks: Vec<Arc<Track>>,
    shades: Arc<OnceLock<Shades>>,
    map: Arc<OnceLock<Map>>,
    pub(crate) uncovered: Uncovered,
    pub(crate) float_regions: Vec<FloatRegion>,
    pub(crate) critical_points: Arc<[FloatPoint]>,
    pub(crate) critical_stretches: Arc<[[FloatPoint; 2]]>,
}

impl Diagram {
    /// What has not changed is taken over from an `earlier` diagram.
    pub(crate) fn new(
        lineup: impl Into<Lineup>,
        coverage: Coverage,
        earlier: Option<&Self>,
    ) -> Self {
        let lineup = lineup.into();
        let period = coverage.period().or(lineup.schedule.horizon()).cloned();
        let span = span_at_rest(&lineup.schedule).or(period).unwrap_or(Number::ONE);
        let mut diagram = Self::of_paths(lineup, span, coverage.idle_time().finite(), earlier);
        let units = &diagram.units;
        diagram.repeat = (coverage.drift())
            .map(|drift| FloatPoint::new(diagram.span, units.position.float(drift)));
        diagram.float_regions = diagram.in_floats(coverage.uncovered());
        let analysed = earlier.filter(|earlier| earlier.coverage.is_some());
        if let Some(earlier) = analysed.filter(|earlier| diagram.differs_only_in_targets(earlier)) {
            (diagram.edition, diagram.shades) = (earlier.edition, earlier.shades.clone());
            diagram.critical_points = earlier.critical_points.clone();
            diagram.critical_stretches = earlier.critical_stretches.clone();
        } else {
            let (points, stretches) = coverage.critical_unsorted();
            diagram.critical_points = points.map(|point| units.to_float(point)).collect();
            diagram.critical_stretches =
                stretches.map(|ends| ends.each_ref().map(|end| units.to_float(end))).collect();
        }
        Self { coverage: Some(coverage), ..diagram }
    }

    fn in_floats(&self, regions: &[Region]) -> Vec<FloatRegion> {
        let regions = regions.iter().map(|region| FloatRegion::new(region, &self.units));
        if is_at_rest(&self.schedule) {
            regions.map(|region| region.lasting(self.span)).collect()
        } else {
            regions.collect()
        }
    }

    /// Whether nobody ever moves, so that the span is no period but only a scale for time.
    pub(crate) fn is_at_rest(&self) -> bool {
        is_at_rest(&self.schedule)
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

    /// The diagram of a coverage whose regions have not been worked out.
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

    /// This diagram with all its regions, unless there are more than `most`.
    pub(crate) fn with_all_regions(
        &self,
        analyser: &mut Analyser,
        most: usize,
        control: &Control,
    ) -> Result<Option<Self>, AnalysisError> {
        Ok(match analyser.regions(&self.schedule, &Scope::Everywhere, most, control)? {
            Regions::Found(regions) => Some(self.with(regions, Uncovered::All)),
            Regions::TooMany => None,
        })
    }

    /// This diagram with the regions near a view, or a haze if there are more than `most` of those.
    pub(crate) fn with_regions_near(
        &self,
        view: View,
        analyser: &mut Analyser,
        most: usize,
        control: &Control,
    ) -> Result<Self, AnalysisError> {
        // A little more than is in view, so that a short pan needs nothing new.
        let wider = view.padded(FloatPoint::new(view.times.size(), view.positions.size()) * 0.2);
        let [low, _, high, _] =
            wider.corners().map(|corner| self.units.simplest(corner, FloatPoint::default()));
        let scope =
            Scope::Within { times: low.time..high.time, positions: low.position..high.position };
        Ok(match analyser.regions(&self.schedule, &scope, most, control)? {
            Regions::Found(regions) => self.with(regions, Uncovered::Within(wider)),
            Regions::TooMany => {
                self.with(Vec::new(), Uncovered::Haze(Haze::new(self, view, control)?))
            }
        })
    }

    fn with(&self, regions: Vec<Region>, uncovered: Uncovered) -> Self {
        let float_regions = self.in_floats(&regions);
        let coverage = self.coverage.as_ref().map(|coverage| coverage.with_regions(regions));
        Self { coverage, uncovered, float_regions, ..self.clone() }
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
        let known = schedule.horizon().or(earlier.map(|earlier| &earlier.exact_span));
        let span = span_at_rest(schedule).or(known.cloned()).or_else(own_periods);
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
        let shape = |schedule: &Schedule| {
            let points = schedule.route.as_ref().map(|route| route.points().as_ptr());
            (points, schedule.fence.is_circular())
        };
        let of_this_shape = earlier.filter(|earlier| shape(&earlier.schedule) == shape(&schedule));
        let map = of_this_shape.map(|earlier| earlier.map.clone()).unwrap_or_default();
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
            repeat: schedule.is_periodic().then_some(FloatPoint::new(span, 0.0)),
            target: target.map(|time| units.time.float(time)),
            zoning: Zoning::new(&schedule, &units, idle_time),
            tracks: tracks.collect(),
            edition: Edition::next(),
            shades: Arc::default(),
            map,
            coverage: None,
            idle_time,
            uncovered: Uncovered::All,
            float_regions: Vec::new(),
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

    /// The fence's real shape, if the schedule has a route.
    pub(crate) fn map(&self) -> Option<&Map> {
        let route = self.schedule.route.as_ref()?;
        Some(self.map.get_or_init(|| Map::new(route, self.schedule.fence.is_circular())))
    }

    /// The time against which a wait is coloured. Without a target the idle time stands in, which can be 0.
    pub(super) fn due(&self, target: Option<f64>) -> f64 {
        target.filter(|&time| time > 0.0).unwrap_or(self.span)
    }

    /// The agents that are shown, with those of one name together.
    pub(crate) fn namesakes(&self) -> Vec<Vec<usize>> {
        let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (agent, _) in self.shown_tracks() {
            groups.entry(self.shades().place(agent)).or_default().push(agent);
        }
        groups.into_values().collect()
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

    pub(super) fn speed_classes(&self) -> &[SpeedClass] {
        self.shades().classes()
    }

    /// What the colours stand for when they go by speed, and otherwise nothing.
    pub(crate) fn speed_key(&self, chosen: Option<Colouring>) -> &[SpeedClass] {
        if self.colouring(chosen) == Colouring::Speed { self.speed_classes() } else { &[] }
    }

    pub(crate) fn violations(&self) -> &[Violation] {
        self.coverage.as_ref().map_or(&[], Coverage::violations)
    }

    pub(crate) fn unvisited(&self) -> &[Range<Number>] {
        self.coverage.as_ref().map_or(&[], Coverage::unvisited)
    }

    /// After how many periods the drift adds up to whole laps, if that can be counted.
    pub(crate) fn periods_to_return(&self) -> Option<usize> {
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

    /// Whether the whole fence is watched alike, by agents without sight.
    pub(crate) fn is_ideal(&self) -> bool {
        self.schedule.zones().is_empty() && !self.has_sight()
    }

    /// Whether any agent that is shown has sight.
    pub(crate) fn has_sight(&self) -> bool {
        self.tracks.iter().any(|track| track.sight > 0.0)
    }

    pub(crate) fn time_axis(&self) -> Axis {
        Axis::new("time", &self.units.time, &self.exact_span, self.repeat.is_none()).with_units(
            self.schedule.units.as_ref().map(|units| AxisUnits::Time(units.start.clone())),
        )
    }

    /// A float's time in words.
    pub(crate) fn duration(&self, time: f64) -> String {
        if self.schedule.has_units() && time.is_finite() {
            self.schedule.notation().duration(&self.units.time.simplest(time, time.abs() * 1e-12))
        } else {
            self.units.time.brief(time)
        }
    }

    /// How values are written in a style. A paper keeps them exact, and so has no units.
    pub(super) fn notation(&self, style: &Style) -> Notation {
        let decimals = self.schedule.decimals.clone();
        if style.for_paper {
            Notation::new(None, false, decimals)
        } else {
            self.schedule.notation()
        }
    }

    /// The axis of positions, with a title that does not say whether the fence is a circle.
    pub(super) fn plain_position_axis(&self) -> Axis {
        Axis::new("position", &self.units.position, self.schedule.fence.length(), true)
            .with_units(self.schedule.has_units().then_some(AxisUnits::Metres))
    }

    pub(crate) fn position_axis(&self) -> Axis {
        let mut axis = self.plain_position_axis();
        if self.schedule.fence.is_circular() {
            axis.title += " (the edges join)";
        }
        axis
    }
}

fn is_at_rest(schedule: &Schedule) -> bool {
    schedule.is_periodic() && !schedule.agents().any(|agent| agent.path.moves())
}

/// The scale of time for a schedule in which nobody moves, and which so has no period of its own:
/// the longest target, or else the time in which the fastest agent would pass the fence.
fn span_at_rest(schedule: &Schedule) -> Option<Number> {
    let crossing = || {
        let fastest = schedule.agents().map(Agent::speed).max().filter(|speed| speed.is_positive());
        schedule.fence.length() / fastest.unwrap_or(&Number::ONE)
    };
    is_at_rest(schedule).then(|| schedule.targets().max().cloned().unwrap_or_else(crossing))
}
