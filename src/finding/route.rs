//! What a report keeps of alignments, to draw them in plan and in long section.

use glam::DVec3;

use super::Product;

/// The course of one alignment, in world coordinates and the model's length unit.
#[derive(Debug, Clone)]
pub(crate) struct Route {
    /// The alignment, with its name.
    pub product: Product,
    /// By rising station, close enough for straight lines between them. Each joint has one.
    pub samples: Vec<Sample>,
    /// The stations at which horizontal segments meet, rising, without the two ends.
    pub horizontal_joints: Vec<f64>,
    /// Likewise for vertical segments.
    pub vertical_joints: Vec<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Sample {
    /// The alignment's start station, plus the distance along it in plan.
    pub station: f64,
    pub position: DVec3,
    /// Whether a vertical layout or a 3D curve gives the height here. If not, it is that of the alignment's placement.
    pub has_height: bool,
}
