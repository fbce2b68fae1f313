//! Damaged files give a result or an error, and what is read can be written and read again.

use rand::Rng;

use super::logs::import;
use super::routes::GPX;
use crate::control::Control;
use crate::file::tests::LOG;
use crate::file::tests::SCHEDULE;
use crate::file::{Opened, rewrite};
use crate::import::{Along, Excerpt, FencePlacement, ReadOptions, ReadRoute};
use crate::schedule::FenceKind;
use crate::testing::{as_saved, seeded};

fn damaged(text: &str, seed: u64) -> impl Iterator<Item = Vec<u8>> {
    const SCRAPS: [&str; 20] = [
        "\"", "'", "[", "]", "{", ",", ";", ":", "\n", "#", "=", "/", "-", "e9", "0", ".", "é",
        "\u{a0}", "\\", "\"\"\"",
    ];
    let mut random = seeded(seed);
    let forms = as_saved(text);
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
    let excerpt = Excerpt::new(FenceKind::OneWayCircle, FencePlacement::Length(1.into()));
    assert_some_import(LOG, &ReadOptions::default(), &excerpt);
}

#[test]
fn a_damaged_gpx_file_never_panics_as_a_log_or_as_a_route() {
    let route = ReadRoute::from_bytes(GPX.as_bytes(), None).unwrap().route;
    let reading = ReadOptions { along: Some(Along::new(route, true)), ..ReadOptions::default() };
    assert_some_import(
        GPX,
        &reading,
        &Excerpt::new(FenceKind::OneWayCircle, FencePlacement::WholeRoute),
    );
    for text in [
        GPX,
        "lat,lon
0,0
1,1.5
",
        r#"{"type":"LineString","coordinates":[[1,2],[3,4]]}"#,
    ] {
        assert!(
            damaged(text, 3).filter(|bytes| ReadRoute::from_bytes(bytes, None).is_ok()).count() > 0
        );
    }
}

fn assert_some_import(log: &str, reading: &ReadOptions, excerpt: &Excerpt) {
    let mut read = 0;
    for imported in damaged(log, 2).filter_map(|bytes| import(&[&bytes], reading, excerpt).ok()) {
        if let Ok(waits) = imported.waits(&Control::default()) {
            assert!(!imported.describe(&waits).is_empty());
        }
        assert_eq!(imported.schedule.to_toml().parse(), Ok(imported.schedule));
        read += 1;
    }
    assert!(read > 20);
}
