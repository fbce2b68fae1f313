//! What an import tells its user to look at.

use std::fmt;
use std::ops::Range;

use super::ImportError;
use super::formats::table::columns::{NO_COLUMN, Role};
use super::formats::table::decimals::DecimalMark;
use crate::number::Number;
use crate::wording::count;

/// A guess, a warning or the cause of a refusal. Its text names no flag, so that the window can show it too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Remark {
    /// The index of the log that it is about, unless it is about them all.
    pub(crate) log: Option<usize>,
    pub(crate) text: String,
    /// Any one of them would mend it.
    pub(crate) remedies: Vec<Remedy>,
}

/// A setting that would mend something. It prints as its flag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Remedy {
    AgentColumn,
    NoAgentColumn,
    /// Say which of so many columns has this role.
    Column {
        role: Role,
        width: usize,
        has_header: bool,
    },
    Decimal(DecimalMark),
    /// Use this time unit, given as it is typed.
    TimeUnit(&'static str),
    Along,
    /// Take this file as the route of another log.
    AsRoute,
    Circle,
    Length,
    Stretch(Range<Number>),
    OtherStretch,
    OtherTimes,
    /// Leave out fewer samples.
    Leniency,
    /// Leave out the time before this, measured from the first sample.
    Start(Number),
    MaxStep(Number),
    Within(Number),
    Sight(Number),
}

impl Remark {
    pub(super) fn with_remedies(
        text: impl Into<String>,
        remedies: impl IntoIterator<Item = Remedy>,
    ) -> Self {
        Self { remedies: remedies.into_iter().collect(), ..Self::from(text) }
    }

    /// This remark with what it is about, such as "the time", put before it.
    pub(super) fn led_by(self, subject: &str) -> Self {
        Self { text: format!("{subject} {}", self.text), ..self }
    }

    pub(super) fn on_line(self, line: usize) -> ImportError {
        ImportError::on_line(line, self.text).with_remedies(self.remedies)
    }

    pub(super) fn about(self, log: usize) -> Self {
        Self { log: Some(log), ..self }
    }
}

impl<T: Into<String>> From<T> for Remark {
    fn from(text: T) -> Self {
        Self { log: None, text: text.into(), remedies: Vec::new() }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)?;
        for (index, remedy) in self.remedies.iter().enumerate() {
            write!(out, "{} {remedy}", if index == 0 { "; try" } else { " or" })?;
        }
        Ok(())
    }
}

impl fmt::Display for Remedy {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AgentColumn => out.write_str("--agent-column with a heading, a number or `none`"),
            Self::NoAgentColumn => write!(out, "--agent-column {NO_COLUMN}"),
            Self::Column { role, width, has_header } => {
                let heading = if *has_header { "a heading or " } else { "" };
                write!(out, "--{}-column with {heading}a number from 1 to {width}", role.word())
            }
            Self::Decimal(DecimalMark::Point) => out.write_str("--decimal point"),
            Self::Decimal(DecimalMark::Comma) => out.write_str("--decimal comma"),
            Self::TimeUnit(unit) => write!(out, "--time-unit {unit}"),
            Self::AsRoute => out.write_str("it as the route of another log, with --along"),
            Self::OtherStretch => out.write_str("another --position"),
            Self::OtherTimes => out.write_str("another --time"),
            Self::Leniency => out.write_str("allowing more with --time, --max-step or --within"),
            Self::Along => out.write_str("--along ROUTE"),
            Self::Circle => out.write_str("--fence circle"),
            Self::Length => out.write_str("another --length"),
            Self::Stretch(Range { start, end }) => {
                write!(
                    out,
                    "--position {}..{}",
                    start.decimal_or_fraction(),
                    end.decimal_or_fraction()
                )
            }
            Self::Start(time) => write!(out, "--time {}..", time.decimal_or_fraction()),
            Self::MaxStep(step) => write!(out, "--max-step {}", step.decimal_or_fraction()),
            Self::Within(distance) => write!(out, "--within {}", distance.decimal_or_fraction()),
            Self::Sight(sight) => write!(out, "--sight {}", sight.decimal_or_fraction()),
        }
    }
}

/// Why a stray fix is skipped.
pub(super) const OUT_OF_REACH: &str = "that the agent cannot have reached";

/// Rows that were left out for one reason.
#[derive(Default)]
pub(super) struct Skipped {
    count: usize,
    first_line: usize,
}

impl Skipped {
    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn add(&mut self, line: usize) {
        *self = Self {
            count: self.count + 1,
            first_line: if self.count == 0 { line } else { self.first_line },
        };
    }

    pub(super) fn remark(&self, noun: &str, reason: &str) -> Option<Remark> {
        let which = if self.count == 1 { "on" } else { "the first on" };
        let text = || {
            format!(
                "skipped {} {reason}, {which} line {}",
                count(self.count, noun),
                self.first_line
            )
        };
        (self.count > 0).then(|| text().into())
    }
}

/// For a suggestion: the least number of a few digits that is no less.
pub(super) fn round_up(number: &Number) -> Number {
    let unit = number.unit_of_digit(2);
    (number / &unit).ceil() * unit
}

/// For a suggestion: the widest stretch of a few digits within one.
pub(super) fn round_inwards(stretch: &Range<Number>) -> Range<Number> {
    let unit = (&stretch.end - &stretch.start).unit_of_digit(6);
    (&stretch.start / &unit).ceil() * &unit..(&stretch.end / &unit).floor() * &unit
}
