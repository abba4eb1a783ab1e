//! Which terrain a finding is shown on.

use std::cmp::Reverse;

use foldhash::HashSet;
use glam::DVec3;
use rayon::prelude::*;

use super::{Extent, Surface};
use crate::finding::Finding;

type PlanKey = [u64; 2];

pub fn position(finding: &Finding) -> Option<DVec3> {
    finding.position.map(DVec3::from).filter(|position| position.is_finite())
}

/// For each finding, the index of the surface that it is about, or else of the nearest. Each surface comes with the
/// extent from which that is measured. A finding with neither a position nor a terrain of its own has none.
pub fn homes(surfaces: &[(&Surface, Extent)], findings: &[&Finding]) -> Vec<Option<usize>> {
    let vertices = vertices_at_findings(surfaces, findings);
    findings.par_iter().map(|finding| home(finding, surfaces, &vertices)).collect()
}

fn plan_key(point: DVec3) -> PlanKey {
    [point.x.to_bits(), point.y.to_bits()]
}

/// The plan positions of findings at which a surface has a point, with that surface.
fn vertices_at_findings(surfaces: &[(&Surface, Extent)], findings: &[&Finding]) -> HashSet<(PlanKey, usize)> {
    let wanted: HashSet<PlanKey> = findings.iter().filter_map(|finding| position(finding)).map(plan_key).collect();
    let points = surfaces
        .iter()
        .enumerate()
        .flat_map(|(index, (surface, _))| surface.terrain.points.iter().map(move |point| (plan_key(*point), index)));
    points.filter(|(key, _)| wanted.contains(key)).collect()
}

/// In a group the product is an annotation, so the position decides, and of groups that share it the largest is taken.
fn home(finding: &Finding, surfaces: &[(&Surface, Extent)], vertices: &HashSet<(PlanKey, usize)>) -> Option<usize> {
    let (product, at) = (finding.product.as_ref().map(|product| product.instance), position(finding));
    let is_of_mesh = finding.rule.starts_with("tin/");
    let candidates = surfaces.iter().enumerate().filter_map(|(index, (surface, extent))| {
        let is_own = product.is_some() && surface.instance() == product;
        let has_vertex = at.is_some_and(|at| vertices.contains(&(plan_key(at), index)));
        // The bits of numbers that are not negative sort as the numbers do.
        let distance = at.map_or(0.0, |at| extent.plan_distance(at)).to_bits();
        let size = Reverse(surface.terrain.points.len());
        let rank = (!is_own, surface.is_mesh() != is_of_mesh, !has_vertex, distance, size);
        (is_own || at.is_some()).then_some((rank, index))
    });
    candidates.min().map(|(_, index)| index)
}
