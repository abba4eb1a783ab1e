//! The findings that a repository had when it adopted the check, so that only new ones fail.

use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{Profile, absolute, fault_in, paths, read_text};
use crate::failure::Failure;
use crate::finding::Finding;
use crate::report::write_json;

const VERSION: u32 = 1;
/// The key of a model read from standard input without a name.
const STDIN: &str = "-";

#[derive(Debug)]
pub struct Baseline {
    /// The keys of `files` are relative to this.
    folder: PathBuf,
    files: BTreeMap<String, Vec<Entry>>,
}

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

#[derive(Deserialize)]
struct Document {
    files: BTreeMap<String, Vec<Entry>>,
}

/// Only the fingerprint is compared. The rest is for the person who reviews the file.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Entry {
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
    /// The baseline at `path` if there is one, without the models that are gone.
    pub fn to_update(path: &Path) -> Result<Self, Failure> {
        let path = absolute(path);
        let is_new = !path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
        let mut baseline = if is_new { Self::at(&path, BTreeMap::new()) } else { Self::read(&path)? };
        baseline.files.retain(|model, _| baseline.folder.join(model).exists());
        Ok(baseline)
    }

    fn at(path: &Path, files: BTreeMap<String, Vec<Entry>>) -> Self {
        Self { folder: path.parent().unwrap_or(path).into(), files }
    }

    pub(super) fn read(path: &Path) -> Result<Self, Failure> {
        let text = read_text(path)
            .map_err(|failure| failure.help("`ifclint check --write-baseline FILE` writes a baseline"))?;
        let fault = |error: serde_json::Error| {
            let line_start: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
            let cause = error.to_string();
            let message = format!("this is no valid baseline: {}", cause.split(" at line ").next().unwrap_or_default());
            fault_in(path, &text, Some(line_start + error.column().saturating_sub(1)), &message)
                .help("delete it, and write it again with --write-baseline")
        };
        let Versioned { version } = serde_json::from_str(&text).map_err(fault)?;
        if version != VERSION {
            let message = format!("this is a version {version} baseline, and only version {VERSION} can be read");
            return Err(fault_in(path, &text, text.find("\"version\""), &message).help("install a newer ifclint"));
        }
        Ok(Self::at(path, serde_json::from_str::<Document>(&text).map_err(fault)?.files))
    }

    fn key(&self, profile: &Profile) -> String {
        profile.model.as_deref().map_or(STDIN.into(), |model| paths::relative(model, &self.folder))
    }

    /// Takes out the findings that it holds. Gives the number of its entries that no longer occur.
    pub(super) fn apply(&self, profile: &Profile, findings: &mut Vec<Finding>) -> usize {
        let entries =
            self.files.get(&self.key(profile)).into_iter().flatten().filter(|entry| was_checked(entry, profile));
        let mut known: HashSet<u64> =
            entries.filter_map(|entry| u64::from_str_radix(&entry.fingerprint, 16).ok()).collect();
        findings.retain(|finding| !known.remove(&finding.fingerprint.0));
        known.len()
    }

    /// Replaces a model's entries, except those of rules that did not run.
    pub fn record(&mut self, profile: &Profile, mut entries: Vec<Entry>) {
        let key = self.key(profile);
        entries.extend(self.files.remove(&key).into_iter().flatten().filter(|entry| !was_checked(entry, profile)));
        entries.sort_unstable();
        if !entries.is_empty() {
            self.files.insert(key, entries);
        }
    }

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
