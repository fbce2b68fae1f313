//! Reads numbers, and the lists of pairs of them: paths and routes.

use toml_parser::lexer::TokenKind::{LeftSquareBracket, RightSquareBracket};

use super::layout::{ByteRange, Pair};
use super::numbers::{self, plain_pairs};
use super::syntax::Cursor;
use crate::file::FileError;
use crate::number::Number;
use crate::schedule::{Path, Point, ScheduleError};
use crate::units::{Quantity, Typed};

impl Cursor<'_> {
    /// A number that may carry a unit.
    pub(super) fn quantity(&mut self, quantity: Quantity) -> Result<(Typed, ByteRange), FileError> {
        if self.peek() == LeftSquareBracket {
            return Err(
                self.unexpected("a number (the limit on nesting is a path's list of pairs)")
            );
        }
        let scalar = self.scalar("a number")?;
        let typed =
            numbers::quantity(&scalar, quantity).map_err(|it| self.error(scalar.span.start, it))?;
        if typed.has_a_unit() {
            self.first_unit.get_or_insert(scalar.span.start);
        }
        Ok((typed, scalar.span))
    }

    pub(super) fn path(
        &mut self,
        pairs: &mut Vec<Pair>,
        keep_layout: bool,
    ) -> Result<Path, FileError> {
        let start = self.offset();
        self.expect(LeftSquareBracket, "a list of [time, position] pairs")?;
        let mut points: Vec<Point> = Vec::new();
        while self.next_item(RightSquareBracket) {
            if !keep_layout && let Some(rest) = plain_pairs(self.rest(), &mut points) {
                self.skip_to(rest);
                continue;
            }
            let ([time, position], pair) = self.pair(
                "breakpoint",
                "[time, position]",
                [Quantity::Moment, Quantity::Position],
            )?;
            let point = Point { time, position };
            if points.last().is_some_and(|before| before.time >= point.time) {
                return Err(
                    self.error(pair.whole.start, ScheduleError::TimesOutOfOrder(points.len()))
                );
            }
            let comma = self.separator(RightSquareBracket)?;
            points.push(point);
            pairs.extend(keep_layout.then_some(Pair { comma, ..pair }));
        }
        Path::new(points).map_err(|error| self.error(start, error))
    }

    pub(super) fn route(&mut self) -> Result<Vec<[Number; 2]>, FileError> {
        self.expect(LeftSquareBracket, "a list of [x, y] pairs")?;
        let mut points = Vec::new();
        while self.next_item(RightSquareBracket) {
            points.push(self.pair("point", "[x, y]", [Quantity::Ratio; 2])?.0);
            self.separator(RightSquareBracket)?;
        }
        Ok(points)
    }

    /// `noun` says what it is, and `form` what its numbers are.
    fn pair(
        &mut self,
        noun: &str,
        form: &str,
        [first, second]: [Quantity; 2],
    ) -> Result<([Number; 2], Pair), FileError> {
        let start = self.offset();
        if !self.take(LeftSquareBracket) {
            return Err(self.unexpected(&format!("a {form} pair, or `]` to end the list")));
        }
        let mut coordinate = |quantity| {
            if !self.next_item(RightSquareBracket) {
                return Err(self.error(start, format!("a {noun} needs two numbers: {form}")));
            }
            let (typed, span) = self.quantity(quantity)?;
            self.separator(RightSquareBracket).map(|_| (typed.value, span))
        };
        let ((time, time_span), (position, position_span)) =
            (coordinate(first)?, coordinate(second)?);
        if self.next_item(RightSquareBracket) {
            let cause = format!(
                "a {noun} has only two numbers, {form}; write a decimal with a point, as in 1.5"
            );
            return Err(self.error(start, cause));
        }
        let pair =
            Pair { whole: start..self.passed, numbers: [time_span, position_span], comma: None };
        Ok(([time, position], pair))
    }
}
