//! Required, optional or prohibited. The versions of IDS write that in different places.

use super::xml::{Element, check_case};
use crate::ids::flaw::{Flaws, code};
use crate::ids::specification::Cardinality;

const NAMES: [(&str, Cardinality); 3] =
    [("required", Cardinality::Required), ("optional", Cardinality::Optional), ("prohibited", Cardinality::Prohibited)];

pub fn of_specification(specification: &Element, flaws: &mut Flaws) -> Cardinality {
    let of_draft = occurs(specification, flaws);
    if of_draft.is_some() {
        let message = "`minOccurs` and `maxOccurs` on a specification are IDS 0.9";
        flaws.warn(specification.span, message, "move them to its `applicability`");
    }
    let current = specification.child("applicability").and_then(|applicability| occurs(applicability, flaws));
    current.or(of_draft).unwrap_or(Cardinality::Required)
}

pub fn of_facet(facet: &Element, flaws: &mut Flaws) -> Cardinality {
    let of_draft = occurs(facet, flaws);
    if let Some((name, _)) = NAMES.iter().find(|(_, cardinality)| Some(*cardinality) == of_draft) {
        flaws.warn(
            facet.span,
            "`minOccurs` and `maxOccurs` on a facet are IDS 0.9",
            format!("write cardinality=\"{name}\""),
        );
    }
    let Some(written) = facet.get("cardinality") else { return of_draft.unwrap_or(Cardinality::Required) };
    if let Some((name, cardinality)) = NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(written.text.trim())) {
        check_case(&written.text, name, written.span, flaws);
        return *cardinality;
    }
    let help = flaws.advice(&written.text, NAMES.map(|(name, _)| name), "write required, optional or prohibited");
    flaws.block(written.span, format!("there is no cardinality {}", code(&written.text)), help);
    Cardinality::Required
}

/// What `minOccurs` and `maxOccurs` say, if the element has either.
fn occurs(element: &Element, flaws: &mut Flaws) -> Option<Cardinality> {
    const HELP: &str = "IDS has 1 to unbounded for required, 0 to unbounded for optional, and 0 to 0 for prohibited";
    let (least, most) = (element.get("minOccurs"), element.get("maxOccurs"));
    let place = least.or(most)?.span;
    let counts = (least.map_or("1", |it| it.text.trim()), most.map_or("unbounded", |it| it.text.trim()));
    let message = format!("IDS cannot ask for {} to {} occurrences", code(counts.0), code(counts.1));
    let (name, cardinality) = match counts {
        ("1", "unbounded") => return Some(Cardinality::Required),
        ("0", "unbounded") => return Some(Cardinality::Optional),
        ("0", "0") => return Some(Cardinality::Prohibited),
        ("1", "1") => NAMES[0],
        ("0", "1") => NAMES[1],
        (_, "0") if least.is_none() => NAMES[2],
        _ => {
            flaws.block(place, message, HELP);
            return Some(Cardinality::Required);
        }
    };
    flaws.warn(place, format!("{message}, so this is read as {name}"), HELP);
    Some(cardinality)
}
