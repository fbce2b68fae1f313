//! The timetable as a PDF, with a sheet for each agent.

use crate::export::format::Request;
use crate::export::{Capability, ExportError, Format, Writer};
use crate::figure::sheet::{self, SiteMap};
use crate::figure::{Scene, font};
use crate::file::FileKind;
use crate::limits::MAX_PAGES;
use crate::presets::forget_stale_description;

pub(super) const FORMAT: Format = Format {
    name: "Sheets",
    kind: FileKind::Sheets,
    about: "A PDF with a sheet for each agent: its part on a map, its orders in words, and its times.",
    capabilities: &[Capability::Timetable],
    writer: Writer::Pages(pages),
};

fn pages(mut request: Request<'_>) -> Result<Vec<Scene>, ExportError> {
    let mut timetable = request.timetable()?;
    // The name of a strategy means nothing to those who follow it.
    forget_stale_description(&mut timetable.schedule);
    let map = SiteMap::new(&timetable.schedule);
    let too_long = || {
        ExportError(format!(
            "the sheets are past the limit of {MAX_PAGES} pages; give a shorter range of time, or write CSV"
        ))
    };
    if timetable.least_pages(sheet::MOST_ROWS_ON_A_PAGE) > MAX_PAGES as f64 {
        return Err(too_long());
    }
    let briefings = timetable.briefings(map.runs_clockwise(), request.control);
    let mut pages = Vec::new();
    for briefing in briefings.map_err(ExportError::new)? {
        request.control.check().map_err(ExportError::new)?;
        pages.extend(sheet::lay_out(&briefing, timetable.schedule.title(), &map));
        if pages.len() > MAX_PAGES {
            return Err(too_long());
        }
    }
    let texts = pages.iter().flat_map(|page| &page.labels).map(|label| &label.text);
    let missing = texts.flat_map(|text| text.chars()).find(|&letter| font::lacks(letter));
    request.warnings.extend(missing.map(|letter| {
        format!(
            "the embedded font lacks `{letter}`, so a box stands for it; the CSV keeps it as text"
        )
    }));
    Ok(pages)
}
