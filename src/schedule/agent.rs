//! One patroller.

use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, LazyLock};

use super::{Path, Point, ScheduleError};
use crate::number::Number;
use crate::wording::shorten;

/// A top speed and a path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Agent {
    pub(crate) name: Option<String>,
    pub(crate) color: Option<Color>,
    speed: Number,
    pub(crate) path: Path,
}

static ABSENT: LazyLock<Arc<Agent>> = LazyLock::new(|| {
    Arc::new(Agent {
        name: None,
        color: None,
        speed: Number::ZERO,
        path: Path::standing(Point::new(0, 0)),
    })
});

impl Agent {
    /// An agent with no name or colour of its own.
    ///
    /// # Errors
    /// If the speed is negative.
    pub fn new(speed: Number, path: Path) -> Result<Self, ScheduleError> {
        let mut agent = Self { name: None, color: None, speed: Number::ZERO, path };
        agent.set_speed(speed)?;
        Ok(agent)
    }

    /// Its name, if it was given one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Its top speed.
    pub fn speed(&self) -> &Number {
        &self.speed
    }

    /// Its path.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Holds the place of an agent that is switched off: it has no speed and is not drawn.
    pub(crate) fn absent() -> Arc<Self> {
        ABSENT.clone()
    }

    pub(crate) fn is_absent(&self) -> bool {
        std::ptr::eq(self, ABSENT.as_ref())
    }

    pub(crate) fn set_speed(&mut self, speed: Number) -> Result<(), ScheduleError> {
        if speed.is_negative() {
            return Err(ScheduleError::NegativeSpeed);
        }
        self.speed = speed;
        Ok(())
    }
}

/// Red, green and blue in sRGB.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Color(pub(crate) [u8; 3]);

impl Color {
    pub(crate) const fn hex(value: u32) -> Self {
        let [_, red, green, blue] = value.to_be_bytes();
        Self([red, green, blue])
    }

    /// The colour `share` of the way from this one to the other.
    pub(crate) fn mix(self, other: Self, share: f32) -> Self {
        Self(std::array::from_fn(|channel| {
            let (from, to) = (f32::from(self.0[channel]), f32::from(other.0[channel]));
            (from + (to - from) * share).round() as u8
        }))
    }
}

impl fmt::Display for Color {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(out, "#{red:02x}{green:02x}{blue:02x}")
    }
}

impl FromStr for Color {
    type Err = String;

    /// Takes any CSS colour.
    fn from_str(text: &str) -> Result<Self, String> {
        let color: svgtypes::Color = text.trim().parse().map_err(|_| {
            format!("`{}` is not a colour; write one like \"#0072b2\" or \"teal\"", shorten(text))
        })?;
        Ok(Self([color.red, color.green, color.blue]))
    }
}
