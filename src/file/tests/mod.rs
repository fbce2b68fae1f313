mod saving;
mod schedules;
mod units;
mod zones;

pub(crate) const SCHEDULE: &str = r#"format = 1
title = "Café"
fence = "one-way-circle"
length = 1.5
target = "5/2"

[[agent]]
name = "Zoë"
speed = 1
path = [[-1, 0], [0.001, 1], ["5/2", 1000]]
"#;

pub(crate) const LOG: &str =
    "agent,time,position\nZoë,10,0.5\nZoë,11,-1.25\nZoë,12.5,2\nr2,10,0.001\nr2,12,3\n";
