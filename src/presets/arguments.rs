//! A preset's parameters, and the values given for them.

use std::ops::RangeInclusive;

use super::Preset;
use crate::construct::{ConstructError, Result};
use crate::input::parse_list;
use crate::number::Number;
use crate::wording::{shorten, suggestion};

#[derive(Debug)]
pub(crate) struct Parameter {
    pub(crate) name: &'static str,
    pub(crate) default: &'static str,
    pub(crate) meaning: &'static str,
    pub(crate) kind: Kind,
}

impl Parameter {
    /// Whether a word is its name or one of its choices.
    pub(super) fn has_word(&self, word: &str) -> bool {
        let is_word = |known: &&str| known.eq_ignore_ascii_case(word);
        is_word(&self.name) || matches!(self.kind, Kind::Choice(all) if all.iter().any(is_word))
    }
}

#[derive(Debug)]
pub(crate) enum Kind {
    /// A whole number from 1 up, with the range that suits a slider.
    Count(RangeInclusive<usize>),
    Number,
    List,
    Choice(&'static [&'static str]),
}

/// A value for each of a preset's parameters, as typed.
#[derive(Clone, Debug)]
pub(crate) struct Arguments {
    preset: &'static Preset,
    values: Vec<String>,
}

impl Arguments {
    pub(super) fn defaults(preset: &'static Preset) -> Self {
        Self {
            preset,
            values: preset.parameters.iter().map(|parameter| parameter.default.into()).collect(),
        }
    }

    pub(crate) fn preset(&self) -> &'static Preset {
        self.preset
    }

    /// Applies settings of the form `KEY=VALUE`.
    pub(crate) fn with(mut self, settings: &[impl AsRef<str>]) -> Result<Self> {
        for setting in settings.iter().map(AsRef::as_ref) {
            let (key, value) = (setting.split_once('=')).ok_or_else(|| {
                ConstructError(format!("`{}` is no setting; write KEY=VALUE", shorten(setting)))
            })?;
            let index = self.index(key)?;
            value.trim().clone_into(&mut self.values[index]);
        }
        Ok(self)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&'static Parameter, &str)> {
        self.preset.parameters.iter().zip(self.values.iter().map(String::as_str))
    }

    fn index(&self, key: &str) -> Result<usize> {
        let names = self.preset.parameters.iter().map(|parameter| parameter.name);
        names.clone().position(|name| name.eq_ignore_ascii_case(key.trim())).ok_or_else(|| {
            ConstructError(format!(
                "{} has no parameter `{}`; {}",
                self.preset.name,
                shorten(key),
                suggestion(key, names)
            ))
        })
    }

    fn parsed<T>(
        &self,
        key: &str,
        parse: impl Fn(&str) -> std::result::Result<T, String>,
    ) -> Result<T> {
        parse(&self.values[self.index(key)?])
            .map_err(|cause| ConstructError(format!("{key}: {cause}")))
    }

    pub(super) fn number(&self, key: &str) -> Result<Number> {
        self.parsed(key, |text| text.parse::<Number>().map_err(|error| error.to_string()))
    }

    pub(super) fn list(&self, key: &str) -> Result<Vec<Number>> {
        self.parsed(key, parse_list)
    }

    /// A count too large to hold comes as the largest, for the size limits to refuse.
    pub(crate) fn count(&self, key: &str) -> Result<usize> {
        let count =
            Some(self.number(key)?).filter(|count| count.is_integer() && count.is_positive());
        let count = count
            .ok_or_else(|| ConstructError(format!("{key} must be a whole number from 1 up")))?;
        Ok(count.to_usize().unwrap_or(usize::MAX))
    }

    /// Which of the parameter's choices was made.
    pub(super) fn choice(&self, key: &str) -> Result<&'static str> {
        let choices = match self.preset.parameters[self.index(key)?].kind {
            Kind::Choice(choices) => choices,
            _ => &[],
        };
        self.parsed(key, |text| {
            let chosen = choices.iter().copied().find(|choice| choice.eq_ignore_ascii_case(text));
            chosen.ok_or_else(|| {
                format!(
                    "`{}` does not apply; {}",
                    shorten(text),
                    suggestion(text, choices.iter().copied())
                )
            })
        })
    }
}
