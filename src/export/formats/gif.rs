//! The playback as an animated GIF that loops without a jump.

use std::collections::HashMap;

use color_quant::NeuQuant;
use gif::{DisposalMethod, Encoder, Frame, Repeat};
use rayon::prelude::*;

use crate::control::Control;
use crate::export::raster::Image;
use crate::export::{Capability, ExportError, Figure, Format, Writer};
use crate::figure::draw::Playback;
use crate::figure::{
    Anchor, Diagram, FloatPoint, Label, Layer, Palette, Paths, Primitive, Scene, Span, View,
};
use crate::file::FileKind;
use crate::schedule::Color;

pub(super) const FORMAT: Format = Format {
    name: "GIF",
    kind: FileKind::Gif,
    about: "The playback, as an animation that loops.",
    capabilities: &[Capability::Animation],
    writer: Writer::Figure(write),
};

/// The time between frames, in hundredths of a second: 25 frames a second.
const FRAME_DELAY: u16 = 4;
/// A typical gap takes 1.2 seconds, which the eye can follow.
const FRAMES_IN_A_GAP: f64 = 30.0;
/// What cannot loop by itself fades back to its start in this many frames.
const FADE_FRAMES: usize = 15;
/// The colour index that leaves a pixel as the frame before had it.
const UNCHANGED: u8 = 255;
/// A loop lasts from 2 to 16 seconds.
const FRAMES: (f64, f64) = (50.0, 400.0);
/// A loop of more periods would rush the agents along, even at its longest.
const MOST_PERIODS: usize = 8;
/// So many frames are rendered at once, on all cores. More would only take memory.
const FRAMES_IN_A_BATCH: usize = 8;
/// So many agents get their exact colours, which leaves most of the table for the tints.
const EXACT_AGENTS: usize = 24;
/// The quantiser learns from one pixel in so many, as its documentation advises.
const SAMPLING: i32 = 10;

/// After how many periods every agent is back at its start, if that is soon.
fn periods_to_return(diagram: &Diagram) -> Option<usize> {
    diagram.periods_to_return().filter(|&periods| periods <= MOST_PERIODS)
}

/// The times of one loop. If the agents take long to return, the camera turns with the drift.
pub(in crate::export) fn one_loop(diagram: &Diagram) -> View {
    let periods = periods_to_return(diagram).unwrap_or(1);
    View { times: Span::new(0.0, diagram.span * periods as f64), positions: diagram.fence() }
}

pub(in crate::export) fn first_moment(figure: &Figure<'_>) -> Scene {
    moment(figure, figure.page.projection.view.times.start)
}

/// All that moves: the fence, and the cursor in the diagram.
fn moment(figure: &Figure<'_>, time: f64) -> Scene {
    let diagram = figure.diagram;
    let page = &figure.page;
    let palette = figure.page.style.palette;
    let map = figure.map;
    let turning = diagram.repeat.filter(|_| periods_to_return(diagram).is_none() && map.is_none());
    let turned_to = turning.map(|repeat| repeat.position * time / repeat.time);
    let mut scene = Scene::default();
    Playback { diagram, time, frame: page.arena, turned_to, map }
        .draw(&mut scene, &figure.page.style);
    let across = page.projection.view.positions;
    let cursor = [across.start, across.end]
        .map(|position| page.projection.page_point(FloatPoint::new(time, position)));
    scene.add(Layer::Playback, palette.text, Primitive::solid(1.2), Paths::of(cursor));
    scene.labels.extend(turning.map(|_| Label {
        layer: Layer::Playback,
        ink: palette.quiet_text,
        text: "seen turning with the drift".into(),
        at: page.arena.middle(),
        size: (page.arena.width().min(page.arena.height()) / 22.0).min(10.0),
        anchor: Anchor::Middle,
        bold: false,
        turned: false,
    }));
    scene
}

fn write(figure: &Figure<'_>, control: &Control) -> Result<Vec<u8>, ExportError> {
    let diagram = figure.diagram;
    let page = &figure.page;
    let times = figure.page.projection.view.times;
    let mut still = Image::blank(figure.pixels())?;
    still.paint(&page.scene, page.size)?;
    let count = (times.size() / diagram.unhurried(diagram.typical_gap()) * FRAMES_IN_A_GAP)
        .clamp(FRAMES.0, FRAMES.1) as usize;
    let render = |index: usize| {
        control.check().map_err(ExportError::new)?;
        let mut image = still.clone();
        image.paint(&moment(figure, times.at(index as f64 / count as f64)), page.size)?;
        Ok::<_, ExportError>(image.into_rgba())
    };
    let (first, last) = (render(0)?, render(count)?);
    // A map cannot turn with the drift.
    let comes_round = figure.map.is_none() || periods_to_return(diagram).is_some();
    let loops =
        diagram.repeat.is_some() && comes_round && times.size() == one_loop(diagram).times.size();
    let frame = |index: usize| match index.checked_sub(count) {
        None => render(index),
        Some(step) => {
            let blend = |(&from, &to): (&u8, &u8)| {
                (usize::from(from) * (FADE_FRAMES - step) + usize::from(to) * step) / FADE_FRAMES
            };
            Ok(last.iter().zip(&first).map(|pair| blend(pair) as u8).collect())
        }
    };

    let mut colors = Colors::new(figure, &[first.as_slice(), &render(count / 3)?].concat());
    let [width, height] = figure.pixels().map(|side| side as u16);
    let mut encoder = Encoder::new(Vec::new(), width, height, colors.table.as_flattened())
        .map_err(ExportError::new)?;
    encoder.set_repeat(Repeat::Infinite).map_err(ExportError::new)?;
    let mut shown: Vec<u8> = Vec::new();
    let indices: Vec<usize> = (0..count + if loops { 0 } else { FADE_FRAMES }).collect();
    for batch in indices.chunks(FRAMES_IN_A_BATCH) {
        for pixels in batch.par_iter().map(|&index| frame(index)).collect::<Result<Vec<_>, _>>()? {
            let before = shown.as_chunks::<4>().0;
            let changes = pixels.as_chunks::<4>().0.iter().enumerate();
            let buffer =
                changes
                    .map(|(at, pixel)| {
                        if before.get(at) == Some(pixel) { UNCHANGED } else { colors.index(*pixel) }
                    })
                    .collect();
            let settings = Frame {
                delay: FRAME_DELAY,
                dispose: DisposalMethod::Keep,
                transparent: Some(UNCHANGED),
                ..Frame::default()
            };
            encoder
                .write_frame(&Frame { width, height, buffer, ..settings })
                .map_err(ExportError::new)?;
            shown = pixels;
        }
    }
    encoder.into_inner().map_err(ExportError::new)
}

/// One table of colours for all frames, so that nothing flickers.
struct Colors {
    table: Vec<[u8; 3]>,
    nearest: HashMap<[u8; 4], u8>,
}

impl Colors {
    /// Small but telling things get their exact colours, and the rest is learnt from samples.
    fn new(figure: &Figure<'_>, samples: &[u8]) -> Self {
        let palette = figure.page.style.palette;
        let diagram = figure.diagram;
        let colouring = figure.page.style.colouring;
        let team = diagram.namesakes().into_iter().take(EXACT_AGENTS);
        let of_agents = team.map(|paths| diagram.shade(paths[0], colouring));
        let of_speeds = diagram.speed_key(colouring).iter().map(|class| class.shade);
        let agents = of_agents.chain(of_speeds).map(|shade| palette.agent(shade));
        let waits = (0..=Palette::WAITING_STEPS + 1)
            .map(|step| palette.waiting(f64::from(step) / f64::from(Palette::WAITING_STEPS)));
        let inks = agents.chain(waits).chain([
            palette.paper,
            palette.text,
            palette.quiet_text,
            palette.rule,
        ]);
        let has_stations = !diagram.zoning.stations.is_empty();
        let inks = inks.chain(has_stations.then_some(palette.zone));
        let mut table: Vec<[u8; 3]> =
            inks.map(|ink| ink.color).map(|Color(channels)| channels).collect();
        let learnt =
            NeuQuant::new(SAMPLING, usize::from(UNCHANGED) - table.len(), samples).color_map_rgb();
        table.extend(learnt.as_chunks::<3>().0);
        Self { table, nearest: HashMap::new() }
    }

    fn index(&mut self, pixel: [u8; 4]) -> u8 {
        *self.nearest.entry(pixel).or_insert_with(|| {
            let distance = |color: &[u8; 3]| {
                color
                    .iter()
                    .zip(pixel)
                    .map(|(&one, other)| u32::from(one.abs_diff(other)).pow(2))
                    .sum::<u32>()
            };
            (0..UNCHANGED)
                .min_by_key(|&index| distance(&self.table[usize::from(index)]))
                .unwrap_or(0)
        })
    }
}
