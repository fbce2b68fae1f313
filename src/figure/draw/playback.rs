//! The fence itself at one moment: the agents on it, and how long each point has waited.

use std::f32::consts::TAU;

use crate::figure::profile::sample_visits;
use crate::figure::{Diagram, Dot, Form, Frame, Layer, Paths, Scene, Span, Style, View};

const SAMPLES: usize = 361;
const THICKNESS: f32 = 7.0;

pub(crate) struct Playback<'a> {
    pub(crate) diagram: &'a Diagram,
    pub(crate) time: f64,
    /// A line spans its width, and a ring fits inside it.
    pub(crate) frame: Frame,
    /// For a ring seen by a turning camera, the position that is at the top.
    pub(crate) turned_to: Option<f64>,
}

impl Playback<'_> {
    pub(crate) fn draw(&self, scene: &mut Scene, style: &Style) {
        let (palette, length) = (style.palette, self.diagram.length);
        let position = |sample: f64| (sample / (SAMPLES - 1) as f64).clamp(0.0, 1.0) * length;
        let due = self.diagram.target.or(self.diagram.idle_time).unwrap_or(self.diagram.span);
        for (sample, waited) in self.waits(due).into_iter().enumerate() {
            // Each overlaps the next, so that no seam shows between them.
            let (from, to) = (position(sample as f64 - 0.5), position(sample as f64 + 1.0));
            let corners = [(from, -1.0), (to, -1.0), (to, 1.0), (from, 1.0)]
                .map(|(at, side)| self.dot(at, side * THICKNESS));
            scene.add(
                Layer::Playback,
                palette.waiting(waited / due),
                Form::Convex,
                Paths::of(corners),
            );
        }
        let mut rim = Paths::default();
        for side in [-THICKNESS, THICKNESS] {
            rim.add((0..SAMPLES).step_by(3).map(|sample| self.dot(position(sample as f64), side)));
        }
        for end in [0.0, length].into_iter().filter(|_| self.turned_to.is_none()) {
            rim.add([self.dot(end, -THICKNESS - 4.0), self.dot(end, THICKNESS + 4.0)]);
        }
        scene.add(Layer::Playback, palette.rule, Form::solid(1.0), rim);

        let radius = (30.0 / (self.diagram.tracks.len() as f32).sqrt()).clamp(2.0, 6.0);
        let mut thinner = std::collections::HashSet::new();
        for (index, track) in self.diagram.shown_tracks() {
            // A turning camera does not bring a standing agent back to where it was.
            let is_shown = self.turned_to.is_none() || track.cycle.is_some();
            let dot = self.dot(track.position_at(self.time).clamp(0.0, length), 0.0);
            if is_shown && thinner.insert((dot.x as i32, dot.y as i32)) {
                scene.add(
                    Layer::Playback,
                    palette.paper,
                    Form::Discs { radius: radius * 1.25 },
                    Paths::of([dot]),
                );
                scene.add(
                    Layer::Playback,
                    palette.agent(self.diagram.shade(index, style.colouring)),
                    Form::Discs { radius },
                    Paths::of([dot]),
                );
            }
        }
    }

    /// How long each sample has gone unvisited; infinite if much longer than `due`.
    fn waits(&self, due: f64) -> Vec<f64> {
        let finite = self.diagram.repeat.is_none();
        let mut latest = vec![if finite { 0.0 } else { f64::NEG_INFINITY }; SAMPLES];
        let reach = self.diagram.idle_time.unwrap_or(self.diagram.span).min(due) * 1.01;
        let view = View {
            times: Span::new(self.time - reach, self.time),
            positions: self.diagram.fence(),
        };
        sample_visits(self.diagram, view, SAMPLES, |sample, time| {
            latest[sample] = latest[sample].max(time);
        });
        latest.into_iter().map(|time| self.time - time).collect()
    }

    /// `aside` pixels from the middle of the fence. A ring runs clockwise from the top.
    fn dot(&self, position: f64, aside: f32) -> Dot {
        let share = ((position - self.turned_to.unwrap_or(0.0)) / self.diagram.length) as f32;
        let middle = self.frame.middle();
        if !self.diagram.schedule.fence.is_circular() {
            return Dot::new(self.frame.left + share * self.frame.width(), middle.y + aside);
        }
        let radius = self.frame.width().min(self.frame.height()) / 2.0 - THICKNESS - 5.0 + aside;
        middle.offset(radius * (share * TAU).sin(), -radius * (share * TAU).cos())
    }
}
