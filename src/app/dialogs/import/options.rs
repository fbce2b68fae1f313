//! What is typed and dragged in the import dialog, and what that asks of the importer.

use std::ops::Range;

use egui::{Label, Ui};

use super::importer::Read;
use super::input::{ChosenSite, ChosenStations, Wanted};
use super::roles::Roles;
use crate::app::actions::{Action, Actions};
use crate::app::dialogs::form::{optional, row, text_row, typed};
use crate::app::widgets::{self, fields};
use crate::import::{Along, Condition, DecimalMark, Excerpt, FencePlacement, ReadOptions, Remedy};
use crate::input::{parse_values, split_items};
use crate::number::Number;
use crate::schedule::{FenceKind, Route};
use crate::units::{Notation, Quantity, Typed, names_a_unit};

/// The two ends of a range as they are typed. An empty one is the log's own.
#[derive(Default)]
pub(super) struct Ends([String; 2]);

impl Ends {
    pub(super) fn is_whole(&self) -> bool {
        self.0.iter().all(|end| end.trim().is_empty())
    }

    pub(super) fn set(&mut self, end: usize, text: String) {
        self.0[end] = text;
    }

    pub(super) fn positions(&self, read: &Read) -> Result<Range<Number>, String> {
        let end = |text: &String| {
            let text = Some(text.trim()).filter(|text| !text.is_empty());
            let position = text.map(|text| Quantity::Position.parse(text).map(|typed| typed.value));
            position.transpose().map_err(|error| format!("the position {error}"))
        };
        Self::range("position", [end(&self.0[0])?, end(&self.0[1])?], &read.positions)
    }

    /// The times, measured from the first sample.
    pub(super) fn times(&self, read: &Read) -> Result<Range<Number>, String> {
        let ends = read.recording.typed_times(self.0.each_ref().map(String::as_str))?;
        Self::range("time", ends, &read.times)
    }

    fn range(
        noun: &str,
        [from, to]: [Option<Number>; 2],
        whole: &Range<Number>,
    ) -> Result<Range<Number>, String> {
        let range = from.unwrap_or(whole.start.clone())..to.unwrap_or(whole.end.clone());
        if range.is_empty() {
            Err(format!("the {noun} must run from low to high"))
        } else {
            Ok(range)
        }
    }

    fn show(
        &mut self,
        ui: &mut Ui,
        label: &str,
        hints: &[String; 2],
        is_read: impl Fn(&str) -> bool,
    ) {
        row(ui, label, |ui| {
            let width = (ui.available_width() - 26.0) / 2.0;
            for (end, word) in ["from", "to"].into_iter().enumerate() {
                if end == 1 {
                    ui.label(widgets::quiet(word));
                }
                let name = format!("{label} {word}");
                let text = &mut self.0[end];
                let field = fields::live_field(ui, &name, text, &hints[end], width);
                if !text.trim().is_empty() && !is_read(text) {
                    fields::mark_as_wrong(&field);
                }
            }
        });
    }
}

pub(super) struct ImportForm {
    pub(super) roles: Roles,
    pub(super) kind: FenceKind,
    /// Measured from the first sample.
    pub(super) times: Ends,
    pub(super) positions: Ends,
    target: String,
    zones: String,
    pub(super) stations: Option<ChosenStations>,
    pub(super) site: Option<ChosenSite>,
    conditions: String,
    time_unit: String,
    within: String,
    max_step: String,
    sights: String,
    speeds: String,
    pub(super) decimal_mark: Option<DecimalMark>,
    keeps_all: bool,
    /// Whether the rows that few logs need are on show.
    pub(super) shows_all: bool,
}

impl ImportForm {
    pub(super) fn new() -> Self {
        Self {
            roles: Roles::default(),
            kind: FenceKind::Segment,
            times: Ends::default(),
            positions: Ends::default(),
            target: String::new(),
            zones: String::new(),
            stations: None,
            site: None,
            conditions: String::new(),
            time_unit: String::new(),
            within: String::new(),
            max_step: String::new(),
            sights: String::new(),
            speeds: String::new(),
            decimal_mark: None,
            keeps_all: false,
            shows_all: false,
        }
    }

    pub(super) fn is_loop(&self) -> bool {
        self.kind != FenceKind::Segment
    }

    pub(super) fn reading(&self, route: Option<&Route>) -> Result<ReadOptions, String> {
        Ok(ReadOptions {
            time_unit: value("the time unit", Quantity::Duration, &self.time_unit)?
                .unwrap_or(Number::ONE),
            columns: self.roles.choices(route.is_some())?,
            decimal_mark: self.decimal_mark,
            conditions: conditions(&self.conditions)?,
            keeps_all: self.keeps_all,
            along: (self.site.as_ref().and_then(|site| site.schedule.along()))
                .filter(|along| along.is_loop == self.is_loop())
                .or_else(|| Some(Along::new(route?.clone(), self.is_loop()))),
        })
    }

    pub(super) fn excerpt(&self, read: &Read) -> Result<Excerpt, String> {
        let times = self.times.times(read)?;
        Ok(Excerpt {
            kind: self.kind,
            extent: FencePlacement::Stretch(self.positions.positions(read)?),
            zones: split_items(&self.zones),
            checkpoints: self.stations.as_ref().map(|chosen| chosen.checkpoints.clone()),
            target: value("the target", Quantity::Duration, &self.target)?,
            has_units: self.names_a_unit(),
            site: self.site.as_ref().map(|site| site.schedule.clone()),
            from_time: Some(times.start),
            to_time: Some(times.end),
            speeds: values(Quantity::Speed)(&self.speeds)?,
            sights: values(Quantity::Length)(&self.sights)?,
            ..self.everything(read)?
        })
    }

    fn names_a_unit(&self) -> bool {
        let texts =
            [&self.target, &self.zones, &self.within, &self.max_step, &self.sights, &self.speeds];
        texts.into_iter().chain(&self.positions.0).any(|text| names_a_unit(text))
    }

    /// The excerpt of the whole log, for drawing what the ranges leave out. Only a route tells
    /// how long a circle is.
    pub(super) fn everything(&self, read: &Read) -> Result<Excerpt, String> {
        let kind = if read.has_route() { self.kind } else { FenceKind::Segment };
        Ok(Excerpt {
            max_step: value("the max step", Quantity::Duration, &self.max_step)?,
            within: value(
                "the distance",
                Quantity::Length,
                if read.has_route() { &self.within } else { "" },
            )?,
            ..Excerpt::new(kind, FencePlacement::Stretch(read.positions.clone()))
        })
    }

    /// Applies a suggested setting. One that needs a choice, such as a column, is left to the user.
    pub(super) fn remedy(&mut self, remedy: &Remedy) {
        match remedy {
            Remedy::AgentColumn
            | Remedy::NoAgentColumn
            | Remedy::Column { .. }
            | Remedy::Along
            | Remedy::AsRoute
            | Remedy::Length
            | Remedy::OtherStretch
            | Remedy::OtherTimes
            | Remedy::Leniency => {}
            Remedy::Decimal(mark) => (self.decimal_mark, self.shows_all) = (Some(*mark), true),
            Remedy::TimeUnit(unit) => (self.time_unit, self.shows_all) = ((*unit).into(), true),
            Remedy::Circle => self.kind = FenceKind::Circle,
            Remedy::Stretch(stretch) => {
                self.positions =
                    Ends([&stretch.start, &stretch.end].map(Number::decimal_or_fraction));
            }
            Remedy::Start(time) => self.times.set(0, time.decimal_or_fraction()),
            Remedy::Within(distance) => self.within = distance.decimal_or_fraction(),
            Remedy::MaxStep(step) => {
                (self.max_step, self.shows_all) = (step.decimal_or_fraction(), true);
            }
            Remedy::Sight(sight) => {
                (self.sights, self.shows_all) = (sight.decimal_or_fraction(), true);
            }
        }
    }

    /// `read` is the last that succeeded, so that no row comes and goes while another is under way.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        read: Option<&Read>,
        has_route: bool,
        actions: &mut Actions,
    ) {
        if has_route {
            let hint = "any distance from the route";
            text_row(
                ui,
                "Within",
                &mut self.within,
                hint,
                positive("the distance", Quantity::Length),
            );
        }
        row(ui, "Fence", |ui| {
            widgets::choice(ui, &mut self.kind, FenceKind::ALL.map(|kind| (kind, kind.label())))
        });
        let unit = if read.is_some_and(|read| read.recording.is_on_earth()) { " m" } else { "" };
        let ends = read.map(|read| [&read.positions.start, &read.positions.end]);
        let hints = ends.map(|ends| ends.map(|end| end.measured() + unit));
        self.positions.show(ui, "Position", &hints.unwrap_or_default(), |text| {
            Quantity::Position.parse(text).is_ok()
        });
        let is_a_time =
            |text: &str| read.is_none_or(|it| it.recording.typed_times([text, ""]).is_ok());
        let hints =
            read.map(|read| [&read.times.start, &read.times.end].map(|end| read.typed_time(end)));
        self.times.show(ui, "Time", &hints.unwrap_or_default(), is_a_time);
        let site = self.site.as_ref().map(|site| &site.schedule);
        let own = site.and_then(|site| Some(site.notation().duration(site.target()?)));
        text_row(
            ui,
            "Target",
            &mut self.target,
            own.as_deref().unwrap_or("the longest that a place may wait"),
            positive("the target", Quantity::Duration),
        );
        if self.stations.is_some() {
            self.show_stations(ui, actions);
        }
        if read.is_some_and(|read| !read.counts_seconds()) || !self.time_unit.is_empty() {
            let hint = "1, or like 1/25 for frames";
            let before = self.time_unit.clone();
            text_row(
                ui,
                "Time unit",
                &mut self.time_unit,
                hint,
                positive("the time unit", Quantity::Duration),
            );
            // The range of time was typed in the old unit.
            if self.time_unit != before {
                self.times = Ends::default();
            }
        }
        if self.shows_all {
            self.show_more(ui, actions);
        } else {
            self.shows_all = row(ui, "", |ui| ui.link("More options").clicked());
        }
    }

    fn show_more(&mut self, ui: &mut Ui, actions: &mut Actions) {
        if self.stations.is_none() {
            self.show_stations(ui, actions);
        }
        text_row(ui, "Zones", &mut self.zones, "like all, 100..150:300, gate:120", |_| Ok(()));
        text_row(
            ui,
            "Rows",
            &mut self.conditions,
            "all; or like vehicle=7, route=north",
            conditions,
        );
        let hint = "samples are joined however far apart";
        text_row(
            ui,
            "Max step",
            &mut self.max_step,
            hint,
            positive("the max step", Quantity::Duration),
        );
        text_row(
            ui,
            "Sight",
            &mut self.sights,
            "none; one for all, or one each",
            values(Quantity::Length),
        );
        text_row(
            ui,
            "Speeds",
            &mut self.speeds,
            "each agent's fastest leg",
            values(Quantity::Speed),
        );
        row(ui, "Noise", |ui| {
            widgets::choice(
                ui,
                &mut self.keeps_all,
                [(false, "Remove"), (true, "Keep all samples")],
            )
        });
        let marks = [
            (None, "Detect"),
            (Some(DecimalMark::Point), "Point"),
            (Some(DecimalMark::Comma), "Comma"),
        ];
        row(ui, "Decimals", |ui| widgets::choice(ui, &mut self.decimal_mark, marks));
    }

    fn show_stations(&mut self, ui: &mut Ui, actions: &mut Actions) {
        row(ui, "Stations", |ui| {
            let Some(ChosenStations { name, checkpoints }) = &self.stations else {
                let add = ui.button("Add stations…");
                let add = add.on_hover_text("Named points: GPX, GeoJSON, KML or a table");
                return actions.extend(add.clicked().then_some(Action::AskFor(Wanted::Stations)));
            };
            let text = format!("{} from {name}", checkpoints.count());
            if ui.button("Remove them").clicked() {
                self.stations = None;
            }
            ui.add(Label::new(text).truncate());
        });
    }
}

fn positive(what: &'static str, quantity: Quantity) -> impl Fn(&str) -> Result<Typed, String> {
    move |text| typed(what, quantity, text)
}

fn conditions(text: &str) -> Result<Vec<Condition>, String> {
    split_items(text).iter().map(|item| item.parse()).collect()
}

fn value(what: &str, quantity: Quantity, text: &str) -> Result<Option<Number>, String> {
    optional(what, (&Notation::taking_units(), quantity), text)
}

fn values(quantity: Quantity) -> impl Fn(&str) -> Result<Vec<Number>, String> {
    move |text| parse_values(text, &Notation::taking_units(), quantity)
}
