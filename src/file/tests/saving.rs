use crate::file::{decode, rewrite};
use crate::schedule::{Path, Schedule};
use crate::testing::{number, points};

const COMMENTED: &str = r#"# My schedule
format = 1
Fence = "segment"  # open
length = 1.50
target = "10/4"

# The quick one
[[agent]]
speed = 2.0
path = [
  [0, 0.0],    # leaves
  [1.0, 1.50], # turns
  [2, 0],
]

# The slow one
[[agent]]
name = 'slow'
speed = "2/2"
path = [[0, 0], [0.5, 0.5], [2e0, 0]] # short
"#;

fn saved_after(edit: impl FnOnce(&mut Schedule)) -> String {
    let mut schedule: Schedule = COMMENTED.parse().unwrap();
    edit(&mut schedule);
    let text = rewrite(&decode(COMMENTED.as_bytes()).unwrap(), &schedule);
    assert_eq!(text.parse(), Ok(schedule));
    text
}

fn with_path(agent: usize, path: &str) -> String {
    saved_after(|schedule| schedule.agent_mut(agent).path = Path::new(points(path)).unwrap())
}

#[test]
fn saving_changes_only_what_was_edited() {
    assert_eq!(saved_after(|_| ()), COMMENTED);
    assert_eq!(with_path(0, "0 0, 4/3 3/2, 2 0"), COMMENTED.replace("[1.0,", "[\"4/3\","));
    assert_eq!(with_path(0, "0 0, 2 0"), COMMENTED.replace("[1.0, 1.50],", ""));
    assert_eq!(with_path(1, "0 0, 1/2 1/2, 1 1, 2 0"), COMMENTED.replace("0.5],", "0.5], [1, 1],"));
    assert_eq!(
        with_path(1, "-1 0, 0 0, 1/2 1/2"),
        COMMENTED.replace("[[0, 0], [0.5, 0.5], [2e0, 0]]", "[[-1, 0], [0, 0], [0.5, 0.5]]")
    );
    assert_eq!(with_path(1, "2 0"), COMMENTED.replace("[0, 0], [0.5, 0.5], ", ""));
}

#[test]
fn keys_come_and_go_without_disturbing_the_rest() {
    let text = saved_after(|schedule| {
        schedule.set_target(None).unwrap();
        schedule.set_horizon(Some(number("4"))).unwrap();
        schedule.agent_mut(0).name = Some("quick".into());
    });
    assert_eq!(
        text,
        COMMENTED
            .replace("target = \"10/4\"", "horizon = 4")
            .replace("speed = 2.0", "name = \"quick\"\nspeed = 2.0")
    );
}

#[test]
fn an_agent_takes_its_comments_with_it() {
    let text = saved_after(|schedule| drop(schedule.agents.remove(0)));
    assert!(
        !text.contains("quick")
            && text.ends_with(&COMMENTED[COMMENTED.find("# The slow").unwrap()..])
    );
    assert!(
        saved_after(|schedule| schedule.agents.push(schedule.agents[0].clone()))
            .starts_with(COMMENTED)
    );
}

#[test]
fn windows_line_endings_are_kept() {
    let text = COMMENTED.replace('\n', "\r\n");
    assert_eq!(rewrite(&decode(text.as_bytes()).unwrap(), &COMMENTED.parse().unwrap()), text);
}
