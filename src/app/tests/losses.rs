use super::{Start, Window};
use crate::coverage::Coverage;
use crate::testing::runners_both_ways;
use crate::units::Notation;

impl Window {
    /// Waits until the list says, for each of its first agents, what a fresh analysis without it gives.
    fn wait_for_losses(&mut self, agents: usize) -> usize {
        self.wait_until(|app| {
            (0..agents).all(|agent| app.workspace.analysis.loss(agent).is_some())
        });
        let whole = Coverage::of(self.schedule()).unwrap();
        let mut spare = 0;
        for agent in 0..agents {
            let name = self.schedule().agent_name(agent);
            let mut rest = self.schedule().clone();
            rest.agents.remove(agent);
            let rest = Coverage::of(&rest).unwrap();
            let words = if rest.idle_time() == whole.idle_time() {
                spare += 1;
                format!("Losing {name} makes no difference")
            } else {
                format!(
                    "Without {name} the idle time is {}",
                    rest.idle_time().brief(&Notation::default())
                )
            };
            assert!(self.shows(&words), "{words}");
        }
        spare
    }
}

#[test]
fn the_list_marks_the_agents_whose_loss_makes_no_difference() {
    let mut window = Window::on_preset("overtaking");
    let agents = window.schedule().agents.len();
    assert!((1..agents).contains(&window.wait_for_losses(agents)));
}

#[test]
fn no_loss_shows_during_a_drag_and_all_are_new_after_it() {
    let mut window = Window::on(Start::Default);
    window.wait_for_losses(3);
    let to = window.pos((6.0, 7.0));
    window.pull(window.pos((6.0, 25.0 / 3.0)), to);
    assert!(window.idle_time() == "2" && !window.shows("Without a") && !window.shows("Losing a"));
    window.let_go(to);
    window.wait_for_losses(3);
}

#[test]
fn of_a_large_team_only_the_agents_near_the_view_are_worked_out() {
    let mut window = Window::on_schedule(runners_both_ways(60));
    window.wait_until(|app| app.workspace.analysis.loss(35).is_some());
    assert!(window.app().workspace.analysis.loss(119).is_none());
    window.key(egui::Key::CloseBracket);
    window.key(egui::Key::OpenBracket);
    window.wait_until(|app| app.workspace.analysis.loss(119).is_some());
    assert!(window.app().workspace.analysis.loss(62).is_none());
}
