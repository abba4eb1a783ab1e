//! Pieces of messages: counts, lists, suggestions for misspelt names, and text that is safe to print.

use std::borrow::Cow;

/// The known name most like `written`, if one is near enough to be what was meant. Case does not count.
pub fn nearest<'a>(written: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let written = written.to_ascii_lowercase();
    let most = (written.len() / 3).clamp(1, 5);
    let candidates = known.into_iter().filter(|name| name.len().abs_diff(written.len()) <= most);
    let (distance, name) =
        candidates.map(|name| (strsim::osa_distance(&written, &name.to_ascii_lowercase()), name)).min()?;
    (distance <= most).then_some(name)
}

/// `1,317`
pub fn grouped(number: usize) -> String {
    let digits = number.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// `1 point`, `1,317 points`
pub fn amount(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// `a, b or c`
pub fn either(choices: impl IntoIterator<Item = String>) -> String {
    let choices: Vec<String> = choices.into_iter().collect();
    match choices.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => choices.concat(),
    }
}

/// Spells out the characters that could steer a terminal, break a line or reorder what is shown.
pub fn printable(text: &str) -> Cow<'_, str> {
    let steers = |character: char| {
        character.is_control()
            || matches!(character, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    if !text.contains(steers) {
        return text.into();
    }
    text.chars()
        .map(|character| if steers(character) { character.escape_default().collect() } else { String::from(character) })
        .collect()
}
