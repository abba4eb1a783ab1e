//! Chooses the schema through which a file is read.

use crate::schema::{Entity, Release};
use crate::step::{File, Node};

/// How a file relates to the schema through which it is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Official,
    /// A draft or interim release, read with the nearest official layout.
    Unofficial,
    /// The header names no schema, so the release that fits the instances best is used.
    Guessed,
    /// The header names a schema that is not IFC. No instance is readable.
    Foreign,
}

/// How many records a guess looks at.
const SAMPLE: usize = 20_000;

pub(super) fn of(file: &File) -> (Release, Standing) {
    let Some(identifier) = file.schema_identifier().and_then(Node::text).filter(|name| !name.trim().is_empty()) else {
        let best =
            [Release::Ifc2x3, Release::Ifc4x3, Release::Ifc4].into_iter().max_by_key(|release| fit(file, *release));
        return (best.unwrap_or(Release::Ifc4), Standing::Guessed);
    };
    match Release::nearest(&identifier) {
        Some(release) if identifier.trim().eq_ignore_ascii_case(release.name()) => (release, Standing::Official),
        Some(release) => (release, Standing::Unofficial),
        None => (Release::Ifc4, Standing::Foreign),
    }
}

fn fit(file: &File, release: Release) -> usize {
    let fits = |head: Node| {
        let entity = release.schema().entity(Entity::from_name(head.keyword_text()?)?)?;
        (entity.attributes.len() == head.inner()?.members().count()).then_some(())
    };
    file.records().step_by(file.records().len() / SAMPLE + 1).filter_map(|record| fits(file.head(record))).count()
}

/// The unknown keywords of instances that have a product's shape. Drafts have products that were later renamed, and
/// their surveys and meshes are checked all the same.
pub(super) fn draft_products(file: &File, is_unknown: impl Fn(usize) -> bool) -> Vec<usize> {
    const REPRESENTATION: usize = 6;
    let product = |head: Node| {
        let keyword = head.keyword().map(|keyword| keyword.get()).filter(|keyword| is_unknown(*keyword))?;
        let shape = file.head(head.inner()?.member(REPRESENTATION)?.reference()?);
        (shape.keyword_text() == Some("IFCPRODUCTDEFINITIONSHAPE")).then_some(keyword)
    };
    file.records().filter_map(|record| product(file.head(record))).collect()
}
