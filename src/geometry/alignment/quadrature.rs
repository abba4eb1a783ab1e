//! Numerical integration.

use std::ops::{Add, Mul};

/// The positive nodes of the eight-point Gauss-Legendre rule, with their weights.
const NODES: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_3),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_5),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_3),
];

/// It is exact for polynomials up to degree 15.
pub fn integrate<T>(from: f64, to: f64, function: impl Fn(f64) -> T) -> T
where
    T: Default + Add<Output = T> + Mul<f64, Output = T>,
{
    let (middle, half) = (from.midpoint(to), (to - from) / 2.0);
    let mut sum = T::default();
    for (node, weight) in NODES {
        sum = sum + (function(middle - half * node) + function(middle + half * node)) * weight;
    }
    sum * half
}
