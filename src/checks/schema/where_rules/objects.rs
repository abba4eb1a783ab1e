//! Projects, products, groups, processes and resources.

use super::{Subject, Verdict, Violation};
use crate::schema::Attribute::*;
use crate::schema::Entity::{self, *};
use crate::schema::Release;

requirements! {
    IfcBuildingElementProxy[HasObjectName WR1] IfcConditionCriterion[WR1] IfcMove[WR3] IfcProcedure[HasName WR3]
    IfcProject[HasName WR31] IfcPropertySet[ExistsName WR31] IfcPropertySetTemplate[ExistsName] IfcProxy[WR1]
    IfcTask[HasName WR3] IfcTypeObject[NameRequired WR1] => |it| it.must_have(Name);

    IfcProject[CorrectContext WR32]
        => |it| it.get(RepresentationContexts)?.must_hold_no(&[IfcGeometricRepresentationSubContext]);
    IfcProject[NoDecomposition WR33] => |it| it.must_not_be_related(Decomposes, "form part of another object");
    IfcSpatialStructureElement[WR41] => is_part_of_structure;

    IfcProduct[PlacementForShapeRepresentation WR1] => shape_is_placed;
    IfcGrid[HasPlacement WR41] IfcPositioningElement[HasPlacement] => |it| it.must_have(ObjectPlacement);
    IfcFeatureElement[NotContained] => |it| it.must_not_be_related(ContainedInStructure, "lie in a spatial structure");
    IfcFeatureElementSubtraction[HasNoSubtraction] => |it| it.must_not_be_related(HasOpenings, "have an opening");
    IfcFeatureElementSubtraction[IsNotFilling] => |it| it.must_not_be_related(FillsVoids, "fill an opening");
    IfcRamp[WR1] IfcRoof[WR1] IfcStair[WR1] => has_parts_or_shape;
    IfcSlabElementedCase[HasDecomposition] IfcWallElementedCase[HasDecomposition] => has_parts;
    IfcReinforcingBarType[BendingShapeCodeProvided] IfcReinforcingMeshType[BendingShapeCodeProvided]
        => |it| it.must_accompany(BendingParameters, BendingShapeCode);

    IfcBuildingElement[MaxOneMaterialAssociation] IfcBuiltElement[MaxOneMaterialAssociation] IfcWall[WR1]
        => |it| it.must_have_at_most_one(material_associations(it), "material associations");
    IfcPlateStandardCase[HasMaterialLayerSetUsage] IfcSlabStandardCase[HasMaterialLayerSetusage]
    IfcWallStandardCase[HasMaterialLayerSetUsage WR1] => |it| has_usage(it, IfcMaterialLayerSetUsage);
    IfcBeamStandardCase[HasMaterialProfileSetUsage] IfcColumnStandardCase[HasMaterialProfileSetUsage]
    IfcMemberStandardCase[HasMaterialProfileSetUsage] => |it| has_usage(it, IfcMaterialProfileSetUsage);

    IfcAsset[WR1] => |it| groups_only(it, &[IfcElement]);
    IfcInventory[WR41] => |it| groups_only(it, &[IfcSpace, IfcAsset, IfcFurnishingElement]);
    IfcZone[WR1] => |it| groups_only(it, &[IfcZone, IfcSpace, IfcSpatialZone]);

    IfcProcedure[WR1] IfcTask[WR1] => |it| it.must_be_used_only_by(Decomposes, &[IfcRelNests]);
    IfcProcedure[WR2] IfcTask[WR2] => |it| it.must_be_used_only_by(IsDecomposedBy, &[IfcRelNests]);
    IfcMove[WR1] => |it| moves(it, &[IfcObjectDefinition], "nothing");
    IfcMove[WR2]
        => |it| moves(it, &[IfcActor, IfcEquipmentElement, IfcFurnishingElement], "no actor, equipment or furniture");
    IfcConstructionMaterialResource[WR1] IfcConstructionProductResource[WR1]
        => |it| it.must_have_at_most_one(it.inverse(ResourceOf), "assignments");
    IfcConstructionMaterialResource[WR2] IfcConstructionProductResource[WR2]
        => |it| it.each_referrer(ResourceOf, |assignment| assignment.get(RelatedObjectsType)?.must_equal("PRODUCT"));
}

fn is_part_of_structure(element: Subject) -> Verdict {
    if element.inverse(Decomposes).next().is_none() {
        let message = format!("this {} is not part of the project or of another spatial element", element.entity());
        let help = "add it to the RelatedObjects of an IfcRelAggregates whose RelatingObject it lies in";
        let source = element.instance.definition().inverse(Decomposes)?.source;
        return element.knows_all(source).then(|| Violation::new(element, message, help));
    }
    let whole_fits =
        |part_of: Subject| part_of.related(RelatingObject)?.must_be(&[IfcProject, IfcSpatialStructureElement]);
    (element.must_have_at_most_one(element.inverse(Decomposes), "parents in the spatial structure"))
        .or_else(|| element.must_be_used_only_by(Decomposes, &[IfcRelAggregates]))
        .or_else(|| element.each_referrer(Decomposes, whole_fits))
}

fn shape_is_placed(product: Subject) -> Verdict {
    if product.is_set(ObjectPlacement)? {
        return None;
    }
    let shape = product.follow(Representation)?;
    let needs_placement = match product.release() {
        Release::Ifc2x3 => shape.is_a(IfcProductDefinitionShape),
        _ => shape.get(Representations)?.search(|it| it.is_a(IfcShapeRepresentation)).is_some(),
    };
    needs_placement.then(|| {
        let message = format!("this {} has a shape, but no ObjectPlacement to say where it is", product.entity());
        Violation::new(product.place(ObjectPlacement), message, "give it an IfcLocalPlacement")
    })
}

fn has_parts_or_shape(element: Subject) -> Verdict {
    element.must_have_at_most_one(element.inverse(IsDecomposedBy), "decompositions").or_else(|| {
        let (parts, shape) = (element.inverse(IsDecomposedBy).next()?, element.get(Representation)?);
        let message = format!("this {} has both parts and a shape of its own", element.entity());
        let help = "unset its Representation, since the parts give it its shape";
        Some(Violation::new(shape, message, help).related(parts, "its parts"))
    })
}

fn has_parts(element: Subject) -> Verdict {
    (element.inverse(IsDecomposedBy).next().is_none() && element.knows_all(IfcRelAggregates)).then(|| {
        let message = format!("this {} has no parts", element.entity());
        Violation::new(element, message, "aggregate its parts under it, or export it as a plain wall or slab")
    })
}

fn material_associations(element: Subject<'_>) -> impl Iterator<Item = Subject<'_>> + Clone {
    element.inverse(HasAssociations).filter(|association| association.is_a(IfcRelAssociatesMaterial))
}

fn has_usage(element: Subject, usage: Entity) -> Verdict {
    let associations = material_associations(element);
    let is_usage = |association: &Subject| Some(association.related(RelatingMaterial)?.subject()?.is_a(usage));
    if associations.clone().any(|association| is_usage(&association) != Some(false)) {
        let usages = associations.filter(|association| is_usage(association) == Some(true));
        return element.must_have_at_most_one(usages, "material usages");
    }
    element.knows_all(IfcRelAssociatesMaterial).then(|| {
        let entity = element.entity();
        let plain = entity.name().trim_end_matches("StandardCase");
        let message = format!("this {entity} has no {usage} as its material");
        let violation = Violation::new(element, message, format!("associate one with it, or export it as an {plain}"));
        associations
            .take(1)
            .fold(violation, |violation, it| violation.related(it.place(RelatingMaterial), "it has this"))
    })
}

fn groups_only(group: Subject, entities: &[Entity]) -> Verdict {
    group.each_referrer(IsGroupedBy, |assignment| assignment.related(RelatedObjects)?.must_all_be(entities))
}

/// Something of `entities` is assigned to a move. `otherwise` says what it operates on if not.
fn moves(task: Subject, entities: &[Entity], otherwise: &str) -> Verdict {
    let lacks = |assignment: Subject| {
        let mut objects = assignment.get(RelatedObjects)?.members();
        Some(objects.all(|object| object.subject().is_some_and(|object| !object.is_any(entities))))
    };
    let is_idle = task.inverse(OperatesOn).all(|assignment| lacks(assignment) == Some(true));
    (is_idle && task.knows_all(IfcRelAssignsToProcess)).then(|| {
        let help = "assign the people, equipment or furniture to be moved with an IfcRelAssignsToProcess";
        Violation::new(task, format!("this IfcMove operates on {otherwise}"), help)
    })
}
