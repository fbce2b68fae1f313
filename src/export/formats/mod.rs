//! The table of formats. To add one, write a file like `svg.rs` that defines its `FORMAT`, and give it a row here.
//!
//! A format also needs a `FileKind` in `file/kind.rs`, by which Picket knows the files that it may replace. The
//! compiler names the matches that need it. Add it by hand to `of_text` or `of_binary`, `promised_by`, and `FIGURES` for a figure.
//!
//! An extension stands for the first row that has it, so a later row needs a flag in `cli/export.rs`, as `--table` is.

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
