//! The open preset: what it shows, its parameters, its published claim, and its family.

use egui::{RichText, Sense, Slider, Ui};
use egui_plot::{AxisHints, GridInput, GridMark, HLine, Line, LineStyle, Plot, Points};

use crate::app::actions::{Action, Actions};
use crate::app::jobs::analysis::AnalysisState;
use crate::app::jobs::{Derived, Job};
use crate::app::widgets::{self, fields, small, theme};
use crate::app::workspace::Workspace;
use crate::presets::{Arguments, Family, Kind, Parameter, Preset, PublishedClaim};
use crate::schedule::Schedule;
use crate::units::Notation;

#[derive(Default)]
pub(super) struct Details {
    /// The size and the rho of each member of its family. The key is the preset's name and its choices.
    family: Derived<String, Vec<[f64; 2]>>,
    /// The name of the preset that `refusal` and `building` belong to.
    of: &'static str,
    refusal: Option<String>,
    building: Option<Job<Result<(Arguments, Schedule), String>>>,
}

impl Details {
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        workspace: &Workspace,
        arguments: &Arguments,
        actions: &mut Actions,
    ) {
        let preset = arguments.preset();
        if std::mem::replace(&mut self.of, preset.name) != preset.name {
            (self.refusal, self.building) = (None, None);
        }
        ui.spacing_mut().item_spacing.y = 6.0;
        ui.label(RichText::new(preset.summary).size(11.5));
        ui.label(small(preset.source).size(10.5));
        for (parameter, value) in arguments.iter() {
            if let Some(value) = ui.horizontal(|ui| control(ui, parameter, value)).inner {
                let changed = arguments.clone().with(&[format!("{}={value}", parameter.name)]);
                self.building = changed.ok().map(|changed| {
                    Job::spawn(ui.ctx(), || {
                        let built = changed.build().map_err(|error| error.to_string())?;
                        Ok((changed, built))
                    })
                });
            }
        }
        if let Some(built) = Job::finished(&mut self.building) {
            let rebuild = |(changed, schedule)| actions.push(Action::Rebuild(changed, schedule));
            self.refusal = built.map(rebuild).err();
        }
        if let Some(refusal) = &self.refusal {
            widgets::problem(ui, refusal.trim_start_matches(&format!("{}: ", preset.name)));
        }
        claim(ui, workspace, arguments);
        if let Some(family) = preset.family {
            self.family_plot(ui, workspace, arguments, family);
        }
    }

    fn family_plot(
        &mut self,
        ui: &mut Ui,
        workspace: &Workspace,
        arguments: &Arguments,
        family: Family,
    ) {
        let choices = arguments
            .iter()
            .filter(|(parameter, _)| matches!(parameter.kind, Kind::Choice(_)))
            .map(|(_, value)| value);
        let key = std::iter::once(arguments.preset().name).chain(choices).collect::<String>();
        let base = arguments.clone();
        let members = move |_: &String| {
            family
                .sizes
                .iter()
                .filter_map(|&size| Some([size as f64, Preset::family_rho(&base, size)?.to_f64()]))
                .collect()
        };
        let members: Vec<[f64; 2]> =
            self.family.get(ui.ctx(), &key, members).cloned().unwrap_or_default();
        let analysis = &workspace.analysis;
        let this_one =
            match (analysis.coverage(), analysis.state(), arguments.count(family.parameter)) {
                (Some(coverage), AnalysisState::Known(baselines), Ok(size))
                    if workspace.is_as_preset() =>
                {
                    baselines
                        .rho(coverage.idle_time())
                        .and_then(|rho| Some([size as f64, rho.finite()?.to_f64()]))
                }
                _ => None,
            };
        let proviso = if family.proviso.is_empty() {
            String::new()
        } else {
            format!(", with {}", family.proviso)
        };
        ui.label(
            small(format!("Rho by {}{proviso}. It tends to {}.", family.parameter, family.limit()))
                .size(10.5),
        );
        let quiet = ui.visuals().weak_text_color();
        let accent = theme::accent(ui);
        let paper = ui.visuals().text_color();
        let limit = family.limit();
        let largest = family.sizes.iter().max().map_or(1.0, |&size| size as f64);
        let marks = |values: [f64; 2]| {
            move |input: GridInput| {
                values
                    .map(|value| GridMark { value, step_size: input.bounds.1 - input.bounds.0 })
                    .into()
            }
        };
        let font = egui::FontId::proportional(10.0);
        let sizes = AxisHints::new_x()
            .tick_label_font(font.clone())
            .formatter(|mark, _| mark.value.to_string());
        let rhos = AxisHints::new_y()
            .tick_label_font(font)
            .formatter(|mark, _| if mark.value < 1.0 { limit.to_string() } else { "1".into() });
        let plot =
            widgets::still(Plot::new(("family", &key)).height(96.0).include_x(0.0).include_y(1.0))
                .set_margin_fraction(egui::vec2(0.08, 0.12))
                .custom_x_axes(vec![sizes])
                .custom_y_axes(vec![rhos])
                .x_grid_spacer(marks([largest / 2.0, largest]))
                .y_grid_spacer(marks([limit.to_f64(), 1.0]));
        plot.show(ui, |plot| {
            plot.hline(
                HLine::new("limit", family.limit().to_f64())
                    .color(quiet)
                    .style(LineStyle::dashed_dense()),
            );
            plot.line(Line::new("rho", members).color(accent).width(1.6));
            plot.points(
                Points::new("this one", this_one.into_iter().collect::<Vec<_>>())
                    .color(paper)
                    .radius(3.0),
            );
        });
    }
}

fn claim(ui: &mut Ui, workspace: &Workspace, arguments: &Arguments) {
    let Some(claim) = arguments.claim().ok().filter(|claim| *claim != PublishedClaim::None) else {
        return;
    };
    let analysis = &workspace.analysis;
    let checked = match (analysis.coverage(), analysis.state()) {
        (Some(coverage), AnalysisState::Known(baselines)) => Some(claim.check(coverage, baselines)),
        _ => None,
    };
    let computed = match checked {
        Some((value, _)) if !workspace.is_as_preset() => {
            RichText::new(format!("{}, as edited", value.brief(&Notation::default())))
        }
        Some((value, true)) => {
            RichText::new(format!("{} ✓", value.brief(&Notation::default()))).color(theme::good(ui))
        }
        Some((value, false)) => RichText::new(format!("{} ✗", value.brief(&Notation::default())))
            .color(ui.visuals().error_fg_color),
        None => RichText::new("…"),
    };
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (1.0, 15.0);
        for (label, value, meaning) in [
            (
                "Published",
                RichText::new(claim.to_string()),
                "What the source says of this schedule",
            ),
            ("Computed", computed, "What Picket finds for it in exact arithmetic"),
        ] {
            ui.horizontal_top(|ui| {
                widgets::row_label(ui, small(label), 60.0, Sense::hover()).on_hover_text(meaning);
                ui.add(egui::Label::new(value.size(11.5)).wrap());
            });
        }
    });
}

/// Gives the parameter's new value when it is changed.
fn control(ui: &mut Ui, parameter: &Parameter, value: &str) -> Option<String> {
    widgets::row_label(ui, small(parameter.name), 46.0, Sense::hover())
        .on_hover_text(parameter.meaning);
    match &parameter.kind {
        Kind::Count(range) => {
            ui.spacing_mut().slider_width = ui.available_width() - 48.0;
            let mut count = value.parse().unwrap_or(*range.start());
            let slider = ui.add(
                Slider::new(&mut count, range.clone())
                    .show_value(false)
                    .clamping(egui::SliderClamping::Edits),
            );
            widgets::name(&slider, parameter.meaning);
            fields::field(ui, parameter.name, value, 40.0)
                .or(slider.changed().then(|| count.to_string()))
        }
        Kind::Number | Kind::List => fields::field(ui, parameter.name, value, ui.available_width()),
        Kind::Choice(choices) => {
            let mut chosen = choices
                .iter()
                .copied()
                .find(|choice| choice.eq_ignore_ascii_case(value))
                .unwrap_or_default();
            ui.spacing_mut().button_padding.x = 5.0;
            widgets::choice(ui, &mut chosen, choices.iter().map(|&choice| (choice, choice)))
                .then(|| chosen.into())
        }
    }
}
