//! The samples of each agent, gathered from any number of logs and put in order.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::noise::strays::{self, TimedPlace};
use super::remark::{OUT_OF_REACH, Remark, Skipped};
use crate::number::Number;
use crate::schedule::Surface;
use crate::wording::shorten;

/// x and y, or longitude and latitude.
pub(super) type Coordinates = [f64; 2];

/// Where an agent was at one time: at some [`Coordinates`], or at a position along the fence.
#[derive(Clone, Debug)]
pub(super) struct LogSample<P> {
    pub(super) time: Number,
    pub(super) position: P,
    pub(super) line: u32,
    /// The sample's distance from the route, once it is projected on one.
    pub(super) distance: f32,
}

#[derive(Clone, Debug)]
pub(super) struct SampleTrack<P> {
    pub(super) name: String,
    /// The index of the log that it is from.
    pub(super) log: usize,
    pub(super) samples: Vec<LogSample<P>>,
}

impl SampleTrack<Coordinates> {
    /// Takes out the fixes that the agent cannot have reached, and says how many there were.
    pub(super) fn skip_strays(&mut self, surface: Surface) -> Option<Remark> {
        let start = self.samples.first()?.time.clone();
        let locate = |sample: &LogSample<Coordinates>| TimedPlace {
            time: (&sample.time - &start).to_f64(),
            place: surface.locate(sample.position),
        };
        let fixes: Vec<TimedPlace> = self.samples.iter().map(locate).collect();
        let mut is_stray = strays::find(&fixes, surface == Surface::Earth).into_iter();
        let mut skipped = Skipped::default();
        for stray in self.samples.extract_if(.., |_| is_stray.next() == Some(true)) {
            skipped.add(stray.line as usize);
        }
        Some(skipped.remark("sample", OUT_OF_REACH)?.about(self.log))
    }
}

/// Sorts the samples of one log by the names of their agents.
pub(super) struct SampleSorter<P> {
    log: usize,
    indices: FxHashMap<String, usize>,
    pub(super) tracks: Vec<SampleTrack<P>>,
}

impl<P> SampleSorter<P> {
    pub(super) fn new(log: usize) -> Self {
        Self { log, indices: FxHashMap::default(), tracks: Vec::new() }
    }

    pub(super) fn add(&mut self, name: &str, time: Number, position: P, line: usize) {
        let index = self.indices.get(name).copied().unwrap_or_else(|| {
            self.indices.insert(name.to_owned(), self.tracks.len());
            self.tracks.push(SampleTrack {
                name: name.to_owned(),
                log: self.log,
                samples: Vec::with_capacity(1),
            });
            self.tracks.len() - 1
        });
        self.tracks[index].samples.push(LogSample {
            time,
            position,
            line: line as u32,
            distance: 0.0,
        });
    }
}

/// One track for each agent, in the order of their names, with its samples in order of time.
///
/// Within a log, names that differ only in letter case or composition are one agent. In different
/// logs a name is one agent only if its times do not overlap. `labels` tell the logs apart.
pub(super) fn by_agent<P>(
    tracks: Vec<SampleTrack<P>>,
    labels: &[&str],
    remarks: &mut Vec<Remark>,
) -> Vec<SampleTrack<P>> {
    let mut namesakes: BTreeMap<_, Vec<SampleTrack<P>>> = BTreeMap::new();
    for track in tracks {
        namesakes.entry(natural_order(&track.name)).or_default().push(track);
    }
    let mut agents = Vec::with_capacity(namesakes.len());
    for mut tracks in namesakes.into_values() {
        tracks.sort_by(|one, other| (one.log, &one.name).cmp(&(other.log, &other.name)));
        tracks.dedup_by(|other, kept| {
            let is_one = other.log == kept.log;
            if is_one {
                remarks.push(taken_as_one(&kept.name, &other.name).about(kept.log));
                kept.samples.append(&mut other.samples);
            }
            is_one
        });
        for track in &mut tracks {
            track.samples.sort_by(|one, other| one.time.cmp(&other.time));
            track.samples.shrink_to_fit();
        }
        agents.append(&mut join_or_tell_apart(tracks, labels, remarks));
    }
    agents
}

fn taken_as_one(one: &str, other: &str) -> Remark {
    if one.nfc().eq(other.nfc()) {
        format!(
            "`{}` is spelt with different Unicode characters, which were taken to be one agent",
            shorten(one)
        )
        .into()
    } else {
        format!("`{}` and `{}` were taken to be one agent", shorten(one), shorten(other)).into()
    }
}

/// The tracks have one name and come from different logs.
fn join_or_tell_apart<P>(
    mut tracks: Vec<SampleTrack<P>>,
    labels: &[&str],
    remarks: &mut Vec<Remark>,
) -> Vec<SampleTrack<P>> {
    if tracks.len() < 2 {
        return tracks;
    }
    let name = shorten(&tracks[0].name);
    let ends = |track: &SampleTrack<P>| {
        [track.samples.first(), track.samples.last()].map(|end| end.map(|end| end.time.clone()))
    };
    let mut times: Vec<_> = tracks.iter().map(ends).collect();
    times.sort();
    if times.windows(2).all(|pair| pair[0][1] < pair[1][0]) {
        remarks.push(
            format!(
                "`{name}` is in several logs at different times, and was taken to be one agent"
            )
            .into(),
        );
        tracks.sort_by_key(ends);
        tracks.dedup_by(|later, kept| {
            kept.samples.append(&mut later.samples);
            true
        });
    } else {
        remarks.push(
            format!(
                "`{name}` is in several logs at once, and was taken to be another agent in each"
            )
            .into(),
        );
        for track in &mut tracks {
            track.name = format!("{} in {}", track.name, labels[track.log]);
        }
    }
    tracks
}

/// Puts `r2` before `r10`, and ignores letter case and composition.
fn natural_order(name: &str) -> (String, usize, String) {
    let (stem, digits) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    (stem.to_lowercase().nfc().collect(), digits.len(), digits.to_owned())
}
