//! The exact values of critical points and uncovered regions, written beside them.

use std::f32::consts::{SQRT_2, TAU};

use super::placer::{Candidate, Caption, Placer, Weights};
use super::{PageSpec, Sheet, paper};
use crate::coverage::{Coverage, Region};
use crate::figure::diagram::float_region::FloatRegion;
use crate::figure::{FloatPoint, Ink, PagePoint, Projection, View};
use crate::number::Number;
use crate::schedule::Point;
use crate::wording::count;

/// No page has room for more labels of one kind, so no more are tried.
const MOST_VALUES: usize = 200;
/// The distances from a point to its label that are tried. All but the first get a line.
const GAPS: [f32; 5] = [3.5, 9.0, 16.0, 26.0, 40.0];
const DIRECTIONS: u8 = 16;
/// What a pixel of such a line costs, in the units of [`Placer`]. It is set by eye.
const LEADER_COST: f32 = 2.5;
/// A value would rather hide a path than leave its point. Without a line, it keeps from other dots.
const ALONE: Weights =
    Weights { own_path: 0.0, other_path: 0.25, path_nearby: 0.0, mark_nearby: 0.3 };
const WITH_A_LEADER: Weights = Weights { mark_nearby: 0.0, ..ALONE };

/// What is labelled with its exact values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Values {
    pub(crate) critical: bool,
    pub(crate) uncovered: bool,
}

/// Where each label points, and its lines.
type Notes = Vec<(PagePoint, Vec<String>)>;

impl PageSpec<'_> {
    pub(super) fn add_values(
        &self,
        sheet: &mut Sheet,
        placer: &mut Placer,
        projection: &Projection,
    ) {
        let Some(coverage) = &self.diagram.coverage else { return };
        let palette = self.style.palette;
        let layers = self.style.layers;
        if self.values.uncovered && layers.uncovered {
            let notes = self.of_regions(coverage, projection);
            add_notes(sheet, placer, notes, palette.uncovered_edge, "uncovered region");
        }
        if self.values.critical && layers.critical {
            let notes = self.of_critical_points(coverage, projection);
            add_notes(sheet, placer, notes, palette.critical, "critical point");
        }
    }

    /// Each with its t and x by name, since a bare pair would be read in the order of the axes, and
    /// tables have it in the order (t, x). Also gives how many are in view.
    fn of_critical_points(&self, coverage: &Coverage, projection: &Projection) -> (Notes, usize) {
        let diagram = self.diagram;
        let shown = Copies::new(self, projection, self.diagram.first_period());
        let points = coverage.critical_unsorted().0;
        let mut in_view: Vec<(&Point, FloatPoint)> = points
            .filter_map(|point| Some((point, shown.first(diagram.units.to_float(point))?)))
            .collect();
        let total = in_view.len();
        in_view.sort_by_key(|(point, _)| *point);
        let note = |&(point, offset): &(&Point, FloatPoint)| {
            let copy = point + &diagram.exact_offset(offset);
            let lines = [("t", &copy.time), ("x", &copy.position)].map(|(name, value)| {
                format!("{name} = {}", value.brief_to(6)).replace('-', "−").replace("= ≈", "≈ ")
            });
            (projection.page_point(diagram.units.to_float(point) + offset), lines.into())
        };
        (in_view.iter().take(MOST_VALUES).map(note).collect(), total)
    }

    fn of_regions(&self, coverage: &Coverage, projection: &Projection) -> (Notes, usize) {
        let regions = coverage.uncovered().iter().zip(&self.diagram.float_regions);
        let in_view: Vec<(&Region, PagePoint)> = regions
            .filter_map(|(region, in_floats)| {
                let inside = inside(in_floats)?;
                let offset = Copies::new(self, projection, View::around([inside].into_iter()))
                    .first(inside)?;
                Some((region, projection.page_point(inside + offset)))
            })
            .collect();
        let notes = in_view.iter().take(MOST_VALUES).map(|&(region, dot)| (dot, measures(region)));
        (notes.collect(), in_view.len())
    }
}

/// The repeats and laps that bring some part of the diagram into view, the nearest first.
struct Copies {
    field: View,
    offsets: Vec<FloatPoint>,
}

impl Copies {
    fn new(spec: &PageSpec<'_>, projection: &Projection, part: View) -> Self {
        let field = spec.diagram.field(projection.view).padded(projection.pixel() * 1e-3);
        let mut offsets: Vec<FloatPoint> =
            spec.diagram.offsets(part, field).take(MOST_VALUES).collect();
        offsets.sort_by(|one, other| {
            (one.time.abs().total_cmp(&other.time.abs()))
                .then(one.position.abs().total_cmp(&other.position.abs()))
        });
        Self { field, offsets }
    }

    fn first(&self, point: FloatPoint) -> Option<FloatPoint> {
        self.offsets.iter().copied().find(|&offset| self.field.contains(point + offset))
    }
}

fn add_notes(
    sheet: &mut Sheet,
    placer: &mut Placer,
    (notes, total): (Notes, usize),
    ink: Ink,
    noun: &str,
) {
    let mut placed = 0;
    for (dot, lines) in notes {
        let caption = Caption { lines, size: paper::TEXT, ink, path: None, is_always_backed: true };
        placed +=
            usize::from(placer.place(&mut sheet.scene, &caption, around(dot, caption.half_size())));
    }
    if total == 0 {
        sheet.warn(format!("no {noun} is in view to label"));
    } else if placed < total {
        sheet.warn(format!("there is room to label only {placed} of the {}", count(total, noun)));
    }
}

/// The places for a label, with a side or a corner towards a dot, or upon it, which only a large region has
/// room for.
fn around(dot: PagePoint, half: PagePoint) -> impl Iterator<Item = Candidate> {
    let aside = GAPS.into_iter().flat_map(move |gap| {
        (0..DIRECTIONS).map(move |step| {
            let (y, x) = (TAU * f32::from(step) / f32::from(DIRECTIONS)).sin_cos();
            let reach = |way: f32, half: f32| way * gap + (way * SQRT_2).clamp(-1.0, 1.0) * half;
            let leader = (gap > GAPS[0]).then_some(dot);
            Candidate {
                middle: dot.offset(reach(x, half.x), reach(y, half.y)),
                cost: gap * LEADER_COST,
                weights: if leader.is_some() { WITH_A_LEADER } else { ALONE },
                leader,
            }
        })
    });
    aside.chain([Candidate { middle: dot, cost: 0.0, weights: ALONE, leader: None }])
}

/// The middle of its largest tile.
fn inside(region: &FloatRegion) -> Option<FloatPoint> {
    let area = |[left_start, left_end, right_end, right_start]: &[FloatPoint; 4]| {
        let heights = left_end.time - left_start.time + right_end.time - right_start.time;
        heights * (right_start.position - left_start.position)
    };
    let tile = region.tiles.iter().max_by(|one, other| area(one).total_cmp(&area(other)))?;
    Some(tile[0].towards(tile[1], 0.5).towards(tile[2].towards(tile[3], 0.5), 0.5))
}

/// A triangle with a side at one position has that as its base, as in the papers.
fn measures(region: &Region) -> Vec<String> {
    let (corners, line) =
        (region.outline(), |name: &str, value: &Number| format!("{name} {}", value.brief_to(6)));
    let triangle = (0..3).filter(|_| corners.len() == 3).find_map(|first| {
        let [one, other, apex] = [0, 1, 2].map(|step| &corners[(first + step) % 3]);
        let base = &one.time - &other.time;
        let height = &apex.position - &one.position;
        (one.position == other.position)
            .then(|| vec![line("base", &base.abs()), line("height", &height.abs())])
    });
    let has_an_area = !region.is_endless() && !region.is_at_a_station();
    match (triangle, has_an_area.then(|| region.area()).flatten()) {
        (Some(sides), _) if has_an_area => sides,
        (_, Some(area)) => vec![line("area", &area)],
        _ => vec![format!("gap {}", region.worst_gap().length.brief_to(6))],
    }
}
