//! Moving breakpoints by the pointer or the arrow keys.
//!
//! One breakpoint, the anchor, is snapped, and all the others move by exactly the same shift, so
//! that nothing deforms. Each rule is then a half-plane that the anchor must stay in.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::edit::period::lengthening::Lengthening;
use crate::edit::snap::allowed_region::{AllowedRegion, ExactLine};
use crate::edit::snap::pointing::Pointing;
use crate::edit::snap::{Guide, HOME_REACH, Snapper};
use crate::edit::{
    Aids, Cause, Document, EditResult, Handle, Hit, Landing, Obstacle, Picker, Pointer, Refusal,
    Selection, SnapKind, State,
};
use crate::figure::{Diagram, FloatPoint, Projection};
use crate::number::Number;
use crate::schedule::{FenceKind, Point, Schedule, Shift};

/// A drag leaves each leg about so many pixels of time, so that its ends can still be told apart.
const SHORTEST_LEG: f64 = 3.0;

/// The most lines that attract a drag. A large selection has so many that they would attract everywhere.
const MAX_GUIDES: usize = 24;

/// What a drag takes hold of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grip {
    /// The breakpoint or the leg; or the whole selection, if it is part of that.
    Part,
    /// That and all later breakpoints of the path, which changes a periodic path's period.
    AndLater,
    WholePath,
}

/// Whether one breakpoint follows the shift in time, and in position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Follows {
    time: bool,
    position: bool,
}

impl Follows {
    const WHOLLY: Self = Self { time: true, position: true };
}

/// The breakpoints of one agent as they were at the start, and which of them move.
#[derive(Debug)]
struct Moved {
    speed: Number,
    points: Vec<Point>,
    follows: Vec<Follows>,
}

#[derive(Debug)]
pub(crate) struct Drag {
    /// The diagram from before the drag, so that what moves does not snap to itself.
    diagram: Arc<Diagram>,
    moved: BTreeMap<usize, Moved>,
    /// The copy of a breakpoint that is snapped, and which breakpoint it is.
    pub(crate) anchor: Point,
    pub(crate) handle: Handle,
    /// The displacement from the pointer to the anchor.
    reach: FloatPoint,
    guides: Vec<Guide>,
    lengthening: Option<Lengthening>,
    pub(crate) allowed_region: AllowedRegion,
    pub(crate) landing: Landing,
}

impl Drag {
    /// Begins a drag, and selects what will move. `pressed` is where the pointer went down.
    pub(crate) fn begin(
        document: &mut Document,
        diagram: Arc<Diagram>,
        hit: Hit,
        grip: Grip,
        pressed: &Pointing,
    ) -> Self {
        let Pointing { projection, aids, .. } = *pressed;
        let schedule = &diagram.schedule;
        let agent = hit.agent;
        let path = &schedule.agents[agent].path;
        let ends = hit.index..=(hit.index + usize::from(hit.is_leg)).min(path.legs().len());
        let mut handles: BTreeSet<Handle> =
            ends.map(|index| schedule.handle(agent, index)).collect();
        let takes_later = grip == Grip::AndLater && hit.index > 0;
        if grip != Grip::Part {
            handles = schedule
                .handles_of(agent)
                .filter(|handle| !takes_later || handle.index >= hit.index)
                .collect();
        } else if handles.is_subset(document.selection().handles()) {
            handles.clone_from(document.selection().handles());
        }
        let mut moved = moved(document.schedule(), &handles);
        let anchor = hit.point(&diagram, hit.index);
        if takes_later && schedule.is_periodic() {
            // The period changes, so the repeat under the pointer becomes the one that stays put.
            let here = schedule.shift_at(path, &anchor.time);
            let mut follows: Vec<Follows> = (0..path.points().len())
                .map(|index| if index < hit.index { Follows::default() } else { Follows::WHOLLY })
                .collect();
            follows[0].position = !schedule.fence.is_circular();
            moved.insert(
                agent,
                Moved {
                    speed: schedule.agents[agent].speed().clone(),
                    points: path.shifted(&here).points().to_vec(),
                    follows,
                },
            );
        }
        document.select(Selection::of(handles));
        // A breakpoint goes to the pointer, and a leg keeps its place under it.
        let reach = if hit.is_leg {
            diagram.units.to_float(&anchor) - pressed.point()
        } else {
            FloatPoint::default()
        };
        let handle = Handle { agent, index: hit.index };
        Self {
            lengthening: takes_later.then(|| Lengthening::of(document.state(), agent)).flatten(),
            ..Self::new(diagram, &projection, moved, (handle, anchor), reach, aids)
        }
    }

    fn new(
        diagram: Arc<Diagram>,
        projection: &Projection,
        moved: BTreeMap<usize, Moved>,
        (handle, anchor): (Handle, Point),
        reach: FloatPoint,
        aids: Aids,
    ) -> Self {
        let mut drag = Self {
            allowed_region: AllowedRegion::around(projection.view, &diagram.units),
            landing: Landing { point: anchor.clone(), cause: None },
            guides: Vec::new(),
            lengthening: None,
            diagram,
            moved,
            anchor,
            handle,
            reach,
        };
        let least_duration = drag
            .diagram
            .units
            .time
            .simplest(projection.pixel().time * SHORTEST_LEG, projection.pixel().time);
        let mut order = Vec::new();
        let mut fence = Vec::new();
        let mut speed = Vec::new();
        for (&agent, moved) in &drag.moved {
            drag.guides.extend(limits(
                &drag.diagram.schedule,
                (agent, moved),
                &drag.anchor,
                &least_duration,
                [&mut order, &mut fence, &mut speed],
            ));
        }
        drag.guides.truncate(MAX_GUIDES);
        // A rule that no place would satisfy is dropped, so that a broken path can still be mended.
        for rules in [order, fence].into_iter().chain(aids.limit.then_some(speed)) {
            let mut narrower = drag.allowed_region.clone();
            for (line, obstacle) in rules {
                narrower.limit(line, obstacle);
            }
            if !narrower.is_empty() {
                drag.allowed_region = narrower;
            }
        }
        drag
    }

    /// The diagram from before the drag.
    pub(crate) fn before(&self) -> &Diagram {
        &self.diagram
    }

    pub(crate) fn follow(&mut self, document: &mut Document, pointing: &Pointing) -> EditResult {
        let Pointing { ref projection, aids, .. } = *pointing;
        let at = projection.page_point(pointing.point() + self.reach);
        let pointer = Pointer { at, ..pointing.on(&self.diagram) };
        let moves = |handle: Handle| {
            self.moved
                .get(&handle.agent)
                .is_some_and(|moved| moved.follows[handle.index] != Follows::default())
        };
        let snapper = Snapper {
            pointer,
            allowed_region: &self.allowed_region,
            guides: &self.guides,
            closings: &[],
            sight: self.diagram.schedule.agents[self.handle.agent].sight(),
            moves: &moves,
        };
        let is_home =
            projection.page_point(self.diagram.units.to_float(&self.anchor)).distance(pointer.at)
                < HOME_REACH;
        let (landing, period) = match self.lengthening.as_ref().filter(|_| !aids.leaves_period) {
            _ if is_home => (None, None),
            None => (snapper.land(), None),
            Some(lengthening) => {
                let (allowed_region, period) =
                    lengthening.narrow(&self.allowed_region, &self.anchor, pointer).unzip();
                let landing = allowed_region.and_then(|allowed_region| {
                    Snapper { allowed_region: &allowed_region, ..snapper }.land()
                });
                let point = landing.map_or_else(|| self.anchor.clone(), |landing| landing.point);
                // If a rule blocks the drag too, the user is told of that and not of the period.
                let is_blocked = |cause: &Cause| matches!(cause, Cause::Blocked(_));
                let blocked = snapper.land().and_then(|free| free.cause).filter(is_blocked);
                let period = period.flatten();
                let cause = blocked.or(period.as_ref().map(|_| Cause::Snapped(SnapKind::Period)));
                (Some(Landing { point, cause }), period)
            }
        };
        self.landing = landing.unwrap_or(Landing { point: self.anchor.clone(), cause: None });
        document.preview("Drag", |state| {
            period.inspect(|period| state.lengthen_period(period));
            self.apply(state)
        })
    }

    fn apply(&self, state: &mut State) -> EditResult {
        let shift = &self.landing.point - &self.anchor;
        for (&agent, moved) in self.moved.iter().filter(|_| !shift.is_zero()) {
            let points = moved.points.iter().zip(&moved.follows).map(|(point, follows)| Point {
                time: if follows.time { &point.time + &shift.time } else { point.time.clone() },
                position: if follows.position {
                    &point.position + &shift.position
                } else {
                    point.position.clone()
                },
            });
            state.set_path(agent, points.collect())?;
        }
        Ok(())
    }

    /// Moves the selection by some steps of the grid, or of a few pixels without one, sliding
    /// along the limit if it is in the way.
    pub(crate) fn nudge(
        document: &mut Document,
        diagram: Arc<Diagram>,
        projection: &Projection,
        steps: FloatPoint,
        aids: Aids,
    ) -> EditResult {
        let handle = *document
            .selection()
            .handles()
            .first()
            .ok_or("select a breakpoint first, by a click or with ]")?;
        let units = &diagram.units;
        let pixel = projection.pixel();
        let shift = Shift {
            time: aids.nudge_step(&units.time, pixel.time) * steps.time as i64,
            position: aids.nudge_step(&units.position, pixel.position) * steps.position as i64,
        };
        // Any copy would do, and floats are finest near the origin.
        let path = &document.schedule().agents[handle.agent].path;
        let anchor = &path.points()[handle.index] + &document.schedule().homing(path);
        let projection = Projection {
            view: projection.view.shifted(units.to_float(&anchor) - projection.view.middle()),
            ..*projection
        };
        let wanted = &anchor + &shift;
        let moved = moved(document.schedule(), document.selection().handles());
        let mut drag =
            Self::new(diagram, &projection, moved, (handle, anchor), FloatPoint::default(), aids);
        let picker = Picker { diagram: &drag.diagram, projection: &projection };
        let pointer = Pointer {
            picker,
            at: projection.page_point(drag.diagram.units.to_float(&wanted)),
            aids: Aids { snap: false, ..aids },
        };
        let sliding = || {
            Snapper {
                pointer,
                allowed_region: &drag.allowed_region,
                guides: &[],
                closings: &[],
                sight: &Number::ZERO,
                moves: &|_| true,
            }
            .land()
            .map(|landing| landing.point)
        };
        let point =
            if drag.allowed_region.allows(&wanted) { Some(wanted.clone()) } else { sliding() };
        drag.landing.point = point.filter(|point| *point != drag.anchor).ok_or_else(|| {
            let obstacle =
                drag.allowed_region.obstacle(&wanted, &drag.anchor).unwrap_or(Obstacle::FenceEnd);
            Refusal(obstacle.describe(document.schedule()))
        })?;
        document.edit("Nudge", |state| drag.apply(state))
    }
}

fn moved(schedule: &Schedule, handles: &BTreeSet<Handle>) -> BTreeMap<usize, Moved> {
    let agents: BTreeSet<usize> = handles.iter().map(|handle| handle.agent).collect();
    let of_agent = |agent: usize| {
        let points = schedule.agents[agent].path.points().to_vec();
        let follows = |index| {
            if handles.contains(&schedule.handle(agent, index)) {
                Follows::WHOLLY
            } else {
                Follows::default()
            }
        };
        (
            agent,
            Moved {
                speed: schedule.agents[agent].speed().clone(),
                follows: (0..points.len()).map(follows).collect(),
                points,
            },
        )
    };
    agents.into_iter().map(of_agent).collect()
}

/// Adds, as limits on the anchor, what keeps one agent's times in order, its path on the fence
/// and its legs within its speed. Gives the lines along which a leg is at top speed or waits.
fn limits(
    schedule: &Schedule,
    (agent, moved): (usize, &Moved),
    anchor: &Point,
    least_duration: &Number,
    [order, fence, speed]: [&mut Vec<(ExactLine, Obstacle)>; 3],
) -> Vec<Guide> {
    let top_speed = &moved.speed;
    let mut guides = Vec::new();
    let legs = moved.points.windows(2).zip(moved.follows.windows(2)).enumerate();
    for (index, (pair, follows)) in legs.filter(|(_, (_, follows))| follows[0] != follows[1]) {
        // How the leg's duration and distance grow with the anchor's time and position.
        let growth = |of: fn(&Follows) -> bool| {
            Number::from(i32::from(of(&follows[1])) - i32::from(of(&follows[0])))
        };
        let (by_time, by_position) =
            (growth(|follows| follows.time), growth(|follows| follows.position));
        let leg = &pair[1] - &pair[0];
        let start = Handle { agent, index };
        let spare_time = (&leg.time - least_duration).max(Number::ZERO);
        order.push((
            ExactLine::new(by_time.clone(), Number::ZERO, anchor, spare_time),
            Obstacle::Order(start),
        ));
        let backwards = if schedule.fence.kind == FenceKind::OneWayCircle {
            (&Number::ZERO, 1, Obstacle::OneWay(start))
        } else {
            (top_speed, 1, Obstacle::Speed(start))
        };
        for (most, sign, obstacle) in [(top_speed, -1, Obstacle::Speed(start)), backwards] {
            let spare = &leg.time * most + &leg.position * sign;
            speed.push((
                ExactLine::new(&by_time * most, &by_position * sign, anchor, spare),
                obstacle,
            ));
        }
        if by_time == by_position {
            guides.extend(Guide::from_neighbour(&(anchor - &leg.times(&by_time)), top_speed));
        }
    }
    let positions = || {
        moved
            .points
            .iter()
            .zip(&moved.follows)
            .filter(|(_, follows)| follows.position)
            .map(|(point, _)| &point.position)
    };
    if let Some((low, high)) =
        positions().min().zip(positions().max()).filter(|_| !schedule.fence.is_circular())
    {
        for (sign, spare) in [(1, low.clone()), (-1, schedule.fence.length() - high)] {
            fence.push((
                ExactLine::new(Number::ZERO, sign.into(), anchor, spare),
                Obstacle::FenceEnd,
            ));
        }
    }
    guides
}
