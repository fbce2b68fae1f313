//! The agents' legs, and those that break a rule.

use super::{GRAIN, SceneBuilder, Thinner};
use crate::figure::{Colouring, FloatPoint, Layer, Paths, Primitive, Track, View};

/// The share of the frame that lines may ink before they are made thinner and paler.
const COMFORTABLE_INK: f32 = 0.12;
/// Widths in pixels at a weight of 1: of a path, of the thinnest that still shows its colour, of one
/// in a spotlight, and of the featured agent's.
const WIDTH: f32 = 1.7;
const THINNEST: f32 = 0.9;
const SPOTLIT: f32 = 2.2;
const FEATURED: f32 = 2.8;
/// The thinnest paths may ink this many times the comfortable share before they fade, and they fade
/// no further than this opacity. Both were set by eye.
const INK_BEFORE_FADING: f32 = 1.8;
const FAINTEST: f32 = 0.06;
/// A path whose whole extent is narrower than this many pixels is drawn as one line.
const NARROW_BEAT: f64 = 2.0;
/// The least distance between two crosses that mark a broken rule, in pixels. It is a little more than their size.
const CROSS_SPACING: f32 = 14.0;

impl SceneBuilder<'_> {
    /// The lines of each agent that is in view.
    pub(super) fn paths(&self) -> Vec<(usize, Paths)> {
        let mut columns = Thinner::new(self.projection, 2.0);
        let tracks = self.diagram.shown_tracks();
        let mut drawn: Vec<(usize, Paths)> = tracks
            .map(|(agent, track)| (agent, self.trajectory(agent, track, &mut columns)))
            .collect();
        drawn.retain(|(_, paths)| !paths.dots().is_empty());
        drawn
    }

    pub(super) fn trajectories(&mut self) {
        let palette = self.style.palette;
        let frame = self.projection.frame;
        let weight = self.style.weight;
        let mut drawn = self.paths();
        let full_width = WIDTH * weight;
        let ink = drawn.iter().map(|(_, paths)| paths.length()).sum::<f32>() * full_width
            / (frame.width() * frame.height());
        let relief = (COMFORTABLE_INK / ink).min(1.0);
        let width = (full_width * relief).max(THINNEST * weight);
        let opacity = (relief * full_width / width * INK_BEFORE_FADING).clamp(FAINTEST, 1.0);
        drawn.sort_by_key(|(agent, _)| Some(*agent) == self.style.featured);
        for (agent, paths) in drawn {
            let shade = self.diagram.shade(agent, self.style.colouring);
            let ink = palette.agent(shade);
            let (ink, width) = match self.style.featured {
                Some(featured) if featured == agent => (ink, FEATURED * weight),
                Some(_) => (ink.faded(opacity * 0.75), width),
                None => (ink.faded(opacity), width),
            };
            self.scene.add(
                Layer::Trajectories,
                ink,
                Primitive::Lines { width, dashes: palette.dashes(shade) },
                paths,
            );
        }
        self.veil_other_laps();
    }

    /// Some agents' paths and bands alone, at full strength and each in a colour of its own.
    pub(super) fn paths_of(&mut self, agents: &[usize]) {
        for (&agent, track) in
            agents.iter().filter_map(|agent| Some((agent, self.diagram.tracks.get(*agent)?)))
        {
            let ink = self.style.palette.agent(self.diagram.shade(agent, Some(Colouring::Agent)));
            self.band_of(track, ink);
            let paths = self.trajectory(agent, track, &mut Thinner::new(self.projection, 2.0));
            self.scene.add(
                Layer::Trajectories,
                ink,
                Primitive::solid(SPOTLIT * self.style.weight),
                paths,
            );
        }
        self.veil_other_laps();
    }

    /// Past the edges of a circle the paths go on, paler, which shows that those edges join.
    fn veil_other_laps(&mut self) {
        if self.diagram.schedule.fence.is_circular() {
            let veil = self.style.palette.beyond.faded(0.6);
            self.scene.add(Layer::Trajectories, veil, Primitive::Convex, self.outside());
        }
    }

    fn trajectory(&self, agent: usize, track: &Track, columns: &mut Thinner) -> Paths {
        let (stage, pixel) = (self.projection.view, self.projection.pixel());
        let mut paths = Paths::default();
        // All the zigzags of a narrow beat blur into one line, and so do its neighbours'.
        if track.cycle.is_some()
            && track.keeps_to_its_extent()
            && track.extent.size() < NARROW_BEAT * pixel.position
        {
            let [from, to] = [stage.times.start, stage.times.end]
                .map(|time| FloatPoint::new(time, track.extent.middle()));
            let wanted = stage.positions.contains(from.position)
                && (columns.admits(self.projection.page_point(from.towards(to, 0.5)))
                    || self.style.featured == Some(agent));
            if wanted {
                self.line(&mut paths, stage, from, to);
            }
            return paths;
        }
        track.strides(stage, pixel * GRAIN, |stride| {
            let within = if stride.leg.is_some() {
                stage
            } else {
                View { times: self.field.times, ..stage }
            };
            self.line(&mut paths, within, stride.from, stride.to);
        });
        paths
    }

    pub(super) fn violations(&mut self) {
        let stage = self.diagram.stage(self.projection.view);
        let weight = self.style.weight;
        let mut legs = Paths::default();
        let mut crosses = Paths::default();
        let mut thinner = Thinner::new(self.projection, CROSS_SPACING);
        for of_agent in
            self.diagram.violations().chunk_by(|one, other| one.agent() == other.agent())
        {
            self.diagram.tracks[of_agent[0].agent()].strides(
                stage,
                FloatPoint::default(),
                |stride| {
                    let offends = of_agent
                        .binary_search_by_key(
                            &stride.leg.unwrap_or(0),
                            crate::schedule::Violation::leg,
                        )
                        .is_ok();
                    let Some([from, to]) =
                        stage.clip_line(stride.from, stride.to).filter(|_| offends)
                    else {
                        return;
                    };
                    self.line(&mut legs, stage, from, to);
                    let middle = self.projection.page_point(from.towards(to, 0.5));
                    let arm = 4.5 * weight;
                    if thinner.admits(middle) {
                        crosses.add([middle.offset(-arm, -arm), middle.offset(arm, arm)]);
                        crosses.add([middle.offset(-arm, arm), middle.offset(arm, -arm)]);
                    }
                },
            );
        }
        let ink = self.style.palette.violation;
        self.scene.add(Layer::Violations, ink.faded(0.35), Primitive::solid(7.0 * weight), legs);
        self.scene.add(Layer::Violations, ink, Primitive::solid(2.0 * weight), crosses);
    }
}
