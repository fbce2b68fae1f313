//! Routes, and the projection of places on them.

use std::f64::consts::TAU;
use std::fmt::Write;

use rand::Rng;

use super::logs::import;
use crate::control::Control;
use crate::import::ImportError;
use crate::import::{Along, Excerpt, FencePlacement, Imported, ReadOptions, ReadRoute};
use crate::number::Number;
use crate::schedule::course::Course;
use crate::schedule::{FenceKind, Route, Schedule, Surface};
use crate::testing::{as_saved, number, seeded};

pub(super) const GPX: &str = r#"<?xml version="1.0"?>
<gpx xmlns="http://www.topografix.com/GPX/1/1"><metadata><time>2001-01-01T00:00:00Z</time></metadata>
<wpt lat="5" lon="5"><name>hut</name></wpt>
<trk><name>Zoë &amp; dog</name><trkseg>
  <trkpt lat="0" lon="0"><time>2031-05-06T10:00:00Z</time></trkpt>
  <trkpt lat="0" lon="0.0005"/>
  <trkpt lat="0" lon="0.001"><time>2031-05-06T10:01:00</time><extensions><time>9</time></extensions></trkpt>
  <trkpt lat="0" lon="0"><time>2031-05-06T12:02:00+02:00</time></trkpt>
</trkseg></trk>
<trk><name><![CDATA[Bo]]></name><trkseg>
  <trkpt lat="0" lon="0.001"><time>2031-05-06T10:00:00Z</time></trkpt>
  <trkpt lat="0" lon="0.001"><time>2031-05-06T10:00:30Z</time></trkpt>
</trkseg></trk></gpx>"#;

pub(super) fn route(text: impl AsRef<[u8]>) -> Route {
    ReadRoute::from_bytes(text.as_ref(), None).unwrap().route
}

pub(super) fn along_with(
    line: &str,
    log: impl AsRef<[u8]>,
    change: impl FnOnce(&mut Excerpt),
) -> Result<Imported, ImportError> {
    let route = route(line);
    let kind = if route.is_closed() { FenceKind::Circle } else { FenceKind::Segment };
    let mut excerpt = Excerpt::new(kind, FencePlacement::WholeRoute);
    change(&mut excerpt);
    let reading = ReadOptions {
        along: Some(Along::new(route.clone(), route.is_closed())),
        ..ReadOptions::default()
    };
    import(&[log.as_ref()], &reading, &excerpt)
}

pub(super) fn along(line: &str, log: impl AsRef<[u8]>) -> Imported {
    along_with(line, log, |_| ()).unwrap()
}

fn table(header: &str, rows: impl IntoIterator<Item = [f64; 2]>) -> String {
    let mut text = format!("t,{header}\n");
    for (index, [x, y]) in rows.into_iter().enumerate() {
        writeln!(text, "{index},{x:.9},{y:.9}").unwrap();
    }
    text
}

fn steps(imported: &Imported) -> Vec<f64> {
    imported.schedule.agents[0].path.legs().map(|leg| leg.velocity().to_f64()).collect()
}

#[test]
fn a_route_reads_the_same_from_a_table_from_gpx_and_from_geojson() {
    let expected = route("lon,lat\n1,50\n2.5,51\n");
    assert_eq!(expected.surface(), Surface::Earth);
    for text in [
        "# The fence\nName;Latitude;Longitude\ngate;50;1\ntower;51;2,5",
        "<gpx><trk><trkpt lat='0' lon='0'/></trk><rte><rtept lat='50' lon='1'/><rtept lat='51' lon='2.5'/></rte></gpx>",
        r#"{"type":"Feature","geometry":{"type":"LineString","coordinates":[[1,50,9],[2.5,51.0,9]]}}"#,
    ] {
        assert!(as_saved(text).iter().all(|bytes| route(bytes) == expected), "{text}");
    }
    assert_eq!(route("0 0\n3 4\n"), route("x,y\n0,0\n3,4"));
    assert!(route(r#"{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1],[0,0]]]}"#).is_closed());
}

#[test]
fn what_is_no_route_says_why() {
    for (text, cause) in [
        ("x,y\n1,1\n1,1", "two different points"),
        ("lat,lon\n0,0\n100,50", "line 3: a latitude lies within"),
        ("a,b\n0,0\n1,1", "headed `x` and `y`"),
        ("{\"a\": 1}", "no LineString"),
        ("<kml/>", "this is KML"),
        ("<gpx><rte><rtept lat='1'/>", "no `lon`"),
        ("PK\x03\x04xl/workbook.xml", "a workbook"),
    ] {
        let error = ReadRoute::from_bytes(text.as_bytes(), None).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_loop_on_the_earth_has_its_known_length_anywhere() {
    // The lengths of a degree of longitude and of latitude on the WGS 84 ellipsoid, in metres.
    for (latitude, longitude, degree) in [
        (0.0, 20.0, [111_320.0, 110_574.0]),
        (45.0, 180.0, [78_847.0, 111_132.0]),
        (75.0, -180.0, [28_902.0, 111_618.0]),
    ] {
        let wrapped = |longitude: f64| (longitude + 180.0).rem_euclid(360.0) - 180.0;
        let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0]];
        let places = corners
            .map(|[east, north]| [wrapped(longitude + east * 0.05), latitude + north * 0.05]);
        let length = Course::new(&route(table("lon,lat", places)), true).length();
        assert!(
            (length / (0.2 * (degree[0] + degree[1])) - 1.0).abs() < 1e-4,
            "{length} at {latitude}"
        );
    }
    let round_the_pole = (0..=360).map(|longitude| [f64::from(longitude), 89.99]);
    let length = Course::new(&route(table("lon,lat", round_the_pole)), true).length();
    assert!((length / (TAU * 1116.94) - 1.0).abs() < 1e-4, "{length}");
    let quarter_meridian = Course::new(&route("lat,lon\n0,0\n90,0"), false).length();
    assert!((quarter_meridian / 10_001_966.0 - 1.0).abs() < 1e-6, "{quarter_meridian}");
}

#[test]
fn each_gpx_track_is_an_agent_and_the_wait_has_its_place_and_time() {
    for bytes in as_saved(GPX) {
        let imported = along("lat,lon\n0,0\n0,0.001", bytes);
        assert_eq!([0, 1].map(|agent| imported.schedule.agent_name(agent)), ["Bo", "Zoë & dog"]);
        assert!(
            imported.remarks.iter().any(|remark| remark.text.contains("1 point without a time"))
        );
        assert_eq!(
            imported.describe(&imported.waits(&Control::default()).unwrap()),
            [
                "The longest wait was 2 min at 0 m along the route (latitude 0.000000, longitude 0.000000), \
              from 10:00:00 to 10:02:00, between two visits of Zoë & dog."
            ]
        );
    }
    let cut_off = along_with("lat,lon\n0,0\n0,1", &GPX[..400], |_| ()).unwrap_err();
    assert!(cut_off.to_string().contains("damaged") && cut_off.line() == Some(7), "{cut_off}");
}

#[test]
fn an_agent_keeps_to_its_part_where_the_route_passes_close_to_itself() {
    let mut random = seeded(1);
    let eight = |turns: f64| [10.0 * (TAU * turns).sin(), 5.0 * (2.0 * TAU * turns).sin()];
    let line = table("x,y", (0..=400).map(|step| eight(f64::from(step % 400) / 400.0)));
    let walk = (0..900).map(|step| {
        eight(f64::from(step) / 300.0).map(|axis| axis + random.random_range(-0.2..0.2))
    });
    assert!(steps(&along(&line, table("x,y", walk))).iter().all(|step| step.abs() < 1.0));

    // The agent starts nearer to the other lane, and strays there again for a while.
    let hairpin = "x,y\n0,0\n50,0\n50,1\n0,1";
    let strays = |step| if step == 0 || (20..25).contains(&step) { 0.9 } else { 0.1 };
    let walk = (0..45).map(|step| [f64::from(step), strays(step)]);
    assert!(steps(&along(hairpin, table("x,y", walk))).iter().all(|&step| step == 1.0));

    // One lane is walked both ways, to a loop and back.
    let lollipop = [[0.0, 0.0], [10.0, 0.0], [10.0, 3.0], [14.0, 0.0], [10.0, 0.0], [0.0, 0.0]];
    let course = Course::new(&route(table("x,y", lollipop)), true);
    let walk = (0..200).map(|step| course.place_at((0.1 + 0.7 * f64::from(step)) % 32.0));
    let steps = steps(&along(&table("x,y", lollipop), table("x,y", walk)));
    assert!(steps[..190].iter().all(|step| (0.0..1.5).contains(step)), "{steps:?}");
    assert!((steps[..190].iter().sum::<f64>() - 190.0 * 0.7).abs() < 1e-3, "{steps:?}");
}

#[test]
fn an_agent_far_from_the_route_is_away() {
    let line = "x,y\n0,0\n10,0";
    let log = "t,x,y\n0,0,0\n1,2,0\n2,5,9\n3,8,0\n4,10,0\n5,9,0";
    assert!(along(line, log).remarks.iter().any(|remark| {
        remark.to_string().contains("up to 9, and took each for a visit; try --within")
    }));
    let away = along_with(line, log, |excerpt| excerpt.within = Some(Number::ONE)).unwrap();
    assert_eq!((away.schedule.agents.len(), away.first_paths().count()), (2, 1));
    assert!(away.remarks.iter().any(|remark| remark.text == "never visited: 2 to 8"));
}

#[test]
fn a_stretch_cuts_an_open_route_and_is_a_zone_of_a_loop() {
    let log = "t,x,y\n0,0,0\n1,3,0\n2,3,4";
    let within =
        |excerpt: &mut Excerpt| excerpt.extent = FencePlacement::Stretch(number("1")..number("5"));
    let open = along_with("x,y\n0,0\n3,0\n3,4", log, within).unwrap().schedule;
    assert_eq!(
        (open.fence.length(), open.route.clone()),
        (&number("4"), Some(route("x,y\n1,0\n3,0\n3,2")))
    );
    let closed = along_with("x,y\n0,0\n3,0\n3,4\n0,0", log, within).unwrap().schedule;
    assert_eq!((closed.fence.length(), closed.zones()[0].to()), (&number("12"), &number("5")));
}

#[test]
fn a_route_is_saved_with_its_schedule_in_format_2() {
    let mut schedule = along("lat,lon\n0,0\n0,0.001\n0,0.5", GPX).schedule;
    schedule.set_units(false);
    let text = schedule.to_toml();
    assert!(
        text.starts_with("format = 2")
            && text
                .contains("route_on = \"earth\"\nroute = [[0, 0], [\"0.001\", 0], [\"0.5\", 0]]\n")
    );
    assert_eq!(text.parse(), Ok(schedule));
    for (from, to, cause) in [
        ("format = 2", "format = 1", "format 1 has no `route_on`"),
        ("\"earth\"", "\"moon\"", "not on `moon`"),
        ("[\"0.5\", 0]]", "[0, 91]]", "line 6: a latitude"),
        ("[\"0.5\", 0]]", "[1]]", "a point needs two numbers"),
    ] {
        let error = text.replacen(from, to, 1).parse::<Schedule>().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
