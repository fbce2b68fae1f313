use egui::{Event, Key, Modifiers, PointerButton, vec2};
use egui_kittest::kittest::Queryable;

use super::{Place, Start, Window};
use crate::schedule::Schedule;
use crate::testing::{number, points};

/// The far turn of the second agent, in the second period.
const TURN: Place = (6.0, 25.0 / 3.0);

#[test]
fn the_idle_time_follows_a_drag_which_is_one_undo_step() {
    let mut window = Window::on(Start::Default);
    let start = window.schedule().clone();
    let to = window.pos((6.0, 7.0));
    assert_eq!(window.idle_time(), "4/3");
    window.pull(window.pos(TURN), to);
    assert_eq!(window.path(1), points("1 0, 8/3 7, 13/3 0"));
    assert_eq!(window.idle_time(), "2");
    assert!(window.shows("Idle time 4/3 → 2") && window.shows("Speed in 21/5, out 21/5"));
    window.let_go(to);
    window.command(Key::Z);
    assert_eq!((window.schedule(), window.idle_time().as_str()), (&start, "4/3"));
    window.0.key_press_modifiers(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    window.settle();
    assert_eq!(window.idle_time(), "2");
}

#[test]
fn escape_cancels_a_drag_for_good() {
    let mut window = Window::on(Start::Default);
    let start = window.schedule().clone();
    let to = window.pos((6.0, 7.0));
    window.pull(window.pos(TURN), to);
    window.key(Key::Escape);
    window.point_at(to + vec2(-30.0, 0.0));
    window.let_go(to);
    assert_eq!((window.schedule(), window.app().workspace.document().undo_label()), (&start, None));
}

#[test]
fn the_speed_limit_holds_until_it_is_lifted() {
    let mut window = Window::on(Start::Default);
    window.drag(TURN, (5.0, 7.0));
    assert!(window.schedule().violations().is_empty() && window.app().workspace.has_unsaved_work());
    window.command(Key::Z);
    window.click("Speed limit");
    window.drag(TURN, (5.0, 7.0));
    assert!(window.shows("1 violation"));
}

#[test]
fn a_drag_that_the_speed_limit_blocks_names_the_leg_and_claims_no_snap() {
    let mut window = Window::on(Start::Default);
    window.pull(window.pos(TURN), window.pos((5.0, 7.0)));
    assert!(
        window.shows("Held back: leg 1 of a2 is at its top speed of 5") && !window.shows("Snapped")
    );
}

#[test]
fn a_snap_is_named_and_a_key_suspends_it() {
    let mut window = Window::on(Start::Default);
    window.pull(window.pos(TURN), window.pos((6.0, 10.0 / 3.0)) + vec2(3.0, 2.0));
    assert!(window.shows("Snapped to a crossing"));
    assert_eq!(window.path(1)[1..2], points("8/3 10/3"));
    window.hold(Modifiers::COMMAND);
    assert!(!window.shows("Snapped") && window.path(1)[1..2] != points("8/3 10/3"));
}

#[test]
fn a_leg_a_path_and_all_later_breakpoints_move_as_one() {
    let mut window = Window::on_preset("one-agent");
    window.drag((1.25, 1.0), (1.25, 0.75));
    assert_eq!(window.path(0), points("0 0, 1 3/4, 3/2 3/4, 5/2 0"));
    window.hold(Modifiers::SHIFT);
    window.drag((1.5, 0.75), (2.0, 0.75));
    window.hold(Modifiers::NONE);
    assert_eq!(window.path(0), points("0 0, 1 3/4, 2 3/4, 3 0"));
    window.click("Move");
    window.drag((1.0, 0.75), (1.5, 1.0));
    assert_eq!(window.path(0), points("1/2 1/4, 3/2 1, 5/2 1, 7/2 1/4"));
}

#[test]
fn a_box_selects_breakpoints_of_several_agents_which_then_move_together() {
    let mut window = Window::on(Start::Default);
    window.click("Box");
    window.drag((1.2, 7.5), (3.0, 8.5));
    window.drag((5.0 / 3.0, 25.0 / 3.0), (5.0 / 3.0, 7.0));
    let turns: Vec<_> = (0..3).map(|agent| window.path(agent)[1].clone()).collect();
    assert_eq!(turns, points("5/3 7, 8/3 7, 11/3 25/3"));
}

#[test]
fn a_double_click_inserts_a_breakpoint_and_delete_removes_it() {
    let mut window = Window::on_preset("one-agent");
    let start = window.schedule().clone();
    let pos = window.pos((3.0, 0.5));
    window.point_at(pos);
    for pressed in [true, false, true, false] {
        window.button(pos, PointerButton::Primary, pressed);
    }
    window.settle();
    assert_eq!(window.path(0), points("0 0, 1/2 1/2, 1 1, 3/2 1, 5/2 0"));
    window.key(Key::Delete);
    assert_eq!(window.schedule().agents, start.agents);
}

#[test]
fn each_of_the_breakpoints_at_one_place_can_be_picked() {
    let mut window = Window::on_preset("harmonic-6");
    let picked = [(); 4].map(|()| {
        window.click_at(window.pos((2.0, 0.0)), PointerButton::Primary);
        window.app().workspace.document().selection().agent()
    });
    assert_eq!(picked, [0, 1, 4, 0].map(Some));
    window.click_at(window.pos((2.0, 0.0)), PointerButton::Secondary);
    window.click("Select a5, breakpoint 2");
    assert_eq!(window.app().workspace.document().selection().agent(), Some(4));
}

#[test]
fn brackets_select_and_arrows_nudge() {
    let mut window = Window::on_preset("one-agent");
    window.key(Key::G);
    window.key(Key::CloseBracket);
    window.key(Key::ArrowRight);
    assert_eq!(window.path(0), points("0 1/6, 1 1, 3/2 1, 5/2 1/6"));
    window.key(Key::OpenBracket);
    window.key(Key::ArrowDown);
    assert_eq!(window.path(0), points("0 1/6, 1 1, 4/3 1, 5/2 1/6"));
    window.key(Key::ArrowRight);
    assert!(window.shows("The fence ends here"));
}

#[test]
fn the_view_pans_zooms_within_bounds_and_fits_again() {
    let mut window = Window::on(Start::Default);
    let view = |window: &Window| window.app().canvas.projection().unwrap().view;
    let fitted = view(&window);
    window.drag((3.3, 4.2), (2.3, 4.2));
    assert!((view(&window).times.start - fitted.times.start - 1.0).abs() < 0.02);
    for factor in [1e30, 1e-30, 1e-30] {
        window.0.event(Event::Zoom(factor));
        window.settle();
        assert!((1e-10..1e3).contains(&view(&window).times.size()));
    }
    window.click("Fit");
    assert_eq!(view(&window), fitted);
    window.click("Swap axes");
    window.drag(TURN, (6.0, 7.0));
    assert_eq!(window.idle_time(), "2");
}

#[test]
fn hovering_explains_a_triangle_and_one_action_covers_it() {
    let mut window = Window::on(Start::Default);
    window.point_at(window.pos((19.0 / 6.0, 0.3)));
    for text in [
        "area 5/36",
        "(19/6,\u{a0}5/6)",
        "Base 1/3, height 5/6",
        "agent of speed 1 covers",
        "Last visit: a3",
        "Next visit: a1",
    ] {
        assert!(window.shows(text), "{text}");
    }
    window.key(Key::C);
    window.click_at(window.pos((1.5, 8.0)), PointerButton::Secondary);
    window.click("Cover with a new agent");
    assert_eq!(window.schedule().speeds()[3..], [number("1"), number("1")]);
    assert!(window.idle_time() == "1" && window.shows("Target met"));
}

/// Drags a number's label sideways by a share of its value, missing by two pixels.
fn scrub(window: &mut Window, label: &str, share: f32) {
    let from = window.0.get_by_label(label).rect().center();
    let to = from + vec2(share * 100.0 + 2.0, 1.0);
    window.pull(from, to);
    window.let_go(to);
}

#[test]
fn six_agents_can_be_drawn_from_nothing_with_an_unsteady_pointer() {
    let wanted = Schedule::preset("six-agents", &[]).unwrap();
    let mut window = Window::on(Start::Default);
    for label in ["File", "New Ctrl+N", "Grid", "Fence"] {
        window.click(label);
    }
    scrub(&mut window, "Length ↔", 1.0);
    scrub(&mut window, "Length ↔", 0.75);
    window.click("Agents");
    window.point_at(window.pos((0.0, 1.0)));
    window.0.event(Event::Zoom(0.32));
    window.settle();

    let mut tremors =
        [(2.0, -2.0), (-3.0, 1.0), (1.0, 3.0), (-2.0, -2.0), (3.0, 0.0)].into_iter().cycle();
    for agent in wanted.agents() {
        window.click("Add");
        if *agent.speed() != number("1") {
            scrub(&mut window, "Speed ↔", agent.speed().to_f64() as f32 - 1.0);
        }
        let path = agent.path.points();
        // The last is clicked again to finish.
        for point in path.iter().chain(path.last()) {
            let (across, down) = tremors.next().unwrap();
            window.click_at(
                window.pos((point.time.to_f64(), point.position.to_f64())) + vec2(across, down),
                PointerButton::Primary,
            );
        }
    }
    assert_eq!(
        (&window.schedule().fence, &window.schedule().agents),
        (&wanted.fence, &wanted.agents)
    );
    assert_eq!(window.idle_time(), "1");
}

#[test]
fn a_breakpoint_of_a_path_that_the_pen_replaces_is_not_acted_on() {
    for via_table in [false, true] {
        let mut window = Window::on_preset("one-agent");
        (0..3).for_each(|_| window.key(Key::CloseBracket));
        window.key(Key::D);
        window.click_at(window.pos((1.0, 0.5)), PointerButton::Primary);
        if via_table {
            window.click("Select breakpoint 3");
            window.key(Key::ArrowUp);
        }
        window.key(Key::I);
        assert_eq!(window.path(0), points("1 1/2"));
    }
}

#[test]
fn a_drag_with_the_pen_draws_a_leg_and_does_not_pan() {
    let mut window = Window::on(Start::Default);
    window.command(Key::N);
    window.key(Key::A);
    let view = window.view();
    window.drag((0.0, 0.0), (1.0, 1.0));
    window.drag((1.0, 1.0), (3.0, 0.0));
    assert_eq!(window.view(), view);
    window.key(Key::Enter);
    assert_eq!(window.path(0), crate::testing::points("0 0, 1 1, 3 0"));
}
