//! Small pieces of messages.

/// Cuts text that is quoted in a message to a readable length, on one line.
pub(crate) fn shorten(text: &str) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let head: String = characters.by_ref().take(40).collect();
    if characters.next().is_some() { head + "…" } else { head }
}

/// Text with a space for each character that a line of a file or a page cannot hold.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// What to write in place of an unknown word: the likeliest, or else all the choices.
pub(crate) fn suggestion<'a>(
    unknown: &str,
    choices: impl Iterator<Item = &'a str> + Clone,
) -> String {
    let unknown = shorten(unknown).to_lowercase();
    let scored =
        choices.clone().map(|choice| (strsim::damerau_levenshtein(&unknown, choice), choice));
    match scored.min() {
        Some((distance, choice)) if distance <= choice.len().div_ceil(3) => {
            format!("did you mean `{choice}`?")
        }
        Some(_) => format!("the choices are {}", choices.collect::<Vec<_>>().join(", ")),
        None => "there are none".into(),
    }
}

/// `1 agent`, `2 agents`.
pub(crate) fn count(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with("ch") => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}

/// `a`, `a and b`, `a, b and c`. A long list ends with how many more there are.
pub(crate) fn list(items: &[String]) -> String {
    const LISTED: usize = 8;
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [most @ .., last] if most.len() < LISTED => format!("{} and {last}", most.join(", ")),
        _ => format!("{} and {} more", items[..LISTED - 1].join(", "), items.len() + 1 - LISTED),
    }
}

/// The digits 0 to 9, lowered.
pub(crate) const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

/// A name like `a12` as a paper would set it: `a₁₂`. Any other is left as it is.
pub(crate) fn with_subscript(name: &str) -> String {
    let Some(digits) = name.strip_prefix(|letter: char| letter.is_ascii_lowercase()) else {
        return name.into();
    };
    let lowered: Option<String> =
        digits.chars().map(|digit| Some(SUBSCRIPTS[digit.to_digit(10)? as usize])).collect();
    lowered.map_or_else(|| name.into(), |lowered| format!("{}{lowered}", &name[..1]))
}

/// The text with a capital letter and a full stop.
pub(crate) fn sentence(text: &str) -> String {
    let mut characters = text.chars();
    let first = characters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(characters).chain((!text.ends_with(['.', '?'])).then_some('.')).collect()
}
