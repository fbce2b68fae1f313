//! What the importer says, in the window's words.

use egui::{Label, RichText, Ui};

use super::importer::Outcome;
use super::input::Sheet;
use crate::app::widgets::{self, prose};
use crate::file::log::{Mend, Remark, plain};

/// The importer's advice in terms of flags, and the same in terms of the dialog.
const ADVICE: [(&str, &str); 8] = [
    ("give the fence's line with --along ROUTE", "choose a route"),
    ("as a route, with --along", "as another log's route"),
    ("give --decimal point or --decimal comma", "choose the decimal mark under More options"),
    ("--time-unit 1e-9", "a time unit of 1e-9"),
    ("with --time, --max-step or --within", "time, a longer max step or a greater distance"),
    ("--time leaves", "the range of time leaves"),
    ("--position ", "the range of positions "),
    ("name their column with --agent-column", "choose Agent at the head of their column"),
];

/// A message without flags, as a sentence.
pub(super) fn reworded(message: &str) -> String {
    let message =
        ADVICE.iter().fold(message.to_owned(), |text, (flag, words)| text.replace(flag, words));
    match message.rsplit_once("; ") {
        Some((cause, advice)) if advice.contains(" --") && advice.contains("-column") => {
            prose(format!("{cause}; choose what each column is at its head"))
        }
        _ => prose(message),
    }
}

/// The waits, the remarks, and what was taken from where. Gives the mend that was clicked.
pub(super) fn show(ui: &mut Ui, outcome: &Outcome, sheets: &[Sheet]) -> Option<Mend> {
    ui.add(Label::new(outcome.findings.join(" ")).wrap());
    let mut clicked = None;
    for Remark { log, text, mends } in &outcome.remarks {
        let file = log.filter(|_| sheets.len() > 1).and_then(|log| sheets.get(log));
        let file = file.map(|sheet| format!("{}: ", sheet.name())).unwrap_or_default();
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().interact_size.y = 14.0;
            ui.spacing_mut().item_spacing.y = 2.0;
            warn(ui, &(file + &reworded(text)));
            for mend in mends {
                if offer(ui, mend) {
                    clicked = Some(mend.clone());
                }
            }
        });
    }
    clicked
}

pub(super) fn warn(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).size(11.5).color(ui.visuals().warn_fg_color)).wrap());
}

pub(super) fn aside(ui: &mut Ui, sentences: &[String]) {
    let as_a_preview = |sentence: &String| match sentence.strip_prefix("Imported ") {
        Some(what) => format!("That makes {what}"),
        None => prose(sentence),
    };
    let sentences: Vec<String> = sentences.iter().map(as_a_preview).collect();
    ui.add(Label::new(widgets::small(sentences.join(" "))).wrap());
}

/// True if it is clicked.
fn offer(ui: &mut Ui, mend: &Mend) -> bool {
    let advise = |ui: &mut Ui, advice| {
        warn(ui, advice);
        false
    };
    let label = match mend {
        Mend::AgentColumn => return advise(ui, "Choose the agent's column at its head, or none."),
        Mend::Length => return advise(ui, "Give the positions at which the circle closes."),
        Mend::Along => "Choose a route…".into(),
        Mend::Circle => "Make it a circle".into(),
        Mend::Stretch(stretch) => {
            format!("Keep {} to {}", plain(&stretch.start), plain(&stretch.end))
        }
        Mend::Start(time) => format!("Start at {}", plain(time)),
        Mend::MaxStep(step) => format!("Join no step over {}", plain(step)),
        Mend::Within(distance) => format!("Count only within {}", plain(distance)),
        Mend::Sight(sight) => format!("Give a sight of {}", plain(sight)),
    };
    let button = egui::Button::new(RichText::new(label).size(11.5)).small();
    ui.add(button.wrap_mode(egui::TextWrapMode::Extend)).clicked()
}
