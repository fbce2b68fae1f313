//! The cells that the CSV formats share.

use crate::number::Number;
use crate::schedule::course::Course;
use crate::schedule::{Fence, Surface};
use crate::wording::printable;

/// Two cells: latitude and longitude to a centimetre, or x and y to a millionth of the route or less; and then `more` digits.
pub(super) fn place_cells(
    course: &Course,
    fence: &Fence,
    position: &Number,
    more: usize,
) -> String {
    let [x, y] = course.place_on(fence, position);
    let (first, second, places) = match course.surface() {
        Surface::Earth => (y, x, 7),
        Surface::Plane => (x, y, (6.0 - course.length().log10().floor()).max(0.0) as usize),
    };
    let places = places + more;
    format!("{first:.places$},{second:.places$}")
}

/// A name as a cell that stays text. An apostrophe leads one that a spreadsheet would run as a formula, or
/// take for a number, a date or a truth value.
pub(super) fn text_cell(name: &str) -> String {
    let name = printable(name);
    let name = name.trim();
    let is_text = name.starts_with(char::is_alphabetic)
        && !["true", "false"].iter().any(|word| name.eq_ignore_ascii_case(word));
    let text = if is_text { name.to_owned() } else { format!("'{name}") };
    if text.contains([',', ';', '"', '|']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
