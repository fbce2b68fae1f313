//! Damaged files give a result or an error, and what is read can be written and read again.

use rand::Rng;

use super::{LOG, SCHEDULE, as_saved};
use crate::file::log::{Options, import};
use crate::file::{Opened, decode, rewrite};
use crate::schedule::{Fence, FenceKind};
use crate::testing::seeded;

fn damaged(text: &str, seed: u64) -> impl Iterator<Item = Vec<u8>> {
    const SCRAPS: [&str; 20] = [
        "\"", "'", "[", "]", "{", ",", ";", ":", "\n", "#", "=", "/", "-", "e9", "0", ".", "é",
        "\u{a0}", "\\", "\"\"\"",
    ];
    let (mut random, forms) = (seeded(seed), as_saved(text));
    (0..4000).map(move |_| {
        let mut bytes = forms[random.random_range(0..forms.len())].clone();
        for _ in 0..random.random_range(1..4) {
            let start = random.random_range(0..bytes.len());
            let end = (start + random.random_range(0..4)).min(bytes.len());
            let noise = [random.random()];
            let scrap =
                SCRAPS.get(random.random_range(0..24)).map_or(&noise[..], |scrap| scrap.as_bytes());
            bytes.splice(start..end, scrap.iter().copied());
        }
        bytes
    })
}

#[test]
fn a_damaged_schedule_never_panics() {
    let mut read = 0;
    for Opened { schedule, text, .. } in
        damaged(SCHEDULE, 1).filter_map(|bytes| Opened::from_bytes(&bytes).ok())
    {
        assert_eq!(schedule.to_toml().parse().as_ref(), Ok(&schedule));
        assert_eq!(rewrite(&text, &schedule).replace("\r\n", "\n"), text.content);
        read += 1;
    }
    assert!(read > 20);
}

#[test]
fn a_damaged_log_never_panics() {
    let options = Options::new(Fence::unit(FenceKind::OneWayCircle));
    let mut read = 0;
    for imported in damaged(LOG, 2).filter_map(|bytes| import(&decode(&bytes).ok()?, &options).ok())
    {
        assert_eq!(imported.schedule.to_toml().parse(), Ok(imported.schedule));
        read += 1;
    }
    assert!(read > 20);
}
