mod any_bytes;
mod logs;
mod routes;
mod saving;
mod schedules;
mod zones;

/// The same text as different systems save it.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    vec![
        format!("\u{feff}{text}").into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.replace('\n', " \t\n\n").into_bytes(),
        text.trim_end().as_bytes().to_vec(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
    ]
}

const SCHEDULE: &str = r#"format = 1
title = "Café"
fence = "one-way-circle"
length = 1.5
target = "5/2"

[[agent]]
name = "Zoë"
speed = 1
path = [[-1, 0], [0.001, 1], ["5/2", 1000]]
"#;

const LOG: &str =
    "agent,time,position\nZoë,10,0.5\nZoë,11,-1.25\nZoë,12.5,2\nr2,10,0.001\nr2,12,3\n";
