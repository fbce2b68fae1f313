//! Rows along an axis, in each of which nothing overlaps.

use super::Span;

pub(super) struct Lanes(Vec<Vec<Span>>);

impl Lanes {
    pub(super) fn new(count: usize) -> Self {
        Self(vec![Vec::new(); count])
    }

    /// Puts some spans in the first lane that has room for all. Spans may meet end to end, unless
    /// one of them has no size and would be lost there.
    pub(super) fn take(&mut self, spans: &[Span]) -> Option<usize> {
        let clashes = |one: &Span, other: &Span| {
            let shared = one.meet(*other).size();
            shared > 0.0 || shared == 0.0 && one.size().min(other.size()) == 0.0
        };
        let has_room = |taken: &Vec<Span>| {
            spans.iter().all(|span| taken.iter().rev().all(|other| !clashes(span, other)))
        };
        let lane = self.0.iter().position(has_room)?;
        self.0[lane].extend(spans);
        Some(lane)
    }

    pub(super) fn in_use(&self) -> usize {
        self.0.iter().take_while(|taken| !taken.is_empty()).count()
    }
}
