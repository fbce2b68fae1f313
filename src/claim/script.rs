//! The text of a claim: SMT-LIB's spellings, and the limit on its size.

use std::fmt::{self, Display, Write};

use super::ClaimError;
use crate::control::Control;
use crate::limits::MAX_FILE_BYTES;
use crate::number::Number;

/// SMT-LIB text that is being written.
pub(super) struct Script<'a> {
    text: String,
    control: &'a Control,
}

impl<'a> Script<'a> {
    pub(super) fn new(control: &'a Control) -> Self {
        Self { text: String::new(), control }
    }

    pub(super) fn line(&mut self, line: impl Display) -> Result<(), ClaimError> {
        self.append(format_args!("{line}\n"))
    }

    /// A comment that stays one comment, whatever users' text it holds.
    pub(super) fn comment(&mut self, text: impl Display) -> Result<(), ClaimError> {
        let text = text.to_string().replace(disturbs_a_line, " ");
        self.line(format!("; {text}").trim_end())
    }

    pub(super) fn constant(
        &mut self,
        name: impl Display,
        value: &Number,
    ) -> Result<(), ClaimError> {
        self.line(format_args!("(define-fun {name} () Real {})", Real(value)))
    }

    /// Defines a condition as its terms joined, one on each line. `head` is its name and parameters.
    pub(super) fn condition(
        &mut self,
        head: impl Display,
        joint: Joint,
        terms: impl IntoIterator<Item = String>,
    ) -> Result<(), ClaimError> {
        let (word, if_empty) = match joint {
            Joint::And => ("and", "true"),
            Joint::Or => ("or", "false"),
        };
        let mut terms = terms.into_iter().peekable();
        let first = terms.next().unwrap_or_else(|| if_empty.into());
        // The standard gives `and` and `or` at least two terms.
        if terms.peek().is_none() {
            return self.line(format_args!("(define-fun {head} Bool\n  {first})"));
        }
        self.append(format_args!("(define-fun {head} Bool ({word}\n  {first}"))?;
        terms.try_for_each(|term| self.append(format_args!("\n  {term}")))?;
        self.line("))")
    }

    pub(super) fn into_text(self) -> String {
        self.text
    }

    fn append(&mut self, text: fmt::Arguments<'_>) -> Result<(), ClaimError> {
        if self.control.is_cancelled() {
            return Err(ClaimError::Cancelled);
        }
        let is_written = self.text.write_fmt(text).is_ok() && self.text.len() <= MAX_FILE_BYTES;
        is_written.then_some(()).ok_or(ClaimError::TooManyBytes)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Joint {
    And,
    Or,
}

/// Whether a solver or an editor may take it for the end of a line, or show the line reordered.
fn disturbs_a_line(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A number as a term of sort `Real`. A bare numeral would be an `Int`, which `/` does not take.
pub(super) struct Real<'a>(pub(super) &'a Number);

impl Display for Real<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = self.0.abs().to_string();
        let size = match size.split_once('/') {
            Some((numerator, denominator)) => format!("(/ {numerator}.0 {denominator}.0)"),
            None => size + ".0",
        };
        if self.0.is_negative() { write!(out, "(- {size})") } else { out.write_str(&size) }
    }
}

/// A whole number as a term of sort `Int`.
pub(super) struct Int<'a>(pub(super) &'a Number);

impl Display for Int<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_negative() { write!(out, "(- {})", self.0.abs()) } else { self.0.fmt(out) }
    }
}
