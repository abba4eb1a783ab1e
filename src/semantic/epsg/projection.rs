//! Between a map's metres and the latitude and longitude of WGS 84. The one place that names `proj4rs`.

use glam::DVec2;
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use super::globe::{Area, LatLon};

/// Far from its area a projection's formulas give numbers that mean nothing. Those do not lead back to within this
/// many metres of where they started.
const ROUND_TRIP: f64 = 1000.0;

/// Which way a system counts, and in which order.
#[derive(Clone, Copy)]
enum Axes {
    EastNorth,
    WestSouth,
    SouthWest,
}

#[derive(Clone)]
pub struct Projection {
    map: Proj,
    globe: Proj,
    axes: Axes,
    pub areas: Vec<Area>,
}

impl Projection {
    /// `definition` is in PROJ's notation, without the `+` signs and the `proj=` in front.
    pub(super) fn new(definition: &str, areas: Vec<Area>) -> Option<Self> {
        let (axes, words): (Vec<_>, Vec<_>) = definition.split_whitespace().partition(|word| word.starts_with("axis="));
        Some(Self {
            map: Proj::from_proj_string(&format!("+proj={}", words.join(" +"))).ok()?,
            globe: Proj::from_proj_string("+proj=longlat +datum=WGS84").ok()?,
            axes: match axes[..] {
                ["axis=wsu"] => Axes::WestSouth,
                ["axis=swu"] => Axes::SouthWest,
                _ => Axes::EastNorth,
            },
            areas,
        })
    }

    /// Metres east and north of a place.
    pub fn around(origin: LatLon, areas: Vec<Area>) -> Option<Self> {
        let definition = format!("stere lat_0={} lon_0={} datum=WGS84", origin.latitude, origin.longitude);
        origin.is_possible().then(|| Self::new(&definition, areas))?
    }

    /// Where eastings and northings are, unless that is nowhere on the earth.
    pub fn to_globe(&self, metres: DVec2) -> Option<LatLon> {
        // IFC does not say how westings and southings are written. The system's own way is tried first.
        let swapped = DVec2::new(metres.y, metres.x);
        let readings = match self.axes {
            Axes::EastNorth => return self.inverse(metres),
            Axes::WestSouth => [-metres, metres, -swapped],
            Axes::SouthWest => [-swapped, -metres, metres],
        };
        let places = readings.into_iter().filter_map(|at| self.inverse(at));
        places.min_by(|a, b| self.distance_outside(*a).total_cmp(&self.distance_outside(*b)))
    }

    fn inverse(&self, metres: DVec2) -> Option<LatLon> {
        if !metres.is_finite() || metres.length() > 1e8 {
            return None;
        }
        let (longitude, latitude) = transform_xy(&self.map, &self.globe, metres.x, metres.y).ok()?;
        let place = LatLon { latitude: latitude.to_degrees(), longitude: longitude.to_degrees() };
        (self.to_map(place)?.distance(metres) < ROUND_TRIP).then_some(place)
    }

    /// Eastings and northings in metres.
    pub fn to_map(&self, place: LatLon) -> Option<DVec2> {
        let place = Some(place).filter(|place| place.is_possible())?;
        let metres = transform_xy(&self.globe, &self.map, place.longitude.to_radians(), place.latitude.to_radians());
        metres.ok().map(DVec2::from).filter(|metres| metres.is_finite())
    }

    /// Whether eastings and northings are within so many metres of the area of use.
    pub fn is_in_area(&self, metres: DVec2, margin: f64) -> bool {
        self.to_globe(metres).is_some_and(|place| self.distance_outside(place) <= margin)
    }

    /// How far a place lies outside the area of use, in metres.
    pub fn distance_outside(&self, place: LatLon) -> f64 {
        self.areas.iter().map(|area| area.distance(place)).reduce(f64::min).unwrap_or(0.0)
    }
}
