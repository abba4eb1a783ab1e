//! Cycles in a directed graph.

use std::collections::VecDeque;

use foldhash::HashMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;

/// One cycle for each set of nodes that all reach each other: a shortest one, from the node with the least `key`.
pub fn shortest_cycles<N, E, K: Ord>(graph: &DiGraph<N, E>, key: impl Fn(&N) -> K) -> Vec<Vec<EdgeIndex>> {
    // This search needs no recursion, so a long chain cannot overflow the stack.
    let components = kosaraju_scc(graph);
    let mut component_of = vec![0; graph.node_count()];
    for (index, component) in components.iter().enumerate() {
        for node in component {
            component_of[node.index()] = index;
        }
    }
    let starts = components.iter().filter_map(|nodes| nodes.iter().min_by_key(|node| (key(&graph[**node]), **node)));
    starts.filter_map(|start| shortest_cycle(graph, *start, &component_of)).collect()
}

fn shortest_cycle<N, E>(graph: &DiGraph<N, E>, start: NodeIndex, component_of: &[usize]) -> Option<Vec<EdgeIndex>> {
    let mut reached_by = HashMap::default();
    let mut queue = VecDeque::from([start]);
    while !reached_by.contains_key(&start) {
        let mut edges: Vec<_> = graph.edges(queue.pop_front()?).collect();
        edges.sort_by_key(EdgeRef::id);
        for edge in edges {
            let target = edge.target();
            if component_of[target.index()] == component_of[start.index()] && !reached_by.contains_key(&target) {
                reached_by.insert(target, edge);
                queue.push_back(target);
            }
        }
    }
    let (mut cycle, mut node) = (vec![], start);
    while cycle.is_empty() || node != start {
        let edge = reached_by.get(&node)?;
        cycle.push(edge.id());
        node = edge.source();
    }
    cycle.reverse();
    Some(cycle)
}
