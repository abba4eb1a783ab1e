//! Structural analysis: members, actions, reactions and loads.

use super::{Operand, Subject, Verdict};
use crate::checks::schema::interval::Interval::AtLeast;
use crate::schema::Attribute::*;
use crate::schema::Entity::*;

requirements! {
    IfcStructuralCurveAction[ProjectedIsGlobal] IfcStructuralSurfaceAction[ProjectedIsGlobal] => |it| {
        it.enumeration(ProjectedOrTrue).filter(|length| *length == "PROJECTED_LENGTH")?;
        Some(it.get(GlobalOrLocal)?.must_equal("GLOBAL_COORDS")?.qualified("for a load per projected length"))
    };
    IfcStructuralCurveAction[SuitablePredefinedType] => |it| it.get(PredefinedType)?.must_not_equal(&["EQUIDISTANT"]);
    IfcStructuralCurveReaction[SuitablePredefinedType]
        => |it| it.get(PredefinedType)?.must_not_equal(&["SINUS", "PARABOLA"]);
    IfcStructuralLinearAction[ConstPredefinedType] IfcStructuralPlanarAction[ConstPredefinedType]
        => |it| it.get(PredefinedType)?.must_equal("CONST");
    IfcStructuralLinearAction[SuitableLoadType WR61]
        => |it| it.get(AppliedLoad)?.must_be(&[IfcStructuralLoadLinearForce, IfcStructuralLoadTemperature]);
    IfcStructuralPlanarAction[SuitableLoadType WR61]
        => |it| it.get(AppliedLoad)?.must_be(&[IfcStructuralLoadPlanarForce, IfcStructuralLoadTemperature]);
    IfcStructuralPointAction[SuitableLoadType WR61] IfcStructuralPointReaction[SuitableLoadType WR61]
        => |it| it.get(AppliedLoad)?.must_be(&[IfcStructuralLoadSingleForce, IfcStructuralLoadSingleDisplacement]);

    IfcStructuralLoadCase[IsLoadCasePredefinedType] => |it| it.get(PredefinedType)?.must_equal("LOAD_CASE");
    IfcStructuralLoadConfiguration[ValidListSize] => |it| it.get(Locations)?.must_match_count(it.get(Values)?);
    IfcStructuralLoadGroup[HasObjectType] => |it| {
        let kinds = [PredefinedType, ActionType, ActionSource];
        kinds.into_iter().find_map(|kind| it.must_name_user_defined(kind, ObjectType))
    };
    IfcStructuralResultGroup[HasObjectType] => |it| it.must_name_user_defined(TheoryType, ObjectType);

    IfcStructuralSurfaceMemberVarying[WR61] => |it| it.must_have(Thickness);
    IfcStructuralSurfaceMemberVarying[WR62] => |it| each_location(it, has_one_item, |it| has_one_item(it).is_some());
    IfcStructuralSurfaceMemberVarying[WR63] => |it| each_location(it, is_a_point, |it| is_a_point(it).is_some());

    IfcSurfaceReinforcementArea[SurfaceAndOrShearAreaSpecified]
        => |it| it.must_have_any(&[SurfaceReinforcement1, SurfaceReinforcement2, ShearReinforcement]);
    IfcSurfaceReinforcementArea[NonnegativeArea1] => |it| areas_are_not_negative(it.get(SurfaceReinforcement1)?);
    IfcSurfaceReinforcementArea[NonnegativeArea2] => |it| areas_are_not_negative(it.get(SurfaceReinforcement2)?);
    IfcSurfaceReinforcementArea[NonnegativeArea3] => |it| it.get(ShearReinforcement)?.must_lie(AtLeast(0));
}

/// Makes a demand of the first place of a varying thickness that `is_faulty` picks out.
fn each_location(member: Subject, demand: fn(Subject) -> Verdict, is_faulty: fn(Subject) -> bool) -> Verdict {
    member
        .get(VaryingThicknessLocation)?
        .inside(|aspect| aspect.get(ShapeRepresentations)?.search(is_faulty)?.inside(demand))
}

fn has_one_item(location: Subject) -> Verdict {
    location.get(Items)?.must_count(1, "the point at which a thickness is given")
}

fn is_a_point(location: Subject) -> Verdict {
    location.get(Items)?.member(0)?.must_be(&[IfcCartesianPoint, IfcPointOnSurface])
}

/// The schema sets no limit for a third direction.
fn areas_are_not_negative(areas: Operand) -> Verdict {
    areas.members().take(2).find_map(|area| area.must_lie(AtLeast(0)))
}
