//! Which part of the diagram is in view.

use crate::figure::{Diagram, FloatPoint, Frame, Projection, Span, Units, View};

/// Room round the fence, as a share of the view, so that nothing at its ends is cut off.
const MARGIN: f64 = 0.035;
/// How far a zoom may go in before floats run out of digits.
const DEEPEST: f64 = 1e-9;

/// A period that grows or shrinks by more than this factor needs another view. Less would make the
/// view twitch with every step of a search.
const NEW_PERIOD: f64 = 1.3;

#[derive(Debug, Default)]
pub(in crate::app) struct Camera {
    /// `None` until the diagram has been analysed and fitted.
    view: Option<View>,
    /// The units and the length of the fence that the view was made for.
    made_for: Option<(Units, f64)>,
    /// The view that showed the whole fence, when it was last fitted.
    fitted: Option<View>,
    /// The period before the latest changes. If the new one differs much, the view is fitted again.
    period: f64,
    follows_period: bool,
}

impl Camera {
    pub(in crate::app) fn fit(&mut self) {
        self.view = None;
    }

    /// Fits again if the next analysed diagram has quite another period.
    pub(in crate::app) fn follow_period(&mut self) {
        self.follows_period = true;
    }

    /// The projection for a frame whose edges have moved because the labels beside it changed their
    /// width. Unless the view is as fitted, all stays where it is on screen, since a zoom would
    /// otherwise magnify the slip.
    pub(super) fn reframe(&mut self, before: Projection, frame: Frame) -> Projection {
        if self.view.is_none() || self.view == self.fitted || frame == before.frame {
            return Projection { frame, ..before };
        }
        let view =
            View::around(frame.corners().into_iter().map(|corner| before.diagram_point(corner)));
        Projection { view: *self.view.insert(view), frame, ..before }
    }

    /// The view to draw, kept within bounds. A fit waits while the diagram `is_provisional`.
    pub(super) fn view(&mut self, diagram: &Diagram, is_provisional: bool) -> View {
        let whole = diagram.overview();
        let fitted =
            whole.padded(FloatPoint::new(whole.times.size(), whole.positions.size()) * MARGIN);
        match (self.made_for.replace((diagram.units.clone(), diagram.length)), &mut self.view) {
            (Some((units, _)), _) if units != diagram.units => self.view = None,
            (Some((_, length)), Some(view)) if length != diagram.length => {
                view.positions = fitted.positions;
            }
            _ => {}
        }
        // With nobody moving only the problem gives time a scale, so a view that is as it was
        // fitted follows the target.
        let is_as_fitted = self.view.map(|view| view.times) == self.fitted.map(|view| view.times);
        if diagram.is_at_rest() && diagram.span != self.period && is_as_fitted {
            self.view = None;
        }
        if diagram.coverage.is_some() && std::mem::take(&mut self.follows_period) {
            let growth = diagram.span / self.period;
            self.view.take_if(|_| !(1.0 / NEW_PERIOD..NEW_PERIOD).contains(&growth));
        } else if diagram.coverage.is_some() {
            self.period = diagram.span;
        }
        if self.view.is_none() {
            if is_provisional {
                return fitted;
            }
            (self.fitted, self.period) = (Some(fitted), diagram.span);
        }
        let wanted = self.view.unwrap_or(fitted);
        let strays = if diagram.violations().is_empty() { 0.0 } else { diagram.length };
        let longest = diagram.longest_view() * (1.0 + 2.0 * MARGIN);
        let times = if diagram.schedule.is_periodic() {
            Span::new(0.0, 0.0).padded(1e3 * longest)
        } else {
            whole.times.padded(longest / 2.0)
        };
        *self.view.insert(View {
            times: confine(wanted.times, times, longest.max(fitted.times.size())),
            positions: confine(wanted.positions, fitted.positions.padded(strays), f64::INFINITY),
        })
    }

    pub(in crate::app) fn pan(&mut self, by: FloatPoint) {
        self.view = self.view.map(|view| view.shifted(by));
    }

    /// Magnifies each axis by its factor.
    pub(super) fn zoom(&mut self, about: FloatPoint, factors: FloatPoint, longest: f64) {
        let zoomed = |span: Span, about: f64, factor: f64| {
            let least = DEEPEST * about.abs().max(1e-3);
            let factor = factor.min((span.size() / least).max(1.0));
            Span::new(about + (span.start - about) / factor, about + (span.end - about) / factor)
        };
        self.view = self.view.map(|view| View {
            times: zoomed(
                view.times,
                about.time,
                factors.time.max((view.times.size() / longest).min(1.0)),
            ),
            positions: zoomed(view.positions, about.position, factors.position),
        });
    }

    pub(in crate::app) fn zoom_about_middle(&mut self, factor: f64) {
        if let Some(view) = self.view {
            self.zoom(view.middle(), FloatPoint::new(factor, factor), f64::INFINITY);
        }
    }

    /// Brings a part well into view by the least move, zooming only if it would be too small to see
    /// or too large to fit.
    pub(super) fn focus(&mut self, part: View) {
        let around = |part: Span, shown: Span| {
            let wanted = shown.size().clamp(part.size() * 1.3, part.size() * 12.0);
            let size = if part.size() > 0.0 {
                wanted.max(DEEPEST * part.middle().abs().max(1e-3))
            } else {
                shown.size()
            };
            if size != shown.size() {
                return Span::new(part.middle(), part.middle()).padded(size / 2.0);
            }
            let inner = shown.padded(-size * 2.0 * MARGIN);
            shown.shifted((part.start - inner.start).min(0.0) + (part.end - inner.end).max(0.0))
        };
        self.view = self.view.map(|view| View {
            times: around(part.times, view.times),
            positions: around(part.positions, view.positions),
        });
    }
}

/// Shrinks and slides a span until it lies within another.
fn confine(span: Span, within: Span, longest: f64) -> Span {
    let size = span.size().min(within.size()).min(longest);
    if size == span.size() && within.contains(span.start) && within.contains(span.end) {
        return span;
    }
    let start = (span.middle() - size / 2.0).min(within.end - size).max(within.start);
    Span::new(start, start + size)
}
