//! Small pieces of messages.

/// Cuts text that is quoted in a message to a readable length, on one line.
pub(crate) fn shorten(text: &str) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let head: String = characters.by_ref().take(40).collect();
    if characters.next().is_some() { head + "…" } else { head }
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

/// The text with a capital letter and a full stop.
pub(crate) fn sentence(text: &str) -> String {
    let mut characters = text.chars();
    let first = characters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(characters).chain((!text.ends_with(['.', '?'])).then_some('.')).collect()
}
