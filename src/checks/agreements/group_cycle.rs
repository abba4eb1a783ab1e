//! No group contains itself.

use std::collections::VecDeque;

use foldhash::HashMap;

use crate::finding::Findings;
use crate::model::{Instance, Model, Place, abridge};
use crate::rules::Rule;
use crate::schema::{Attribute, Entity};
use crate::settings::Settings;
use crate::words::amount;

/// How many assignments of a circle are shown.
const STEPS_SHOWN: usize = 6;

/// One group being a member of another. Groups are positions in [`Graph::groups`].
#[derive(Clone, Copy)]
struct Membership {
    holder: usize,
    member: usize,
    place: Place,
}

/// The groups that hold a group or are held by one.
#[derive(Default)]
struct Graph<'m> {
    groups: Vec<Instance<'m>>,
    members: Vec<Vec<Membership>>,
}

pub fn check(model: &Model, settings: &Settings, findings: &mut Findings) {
    if !settings.is_on(Rule::MODEL_GROUP_CYCLE) {
        return;
    }
    let graph = Graph::of(model);
    let knots = graph.knots();
    let mut order: Vec<usize> = (0..graph.groups.len()).collect();
    // By GlobalId, so that the order of the file does not decide which group is reported.
    order.sort_by_cached_key(|group| (knots[*group], graph.groups[*group].global_id()));
    for knot in order.chunk_by(|a, b| knots[*a] == knots[*b]) {
        if let Some(circle) = graph.shortest_circle(knot[0], &knots) {
            report(&graph, knot[0], &circle, findings);
        }
    }
}

fn report(graph: &Graph, start: usize, circle: &[Membership], findings: &mut Findings) {
    let name = |group: usize| {
        let group = graph.groups[group];
        group.name().map_or(group.to_string(), |name| format!("'{}'", abridge(&name)))
    };
    let message = match circle.len() {
        ..=1 => format!("the group {} is a member of itself", name(start)),
        steps => format!("the group {} contains itself through {}", name(start), amount(steps - 1, "other group")),
    };
    let draft = findings.add(Rule::MODEL_GROUP_CYCLE, graph.groups[start], message);
    for step in circle.iter().take(STEPS_SHOWN) {
        draft.related(step.place, format!("{} holds {}", name(step.holder), name(step.member)));
    }
}

impl<'m> Graph<'m> {
    fn of(model: &'m Model<'m>) -> Self {
        let (mut graph, mut positions) = (Self::default(), HashMap::default());
        let mut position = |graph: &mut Self, group: Instance<'m>| {
            *positions.entry(group).or_insert_with(|| {
                graph.groups.push(group);
                graph.members.push(vec![]);
                graph.groups.len() - 1
            })
        };
        for assignment in model.instances_of(Entity::IfcRelAssignsToGroup) {
            let Some(holder) = assignment.get(Attribute::RelatingGroup).instance() else { continue };
            for reference in assignment.get(Attribute::RelatedObjects).items() {
                let Some(member) = reference.instance_of(Entity::IfcGroup) else { continue };
                let (holder, member) = (position(&mut graph, holder), position(&mut graph, member));
                graph.members[holder].push(Membership { holder, member, place: reference.into() });
            }
        }
        graph
    }

    /// For each group, a number that it shares with just those that it both contains and is contained in.
    /// This is Tarjan's search for strongly connected components, on a stack of its own.
    fn knots(&self) -> Vec<Option<usize>> {
        let mut knots = vec![None; self.groups.len()];
        // When a group was met, counted from 1, and the earliest group without a knot that it leads back to.
        let (mut met, mut earliest) = (vec![0; self.groups.len()], vec![0; self.groups.len()]);
        let (mut path, mut waiting, mut clock) = (vec![], vec![], 0);
        for start in 0..self.groups.len() {
            path.extend((met[start] == 0).then_some((start, 0)));
            while let Some((group, next)) = path.pop() {
                if met[group] == 0 {
                    clock += 1;
                    (met[group], earliest[group]) = (clock, clock);
                    waiting.push(group);
                }
                match self.members[group].get(next).map(|membership| membership.member) {
                    Some(member) if met[member] == 0 => path.extend([(group, next), (member, 0)]),
                    Some(member) => {
                        if knots[member].is_none() {
                            earliest[group] = earliest[group].min(earliest[member]);
                        }
                        path.push((group, next + 1));
                    }
                    None if earliest[group] == met[group] => {
                        while let Some(tied) = waiting.pop_if(|other| met[*other] >= met[group]) {
                            knots[tied] = Some(group);
                        }
                    }
                    None => {}
                }
            }
        }
        knots
    }

    fn shortest_circle(&self, start: usize, knots: &[Option<usize>]) -> Option<Vec<Membership>> {
        let mut reached_by: HashMap<usize, Membership> = HashMap::default();
        let mut queue = VecDeque::from([start]);
        while !reached_by.contains_key(&start) {
            for step in self.members[queue.pop_front()?].iter().filter(|step| knots[step.member] == knots[start]) {
                reached_by.entry(step.member).or_insert_with(|| {
                    queue.push_back(step.member);
                    *step
                });
            }
        }
        let earlier = |step: &&Membership| reached_by.get(&step.holder).filter(|_| step.holder != start);
        let mut circle: Vec<Membership> = std::iter::successors(reached_by.get(&start), earlier).copied().collect();
        circle.reverse();
        Some(circle)
    }
}
