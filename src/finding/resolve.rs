//! Turns drafts into findings: applies the settings, and works out lines, products and fingerprints.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;

use super::{Draft, Finding, Findings, Fingerprint, Location, Product, Related, Report, Topic, yielding};
use crate::model::{Identities, Instance, Model, Place};
use crate::rules::Severity;
use crate::settings::Settings;
use crate::step::{RecordIndex, Source};

pub(crate) fn resolve(findings: Findings, source: &Source, model: &Model, settings: &Settings) -> Report {
    let mut drafts = findings.drafts;
    drafts.retain(|draft| settings.is_reported(draft.rule));
    yielding::apply(&mut drafts, &settings.catalogue);
    let unlisted = drop_surplus(&mut drafts, model, settings);

    let mut resolver = Resolver { model, settings, identities: Identities::new(model), products: HashMap::default() };
    let mut findings: Vec<Finding> = drafts.into_iter().map(|draft| resolver.finding(draft)).collect();
    drop(resolver);
    // The order is total, so that it does not depend on which thread came first.
    findings.sort_unstable_by(|a, b| {
        (a.location.span.start.cmp(&b.location.span.start))
            .then_with(|| {
                (b.severity, &a.rule, &a.message, a.fingerprint).cmp(&(a.severity, &b.rule, &b.message, b.fingerprint))
            })
            .then_with(|| a.related.iter().map(|r| r.location.span).cmp(b.related.iter().map(|r| r.location.span)))
    });
    Fingerprint::make_unique(findings.iter_mut().map(|finding| &mut finding.fingerprint));
    add_lines(&mut findings, source);
    Report { findings, unlisted, ..Report::default() }
}

/// Keeps as many drafts of each topic as the settings ask for, the most severe and then the first, and counts the rest.
fn drop_surplus(drafts: &mut Vec<Draft>, model: &Model, settings: &Settings) -> BTreeMap<(Topic, Severity), usize> {
    let kept = settings.findings_per_topic;
    if drafts.len() <= kept {
        return BTreeMap::new();
    }
    let mut by_topic: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (index, draft) in drafts.iter().enumerate() {
        let rank = (Reverse(settings.severity(draft.rule, draft.ceiling)), draft.place.offset(model) as u32);
        by_topic.entry((draft.rule, &draft.constraint)).or_default().push((rank, index));
    }
    let (mut is_kept, mut unlisted) = (vec![true; drafts.len()], BTreeMap::new());
    for ((rule, constraint), mut ranked) in by_topic.into_iter().filter(|(_, ranked)| ranked.len() > kept) {
        let content = |index: usize| (&drafts[index].message, drafts[index].product, &drafts[index].related);
        ranked.select_nth_unstable_by(kept, |a, b| a.0.cmp(&b.0).then_with(|| content(a.1).cmp(&content(b.1))));
        for run in ranked[kept..].chunk_by(|a, b| a.0.0 == b.0.0) {
            let ((Reverse(severity), _), _) = run[0];
            let definition = settings.catalogue.definition(rule);
            let topic = (Arc::clone(&definition.name), constraint.clone().or(definition.code.clone()));
            *unlisted.entry((topic, severity)).or_default() += run.len();
            run.iter().for_each(|(_, index)| is_kept[*index] = false);
        }
    }
    let mut is_kept = is_kept.into_iter();
    drafts.retain(|_| is_kept.next() == Some(true));
    unlisted
}

struct Resolver<'m> {
    model: &'m Model<'m>,
    settings: &'m Settings,
    identities: Identities<'m>,
    products: HashMap<RecordIndex, Arc<Product>>,
}

impl Resolver<'_> {
    fn finding(&mut self, mut draft: Draft) -> Finding {
        let definition = self.settings.catalogue.definition(draft.rule);
        let instance = draft.place.owner().and_then(|record| self.model.instance(record));
        let product = draft
            .product
            .and_then(|record| self.model.instance(record))
            .or_else(|| instance.and_then(Instance::product));
        let product = product.map(|product| {
            Arc::clone(self.products.entry(product.record()).or_insert_with(|| Arc::new(Product::of(product))))
        });
        let related = std::mem::take(&mut draft.related)
            .into_iter()
            .map(|(place, message)| Related { location: self.location(place), message });
        let mut finding = Finding {
            rule: Arc::clone(&definition.name),
            severity: self.settings.severity(draft.rule, draft.ceiling),
            codes: draft.take_codes(&self.settings.catalogue),
            constraint: draft.constraint.take().or_else(|| definition.code.clone()),
            message: std::mem::take(&mut draft.message),
            help: draft.help.take().or_else(|| definition.help.clone()),
            location: self.location(draft.place),
            entity: instance.map(|instance| instance.entity().name()),
            product,
            position: draft.position.map(Into::into),
            fingerprint: Fingerprint::default(),
            related: related.collect(),
        };
        finding.fingerprint = Fingerprint::of(&finding, &draft, &mut self.identities);
        finding
    }

    fn location(&self, place: Place) -> Location {
        let instance = place.owner().map(|record| self.model.file().id(record));
        Location { instance, span: place.span(self.model), ..Location::default() }
    }
}

fn add_lines(findings: &mut [Finding], source: &Source) {
    fn locations(findings: &mut [Finding]) -> impl Iterator<Item = &mut Location> {
        findings.iter_mut().flat_map(|finding| {
            std::iter::once(&mut finding.location)
                .chain(finding.related.iter_mut().map(|related| &mut related.location))
        })
    }
    let offsets: Vec<u32> = locations(findings).flat_map(|location| [location.span.start, location.span.end]).collect();
    for (location, [start, end]) in locations(findings).zip(source.locate(&offsets).as_chunks().0) {
        *location = Location {
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            ..*location
        };
    }
}
