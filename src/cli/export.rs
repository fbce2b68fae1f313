//! `picket export`.

use std::path::{Path, PathBuf};

use super::arguments::positive;
use super::{Failure, Outcome, check, streams};
use crate::coverage::Analyser;
use crate::figure::Lineup;
use crate::figure::export::{self, Figure, Format, Options, Size, parse_range};
use crate::figure::{Colouring, Layers, Orientation};
use crate::file::{FileError, save_figure, save_profile};
use crate::number::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Part {
    Trajectories,
    Sight,
    Covered,
    Uncovered,
    Critical,
    Grid,
    Heading,
    Legend,
    Route,
}

#[derive(Debug, clap::Args)]
pub(super) struct Export {
    /// A schedule file; - reads standard input
    file: PathBuf,
    /// The figure to write: .png, .svg, .pdf, .tex, .ipe or .gif; or .csv for the visits and gaps along the fence
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The target to draw [default: the file's, or else its idle time]
    #[arg(long, value_name = "I", value_parser = positive, allow_negative_numbers = true)]
    target: Option<Number>,
    /// In pixels, or on paper like 12x8cm or 5x3.5in [default: 1800x1260]
    #[arg(long, value_name = "WxH")]
    size: Option<Size>,
    /// Pixels in an inch, which sets the size of text and lines
    #[arg(long)]
    dpi: Option<f32>,
    /// The range of time [default: enough periods to show the pattern]
    #[arg(long, value_name = "FROM..TO", value_parser = parse_range, allow_hyphen_values = true)]
    time: Option<[Number; 2]>,
    /// The range of position [default: the whole fence]
    #[arg(long, value_name = "FROM..TO", value_parser = parse_range, allow_hyphen_values = true)]
    position: Option<[Number; 2]>,
    /// Parts to leave out
    #[arg(long, value_name = "PART,…", value_delimiter = ',', ignore_case = true)]
    hide: Vec<Part>,
    /// Which way the axes run
    #[arg(long, default_value = "time-up", ignore_case = true)]
    orientation: Orientation,
    /// What a path's colour stands for [default: speed in a team of more than ten]
    #[arg(long, alias = "color", value_name = "BY", ignore_case = true)]
    colour: Option<Colouring>,
    /// For print: greys, dashes and hatching
    #[arg(long, alias = "grayscale")]
    greyscale: bool,
    /// Leave out the white background (not in a GIF)
    #[arg(long)]
    transparent: bool,
    /// Make a .tex figure a whole document
    #[arg(long)]
    standalone: bool,
    /// How many equal steps a .csv takes along the fence [default: 1000]
    #[arg(long, value_name = "N", value_parser = export::parse_steps)]
    steps: Option<u32>,
}

impl Export {
    pub(super) fn run(self) -> Result<Outcome, Failure> {
        if self.output.extension().is_some_and(|given| given.eq_ignore_ascii_case("csv")) {
            return self.write_profile();
        }
        let format = self.format()?;
        let shows = |part| !self.hide.contains(&part);
        let options = Options {
            layers: Layers {
                trajectories: shows(Part::Trajectories),
                sight: shows(Part::Sight),
                covered: shows(Part::Covered),
                uncovered: shows(Part::Uncovered),
                critical: shows(Part::Critical),
                grid: shows(Part::Grid),
            },
            without_heading: !shows(Part::Heading),
            without_legend: !shows(Part::Legend),
            without_route: !shows(Part::Route),
            size: self.size,
            dpi: self.dpi,
            times: self.time,
            positions: self.position,
            colouring: self.colour,
            orientation: self.orientation,
            greyscale: self.greyscale,
            transparent: self.transparent,
            standalone: self.standalone,
        };
        let analyse = |schedule, progress: &_| {
            export::analyse(Lineup::from(schedule), format, &options, progress)
        };
        let diagram = check::analyse(&self.file, self.target.as_ref(), analyse)?;
        let figure = Figure::new(&diagram, format, &options)?;
        save_figure(&self.output, &figure.to_bytes()?)?;
        if let Some(warning) = figure.warning() {
            streams::remark(format_args!("{}: {warning}", self.output.display()));
        }
        Ok(Outcome::Success)
    }

    fn write_profile(&self) -> Result<Outcome, Failure> {
        if self.time.is_some() {
            let cause = "a profile is of the whole schedule, so it takes no --time; `picket import --time` cuts a log";
            return Err(FileError::new(cause).into());
        }
        let steps = self.steps.unwrap_or(export::USUAL_STEPS);
        let table = check::analyse(&self.file, None, |schedule, progress| {
            let diagram =
                export::without_regions(schedule.into(), &mut Analyser::default(), progress)?;
            export::profile(&diagram, self.position.as_ref(), steps, progress)
        })?;
        save_profile(&self.output, &table)?;
        Ok(Outcome::Success)
    }

    fn format(&self) -> Result<Format, FileError> {
        let extensions = "one of .png, .svg, .pdf, .tex, .ipe, .gif and .csv";
        Format::of(&self.output).ok_or_else(|| {
            if self.output == Path::new("-") {
                FileError::new(format!(
                    "-o -: a figure is not written to standard output; name a file whose extension is {extensions}"
                ))
            } else {
                FileError::new(format!("the extension must be {extensions}")).in_file(&self.output)
            }
        })
    }
}
