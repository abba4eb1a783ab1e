//! No product or building lies many kilometres from the rest of the model.

use std::cell::LazyCell;

use foldhash::HashSet;

use crate::finding::{Findings, Product};
use crate::model::Instance;
use crate::rules::Rule;
use crate::schema::Entity;
use crate::semantic::georeferencing::{Location, Part};
use crate::semantic::structure::{Relation, ancestors};
use crate::settings::Settings;
use crate::words::amount;

/// A model in more parts than this is scattered on purpose, unless most of it is in one.
const FEW: usize = 3;
/// Within so many metres of the origin, a part is taken to have stayed there.
const AT_ORIGIN: f64 = 1000.0;

/// `doubled` has the indexes of the parts that are apart because they have the offset twice.
pub fn check(location: &Location, doubled: &[usize], settings: &Settings, findings: &mut Findings) {
    let is_judged = |index: &usize| doubled.binary_search(index).is_err();
    let parts: Vec<&Part> = (0..location.parts.len()).filter(is_judged).map(|index| &location.parts[index]).collect();
    let [main, others @ ..] = &parts[..] else { return };
    let size = |part: &&Part| part.anchors.len();
    let is_scattered =
        parts.len() > FEW && parts.iter().map(size).max() < Some(parts.iter().map(size).sum::<usize>() / 2);
    if others.is_empty() || is_scattered {
        return;
    }
    // A long railway has its parts further apart than a house has.
    let length = (main.bounds.high - main.bounds.low).truncate().length();
    let spokesman = main.spokesman().product;
    let in_main: LazyCell<HashSet<Instance>, _> =
        LazyCell::new(|| main.anchors.iter().filter_map(|anchor| building_of(anchor.product)).collect());
    let is_reported = |part: &Part| settings.is_on(Rule::FACET_OUTLIER) && is_stray_survey_point(part, main);
    for part in others.iter().filter(|part| part.distance(main) > length && !is_reported(part)) {
        let is_not_in_main = |building: &_| !in_main.contains(building);
        report(part, main, spokesman, only_building(part).filter(is_not_in_main), findings);
    }
}

fn building_of(product: Instance) -> Option<Instance> {
    ancestors(product).find(|holder| holder.is_a(Entity::IfcBuilding))
}

/// The building that holds all of a part's products, if there are several.
fn only_building<'m>(part: &Part<'m>) -> Option<Instance<'m>> {
    let building = building_of(part.anchors.get(1)?.product)?;
    part.anchors.iter().all(|anchor| building_of(anchor.product) == Some(building)).then_some(building)
}

/// A lone member of a group of survey points, which is judged with that survey.
fn is_stray_survey_point(part: &Part, main: &Part) -> bool {
    let [anchor] = part.anchors[..] else { return false };
    let is_grouped = Relation::GROUPING.holders_of(anchor.product).next().is_some();
    anchor.is_terrain && anchor.product.is_a(Entity::IfcAnnotation) && is_grouped && main.has_terrain()
}

fn report<'m>(
    part: &Part<'m>,
    main: &Part<'m>,
    rest: Instance<'m>,
    building: Option<Instance<'m>>,
    findings: &mut Findings,
) {
    let anchor = part.spokesman();
    let units = anchor.product.model().units();
    let subject = match (building, part.anchors.len() - 1) {
        (Some(building), _) => format!("{} lies", Product::of(building)),
        (None, 0) => format!("{} lies", Product::of(anchor.product)),
        (None, more) => format!("{} and {} lie", Product::of(anchor.product), amount(more, "more product")),
    };
    let [here, there] = [part, main].map(|part| units.position(&part.position.truncate().round().to_array()));
    let message = format!(
        "{subject} at {here}, {} from {}, which is at {there}",
        units.length(part.distance(main)),
        if main.has_terrain() && !part.has_terrain() { "the terrain" } else { "the rest of the model" },
    );
    let is_at_origin = |part: &Part| part.position.truncate().length() * units.metres < AT_ORIGIN;
    let swapped = part.position.truncate().to_array();
    let is_swapped = main.position.truncate().distance([swapped[1], swapped[0]].into()) * units.metres < AT_ORIGIN;
    let help = match (is_at_origin(part), is_at_origin(main)) {
        (true, _) => "it has stayed at the origin: place it in the same coordinates as the rest, or delete it",
        (_, true) => "the rest is at the origin: place both in the same coordinates, or delete this",
        _ if is_swapped => "swap its x and y coordinates, which brings it to the rest",
        _ => "move it to its place, or delete it",
    };
    let culprit = building.unwrap_or(anchor.product);
    findings
        .add(Rule::GEOREF_DETACHED, culprit, message)
        .help(help)
        .product(culprit)
        .position(anchor.position)
        .related(rest, "this is among the rest");
}
