//! The fence's shape on a sheet, with one agent's part, its start and the places that its orders name.

use std::f64::consts::TAU;

use super::{PALETTE, TEXT, label};
use crate::figure::draw::{Chart, Lettering};
use crate::figure::{
    Diagram, Frame, Ink, Layer, Map, PagePoint, Paths, Primitive, Scene, Span, font,
};
use crate::number::Number;
use crate::schedule::{Color, Route, Schedule, Surface};
use crate::timetable::{Briefing, Move};

const TALLEST: f32 = 350.0;
/// The room round the route for the places' names, beside it and above and below it.
const SURROUND: PagePoint = PagePoint::new(110.0, 38.0);
/// The widths of the fence, of the agent's part, and of what it sees beyond that.
const FENCE: f32 = 1.6;
const PART: f32 = 8.0;
const SEEN: f32 = 15.0;
const SEEN_INK: Ink = Ink::plain(Color::hex(0xc8_c8c8));
/// How far the arrow is from the start, and how long it is.
const FIRST_ARROW: f64 = 22.0;
const ARROW: f64 = 20.0;
const LEADERS: [f32; 8] = [9.0, -9.0, 16.0, -16.0, 28.0, -28.0, 48.0, -48.0];
const KEY_HEIGHT: f32 = 24.0;
/// How many corners the ring has that stands in for a circle without a route.
const RING_CORNERS: u32 = 180;

/// A site's map, which all its sheets share.
pub(crate) struct SiteMap {
    diagram: Diagram,
    map: Map,
}

impl SiteMap {
    /// A fence without a route is drawn as a line, or as a ring that runs clockwise from the top.
    pub(crate) fn new(schedule: &Schedule) -> Self {
        let is_loop = schedule.fence.is_circular();
        let stand_in = || {
            let on_the_ring =
                |corner| (TAU * f64::from(corner) / f64::from(RING_CORNERS)).sin_cos().into();
            let places: Vec<[f64; 2]> = if is_loop {
                (0..RING_CORNERS).map(on_the_ring).collect()
            } else {
                vec![[0.0, 0.0], [1.0, 0.0]]
            };
            let exact = |place: [f64; 2]| place.map(|it| Number::from_f64(it).unwrap_or_default());
            Route::new(Surface::Plane, places.into_iter().map(exact).collect())
                .expect("a ring and a line are routes")
        };
        let map = Map::new(&schedule.route.clone().unwrap_or_else(stand_in), is_loop);
        Self { diagram: Diagram::sketch(Schedule::new(schedule.fence.clone(), []), None), map }
    }

    /// Whether positions run clockwise round a circle, with north up.
    pub(crate) fn runs_clockwise(&self) -> bool {
        self.map.runs_clockwise
    }

    /// Draws at the top of some room, and gives the height down to which that is taken.
    pub(super) fn draw(&self, scene: &mut Scene, briefing: &Briefing, room: Frame) -> f32 {
        let [across, up] = self.map.bounds.map(Span::size);
        let wanted = (room.width() - 2.0 * SURROUND.x) * (up / across) as f32 + 2.0 * SURROUND.y;
        let height = wanted.min(TALLEST).min(room.height() - KEY_HEIGHT);
        let frame = Frame { bottom: room.top + height, ..room };
        let chart = Chart::within(&self.diagram, &self.map, frame, SURROUND, PART);
        let float = |position: &Number| self.diagram.units.position.float(position);
        let part = briefing.part.as_ref().map(|it| Span::new(float(it.start()), float(it.end())));
        let sight = float(&briefing.sight);
        let pieces =
            |reach: f64| part.into_iter().flat_map(move |it| self.on_the_fence(it.padded(reach)));
        if sight > 0.0 {
            chart.stroke(scene, SEEN_INK, SEEN, pieces(sight));
        }
        chart.stroke(scene, PALETTE.rule, FENCE, [self.diagram.fence()]);
        chart.stroke(scene, PALETTE.text, PART, pieces(0.0));
        let places = briefing.places.iter().map(|(position, name)| {
            (float(position), font::fit(name, TEXT, true, SURROUND.x + 30.0).0)
        });
        let lettering = Lettering { size: TEXT, bold: true, ink: PALETTE.text, leaders: &LEADERS };
        chart.label_positions(scene, PALETTE.text, places, &lettering);
        if let Some(start) = &briefing.start {
            let position = float(&start.position);
            mark_start(scene, chart.dot(position, 0.0));
            let way = match start.next {
                Move::Forward => 1.0,
                Move::Back => -1.0,
                Move::Wait | Move::End => 0.0,
            };
            let ahead = position + way * FIRST_ARROW * chart.pixel();
            let tip = ahead + way * ARROW * chart.pixel();
            if way != 0.0 && pieces(0.0).any(|piece| piece.contains(self.wrapped(tip))) {
                arrowhead(scene, [ahead, tip].map(|at| chart.dot(self.wrapped(at), 0.0)));
            }
        }
        let key = PagePoint::new(room.left, frame.bottom + KEY_HEIGHT / 2.0);
        show_key(scene, key, part.is_some_and(|part| part.size() > 0.0), sight > 0.0);
        if self.map.is_in_metres {
            chart.scale_bar(
                scene,
                PALETTE,
                PagePoint::new(room.right - Chart::KEY_WIDTH, key.y + 4.0),
            );
        }
        frame.bottom + KEY_HEIGHT
    }

    fn wrapped(&self, position: f64) -> f64 {
        let is_circular = self.diagram.schedule.fence.is_circular();
        if is_circular { position.rem_euclid(self.diagram.length) } else { position }
    }

    /// The one or two pieces of an unwrapped stretch.
    fn on_the_fence(&self, stretch: Span) -> Vec<Span> {
        let fence = self.diagram.fence();
        if !self.diagram.schedule.fence.is_circular() {
            return vec![stretch.meet(fence)];
        } else if stretch.size() >= fence.size() {
            return vec![fence];
        }
        let first = stretch.shifted(self.wrapped(stretch.start) - stretch.start);
        let past_the_seam = Some(first.shifted(-fence.size())).filter(|piece| piece.end > 0.0);
        [first].into_iter().chain(past_the_seam).map(|piece| piece.meet(fence)).collect()
    }
}

/// A triangle on the agent's part, from its base towards its tip, with a rim that sets it off.
fn arrowhead(scene: &mut Scene, [base, tip]: [PagePoint; 2]) {
    let tip = base.towards(tip, ARROW as f32 / base.distance(tip).max(1.0));
    let across = PagePoint::new((tip.y - base.y) * 0.55, (base.x - tip.x) * 0.55);
    let corners = [tip, base.offset(across.x, across.y), base.offset(-across.x, -across.y)];
    let rim = Paths::of(corners.into_iter().cycle().take(4));
    scene.add(Layer::Legend, PALETTE.paper, Primitive::solid(4.0), rim);
    scene.add(Layer::Legend, PALETTE.text, Primitive::Convex, Paths::of(corners));
}

fn mark_start(scene: &mut Scene, at: PagePoint) {
    for (ink, radius) in [(PALETTE.text, 9.0), (PALETTE.paper, 6.0)] {
        scene.add(Layer::Legend, ink, Primitive::Discs { radius }, Paths::of([at]));
    }
}

fn show_key(scene: &mut Scene, left: PagePoint, moves: bool, sees: bool) {
    const SIZE: f32 = 12.0;
    let mut at = left.offset(10.0, 0.0);
    let mut name = |scene: &mut Scene, width: f32, text: &str| {
        let baseline = at.offset(width + 14.0, SIZE * font::HALF_A_DIGIT);
        scene.labels.push(label(text, baseline, SIZE, false));
        let own = [at, at.offset(width, 0.0)];
        at.x = baseline.x + font::width(text, SIZE, false) + 28.0;
        own
    };
    let [start, _] = name(scene, 0.0, if moves { "start" } else { "your post" });
    mark_start(scene, start);
    let swatches =
        [(moves, "your part", PALETTE.text, PART), (sees, "in your sight", SEEN_INK, SEEN)];
    for (_, text, ink, width) in swatches.into_iter().filter(|swatch| swatch.0) {
        let line = Paths::of(name(scene, 18.0, text));
        scene.add(Layer::Legend, ink, Primitive::solid(width), line);
    }
}
