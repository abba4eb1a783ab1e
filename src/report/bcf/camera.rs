//! Where a viewpoint looks from. Lengths are in the model's unit.

use glam::{DAffine3, DMat3, DVec2, DVec3, dvec2};

/// In degrees, from the bottom of the picture to its top. BCF 2.1 allows 45 to 60.
pub const FIELD_OF_VIEW: u8 = 60;
/// Half the height of the picture, at a distance of 1.
pub const SPREAD: f64 = 0.577_350_269_189_625_8;
/// The cosine and the sine of an angle below the horizon: one for seeing over walls and banks, and one for facades.
pub const STEEP: DVec2 = dvec2(0.6, 0.8);
pub const FLAT: DVec2 = dvec2(0.8, 0.6);

#[derive(Debug, Clone, Copy)]
pub struct Camera {
    pub target: DVec3,
    pub distance: f64,
    /// The way it faces in plan, at unit length.
    pub heading: DVec2,
    /// [`STEEP`] or [`FLAT`].
    pub dip: DVec2,
}

impl Camera {
    /// Absurd coordinates would overflow on the way to the picture. Such a camera stands near the origin instead.
    pub fn within_reach(self) -> Self {
        let is_in_reach = self.target.length() + self.distance < 1e100;
        if is_in_reach { self } else { Self { target: DVec3::ZERO, distance: 1.0, ..self } }
    }

    pub fn direction(self) -> DVec3 {
        (self.heading * self.dip.x).extend(-self.dip.y)
    }

    pub fn up(self) -> DVec3 {
        (self.heading * self.dip.y).extend(self.dip.x)
    }

    pub fn eye(self) -> DVec3 {
        self.target - self.direction() * self.distance
    }

    /// From the world to coordinates that run right, down and away from the eye.
    pub fn to_view(self) -> DAffine3 {
        let axes = DMat3::from_cols(self.direction().cross(self.up()), -self.up(), self.direction());
        DAffine3::from_mat3(axes.transpose()) * DAffine3::from_translation(-self.eye())
    }
}
