//! What can be checked without a solver. `.ci/claims` has Z3 answer the claims.

use super::{Claim, ClaimError};
use crate::control::Control;
use crate::schedule::{FenceKind, Schedule};
use crate::testing::{number, schedule, zones};

fn claim_of(schedule: &Schedule, idle_time: &str) -> Result<String, ClaimError> {
    Claim::new(schedule, Some(&number(idle_time)))?.to_smt_lib(&Control::default())
}

fn without_comments(claim: &str) -> Vec<&str> {
    claim.lines().filter(|line| !line.starts_with(';')).collect()
}

#[test]
fn the_paths_stand_in_the_claim_as_they_were_given() {
    let far_out = schedule(FenceKind::Circle, "1", &[("2", "-7/2 10, -3 21/2, -5/2 11, -2 10")]);
    let claim = claim_of(&far_out, "1").unwrap();
    for line in [
        "(define-fun a1.t0 () Real (- (/ 7.0 2.0)))  (define-fun a1.x0 () Real 10.0)",
        "(define-fun a1.t1 () Real (- 3.0))  (define-fun a1.x1 () Real (/ 21.0 2.0))",
    ] {
        assert!(claim.contains(line), "{claim}");
    }
}

#[test]
fn titles_and_names_change_only_comments() {
    let mut plain = schedule(FenceKind::Segment, "1", &[("1", "0 0, 1 1, 2 0")]);
    plain.set_zones(zones("0..1")).unwrap();
    let text = "|\")\n(assert false)\r(exit)\u{85}\u{2028}\u{202e}\0 é";
    let mut named = plain.clone();
    named.title = Some(text.into());
    named.agent_mut(0).name = Some(text.into());
    named.set_zones([plain.zones()[0].clone().with_name(text)]).unwrap();

    let [plain, named] = [plain, named].map(|schedule| claim_of(&schedule, "2").unwrap());
    assert_eq!(without_comments(&plain), without_comments(&named));
    assert_eq!(named.matches("|\") (assert false) (exit)     é\n").count(), 3);
}

#[test]
fn the_idle_time_is_claimed_only_where_there_is_no_target() {
    let mut patrol = schedule(FenceKind::Segment, "1", &[("1", "0 0, 1 1, 2 0")]);
    assert!(claim_of(&patrol, "2").unwrap().contains("(define-fun target () Real 2.0)"));
    assert_eq!(Claim::new(&patrol, None).err(), Some(ClaimError::NoTarget));

    patrol.set_zones(zones("0, 1/2:1")).unwrap();
    let claim = claim_of(&patrol, "2").unwrap();
    assert!(claim.contains("z2.target") && !claim.contains("z1.target"), "{claim}");

    patrol.set_target(Some(number("3"))).unwrap();
    assert!(claim_of(&patrol, "2").unwrap().contains("(define-fun target () Real 3.0)"));
}

#[test]
fn a_huge_target_or_sight_and_a_tiny_straight_path_need_few_copies() {
    let agents = [("1", "0 0, 1e-30 1e-30"), ("1", "0 0, 1 1, 2 0")];
    let mut patrol = schedule(FenceKind::Circle, "1", &agents);
    patrol.agent_mut(1).set_sight(number("1e30")).unwrap();
    assert!(claim_of(&patrol, "1e30").unwrap().lines().count() < 200);
}

#[test]
fn a_claim_is_refused_past_the_limit_and_can_be_stopped() {
    let zigzag: Vec<String> =
        (0..=1000).map(|time| format!("{time} {}", time % 2 * 9000)).collect();
    let lapping = schedule(FenceKind::Circle, "1", &[("9000", &zigzag.join(", "))]);
    assert_eq!(claim_of(&lapping, "1"), Err(ClaimError::TooManyLegs));
    let claim = Claim::new(&lapping, Some(&number("1"))).unwrap();
    let cancelled = Control::default();
    cancelled.cancel();
    assert_eq!(claim.to_smt_lib(&cancelled), Err(ClaimError::Cancelled));
}
