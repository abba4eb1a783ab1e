//! Names for findings that outlive an export.

use std::fmt;

use foldhash::HashMap;
use xxhash_rust::xxh3::xxh3_64_with_seed as hash;

use super::{Draft, Finding};
use crate::model::{Identities, mix};

/// Identifies a finding by its rule, its product and the content at its place. It displays as 16 hexadecimal digits.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint(pub(crate) u64);

impl Fingerprint {
    /// Messages quote ids and may be reworded, so they take no part.
    pub(super) fn of(finding: &Finding, draft: &Draft, identities: &mut Identities) -> Self {
        let names = [Some(&*finding.rule), finding.constraint.as_deref(), finding.global_id()];
        let names = names.into_iter().fold(0, |sum, name| hash(name.unwrap_or_default().as_bytes(), sum));
        let counterpart = draft.counterpart.map_or(0, |place| identities.of_place(place));
        Self([identities.of_place(draft.place), counterpart, draft.faults].into_iter().fold(names, mix))
    }

    /// Gives each repeat of a fingerprint one of its own, by its number among the repeats.
    pub(crate) fn make_unique<'a>(fingerprints: impl Iterator<Item = &'a mut Self>) {
        let mut repeats: HashMap<Self, u64> = HashMap::default();
        for fingerprint in fingerprints {
            while let Some(count) = repeats.get_mut(fingerprint) {
                *count += 1;
                fingerprint.0 = mix(fingerprint.0, *count);
            }
            repeats.insert(*fingerprint, 0);
        }
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:016x}", self.0)
    }
}
