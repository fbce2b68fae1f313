//! Colours, and which parts of the diagram are shown.

use serde::{Deserialize, Serialize};

use super::{Colouring, Shade};
use crate::schedule::Color;

const WHITE: Color = Color::hex(0xff_ffff);
/// The palest grey that stands out from a covered area in print.
const PALEST_PATH: Color = Color::hex(0x8c_8c8c);

/// A colour with the name it has in exported files.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ink {
    role: Option<&'static str>,
    pub(crate) color: Color,
    pub(crate) opacity: f32,
}

impl Ink {
    pub(super) const fn named(role: &'static str, hex: u32) -> Self {
        Self { role: Some(role), color: Color::hex(hex), opacity: 1.0 }
    }

    pub(crate) const fn plain(color: Color) -> Self {
        Self { role: None, color, opacity: 1.0 }
    }

    /// The colour at an opacity, rounded in whole percents, since Ipe must declare each opacity that is
    /// used.
    pub(crate) fn faded(self, opacity: f32) -> Self {
        Self { opacity: (self.opacity * opacity * 100.0).round().max(1.0) / 100.0, ..self }
    }

    /// Letters and digits only.
    pub(crate) fn name(self) -> String {
        self.role.map_or_else(|| self.color.to_string().replace('#', "Rgb"), String::from)
    }
}

/// Tells agents apart where colour cannot.
const DASHES: [&[f32]; 5] = [&[], &[6.0, 3.0], &[0.5, 2.8], &[7.0, 3.0, 0.5, 3.0], &[3.0, 3.0]];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Medium {
    Light,
    Dark,
    Print,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Palette {
    medium: Medium,
    pub(crate) paper: Ink,
    /// Off the fence, or outside the horizon.
    pub(crate) beyond: Ink,
    pub(crate) unwatched: Ink,
    /// A zone's bar, and a station's line.
    pub(crate) zone: Ink,
    pub(crate) grid: Ink,
    pub(crate) rule: Ink,
    pub(crate) text: Ink,
    pub(crate) quiet_text: Ink,
    pub(crate) covered: Ink,
    pub(crate) uncovered: Ink,
    pub(crate) uncovered_edge: Ink,
    pub(crate) critical: Ink,
    pub(crate) violation: Ink,
}

impl Palette {
    pub(crate) const LIGHT: Self = Self {
        medium: Medium::Light,
        paper: Ink::named("Paper", 0xff_ffff),
        beyond: Ink::named("Beyond", 0xf1_f3f5),
        unwatched: Ink::named("Unwatched", 0xee_eff1),
        zone: Ink::named("Zone", 0x5d_6877),
        grid: Ink::named("Grid", 0xe9_ecf0),
        rule: Ink::named("Rule", 0x98_a1ad),
        text: Ink::named("Text", 0x1b_2129),
        quiet_text: Ink::named("QuietText", 0x57_616e),
        covered: Ink::named("Covered", 0x5b_86b5),
        uncovered: Ink::named("Uncovered", 0xf4_5b36),
        uncovered_edge: Ink::named("UncoveredEdge", 0xb5_2a0c),
        critical: Ink::named("Critical", 0x14_181f),
        violation: Ink::named("Violation", 0xd1_0f63),
    };

    pub(crate) const DARK: Self = Self {
        medium: Medium::Dark,
        paper: Ink::named("Paper", 0x12_151a),
        beyond: Ink::named("Beyond", 0x1a_1e24),
        unwatched: Ink::named("Unwatched", 0x18_1a1e),
        zone: Ink::named("Zone", 0x93_9eac),
        grid: Ink::named("Grid", 0x22_272f),
        rule: Ink::named("Rule", 0x5a_6472),
        text: Ink::named("Text", 0xe6_e9ee),
        quiet_text: Ink::named("QuietText", 0x9d_a7b4),
        covered: Ink::named("Covered", 0x7f_a6d1),
        uncovered: Ink::named("Uncovered", 0xf4_5b36),
        uncovered_edge: Ink::named("UncoveredEdge", 0xff_ab8f),
        critical: Ink::named("Critical", 0xf5_f7fa),
        violation: Ink::named("Violation", 0xff_5c9f),
    };

    pub(crate) const PRINT: Self = Self {
        medium: Medium::Print,
        paper: Ink::named("Paper", 0xff_ffff),
        beyond: Ink::named("Beyond", 0xf4_f4f4),
        unwatched: Ink::named("Unwatched", 0xf4_f4f4),
        zone: Ink::named("Zone", 0x66_6666),
        grid: Ink::named("Grid", 0xe8_e8e8),
        rule: Ink::named("Rule", 0x80_8080),
        text: Ink::named("Text", 0),
        quiet_text: Ink::named("QuietText", 0x33_3333),
        covered: Ink::named("Covered", 0x70_7070),
        uncovered: Ink::named("Uncovered", 0xff_ffff),
        uncovered_edge: Ink::named("UncoveredEdge", 0),
        critical: Ink::named("Critical", 0),
        violation: Ink::named("Violation", 0),
    };

    /// The ink of a critical stretch. A pale halo on a dark ground needs more of it to be seen.
    pub(crate) fn halo(&self) -> Ink {
        self.critical.faded(if self.medium == Medium::Dark { 0.4 } else { 0.2 })
    }

    /// The ink of a zone that misses its target, where there is no room for an edge or for hatching.
    pub(crate) fn missed(&self) -> Ink {
        if self.is_print() { self.uncovered_edge } else { self.uncovered }
    }

    pub(crate) fn is_print(&self) -> bool {
        self.medium == Medium::Print
    }

    pub(crate) fn agent(&self, Shade { place, ink, slowness }: Shade) -> Ink {
        if let Some(slowness) = slowness.filter(|_| self.is_print()) {
            return Ink::plain(Color::hex(0).mix(PALEST_PATH, slowness));
        }
        match self.medium {
            Medium::Light => ink,
            Medium::Dark => Ink { color: ink.color.mix(WHITE, 0.33), ..ink },
            Medium::Print if (place / DASHES.len()).is_multiple_of(2) => {
                Ink::named("DarkAgent", 0x1a_1a1a)
            }
            Medium::Print => Ink::named("LightAgent", 0x77_7777),
        }
    }

    /// Classes of speed get greys instead, since the dashes of a large team blur into patterns.
    pub(crate) fn dashes(&self, shade: Shade) -> &'static [f32] {
        let is_dashed = self.is_print() && shade.slowness.is_none();
        if is_dashed { DASHES[shade.place % DASHES.len()] } else { &[] }
    }

    /// How many colours follow that of a position which was just visited, until it is due.
    pub(crate) const WAITING_STEPS: u32 = 24;

    /// Which of them a share of the target gets, or the next number if it is overdue.
    pub(super) fn waiting_step(share: f64) -> u32 {
        let steps = Self::WAITING_STEPS;
        if share > 1.0 + 1e-9 { steps + 1 } else { (share * f64::from(steps)).round() as u32 }
    }

    /// The colour of a wait, from just visited at 0 to due at 1, and then overdue.
    pub(crate) fn waiting(&self, share: f64) -> Ink {
        let (due, overdue) = match self.medium {
            Medium::Print => (Color::hex(0x80_8080), Color::hex(0)),
            Medium::Light | Medium::Dark => (Color::hex(0xe8_b931), self.uncovered.color),
        };
        let part = Self::waiting_step(share) as f32 / Self::WAITING_STEPS as f32;
        Ink::plain(if part > 1.0 { overdue } else { self.grid.color.mix(due, part) })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[expect(clippy::struct_excessive_bools, reason = "each layer is an independent switch")]
pub(crate) struct Layers {
    pub(crate) trajectories: bool,
    pub(crate) sight: bool,
    pub(crate) covered: bool,
    pub(crate) uncovered: bool,
    pub(crate) critical: bool,
    pub(crate) grid: bool,
}

impl Default for Layers {
    fn default() -> Self {
        Self {
            trajectories: true,
            sight: true,
            covered: true,
            uncovered: true,
            critical: true,
            grid: true,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Style {
    pub(crate) palette: &'static Palette,
    pub(crate) layers: Layers,
    /// `None` leaves it to the size of the team.
    pub(crate) colouring: Option<Colouring>,
    /// Multiplies the widths of lines and marks.
    pub(crate) weight: f32,
    /// An agent to draw above and stronger than the rest.
    pub(crate) featured: Option<usize>,
    /// The parts to the unit of a grid that is shown, which the rulings must agree with.
    pub(crate) grid_parts: Option<u32>,
    /// Whether the figure is for a paper: no rulings but the periods, and the page is given to the diagram.
    pub(crate) for_paper: bool,
}

impl Style {
    pub(crate) fn new(palette: &'static Palette, layers: Layers) -> Self {
        Self {
            palette,
            layers,
            colouring: None,
            weight: 1.0,
            featured: None,
            grid_parts: None,
            for_paper: false,
        }
    }
}
