//! Routes that come in pieces, and what GPX says beyond places and times.

use rand::Rng;
use rand::seq::SliceRandom;

use super::logs::assert_remarks;
use super::routes::{along, along_with, route};
use crate::import::{Checkpoints, ReadRoute};
use crate::schedule::course::Course;
use crate::schedule::{Surface, Zone};
use crate::testing::{as_saved, number, seeded};

const LINE: &str = "lat,lon\n50,8\n50,8.01";

fn pieces(lines: &str) -> ReadRoute {
    let text = format!(r#"{{"type":"MultiLineString","coordinates":{lines}}}"#);
    ReadRoute::from_bytes(text.as_bytes(), None).unwrap()
}

/// A track from minutes and longitudes.
fn track(name: &str, points: &[(u8, &str)]) -> String {
    let point = |(minute, lon): &(u8, &str)| {
        format!("<trkpt lat='50' lon='{lon}'><time>2030-01-01T10:{minute:02}:00Z</time></trkpt>")
    };
    format!(
        "<trk><name>{name}</name><trkseg>{}</trkseg></trk>",
        points.iter().map(point).collect::<Vec<_>>().concat()
    )
}

#[test]
fn lines_that_touch_are_joined_in_any_order_and_direction() {
    let corners = [[1000, 0], [1060, 0], [1060, 40], [1030, 40], [1000, 40], [1000, 0]];
    let mut random = seeded(1);
    for round in 0..40 {
        let is_loop = round % 2 == 0;
        let mut sides: Vec<_> =
            corners.windows(2).skip(usize::from(!is_loop)).map(<[_]>::to_vec).collect();
        sides.shuffle(&mut random);
        sides.iter_mut().filter(|_| random.random()).for_each(|side| side.reverse());
        let route = pieces(&format!("{sides:?}")).route;
        assert_eq!(route.is_closed(), is_loop);
        assert_eq!(Course::new(&route, false).length(), if is_loop { 200.0 } else { 140.0 });
    }
}

#[test]
fn a_line_is_joined_over_the_date_line_and_a_hand_s_width_but_no_further() {
    let length = |read: &ReadRoute| Course::new(&read.route, false).length().round();
    assert_eq!(length(&pieces("[[[179.99,0],[180,0]],[[-180,0],[-179.99,0]]]")), 2226.0);
    assert_eq!(length(&pieces("[[[0,0],[0.01,0]],[[0.010002,0],[0.02,0]]]")), 2226.0);
    let apart = pieces("[[[0,0],[0.01,0]],[[0.0101,0],[0.02,0]]]");
    assert_eq!(length(&apart), 1113.0);
    assert_eq!(apart.remarks, ["it has 2 lines, and the first was taken"]);
}

#[test]
fn a_declared_plane_is_not_read_as_degrees() {
    for (name, surface) in [
        ("urn:ogc:def:crs:EPSG::5800", Surface::Plane),
        ("EPSG:4326", Surface::Earth),
        ("urn:ogc:def:crs:OGC:1.3:CRS84", Surface::Earth),
    ] {
        let crs = format!(r#""crs":{{"type":"name","properties":{{"name":"{name}"}}}}"#);
        let text = format!(r#"{{"type":"LineString",{crs},"coordinates":[[0,0],[60,40]]}}"#);
        assert_eq!(route(text).surface(), surface);
    }
}

#[test]
fn kml_gives_its_paths_and_outlines_but_not_its_pins_or_holes() {
    let kml = |shape: &str| {
        format!(
            "<kml><Placemark><Point><coordinates>1,1</coordinates></Point></Placemark>\n{shape}</kml>"
        )
    };
    let path = kml("<LineString><coordinates>\n8,50,0\n\t8.01, 50,0 </coordinates></LineString>");
    assert!(as_saved(&path).iter().all(|bytes| route(bytes) == route(LINE)));
    let ring = |side| {
        format!(
            "<{side}><LinearRing><coordinates>0,0 1,0 0,1 0,0</coordinates></LinearRing></{side}>"
        )
    };
    let yard = ReadRoute::from_bytes(
        kml(&(ring("outerBoundaryIs") + &ring("innerBoundaryIs"))).as_bytes(),
        None,
    )
    .unwrap();
    assert!(yard.route.is_closed() && yard.remarks.is_empty());
    for (text, cause) in [
        (path.replace("8,50,0", "8;50"), "line 2: `8;50` is no longitude and latitude"),
        (path.replace("</kml>", ""), "ends before"),
    ] {
        let error = ReadRoute::from_bytes(text.as_bytes(), None).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn stations_read_the_same_from_every_format_and_a_far_one_is_pointed_out() {
    let course = Course::new(&route(LINE), false);
    let stations = |bytes: &[u8]| {
        let read = Checkpoints::from_bytes(bytes, None).map_err(|error| error.to_string())?;
        read.stations(Some((&course, &number("716.958"))))
    };
    let expected = (vec![Zone::station(358.into()).with_name("Tör & co")], Vec::new());
    for text in [
        "<gpx><wpt lat='50' lon='8.005'><name>Tör &amp; co</name></wpt><rte><rtept lat='50' lon='8'/></rte></gpx>",
        "<kml><name>Site</name><Placemark><Point><coordinates>8.005,50,0</coordinates></Point><name>Tör &amp; co</name></Placemark></kml>",
        r#"{"features":[{"properties":{"Name":"Tör & co"},"geometry":{"type":"Point","coordinates":[8.005,50]}}]}"#,
        "Checkpoints\nName;Latitude;Longitude\nTör & co;50;8,005\n",
        "name,position\nTör & co,358\n",
    ] {
        for bytes in as_saved(text).iter().take(8) {
            assert_eq!(stations(bytes), Ok(expected.clone()), "{text}");
        }
    }
    assert!(
        stations(b"name,lat,lon\nhut,50.01,8").unwrap().1[0]
            .contains("`hut` is 1120 from the route")
    );
    for (text, cause) in [
        ("<gpx/>", "no single point"),
        ("name,x,y\na,1,1", "one is on the Earth"),
        ("name,when\na,1", "need a header like"),
        ("name,position\na,1\nb,far", "line 3: the position `far`"),
    ] {
        assert!(stations(text.as_bytes()).unwrap_err().contains(cause), "{text}");
    }
}

#[test]
fn a_row_of_a_route_is_never_dropped_in_silence() {
    let read = ReadRoute::from_bytes(b"x,y\n0,0\n#N/A,#N/A\n1,1", None).unwrap();
    assert_eq!(read.remarks, ["skipped 1 line below the header, starting with #, on line 3"]);
}

#[test]
fn degrees_as_an_autopilot_stores_them_are_named() {
    let error = along_with(LINE, "t,lat,lon\n0,500000000,80000000", |_| ()).unwrap_err();
    assert!(error.to_string().contains("line 2: the coordinates look like degrees times 10⁷"));
}

#[test]
fn a_point_without_a_fix_and_another_namespace_s_time_do_not_count() {
    let gpx = |tracks: String| along(LINE, format!("<gpx xmlns:x='urn:x'>{tracks}</gpx>"));
    let clean = gpx(track("a", &[(0, "8"), (2, "8.001")]));
    let noisy = gpx(track("a", &[(0, "8"), (1, "8.01"), (2, "8.001")])
        .replace("01:00Z</time>", "01:00Z</time><fix>none</fix>")
        .replace("</trkpt>", "<x:time>2031-01-01T00:00:00Z</x:time></trkpt>"));
    assert_eq!(
        (&noisy.schedule, noisy.schedule.horizon()),
        (&clean.schedule, Some(&number("120")))
    );
    assert_remarks(&noisy, "skipped 1 point without a fix");
}

#[test]
fn tracks_of_one_name_are_one_agent_unless_they_run_at_once() {
    let first = track("walk", &[(0, "8"), (4, "8.001")]);
    let names = |second: &str| {
        let schedule = along(LINE, format!("<gpx>{first}{second}</gpx>")).schedule;
        (0..schedule.agents.len()).map(|agent| schedule.agent_name(agent)).collect::<Vec<_>>()
    };
    assert_eq!(names(&track("walk", &[(1, "8.01"), (5, "8.009")])), ["walk", "walk (2)"]);
    assert_eq!(names(&track("walk", &[(4, "8.001"), (9, "8")])), ["one"]);
    assert_eq!(names(&first), ["one"]);
}

#[test]
fn a_recorded_track_in_kml_is_a_line() {
    let track = "<gx:Track><when>2030</when><gx:coord>8 50 12</gx:coord><gx:coord>8.01 50 9</gx:coord></gx:Track>";
    assert_eq!(route(format!("<kml><Placemark>{track}</Placemark></kml>")), route(LINE));
}

#[test]
fn a_table_may_mark_a_row_as_no_fix_and_end_a_coordinate_with_its_hemisphere() {
    let marked = "valid,lat,lon\nNo fix,0.0N,0.0E\nSPS,50.0N,8.0W\nSPS,50.0 N,8.01 W";
    assert_eq!(route(marked), route("lat,lon\n50,-8\n50,-8.01"));
}

#[test]
fn a_station_at_the_end_of_a_loop_is_at_its_start() {
    let square = route("lat,lon\n50,8\n50,8.001\n50.001,8.001\n50.001,8\n50,8");
    let course = Course::new(&square, true);
    let length = number(&format!("{:.3}", course.length()));
    let points = Checkpoints::from_bytes(b"name,lat,lon\ngate,50.000002,8", None).unwrap();
    let (stations, _) = points.stations(Some((&course, &length))).unwrap();
    assert_eq!(stations, [Zone::station(0.into()).with_name("gate")]);
}
