//! The nearest of many points.

use glam::DVec3;
use rstar::RTree;
use rstar::primitives::GeomWithData;

pub struct NearestPoints(RTree<GeomWithData<[f64; 3], u32>>);

impl NearestPoints {
    /// The points must be finite.
    pub fn new(points: &[DVec3]) -> Self {
        let mut entries: Vec<_> =
            points.iter().zip(0..).map(|(point, index)| GeomWithData::new(point.to_array(), index)).collect();
        // Sorting makes the choice among equally near points independent of their order, and lets copies go.
        entries.sort_unstable_by(|a, b| {
            (a.geom(), a.data).partial_cmp(&(b.geom(), b.data)).unwrap_or(std::cmp::Ordering::Equal)
        });
        entries.dedup_by_key(|entry| *entry.geom());
        Self(RTree::bulk_load(entries))
    }

    /// The index of the nearest point in 3D, and its distance.
    pub fn to(&self, point: DVec3) -> Option<(u32, f64)> {
        self.0
            .nearest_neighbor(point.to_array())
            .map(|nearest| (nearest.data, point.distance((*nearest.geom()).into())))
    }
}
