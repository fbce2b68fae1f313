//! The agents' names, each written at its own path.

use super::placer::{Candidate, Caption, Placer};
use super::{PageSpec, Sheet};
use crate::figure::{Dot, Ink, Paths, Projection, draw};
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
/// Between a path and a name beside it.
const GAP: f32 = 1.0;
/// What speaks against a name on its path and not beside it, and against one at the top and not
/// at the bottom, where the eye starts. They are in the units of [`Placer`], and set by eye.
const ON_THE_PATH: f32 = 7.0;
const AT_THE_TOP: f32 = 3.0;
/// How far a name's colour is mixed with that of text, since gold or sky blue is too pale to read.
const DARKENING: f32 = 0.3;

/// All that is drawn for the agents of one name.
pub(super) struct NamedPaths {
    /// The first of them.
    agent: usize,
    pub(super) paths: Paths,
}

impl PageSpec<'_> {
    /// Those in view, the shortest first, since they have the fewest places for a name.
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
        let (diagram, palette) = (self.diagram, self.style.palette);
        for (index, NamedPaths { agent, paths }) in named.iter().enumerate() {
            let name = diagram.schedule.agent_name(*agent);
            let text = sheet.fit_name(&with_subscript(&name), TEXT, self.size.x * NAME_SHARE);
            let own = palette.agent(diagram.shade(*agent, self.style.colouring)).color;
            let ink = if palette.is_print() {
                palette.text
            } else {
                Ink::plain(own.mix(palette.text.color, DARKENING))
            };
            let caption = Caption { lines: vec![text], size: TEXT, ink, path: Some(index) };
            let candidates = along(paths).flat_map(|(dot, normal)| {
                let cost = AT_THE_TOP * (1.0 - dot.y / self.size.y);
                let beside = |side: f32| Candidate {
                    middle: caption.beside(dot, Dot::new(normal.x * side, normal.y * side), GAP),
                    cost,
                    is_on_its_path: false,
                    leader: None,
                };
                let on = Candidate {
                    middle: dot,
                    cost: cost + ON_THE_PATH,
                    is_on_its_path: true,
                    leader: None,
                };
                [beside(1.0), beside(-1.0), on]
            });
            if !placer.place(&mut sheet.scene, &caption, candidates) {
                sheet.warn(format!("there is no room to label the path of `{}`", shorten(&name)));
            }
        }
    }
}

/// Dots at even steps along some lines, each with a direction of length 1 across its line.
fn along(paths: &Paths) -> impl Iterator<Item = (Dot, Dot)> {
    let step = (paths.length() / MOST_PLACES).max(STEP);
    let (mut dots, mut next) = (Vec::new(), step.min(paths.length()) / 2.0);
    for ends in paths.iter().flat_map(|run| run.windows(2)) {
        let (from, to, length) = (ends[0], ends[1], ends[0].distance(ends[1]));
        while next < length {
            let normal = Dot::new((to.y - from.y) / length, (from.x - to.x) / length);
            dots.push((from.towards(to, next / length), normal));
            next += step;
        }
        next -= length;
    }
    dots.into_iter()
}
