//! One patroller.

use std::fmt;
use std::str::FromStr;

use super::{Ability, Path, ScheduleError};
use crate::number::Number;
use crate::wording::shorten;

/// A top speed, a sight and a path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Agent {
    pub(crate) name: Option<String>,
    pub(crate) color: Option<Color>,
    ability: Ability,
    pub(crate) path: Path,
}

impl Agent {
    /// An agent with no sight, and no name or colour of its own.
    ///
    /// # Errors
    /// If the speed is negative.
    pub fn new(speed: Number, path: Path) -> Result<Self, ScheduleError> {
        let mut agent = Self::unable(path);
        agent.set_speed(speed)?;
        Ok(agent)
    }

    pub(super) fn with(ability: Ability, path: Path) -> Self {
        Self { name: None, color: None, ability, path }
    }

    /// An agent with no speed and no sight.
    pub(super) fn unable(path: Path) -> Self {
        Self::with(Ability { speed: Number::ZERO, sight: Number::ZERO }, path)
    }

    /// The same agent, seeing so far along the fence both ways.
    ///
    /// # Errors
    /// If the sight is negative.
    pub fn with_sight(mut self, sight: Number) -> Result<Self, ScheduleError> {
        self.set_sight(sight)?;
        Ok(self)
    }

    /// This agent with a name, which reports and figures use.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The agent's name, if it was given one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The agent's top speed.
    pub fn speed(&self) -> &Number {
        &self.ability.speed
    }

    /// How far it sees along the fence, both ways. With 0 it sees only where it is.
    pub fn sight(&self) -> &Number {
        &self.ability.sight
    }

    pub(crate) fn has_sight(&self) -> bool {
        self.sight().is_positive()
    }

    pub(crate) fn ability(&self) -> &Ability {
        &self.ability
    }

    /// The agent's path.
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn set_speed(&mut self, speed: Number) -> Result<(), ScheduleError> {
        if speed.is_negative() {
            return Err(ScheduleError::NegativeSpeed);
        }
        self.ability.speed = speed;
        Ok(())
    }

    pub(crate) fn set_sight(&mut self, sight: Number) -> Result<(), ScheduleError> {
        if sight.is_negative() {
            return Err(ScheduleError::NegativeSight);
        }
        self.ability.sight = sight;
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

    /// Takes any CSS colour that stands by itself, clipped to sRGB and without its opacity.
    fn from_str(text: &str) -> Result<Self, String> {
        if let Ok(color) = color::parse_color(text) {
            let color::Rgba8 { r, g, b, .. } = color.to_alpha_color::<color::Srgb>().to_rgba8();
            return Ok(Self([r, g, b]));
        }
        // SVG's readers allow a few spellings that CSS does not, and saved files may hold them.
        let color: svgtypes::Color = text.trim().parse().map_err(|_| {
            format!("`{}` is not a colour; write one like \"#0072b2\" or \"teal\"", shorten(text))
        })?;
        Ok(Self([color.red, color.green, color.blue]))
    }
}

#[cfg(test)]
mod tests {
    use super::Color;

    #[test]
    fn every_css_notation_gives_its_colour() {
        for spelling in [
            "rebeccapurple",
            " RebeccaPurple ",
            "#639",
            "#66339980",
            "rgb(102, 51, 153)",
            "rgb(102 51, 153)",
            "rgb(40% 20% 60% / 0.5)",
            "hsl(0.75turn 50% 40%)",
            "hwb(270 20% 40%)",
            "lab(32.39 38.42 -47.69)",
            "oklch(44.03% 0.1603 303.37)",
            "color(srgb 0.4 0.2 0.6)",
        ] {
            assert_eq!(spelling.parse(), Ok(Color::hex(0x0066_3399)), "{spelling}");
        }
        assert_eq!("color(display-p3 0 1 0)".parse(), Ok(Color::hex(0x0000_ff00)));
        for wrong in ["", "purplish", "#12345", "rgb(1, 2)", "é", "currentcolor"] {
            assert!(wrong.parse::<Color>().is_err(), "{wrong}");
        }
    }
}
