//! Figures as files. The same diagram and options always give the same bytes.

mod csv;
mod gif;
mod ipe;
mod latex;
mod pdf;
mod raster;
mod size;
mod svg;
mod tikz;

use std::path::Path;

pub(crate) use csv::{USUAL_STEPS, parse_steps, profile};
use raster::Image;
pub(crate) use size::Size;

use super::page::{Brief, Page};
use super::{
    Colouring, Diagram, Layers, Lineup, Map, Orientation, Palette, Span, Style, Uncovered, View,
    font,
};
use crate::coverage::{Analyser, Coverage, Progress};
use crate::limits::MAX_LEGS;
use crate::number::Number;

/// Past this a region has about twenty pixels of a figure of the usual size, so a haze says as much.
const MAX_REGIONS: usize = 100_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Format {
    #[default]
    Png,
    Svg,
    Pdf,
    Tikz,
    Ipe,
    Gif,
}

impl Format {
    pub(crate) const ALL: [Self; 6] =
        [Self::Png, Self::Svg, Self::Pdf, Self::Tikz, Self::Ipe, Self::Gif];

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Tikz => "tex",
            Self::Ipe => "ipe",
            Self::Gif => "gif",
        }
    }

    pub(crate) fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
#[expect(clippy::struct_excessive_bools, reason = "each is an independent switch")]
pub(crate) struct Options {
    pub(crate) size: Option<Size>,
    pub(crate) dpi: Option<f32>,
    /// From and to; the whole pattern if not given.
    pub(crate) times: Option<[Number; 2]>,
    pub(crate) positions: Option<[Number; 2]>,
    pub(crate) layers: Layers,
    pub(crate) colouring: Option<Colouring>,
    pub(crate) orientation: Orientation,
    pub(crate) without_heading: bool,
    pub(crate) without_legend: bool,
    pub(crate) without_route: bool,
    pub(crate) greyscale: bool,
    pub(crate) transparent: bool,
    /// Makes TikZ a whole document.
    pub(crate) standalone: bool,
}

/// Reads `FROM..TO`.
pub(crate) fn parse_range(text: &str) -> Result<[Number; 2], String> {
    let (from, to) = text.split_once("..").ok_or("write a range like 0..10/3")?;
    let end = |text: &str| text.parse::<Number>().map_err(|error| error.to_string());
    Ok([end(from)?, end(to)?])
}

/// Why a figure cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct ExportError(String);

impl ExportError {
    fn from(cause: impl std::fmt::Display) -> Self {
        Self(cause.to_string())
    }
}

/// The program's icon, as RGBA pixels of a square.
pub(crate) fn icon(side: u32) -> Option<Vec<u8>> {
    Image::of_svg(include_str!("../../../assets/picket.svg"), side).map(Image::into_rgba)
}

/// Analyses a schedule as far as a profile needs.
pub(crate) fn without_regions(
    lineup: Lineup,
    analyser: &mut Analyser,
    progress: &Progress,
) -> Result<Diagram, ExportError> {
    let verdict = analyser.verdict(&lineup.schedule, progress).map_err(ExportError::from)?;
    Ok(Diagram::of_verdict(lineup, verdict, None))
}

/// Analyses a schedule for a figure, with as many of its regions as a page can use.
pub(crate) fn analyse(
    lineup: Lineup,
    format: Format,
    options: &Options,
    progress: &Progress,
) -> Result<Diagram, ExportError> {
    let mut analyser = Analyser::default();
    let diagram = without_regions(lineup, &mut analyser, progress)?;
    let whole = diagram.with_all_regions(&mut analyser, MAX_REGIONS, progress);
    if let Some(whole) = whole.map_err(ExportError::from)? {
        return Ok(whole);
    }
    let view = view(&diagram, format, options)?;
    diagram.with_regions_near(view, &mut analyser, MAX_REGIONS, progress).map_err(ExportError::from)
}

/// A figure that is laid out and ready to be written.
pub(crate) struct Figure<'a> {
    diagram: &'a Diagram,
    format: Format,
    style: Style,
    standalone: bool,
    pixels: [u32; 2],
    map: Option<&'a Map>,
    page: Page,
}

impl<'a> Figure<'a> {
    pub(crate) fn new(
        diagram: &'a Diagram,
        format: Format,
        options: &Options,
    ) -> Result<Self, ExportError> {
        let animated = format == Format::Gif;
        let (pixels, size) = size::resolve(options.size, options.dpi, animated)?;
        let palette = if options.greyscale { &Palette::PRINT } else { &Palette::LIGHT };
        let style = Style {
            weight: 0.8,
            colouring: options.colouring,
            ..Style::new(palette, options.layers)
        };
        let brief = Brief {
            diagram,
            size,
            view: view(diagram, format, options)?,
            orientation: options.orientation,
            style,
            heading: !options.without_heading,
            legend: !options.without_legend,
            transparent: options.transparent && !animated,
            animated,
            map: diagram.map().filter(|_| !options.without_route),
        };
        Ok(Self {
            diagram,
            format,
            style,
            standalone: options.standalone,
            pixels,
            map: brief.map,
            page: brief.lay_out(),
        })
    }

    pub(crate) fn pixels(&self) -> [u32; 2] {
        self.pixels
    }

    /// Width and height on paper.
    pub(crate) fn centimetres(&self) -> [f32; 2] {
        [self.page.size.x, self.page.size.y].map(|length| length / 96.0 * 2.54)
    }

    /// What the user should know before relying on the figure.
    pub(crate) fn warning(&self) -> Option<String> {
        let is_hazy =
            self.style.layers.uncovered && matches!(self.diagram.uncovered, Uncovered::Haze(_));
        let haze = is_hazy.then(|| format!("there are over {MAX_REGIONS} uncovered regions in view, so a sampled haze stands for them"));
        let sampled = self.diagram.coverage.as_ref().and_then(Coverage::critical_count_if_sampled);
        let sample = (sampled.filter(|_| self.style.layers.critical))
            .map(|count| format!("only a sample of the {count} critical points is drawn"));
        let warnings: Vec<String> =
            [haze, sample, self.missing_letter()].into_iter().flatten().collect();
        (!warnings.is_empty()).then(|| warnings.join("; "))
    }

    fn missing_letter(&self) -> Option<String> {
        let mut letters = self.page.scene.labels.iter().flat_map(|label| label.text.chars());
        let missing =
            letters.find(|&letter| font::lacks(letter)).filter(|_| self.format != Format::Svg)?;
        Some(format!(
            "the embedded font lacks `{missing}`, so a box stands for it; an SVG keeps it as text"
        ))
    }

    /// The figure, or the first frame of an animation, as `pixels`.
    pub(crate) fn render(&self, pixels: [u32; 2]) -> Result<Image, ExportError> {
        let mut image = Image::blank(pixels)?;
        image.paint(&self.page.scene, self.page.size)?;
        if self.format == Format::Gif {
            image
                .paint(&gif::moment(self, self.page.projection.view.times.start), self.page.size)?;
        }
        Ok(image)
    }

    pub(crate) fn to_bytes(&self) -> Result<Vec<u8>, ExportError> {
        let Page { scene, size, .. } = &self.page;
        let schedule = || self.diagram.lineup().into_shown().to_toml();
        match self.format {
            Format::Png => self
                .render(self.pixels)?
                .into_png(96.0 * self.pixels[0] as f32 / size.x, schedule()),
            Format::Svg => {
                Ok(svg::write(scene, *size, self.pixels.map(|side| side as f32), Some(&schedule()))
                    .into_bytes())
            }
            Format::Pdf => pdf::write(scene, *size),
            Format::Tikz => Ok(tikz::write(scene, *size, self.standalone).into_bytes()),
            Format::Ipe => Ok(ipe::write(scene, *size).into_bytes()),
            Format::Gif => gif::write(self),
        }
    }
}

fn view(diagram: &Diagram, format: Format, options: &Options) -> Result<View, ExportError> {
    let whole = if format == Format::Gif { gif::one_loop(diagram) } else { diagram.overview() };
    let span = |range: &Option<[Number; 2]>, unit: &super::Unit, otherwise: Span, what| {
        let Some([from, to]) = range else { return Ok(otherwise) };
        let span = Span::new(unit.float(from), unit.float(to));
        if from >= to {
            Err(ExportError(format!(
                "the range of {what} must run from a lower value to a higher one"
            )))
        } else if span.size() <= 1e-12 * span.start.abs().max(otherwise.size())
            || span.size() > 1e6 * otherwise.size()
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

/// Points in a pixel of the page.
const POINT: f32 = 0.75;

/// A coordinate to two decimals, with no digits that say nothing.
struct Short(f32);

impl std::fmt::Display for Short {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        // Adding zero turns a negative zero into a plain one.
        write!(out, "{}", (f64::from(self.0) * 100.0).round() / 100.0 + 0.0)
    }
}

/// Each colour that a scene uses, by name.
fn colors(scene: &super::Scene) -> std::collections::BTreeMap<String, crate::schedule::Color> {
    scene.inks().map(|ink| (ink.name(), ink.color)).collect()
}

/// Runs a writer into a string, which cannot fail.
fn text_of(write: impl FnOnce(&mut String) -> std::fmt::Result) -> String {
    let mut text = String::new();
    write(&mut text).map(|()| text).unwrap_or_default()
}
