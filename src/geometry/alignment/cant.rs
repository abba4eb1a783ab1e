//! The cant of a track.

use super::Curvature;

/// How a track lies at one distance.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Canting {
    /// Of the middle between the rails, above the vertical alignment.
    pub lift: f64,
    /// In radians. It is positive where the track leans to the left.
    pub tilt: f64,
}

#[derive(Debug, Clone)]
pub struct CantPiece {
    pub start: f64,
    pub length: f64,
    pub from: Canting,
    pub to: Canting,
    /// The cant changes as this curvature does. If that is constant, it changes evenly.
    pub law: Curvature,
}

impl CantPiece {
    /// At a distance along the alignment.
    pub fn at(&self, distance: f64) -> Canting {
        if self.length <= 0.0 {
            return self.from;
        }
        let along = (distance - self.start).clamp(0.0, self.length);
        let (first, last) = (self.law.at(0.0), self.law.at(self.length));
        let share = if first == last { along / self.length } else { (self.law.at(along) - first) / (last - first) };
        Canting {
            lift: self.from.lift + (self.to.lift - self.from.lift) * share,
            tilt: self.from.tilt + (self.to.tilt - self.from.tilt) * share,
        }
    }
}

#[derive(Debug)]
pub struct Cant(Vec<CantPiece>);

impl Cant {
    pub fn new(mut pieces: Vec<CantPiece>) -> Self {
        pieces.retain(|piece| piece.length > 0.0);
        pieces.sort_by(|a, b| a.start.total_cmp(&b.start));
        Self(pieces)
    }

    /// Beyond the ends, the first or last cant goes on.
    pub fn at(&self, distance: f64) -> Canting {
        let index = self.0.partition_point(|piece| piece.start < distance).saturating_sub(1);
        self.0.get(index).map(|piece| piece.at(distance)).unwrap_or_default()
    }
}
