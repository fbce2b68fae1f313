//! The words by which flags choose among the lower layers' enums, which know nothing of clap.

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::figure::{Colouring, Orientation};
use crate::import::DecimalMark;

impl ValueEnum for Colouring {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Agent, Self::Speed]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Agent => PossibleValue::new("agent").help("A colour for each agent"),
            Self::Speed => {
                PossibleValue::new("speed").help("A colour for each top speed, or range of speeds")
            }
        })
    }
}

impl ValueEnum for Orientation {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::TimeUp, Self::TimeAcross]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::TimeUp => PossibleValue::new("time-up").help("Position across, time up"),
            Self::TimeAcross => PossibleValue::new("time-across").help("Time across, position up"),
        })
    }
}

impl ValueEnum for DecimalMark {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Point, Self::Comma]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }))
    }
}
