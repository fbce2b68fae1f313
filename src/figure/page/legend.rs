//! The legend under a diagram: what the layers mean, and who the agents are.

use super::labels::MOST_AGENTS;
use super::{PageSpec, Sheet, TEXT, paper};
use crate::coverage::Coverage;
use crate::figure::draw::swatch::{self, Swatch};
use crate::figure::{Label, Layer, PagePoint, SpeedClass, font};
use crate::number::Number;
use crate::schedule::Agent;
use crate::units::Quantity;

/// The share of the page's width that one agent's name may take.
const NAME_SHARE: f32 = 0.4;
/// A page smaller than this lists only a few agents, which take one or two rows.
const ROOMY: PagePoint = PagePoint::new(450.0, 320.0);
const FEW_AGENTS: usize = 3;

/// A swatch, if there is one, and its text.
type Entry = (Option<Swatch>, String);

/// The legend's spaces, in pixels.
#[derive(Clone, Copy)]
struct Spacing {
    text: f32,
    row: f32,
    after_swatch: f32,
    between_entries: f32,
}

const USUAL: Spacing = Spacing { text: TEXT, row: 15.0, after_swatch: 5.0, between_entries: 14.0 };
const IN_A_PAPER: Spacing =
    Spacing { text: paper::TEXT, row: paper::ROW, after_swatch: 2.0, between_entries: 6.0 };

impl Spacing {
    fn indent(self, (swatch, _): &Entry) -> f32 {
        if swatch.is_some() { swatch::WIDTH + self.after_swatch } else { 0.0 }
    }

    fn width(self, entry: &Entry) -> f32 {
        self.indent(entry) + font::width(&entry.1, self.text, false)
    }

    fn width_of_row(self, row: &[Entry]) -> f32 {
        row.iter().map(|entry| self.width(entry) + self.between_entries).sum::<f32>()
            - self.between_entries
    }

    fn rows(self, entries: Vec<Entry>, room: f32) -> Vec<Vec<Entry>> {
        let mut rows: Vec<Vec<Entry>> = Vec::new();
        for entry in entries {
            let more = self.between_entries + self.width(&entry);
            match rows.last_mut() {
                Some(row) if self.width_of_row(row) + more <= room => row.push(entry),
                _ => rows.push(vec![entry]),
            }
        }
        rows
    }
}

impl PageSpec<'_> {
    /// Whether there is room to name every agent, in the legend or beside its path.
    pub(super) fn can_name_each_agent(&self) -> bool {
        let is_roomy = self.style.for_paper || self.size.x > ROOMY.x && self.size.y > ROOMY.y;
        self.diagram.namesakes().len() <= if is_roomy { MOST_AGENTS } else { FEW_AGENTS }
    }

    pub(super) fn add_legend(&self, sheet: &mut Sheet) {
        let team = if self.style.layers.trajectories { self.team(sheet) } else { Vec::new() };
        let rows = [self.meanings(), team].map(|group| USUAL.rows(group, sheet.free.width()));
        sheet.free.bottom += 3.0;
        self.add_rows(sheet, rows.concat(), USUAL);
        sheet.free.bottom -= 8.0;
    }

    /// Adds a paper's key: the classes of speed, in the fullest wording that fits on one row.
    pub(super) fn add_key_by_speed(&self, sheet: &mut Sheet) {
        let range = |class: &SpeedClass| {
            let [low, high] =
                [class.speeds().start(), class.speeds().end()].map(|end| end.terse(3));
            if low == high { low } else { format!("{low}–{high}") }
        };
        let worded = |lead: &str, text: &dyn Fn(&SpeedClass) -> String| {
            let classes = self.diagram.speed_classes().iter();
            let entries = classes.map(|class| (self.swatch_of(class), text(class)));
            let entries = [(None, lead.into())].into_iter().chain(entries).collect();
            IN_A_PAPER.rows(entries, sheet.free.width())
        };
        let wordings = [
            worded("speed", &|class| format!("{} ({})", range(class), class.size())),
            worded("speed", &|class| format!("{} (×{})", range(class), class.agents())),
            worded("speed", &range),
            worded("speed ≥", &|class| class.speeds().start().terse(3)),
        ];
        self.add_rows(
            sheet,
            wordings.into_iter().min_by_key(Vec::len).unwrap_or_default(),
            IN_A_PAPER,
        );
    }

    /// Adds rows at the bottom of the free space, which shrinks by as much.
    fn add_rows(&self, sheet: &mut Sheet, rows: Vec<Vec<Entry>>, spacing: Spacing) {
        sheet.free.bottom -= rows.len() as f32 * spacing.row;
        // A little above the middle of the row, for the letters that descend.
        let mut y = sheet.free.bottom + spacing.row / 2.0 - 0.3;
        for row in rows {
            let spare = sheet.free.width() - spacing.width_of_row(&row);
            let mut left = PagePoint::new(
                sheet.free.left + if self.style.for_paper { spare / 2.0 } else { 0.0 },
                y,
            );
            for entry in row {
                if let Some(swatch) = entry.0 {
                    swatch.draw(&mut sheet.scene, left, &self.style);
                }
                let at = left.offset(spacing.indent(&entry), spacing.text * font::HALF_A_DIGIT);
                left.x += spacing.width(&entry) + spacing.between_entries;
                sheet.scene.labels.push(Label::new(
                    Layer::Legend,
                    self.text_ink(),
                    entry.1,
                    at,
                    spacing.text,
                ));
            }
            y += spacing.row;
        }
    }

    fn meanings(&self) -> Vec<Entry> {
        let diagram = self.diagram;
        let layers = self.style.layers;
        let zoning = &diagram.zoning;
        let zones = diagram.schedule.watched_zones();
        let has_cover = zoning.sections.iter().any(|section| section.target > Some(0.0));
        let reports = diagram.coverage.as_ref().map(Coverage::zone_reports).unwrap_or_default();
        let is_missed = |at_a_station: bool| {
            let mut of_kind =
                reports.iter().filter(|report| zones[report.zone].is_station() == at_a_station);
            of_kind.any(|report| {
                report.meets_target() == Some(false) || report.idle_time.finite().is_none()
            })
        };
        let meanings = [
            (layers.sight && diagram.has_sight(), Swatch::Sight, "seen"),
            (layers.covered && has_cover, Swatch::Covered, "covered"),
            (layers.uncovered && is_missed(false), Swatch::Uncovered, "uncovered"),
            (zoning.unwatched().next().is_some(), Swatch::Unwatched, "unwatched"),
            (!zoning.stations.is_empty(), Swatch::Station, "station"),
            (layers.uncovered && is_missed(true), Swatch::Overdue, "waited too long"),
            (
                layers.critical && !diagram.critical_points.is_empty(),
                Swatch::CriticalPoint,
                "critical point and its gap",
            ),
            (
                layers.critical && !diagram.critical_stretches.is_empty(),
                Swatch::CriticalStretch,
                "critical stretch",
            ),
            (
                layers.trajectories && !diagram.violations().is_empty(),
                Swatch::Violation,
                "breaks a rule",
            ),
        ];
        let shown = meanings.into_iter().filter(|(shown, ..)| *shown);
        shown.map(|(_, swatch, text)| (Some(swatch), text.into())).collect()
    }

    /// A class has none if colours go by agent.
    fn swatch_of(&self, class: &SpeedClass) -> Option<Swatch> {
        self.is_coloured_by_speed().then_some(Swatch::Path(class.shade))
    }

    /// Each agent, or else the classes of speed.
    fn team(&self, sheet: &mut Sheet) -> Vec<Entry> {
        if self.is_coloured_by_speed() || !self.can_name_each_agent() {
            let entry = |class: &SpeedClass| {
                (
                    self.swatch_of(class),
                    format!(
                        "{} ({})",
                        class.label(&self.diagram.notation(&self.style)),
                        class.size()
                    ),
                )
            };
            return self.diagram.speed_classes().iter().map(entry).collect();
        }
        self.diagram.namesakes().iter().map(|paths| self.agent(sheet, paths)).collect()
    }

    fn agent(&self, sheet: &mut Sheet, paths: &[usize]) -> Entry {
        let diagram = self.diagram;
        let index = paths[0];
        let name =
            sheet.fit_name(&diagram.schedule.agent_name(index), TEXT, self.size.x * NAME_SHARE);
        let most = |ability: fn(&Agent) -> &Number| {
            let of_paths = paths.iter().map(|&path| ability(&diagram.tracks[path].agent));
            of_paths.max().cloned().unwrap_or_default()
        };
        // What was measured along a route means nothing as a fraction.
        let notation = diagram.notation(&self.style);
        let is_measured = diagram.schedule.route.is_some() && !notation.has_units();
        let write = |quantity, value: Number| {
            if is_measured { value.rounded(3) } else { notation.brief(quantity, &value) }
        };
        let sight = Some(most(Agent::sight)).filter(Number::is_positive);
        let sight = sight.map(|sight| format!(", sight {}", write(Quantity::Length, sight)));
        let ability = format!(
            "v = {}{}",
            write(Quantity::Speed, most(Agent::speed)),
            sight.unwrap_or_default()
        );
        let text = format!("{name} ({})", ability.replace("= ≈", "≈ "));
        (Some(Swatch::Path(diagram.shade(index, self.style.colouring))), text)
    }
}
