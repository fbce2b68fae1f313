//! Times `picket check`, the analysis, the update after a drag, and the building of frames.
//!
//! `cargo bench -- [PART OF A WORKLOAD'S NAME]`. The name `tiny` only shows that every table can be made.

#![allow(clippy::unwrap_used, reason = "a failure here should stop the run")]

mod check;
mod common;
mod real;

use std::time::Instant;

use common::{preset, seeded, tangle};
use picket::benchmarks::{Live, with_breakpoint_moved};
use picket::{Agent, Coverage, Fence, FenceKind, Number, Path, Point, Schedule};
use rand::Rng;

const TINY: &str = "tiny";

#[cfg(feature = "mimalloc")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Four people on a loop of 14.97 for 3,081 frames at 25 a second, measured to 15 decimals.
fn log() -> Schedule {
    const UNIT: i64 = 1_000_000_000_000_000;
    let mut random = seeded(1);
    let walker = |place: i64| {
        let mut position = place * 3 * UNIT;
        let points = (0..=3081).map(|frame| {
            position += random.random_range(UNIT / 100..UNIT / 20);
            Point::new(Number::ratio(frame, 25), Number::ratio(position, UNIT))
        });
        Agent::new(2.into(), Path::new(points).unwrap()).unwrap()
    };
    let mut schedule = Schedule::new(
        Fence::new(FenceKind::Circle, Number::ratio(1497, 100)).unwrap(),
        (0..4).map(walker),
    );
    schedule.set_horizon(Some(Number::ratio(3081, 25))).unwrap();
    schedule
}

/// Milliseconds, sorted.
struct Timings(Vec<f64>);

impl Timings {
    fn of<T>(inputs: impl IntoIterator<Item = T>, mut work: impl FnMut(T)) -> Self {
        Self::of_some(inputs, |input| {
            work(input);
            true
        })
    }

    /// Only the runs for which `work` gives true.
    fn of_some<T>(inputs: impl IntoIterator<Item = T>, mut work: impl FnMut(T) -> bool) -> Self {
        let time = |input| {
            let start = Instant::now();
            work(input).then(|| start.elapsed().as_secs_f64() * 1000.0)
        };
        let mut timings: Vec<f64> = inputs.into_iter().filter_map(time).collect();
        timings.sort_by(f64::total_cmp);
        Self(timings)
    }

    fn percentile(&self, percent: usize) -> f64 {
        self.0[(self.0.len() - 1) * percent / 100]
    }

    fn spread(&self) -> String {
        format!("{:.2} / {:.2}", self.percentile(50), self.percentile(99))
    }
}

fn full_analysis(schedule: &Schedule) -> f64 {
    Timings::of(0..11, |_| drop(Coverage::of(schedule).unwrap())).percentile(50)
}

/// Sixty drags of ten steps each, every one within the two legs at its breakpoint.
fn drag_updates(schedule: &Schedule) -> Timings {
    let mut random = seeded(2);
    let mut live = Live::default();
    let mut schedule = schedule.clone();
    // A schedule without a target gets its idle time for one, so that a drag opens regions.
    let target = schedule.target().cloned().or(Coverage::of(&schedule)
        .unwrap()
        .idle_time()
        .finite()
        .filter(|idle| **idle > 0.into())
        .cloned());
    schedule.set_target(target).unwrap();
    live.update(&schedule).unwrap();
    let agents: Vec<&Agent> = schedule.agents().collect();
    let mut drag = || {
        let agent = random.random_range(0..agents.len());
        let points = agents[agent].path().points();
        let index = random.random_range(1..(points.len() - 1).max(2));
        let neighbour = &points[index - 1];
        let (time, position) = (
            neighbour.time() - points[index].time(),
            neighbour.position() - points[index].position(),
        );
        let moved = |step| {
            with_breakpoint_moved(
                &schedule,
                agent,
                index,
                &time * Number::ratio(step, 48),
                &position * Number::ratio(step, 24),
            )
        };
        (1..=10).filter_map(moved).collect::<Vec<_>>()
    };
    Timings::of((0..60).flat_map(|_| drag()), |edited| live.update(&edited).unwrap())
}

#[cfg(feature = "gui")]
fn frames(name: &str, schedule: &Schedule) {
    let mut window = picket::benchmarks::OffscreenWindow::new(schedule);
    let mut cells = vec![Timings::of(0..100, |step| window.hover(step)).spread()];
    for factor in [1.0, 4.0, 8.0] {
        window.zoom(factor);
        cells.push(Timings::of(0..100, |step| window.pan(step)).spread());
    }
    window.zoom(1.0 / 8.0);
    let [x, y] = window.press().unwrap();
    let mut exact = 0;
    let drag = Timings::of_some(0..100_u8, |step| {
        let place = [x - 8.0 - f32::from(step % 10) * 7.0, y + f32::from(step % 7) * 3.0];
        window.drag_to(place).inspect(|&is_exact| exact += usize::from(is_exact)).is_some()
    });
    let edits = drag.0.len();
    assert!(edits >= 20, "only {edits} of 100 frames of the drag changed {name}");
    let mut window = picket::benchmarks::OffscreenWindow::new(schedule);
    let slide = Timings::of((1..=100).rev(), |percent| {
        window.slide_target(Number::ratio(percent, 100));
    });
    println!(
        "| {name} | {} | {} | {exact} of {edits} | {} |",
        cells.join(" | "),
        drag.spread(),
        slide.spread()
    );
}

fn workloads(only: &str) -> Vec<(&'static str, Schedule)> {
    if only == TINY {
        return vec![(TINY, tangle(4, 8, 1))];
    }
    let all = [
        ("tangle 200 × 50", tangle(200, 50, 1)),
        ("four-thirds n=20 length=200", preset("four-thirds n=20 length=200")),
        ("blocks count=1000", preset("blocks count=1000")),
        ("log", log()),
        ("tangle 200 × 500", tangle(200, 500, 1)),
        ("blocks count=10000", preset("blocks count=10000")),
    ];
    all.into_iter().filter(|(name, _)| name.contains(only)).collect()
}

fn main() {
    let only =
        std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let workloads = workloads(&only);
    println!("Milliseconds; pairs are median / 99th percentile.\n");
    check::print_table(&only);
    println!("\n| Workload | Full analysis | Drag update | Full ÷ update |\n|---|---|---|---|");
    for (name, schedule) in &workloads {
        let full = full_analysis(schedule);
        let updates = drag_updates(schedule);
        println!(
            "| {name} | {full:.1} | {} | {:.0} |",
            updates.spread(),
            full / updates.percentile(50)
        );
    }
    let long_numbers = preset("harmonic-finite tau=1 horizon=3");
    println!("| harmonic-finite tau=1 horizon=3 | {:.1} | | |", full_analysis(&long_numbers));

    real::print_table(&workloads);

    #[cfg(feature = "gui")]
    {
        println!(
            "\n| Workload | Hover | Pan | Pan at 4× | Pan at 32× | Drag, analysis included | Exact in that frame | Target slider |\n|---|---|---|---|---|---|---|---|"
        );
        for (name, schedule) in &workloads {
            frames(name, schedule);
        }
    }
}
