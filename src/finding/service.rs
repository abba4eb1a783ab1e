//! What the Validation Service would say of a model.

use std::collections::BTreeSet;

use serde::Serialize;

use super::Draft;
use crate::rules::{Gap, Severity};
use crate::settings::Settings;

/// Each list has codes, or `syntax`, `header` and `schema` for the checks that have none.
#[derive(Debug, Clone, Default, Serialize)]
pub(crate) struct ServiceVerdict {
    pub rejected_on: BTreeSet<String>,
    pub warned_on: BTreeSet<String>,
    /// The rules that leave the verdict open: those that are off, and those that say that a part was not checked.
    pub undecided: BTreeSet<String>,
}

impl ServiceVerdict {
    /// It rests on the drafts, since the service knows of no baseline, suppression or severity of the user's.
    pub(super) fn of(drafts: &[Draft], settings: &Settings) -> Self {
        let catalogue = &settings.catalogue;
        let (mut verdict, mut codes) = (Self::default(), BTreeSet::new());
        let mut fired = BTreeSet::new();
        for draft in drafts.iter().filter(|draft| draft.rule.is_built_in()) {
            codes.extend(draft.all_codes(catalogue).map(|code| &**code));
            fired.insert((draft.rule, draft.ceiling));
        }
        for code in codes {
            match catalogue.severity_in_service(code) {
                Some(Severity::Error) => verdict.rejected_on.insert(code.into()),
                Some(_) => verdict.warned_on.insert(code.into()),
                None => continue,
            };
        }

        let of_service = || catalogue.rules().filter(|(rule, _)| catalogue.is_run_by_service(*rule));
        for (rule, ceiling) in fired {
            let definition = catalogue.definition(rule);
            let is_in_scope = of_service().any(|(_, other)| other.family() == definition.family());
            match (definition.family(), definition.severity.min(ceiling)) {
                (family, _) if catalogue.gap(rule) == Some(Gap::Unchecked) && (is_in_scope || family == "template") => {
                    verdict.undecided.insert(definition.name.to_string())
                }
                // Its parser also refuses what ifclint only warns of, such as raw UTF-8.
                ("step", Severity::Error | Severity::Warning) => verdict.rejected_on.insert("syntax".into()),
                ("schema", Severity::Error) if definition.code.is_none() => verdict.rejected_on.insert("schema".into()),
                ("header", _) => verdict.warned_on.insert("header".into()),
                _ => continue,
            };
        }
        let off = of_service().filter(|(rule, _)| !settings.is_on(*rule));
        verdict.undecided.extend(off.map(|(_, definition)| definition.name.to_string()));
        verdict
    }

    /// `None` if that is open.
    pub fn is_accepted(&self) -> Option<bool> {
        if self.rejected_on.is_empty() { self.undecided.is_empty().then_some(true) } else { Some(false) }
    }
}
