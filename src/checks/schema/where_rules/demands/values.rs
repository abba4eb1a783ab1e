//! Demands on numbers, words and enumeration values.

use std::fmt::Display;

use super::super::{Operand, Verdict};
use crate::checks::schema::interval::Interval;
use crate::checks::schema::type_rules::quoted;
use crate::words::decimal;

impl Operand<'_> {
    #[inline]
    pub fn must_lie(self, interval: Interval) -> Verdict {
        (!interval.contains(self.value.number()?))
            .then(|| self.fails(format_args!("must be {interval}"), format!("write a value that is {interval}")))
    }

    /// `what` says how the limit comes about, as in "half of Depth".
    #[inline]
    pub fn must_be_below(self, limit: f64, what: impl Display) -> Verdict {
        self.compare(self.value.number()? >= limit, "less than", limit, what)
    }

    #[inline]
    pub fn must_not_exceed(self, limit: f64, what: impl Display) -> Verdict {
        self.compare(self.value.number()? > limit, "at most", limit, what)
    }

    pub fn must_reach(self, limit: f64, what: impl Display) -> Verdict {
        self.compare(self.value.number()? < limit, "at least", limit, what)
    }

    #[inline]
    fn compare(self, is_violated: bool, relation: &str, limit: f64, what: impl Display) -> Verdict {
        is_violated.then(|| {
            let demand = format_args!("must be {relation} {what}, which is {}", decimal(limit, 9));
            self.fails(demand, "correct one of these sizes, and check that they are in the same unit")
        })
    }

    /// It is the enumeration value `expected`.
    #[inline]
    pub fn must_equal(self, expected: &str) -> Verdict {
        (self.value.enumeration()? != expected)
            .then(|| self.fails(format_args!("must be {expected}"), format!("write .{expected}.")))
    }

    pub fn must_not_equal(self, barred: &[&str]) -> Verdict {
        barred.contains(&self.value.enumeration()?).then(|| {
            self.fails(format_args!("an {} cannot have that", self.value.owner().entity()), "choose another value")
        })
    }

    pub fn must_be_among(self, words: &[&str]) -> Verdict {
        (!words.contains(&&*self.value.text()?))
            .then(|| self.fails(format_args!("must be {}", quoted(words)), "write one of these, in just this case"))
    }
}
