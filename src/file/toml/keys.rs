//! The keys of a schedule file, and where each may stand.

use super::FormatVersion;
use crate::wording::{shorten, suggestion};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Key {
    Format,
    Title,
    Note,
    Units,
    Start,
    Fence,
    Length,
    Target,
    Horizon,
    Route,
    RouteOn,
    Zone,
    Agent,
    Name,
    From,
    To,
    At,
    Color,
    Speed,
    Sight,
    Path,
}

/// What a file has a list of, each under a heading or in braces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ItemKind {
    Zone,
    Agent,
}

impl ItemKind {
    pub(super) const ALL: [Self; 2] = [Self::Zone, Self::Agent];

    /// The key that names an item's heading, and at the top of the file the whole list.
    pub(super) fn key(self) -> Key {
        match self {
            Self::Zone => Key::Zone,
            Self::Agent => Key::Agent,
        }
    }

    pub(super) fn word(self) -> &'static str {
        self.key().word()
    }

    pub(super) fn with_article(self) -> &'static str {
        match self {
            Self::Zone => "a zone",
            Self::Agent => "an agent",
        }
    }
}

impl Key {
    /// The keys of an item, or with `None` those at the top.
    fn all_in(item: Option<ItemKind>) -> &'static [Self] {
        match item {
            None => &[
                Self::Format,
                Self::Title,
                Self::Note,
                Self::Units,
                Self::Start,
                Self::Fence,
                Self::Length,
                Self::Target,
                Self::Horizon,
                Self::Route,
                Self::RouteOn,
                Self::Zone,
                Self::Agent,
            ],
            Some(ItemKind::Zone) => &[Self::Name, Self::From, Self::To, Self::At, Self::Target],
            Some(ItemKind::Agent) => {
                &[Self::Name, Self::Color, Self::Speed, Self::Sight, Self::Path]
            }
        }
    }

    /// The key that a word means in an item or at the top, or else what to do about it.
    pub(super) fn find(word: &str, item: Option<ItemKind>) -> Result<Self, String> {
        let among = |item| {
            Self::all_in(item)
                .iter()
                .copied()
                .find(|key| key.word().eq_ignore_ascii_case(word.trim()))
        };
        among(item).ok_or_else(|| {
            let word = shorten(word);
            if let Some(item) = item.filter(|_| among(None).is_some()) {
                return format!(
                    "`{word}` belongs at the top, above the first `[[{}]]`",
                    item.word()
                );
            }
            if let Some(owner) =
                ItemKind::ALL.into_iter().rfind(|&other| among(Some(other)).is_some())
            {
                let (owner, heading) = (owner.with_article(), owner.word());
                return format!(
                    "`{word}` belongs to {owner}; put `[[{heading}]]` on a line above it"
                );
            }
            let choices = Self::all_in(item).iter().map(|key| key.word());
            format!("unknown key `{word}`; {}", suggestion(&word, choices))
        })
    }

    /// The format that brought it.
    pub(super) fn since(self) -> FormatVersion {
        match self {
            Self::Route
            | Self::RouteOn
            | Self::Zone
            | Self::From
            | Self::To
            | Self::At
            | Self::Sight => FormatVersion::Second,
            Self::Units | Self::Start => FormatVersion::Third,
            _ => FormatVersion::First,
        }
    }

    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Format => "format",
            Self::Title => "title",
            Self::Note => "note",
            Self::Units => "units",
            Self::Start => "start",
            Self::Fence => "fence",
            Self::Length => "length",
            Self::Target => "target",
            Self::Horizon => "horizon",
            Self::Route => "route",
            Self::RouteOn => "route_on",
            Self::Zone => "zone",
            Self::Agent => "agent",
            Self::Name => "name",
            Self::From => "from",
            Self::To => "to",
            Self::At => "at",
            Self::Color => "color",
            Self::Speed => "speed",
            Self::Sight => "sight",
            Self::Path => "path",
        }
    }
}
