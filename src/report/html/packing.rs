//! A terrain as the page carries it: differences between neighbours, as variable-length numbers in Base64.
//!
//! `page/terrain.js` reads it back.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use glam::DVec3;
use serde::Serialize;

use super::thinning::{Lattice, thin};
use crate::finding::Terrain;
use crate::semantic::units::Units;

/// In metres. Coordinates are kept at least this finely.
const RESOLUTION: f64 = 1e-4;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct PackedTerrain {
    origin: [f64; 3],
    step: f64,
    /// Before thinning.
    all_points: usize,
    points: usize,
    triangles: usize,
    segments: usize,
    numbers: String,
}

impl PackedTerrain {
    /// The `centre` is a place among the points. The `foci` and the `budget` are as for [`thin`].
    pub fn new(terrain: &Terrain, units: &Units, centre: DVec3, foci: &[DVec3], budget: usize) -> Self {
        // With a power of ten and a whole origin, coordinates with few decimals come back as they were written.
        let lattice = Lattice { origin: centre.round(), step: 10_f64.powf(units.in_model(RESOLUTION).log10().floor()) };
        let thinned = thin(terrain, lattice, foci, budget);

        let mut numbers = Numbers::default();
        let mut last = DVec3::ZERO;
        for vertex in &thinned.vertices {
            let [x, y, z] = (vertex.at - last).to_array().map(zigzag);
            [x, y, z << 1 | u64::from(vertex.is_merged)].into_iter().for_each(|number| numbers.push(number));
            last = vertex.at;
        }
        numbers.push_shapes(&thinned.triangles);
        numbers.push_shapes(&thinned.segments);
        Self {
            origin: lattice.origin.to_array(),
            step: lattice.step,
            all_points: terrain.points.len(),
            points: thinned.vertices.len(),
            triangles: thinned.triangles.len(),
            segments: thinned.segments.len(),
            numbers: STANDARD.encode(numbers.0),
        }
    }
}

/// Counts 0, -1, 1, -2, 2 as 0, 1, 2, 3, 4.
fn zigzag(whole: f64) -> u64 {
    let number = whole as i64;
    (number << 1 ^ number >> 63) as u64
}

/// Seven bits to a byte, the lowest first. The high bit says that more follow.
#[derive(Default)]
struct Numbers(Vec<u8>);

impl Numbers {
    fn push(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    /// Each corner counts from the one before it, and each first corner from the last shape's first.
    fn push_shapes<const N: usize>(&mut self, sorted: &[[u32; N]]) {
        let mut last_first = 0;
        for corners in sorted {
            let mut last = std::mem::replace(&mut last_first, corners[0]);
            for corner in corners {
                self.push((corner - std::mem::replace(&mut last, *corner)).into());
            }
        }
    }
}
