//! What is wrong with an IDS file itself.

use crate::model::abridge;
use crate::step::Span;
use crate::words::suggestion;

/// After so many flaws, no more names are searched for the one that was meant.
const WITH_SUGGESTIONS: usize = 500;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Flaw {
    pub span: Span,
    pub message: String,
    pub help: String,
}

impl Flaw {
    pub(super) fn new(span: Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: help.into() }
    }
}

#[derive(Default)]
pub(super) struct Flaws {
    all: Vec<Flaw>,
    /// The first that keeps the specification being read from being evaluated.
    pub obstacle: Option<Flaw>,
}

impl Flaws {
    /// A flaw in spite of which the meaning is clear.
    pub fn warn(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.all.push(Flaw::new(span, message, help));
    }

    /// A flaw that could change the verdict, so that none is given.
    pub fn block(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        let flaw = Flaw::new(span, message, help);
        self.obstacle.get_or_insert_with(|| flaw.clone());
        self.all.push(flaw);
    }

    /// Asks after the known name that is most like `written`. If there is none, it gives the other advice.
    pub fn advice<'k>(&self, written: &str, known: impl IntoIterator<Item = &'k str>, other: &str) -> String {
        let is_worth_it = self.all.len() < WITH_SUGGESTIONS;
        is_worth_it.then(|| suggestion(written, known)).flatten().unwrap_or_else(|| other.into())
    }

    pub fn into_sorted(mut self) -> Vec<Flaw> {
        self.all.sort();
        self.all.dedup();
        self.all
    }
}

/// Text of the IDS, as a message about the IDS quotes it.
pub(super) fn code(text: &str) -> String {
    format!("`{}`", abridge(text))
}
