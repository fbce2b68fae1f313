//! The zones along the far side of a page's diagram: a bar for each, with its name and target.

use std::collections::BTreeSet;

use super::Sheet;
use crate::figure::diagram::zoning::MAX_LANES;
use crate::figure::lanes::Lanes;
use crate::figure::{
    Anchor, Bar, Diagram, Ink, Label, Layer, Orientation, PagePoint, Palette, Paths, Primitive,
    Projection, Span, Style, font,
};
use crate::units::Notation;
use crate::wording::{count, with_subscript};

const TEXT: f32 = 9.0;
const BAR: f32 = 3.0;
/// The space between the diagram and the first lane.
const GAP: f32 = 1.0;
/// Half the width of a station's pointer, and its height.
const POINTER: PagePoint = PagePoint::new(3.5, 5.0);
/// The distance from the start of a lane to its labels, whose brackets then clear a pointer.
const BASELINE: f32 = POINTER.y + 1.8;
/// How thick a lane is without labels, and with them. A label is nearer its own bar than the next lane.
const BARE_LANE: f32 = 7.0;
const LABELLED_LANE: f32 = 20.0;
/// The share of the diagram's room that the ruler may take.
const MOST_OF_THE_ROOM: f32 = 0.3;
/// Kept clear on each side of a label.
const CLEARANCE: f64 = 4.0;
/// At this size TeX's letters are up to so much wider than the embedded font's.
const IN_TEX: f32 = 1.08;
/// With less room than this for each zone, one could not tell which bar a label names.
const ROOM_FOR_A_ZONE: f64 = 12.0;
/// The pixels that a name may take, however short its bar: about 30 letters, and about 9.
const FULL_NAME: f32 = 150.0;
const TIGHT_NAME: f32 = 48.0;

/// How much a label says.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wording {
    /// `yard (target 6)`
    Full,
    /// `yard (6)`
    Short,
    /// Labels with a long name cut sooner.
    Tight,
}

/// One zone in view. Its spans are in pixels along the axis.
#[derive(Clone)]
struct ZoneMark {
    zone: usize,
    lane: usize,
    bars: Vec<Span>,
    is_station: bool,
    is_missed: bool,
    label: Option<ZoneLabel>,
}

#[derive(Clone)]
struct ZoneLabel {
    text: String,
    /// Along the axis, with the clearance.
    place: Span,
    is_cut: bool,
}

pub(super) struct Ruler {
    marks: Vec<ZoneMark>,
}

impl Ruler {
    /// Every zone is named if some wording lets all the labels fit, and otherwise as many as can be.
    pub(super) fn new(diagram: &Diagram, projection: &Projection, style: &Style) -> Self {
        let frame = projection.frame;
        let (room, length) = projection.orientation.arrange(frame.width(), frame.height());
        let lanes = ((room * MOST_OF_THE_ROOM / LABELLED_LANE) as usize).min(MAX_LANES);
        let bare = Unlabelled::new(diagram, projection.view.positions, length.into(), style);
        let roomy = [Wording::Full, Wording::Short].map(|wording| bare.label_all(wording, lanes));
        (roomy.into_iter().flatten().min_by_key(Self::lanes))
            .or_else(|| bare.label_all(Wording::Tight, lanes))
            .unwrap_or_else(|| bare.label_some(lanes))
    }

    fn lanes(&self) -> usize {
        self.marks.iter().map(|mark| mark.lane + 1).max().unwrap_or(0)
    }

    fn thickness_of(&self, lane: usize) -> f32 {
        let is_labelled = self.marks.iter().any(|mark| mark.lane == lane && mark.label.is_some());
        if is_labelled { LABELLED_LANE } else { BARE_LANE }
    }

    pub(super) fn thickness(&self) -> f32 {
        (0..self.lanes()).map(|lane| self.thickness_of(lane)).sum()
    }

    /// The ruler's thickness without the space that a last lane of labels keeps clear of a next.
    pub(super) fn inked_thickness(&self) -> f32 {
        let last = self.lanes().checked_sub(1).map_or(0.0, |lane| self.thickness_of(lane));
        self.thickness() - last + last.min(GAP + BASELINE + TEXT * font::ASCENT)
    }

    /// Above the frame where positions run across, and otherwise to its right.
    pub(super) fn draw(
        self,
        sheet: &mut Sheet,
        projection: &Projection,
        palette: &Palette,
        ink: Ink,
    ) {
        let lacking =
            self.marks.iter().filter(|mark| mark.label.as_ref().is_none_or(|label| label.is_cut));
        if let lacking @ 1.. = lacking.count() {
            sheet
                .warn(format!("there is no room for the whole name of {}", count(lacking, "zone")));
        }
        let scene = &mut sheet.scene;
        let frame = projection.frame;
        let turned = projection.orientation == Orientation::TimeAcross;
        let bases: Vec<f32> = (0..self.lanes())
            .map(|lane| GAP + (0..lane).map(|inner| self.thickness_of(inner)).sum::<f32>())
            .collect();
        let (mut met, mut missed) = (Paths::default(), Paths::default());
        for mark in self.marks {
            let dot = |along: f64, out: f32| {
                let along = along as f32;
                let out = out + bases[mark.lane];
                if turned {
                    PagePoint::new(frame.right + out, frame.bottom - along)
                } else {
                    PagePoint::new(frame.left + along, frame.top - out)
                }
            };
            let shapes = if mark.is_missed { &mut missed } else { &mut met };
            for bar in mark.bars {
                let Span { start, end } = bar;
                if mark.is_station {
                    shapes.add([
                        dot(bar.middle(), 0.0),
                        dot(start, POINTER.y),
                        dot(end, POINTER.y),
                    ]);
                } else {
                    // Zones that touch stay apart, and the narrowest stays in sight.
                    let Span { start, end } = bar.padded((0.3 - bar.size() / 2.0).max(-0.6));
                    shapes.add([dot(start, 0.0), dot(end, 0.0), dot(end, BAR), dot(start, BAR)]);
                }
            }
            // A turned label's letters stand towards the diagram.
            let baseline = BASELINE + if turned { TEXT * 0.7 } else { 0.0 };
            scene.labels.extend(mark.label.map(|ZoneLabel { text, place, .. }| Label {
                layer: Layer::Axes,
                ink: if mark.is_missed { palette.uncovered_edge } else { ink },
                text,
                at: dot(place.middle(), baseline),
                size: TEXT,
                anchor: Anchor::Middle,
                bold: mark.is_missed,
                turned,
            }));
        }
        scene.add(Layer::Axes, palette.zone, Primitive::Convex, met);
        scene.add(Layer::Axes, palette.missed(), Primitive::Convex, missed);
    }
}

/// The marks before they have labels, from left to right.
struct Unlabelled<'a> {
    diagram: &'a Diagram,
    length: f64,
    for_paper: bool,
    notation: Notation,
    marks: Vec<ZoneMark>,
}

impl<'a> Unlabelled<'a> {
    fn new(diagram: &'a Diagram, shown: Span, length: f64, style: &Style) -> Self {
        let reports = diagram.coverage.iter().flat_map(crate::coverage::Coverage::zone_reports);
        let missed: BTreeSet<usize> = reports
            .filter(|report| report.meets_target() == Some(false))
            .map(|report| report.zone)
            .collect();
        let stations = diagram.zoning.stations.iter().filter(|at| shown.contains(at.position));
        // Pointers shrink rather than run together.
        let pointer = (length / 6.0 / stations.count() as f64).clamp(0.5, POINTER.x.into());
        let mark = |of_zone: &[Bar]| {
            let Bar { zone, lane, .. } = of_zone[0];
            let is_station = diagram.schedule.zones()[zone].is_station();
            let bars: Vec<Span> = (of_zone.iter())
                .map(|bar| (bar.positions.meet(shown), bar.positions))
                .filter_map(|(part, whole)| (part.size() > 0.0 || part == whole).then_some(part))
                .map(|part| {
                    Span::new(shown.share(part.start) * length, shown.share(part.end) * length)
                })
                .map(|part| part.padded(if is_station { pointer } else { 0.0 }))
                .collect();
            let is_missed = missed.contains(&zone);
            (!bars.is_empty()).then_some(ZoneMark {
                zone,
                lane,
                bars,
                is_station,
                is_missed,
                label: None,
            })
        };
        let zones = diagram.zoning.bars.chunk_by(|one, next| one.zone == next.zone);
        let mut marks: Vec<ZoneMark> = zones.filter_map(mark).collect();
        marks.sort_by(|one, other| one.bars[0].start.total_cmp(&other.bars[0].start));
        Self {
            diagram,
            length,
            for_paper: style.for_paper,
            notation: diagram.notation(style),
            marks,
        }
    }

    /// `None` if that takes more lanes.
    fn label_all(&self, wording: Wording, lanes: usize) -> Option<Ruler> {
        let mut lanes = Lanes::new(lanes);
        let placed = self.marks.iter().map(|mark| {
            let label = self.label(mark, wording);
            let lane = lanes.take(&[&mark.bars[..], &[label.place]].concat())?;
            Some(ZoneMark { lane, label: Some(label), ..mark.clone() })
        });
        Some(Ruler { marks: placed.collect::<Option<_>>()? })
    }

    /// The zones that miss their targets have first claim.
    fn label_some(&self, lanes: usize) -> Ruler {
        let are_distinct = self.marks.len() as f64 * ROOM_FOR_A_ZONE <= self.length;
        let mut labels: Vec<Lanes> = (0..lanes).map(|_| Lanes::new(1)).collect();
        let mut marks = self.marks.clone();
        marks.sort_by_key(|mark| !mark.is_missed);
        for mark in &mut marks {
            let label = self.label(mark, Wording::Tight);
            let is_over_its_bar = mark.bars.iter().any(|bar| bar.meet(label.place) == label.place);
            let has_room = (are_distinct || is_over_its_bar)
                && labels.get_mut(mark.lane).and_then(|lane| lane.take(&[label.place])).is_some();
            mark.label = has_room.then_some(label);
            mark.lane = mark.lane.min(lanes);
        }
        Ruler { marks }
    }

    /// Over the middle of its longest bar, or as near
    /// as the ends of the axis allow.
    fn label(&self, mark: &ZoneMark, wording: Wording) -> ZoneLabel {
        let schedule = &self.diagram.schedule;
        let bold = mark.is_missed;
        let longest = mark.bars.iter().max_by(|one, other| one.size().total_cmp(&other.size()));
        let bar = *longest.unwrap_or(&mark.bars[0]);
        let word = if wording == Wording::Full { "target " } else { "" };
        let target = (schedule.target_of(&schedule.zones()[mark.zone]))
            .map(|target| format!(" ({word}{})", self.notation.duration(target)))
            .unwrap_or_default();
        let beside_target = |room: f64| room as f32 / IN_TEX - font::width(&target, TEXT, bold);
        let allowed: f32 = if wording == Wording::Tight { TIGHT_NAME } else { FULL_NAME };
        let room = allowed.max(beside_target(bar.size() - 2.0 * CLEARANCE));
        let room = room.min(beside_target(self.length));
        let name = schedule.zone_name(mark.zone);
        let name = if self.for_paper { with_subscript(&name) } else { name };
        let (name, is_cut) = font::fit(&name, TEXT, bold, room);
        let (text, loses_target) =
            font::fit(&(name + &target), TEXT, bold, self.length as f32 / IN_TEX + 1.0);
        let half = f64::from(font::width(&text, TEXT, bold) * IN_TEX) / 2.0;
        let middle = bar.middle().min(self.length + CLEARANCE - half).max(half - CLEARANCE);
        let place = Span::new(middle, middle).padded(half + CLEARANCE);
        ZoneLabel { text, place, is_cut: is_cut || loses_target }
    }
}
