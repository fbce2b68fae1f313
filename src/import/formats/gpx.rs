//! GPX files: the tracks of a log, or the line of a route.

use std::collections::{BTreeMap, BTreeSet};

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::filter::RowFilter;
use super::table::columns::Headings;
use super::table::decimals::Decimals;
use super::table::too_many_samples;
use crate::import::ImportError;
use crate::import::recording::{LogReader, LogSource};
use crate::import::remark::{Remark, Remedy, Skipped};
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
    /// The name of the route or track, or a waypoint's own.
    pub(crate) name: &'a str,
    /// Longitude and latitude.
    pub(crate) place: [Number; 2],
    pub(crate) time: &'a str,
    /// Whether the receiver says that it had no fix, so that the place means nothing.
    pub(crate) is_void: bool,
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
    let mut label = String::new();
    let mut time = String::new();
    let mut fix = String::new();
    // The prefix of GPX's own elements, which is mostly none.
    let mut own_prefix = None;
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
                let prefix = tag.name().prefix().map(|prefix| prefix.as_ref().to_vec());
                // Extensions have times and names of their own, further down or under another prefix.
                let field = match word.as_ref() {
                    _ if *own_prefix.get_or_insert_with(|| prefix.clone()) != prefix => None,
                    b"fix" if is_in_the_point => Some(&mut fix),
                    b"time" if is_in_the_point => Some(&mut time),
                    b"name" if is_in_the_point => Some(&mut label),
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
                    fix.clear();
                    label.clear();
                } else if depth == 2 {
                    is_in_a_list = matches!(word.as_ref(), b"trk" | b"rte");
                    number += usize::from(is_in_a_list);
                    name.clear();
                }
            }
            Event::End(_) => {
                if let Some((list, place, _, line)) = open.take_if(|point| point.2 == depth) {
                    let (number, name) =
                        if list == List::Waypoints { (0, &label) } else { (number, &name) };
                    let is_void = fix == "none";
                    each(Fix { list, number, name, place, time: &time, is_void, line })?;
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

/// The text that an element's content stands for.
pub(crate) fn unescaped(content: &str) -> String {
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
    /// Each track is an agent, and so are those that share a name and follow each other.
    pub(crate) fn gpx(
        &mut self,
    ) -> Result<(Vec<SampleTrack<Coordinates>>, LogSource), ImportError> {
        let log = self.log;
        let mut gatherer = SampleSorter::new(self.index);
        let mut untimed = Skipped::default();
        let mut void = Skipped::default();
        // The number of the track that is being read, and each track's name.
        let mut current = (0, String::new());
        let mut names = Vec::new();
        let mut samples = 0..MAX_LEGS;
        let headings = Headings::new(vec!["track".into()]);
        let mut filter =
            RowFilter::new(&self.reading.conditions, &headings).map_err(ImportError::new)?;
        each_fix(&log.text.content, |Fix { list, number, name, place, time, is_void, line }| {
            self.check_progress()?;
            if list != List::Track || !filter.passes(&[name]) {
                return Ok(());
            }
            if time.is_empty() {
                untimed.add(line);
                return Ok(());
            }
            if is_void {
                void.add(line);
                return Ok(());
            }
            if current.0 != number {
                current = (number, number.to_string());
                names.push(if name.is_empty() {
                    format!("{} {number}", log.agent_name())
                } else {
                    name.into()
                });
            }
            // GPX's times are in UTC even where a writer has left out the Z.
            let has_offset = time.ends_with(['Z', 'z'])
                || time.get(10..).is_some_and(|rest| rest.contains(['+', '-']));
            let time = self.time(
                &[time, if has_offset { "" } else { "Z" }].concat(),
                Decimals::POINT,
                line,
            )?;
            gatherer.add(&current.1, time, place.each_ref().map(Number::to_f64), line);
            samples.next().map(drop).ok_or_else(too_many_samples)
        })?;
        filter.finish().map_err(ImportError::new)?;
        let (mut tracks, told_apart) = by_name(gatherer.tracks, names);
        match &mut tracks[..] {
            [] => {
                if void.count() > 0 {
                    return Err(ImportError::new("every point in it is marked as having no fix"));
                }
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
            told_apart,
            untimed.remark("point", "without a time"),
            void.remark("point", "without a fix"),
            repeated.remark("point", "at the time of another"),
        ];
        remarks.into_iter().flatten().for_each(|remark| self.remark(remark));
        Ok((tracks, LogSource::of_gpx()))
    }
}

/// Names the tracks, and joins those of one name unless they run at the same time. A track that begins
/// just as another does is a copy of it.
fn by_name(
    tracks: Vec<SampleTrack<Coordinates>>,
    names: Vec<String>,
) -> (Vec<SampleTrack<Coordinates>>, Option<Remark>) {
    let mut tracks: Vec<_> =
        tracks.into_iter().zip(names).map(|(track, name)| SampleTrack { name, ..track }).collect();
    for track in &mut tracks {
        track.samples.sort_by(|one, other| one.time.cmp(&other.time));
    }
    tracks.sort_by(|one, other| one.samples[0].time.cmp(&other.samples[0].time));
    let mut agents: Vec<SampleTrack<Coordinates>> = Vec::new();
    // For each name, its agents by the time at which they are last seen, and where its last track began.
    let mut namesakes: BTreeMap<String, (BTreeSet<(Number, usize)>, _)> = BTreeMap::new();
    let mut remark = None;
    for mut track in tracks {
        let start = (track.samples[0].time.clone(), track.samples[0].position);
        let end = track.samples[track.samples.len() - 1].time.clone();
        let (known, last_start) = namesakes.entry(track.name.clone()).or_default();
        let is_a_copy = Option::replace(last_start, start.clone()).as_ref() == Some(&start);
        let free = known.first().filter(|(seen, _)| is_a_copy || *seen <= start.0).cloned();
        if let Some((seen, agent)) = free {
            known.pop_first();
            known.insert((end.max(seen), agent));
            agents[agent].samples.append(&mut track.samples);
            continue;
        }
        if !known.is_empty() {
            let name = shorten(&track.name);
            remark.get_or_insert(format!(
                "tracks called `{name}` run at the same time, and were taken to be different agents"
            ));
            track.name = format!("{} ({})", track.name, known.len() + 1);
        }
        known.insert((end, agents.len()));
        agents.push(track);
    }
    (agents, remark.map(Remark::from))
}
