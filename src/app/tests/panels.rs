use egui::{Key, ThemePreference, vec2};
use egui_kittest::kittest::Queryable;

use super::{Host, Start, Window};
use crate::app::widgets::terms;
use crate::figure::FloatPoint;
use crate::presets::Preset;
use crate::schedule::FenceKind;
use crate::testing::{number, points};

#[test]
fn every_preset_opens_from_the_gallery_in_a_small_dark_window() {
    let mut window = Window::with(Start::Default, Host::default(), vec2(1024.0, 640.0));
    window.app().context.set_theme(ThemePreference::Dark);
    window.click("Dismiss the introduction");
    window.click("Playback");
    for preset in Preset::all() {
        window.0.get_by_label(preset.title).click_accesskit();
        window.settle();
        assert!(window.shows(preset.summary) && !window.shows(" ✗"), "{}", preset.name);
        let frame = window.app().canvas.projection().unwrap().frame;
        // A route is played beside the diagram.
        let least = if window.schedule().route.is_some() { 240.0 } else { 440.0 };
        assert!(frame.width() > least && frame.height() > 250.0, "{frame:?}");
    }
}

#[test]
fn menus_and_help_are_labelled_and_have_their_glyphs() {
    let mut window = Window::on(Start::Default);
    for (menu, item) in [
        ("File", "Save as…"),
        ("Agent", "Mirror"),
        ("View", "Zoom in"),
        ("Help", "Keys and gestures"),
    ] {
        window.click(menu);
        assert!(window.shows(item), "{item}");
        window.key(Key::Escape);
    }
    window.key(Key::F1);
    assert!(
        window.shows("each line that you cross is a visit") && !window.shows("Suspend snapping")
    );
    window.click("Keys and gestures");
    assert!(window.shows("Suspend snapping"));
}

#[test]
fn the_first_screen_explains_itself_until_that_is_dismissed() {
    let mut window = Window::on(Start::Default);
    assert!(window.shows("Agents patrol a fence"));
    window.click("Dismiss the introduction");
    assert!(!window.shows("Agents patrol a fence") && !window.app().settings.shows_introduction);
    for (term, meaning) in [
        ("IDLE TIME", terms::IDLE_TIME),
        ("Rho", terms::RHO),
        ("Lower bound", terms::LOWER_BOUND),
        ("Period", terms::PERIOD),
    ] {
        window.point_at(window.0.get_by_label(term).rect().center());
        window.wait_for(|window| window.shows(meaning));
    }
}

#[test]
fn a_parameter_rebuilds_the_preset_and_nonsense_is_refused() {
    let mut window = Window::on_preset("blocks");
    window.enter("count", "5");
    window.wait_for(|window| window.shows("243/250 ✓"));
    assert!(!window.app().workspace.has_unsaved_work());
    window.enter("count", "0");
    window.wait_for(|window| window.shows("whole number"));
    window.command(Key::Z);
    assert!(window.shows("99/100 ✓"));
}

#[test]
fn there_is_a_verdict_only_while_there_is_a_target() {
    let mut window = Window::on_preset("harmonic-32");
    assert!(window.shows("Set a target") && !window.shows("Target met"));
    window.enter("Target", "1");
    assert!(window.shows("Target met"));
    window.enter("Target", " ");
    assert!(window.shows("Set a target") && window.schedule().target().is_none());
}

#[test]
fn the_target_takes_a_fraction_or_is_slid() {
    let mut window = Window::on_preset("harmonic-32");
    window.enter("Target", "9/10");
    assert!(window.shows("Target missed"));
    window.enter("Target", "-1");
    assert!(window.shows("greater than 0"));
    let slider = window.0.get_by_label("Target slider").rect();
    window.pull(slider.center(), slider.right_center());
    window.let_go(slider.right_center());
    assert!(window.shows("Target met"));
    window.command(Key::Z);
    assert_eq!(window.schedule().target(), Some(&number("9/10")));
}

#[test]
fn agents_are_edited_in_the_inspector() {
    let mut window = Window::on_preset("one-agent");
    window.click("a1");
    window.enter("Name", "Zoë");
    window.enter("Speed", "3/2");
    window.enter("Time 3", "5/4");
    window.enter("Position 4", "1/8");
    window.enter("Time 2", "7");
    assert!(window.shows("Times must increase"));
    window.click("Duplicate");
    window.click("Mirror");
    assert_eq!(
        (window.schedule().agents[1].name(), window.schedule().agents[1].speed()),
        (Some("Zoë copy"), &number("3/2"))
    );
    assert_eq!(window.path(1), points("1 7/8, 2 0, 9/4 0, 7/2 7/8"));
    let together = window.idle_time();
    window.click("Zoë on");
    assert_eq!((window.idle_time().as_str(), window.schedule().agents.len()), ("inf", 2));
    window.click("Zoë on");
    assert_eq!(window.idle_time(), together);
    window.click("Delete");
    assert_eq!(window.schedule().agents.len(), 1);
}

#[test]
fn typed_text_goes_to_its_own_agent_when_the_field_is_left() {
    let mut window = Window::on(Start::Default);
    window.click("a2");
    window.fill("Speed", "99");
    window.click("a1");
    assert_eq!(window.schedule().speeds(), ["5", "99", "5"].map(number));
    window.fill("Speed", "77");
    // A screen reader's click takes the field away without leaving it.
    window.0.get_by_label("a3").click_accesskit();
    window.settle();
    window.click("a1");
    assert_eq!(window.schedule().speeds(), ["5", "99", "5"].map(number));
}

#[test]
fn the_fence_changes_and_a_finding_comes_into_view() {
    let mut window = Window::on(Start::Default);
    window.click("Findings");
    window.0.event(egui::Event::PointerGone);
    (0..6).for_each(|_| window.key(Key::Plus));
    window.click("Gap 4/3 from (2, 0), between a3 and a1");
    assert!(
        window.app().canvas.projection().unwrap().view.contains(FloatPoint::new(19.0 / 6.0, 0.4))
    );
    for label in ["Fence", "One-way circle", "Ends at a horizon", "Findings"] {
        window.click(label);
    }
    assert_eq!(
        (window.schedule().fence.kind, window.schedule().horizon()),
        (FenceKind::OneWayCircle, Some(&number("16/3")))
    );
    assert!(window.shows("a2, leg 2: backwards"));
}

#[test]
fn playback_runs_until_it_is_paused() {
    let mut window = Window::on_preset("train");
    window.key(Key::Space);
    window.click("Pause");
    let paused_at = window.app().playback.time;
    window.settle();
    assert!(paused_at > 0.0 && window.app().playback.time == paused_at);
}

#[test]
fn the_planner_gives_its_verdict_and_opens_its_winner() {
    let mut window = Window::on(Start::Default);
    window.click("File");
    window.click("New from speeds… Ctrl+Shift+N");
    window.fill("Speeds", "1, 1/4, 1/4, 1/4");
    window.fill("Target", "1/2");
    window.wait_for(|window| window.shows("Impossible"));
    window.click("Open the best");
    assert_eq!(window.idle_time(), "8/9");
}

#[test]
fn a_search_leaves_locked_agents_alone_and_is_one_undo_step() {
    let mut window = Window::on_preset("train");
    let start = window.schedule().clone();
    window.0.state_mut().settings.search_seconds = 1000;
    for label in ["a1", "Locked", "Improve"] {
        window.click(label);
    }
    window.wait_for(|window| !["25/27", "none"].contains(&window.idle_time().as_str()));
    window.click("Stop");
    assert!(number(&window.idle_time()) < number("25/27") && window.shows("Lowered"));
    assert_eq!((&window.schedule().agents[0], window.schedule().title()), (&start.agents[0], None));
    window.command(Key::Z);
    assert_eq!(window.schedule(), &start);
}

#[test]
fn a_period_past_the_limit_shows_no_figure_and_can_be_undone() {
    let mut window = Window::on(Start::Default);
    window.click("a1");
    window.enter("Time 3", "3.33333334");
    assert!(window.shows("past the limit") && !window.shows("Idle time "));
    window.command(Key::Z);
    assert_eq!(window.idle_time(), "4/3");
}

#[test]
fn time_on_a_new_page_follows_the_target() {
    let mut window = Window::on(Start::Default);
    window.command(Key::N);
    window.click("Fence");
    window.enter("Length", "400");
    window.enter("Target", "300");
    assert!((1200.0..1300.0).contains(&window.view().times.end), "{:?}", window.view());
}
