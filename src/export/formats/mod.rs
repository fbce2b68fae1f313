//! The table of formats. To add one, write a file that defines its `FORMAT`, give it a row here, and
//! add its `FileKind`, by which Picket knows the file as its own: in `of_text` or `of_binary`, and in `FIGURES` for a figure.

mod claim;
mod gif;
mod gpx;
mod ipe;
mod pdf;
mod png;
mod profile;
mod sheets;
mod svg;
mod table;
mod tikz;
mod timetable;

pub(super) use gif::{first_moment, one_loop};
pub(super) use pdf::document as pdf_document;
pub(super) use svg::document as svg_document;
pub(crate) use table::FORMAT as TABLE;

use super::Format;

/// The formats, in the order of the export dialog. The first is the default.
#[rustfmt::skip]
pub(crate) const FORMATS: &[&Format] = &[
    &png::FORMAT,
    &svg::FORMAT,
    &pdf::FORMAT,
    &tikz::FORMAT,
    &ipe::FORMAT,
    &gif::FORMAT,
    &table::FORMAT,
    &profile::FORMAT,
    &claim::FORMAT,
    &sheets::FORMAT,
    &timetable::FORMAT,
    &gpx::FORMAT,
];
