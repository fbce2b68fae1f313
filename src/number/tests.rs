use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use rand::Rng;

use super::gcd::gcd_big;
use super::{Ball, CheckedFraction, Number};
use crate::testing::{number, seeded};

/// Integers around every size at which the representation changes.
fn awkward_integer(random: &mut impl Rng) -> BigInt {
    let bits = [0, 1, 3, 31, 32, 62, 63, 64, 126, 127, 128, 300, 1100][random.random_range(0..13)];
    let size = (BigInt::from(1) << bits) + random.random_range(-2..=2);
    size * [1, -1, 6, -35][random.random_range(0..4)]
}

fn awkward_fraction(random: &mut impl Rng) -> (Number, BigRational) {
    let denom = awkward_integer(random).magnitude().clone().max(1_u8.into());
    let ratio = BigRational::new(awkward_integer(random), denom.into());
    (number(&ratio.to_string()), ratio)
}

#[test]
fn arithmetic_agrees_with_big_rationals_at_every_size() {
    let mut random = seeded(1);
    for _ in 0..3000 {
        let ((x, a), (y, b)) = (awkward_fraction(&mut random), awkward_fraction(&mut random));
        let same = |ours: Number, theirs: BigRational| {
            assert_eq!(ours.to_string(), theirs.to_string(), "{x} and {y}");
            assert_eq!(ours, number(&theirs.to_string()), "one value, two representations");
        };
        same(&x + &y, &a + &b);
        same(&x - &y, &a - &b);
        same(&x - &x, &a - &a);
        same(&x * &y, &a * &b);
        same(x.floor(), a.floor());
        if !y.is_zero() {
            same(&x / &y, &a / &b);
            same(x.floor_div(&y), (&a / &b).floor());
        }
        assert_eq!(x.cmp(&y), a.cmp(&b));
    }
}

#[test]
fn lehmer_agrees_with_the_binary_method() {
    let mut random = seeded(2);
    for _ in 0..500 {
        let mut integer = || {
            let words = random.random_range(0..12);
            (0..words).fold(BigInt::from(1), |sum, _| (sum << 32) + random.random::<u32>())
        };
        let shared = integer();
        let (x, y) = (integer() * &shared, integer() * &shared);
        assert_eq!(gcd_big(&x, &y), x.gcd(&y));
    }
}

#[test]
fn a_ball_always_holds_the_exact_result() {
    let mut random = seeded(3);
    for _ in 0..3000 {
        let [x, y, z] = [(); 3].map(|()| awkward_fraction(&mut random).0);
        let [a, b, c] = [&x, &y, &z].map(Ball::from);
        let mut cases = vec![(a * b + c, &x * &y + &z), ((a - b) * c, (&x - &y) * &z)];
        if x != y {
            cases.push((c / (a - b), &z / (&x - &y)));
        }
        let (low, high) = c.along_line(a * b, a, [b, c]);
        for end in [&y, &z] {
            let exact = &z + &x * &y * (end - &x);
            assert!(Number::from_f64(low).map_or(low < 0.0, |low| low <= exact));
            assert!(Number::from_f64(high).map_or(high > 0.0, |high| high >= exact));
        }
        for (ball, exact) in cases {
            assert!(Number::from_f64(ball.low()).is_none_or(|low| low <= exact));
            assert!(Number::from_f64(ball.high()).is_none_or(|high| high >= exact));
            assert!(ball.low() != f64::INFINITY && ball.high() != f64::NEG_INFINITY);
            assert!(ball.compare(a).is_none_or(|order| order == exact.cmp(&x)));
        }
    }
}

#[test]
fn checked_fractions_are_exact_or_decline() {
    let mut random = seeded(5);
    let mut answered = 0;
    for _ in 0..5000 {
        let [x, y, z] = [(); 3].map(|()| awkward_fraction(&mut random).0);
        let [a, b, c] = [&x, &y, &z].map(CheckedFraction::from);
        let exact = &x * &y - &z;
        assert!(
            (a * b - c).reduced().inspect(|_| answered += 1).is_none_or(|value| value == exact)
        );
        assert!((a * b - c).compare(a).is_none_or(|order| order == exact.cmp(&x)));
        assert!(((a + b) / c).reduced().is_none_or(|value| value == (&x + &y) / &z));
    }
    assert!(answered > 20);
}

#[test]
fn neighbouring_fibonacci_ratios_need_no_deep_stack() {
    let (mut a, mut b) = (BigInt::from(1), BigInt::from(1));
    for _ in 0..14_400 {
        (a, b) = (b.clone(), a + b);
    }
    let (x, y) = (number(&format!("{b}/{a}")), number(&format!("{}/{b}", &a + &b)));
    assert!(x.digits() > 3000);
    assert!(x < y);
    assert_eq!(Number::simplest_between(&x, &y), x);
}

#[test]
fn decimals_are_read_from_their_digits() {
    for (text, value) in [
        ("0.1", "1/10"),
        (" −1.50 ", "-3/2"),
        ("1e-3", "1/1000"),
        ("+2.5E+2", "250"),
        (".5", "1/2"),
        ("1.5 / 2", "3/4"),
        ("0.30000000000000000001", "30000000000000000001/100000000000000000000"),
    ] {
        assert_eq!(number(text).to_string(), value);
    }
}

#[test]
fn what_is_no_number_says_why() {
    for (text, cause) in [
        ("", "not a number"),
        ("1 1/2", "not a number"),
        ("1/2/3", "not a number"),
        ("nan", "not a number"),
        ("1e", "not a number"),
        ("1/0", "divides by zero"),
        ("1e999999999", "limit"),
        ("1e-99999999999999999999", "limit"),
        ("1e9000/1e-9000", "limit"),
    ] {
        assert!(text.parse::<Number>().unwrap_err().to_string().contains(cause), "{text}");
    }
}

#[test]
fn the_simplest_fraction_has_the_least_denominator() {
    let mut random = seeded(4);
    for _ in 0..500 {
        let low = Number::ratio(random.random_range(-500..500), 97);
        let high = &low + Number::ratio(random.random_range(0..30), 211);
        let least = (1..=97).find(|&denom| (&low * denom).ceil() <= &high * denom).unwrap();
        let found = Number::simplest_between(&high, &low);
        assert!(low <= found && found <= high);
        assert_eq!(found.denominator(), least.into());
    }
    assert_eq!(Number::simplest_near(0.833_312_9, 0.002), Some(number("5/6")));
}

#[test]
fn a_rounded_decimal_is_marked_as_rounded() {
    assert_eq!(number("4/3").in_full(), "4/3 ≈ 1.3333");
    assert_eq!(number("-1/40").in_full(), "-1/40 = -0.025");
    assert_eq!(number("999999/1000000").in_full(), "999999/1000000 ≈ 1");
    assert_eq!(number("1200").in_full(), "1200");
    assert_eq!(number("1e400").brief(), "1e400");
    assert_eq!(number("1e-30/3").brief(), "≈3.33333e-31");
    assert_eq!(number("-1497/100").terminating_decimal(30).as_deref(), Some("-14.97"));
    assert_eq!(number("1/3").terminating_decimal(30), None);
}
