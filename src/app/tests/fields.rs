//! What is typed is neither taken against the user's will nor lost.

use egui::{Key, Modifiers, Role};
use egui_kittest::kittest::Queryable;

use super::{Start, Window};

impl Window {
    fn text_of(&self, label: &str) -> String {
        self.0.get_all_by_role_and_label(Role::TextInput, label).last().unwrap().value().unwrap()
    }

    fn command_with_shift(&mut self, key: Key) {
        self.0.key_press_modifiers(Modifiers::COMMAND | Modifiers::SHIFT, key);
        self.settle();
    }
}

#[test]
fn escape_in_a_field_restores_its_value_and_does_nothing_else() {
    let mut window = Window::on(Start::Default);
    let before = window.schedule().clone();
    window.click("a1");
    for field in ["Target", "Name", "Speed", "Time 2"] {
        let shown = window.text_of(field);
        window.fill(field, "2");
        window.key(Key::Escape);
        assert_eq!((window.schedule(), window.text_of(field)), (&before, shown));
    }
}

#[test]
fn escape_in_a_dialog_restores_a_field_before_it_closes_the_dialog() {
    let mut window = Window::on(Start::Default);
    window.command_with_shift(Key::N);
    window.fill("Speeds", "7, 7");
    window.key(Key::Escape);
    assert_eq!(window.text_of("Speeds"), "1, 1/2, 1/3");
    window.key(Key::Escape);
    assert!(!window.shows("Open the best"));
}

#[test]
fn a_dialog_opens_again_with_what_was_typed() {
    let mut window = Window::on(Start::Default);
    for (key, shift, field, text) in [
        (Key::N, Modifiers::SHIFT, "Speeds", "7, 7"),
        (Key::R, Modifiers::SHIFT, "Target", "6/5"),
        (Key::E, Modifiers::NONE, "Size", "200x150"),
    ] {
        for is_first in [true, false] {
            window.0.key_press_modifiers(Modifiers::COMMAND | shift, key);
            window.settle();
            if is_first {
                window.fill(field, text);
            }
            assert_eq!(window.text_of(field), text);
            window.click("Cancel");
        }
    }
}
