//! `picket export`.

use std::path::{Path, PathBuf};

use super::arguments::duration;
use super::caveats::{self, ZonesFrom};
use super::{Failure, Outcome, check, streams};
use crate::export::{
    Capability, ExportError, ExportOptions, Format, Size, Source, TABLE, parse_steps,
};
use crate::figure::page::Values;
use crate::figure::{Colouring, Layers, Orientation};
use crate::file::{self, FileError};
use crate::input::{parse_hours, parse_range};
use crate::schedule::Schedule;
use crate::units::{Quantity, Start, Typed};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Hidden {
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Labelled {
    Critical,
    Uncovered,
}

#[derive(Debug, clap::Args)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub(super) struct WriteExport {
    /// A schedule file; - reads standard input
    file: PathBuf,
    #[arg(short, long, value_name = "OUT", help = format!("The file to write: {}", Format::all_extensions()))]
    output: PathBuf,
    /// The target to draw or to claim [default: the file's, or else its idle time]
    #[arg(long, value_name = "I", value_parser = duration, allow_negative_numbers = true)]
    target: Option<Typed>,
    /// The style for a paper: one column wide, no heading, and labels on the paths
    #[arg(long)]
    paper: bool,
    /// In pixels, on paper like 12x8cm or 5x3.5in, or one-column or two-column [default: 1800x1260]
    #[arg(long, value_name = "WxH")]
    size: Option<Size>,
    /// Pixels in an inch, which sets the size of text and lines
    #[arg(long)]
    dpi: Option<f32>,
    /// The range of time, like 0..10/3 or 22:00..06:00 [default: enough periods to show the pattern; a timetable with a clock has 8 hours]
    #[arg(long, value_name = "FROM..TO", allow_hyphen_values = true)]
    time: Option<String>,
    /// The range of position [default: the whole fence]
    #[arg(long, value_name = "FROM..TO", allow_hyphen_values = true)]
    position: Option<String>,
    /// Parts to leave out
    #[arg(long, value_name = "PART,…", value_delimiter = ',', ignore_case = true)]
    hide: Vec<Hidden>,
    /// Parts to label with their exact values
    #[arg(long, value_name = "PART,…", value_delimiter = ',', ignore_case = true)]
    label: Vec<Labelled>,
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
    /// Write the breakpoints as a LaTeX table, and no figure, to a .tex file
    #[arg(long)]
    table: bool,
    /// Write each agent's times, and no figure: as sheets to a .pdf file, or as a table to a .csv file
    #[arg(long, conflicts_with = "table")]
    timetable: bool,
    /// The clock at time 0 of a timetable or GPX file, like 22:00 or 2030-01-01T22:00+01:00 [default: the file's]
    #[arg(long, value_name = "CLOCK")]
    start: Option<Start>,
    /// Make a .tex file a whole document
    #[arg(long)]
    standalone: bool,
    /// How many equal steps a .csv takes along the fence [default: 1000]
    #[arg(long, value_name = "N", value_parser = parse_steps)]
    steps: Option<u32>,
}

impl WriteExport {
    pub(super) fn run(self) -> Result<Outcome, Failure> {
        let format = self.format()?;

        file::check_place(&self.output, format.kind)?;
        let (exported, unused) =
            check::analyse(&self.file, self.target.as_ref(), |schedule, progress| {
                let unused = caveats::of_unused_target(&schedule, ZonesFrom::File);
                let options = self.options(format, &schedule)?;
                let exported = format.write(Source::Schedule(&schedule), &options, progress)?;
                Ok::<_, ExportError>((exported, unused))
            })?;
        exported.save(&self.output)?;
        for warning in exported.warnings().iter().chain(&unused) {
            streams::remark(format_args!("{}: {warning}", self.output.display()));
        }
        Ok(Outcome::Success)
    }

    fn options(&self, format: &Format, schedule: &Schedule) -> Result<ExportOptions, ExportError> {
        let notation = &schedule.notation();
        let shows = |part| !self.hide.contains(&part);
        let range = |flag: &str, text: &Option<String>, quantity| {
            let range = text.as_deref().map(|text| parse_range(text, notation, quantity));
            range.transpose().map_err(|cause| ExportError::new(format!("{flag}: {cause}")))
        };
        let (start, times) = if format.has(Capability::Timetable) {
            parse_hours(schedule, self.start.clone(), self.time.as_deref())
                .map_err(ExportError::new)?
        } else if self.start.is_some() {
            return Err(ExportError::new("--start is for --timetable and for GPX"));
        } else {
            (None, range("--time", &self.time, Quantity::Moment)?)
        };
        Ok(ExportOptions {
            layers: Layers {
                trajectories: shows(Hidden::Trajectories),
                sight: shows(Hidden::Sight),
                covered: shows(Hidden::Covered),
                uncovered: shows(Hidden::Uncovered),
                critical: shows(Hidden::Critical),
                grid: shows(Hidden::Grid),
            },
            without_heading: !shows(Hidden::Heading),
            without_legend: !shows(Hidden::Legend),
            without_route: !shows(Hidden::Route),
            for_paper: self.paper,
            values: Values {
                critical: self.label.contains(&Labelled::Critical),
                uncovered: self.label.contains(&Labelled::Uncovered),
            },
            size: self.size,
            dpi: self.dpi,
            times,
            start,
            positions: range("--position", &self.position, Quantity::Position)?,
            colouring: self.colour,
            orientation: self.orientation,
            greyscale: self.greyscale,
            transparent: self.transparent,
            standalone: self.standalone,
            steps: self.steps,
        })
    }

    fn format(&self) -> Result<&'static Format, FileError> {
        if self.timetable {
            let extension = self.output.extension().unwrap_or_default().to_string_lossy();
            return Format::of_timetable(&extension)
                .map_err(|error| FileError::new(error).in_file(&self.output));
        }
        if self.table {
            let is_latex = Format::of(&self.output)
                .is_some_and(|format| format.extension() == TABLE.extension());
            let refusal = || {
                FileError::new("--table writes LaTeX, so the extension must be .tex")
                    .in_file(&self.output)
            };
            return is_latex.then_some(&TABLE).ok_or_else(refusal);
        }
        let extensions = format!("one of {}", Format::all_extensions());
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
