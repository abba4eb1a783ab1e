//! The stations of an alignment, from the Pset_Stationing of its referents.

use super::distance_of;
use crate::model::Instance;
use crate::schema::Entity;
use crate::semantic::properties::property;
use crate::semantic::structure::Relation;

/// From `distance` on, stations count from `station`.
#[derive(Debug, Clone, Copy)]
struct Origin {
    distance: f64,
    station: f64,
    is_increasing: bool,
}

/// By default, a station is the distance from the start.
#[derive(Debug, Default)]
pub(super) struct Stationing {
    /// The first referent with a station, and each station equation after it.
    origins: Vec<Origin>,
}

impl Stationing {
    /// It is `None` if no referent of the alignment has a station.
    pub fn of(alignment: Instance) -> Option<Self> {
        let mut marked = vec![];
        for referent in Relation::NESTING.members_of(alignment).filter(|member| member.is_a(Entity::IfcReferent)) {
            let value = |name| property(referent, "Pset_Stationing", name)?.values().next();
            let Some(station) = value("Station").and_then(|station| station.number()) else { continue };
            // Only the first, which marks the start, can do without a linear placement.
            let Some(distance) = distance_of(referent).or(marked.is_empty().then_some(0.0)) else { continue };
            let is_increasing = value("HasIncreasingStation").and_then(|rises| rises.boolean()).unwrap_or(true);
            marked.push((Origin { distance, station, is_increasing }, value("IncomingStation").is_some()));
        }
        marked.sort_by(|a, b| a.0.distance.total_cmp(&b.0.distance));
        let ((first, _), rest) = marked.split_first()?;
        let equations = rest.iter().filter(|(_, is_equation)| *is_equation).map(|(origin, _)| *origin);
        Some(Self { origins: std::iter::once(*first).chain(equations).collect() })
    }

    pub fn station(&self, distance: f64) -> f64 {
        let index = self.origins.partition_point(|origin| origin.distance <= distance).saturating_sub(1);
        self.origins.get(index).map_or(distance, |origin| {
            let travelled = distance - origin.distance;
            origin.station + if origin.is_increasing { travelled } else { -travelled }
        })
    }
}
