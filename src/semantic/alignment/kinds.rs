//! The kinds of layouts and segments, with their names and the entities that draw them.

use crate::geometry::alignment::Ease;
use crate::model::Instance;
use crate::schema::{Attribute, Entity};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LayoutKind {
    Horizontal,
    Vertical,
    Cant,
}

impl LayoutKind {
    pub const ALL: [Self; 3] = [Self::Horizontal, Self::Vertical, Self::Cant];

    /// The kind of layout that a curve draws.
    pub fn of_curve(curve: Instance) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| curve.entity() == kind.curve_entity())
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Horizontal => "horizontal",
            Self::Vertical => "vertical",
            Self::Cant => "cant",
        }
    }

    pub fn entity(self) -> Entity {
        match self {
            Self::Horizontal => Entity::IfcAlignmentHorizontal,
            Self::Vertical => Entity::IfcAlignmentVertical,
            Self::Cant => Entity::IfcAlignmentCant,
        }
    }

    pub fn parameters_entity(self) -> Entity {
        match self {
            Self::Horizontal => Entity::IfcAlignmentHorizontalSegment,
            Self::Vertical => Entity::IfcAlignmentVerticalSegment,
            Self::Cant => Entity::IfcAlignmentCantSegment,
        }
    }

    pub fn curve_entity(self) -> Entity {
        match self {
            Self::Horizontal => Entity::IfcCompositeCurve,
            Self::Vertical => Entity::IfcGradientCurve,
            Self::Cant => Entity::IfcSegmentedReferenceCurve,
        }
    }

    /// Of its design parameters.
    pub fn length_attribute(self) -> Attribute {
        if self == Self::Horizontal { Attribute::SegmentLength } else { Attribute::HorizontalLength }
    }
}

/// A PredefinedType of design parameters.
#[derive(Debug, Clone, Copy)]
pub struct SegmentKind {
    pub keyword: &'static str,
    /// As a designer calls it.
    pub noun: &'static str,
    /// For a transition.
    pub ease: Option<Ease>,
    /// The entities that may be the parent curve of its geometry. The first is the usual one.
    pub parents: &'static [Entity],
}

const fn kind(
    keyword: &'static str,
    noun: &'static str,
    ease: Option<Ease>,
    parents: &'static [Entity],
) -> SegmentKind {
    SegmentKind { keyword, noun, ease, parents }
}

const KINDS: [SegmentKind; 13] = {
    use Entity::*;
    [
        kind("LINE", "straight", None, &[IfcLine, IfcPolyline]),
        kind("CIRCULARARC", "circular arc", None, &[IfcCircle]),
        kind("CLOTHOID", "clothoid", Some(Ease::Linear), &[IfcClothoid]),
        kind("CUBIC", "cubic parabola", None, &[IfcPolynomialCurve]),
        kind("BLOSSCURVE", "Bloss curve", Some(Ease::Bloss), &[IfcThirdOrderPolynomialSpiral]),
        kind("HELMERTCURVE", "Helmert curve", Some(Ease::Helmert), &[IfcSecondOrderPolynomialSpiral]),
        kind("COSINECURVE", "cosine curve", Some(Ease::Cosine), &[IfcCosineSpiral]),
        kind("SINECURVE", "sine curve", Some(Ease::Sine), &[IfcSineSpiral]),
        kind("VIENNESEBEND", "Viennese bend", Some(Ease::Viennese), &[IfcSeventhOrderPolynomialSpiral]),
        kind("CONSTANTGRADIENT", "constant gradient", None, &[IfcLine]),
        kind("PARABOLICARC", "parabola", None, &[IfcPolynomialCurve]),
        kind("CONSTANTCANT", "constant cant", None, &[IfcLine]),
        // Cant is drawn as the curvature of the parent curve, which for a clothoid changes evenly.
        kind("LINEARTRANSITION", "linear transition", Some(Ease::Linear), &[IfcClothoid]),
    ]
};

impl SegmentKind {
    pub fn of(parameters: Instance) -> Option<Self> {
        let keyword = parameters.get(Attribute::PredefinedType).enumeration()?;
        KINDS.into_iter().find(|kind| kind.keyword == keyword)
    }

    /// How many curve segments draw it.
    pub fn curve_segments(self) -> usize {
        if self.ease == Some(Ease::Helmert) { 2 } else { 1 }
    }
}

/// What a designer calls an IfcCurveSegment in a curve of this kind.
pub fn curve_noun(segment: Instance, layout: LayoutKind) -> &'static str {
    if segment.get(Attribute::SegmentLength).number() == Some(0.0) {
        return "closing segment";
    }
    match (segment.get(Attribute::ParentCurve).instance().map(Instance::entity), layout) {
        (Some(Entity::IfcLine), LayoutKind::Vertical) => "constant gradient",
        (Some(Entity::IfcPolynomialCurve), LayoutKind::Vertical) => "parabola",
        (Some(Entity::IfcLine), LayoutKind::Cant) => "constant cant",
        (Some(Entity::IfcClothoid), LayoutKind::Cant) => "linear transition",
        (Some(parent), _) => {
            KINDS.iter().find(|kind| kind.parents.contains(&parent)).map_or("segment", |kind| kind.noun)
        }
        (None, _) => "segment",
    }
}
