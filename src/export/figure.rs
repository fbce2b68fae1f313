//! A diagram laid out on a page, for a format to write.

use super::raster::Image;
use super::size::Dimensions;
use super::source::MAX_REGIONS;
use super::{Capability, ExportError, ExportOptions, Format, formats};
use crate::coverage::Coverage;
use crate::figure::page::{Page, PageSpec};
use crate::figure::{Diagram, Map, Palette, Span, Style, Uncovered, Unit, View, font};
use crate::limits::MAX_LEGS;
use crate::number::Number;

/// The widths of lines and marks against the window's. In a paper a path is then 0.7 points wide, about
/// twice a rule of a table, and a critical point 3 points across.
const USUAL_WEIGHT: f32 = 0.8;
const PAPER_WEIGHT: f32 = 0.55;
/// In pixels, 12 cm. On a narrower page of a paper, a route would leave the diagram too small to read.
const WIDE_PAGE: f32 = 453.0;
/// A range narrower than this share of the whole has too few digits in floats, and in one this many
/// times as wide the schedule is less than a pixel.
const NARROWEST: f64 = 1e-12;
const WIDEST: f64 = 1e6;

/// A figure that is laid out and ready to be written.
pub(crate) struct Figure<'a> {
    pub(super) diagram: &'a Diagram,
    format: &'static Format,
    pub(super) standalone: bool,
    pub(super) dimensions: Dimensions,
    pub(super) map: Option<&'a Map>,
    pub(crate) page: Page,
}

impl<'a> Figure<'a> {
    pub(crate) fn new(
        diagram: &'a Diagram,
        format: &'static Format,
        options: &ExportOptions,
    ) -> Result<Self, ExportError> {
        let animated = format.has(Capability::Animation);
        let dimensions = Dimensions::new(options, animated)?;
        let palette = if options.greyscale { &Palette::PRINT } else { &Palette::LIGHT };
        let style = Style {
            weight: if options.for_paper { PAPER_WEIGHT } else { USUAL_WEIGHT },
            for_paper: options.for_paper,
            colouring: options.colouring,
            ..Style::new(palette, options.layers)
        };
        let has_room_for_a_route = !options.for_paper || dimensions.page.x >= WIDE_PAGE;
        let spec = PageSpec {
            diagram,
            size: dimensions.page,
            view: view(diagram, format, options)?,
            orientation: options.orientation,
            style,
            heading: !options.without_heading,
            legend: !options.without_legend,
            values: options.values,
            transparent: options.transparent && !animated,
            animated,
            map: diagram.map().filter(|_| !options.without_route && has_room_for_a_route),
        };
        let mut page = spec.lay_out();
        if options.for_paper && options.times.is_none() && spec.view.times.end < diagram.span {
            page.warnings
                .push("a whole period has too many legs to show, so this is only its start".into());
        }
        Ok(Self {
            diagram,
            format,
            standalone: options.standalone,
            dimensions,
            map: spec.map,
            page,
        })
    }

    pub(crate) fn pixels(&self) -> [u32; 2] {
        self.dimensions.pixels
    }

    /// Width and height on paper.
    pub(crate) fn centimetres(&self) -> [f32; 2] {
        self.dimensions.centimetres()
    }

    /// What the user should know before relying on the figure.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let is_hazy = self.page.style.layers.uncovered
            && matches!(self.diagram.uncovered, Uncovered::Haze(_));
        let haze = is_hazy.then(|| format!("there are over {MAX_REGIONS} uncovered regions in view, so a sampled haze stands for them"));
        let sampled = self.diagram.coverage.as_ref().and_then(Coverage::critical_count_if_sampled);
        let sample = (sampled.filter(|_| self.page.style.layers.critical))
            .map(|count| format!("only a sample of the {count} critical points is drawn"));
        let percent = (self.dimensions.reduction * 100.0).round();
        let small = (percent < 100.0)
            .then(|| format!("to fit this size, text and lines are reduced to {percent}%"));
        let own = [haze, sample, small, self.missing_letter()].into_iter().flatten();
        own.chain(self.page.warnings.iter().cloned()).collect()
    }

    fn missing_letter(&self) -> Option<String> {
        let mut letters = self.page.scene.labels.iter().flat_map(|label| label.text.chars());
        let missing = letters
            .find(|&letter| font::lacks(letter))
            .filter(|_| !self.format.has(Capability::AnyLetter))?;
        Some(format!(
            "the embedded font lacks `{missing}`, so a box stands for it; an SVG keeps it as text"
        ))
    }

    /// The figure, or the first frame of an animation, as `pixels`.
    pub(crate) fn render(&self, pixels: [u32; 2]) -> Result<Image, ExportError> {
        let mut image = Image::of_page(&self.page.scene, self.page.size, pixels)?;
        if self.format.has(Capability::Animation) {
            image.paint(&formats::first_moment(self), self.page.size)?;
        }
        Ok(image)
    }

    /// The schedule file that a PNG or an SVG carries.
    pub(super) fn schedule_file(&self) -> String {
        self.diagram.lineup().into_shown().to_toml()
    }
}

pub(super) fn view(
    diagram: &Diagram,
    format: &Format,
    options: &ExportOptions,
) -> Result<View, ExportError> {
    let whole = match (format.has(Capability::Animation), options.for_paper) {
        (true, _) => formats::one_loop(diagram),
        (false, true) => diagram.overview_for_paper(),
        (false, false) => diagram.overview(),
    };
    let span = |range: &Option<[Number; 2]>, unit: &Unit, otherwise: Span, what| {
        let Some([from, to]) = range else { return Ok(otherwise) };
        let span = Span::new(unit.float(from), unit.float(to));
        if from >= to {
            Err(ExportError(format!(
                "the range of {what} must run from a lower value to a higher one"
            )))
        } else if span.size() <= NARROWEST * span.start.abs().max(otherwise.size())
            || span.size() > WIDEST * otherwise.size()
        {
            Err(ExportError(format!("the range of {what} is too narrow or too wide to draw")))
        } else {
            Ok(span)
        }
    };
    let times = span(&options.times, &diagram.units.time, whole.times, "time")?;
    if diagram.legs_within(times.size()) > 2.0 * MAX_LEGS as f64 {
        return Err(ExportError(format!(
            "the range of time is past the limit of {} million legs",
            MAX_LEGS / 1_000_000
        )));
    }
    Ok(View {
        times,
        positions: span(&options.positions, &diagram.units.position, whole.positions, "position")?,
    })
}
