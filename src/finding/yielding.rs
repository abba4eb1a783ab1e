//! One cause gives one finding: a rule gives way to those in its `yields_to`, and hands them its codes.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::Draft;
use crate::rules::{Catalogue, Rule, Stronger};
use crate::step::RecordIndex;

/// A rule, perhaps narrowed to one constraint, on an instance.
type Fired<'d> = (Stronger<'d>, Option<RecordIndex>);

pub(super) fn apply(drafts: &mut Vec<Draft>, catalogue: &Catalogue) {
    let gives_way_to = stronger_drafts(drafts, catalogue);
    if gives_way_to.is_empty() {
        return;
    }
    for (&weaker, &stronger) in &gives_way_to {
        // The catalogue has no cycle of rules that yield.
        let chain = std::iter::successors(Some(stronger), |draft| gives_way_to.get(draft).copied());
        let (staying, codes) = (chain.last().unwrap_or(stronger), drafts[weaker].sorted_codes(catalogue));
        drafts[staying].codes.extend(codes);
    }
    let mut indexes = 0..;
    drafts.retain(|_| indexes.next().is_some_and(|index| !gives_way_to.contains_key(&index)));
}

/// For each draft that gives way, the one that it gives way to.
fn stronger_drafts(drafts: &[Draft], catalogue: &Catalogue) -> HashMap<usize, usize> {
    let stronger: Vec<Vec<Stronger>> = (catalogue.rules())
        .map(|(_, definition)| definition.yields_to.iter().filter_map(|name| catalogue.stronger(name)).collect())
        .collect();
    let relevant: HashSet<Rule> = stronger.iter().flatten().map(|stronger| stronger.rule).collect();
    let mut fired: HashMap<Fired, usize> = HashMap::default();
    // The order of drafts depends on threads, so the first in the file is taken.
    let rank = |index: usize| (drafts[index].place, &drafts[index].message);
    for (index, draft) in drafts.iter().enumerate().filter(|(_, draft)| relevant.contains(&draft.rule)) {
        let whole = draft.constraint.as_deref();
        // `.CorrectPredefinedType` stands for that rule of any entity.
        let label = whole.and_then(|whole| whole.get(whole.find('.')?..));
        for constraint in [None, whole, label] {
            let first = fired.entry((Stronger { rule: draft.rule, constraint }, draft.place.owner())).or_insert(index);
            if rank(index) < rank(*first) {
                *first = index;
            }
        }
    }
    let giving_way = drafts.iter().enumerate().filter_map(|(index, draft)| {
        let found = stronger[draft.rule.index()].iter().find_map(|rule| fired.get(&(*rule, draft.place.owner())))?;
        Some((index, *found))
    });
    giving_way.collect()
}

impl Draft {
    /// All codes of the service that it stands for. A constraint among the rule's `other_codes` replaces the rule's own.
    pub(super) fn all_codes<'d>(&'d self, catalogue: &'d Catalogue) -> impl Iterator<Item = &'d Arc<str>> {
        let definition = catalogue.definition(self.rule);
        let chosen = self.constraint.as_ref().filter(|constraint| definition.other_codes.contains(constraint));
        // The code of a user's rule is not the service's.
        self.codes.iter().chain(chosen.or(definition.code.as_ref()).filter(|_| self.rule.is_built_in()))
    }

    /// Those codes, sorted and each once.
    pub(super) fn sorted_codes(&self, catalogue: &Catalogue) -> Vec<Arc<str>> {
        let mut codes: Vec<Arc<str>> = self.all_codes(catalogue).cloned().collect();
        codes.sort_unstable();
        codes.dedup();
        codes
    }
}
