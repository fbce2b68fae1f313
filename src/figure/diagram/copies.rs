//! The copies of the first period and lap, and what lies at a point in any of them.

use super::track::MAX_COPIES;
use crate::coverage::Coverage;
use crate::figure::geometry::thinned;
use crate::figure::{Diagram, FloatPoint, Span, View};
use crate::schedule::Shift;

/// So many points can be searched for the pointer in every frame.
const MOST_POINTS_SEARCHED: usize = 1000;

impl Diagram {
    /// The offsets that bring something from the first period and lap into a view.
    pub(crate) fn offsets(
        &self,
        bounds: View,
        view: View,
    ) -> impl Iterator<Item = FloatPoint> + use<> {
        let periods = self.repeat.map(|repeat| {
            thinned(bounds.times.steps_into(view.times, repeat.time), MAX_COPIES)
                .map(move |n| repeat * n as f64)
        });
        let once =
            (self.repeat.is_none() && bounds.times.overlaps(view.times)).then(FloatPoint::default);
        let lap = self.length;
        let circular = self.schedule.fence.is_circular();
        periods.into_iter().flatten().chain(once).flat_map(move |offset| {
            let laps = thinned(
                bounds.positions.shifted(offset.position).steps_into(view.positions, lap),
                MAX_COPIES,
            );
            laps.filter(move |&n| circular || n == 0)
                .map(move |n| offset + FloatPoint::new(0.0, lap * n as f64))
        })
    }

    /// The region at a point, or a tiny one within `reach`, with the offset of that copy.
    pub(crate) fn patch_at(
        &self,
        point: FloatPoint,
        reach: FloatPoint,
    ) -> Option<(usize, FloatPoint)> {
        let near = View::around([point].into_iter()).padded(reach);
        self.float_regions.iter().enumerate().find_map(|(index, region)| {
            let is_tiny = region.bounds.times.size() < 2.0 * reach.time
                || region.bounds.positions.size() < 2.0 * reach.position;
            let hit = self
                .offsets(region.bounds, near)
                .find(|&offset| is_tiny || region.contains(point - offset));
            hit.map(|offset| (index, offset))
        })
    }

    /// The critical point that is nearest a point and within `reach`, by its place in the coverage's
    /// list, with the offset of that copy.
    pub(crate) fn critical_point_at(
        &self,
        float_point: FloatPoint,
        reach: FloatPoint,
    ) -> Option<(usize, FloatPoint)> {
        let near = View::around([float_point].into_iter()).padded(reach);
        let coverage = self.coverage.as_ref()?;
        let copies = self.offsets(self.first_period(), near).flat_map(|offset| {
            let points = self.critical_points.iter().map(move |&point| point + offset).enumerate();
            points.filter(|&(_, point)| near.contains(point)).map(move |(index, point)| {
                let away = point - float_point;
                ((away.time / reach.time).hypot(away.position / reach.position), index, offset)
            })
        });
        let (_, index, offset) = copies.min_by(|one, other| one.0.total_cmp(&other.0))?;
        // The floats may be those of an earlier coverage, which need not list them in this order.
        let exact = || coverage.critical_unsorted().0;
        let mut likeliest_first = exact().nth(index).into_iter().chain(exact());
        let point = likeliest_first
            .find(|point| self.units.to_float(point) == self.critical_points[index])?;
        Some((coverage.critical_points().binary_search(point).ok()?, offset))
    }

    /// The copy of a point that is on a circle, either edge included. On a segment it is the point itself.
    pub(crate) fn onto_the_fence(&self, point: FloatPoint) -> FloatPoint {
        let stays = !self.schedule.fence.is_circular()
            || self.fence().padded(self.length * 1e-12).contains(point.position);
        if stays {
            point
        } else {
            FloatPoint { position: point.position.rem_euclid(self.length), ..point }
        }
    }

    /// A position of the first lap, and if that is a circle's seam, the other edge too.
    pub(crate) fn edges_at(&self, position: f64) -> impl Iterator<Item = f64> + use<> {
        let is_the_seam = position == 0.0 && self.schedule.fence.is_circular();
        [position].into_iter().chain(is_the_seam.then_some(self.length))
    }

    /// Whether a critical point is drawn within `reach` of a point, unless there are too many to ask.
    pub(crate) fn is_critical(&self, float_point: FloatPoint, reach: FloatPoint) -> bool {
        let near = View::around([float_point].into_iter()).padded(reach);
        let period = self.first_period();
        self.critical_points.len() <= MOST_POINTS_SEARCHED
            && self.offsets(period, near).any(|offset| {
                self.critical_points.iter().any(|&point| near.contains(point + offset))
            })
    }

    pub(crate) fn first_period(&self) -> View {
        View { times: Span::new(0.0, self.span), positions: self.fence() }
    }

    /// The exact value of one of [`Self::offsets`].
    pub(crate) fn exact_offset(&self, offset: FloatPoint) -> Shift {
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
}
