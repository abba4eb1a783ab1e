//! Ids that follow from what they name, so that a second report updates the topics of the first.

use std::fmt;

use xxhash_rust::xxh3::xxh3_128;

/// It displays as a UUID of version 8, the version for custom hashes. Issue trackers store these, so they must not
/// change between releases.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Guid(u128);

impl Guid {
    pub fn of(names: &[&str]) -> Self {
        const VERSION_AND_VARIANT: u128 = 0xF << 76 | 0b11 << 62;
        Self(xxh3_128(names.join("\0").as_bytes()) & !VERSION_AND_VARIANT | 0x8 << 76 | 0b10 << 62)
    }

    /// The id of something that belongs to this.
    pub fn child(self, name: &str) -> Self {
        Self::of(&[&self.to_string(), name])
    }
}

impl fmt::Display for Guid {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let digits = format!("{:032x}", self.0);
        formatter.write_str(&[0..8, 8..12, 12..16, 16..20, 20..32].map(|group| &digits[group]).join("-"))
    }
}

/// Whether BCF's schemas take this as the GlobalId of an IFC object.
pub fn is_global_id(text: &str) -> bool {
    text.len() == 22 && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$'))
}
