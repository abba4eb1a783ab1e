//! Reads the survey that a group of survey annotations forms.

use std::collections::BTreeMap;

use foldhash::HashSet;
use glam::{DAffine3, DVec3};

use super::{Gatherer, Origin, Segment, Survey, global_id};
use crate::finding::Findings;
use crate::model::Instance;
use crate::rules::{Rule, title};
use crate::semantic::linework::{Linework, Role};
use crate::semantic::placement::Placements;
use crate::semantic::shape::{Budget, Unresolved};
use crate::words::amount;

/// For each reason, how many members it concerns and the first of them.
type Gaps<'m> = BTreeMap<Unresolved, (usize, Instance<'m>)>;

/// Pairs of a holder and a member, sorted by holder.
struct Holdings<'m>(Vec<(Instance<'m>, Instance<'m>)>);

impl<'m> Holdings<'m> {
    fn new(members_and_holders: Vec<(Instance<'m>, Instance<'m>)>) -> Self {
        let mut pairs: Vec<_> = members_and_holders.into_iter().map(|(member, holder)| (holder, member)).collect();
        pairs.sort_by_key(|(holder, _)| holder.record());
        Self(pairs)
    }

    fn members_of(&self, holder: Instance<'m>) -> impl Iterator<Item = Instance<'m>> {
        let start = self.0.partition_point(|pair| pair.0.record() < holder.record());
        self.0[start..].iter().take_while(move |pair| pair.0 == holder).map(|pair| pair.1)
    }
}

impl<'m> Gatherer<'m, '_> {
    pub(super) fn group_surveys(&mut self) -> Vec<Survey<'m>> {
        let groups = Holdings::new(self.engine.select(title::SURVEY_ELEMENTS_GROUPING, "Group"));
        let nests = Holdings::new(self.engine.select(title::SURVEY_ELEMENTS_NESTING, "Parent"));
        let mut linework = Linework::default();
        let mut holders: Vec<Instance> = groups.0.iter().map(|pair| pair.0).collect();
        holders.dedup();
        holders.into_iter().filter_map(|group| self.group_survey(group, &groups, &nests, &mut linework)).collect()
    }

    fn group_survey(
        &mut self,
        group: Instance<'m>,
        groups: &Holdings<'m>,
        nests: &Holdings<'m>,
        linework: &mut Linework,
    ) -> Option<Survey<'m>> {
        let mut survey = Survey { is_group: true, ..self.survey(group, 0.0, Some(DAffine3::IDENTITY)) };
        let mut gaps = Gaps::new();
        for member in members(group, groups, nests, &mut self.budget) {
            let outcome = linework.read(member, &mut self.budget).and(self.add_member(&mut survey, member, linework));
            // A nest's parent often has no shape of its own.
            if let Some(gap) =
                outcome.err().filter(|gap| *gap != Unresolved::NoShape || nests.members_of(member).next().is_none())
            {
                gaps.entry(gap).or_insert((0, member)).0 += 1;
            }
        }
        survey.segments.sort_by_cached_key(|segment| global_id(group.model(), segment.product));
        report_gaps(&survey, &gaps, self.findings);
        survey.is_whole &= !gaps.contains_key(&Unresolved::Unreadable);
        (survey.points.len() >= 3).then_some(survey)
    }

    fn add_member(&mut self, survey: &mut Survey, member: Instance, linework: &Linework) -> Result<(), Unresolved> {
        if linework.marks.is_empty() {
            return Ok(());
        }
        let own = Placements::own(member)?;
        let world = self.placements.around(member)? * own;
        survey.tolerance = survey.tolerance.max(linework.tolerance);
        survey.breaklines += linework.lines;
        let mut previous = None;
        for mark in &linework.marks {
            // The position of a single point is often in its placement, so the annotation is the place to look.
            let place = if linework.marks.len() == 1 { member.into() } else { mark.place };
            let origin = Origin {
                place,
                product: member.record(),
                is_vertex: mark.role != Role::Point,
                written_height: if mark.at == DVec3::ZERO { own.translation.z } else { mark.at.z },
            };
            let point = survey.add_point(world.transform_point3(mark.at), origin, self.findings);
            if let (Role::Next, Some(from), Some(to)) = (mark.role, previous, point) {
                survey.segments.push(Segment {
                    ends: [from, to],
                    place: survey.place_of(from),
                    product: member.record(),
                });
            }
            previous = point;
        }
        Ok(())
    }
}

/// The group's survey annotations, and those nested in them.
fn members<'m>(
    group: Instance<'m>,
    groups: &Holdings<'m>,
    nests: &Holdings<'m>,
    budget: &mut Budget,
) -> Vec<Instance<'m>> {
    let mut seen = HashSet::default();
    let mut members: Vec<Instance> = groups.members_of(group).filter(|member| seen.insert(member.record())).collect();
    let mut next = 0;
    while let Some(parent) = members.get(next).copied()
        && budget.spend(1).is_ok()
    {
        members.extend(nests.members_of(parent).filter(|child| seen.insert(child.record())));
        next += 1;
    }
    members
}

fn report_gaps(survey: &Survey, gaps: &Gaps, findings: &mut Findings) {
    let total: usize = gaps.values().map(|(count, _)| count).sum();
    if total == 0 {
        return;
    }
    let reasons: Vec<String> = gaps.iter().map(|(gap, (count, _))| format!("{count} {}", gap.describe())).collect();
    let message =
        format!("the facetation leaves out all or part of {}: {}", amount(total, "member"), reasons.join(", "));
    let draft = survey.report_whole(findings, Rule::FACET_UNCHECKED, message).standing_for([total]);
    for (gap, (_, first)) in gaps {
        draft.related(*first, format!("a member {}", gap.describe()));
    }
}
