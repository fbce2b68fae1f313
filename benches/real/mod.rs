//! Times the same workloads with sight, zones and stations.

use picket::{Number, Schedule, Zone};

use crate::{drag_updates, full_analysis};

/// Every agent sees this part of the way that the average agent ranges over.
fn with_sight(schedule: &Schedule, part: i64) -> Schedule {
    let range = |agent: &picket::Agent| {
        let positions = || agent.path().points().iter().map(picket::Point::position);
        (positions().max().unwrap() - positions().min().unwrap())
            .min(schedule.fence().length().clone())
    };
    let mean =
        schedule.agents().map(range).sum::<Number>().to_f64() / schedule.agents().len() as f64;
    let sight = Number::ratio((mean * 1000.0) as i64 / part, 1000);
    let agents = schedule.agents().map(|agent| agent.clone().with_sight(sight.clone()).unwrap());
    let mut seeing = Schedule::new(schedule.fence().clone(), agents);
    seeing.set_target(schedule.target().cloned()).unwrap();
    seeing.set_horizon(schedule.horizon().cloned()).unwrap();
    seeing
}

/// A hundred, evenly spread, each so many tenths of the way to the next.
fn with_zones(schedule: &Schedule, tenths: i64) -> Schedule {
    let at = |thousandths| schedule.fence().length() * Number::ratio(thousandths, 1000);
    let mut zoned = schedule.clone();
    zoned
        .set_zones((0..100).map(|zone| Zone::new(at(10 * zone), at(10 * zone + tenths)).unwrap()))
        .unwrap();
    zoned
}

/// Each cell is the time of a full analysis and the median time of a drag update, as multiples of
/// those of the plain workload.
pub fn print_table(workloads: &[(&str, Schedule)]) {
    println!(
        "\n| Workload | Short sight | Long sight | 100 zones | 100 stations |\n|---|---|---|---|---|"
    );
    for (name, plain) in workloads {
        let times =
            |schedule: &Schedule| [full_analysis(schedule), drag_updates(schedule).percentile(50)];
        let [full, update] = times(plain);
        let variants = [
            with_sight(plain, 100),
            with_sight(plain, 10),
            with_zones(plain, 6),
            with_zones(plain, 0),
        ];
        let cells = variants
            .iter()
            .map(times)
            .map(|[one, other]| format!("{:.1} / {:.1}", one / full, other / update));
        println!("| {name} | {} |", cells.collect::<Vec<_>>().join(" | "));
    }
}
