//! GPX files: the tracks of a log, or the line of a route.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::table::decimals::Decimals;
use super::table::too_many_samples;
use crate::import::ImportError;
use crate::import::recording::{LogReader, LogSource};
use crate::import::remark::{Remedy, Skipped};
use crate::import::samples::{Coordinates, SampleSorter, SampleTrack};
use crate::limits::MAX_LEGS;
use crate::number::Number;
use crate::schedule::Surface;
use crate::wording::shorten;

/// What kind of list a point is in, the likeliest line of a route first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum List {
    Route,
    Track,
    Waypoints,
}

pub(crate) struct Fix<'a> {
    pub(crate) list: List,
    /// Counts the routes and tracks from 1, and is 0 for a waypoint.
    pub(crate) number: usize,
    /// The name of the route or track.
    pub(crate) name: &'a str,
    /// Longitude and latitude.
    pub(crate) place: [Number; 2],
    pub(crate) time: &'a str,
    pub(crate) line: usize,
}

/// Calls `each` with every point, in the order of the file.
pub(crate) fn each_fix(
    text: &str,
    mut each: impl FnMut(Fix<'_>) -> Result<(), ImportError>,
) -> Result<(), ImportError> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut line = 1;
    let mut counted = 0;
    let mut depth = 0_usize;
    let mut number = 0;
    let mut name = String::new();
    let mut time = String::new();
    // The point that is open, with its depth and its line.
    let mut open: Option<(List, [Number; 2], usize, usize)> = None;
    let mut is_in_a_list = false;
    loop {
        let offset = (reader.buffer_position() as usize).min(text.len());
        line += text.as_bytes()[counted..offset].split(|&byte| byte == b'\n').count() - 1;
        counted = offset;
        let broken = |cause: &dyn std::fmt::Display| {
            ImportError::on_line(line, format!("the GPX is damaged: {cause}"))
        };
        match reader.read_event().map_err(|error| broken(&error))? {
            Event::Start(tag) => {
                let is_in_the_point = open.as_ref().is_some_and(|point| point.2 == depth);
                let word = tag.local_name();
                // Extensions have times and names of their own, further down.
                let field = match word.as_ref() {
                    b"time" if is_in_the_point => Some(&mut time),
                    b"name" if depth == 2 && is_in_a_list => Some(&mut name),
                    _ => None,
                };
                if let Some(field) = field {
                    let content = reader.read_text(tag.name()).map_err(|error| broken(&error))?;
                    *field = unescaped(&content.decode().map_err(|error| broken(&error))?);
                    continue;
                }
                depth += 1;
                let list = match word.as_ref() {
                    b"trkpt" => Some(List::Track),
                    b"rtept" => Some(List::Route),
                    b"wpt" => Some(List::Waypoints),
                    _ => None,
                };
                if let Some(list) = list.filter(|_| open.is_none()) {
                    open = Some((
                        list,
                        place(&tag).map_err(|cause| ImportError::on_line(line, cause))?,
                        depth,
                        line,
                    ));
                    time.clear();
                } else if depth == 2 {
                    is_in_a_list = matches!(word.as_ref(), b"trk" | b"rte");
                    number += usize::from(is_in_a_list);
                    name.clear();
                }
            }
            Event::End(_) => {
                if let Some((list, place, _, line)) = open.take_if(|point| point.2 == depth) {
                    let number = if list == List::Waypoints { 0 } else { number };
                    each(Fix { list, number, name: &name, place, time: &time, line })?;
                }
                depth = depth.saturating_sub(1);
            }
            Event::Eof if depth > 0 => {
                return Err(broken(&"it ends before its last element is closed"));
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

fn unescaped(content: &str) -> String {
    let content = content.trim();
    match content.strip_prefix("<![CDATA[").and_then(|rest| rest.strip_suffix("]]>")) {
        Some(literal) => literal.trim().to_owned(),
        None => {
            quick_xml::escape::unescape(content).map_or_else(|_| content.to_owned(), Into::into)
        }
    }
}

fn place(tag: &BytesStart<'_>) -> Result<[Number; 2], String> {
    let read = |key: &str| {
        let attribute = tag.try_get_attribute(key).ok().flatten();
        let attribute = attribute.ok_or_else(|| format!("a point has no `{key}`"))?;
        // Some writers follow their language and not the standard.
        let text = String::from_utf8_lossy(&attribute.value).replace(',', ".");
        text.parse::<Number>()
            .map_err(|_| format!("the `{key}` `{}` is not a number", shorten(&text)))
    };
    let place = [read("lon")?, read("lat")?];
    Surface::Earth
        .check(place.each_ref().map(Number::to_f64))
        .map_err(|error| error.to_string())?;
    Ok(place)
}

impl LogReader<'_> {
    /// Each track is an agent, and so are those that share a name.
    pub(crate) fn gpx(
        &mut self,
    ) -> Result<(Vec<SampleTrack<Coordinates>>, LogSource), ImportError> {
        let log = self.log;
        let mut gatherer = SampleSorter::new(self.index);
        let mut untimed = Skipped::default();
        let mut agent = (0, String::new());
        let mut samples = 0..MAX_LEGS;
        each_fix(&log.text.content, |Fix { list, number, name, place, time, line }| {
            self.check_progress()?;
            if list != List::Track {
                return Ok(());
            }
            if time.is_empty() {
                untimed.add(line);
                return Ok(());
            }
            if agent.0 != number {
                agent = (
                    number,
                    if name.is_empty() {
                        format!("{} {number}", log.agent_name())
                    } else {
                        name.into()
                    },
                );
            }
            // GPX's times are in UTC even where a writer has left out the Z.
            let has_offset = time.ends_with(['Z', 'z'])
                || time.get(10..).is_some_and(|rest| rest.contains(['+', '-']));
            let time = self.time(
                &[time, if has_offset { "" } else { "Z" }].concat(),
                Decimals::POINT,
                line,
            )?;
            gatherer.add(&agent.1, time, place.each_ref().map(Number::to_f64), line);
            samples.next().map(drop).ok_or_else(too_many_samples)
        })?;
        let mut tracks = gatherer.tracks;
        match &mut tracks[..] {
            [] => {
                let cause = "no track in it has times, so it is no log";
                return Err(ImportError::new(cause).with_remedies([Remedy::AsRoute]));
            }
            // A lone track's own name is mostly a date or a device.
            [only] => only.name = log.agent_name(),
            _ => {}
        }
        // Receivers often give several fixes the same second.
        let mut repeated = Skipped::default();
        for track in &mut tracks {
            track.samples.sort_by(|one, other| one.time.cmp(&other.time));
            track.samples.dedup_by(|later, kept| {
                if later.time == kept.time && later.position != kept.position {
                    repeated.add(later.line as usize);
                }
                later.time == kept.time
            });
        }
        let remarks = [
            untimed.remark("point", "without a time"),
            repeated.remark("point", "at the time of another"),
        ];
        remarks.into_iter().flatten().for_each(|remark| self.remark(remark));
        Ok((tracks, LogSource::of_gpx()))
    }
}
