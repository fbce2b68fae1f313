//! What the writers of vector formats share.

use std::collections::BTreeMap;
use std::fmt;

use crate::figure::Scene;
use crate::schedule::Color;

/// A coordinate to two decimals, with no digits that say nothing.
pub(super) struct Short(pub(super) f32);

impl fmt::Display for Short {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns a negative zero into a plain one.
        write!(out, "{}", (f64::from(self.0) * 100.0).round() / 100.0 + 0.0)
    }
}

/// Each colour that a scene uses, by name.
pub(super) fn colors(scene: &Scene) -> BTreeMap<String, Color> {
    scene.inks().map(|ink| (ink.name(), ink.color)).collect()
}

/// Runs a writer into a string, which cannot fail.
pub(super) fn text_of(write: impl FnOnce(&mut String) -> fmt::Result) -> String {
    let mut text = String::new();
    write(&mut text).map(|()| text).unwrap_or_default()
}
