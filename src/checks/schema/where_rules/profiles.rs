//! Profiles and their properties.

use super::{Subject, Verdict};
use crate::checks::schema::interval::Interval::{AtLeast, Positive};
use crate::schema::Attribute::{self, *};
use crate::schema::Entity::*;

requirements! {
    IfcArbitraryClosedProfileDef[WR1] => |it| it.get(OuterCurve)?.must_have_dimension(2);
    IfcArbitraryClosedProfileDef[WR2] => |it| it.get(OuterCurve)?.must_not_be(&[IfcLine]);
    IfcArbitraryClosedProfileDef[WR3] => |it| it.get(OuterCurve)?.must_not_be(&[IfcOffsetCurve2D]);
    IfcArbitraryProfileDefWithVoids[WR1] => |it| it.get(ProfileType)?.must_equal("AREA");
    IfcArbitraryProfileDefWithVoids[WR2] => |it| it.get(InnerCurves)?.each(|curve| curve.must_have_dimension(2));
    IfcArbitraryProfileDefWithVoids[WR3] => |it| it.get(InnerCurves)?.must_hold_no(&[IfcLine]);
    IfcArbitraryOpenProfileDef[WR11] IfcOpenCrossProfileDef[CorrectProfileType]
        => |it| it.get(ProfileType).filter(|_| !it.is_a(IfcCenterLineProfileDef))?.must_equal("CURVE");
    IfcArbitraryOpenProfileDef[WR12] => |it| it.get(Curve)?.must_have_dimension(2);
    IfcOpenCrossProfileDef[CorrespondingSlopeWidths] => |it| it.get(Slopes)?.must_match_count(it.get(Widths)?);
    IfcOpenCrossProfileDef[CorrespondingTags]
        => |it| it.get(Tags)?.must_count(it.get(Slopes)?.count()? + 1, "one more than Slopes");
    IfcCompositeProfileDef[InvariantProfileType WR1] => |it| it.get(Profiles)?.must_agree_in(ProfileType);
    IfcCompositeProfileDef[NoRecursion WR2] => |it| it.get(Profiles)?.must_hold_no(&[IfcCompositeProfileDef]);
    IfcDerivedProfileDef[InvariantProfileType WR1] => |it| {
        let expected = it.follow(ParentProfile)?.enumeration(ProfileType)?;
        Some(it.get(ProfileType)?.must_equal(expected)?.qualified("like that of ParentProfile"))
    };

    IfcCircleHollowProfileDef[WR1] => |it| below(it, WallThickness, Radius);
    IfcRoundedRectangleProfileDef[ValidRadius WR31] => |it| radius_fits(it, RoundingRadius, [XDim, YDim]);
    IfcRectangleHollowProfileDef[ValidWallThickness WR31] => |it| walls_fit(it, [XDim, YDim]);
    IfcRectangleHollowProfileDef[ValidOuterRadius WR32] => |it| radius_fits(it, OuterFilletRadius, [XDim, YDim]);
    IfcRectangleHollowProfileDef[ValidInnerRadius WR33] => |it| inner_radius_fits(it, InnerFilletRadius, [XDim, YDim]);

    IfcCShapeProfileDef[ValidGirth WR1] => |it| below_half(it, Girth, Depth);
    IfcCShapeProfileDef[WR2] => |it| radius_fits(it, InternalFilletRadius, [Width, Depth]);
    IfcCShapeProfileDef[ValidInternalFilletRadius] => |it| inner_radius_fits(it, InternalFilletRadius, [Width, Depth]);
    IfcCShapeProfileDef[ValidWallThickness WR3] => |it| walls_fit(it, [Width, Depth]);

    IfcIShapeProfileDef[ValidFlangeThickness WR1] => |it| below_half(it, FlangeThickness, OverallDepth);
    IfcIShapeProfileDef[ValidWebThickness WR2] => |it| below(it, WebThickness, OverallWidth);
    IfcIShapeProfileDef[ValidFilletRadius WR3] => |it| fillet_fits_flange(it, FilletRadius, OverallWidth).or_else(|| {
        let web = it.number(OverallDepth)? - 2.0 * it.number(FlangeThickness)?;
        it.get(FilletRadius)?.must_not_exceed(web / 2.0, "half of the depth between the flanges")
    });
    IfcAsymmetricIShapeProfileDef[ValidFlangeThickness] => flanges_leave_a_web;
    IfcAsymmetricIShapeProfileDef[ValidWebThickness]
        => |it| below(it, WebThickness, BottomFlangeWidth).or_else(|| below(it, WebThickness, TopFlangeWidth));
    IfcAsymmetricIShapeProfileDef[ValidBottomFilletRadius]
        => |it| fillet_fits_flange(it, BottomFlangeFilletRadius, BottomFlangeWidth);
    IfcAsymmetricIShapeProfileDef[ValidTopFilletRadius]
        => |it| fillet_fits_flange(it, TopFlangeFilletRadius, TopFlangeWidth);

    IfcLShapeProfileDef[WR21] => |it| below(it, Thickness, Depth);
    IfcLShapeProfileDef[WR22] => |it| below(it, Thickness, Width);
    IfcLShapeProfileDef[ValidThickness] => |it| below(it, Thickness, Depth).or_else(|| below(it, Thickness, Width));
    IfcTShapeProfileDef[ValidFlangeThickness WR1] => |it| below(it, FlangeThickness, Depth);
    IfcTShapeProfileDef[ValidWebThickness WR2] IfcUShapeProfileDef[ValidWebThickness WR22]
        => |it| below(it, WebThickness, FlangeWidth);
    IfcUShapeProfileDef[ValidFlangeThickness WR21] IfcZShapeProfileDef[ValidFlangeThickness WR21]
        => |it| below_half(it, FlangeThickness, Depth);

    IfcGeneralProfileProperties[WR1] => |it| it.get(CrossSectionArea)?.must_lie(Positive);
    IfcStructuralProfileProperties[WR21] => |it| it.get(ShearDeformationAreaY)?.must_lie(AtLeast(0));
    IfcStructuralProfileProperties[WR22] => |it| it.get(ShearDeformationAreaZ)?.must_lie(AtLeast(0));
    IfcStructuralSteelProfileProperties[WR31] => |it| it.get(ShearAreaY)?.must_lie(AtLeast(0));
    IfcStructuralSteelProfileProperties[WR32] => |it| it.get(ShearAreaZ)?.must_lie(AtLeast(0));
}

fn below(profile: Subject, part: Attribute, whole: Attribute) -> Verdict {
    profile.get(part)?.must_be_below(profile.number(whole)?, whole.name())
}

fn below_half(profile: Subject, part: Attribute, whole: Attribute) -> Verdict {
    profile.get(part)?.must_be_below(profile.number(whole)? / 2.0, format_args!("half of {whole}"))
}

fn walls_fit(profile: Subject, sides: [Attribute; 2]) -> Verdict {
    sides.into_iter().find_map(|side| below_half(profile, WallThickness, side))
}

fn radius_fits(profile: Subject, radius: Attribute, sides: [Attribute; 2]) -> Verdict {
    let radius = profile.get(radius)?;
    let fits = |side| radius.must_not_exceed(profile.number(side)? / 2.0, format_args!("half of {side}"));
    sides.into_iter().find_map(fits)
}

fn inner_radius_fits(profile: Subject, radius: Attribute, sides: [Attribute; 2]) -> Verdict {
    let (radius, wall) = (profile.get(radius)?, profile.number(WallThickness)?);
    sides.into_iter().find_map(|side| {
        radius.must_not_exceed(profile.number(side)? / 2.0 - wall, format_args!("half of {side} less WallThickness"))
    })
}

fn fillet_fits_flange(profile: Subject, radius: Attribute, width: Attribute) -> Verdict {
    let overhang = (profile.number(width)? - profile.number(WebThickness)?) / 2.0;
    profile.get(radius)?.must_not_exceed(overhang, "the overhang of the flange")
}

fn flanges_leave_a_web(profile: Subject) -> Verdict {
    let (top, depth) = (profile.get(TopFlangeThickness)?, profile.number(OverallDepth)?);
    let flanges = top.value.number()? + profile.number(BottomFlangeThickness)?;
    (flanges >= depth).then(|| {
        let demand =
            format_args!("together with BottomFlangeThickness must be less than OverallDepth, which is {depth}");
        top.fails(demand, "make the flanges thinner, or the profile deeper")
    })
}
