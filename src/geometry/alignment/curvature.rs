//! How the curvature of a segment changes along it. Positive curvature turns left.

use std::f64::consts::{PI, TAU};

#[derive(Debug, Clone)]
pub enum Curvature {
    Constant(f64),
    Transition(Transition),
    Spiral(Box<Spiral>),
}

impl Curvature {
    /// At a distance from the start of the segment.
    pub fn at(&self, distance: f64) -> f64 {
        match self {
            Self::Constant(curvature) => *curvature,
            Self::Transition(transition) => transition.curvature(distance),
            Self::Spiral(spiral) => spiral.curvature(distance),
        }
    }

    /// The change of direction from the start of the segment, in radians.
    pub fn turn(&self, distance: f64) -> f64 {
        match self {
            Self::Constant(curvature) => curvature * distance,
            Self::Transition(transition) => transition.turn(distance),
            Self::Spiral(spiral) => spiral.turn(distance),
        }
    }
}

/// The ways in which a transition goes from 0 to 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ease {
    Linear,
    Bloss,
    Helmert,
    Cosine,
    Sine,
    Viennese,
}

impl Ease {
    fn value(self, x: f64) -> f64 {
        match self {
            Self::Linear => x,
            Self::Bloss => x * x * (3.0 - 2.0 * x),
            Self::Helmert if x <= 0.5 => 2.0 * x * x,
            Self::Helmert => 1.0 - 2.0 * (1.0 - x).powi(2),
            Self::Cosine => (1.0 - (PI * x).cos()) / 2.0,
            Self::Sine => x - (TAU * x).sin() / TAU,
            Self::Viennese => x.powi(4) * (35.0 + x * (-84.0 + x * (70.0 - 20.0 * x))),
        }
    }

    /// The integral of the value from 0.
    fn integral(self, x: f64) -> f64 {
        match self {
            Self::Linear => x * x / 2.0,
            Self::Bloss => x.powi(3) * (1.0 - x / 2.0),
            Self::Helmert if x <= 0.5 => 2.0 / 3.0 * x.powi(3),
            Self::Helmert => x - 0.5 + 2.0 / 3.0 * (1.0 - x).powi(3),
            Self::Cosine => (x - (PI * x).sin() / PI) / 2.0,
            Self::Sine => x * x / 2.0 + ((TAU * x).cos() - 1.0) / (TAU * TAU),
            Self::Viennese => x.powi(5) * (7.0 + x * (-14.0 + x * (10.0 - 2.5 * x))),
        }
    }
}

/// A transition as design parameters give it: from one curvature to another, over a positive length.
#[derive(Debug, Clone, Copy)]
pub struct Transition {
    pub ease: Ease,
    pub from: f64,
    pub to: f64,
    pub length: f64,
    /// For a Viennese bend, the height of the centre of gravity times the change of the cant angle; otherwise 0.
    /// The track swings out by this much, so that it is the centre of gravity that follows the transition.
    pub sway: f64,
}

impl Transition {
    fn curvature(&self, distance: f64) -> f64 {
        let x = distance / self.length;
        let swing = 420.0 * (x * (1.0 - x)).powi(2) * (1.0 - 2.0 * x) / self.length.powi(2);
        self.from + (self.to - self.from) * self.ease.value(x) - self.sway * swing
    }

    fn turn(&self, distance: f64) -> f64 {
        let x = distance / self.length;
        let swing = 140.0 * (x * (1.0 - x)).powi(3) / self.length;
        self.from * distance + (self.to - self.from) * self.length * self.ease.integral(x) - self.sway * swing
    }
}

/// A stretch of a spiral whose curvature is a polynomial of the length from its origin, plus a wave.
#[derive(Debug, Clone, Default)]
pub struct Spiral {
    /// The factors of the powers 0 to 7.
    pub powers: [f64; 8],
    /// The amplitude of half a cosine wave over the stretch.
    pub cosine: f64,
    /// The amplitude of a whole sine wave over the stretch.
    pub sine: f64,
    /// Where the stretch starts, from the spiral's origin.
    pub start: f64,
    /// It is not 0. A negative stretch runs backwards.
    pub length: f64,
}

impl Spiral {
    fn curvature(&self, distance: f64) -> f64 {
        let along = self.start + distance * self.length.signum();
        let polynomial = self.powers.iter().rev().fold(0.0, |sum, factor| sum * along + factor);
        let phase = PI * along / self.length.abs();
        (polynomial + self.cosine * phase.cos() + self.sine * (2.0 * phase).sin()) * self.length.signum()
    }

    fn turn(&self, distance: f64) -> f64 {
        self.direction(self.start + distance * self.length.signum()) - self.direction(self.start)
    }

    fn direction(&self, along: f64) -> f64 {
        let mut direction = 0.0;
        for (power, factor) in self.powers.iter().enumerate().rev() {
            direction = (direction + factor / (power + 1) as f64) * along;
        }
        if self.cosine != 0.0 || self.sine != 0.0 {
            let rate = PI / self.length.abs();
            direction += (self.cosine * (rate * along).sin() - self.sine * (2.0 * rate * along).cos() / 2.0) / rate;
        }
        direction
    }
}
