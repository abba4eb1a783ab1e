//! The order in which points go into a triangulation.
//!
//! Points are added in rounds, each a random sample several times larger than the one before, and within a round
//! each next to the last. That keeps both the search for a point's triangle and the repairs around it short, whatever
//! the shape of the survey. It is nearly twice as fast as the triangulator's own bulk load, which sweeps in circles.

use glam::{DVec2, DVec3};

/// Each round is two to this power times as large as the one before.
const GROWTH_BITS: u32 = 4;
/// So few points need no order among them, and so many are worth a thread.
const FEW: usize = 6;
const MANY: usize = 20_000;

/// A point in plan, and its index.
pub(super) type Entry = (DVec2, u32);

/// The order depends only on the points and their indexes.
pub(super) fn insertion_order(points: &[DVec3]) -> Vec<Entry> {
    // While all its points are on one line, the triangulator takes linear time for each more.
    let first = spanning_triangle(points).map_or(vec![], Vec::from);
    let mut rounds: Vec<Vec<Entry>> = vec![vec![]; (u64::BITS / GROWTH_BITS + 1) as usize];
    rounds[0].reserve_exact(points.len());
    for (point, index) in points.iter().zip(0..).filter(|(_, index)| !first.contains(index)) {
        rounds[(scrambled(index).leading_zeros() / GROWTH_BITS) as usize].push((point.truncate(), index));
    }
    rounds.iter_mut().for_each(|round| arrange(round, DVec2::ONE));
    let first = first.into_iter().map(|index| (points[index as usize].truncate(), index));
    let earlier: Vec<Entry> = first.chain(rounds.drain(1..).rev().flatten()).collect();
    let mut order = rounds.pop().unwrap_or_default();
    order.splice(0..0, earlier);
    order
}

fn scrambled(index: u32) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let once = (u64::from(index) + 1).wrapping_mul(ODD);
    (once ^ once >> 32).wrapping_mul(ODD)
}

/// The first and the last point, and the one furthest from the line through them.
fn spanning_triangle(points: &[DVec3]) -> Option<[u32; 3]> {
    let [first, between @ .., last] = points else { return None };
    let offset = |point: &DVec3| (*last - *first).truncate().perp_dot((*point - *first).truncate()).abs();
    let (_, apex) = between.iter().map(offset).zip(1..).max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some([0, points.len() as u32 - 1, apex])
}

/// Halves the points across their longer extent, again and again. `heading` says which way each axis is travelled.
fn arrange(entries: &mut [Entry], heading: DVec2) {
    if entries.len() <= FEW {
        return;
    }
    let sample = entries.iter().step_by(entries.len() / 32 + 1);
    let (low, high) =
        sample.fold((DVec2::MAX, DVec2::MIN), |(low, high), (point, _)| (low.min(*point), high.max(*point)));
    let (count, is_wide) = (entries.len(), high.x - low.x > high.y - low.y);
    let axis = heading * if is_wide { DVec2::X } else { DVec2::Y };
    entries.select_nth_unstable_by(count / 2, |a, b| a.0.dot(axis).total_cmp(&b.0.dot(axis)));
    let (near, far) = entries.split_at_mut(count / 2);
    // Turning back on the other axis starts the second half near where the first one ends.
    let turned = heading * if is_wide { DVec2::new(1.0, -1.0) } else { DVec2::new(-1.0, 1.0) };
    if count > MANY {
        rayon::join(|| arrange(near, heading), || arrange(far, turned));
    } else {
        arrange(near, heading);
        arrange(far, turned);
    }
}
