//! A site's latitude and longitude are possible, and agree with where the model lands on the map.

use glam::{DVec2, DVec3};

use super::remedy;
use super::wording::kilometres;
use crate::finding::Findings;
use crate::geometry::Bounds;
use crate::rules::{Rule, Threshold};
use crate::schema::Attribute;
use crate::semantic::epsg::LatLon;
use crate::semantic::extent::Extents;
use crate::semantic::georeferencing::{Conversion, Location, Reading, Site};
use crate::semantic::placement::Placements;
use crate::settings::Settings;
use crate::words::decimal;

/// A model may reach a site that is up to so many metres from its products' first points, so its shapes are read.
const LONGEST: f64 = 500_000.0;
/// With how many parts each of several sites is compared.
const PARTS: usize = 256;
/// For how many sites other systems are searched.
const SEARCHED: usize = 3;

pub fn check_range(location: &Location, findings: &mut Findings) {
    for site in location.sites.iter().filter(|site| !site.place.is_possible()) {
        let (attribute, name, degrees, most) = if site.place.latitude.abs() > 90.0 {
            (Attribute::RefLatitude, "latitude", site.place.latitude, 90)
        } else {
            (Attribute::RefLongitude, "longitude", site.place.longitude, 180)
        };
        let message = format!("the site's {name} is {}°, but none is beyond {most}°", decimal(degrees, 5));
        let help = match (site.place.swapped(), location.on_earth()) {
            (swapped, _) if swapped.is_possible() => {
                format!("see whether RefLatitude and RefLongitude are swapped, which gives {swapped}")
            }
            (_, Some(landing)) => format!("set the site's location to {landing}, where the model lands on the map"),
            _ => "give degrees, minutes and seconds, negative for south and west".into(),
        };
        findings.add(Rule::GEOREF_SITE_POSITION, site.instance.get(attribute), message).help(help);
    }
}

pub fn check_distance(location: &Location, settings: &Settings, findings: &mut Findings) {
    let near = settings.threshold(Threshold::GEOREF_SITE_POSITION_DISTANCE);
    let (Some(conversion), Some(reading), Some(position), Some(landing)) =
        (location.conversion, location.reading(), location.position, location.on_earth())
    else {
        return;
    };
    let mut reach = Reach { location, reading, near, placements: Placements::default(), bounds: None };
    let possible = location.sites.iter().filter(|site| site.place.is_possible());
    let astray = possible.filter(|site| site.place.distance(landing) > near && !reach.includes(**site));
    for (index, site) in astray.enumerate() {
        let distance = kilometres(site.place.distance(landing));
        let mut message = format!(
            "the site says that it is at {}, but the model lands {distance} from there, at {landing}",
            site.place
        );
        let slip = site_slip(*site, landing, near)
            .or_else(|| (index < SEARCHED).then(|| map_slip(*site, conversion, reading, position, near))?);
        message.extend(slip.as_ref().map(|slip| format!("; {}", slip.remark)));
        let help = slip.map_or_else(|| either_way(*site, reading, landing), |slip| slip.help);
        findings
            .add(Rule::GEOREF_SITE_POSITION, site.instance.get(Attribute::RefLatitude), message)
            .help(help)
            .related(conversion.offset_values()[0], "the position on the map");
    }
}

/// Where a model is, beyond its middle.
struct Reach<'l, 'm> {
    location: &'l Location<'m>,
    reading: &'l Reading,
    near: f64,
    placements: Placements,
    /// Around the whole main part, once that is needed.
    bounds: Option<Bounds>,
}

impl<'m> Reach<'_, 'm> {
    /// IFC gives the latitude and longitude of a site's origin, and people those of any point on it.
    fn includes(&mut self, site: Site<'m>) -> bool {
        let origin = self.placements.world(site.instance).ok().and_then(|it| self.reading.on_earth(it.translation));
        if origin.is_some_and(|origin| origin.distance(site.place) <= self.near) {
            return true;
        }
        let Some(main) = self.location.parts.first() else { return false };
        let Some(on_map) = self.reading.projection.as_ref().and_then(|it| it.to_map(site.place)) else { return false };
        let reading = self.reading;
        let distance = |bounds: Bounds| {
            let bounds = bounds.transformed(reading.frame)?;
            Some((bounds.low.truncate() - on_map).max(on_map - bounds.high.truncate()).max(DVec2::ZERO).length())
        };
        // One of several sites may be that of another part.
        let parts = self.location.parts.iter().take(if self.location.sites.len() > 1 { PARTS } else { 1 });
        if parts.filter_map(|part| distance(part.bounds)).any(|distance| distance <= self.near) {
            return true;
        }
        if distance(main.bounds).is_none_or(|distance| distance > LONGEST) {
            return false;
        }
        let whole = *self.bounds.get_or_insert_with(|| main.measure(&mut Extents::new(site.instance.model())));
        distance(whole).is_some_and(|distance| distance <= self.near)
    }
}

struct Slip {
    remark: String,
    help: String,
}

/// A cause in the site's own values.
fn site_slip(site: Site, landing: LatLon, near: f64) -> Option<Slip> {
    let LatLon { latitude, longitude } = site.place;
    let changes = [
        (site.place.swapped(), "its latitude and longitude are swapped"),
        (LatLon { latitude, longitude: -longitude }, "its longitude has the wrong sign"),
        (LatLon { latitude: -latitude, longitude }, "its latitude has the wrong sign"),
    ];
    let changed = || changes.into_iter().find(|(place, _)| place.is_possible() && place.distance(landing) <= near);
    let remark = match site.default_of() {
        Some(whose) => format!("the site has {whose}"),
        None => changed()?.1.into(),
    };
    Some(Slip { remark, help: format!("set the site's location to {landing}") })
}

/// A cause in the conversion or its system.
fn map_slip(site: Site, conversion: Conversion, reading: &Reading, position: DVec3, near: f64) -> Option<Slip> {
    if let Some(remedy) = remedy::find(conversion, reading, position, |place| place.distance(site.place) <= near) {
        return Some(Slip { remark: format!("they agree if {}", remedy.condition), help: remedy.help });
    }
    let systems = remedy::other_systems(conversion, reading, position, site.place, near)?;
    Some(Slip { remark: format!("they agree in {systems}"), help: "see whether the EPSG code is the right one".into() })
}

fn either_way(site: Site, reading: &Reading, landing: LatLon) -> String {
    let is_in_area = reading.projection.as_ref().is_some_and(|it| it.distance_outside(site.place) == 0.0);
    match remedy::on_map(reading, site.place).filter(|_| is_in_area) {
        Some(on_map) => format!("set the site's location to {landing}, or move the model to {on_map} on the map"),
        None => format!("set the site's location to {landing}, or correct the EPSG code and the position on the map"),
    }
}
