//! The breakpoints as a LaTeX table, so that a paper can print the schedule itself.

use std::fmt::{self, Write};

use crate::export::format::Request;
use crate::export::vector::text_of;
use crate::export::{Capability, ExportError, Format, Writer, latex};
use crate::file::{FileKind, TABLE_MARK};
use crate::number::Number;
use crate::schedule::{Agent, Point, Schedule};
use crate::wording::{count, shorten, with_subscript};

pub(crate) const FORMAT: Format = Format {
    name: "Table",
    kind: FileKind::Table,
    about: "Every agent's exact breakpoints as a LaTeX table, as wide as the column that it is input into.",
    capabilities: &[Capability::Standalone],
    writer: Writer::Text(write),
};

/// TeX cannot break a table across columns, so a long one is written in parts of so many lines.
const LINES_IN_A_PART: usize = 36;
/// About how many characters of breakpoints fill a line in one column of two, at 10 points.
const LINE: usize = 27;
/// A longer number may be broken after its slash, and after every so many digits.
const UNBROKEN: usize = 18;
/// A longer name is broken into lines, so that it leaves the breakpoints their room.
const LONGEST_NAME: usize = 14;
/// So many letters fit in one of those lines, even if all are as wide as a W.
const LONGEST_WHOLE_WORD: usize = 5;
/// Numbers with a denominator above this were measured, and are written as decimals if all can be.
const LARGEST_PLAIN_DENOMINATOR: i64 = 100;
const MOST_PLACES: i32 = 20;

fn write(Request { source, options, warnings, .. }: Request<'_>) -> Result<String, ExportError> {
    let lineup = source.lineup();
    let table = Table::new(&lineup.schedule);
    let mut parts: Vec<Tabular> = Vec::new();
    let mut unprintable = 0;
    for (index, agent) in lineup.shown() {
        let name = lineup.schedule.agent_name(index);
        let (cell, remark) = name_cell(&name).map_or_else(
            || (format!("$a_{{{}}}$", index + 1), format!("% {}\n", shorten(&name))),
            |cell| (cell, String::new()),
        );
        unprintable += usize::from(!remark.is_empty());
        table.add_rows(&mut parts, &(remark + &cell), agent);
    }
    if unprintable > 0 {
        let names = count(unprintable, "name");
        warnings
            .push(format!("pdfLaTeX lacks letters of {names}, so the agent's number stands there"));
    }
    if parts.is_empty() {
        return Err(ExportError::new("there are no agents, and so no breakpoints"));
    }
    Ok(text_of(|out| {
        writeln!(out, "{TABLE_MARK}")?;
        if options.standalone {
            writeln!(
                out,
                "\\documentclass{{article}}\n\\usepackage{{booktabs,tabularx}}\n\\begin{{document}}"
            )?;
        }
        for (index, part) in parts.iter().enumerate() {
            table.write_part(out, part, index + 1 == parts.len())?;
        }
        if options.standalone { writeln!(out, "\\end{{document}}") } else { Ok(()) }
    }))
}

/// `None` if pdfLaTeX lacks one of its letters.
fn name_cell(name: &str) -> Option<String> {
    let name = name.replace(char::is_control, " ");
    if name.chars().count() <= LONGEST_NAME {
        // The braces keep a leading `[` or `*` from being read as part of the `\\` before it.
        return Some(format!("{{{}}}", latex::source(&with_subscript(&name))?));
    }
    // A word that is wider than the box must break too, though a break at a space is preferred.
    let breakable = |word: &str| {
        let letters = word.chars().map(|letter| latex::source(&letter.to_string()));
        Some(letters.collect::<Option<Vec<_>>>()?.join("\\penalty5000{}"))
    };
    let word = |word: &str| {
        if word.chars().count() > LONGEST_WHOLE_WORD {
            breakable(word)
        } else {
            latex::source(word)
        }
    };
    let text = name.split(' ').map(word).collect::<Option<Vec<_>>>()?.join(" ");
    Some(format!("\\parbox[t]{{6em}}{{\\raggedright {text}\\strut}}"))
}

/// The rows of one `tabularx`.
#[derive(Default)]
struct Tabular {
    rows: String,
    lines: usize,
}

struct Table<'a> {
    schedule: &'a Schedule,
    has_sight: bool,
    in_decimals: bool,
}

impl<'a> Table<'a> {
    fn new(schedule: &'a Schedule) -> Self {
        let points = schedule.agents().flat_map(|agent| agent.path().points());
        let mut numbers = points.flat_map(|point| [point.time(), point.position()]);
        let in_decimals =
            numbers.clone().all(|number| number.terminating_decimal(MOST_PLACES).is_some())
                && numbers.any(|number| number.denominator() > LARGEST_PLAIN_DENOMINATOR.into());
        Self { schedule, has_sight: schedule.agents().any(Agent::has_sight), in_decimals }
    }

    /// Exact, and for mathematics mode.
    fn number(&self, value: &Number) -> String {
        let decimal = self.in_decimals.then(|| value.terminating_decimal(MOST_PLACES)).flatten();
        let text = decimal.unwrap_or_else(|| value.to_string());
        if text.len() <= UNBROKEN {
            return text;
        }
        let pieces = text.split_inclusive('/').flat_map(|whole| whole.as_bytes().chunks(UNBROKEN));
        pieces.map(String::from_utf8_lossy).collect::<Vec<_>>().join("\\allowbreak\n")
    }

    /// A very long one is broken into lines, like a long name.
    fn ability(&self, value: &Number) -> String {
        let text = format!("${}$", self.number(value));
        if text.contains('\n') {
            format!("\\parbox[t]{{9.5em}}{{\\raggedright {text}\\strut}}")
        } else {
            text
        }
    }

    /// One row for an agent, or several if its path is longer than a part.
    fn add_rows(&self, parts: &mut Vec<Tabular>, name: &str, agent: &Agent) {
        let sight = self.has_sight.then(|| format!(" & {}", self.ability(agent.sight())));
        let lead = format!("{name} & {}{}", self.ability(agent.speed()), sight.unwrap_or_default());
        let pair = |point: &Point| {
            let [time, position] = [point.time(), point.position()].map(|value| self.number(value));
            let gap =
                if time.len() + position.len() > LINE - "(,)".len() { "\\allowbreak " } else { "" };
            format!("$({time},{gap}{position})$\n")
        };
        let mut pairs = agent.path().points().iter().map(pair).peekable();
        while pairs.peek().is_some() {
            let mut cell = String::new();
            let mut characters = 0;
            while let Some(pair) = pairs.next_if(|_| characters < LINE * (LINES_IN_A_PART - 1)) {
                characters += pair.replace("\\allowbreak", "").len() - "$$".len();
                cell += &pair;
            }
            let lines = characters.div_ceil(LINE);
            if parts.last().is_none_or(|part| part.lines + lines > LINES_IN_A_PART) {
                parts.push(Tabular::default());
            }
            if let Some(part) = parts.last_mut() {
                part.rows.extend([&lead, " &\n", &cell, "\\\\\n"]);
                part.lines += lines;
            }
        }
    }

    fn write_part(&self, out: &mut String, part: &Tabular, is_last: bool) -> fmt::Result {
        let (column, heading) = if self.has_sight { ("c", " & Sight") } else { ("", "") };
        writeln!(
            out,
            "\\noindent\\begin{{tabularx}}{{\\linewidth}}{{@{{}}lc{column}>{{\\raggedright\\arraybackslash}}X@{{}}}}"
        )?;
        writeln!(out, "\\toprule\nAgent & Speed{heading} & Breakpoints $(t,x)$ \\\\\n\\midrule")?;
        writeln!(out, "{}\\bottomrule", part.rows)?;
        if is_last {
            let columns = 3 + usize::from(self.has_sight);
            let note = self.note();
            writeln!(
                out,
                "\\multicolumn{{{columns}}}{{@{{}}p{{\\linewidth}}@{{}}}}{{\\footnotesize\\raggedright {note}}}"
            )?;
        }
        writeln!(out, "\\end{{tabularx}}\\par")
    }

    /// What else a reader needs to follow the paths.
    fn note(&self) -> String {
        let fence = self.schedule.fence();
        let kind = fence.kind().label().to_lowercase();
        let laps = if fence.is_circular() { ", and positions are taken modulo that" } else { "" };
        let then = self.schedule.horizon().map_or_else(
            || "Each path repeats from its last breakpoint.".into(),
            |horizon| format!("The patrol lasts from $t=0$ to $t={}$.", self.number(horizon)),
        );
        let units =
            if self.schedule.has_units() { " All values are in metres and seconds." } else { "" };
        format!(
            "The fence is a {kind} of length ${}${laps}. {then}{units}",
            self.number(fence.length())
        )
    }
}
