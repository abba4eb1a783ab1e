//! One finding as a baseline stores it, and how it is recognised again.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::finding::Finding;

/// The words after a number that belong to its value.
const UNITS: [&str; 16] =
    ["µm", "mm", "cm", "dm", "m", "km", "ft", "mm²", "m²", "km²", "ha", "m³", "°", "degrees", "rad", "%"];

/// The rule, the GlobalId and the message are for the person who reviews the file.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub(super) rule: String,
    #[serde(default)]
    global_id: Option<String>,
    #[serde(default)]
    message: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    measured: String,
    fingerprint: String,
    /// An entry that version 1 wrote has none, and no measured values either.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    places: Option<String>,
}

impl Entry {
    /// `None` for a finding that no baseline may hold.
    pub(crate) fn of(finding: &Finding) -> Option<Self> {
        Some(Self {
            places: Some(finding.places?.to_string()),
            rule: finding.rule.to_string(),
            global_id: finding.global_id().map(Into::into),
            message: without_ids(&finding.message),
            measured: measured(&finding.message),
            fingerprint: finding.fingerprint.to_string(),
        })
    }

    pub(super) fn is_of_version_1(&self) -> bool {
        self.places.is_none()
    }

    fn holds(&self, finding: &Finding, is_unread: bool) -> bool {
        if self.is_of_version_1() {
            // The fingerprint of an unread file is the same however much of it is lost.
            return !is_unread || self.message == without_ids(&finding.message);
        }
        finding.places.is_some() && self.measured == measured(&finding.message)
    }
}

/// Takes out each finding that an entry holds, and gives the number of entries left over. An entry holds one finding.
pub(super) fn remove_held(
    entries: &[&Entry],
    findings: &mut Vec<Finding>,
    is_unread: impl Fn(&Finding) -> bool,
) -> usize {
    let mut by_fingerprint: HashMap<&str, &Entry> = entries.iter().map(|entry| (&*entry.fingerprint, *entry)).collect();
    findings.retain(|finding| {
        let fingerprint = finding.fingerprint.to_string();
        let is_held = by_fingerprint.get(&*fingerprint).is_some_and(|entry| entry.holds(finding, is_unread(finding)));
        if is_held {
            by_fingerprint.remove(&*fingerprint);
        }
        !is_held
    });

    // Of two duplicates the later is reported, so another order gives another fingerprint for the same places.
    let mut left_over = by_fingerprint.len();
    let mut by_places: HashMap<(String, String), usize> = HashMap::new();
    for entry in by_fingerprint.into_values() {
        if let Some(places) = &entry.places {
            *by_places.entry((places.clone(), entry.measured.clone())).or_default() += 1;
        }
    }
    findings.retain(|finding| {
        let key = finding.places.map(|places| (places.to_string(), measured(&finding.message)));
        let Some(count @ 1..) = key.and_then(|key| by_places.get_mut(&key)) else { return true };
        *count -= 1;
        left_over -= 1;
        false
    });
    left_over
}

/// Without its ids, a message stays the same from one export to the next.
fn without_ids(message: &str) -> String {
    let parts: Vec<&str> = message.split('#').collect();
    let later = parts[1..].iter().map(|part| part.trim_start_matches(|digit: char| digit.is_ascii_digit()));
    std::iter::once(parts[0]).chain(later).collect::<Vec<_>>().join("#")
}

/// The numbers of a message with their units, sorted. Ids, and digits in words and in quoted names, measure nothing.
/// A quotation after `is` is a value that was found, and exporters write many a number as text.
fn measured(message: &str) -> String {
    let is_punctuation = |letter: char| "()[],;:.".contains(letter);
    let words: Vec<&str> = message.split_whitespace().map(|word| word.trim_matches(is_punctuation)).collect();
    let (mut values, mut is_quoted) = (vec![], false);
    for (index, word) in words.iter().enumerate() {
        let is_value = index > 0 && words[index - 1] == "is";
        if is_quoted || word.starts_with('\'') && !is_value {
            is_quoted = !word.ends_with('\'');
            continue;
        }
        let word = word.trim_matches('\'');
        if word.trim_start_matches(['-', '+', '−', '±']).starts_with(|digit: char| digit.is_ascii_digit()) {
            values.push(match words.get(index + 1).filter(|next| UNITS.contains(next)) {
                Some(unit) => format!("{word} {unit}"),
                None => word.to_owned(),
            });
        }
    }
    values.sort_unstable();
    values.join("; ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_numbers_are_measured() {
        let message = "#12 of the site's IfcWall 'Level 2 wall' in IFC4 is 2 mm from (1.5, -3), at 45°";
        assert_eq!(measured(message), "-3; 1.5; 2 mm; 45°");
    }
}
