//! What a report keeps of where the model is.

use std::fmt;

use serde::Serialize;

use crate::model::abridge;
use crate::semantic::georeferencing::MapTransform;

/// Where a model is on the earth, as far as it says so.
///
/// It displays as `EPSG:25832 (ETRS89 / UTM zone 32N), height datum DHHN2016, at 51.03281° N, 7.74926° E`.
/// The names may quote the model, control characters included.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Georeference {
    /// The name of the coordinate reference system, as the model gives it.
    pub system: Option<String>,
    /// The EPSG code in that name.
    pub epsg: Option<u32>,
    /// The name that the EPSG register gives that code.
    pub epsg_name: Option<String>,
    /// What heights are measured from. An EPSG code is replaced by its name.
    pub height_datum: Option<String>,
    /// Of the middle of the model, in degrees north.
    pub latitude: Option<f64>,
    /// Of the middle of the model, in degrees east.
    pub longitude: Option<f64>,
    /// Whether latitude and longitude are only what the site states, since the model has no position on a known map.
    pub is_from_site: bool,
    #[serde(skip)]
    pub(crate) to_map: Option<MapTransform>,
}

impl Georeference {
    /// Such as `EPSG:25832 (ETRS89 / UTM zone 32N)`.
    pub(crate) fn system_text(&self) -> Option<String> {
        let written = abridge(self.system.as_deref()?);
        Some(self.epsg_name.as_ref().map_or_else(|| written.to_string(), |name| format!("{written} ({name})")))
    }

    /// Such as `51.03281° N, 7.74926° E`.
    pub(crate) fn position_text(&self) -> Option<String> {
        let (latitude, longitude) = self.latitude.zip(self.longitude)?;
        let (north, east) = (if latitude < 0.0 { 'S' } else { 'N' }, if longitude < 0.0 { 'W' } else { 'E' });
        Some(format!("{:.5}° {north}, {:.5}° {east}", latitude.abs(), longitude.abs()))
    }
}

impl fmt::Display for Georeference {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.system_text().as_deref().unwrap_or("no coordinate reference system"))?;
        match &self.height_datum {
            Some(datum) => write!(formatter, ", height datum {}", abridge(datum))?,
            None if self.system.is_some() => formatter.write_str(", no height datum")?,
            None => {}
        }
        match self.position_text() {
            Some(position) if self.is_from_site => write!(formatter, ", site said to be at {position}"),
            Some(position) => write!(formatter, ", at {position}"),
            None => Ok(()),
        }
    }
}
