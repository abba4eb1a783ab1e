//! The key `terrain` of a settings file: what belongs to one surface.

use serde::Deserialize;

use super::config::List;
use crate::settings::TerrainSettings;

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default, expecting = "`separate_subgroups` or `not_ground`")]
pub(super) struct TerrainKeys {
    separate_subgroups: Option<bool>,
    not_ground: NotGroundKeys,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default, expecting = "patterns under `name`, `type`, `group` or `layer`")]
struct NotGroundKeys {
    name: List<String>,
    r#type: List<String>,
    group: List<String>,
    layer: List<String>,
}

impl TerrainKeys {
    /// The patterns of an override add to those before it.
    pub fn apply(&self, settings: &mut TerrainSettings) {
        settings.separates_subgroups = self.separate_subgroups.unwrap_or(settings.separates_subgroups);
        settings.not_ground.names.extend_from_slice(&self.not_ground.name.0);
        settings.not_ground.types.extend_from_slice(&self.not_ground.r#type.0);
        settings.not_ground.groups.extend_from_slice(&self.not_ground.group.0);
        settings.not_ground.layers.extend_from_slice(&self.not_ground.layer.0);
    }
}
