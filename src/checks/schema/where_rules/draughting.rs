//! The annotations, dimensions and symbols of drawings, which only IFC2X3 has.

use super::{Operand, Subject, Verdict, Violation};
use crate::schema::Attribute::*;
use crate::schema::Entity::{self, *};

requirements! {
    IfcAnnotationCurveOccurrence[WR31] => |it| it.get(Item)?.must_be(&[IfcCurve]);
    IfcAnnotationFillAreaOccurrence[WR31] => |it| it.get(Item)?.must_be(&[IfcAnnotationFillArea]);
    IfcAnnotationSymbolOccurrence[WR31] => |it| it.get(Item)?.must_be(&[IfcDefinedSymbol]);
    IfcAnnotationTextOccurrence[WR31] => |it| it.get(Item)?.must_be(&[IfcTextLiteral]);
    IfcAnnotationSurfaceOccurrence[WR31] => |it| it.get(Item)?.must_be(&[
        IfcSurface, IfcFaceBasedSurfaceModel, IfcShellBasedSurfaceModel, IfcSolidModel,
    ]);
    IfcAnnotationSurface[WR01] => |it| it.get(Item)?.must_be(&[
        IfcSurface, IfcFaceBasedSurfaceModel, IfcShellBasedSurfaceModel, IfcSolidModel, IfcBooleanResult,
        IfcCsgPrimitive3D,
    ]);

    IfcDimensionCalloutRelationship[WR11] => |it| it.get(Name)?.must_be_among(&["primary", "secondary"]);
    IfcDimensionCalloutRelationship[WR12] IfcDimensionPair[WR12]
        => |it| it.get(RelatingDraughtingCallout)?.must_be(DIMENSIONS);
    IfcDimensionCalloutRelationship[WR13]
        => |it| it.get(RelatedDraughtingCallout)?.must_not_be(&[IfcDimensionCurveDirectedCallout]);
    IfcDimensionPair[WR11] => |it| it.get(Name)?.must_be_among(&["chained", "parallel"]);
    IfcDimensionPair[WR13] => |it| it.get(RelatedDraughtingCallout)?.must_be(DIMENSIONS);

    IfcDimensionCurve[WR51] => is_in_a_callout;
    IfcDimensionCurve[WR52] => has_one_terminator_per_end;
    IfcDimensionCurve[WR53] => |it| it.must_be_used_only_by(AnnotatedBySymbols, &[IfcDimensionCurveTerminator]);
    IfcDimensionCurveTerminator[WR61] => |it| it.get(AnnotatedCurve)?.must_be(&[IfcDimensionCurve]);
    IfcDimensionCurveDirectedCallout[WR41] => |it| has_one_dimension_curve(it.get(Contents)?);
    IfcDimensionCurveDirectedCallout[WR42] => |it| it.get(Contents)?.must_hold_at_most(2, &[IfcProjectionCurve]);
    IfcStructuredDimensionCallout[WR31] => |it| it.get(Contents)?.each(|content| content.inside(names_its_role));

    IfcDraughtingPreDefinedTextFont[WR31]
        => |it| it.get(Name)?.must_be_among(&["ISO 3098-1 font A", "ISO 3098-1 font B"]);
    IfcPreDefinedDimensionSymbol[WR31] => |it| it.get(Name)?.must_be_among(&[
        "arc length", "conical taper", "counterbore", "countersink", "depth", "diameter", "plus minus", "radius",
        "slope", "spherical diameter", "spherical radius", "square",
    ]);
    IfcPreDefinedPointMarkerSymbol[WR31]
        => |it| it.get(Name)?.must_be_among(&["asterisk", "circle", "dot", "plus", "square", "triangle", "x"]);
    IfcPreDefinedTerminatorSymbol[WR31] => |it| it.get(Name)?.must_be_among(&[
        "blanked arrow", "blanked box", "blanked dot", "dimension origin", "filled arrow", "filled box", "filled dot",
        "integral symbol", "open arrow", "slash", "unfilled arrow",
    ]);
}

const DIMENSIONS: &[Entity] = &[IfcAngularDimension, IfcDiameterDimension, IfcLinearDimension, IfcRadiusDimension];

fn is_in_a_callout(curve: Subject) -> Verdict {
    let is_unused = curve.instance.referrers(IfcDraughtingCallout, Contents).next().is_none();
    (is_unused && curve.knows_all(IfcDraughtingCallout)).then(|| {
        Violation::new(curve, "this dimension curve is in no callout", "add it to the Contents of a dimension")
    })
}

fn has_one_terminator_per_end(curve: Subject) -> Verdict {
    [("ORIGIN", "terminators at its origin"), ("TARGET", "terminators at its target")].into_iter().find_map(
        |(role, what)| {
            let at_end = curve.inverse(AnnotatedBySymbols).filter(|symbol| symbol.enumeration(Role) == Some(role));
            curve.must_have_at_most_one(at_end, what)
        },
    )
}

fn has_one_dimension_curve(contents: Operand) -> Verdict {
    if contents.members().all(|content| content.subject().is_some_and(|it| !it.is_a(IfcDimensionCurve))) {
        return Some(Violation::new(contents, "Contents holds no IfcDimensionCurve, but must hold one", "add one"));
    }
    contents.must_hold_at_most(1, &[IfcDimensionCurve])
}

fn names_its_role(content: Subject) -> Verdict {
    let name = content.get(Name).filter(|_| content.is_a(IfcAnnotationTextOccurrence))?;
    name.must_be_among(&["dimension value", "tolerance value", "unit text", "prefix text", "suffix text"])
}
