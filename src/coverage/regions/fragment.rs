//! The part of a region that one tile holds, kept unmeasured until it is needed.

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::region::{Piece, Serial};
use super::scope::FloatBox;
use crate::control::Control;
use crate::coverage::AnalysisError;
use crate::coverage::gap::Visitors;
use crate::coverage::sweep::exact_edge::Edge;
use crate::coverage::sweep::trapezoid::{Side, Trapezoid};
use crate::number::{Ball, Number};

/// All that one tile leaves uncovered.
#[derive(Debug, Default)]
pub(super) struct Fragments {
    /// The fragments that touch no other tile, so that each is a region.
    pub(super) whole: Vec<Arc<Fragment>>,
    /// The others, each with the indices of its contacts.
    pub(super) open: Vec<(Arc<Fragment>, Vec<usize>)>,
    /// The places where the fragments touch the tile's border, in order.
    pub(super) contacts: Vec<Contact>,
    /// No edge after this time was read.
    pub(super) read_until: f64,
}

/// An uncovered side across which a region may go on in another tile, period or lap.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Contact {
    pub(super) facing: Facing,
    pub(super) side: Side,
    /// An index into the open fragments.
    pub(super) fragment: usize,
}

/// Which way is out of a trapezoid, through one of its sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Facing {
    Left,
    Right,
}

/// Uncovered gaps that are connected within one tile.
#[derive(Debug)]
pub(super) struct Fragment {
    pub(super) bounds: FloatBox,
    /// A float that none of its gaps exceeds.
    pub(super) longest: f64,
    pub(super) is_open: bool,
    /// What it is measured from. This is freed afterwards, since a sheet is larger than all its pieces.
    unmeasured: Mutex<Option<(Arc<TileSheet>, Vec<UncoveredPart>)>>,
    pieces: OnceLock<Vec<Piece>>,
}

/// What the parts of one tile refer to.
#[derive(Debug, Default)]
pub(super) struct TileSheet {
    pub(super) edges: Vec<Edge>,
    pub(super) marks: Vec<PartBorder>,
    pub(super) target: Number,
}

/// A position at which some part begins or ends.
#[derive(Debug)]
pub(super) enum PartBorder {
    Known(Number),
    /// Where two of the sheet's edges cross. The exact position is worked out when it is needed.
    Crossing([usize; 2], OnceLock<Number>),
}

/// A gap that misses the target: two of the sheet's edges, from one of its marks to another.
#[derive(Clone, Copy, Debug)]
pub(super) struct UncoveredPart {
    pub(super) serial: Serial,
    pub(super) edges: [usize; 2],
    pub(super) marks: [usize; 2],
}

impl Fragments {
    /// `open` fragments have no contacts yet, and the `contacts` are in any order.
    pub(super) fn new(
        whole: Vec<Arc<Fragment>>,
        open: Vec<Arc<Fragment>>,
        mut contacts: Vec<Contact>,
    ) -> Self {
        contacts.sort_unstable();
        let mut open: Vec<_> = open.into_iter().map(|fragment| (fragment, Vec::new())).collect();
        for (index, contact) in contacts.iter().enumerate() {
            open[contact.fragment].1.push(index);
        }
        Self { whole, open, contacts, read_until: f64::INFINITY }
    }

    /// Pieces that are a region each.
    pub(super) fn apart(pieces: impl Iterator<Item = Piece>) -> Self {
        let whole = pieces.map(|piece| Arc::new(Fragment::measured(piece, false)));
        Self::new(whole.collect(), Vec::new(), Vec::new())
    }

    /// One period of each stretch, or of each station for an empty one.
    pub(super) fn never_visited(stretches: &[Range<Number>], period: &Number, tile: usize) -> Self {
        let mut open = Vec::new();
        let mut contacts = Vec::new();
        for (fragment, stretch) in stretches.iter().enumerate() {
            let [left, right] = [&stretch.start, &stretch.end].map(|position| Side {
                position: position.clone(),
                start: Number::ZERO,
                end: period.clone(),
            });
            if !stretch.is_empty() {
                contacts.push(Contact { facing: Facing::Left, side: left.clone(), fragment });
                contacts.push(Contact { facing: Facing::Right, side: right.clone(), fragment });
            }
            let shape = Trapezoid { left, right };
            let serial = Serial::new(tile, fragment);
            let piece = Piece { shape, target: Number::ZERO, visitors: None, serial };
            open.push(Arc::new(Fragment::measured(piece, !stretch.is_empty())));
        }
        Self::new(Vec::new(), open, contacts)
    }

    /// The open fragments that share more than a point with a side of another, which is `facing` them.
    pub(super) fn touching(&self, side: &Side, facing: Facing) -> impl Iterator<Item = usize> {
        let facing = facing.opposite();
        let first = self.contacts.partition_point(|contact| {
            (contact.facing, &contact.side.position, &contact.side.end)
                <= (facing, &side.position, &side.start)
        });
        let overlaps = move |contact: &&Contact| {
            (contact.facing, &contact.side.position) == (facing, &side.position)
                && contact.side.start < side.end
        };
        self.contacts[first..].iter().take_while(overlaps).map(|contact| contact.fragment)
    }
}

impl Facing {
    fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

impl Fragment {
    /// A fragment with no parts yet.
    pub(super) fn new(sheet: Arc<TileSheet>, bounds: FloatBox, is_open: bool) -> Self {
        let unmeasured = Mutex::new(Some((sheet, Vec::new())));
        Self { bounds, longest: 0.0, is_open, unmeasured, pieces: OnceLock::new() }
    }

    /// A fragment of one piece that is measured already. Both its sides span the same times.
    fn measured(piece: Piece, is_open: bool) -> Self {
        let Trapezoid { left, right } = &piece.shape;
        let (times, positions) =
            (left.start.clone()..left.end.clone(), left.position.clone()..right.position.clone());
        let longest = Ball::from(&(left.duration() + &piece.target)).high();
        Self {
            bounds: FloatBox::around(&times, &positions),
            longest: if piece.visitors.is_some() { longest } else { f64::INFINITY },
            is_open,
            unmeasured: Mutex::default(),
            pieces: vec![piece].into(),
        }
    }

    pub(super) fn add(&mut self, part: UncoveredPart, bounds: &FloatBox, longest: f64) {
        if let Ok(Some((_, parts))) = self.unmeasured.get_mut() {
            parts.push(part);
        }
        self.bounds = self.bounds.union(bounds);
        self.longest = self.longest.max(longest);
    }

    /// The fragment's exact trapezoids, which are worked out once.
    pub(super) fn pieces(&self, control: &Control) -> Result<&[Piece], AnalysisError> {
        if let Some(pieces) = self.pieces.get() {
            return Ok(pieces);
        }
        let mut unmeasured = self.unmeasured.lock().unwrap_or_else(PoisonError::into_inner);
        let mut pieces = Vec::new();
        if let Some((sheet, parts)) = unmeasured.as_ref() {
            pieces.reserve_exact(parts.len());
            for part in parts {
                control.check()?;
                pieces.extend(sheet.measure(part));
            }
        }
        *unmeasured = None;
        Ok(self.pieces.get_or_init(|| pieces))
    }
}

impl TileSheet {
    fn position(&self, mark: usize) -> &Number {
        match &self.marks[mark] {
            PartBorder::Known(position) => position,
            PartBorder::Crossing([one, other], exact) => {
                exact.get_or_init(|| self.edges[*one].meeting_position(&self.edges[*other]))
            }
        }
    }

    fn measure(&self, part: &UncoveredPart) -> Option<Piece> {
        let [earlier, later] = part.edges.map(|edge| &self.edges[edge]);
        let [left, right] = part.marks.map(|mark| {
            let position = self.position(mark);
            Side {
                start: earlier.time_at(position),
                end: later.time_at(position),
                position: position.clone(),
            }
        });
        let visitors = Some(Visitors { before: earlier.leg, after: later.leg });
        Some(Piece {
            shape: Trapezoid { left, right }.beyond(&self.target)?,
            target: self.target.clone(),
            visitors,
            serial: part.serial,
        })
    }
}
