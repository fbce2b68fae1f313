//! Each shipped construction serves any team that is fast enough.

use rand::Rng;
use rand::seq::SliceRandom;

use crate::control::Control;
use crate::coverage::Coverage;
use crate::number::Number;
use crate::presets::Preset;
use crate::schedule::FenceKind::{Circle, OneWayCircle, Segment};
use crate::schedule::{Fence, Problem, Schedule};
use crate::search::plan::strategies::squads::roster::Roster;
use crate::search::plan::strategies::squads::{best_squad, packing, records};
use crate::search::plan::{Feasibility, Plan, Repertoire, strategies};
use crate::testing::{number, problem, seeded};

/// Every preset for a whole fence without sight, and more members of the families.
fn shipped() -> impl Iterator<Item = Schedule> {
    let others: [(&str, &[&str]); 5] = [
        ("blocks", &["count=7"]),
        ("four-thirds", &["n=2", "length=4"]),
        ("four-thirds", &["n=4", "length=13"]),
        ("sweeper", &["m=8"]),
        ("train", &["k=9", "spacing=tight"]),
    ];
    let all = (Preset::all().map(|preset| (preset.name, &[][..])).chain(others))
        .map(|(name, settings)| Schedule::preset(name, settings).unwrap());
    all.filter(|schedule| {
        let Problem { fence: _, zones, target: _, horizon, team } = schedule.problem();
        zones.is_empty() && horizon.is_none() && team.iter().all(|agent| agent.sight.is_zero())
    })
}

#[test]
fn every_preset_serves_a_faster_and_larger_team_at_any_scale_wherever_it_is_valid() {
    let mut random = seeded(1);
    for preset in shipped() {
        let idle_time = Coverage::of(&preset).unwrap().idle_time().finite().unwrap().clone();
        for (kind, is_better) in
            [(preset.fence.kind, false), (preset.fence.kind, true), (Circle, true)]
        {
            let (longer, faster) = (number("7/3"), number("5/11"));
            let mut speeds = preset.speeds();
            if is_better {
                for speed in &mut speeds {
                    *speed = &*speed * Number::ratio(random.random_range(1000..1003), 1000);
                }
                speeds.extend([number("1/1000"), Number::ZERO]);
            }
            speeds.shuffle(&mut random);
            let fence = Fence::new(kind, preset.fence.length() * &longer).unwrap();
            let plan =
                Plan::new(&Problem::ideal(fence, speeds.iter().map(|speed| speed * &faster)));
            let reached = plan.unwrap().winner().clone();
            let promised = &idle_time * longer / faster;
            let has_a_share = is_better && kind == Segment;
            assert!(
                if has_a_share {
                    reached.idle_time < promised
                } else {
                    reached.idle_time <= promised
                },
                "{:?} on a {kind}: {reached:?}",
                preset.title()
            );
        }
    }
}

#[test]
fn each_record_of_a_segment_has_the_speeds_and_the_length_that_it_states() {
    let records = records::of_segments(60);
    let multiples = records.iter().flat_map(|record| record.multiples(60));
    for record in multiples.chain(records.iter().cloned()) {
        let parts = record.parts(&Number::ONE, &Number::ONE, &Number::ZERO).unwrap();
        let schedule = Schedule::new(Fence::new(Segment, record.length.clone()).unwrap(), parts);
        let speeds = record.tiers.iter().flat_map(|tier| vec![tier.speed.clone(); tier.count]);
        assert_eq!(schedule.speeds(), speeds.collect::<Vec<_>>());
        let coverage = Coverage::of(&schedule).unwrap();
        assert_eq!(coverage.violations(), []);
        assert_eq!(coverage.idle_time().finite(), Some(&Number::ONE), "{record:?}");
    }
}

#[test]
fn the_squad_that_is_recruited_is_the_best_of_all() {
    let mut random = seeded(2);
    let mut found = 0;
    for _ in 0..60 {
        let roster = Roster::new(&super::monotonicity::team_near_records(&mut random, Segment, 1));
        let records = records::of_segments(roster.len());
        let two_tiers: Vec<_> =
            records.into_iter().filter(|record| record.tiers.len() == 2).collect();
        let mut most = Number::ZERO;
        for record in &two_tiers {
            let [fast, slow] = [0, 1].map(|tier| record.tiers[tier].count);
            for first in fast..=roster.len() {
                for second in first + slow..=roster.len() {
                    let ranks = vec![first - fast..first, second - slow..second];
                    most = most.max(roster.gain(&roster.squad(record, ranks)));
                }
            }
        }
        let best = best_squad::best_squad(&roster, &two_tiers, &Control::default());
        found += usize::from(best.is_some());
        assert_eq!(best.map_or(Number::ZERO, |squad| roster.gain(&squad)), most);
    }
    assert!(found >= 10, "{found}");
}

#[test]
fn four_squads_of_six_are_found_at_four_scales() {
    let six = Schedule::preset("six-agents", &[]).unwrap().speeds();
    let speeds = (4..8).flat_map(|scale: i64| six.iter().map(move |speed| speed * scale));
    let roster = Roster::new(&speeds.collect::<Vec<_>>());
    let squads = packing::best_squads(&roster, &records::of_segments(24));
    let gain: Number = squads.iter().map(|squad| roster.gain(squad)).sum();
    assert!(gain >= number("22/12"), "{gain}");
}

#[test]
fn a_team_of_thousands_forms_as_many_squads_as_it_can() {
    let six = Schedule::preset("six-agents", &[]).unwrap().speeds();
    let speeds = [&six[..]; 500].concat();
    let fence = Fence::new(Segment, 1750.into()).unwrap();
    let strategies =
        strategies::applicable(&fence, &speeds, Repertoire::WithRecords, &Control::default());
    assert!(strategies.iter().any(|strategy| strategy.idle_time <= Number::ONE));
}

#[test]
fn two_agents_take_turns_at_any_four_stations() {
    for (kind, zones, team, verdict) in [
        (Segment, "1:5, 7:1, 9:1, 15:5", "4, 0, 5", Feasibility::Met),
        (Segment, "1:10, 3:2, 4:2, 13/2:10", "1, 1", Feasibility::Met),
        (Circle, "36:10, 39:2, 0:2, 3:10", "1, 1", Feasibility::Met),
        (OneWayCircle, "0:10, 3:2, 4:2, 7:10", "1, 1", Feasibility::Unknown),
    ] {
        let plan = Plan::new(&problem(kind, "40", zones, team)).unwrap();
        assert_eq!(plan.verdict(), Some(verdict), "{zones}");
    }
}
