use std::io::{Read, Seek};
use std::sync::Arc;

use rand::Rng;
use rand::seq::SliceRandom;

use super::checker::{Checker, Flaw};
use super::{Formula, Literal, Refutation, refute};
use crate::control::Control;
use crate::testing::seeded;

#[derive(Clone)]
struct Lemma {
    number: i64,
    literals: Vec<i32>,
    hints: Vec<i64>,
}

/// Each pigeon needs a hole, and no two share one.
fn pigeons(count: usize, holes: usize) -> Arc<Formula> {
    let mut formula = Formula::default();
    let sits: Vec<Vec<Literal>> =
        (0..count).map(|_| (0..holes).map(|_| formula.variable()).collect()).collect();
    for (pigeon, own) in sits.iter().enumerate() {
        formula.require(own.iter().copied());
        for other in &sits[..pigeon] {
            own.iter().zip(other).for_each(|(&one, &other)| formula.require([!one, !other]));
        }
    }
    Arc::new(formula)
}

/// The lemmas of the proof, as they are read back from its copy.
fn proof_of(formula: &Arc<Formula>) -> Vec<Lemma> {
    let found = refute(formula, Some(tempfile::tempfile().unwrap()), &Control::default());
    let Ok(Refutation::Checked(Some(mut copy))) = found else { panic!("{found:?}") };
    let mut text = String::new();
    copy.rewind().and_then(|()| copy.read_to_string(&mut text)).unwrap();
    let lemma = |line: &str| {
        let numbers: Vec<i64> = line.split(' ').map(|word| word.parse().unwrap()).collect();
        let mut parts = numbers[1..].split(|&number| number == 0);
        let literals = parts.next().unwrap().iter().map(|&literal| literal as i32).collect();
        Lemma { number: numbers[0], literals, hints: parts.next().unwrap().to_vec() }
    };
    text.lines().filter(|line| !line.contains('d')).map(lemma).collect()
}

fn check(formula: &Arc<Formula>, lemmas: &[Lemma]) -> Result<(), Flaw> {
    let mut checker = Checker::new(formula.clone());
    lemmas.iter().try_for_each(|it| checker.add(it.number, &it.literals, &it.hints))?;
    checker.conclude()
}

#[test]
fn a_proof_is_accepted_whole_and_rejected_when_spoiled() {
    let formula = pigeons(6, 5);
    let proof = proof_of(&formula);
    assert_eq!(check(&formula, &proof), Ok(()));
    assert!(proof.is_sorted_by_key(|lemma| lemma.number));
    let spoiled = |spoil: fn(&mut Vec<Lemma>)| {
        let mut proof = proof.clone();
        spoil(&mut proof);
        check(&formula, &proof)
    };
    assert_eq!(spoiled(|proof| drop(proof.pop())), Err(Flaw::Unfinished));
    assert_eq!(spoiled(|proof| proof[0].hints.clear()), Err(Flaw::NoContradiction));
    assert_eq!(spoiled(|proof| proof[0].literals.push(99)), Err(Flaw::UnknownVariable));
    assert_eq!(spoiled(|proof| proof[0].hints.insert(0, -2)), Err(Flaw::UnknownClause(-2)));
    assert!(matches!(spoiled(|proof| proof[0].literals.clear()), Err(Flaw::IdleHint(_))));
    assert!(matches!(spoiled(|proof| proof.reverse()), Err(Flaw::UnknownClause(_))));
}

#[test]
fn no_proof_passes_for_a_formula_that_has_a_solution() {
    let mut random = seeded(1);
    let whole = pigeons(5, 4);
    let proof = proof_of(&whole);
    // Every clause after the first is needed, so weakening any one lets the pigeons sit.
    for weakened in 1..whole.clause_count() {
        let mut formula = Formula::default();
        let spare = (0..whole.variable_count()).map(|_| formula.variable()).last().unwrap();
        for index in 1..whole.clause_count() {
            let escape = (index == weakened).then_some(spare);
            formula.require(whole.clause(index).iter().copied().chain(escape));
        }
        let formula = Arc::new(formula);
        assert!(matches!(refute(&formula, None, &Control::default()), Ok(Refutation::Satisfiable)));
        let mut tampered = proof.clone();
        for _ in 0..5 {
            assert!(check(&formula, &tampered).is_err());
            let lemma = &mut tampered[random.random_range(0..proof.len())];
            lemma.hints.shuffle(&mut random);
            lemma.literals.pop();
        }
    }
}

#[test]
fn a_formula_that_is_refuted_while_it_is_being_given_has_a_proof_too() {
    for (count, holes) in [(1, 0), (2, 1), (5, 1), (3, 2)] {
        let formula = pigeons(count, holes);
        assert_eq!(check(&formula, &proof_of(&formula)), Ok(()));
    }
}
