//! The diagram's plane, the page's plane, and the map between them.

use std::ops::Range;

pub(crate) use crate::schedule::FloatPoint;
use crate::schedule::copies::{Touch, steps_into};

/// A closed interval. It is empty if `end` is before `start`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub(crate) start: f64,
    pub(crate) end: f64,
}

impl Span {
    pub(crate) const fn new(start: f64, end: f64) -> Self {
        Self { start, end }
    }

    pub(crate) fn around(values: impl IntoIterator<Item = f64>) -> Self {
        let empty = Self::new(f64::INFINITY, f64::NEG_INFINITY);
        values
            .into_iter()
            .fold(empty, |span, value| Self::new(span.start.min(value), span.end.max(value)))
    }

    pub(crate) fn size(self) -> f64 {
        self.end - self.start
    }

    pub(crate) fn middle(self) -> f64 {
        self.at(0.5)
    }

    pub(crate) fn at(self, share: f64) -> f64 {
        self.start + self.size() * share
    }

    /// The inverse of [`Self::at`].
    pub(crate) fn share(self, value: f64) -> f64 {
        (value - self.start) / self.size()
    }

    pub(crate) fn contains(self, value: f64) -> bool {
        self.start <= value && value <= self.end
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.start <= other.end && other.start <= self.end
    }

    pub(crate) fn meet(self, other: Self) -> Self {
        Self::new(self.start.max(other.start), self.end.min(other.end))
    }

    pub(crate) fn shifted(self, by: f64) -> Self {
        Self::new(self.start + by, self.end + by)
    }

    pub(crate) fn padded(self, by: f64) -> Self {
        Self::new(self.start - by, self.end + by)
    }

    /// The whole numbers `n` for which this span, moved by `n` steps, overlaps another.
    /// There are none if the step is too small for floats to count.
    pub(crate) fn steps_into(self, other: Self, step: f64) -> Range<i64> {
        let own = [&self.start, &self.end];
        let window = [&other.start, &other.end];
        let (first, last) = steps_into(own, window, &step, Touch::Counts).into_inner();
        if first.abs() < 1e15 && last.abs() < 1e15 { first as i64..last as i64 + 1 } else { 0..0 }
    }
}

/// At most `most` of some whole numbers, evenly spread.
pub(super) fn thinned(all: Range<i64>, most: usize) -> impl Iterator<Item = i64> + Clone {
    let count = usize::try_from(all.end - all.start).unwrap_or(0);
    all.step_by(count.div_ceil(most.max(1)).max(1))
}

/// A box of the diagram.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct View {
    pub(crate) times: Span,
    pub(crate) positions: Span,
}

impl View {
    pub(crate) fn around(points: impl Iterator<Item = FloatPoint> + Clone) -> Self {
        Self {
            times: Span::around(points.clone().map(|point| point.time)),
            positions: Span::around(points.map(|point| point.position)),
        }
    }

    pub(crate) fn middle(self) -> FloatPoint {
        FloatPoint::new(self.times.middle(), self.positions.middle())
    }

    pub(crate) fn contains(self, point: FloatPoint) -> bool {
        self.times.contains(point.time) && self.positions.contains(point.position)
    }

    pub(crate) fn shifted(self, by: FloatPoint) -> Self {
        Self { times: self.times.shifted(by.time), positions: self.positions.shifted(by.position) }
    }

    pub(crate) fn padded(self, by: FloatPoint) -> Self {
        Self { times: self.times.padded(by.time), positions: self.positions.padded(by.position) }
    }

    pub(crate) fn corners(self) -> [FloatPoint; 4] {
        let Self { times, positions } = self;
        [
            (times.start, positions.start),
            (times.start, positions.end),
            (times.end, positions.end),
            (times.end, positions.start),
        ]
        .map(|(time, position)| FloatPoint::new(time, position))
    }

    /// How far inside each of the four sides a point is.
    fn depths(self, point: FloatPoint) -> [f64; 4] {
        let Self { times, positions } = self;
        [
            point.time - times.start,
            times.end - point.time,
            point.position - positions.start,
            positions.end - point.position,
        ]
    }

    pub(crate) fn clip_line(self, from: FloatPoint, to: FloatPoint) -> Option<[FloatPoint; 2]> {
        if self.contains(from) && self.contains(to) {
            return Some([from, to]);
        }
        let mut kept = Span::new(0.0, 1.0);
        for (first, last) in self.depths(from).into_iter().zip(self.depths(to)) {
            match (first >= 0.0, last >= 0.0) {
                (true, true) => {}
                (true, false) => kept.end = kept.end.min(first / (first - last)),
                (false, true) => kept.start = kept.start.max(first / (first - last)),
                (false, false) => return None,
            }
        }
        (kept.size() > 0.0).then(|| [from.towards(to, kept.start), from.towards(to, kept.end)])
    }

    /// Sutherland and Hodgman's method, in place.
    pub(crate) fn clip_polygon(self, corners: &mut Vec<FloatPoint>) {
        if corners.iter().all(|&corner| self.contains(corner)) {
            return;
        }
        for side in 0..4 {
            let count = corners.len();
            for index in 0..count {
                let (from, to) = (corners[index], corners[(index + 1) % count]);
                let (first, last) = (self.depths(from)[side], self.depths(to)[side]);
                if first >= 0.0 {
                    corners.push(from);
                }
                if first * last < 0.0 {
                    corners.push(from.towards(to, first / (first - last)));
                }
            }
            corners.drain(..count);
        }
    }
}

/// A point of the page, in pixels at 96 an inch, with `y` downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct PagePoint {
    pub(crate) x: f32,
    pub(crate) y: f32,
}

impl PagePoint {
    pub(crate) const fn new(x: f32, y: f32) -> Self {
        Self { x, y }
    }

    pub(crate) fn offset(self, x: f32, y: f32) -> Self {
        Self::new(self.x + x, self.y + y)
    }

    pub(crate) fn towards(self, other: Self, share: f32) -> Self {
        self.offset((other.x - self.x) * share, (other.y - self.y) * share)
    }

    pub(crate) fn distance(self, other: Self) -> f32 {
        ((self.x - other.x).powi(2) + (self.y - other.y).powi(2)).sqrt()
    }
}

/// A box of the page.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    pub(crate) left: f32,
    pub(crate) top: f32,
    pub(crate) right: f32,
    pub(crate) bottom: f32,
}

impl Frame {
    /// Reaching so far each way from its middle.
    pub(super) fn around(middle: PagePoint, reach: PagePoint) -> Self {
        let [near, far] = [-1.0, 1.0].map(|side| middle.offset(side * reach.x, side * reach.y));
        Self { left: near.x, top: near.y, right: far.x, bottom: far.y }
    }

    pub(super) fn padded(self, by: f32) -> Self {
        Self {
            left: self.left - by,
            top: self.top - by,
            right: self.right + by,
            bottom: self.bottom + by,
        }
    }

    /// The dot in it that is nearest another.
    pub(super) fn nearest(self, dot: PagePoint) -> PagePoint {
        PagePoint::new(dot.x.max(self.left).min(self.right), dot.y.max(self.top).min(self.bottom))
    }

    pub(super) fn area(self) -> f32 {
        self.width() * self.height()
    }

    pub(super) fn contains(self, dot: PagePoint) -> bool {
        (self.left..=self.right).contains(&dot.x) && (self.top..=self.bottom).contains(&dot.y)
    }

    pub(super) fn overlaps(self, other: Self) -> bool {
        self.left.max(other.left) <= self.right.min(other.right)
            && self.top.max(other.top) <= self.bottom.min(other.bottom)
    }

    pub(super) fn is_crossed_by(self, from: PagePoint, to: PagePoint) -> bool {
        let point = |dot: PagePoint| FloatPoint::new(dot.y.into(), dot.x.into());
        View::around(self.corners().into_iter().map(point))
            .clip_line(point(from), point(to))
            .is_some()
    }

    pub(crate) fn width(self) -> f32 {
        self.right - self.left
    }

    pub(crate) fn height(self) -> f32 {
        self.bottom - self.top
    }

    pub(crate) fn middle(self) -> PagePoint {
        PagePoint::new(self.left.midpoint(self.right), self.top.midpoint(self.bottom))
    }

    pub(crate) fn corners(self) -> [PagePoint; 4] {
        let Self { left, top, right, bottom } = self;
        [
            PagePoint::new(left, top),
            PagePoint::new(right, top),
            PagePoint::new(right, bottom),
            PagePoint::new(left, bottom),
        ]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Orientation {
    /// Position across, time up.
    #[default]
    TimeUp,
    /// Time across, position up.
    TimeAcross,
}

impl Orientation {
    /// Puts a pair for time and position in the order across, up; or back again.
    pub(crate) fn arrange<T>(self, time: T, position: T) -> (T, T) {
        match self {
            Self::TimeUp => (position, time),
            Self::TimeAcross => (time, position),
        }
    }
}

/// Shows a view in a frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Projection {
    pub(crate) view: View,
    pub(crate) frame: Frame,
    pub(crate) orientation: Orientation,
}

impl Projection {
    #[inline]
    pub(crate) fn page_point(&self, point: FloatPoint) -> PagePoint {
        let (across, up) = self
            .orientation
            .arrange(self.view.times.share(point.time), self.view.positions.share(point.position));
        PagePoint::new(
            self.frame.left + across as f32 * self.frame.width(),
            self.frame.bottom - up as f32 * self.frame.height(),
        )
    }

    pub(crate) fn diagram_point(&self, dot: PagePoint) -> FloatPoint {
        let across = f64::from((dot.x - self.frame.left) / self.frame.width());
        let up = f64::from((self.frame.bottom - dot.y) / self.frame.height());
        let (time, position) = self.orientation.arrange(across, up);
        FloatPoint::new(self.view.times.at(time), self.view.positions.at(position))
    }

    /// How far along the line through two points the point nearest to a dot is; 0 if they coincide.
    pub(crate) fn nearest_share(&self, from: FloatPoint, to: FloatPoint, dot: PagePoint) -> f64 {
        let pixel = self.pixel();
        let [way, aside] = [to, self.diagram_point(dot)]
            .map(|end| end - from)
            .map(|step| (step.time / pixel.time, step.position / pixel.position));
        let share = (way.0 * aside.0 + way.1 * aside.1) / (way.0 * way.0 + way.1 * way.1);
        if share.is_finite() { share } else { 0.0 }
    }

    /// How much time and how much fence one pixel is.
    pub(crate) fn pixel(&self) -> FloatPoint {
        let (time, position) = self.orientation.arrange(self.frame.width(), self.frame.height());
        FloatPoint::new(
            self.view.times.size() / f64::from(time),
            self.view.positions.size() / f64::from(position),
        )
    }
}
