//! The agents' names, each written at its own path.

use super::placer::{CLEARANCE, Candidate, Caption, Placer, Weights};
use super::{PageSpec, Sheet};
use crate::figure::{Ink, PagePoint, Paths, Projection, draw};
use crate::wording::{shorten, with_subscript};

/// A larger team gets a key by speed. There are as many colours.
pub(super) const MOST_AGENTS: usize = 10;
/// Eight points, so that a subscript can still be read.
const TEXT: f32 = 8.0 / 0.75;
/// The share of the diagram's width that a name may take.
const NAME_SHARE: f32 = 0.35;
/// Places are tried this many pixels apart along a path, or further if there would be too many.
const STEP: f32 = 3.0;
const MOST_PLACES: f32 = 600.0;
/// The space between a path and a name beside it.
const GAP: f32 = 1.0;
/// What speaks against a name on its path and not beside it, and against one at the top and not
/// at the bottom, where the eye starts. They are in the units of [`Placer`], and set by eye.
const ON_THE_PATH: f32 = 9.0;
const AT_THE_TOP: f32 = 3.0;
/// A cost above any that a name right at its path has.
const LAST_RESORT: f32 = 1e4;
/// A name beside its path can be mistaken for that of another nearby, and one upon it hardly can.
const BESIDE: Weights =
    Weights { own_path: 1.5, other_path: 1.5, path_nearby: 0.5, mark_nearby: 0.5 };
const UPON: Weights = Weights { own_path: 0.0, path_nearby: 0.2, mark_nearby: 0.2, ..BESIDE };
/// How far a name's colour is mixed with that of text, since gold or sky blue is too pale to read.
const DARKENING: f32 = 0.3;

/// All that is drawn for the agents of one name.
pub(super) struct NamedPaths {
    /// The first of them.
    agent: usize,
    pub(super) paths: Paths,
}

impl PageSpec<'_> {
    /// The paths in view, the shortest first, since they have the fewest places for a name.
    pub(super) fn paths_by_name(&self, projection: &Projection) -> Vec<NamedPaths> {
        if !self.style.layers.trajectories {
            return Vec::new();
        }
        let drawn = draw::paths(self.diagram, projection, &self.style);
        let of_name = |agents: Vec<usize>| {
            let mut paths = Paths::default();
            let places =
                agents.iter().filter_map(|agent| drawn.binary_search_by_key(agent, |of| of.0).ok());
            for run in places.flat_map(|place| drawn[place].1.iter()) {
                paths.add(run.iter().copied());
            }
            (paths.length() > 0.0).then(|| NamedPaths { agent: agents[0], paths })
        };
        let mut named: Vec<NamedPaths> =
            self.diagram.namesakes().into_iter().filter_map(of_name).collect();
        named.sort_by_cached_key(|named| named.paths.length() as u64);
        named
    }

    pub(super) fn add_names(&self, sheet: &mut Sheet, placer: &mut Placer, named: &[NamedPaths]) {
        let diagram = self.diagram;
        let palette = self.style.palette;
        for (index, NamedPaths { agent, paths }) in named.iter().enumerate() {
            let name = diagram.schedule.agent_name(*agent);
            let text = sheet.fit_name(&with_subscript(&name), TEXT, self.size.x * NAME_SHARE);
            let own = palette.agent(diagram.shade(*agent, self.style.colouring)).color;
            let ink = if palette.is_print() {
                palette.text
            } else {
                Ink::plain(own.mix(palette.text.color, DARKENING))
            };
            let caption = Caption {
                lines: vec![text],
                size: TEXT,
                ink,
                path: Some(index),
                is_always_backed: false,
            };
            let half = caption.half_size();
            let candidates = along(paths).flat_map(|(dot, normal)| {
                let cost = AT_THE_TOP * (1.0 - dot.y / self.size.y);
                let reach = GAP + normal.x.abs() * half.x + normal.y.abs() * half.y;
                // The name of an agent that stands on the frame must keep the frame's clearance too.
                let further = reach + CLEARANCE;
                [
                    (reach, 0.0, BESIDE),
                    (-reach, 0.0, BESIDE),
                    (0.0, ON_THE_PATH, UPON),
                    (further, LAST_RESORT, BESIDE),
                    (-further, LAST_RESORT, BESIDE),
                ]
                .map(|(aside, more, weights)| {
                    let middle = dot.offset(normal.x * aside, normal.y * aside);
                    Candidate { middle, cost: cost + more, weights, leader: None }
                })
            });
            if !placer.place(&mut sheet.scene, &caption, candidates) {
                sheet.warn(format!("there is no room to label the path of `{}`", shorten(&name)));
            }
        }
    }
}

/// Dots at even steps along some lines, each with a direction of length 1 across its line.
fn along(paths: &Paths) -> impl Iterator<Item = (PagePoint, PagePoint)> {
    let step = (paths.length() / MOST_PLACES).max(STEP);
    let mut dots = Vec::new();
    let mut next = step.min(paths.length()) / 2.0;
    for ends in paths.iter().flat_map(|run| run.windows(2)) {
        let from = ends[0];
        let to = ends[1];
        let length = ends[0].distance(ends[1]);
        while next < length {
            let normal = PagePoint::new((to.y - from.y) / length, (from.x - to.x) / length);
            dots.push((from.towards(to, next / length), normal));
            next += step;
        }
        next -= length;
    }
    dots.into_iter()
}
