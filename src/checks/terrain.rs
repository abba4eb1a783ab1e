//! Runs the families `survey`, `facet` and `tin` together, since some of their rules compare one surface with another.

use super::survey::Survey;
use super::{Checked, facet, survey, tin};
use crate::finding::Terrain;
use crate::model::{Instance, Model, Place};
use crate::semantic::terrain::terrain_meshes;
use crate::settings::Settings;

/// A facetted survey or a terrain mesh, for the rules that compare it with something.
pub struct Surface<'m> {
    /// The product or group of a survey, or the item of a mesh.
    pub subject: Instance<'m>,
    pub product: Option<Instance<'m>>,
    pub terrain: Terrain,
    /// Of a survey in a model with meshes: where each point is written, unless a rule has taken it for a blunder.
    pub sound_points: Vec<Option<Place>>,
    /// False if its placement cannot be worked out, so that its points are as written.
    pub is_placed: bool,
}

#[derive(Default)]
pub struct Examined<'m> {
    pub checked: Checked,
    pub surfaces: Vec<Surface<'m>>,
}

impl Examined<'_> {
    pub fn merged(mut self, other: Self) -> Self {
        self.surfaces.extend(other.surfaces);
        Self { checked: self.checked.merged(other.checked), surfaces: self.surfaces }
    }
}

pub fn check<'m>(model: &'m Model<'m>, settings: &'m Settings) -> Checked {
    let not_ground = settings.terrain.not_ground.records(model);
    let needs_surfaces = settings.keeps_terrain || settings.is_family_on("facet") || settings.is_family_on("tin");
    let meshes = needs_surfaces.then(|| terrain_meshes(model));
    let has_meshes = meshes.as_ref().is_some_and(|found| !found.meshes.is_empty());
    let facet = |survey: &Survey<'m>| {
        if needs_surfaces { facet::check(survey, settings, has_meshes) } else { Examined::default() }
    };
    let (surveys, meshes) = rayon::join(
        || survey::check(model, settings, &not_ground, facet),
        || meshes.map_or_else(Examined::default, |meshes| tin::check(model, meshes, settings, &not_ground)),
    );
    let mut checked = surveys.checked.merged(meshes.checked);
    tin::check_against_surveys(&meshes.surfaces, &surveys.surfaces, settings, &mut checked.findings);
    let surfaces: Vec<Surface> = surveys.surfaces.into_iter().chain(meshes.surfaces).collect();
    checked.summary.accuracy = facet::check_accuracy(model, &surfaces, settings, &mut checked.findings);
    if settings.keeps_terrain {
        checked.summary.terrain = surfaces.into_iter().map(|surface| surface.terrain).collect();
    }
    checked
}
