//! An alignment as the page carries it. `page/routes.js` reads it back.

use serde::Serialize;

use super::packing::Numbers;
use super::thinning::Lattice;
use crate::finding::{Route, Sample};
use crate::model::abridge;
use crate::semantic::units::Units;
use crate::words::printable;

/// In metres. Coordinates and stations are kept at least this finely.
const RESOLUTION: f64 = 1e-4;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct PackedRoute {
    name: String,
    origin: [f64; 3],
    step: f64,
    samples: usize,
    /// For each sample its station, x, y and z, each from the one before, and then 1 if it has a height.
    numbers: String,
    horizontal_joints: Vec<f64>,
    vertical_joints: Vec<f64>,
}

pub fn is_drawable(route: &Route) -> bool {
    route.samples.len() > 1
        && route.samples.iter().all(|sample| sample.position.is_finite() && sample.station.is_finite())
}

impl PackedRoute {
    /// It keeps about `budget` samples at most, evenly spread, and the two ends.
    pub fn new(route: &Route, units: &Units, budget: usize) -> Self {
        let stride = route.samples.len().div_ceil(budget).max(1);
        let is_kept = |(index, _): &(usize, &Sample)| index % stride == 0 || index + 1 == route.samples.len();
        let samples: Vec<&Sample> = route.samples.iter().enumerate().filter(is_kept).map(|(_, it)| it).collect();
        let start = samples.first().map(|sample| sample.position).unwrap_or_default();
        let lattice = Lattice::new(start, units.in_model(RESOLUTION));

        let (mut numbers, mut last) = (Numbers::default(), [0.0; 4]);
        for sample in &samples {
            let at = lattice.snap(sample.position);
            let values = [lattice.steps(sample.station), at.x, at.y, at.z];
            values.iter().zip(last).for_each(|(value, before)| numbers.push_signed(value - before));
            numbers.push(sample.has_height.into());
            last = values;
        }
        let joints = |stations: &[f64]| stations.iter().copied().filter(|it| it.is_finite()).take(budget).collect();
        let name = route.product.name.as_deref().map_or_else(|| route.product.to_string(), |it| abridge(it).into());
        Self {
            name: printable(&name).into_owned(),
            origin: lattice.origin.to_array(),
            step: lattice.step,
            samples: samples.len(),
            numbers: numbers.text(),
            horizontal_joints: joints(&route.horizontal_joints),
            vertical_joints: joints(&route.vertical_joints),
        }
    }
}
