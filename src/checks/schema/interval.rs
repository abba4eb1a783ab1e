//! The numbers that a rule allows, and how a message says so.

use std::fmt;

#[derive(Debug, Clone, Copy)]
pub(super) enum Interval {
    Positive,
    AtLeast(i32),
    /// Both ends included.
    Between(i32, i32),
    /// The upper end left out.
    Below(i32, i32),
}

impl Interval {
    #[inline]
    pub fn contains(self, number: f64) -> bool {
        match self {
            Self::Positive => number > 0.0,
            Self::AtLeast(least) => number >= least.into(),
            Self::Between(least, most) => (least.into()..=most.into()).contains(&number),
            Self::Below(least, end) => (least.into()..end.into()).contains(&number),
        }
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Positive => write!(formatter, "greater than 0"),
            Self::AtLeast(least) => write!(formatter, "at least {least}"),
            Self::Between(least, most) => write!(formatter, "from {least} to {most}"),
            Self::Below(least, end) => write!(formatter, "at least {least} and less than {end}"),
        }
    }
}
