//! Groups findings into topics: one for each rule and product of a file.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};

use super::guid::Guid;
use crate::finding::Finding;
use crate::report::{FileReport, Run};

/// How many findings of a topic are described, and have a viewpoint if they have a position.
const SHOWN: usize = 20;

pub struct Topic<'r> {
    pub guid: Guid,
    pub file: &'r FileReport,
    /// The first of the most severe findings.
    pub first: &'r Finding,
    pub repeats: Vec<&'r Finding>,
}

impl<'r> Topic<'r> {
    pub fn count(&self) -> usize {
        1 + self.repeats.len()
    }

    pub fn shown(&self) -> impl Iterator<Item = &'r Finding> {
        std::iter::once(self.first).chain(self.repeats.iter().copied()).take(SHOWN)
    }
}

/// The most severe first.
pub fn topics(run: &Run) -> Vec<Topic<'_>> {
    let mut topics: Vec<Topic> = run.files.iter().flat_map(topics_of).collect();
    // Copies of a model, and files of one name in different folders, would otherwise share ids.
    let mut taken = HashSet::default();
    for topic in &mut topics {
        while !taken.insert(topic.guid) {
            topic.guid = topic.guid.child(&topic.file.path);
        }
    }
    topics.sort_by_key(|topic| Reverse(topic.first.severity));
    topics
}

fn topics_of(file: &FileReport) -> Vec<Topic<'_>> {
    let mut findings: Vec<&Finding> = file.report.findings.iter().collect();
    findings.sort_by_key(|finding| (Reverse(finding.severity), &finding.rule));
    let mut topics: Vec<Topic> = vec![];
    let mut places = HashMap::default();
    for finding in findings {
        let guid = Guid::of(&[&finding.rule, &subject(finding, file)]);
        let place = *places.entry(guid).or_insert(topics.len());
        match topics.get_mut(place) {
            Some(topic) => topic.repeats.push(finding),
            None => topics.push(Topic { guid, file, first: finding, repeats: vec![] }),
        }
    }
    topics
}

/// What a finding is about, in the words most likely to outlive an export.
fn subject(finding: &Finding, file: &FileReport) -> String {
    match (finding.global_id().filter(|global_id| !global_id.is_empty()), &finding.product) {
        (Some(global_id), _) => global_id.into(),
        (None, Some(product)) => format!("{product} in {}", file_name(file)),
        (None, None) => file_name(file).into(),
    }
}

pub fn file_name(file: &FileReport) -> &str {
    file.path.rsplit('/').next().unwrap_or_default()
}
