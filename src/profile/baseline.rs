//! The findings that a repository had when it adopted the check, so that only new ones fail.

use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use super::{Checked, Document, Profile};
use crate::failure::Failure;
use crate::finding::Finding;
use crate::report::write_json;

const VERSION: u32 = 1;

/// Findings that no longer count, by model. The default is empty.
#[derive(Debug, Clone, Default)]
pub struct Baseline {
    /// By the model's path, relative to the baseline.
    files: BTreeMap<String, Vec<Entry>>,
}

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

#[derive(Deserialize)]
struct Stored {
    files: BTreeMap<String, Vec<Entry>>,
}

/// Only the fingerprint is compared. The rest is for the person who reviews the file.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Entry {
    rule: String,
    #[serde(default)]
    global_id: Option<String>,
    #[serde(default)]
    message: String,
    fingerprint: String,
}

impl From<&Finding> for Entry {
    fn from(finding: &Finding) -> Self {
        // Without its ids, a message stays the same from one export to the next.
        let mut parts = finding.message.split('#');
        let mut message = parts.next().unwrap_or_default().to_owned();
        parts.for_each(|part| message.extend(["#", part.trim_start_matches(|digit: char| digit.is_ascii_digit())]));
        let global_id = finding.global_id().map(Into::into);
        Self { rule: finding.rule.to_string(), global_id, message, fingerprint: finding.fingerprint.to_string() }
    }
}

impl Baseline {
    /// Reads a baseline of any released version.
    pub fn parse(document: &Document) -> Result<Self, Failure> {
        let text = &document.text;
        let fault = |error: serde_json::Error| {
            let line_start: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
            let cause = error.to_string();
            let message = format!("this is no valid baseline: {}", cause.split(" at line ").next().unwrap_or_default());
            document
                .failure(Some(line_start + error.column().saturating_sub(1)), &message)
                .help("delete it, and write it again with --write-baseline")
        };
        let Versioned { version } = serde_json::from_str(text).map_err(fault)?;
        if version != VERSION {
            let message = format!("this is a version {version} baseline, and only version {VERSION} can be read");
            return Err(document.failure(text.find("\"version\""), &message).help("install a newer ifclint"));
        }
        Ok(Self { files: serde_json::from_str::<Stored>(text).map_err(fault)?.files })
    }

    /// Takes out the findings that it holds. Gives the number of its entries that no longer occur.
    pub(super) fn apply(&self, profile: &Profile, findings: &mut Vec<Finding>) -> usize {
        let entries =
            self.files.get(&profile.baseline_key).into_iter().flatten().filter(|entry| was_checked(entry, profile));
        let mut known: HashSet<u64> =
            entries.filter_map(|entry| u64::from_str_radix(&entry.fingerprint, 16).ok()).collect();
        findings.retain(|finding| !known.remove(&finding.fingerprint.0));
        known.len()
    }

    /// Replaces a model's entries, except those of rules that did not run.
    /// The profile must have been made with [`Options::records_baseline`](super::Options::records_baseline).
    pub fn record(&mut self, profile: &Profile, file: &mut Checked) {
        let key = profile.baseline_key.clone();
        let mut entries = std::mem::take(&mut file.baseline_entries);
        entries.extend(self.files.remove(&key).into_iter().flatten().filter(|entry| !was_checked(entry, profile)));
        entries.sort_unstable();
        if !entries.is_empty() {
            self.files.insert(key, entries);
        }
    }

    /// Drops the models that `is_kept` refuses, given their paths.
    pub fn retain_models(&mut self, is_kept: impl Fn(&str) -> bool) {
        self.files.retain(|model, _| is_kept(model));
    }

    /// The number of findings that it holds.
    pub fn entry_count(&self) -> usize {
        self.files.values().map(Vec::len).sum()
    }

    /// JSON with one entry to a line, so that a change reads well in a diff.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{{\n  \"version\": {VERSION},\n  \"files\": {{")?;
        for (index, (model, entries)) in self.files.iter().enumerate() {
            write!(out, "{}\n    {}: [", if index > 0 { "," } else { "" }, one_line(model)?)?;
            for (index, entry) in entries.iter().enumerate() {
                write!(out, "{}\n      {}", if index > 0 { "," } else { "" }, one_line(entry)?)?;
            }
            write!(out, "\n    ]")?;
        }
        writeln!(out, "\n  }}\n}}")
    }
}

fn was_checked(entry: &Entry, profile: &Profile) -> bool {
    profile.settings.catalogue.rule(&entry.rule).is_some_and(|rule| profile.settings.is_reported(rule))
}

fn one_line(value: &impl Serialize) -> io::Result<String> {
    let mut line = vec![];
    write_json(value, &mut line)?;
    Ok(String::from_utf8_lossy(line.trim_ascii_end()).into_owned())
}
