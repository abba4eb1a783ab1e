//! Draft and interim releases. Each has a table of its differences from an official one.

use std::sync::OnceLock;

use foldhash::HashSet;

use super::{Release, Schema, table};

macro_rules! tables {
    ($($name:literal => $file:literal,)*) => {
        [$(($name, include_str!(concat!("../../rules/schema/draft-", $file, ".txt")))),*]
    };
}

/// Oldest first.
const TABLES: [(&str, &str); 9] = tables! {
    "IFC4X1" => "ifc4x1",
    "IFC4X2" => "ifc4x2",
    "IFC4X3_RC1" => "ifc4x3_rc1",
    "IFC4X3_RC2" => "ifc4x3_rc2",
    "IFC4X3_RC3" => "ifc4x3_rc3",
    "IFC4X3_RC4" => "ifc4x3_rc4",
    "IFC4X3" => "ifc4x3",
    "IFC4X3_TC1" => "ifc4x3_tc1",
    "IFC4X3_ADD1" => "ifc4x3_add1",
};

/// Its position among the drafts, which are in the order of their publication.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Draft(usize);

impl Draft {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..TABLES.len()).map(Self)
    }

    pub fn named(identifier: &str) -> Option<Self> {
        TABLES.iter().position(|(name, _)| name.eq_ignore_ascii_case(identifier.trim())).map(Self)
    }

    /// How many releases apart two were published. `None` is the final release, which came after all.
    pub fn distance(self, other: Option<Self>) -> usize {
        self.0.abs_diff(other.map_or(TABLES.len(), |other| other.0))
    }

    pub fn schema(self) -> &'static Schema {
        static SCHEMAS: [OnceLock<Schema>; TABLES.len()] = [const { OnceLock::new() }; TABLES.len()];
        SCHEMAS[self.0].get_or_init(|| {
            let (name, differences) = TABLES[self.0];
            let base = differences.lines().find_map(|line| Release::named(line.strip_prefix("base ")?));
            let base = base.expect("a draft's table names its base");
            table::read(name, Release::Ifc4x3, base, merged(base.facts(), differences).into_iter())
        })
    }
}

/// The declarations of the base that the draft leaves as they are, and then the draft's own.
fn merged(base: &'static str, differences: &'static str) -> Vec<&'static str> {
    let declared = |line: &'static str| line.split(' ').nth(1).filter(|_| !line.starts_with([' ', '#']));
    let replaced: HashSet<&str> = differences.lines().filter_map(declared).collect();
    let (mut lines, mut is_kept) = (vec![], true);
    for line in base.lines() {
        if let Some(name) = declared(line) {
            is_kept = !replaced.contains(name);
        }
        if is_kept {
            lines.push(line);
        }
    }
    lines.extend(differences.lines().filter(|line| !line.starts_with("base ") && !line.starts_with("removed ")));
    lines
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schema::{Attribute, Entity};

    #[test]
    fn a_draft_has_its_own_entities_and_attributes() {
        let kerb = |name| Some(Draft::named(name)?.schema().entity(Entity::IfcKerb)?.attributes.last()?.name);
        assert_eq!(["IFC4X1", "ifc4x3_rc3"].map(kerb), [None, Some(Attribute::Mountable)]);
        assert!(Draft::all().all(|draft| draft.schema().is_a(Entity::IfcAlignment, Entity::IfcProduct)));
    }
}
