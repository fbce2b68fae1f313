use egui::{Key, Modifiers, PointerButton};

use super::{Place, Start, Window};
use crate::number::Number;
use crate::schedule::FenceKind;
use crate::testing::{number, points, schedule};

impl Window {
    fn on_empty(kind: FenceKind) -> Self {
        let mut window = Self::on(Start::Default);
        window.command(Key::N);
        window.click("Fence");
        window.click(kind.label());
        window
    }

    fn draw(&mut self, clicks: &[Place]) {
        self.key(Key::A);
        for &click in clicks {
            self.click_at(self.pos(click), PointerButton::Primary);
        }
    }

    fn period(&self) -> Number {
        self.app().workspace.analysis.coverage().unwrap().period().unwrap().clone()
    }
}

#[test]
fn four_freehand_agents_have_an_idle_time_and_a_short_period_after_each() {
    let strokes: [&[Place]; 4] = [
        &[(0.03, 0.0), (1.13, 1.0)],
        &[(0.13, 0.76), (0.46, 0.97), (1.27, 0.21)],
        &[(0.26, 0.83), (0.63, 1.02), (1.33, 0.41), (1.91, 0.37)],
        &[(0.21, 0.27), (0.91, 0.46), (2.57, 0.83), (3.31, 0.38)],
    ];
    for kind in FenceKind::ALL {
        let mut window = Window::on_empty(kind);
        for stroke in strokes {
            window.draw(stroke);
            window.key(Key::Enter);
            assert!(
                number(&window.idle_time()).is_positive() && window.period() <= number("24"),
                "{kind}"
            );
            assert_eq!(window.schedule().violations(), []);
        }
        assert!(
            window.schedule().agents().all(|agent| agent.path.legs().len() > 0)
                && !window.shows("off the team")
        );
    }
}

#[test]
fn the_fence_tab_sets_the_period_and_the_drift_that_the_pen_then_keeps() {
    let mut window = Window::on_empty(FenceKind::Circle);
    window.enter("Period", "3");
    window.enter("Drift", "1/4");
    window.draw(&[(0.0, 0.5), (1.0, 0.9), (2.0, 0.6)]);
    window.key(Key::Enter);
    assert_eq!(window.path(0), points("0 1/2, 1 9/10, 2 3/5, 43/20 3/4, 3 3/4"));
    window.click("Fence");
    window.enter("Period", "5");
    assert!(window.shows("5, drift 1/4"));
    window.enter("Period", "1/8");
    assert!(window.shows("a1 is too slow") && window.period() == number("5"));
}

#[test]
fn a_path_that_was_made_to_leave_the_period_is_offered_the_way_back() {
    let mut window = Window::on(Start::Default);
    window.draw(&[(0.5, 4.0), (2.36, 4.44)]);
    window.0.key_press_modifiers(Modifiers::COMMAND, Key::Enter);
    window.settle();
    assert!(window.shows("a4 is off the team's period of 10/3"));
    window.click("Fit to the period");
    assert!(window.period() == number("10/3") && !window.shows("off the team"));
}

#[test]
fn the_limits_message_offers_to_fit_all_in_one_undo_step() {
    let freehand = schedule(
        FenceKind::Circle,
        "1",
        &[
            ("1", "0 0, 1 1"),
            ("1", "1/8 13/17, 6/13 1, 5/4 11/52"),
            ("1", "1/4 11/13, 5/8 39/38, 4/3 19/16, 21/11 11/8"),
            ("1", "1/5 3/11, 9/10 5/11, 11/7 5/13"),
        ],
    );
    let mut window = Window::on_schedule(freehand.clone());
    assert!(
        window.shows("past the limit") && window.shows("3 agents are off the team's period of 2")
    );
    window.click("Fit to the period");
    assert_eq!((window.period(), window.idle_time().as_str()), (number("2"), "1"));
    assert!(window.schedule().violations().is_empty() && window.shows("Fitted 3 paths"));
    window.command(Key::Z);
    assert_eq!(window.schedule(), &freehand);
}

#[test]
fn the_view_stays_put_while_paths_are_drawn_and_dragged() {
    let mut window = Window::on_empty(FenceKind::Segment);
    let view = window.view();
    window.draw(&[(0.0, 0.0), (2.0, 1.0)]);
    window.key(Key::Enter);
    assert!(window.shows("The team's period is now 3."));
    window.drag((2.0, 1.0), (1.5, 1.0));
    window.command(Key::Z);
    assert_eq!((window.period(), window.view()), (number("3"), view));
}

#[test]
fn the_view_follows_when_the_search_changes_the_period() {
    let dawdler = schedule(FenceKind::Segment, "1", &[("1", "0 0, 50 1, 100 0")]);
    let mut window = Window::on_schedule(dawdler);
    let before = window.view().times.size();
    window.click("Improve");
    window.wait_for(|window| window.shows("Lowered"));
    assert!(window.idle_time() == "2" && before > 100.0 && window.view().times.size() < 10.0);
    window.command(Key::Z);
    assert_eq!(window.view().times.size(), before);
}

#[test]
fn an_agent_that_is_switched_off_leaves_nobody_off_the_period() {
    let paths = [("1", "0 0, 1 1, 2 0"), ("1", "0 0, 1 1, 2.01 0")];
    let mut window = Window::on_schedule(crate::testing::schedule(
        crate::schedule::FenceKind::Segment,
        "1",
        &paths,
    ));
    for switch in ["a1 on", "a2 on"] {
        assert!(window.shows("off the team's period"));
        window.click(switch);
        assert!(!window.shows("off the team's period"));
        window.click(switch);
    }
}
