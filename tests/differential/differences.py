"""Where ifclint and IfcOpenShell are known to differ, and why. `docs/schema.md` gives the reasons in full."""

import re

from peer import Verdict

PEER, OURS = "only IfcOpenShell", "only ifclint"
UNEXPLAINED = "UNEXPLAINED"

BY_VALUE = "the peer compares instances by value where the rule compares identity"
INDETERMINATE = "the peer takes an indeterminate value for a violation"
CASE = "the peer ignores the case of text"
TWICE = "the peer counts an instance twice that a list or set repeats"

# Who alone reports, a pattern for the rule, and the reason.
KNOWN = [
    (OURS, r"unchecked", "the peer checks no widths, repeats or array sizes, and few UNIQUE rules"),
    (OURS, r"IfcFillAreaStyle\.(MaxOneColour|WR11|ConsistentHatchStyleDef|WR13)", "the peer's TYPEOF lacks selects"),
    (OURS, r"IfcRational\w+\.(Weight\w+GreaterZero|WeightsGreaterZero|WR2)", "the peer misreads the weights"),
    (OURS, r"Ifc(EdgeLoop|Path)\.\w+|IfcRepresentationContextSameWCS\.WR1", BY_VALUE),
    (OURS, r"Ifc(Door|Window)(Lining|Panel)Properties\.(WR3[45]|ApplicableToType)", "the peer tests one of a set"),
    (OURS, r"IfcZone\.WR1|IfcConstruction\w+Resource\.WR2", "the peer tests one of a set"),
    (OURS, r"IfcDimensionCurveDirectedCallout\.WR42|IfcStructuredDimensionCallout\.WR31", "the peer misses Contents"),
    (OURS, r"Ifc(Draughting)?PreDefined\w+\.\w+|IfcBlobTexture\.(WR11|SupportedRasterFormat)", CASE),
    (OURS, r"IfcShapeModel\.WR11", TWICE),
    (PEER, r"IfcRevolvedAreaSolid\.\w+|IfcSeamCurve\.SameSurface|Ifc(EdgeLoop|Path)\.\w+", INDETERMINATE),
    (PEER, r"IfcRepresentationContextSameWCS\.WR1", f"{INDETERMINATE}, and compares subcontexts too"),
    (PEER, r"Ifc\w+\.(NoSelfReference|NotSelfReference)|IfcPropertyDependencyRelationship\.WR1", BY_VALUE),
    (PEER, r"IfcPropertyEnumeratedValue\.WR2?1", "the peer tells equal values of different types apart"),
    (PEER, r"Ifc\w+\.Unique\w+Names|IfcPropertySet\.WR32|IfcComplexProperty\.WR22", TWICE),
    (PEER, r"inverse|IfcShapeModel\.WR11|IfcSpatialStructureElement\.WR41|IfcUnitAssignment\.WR01", TWICE),
]


# Rules that cannot fail on values of the right types, or whose failure the peer cannot see.
NEVER_AGREED_TO_FAIL = {
    "IFC2X3": r"Ifc(AppliedValue|BooleanResult)\.WR1|IfcFillAreaStyle\.WR11|IfcStructuredDimensionCallout\.WR31|.*Callout\.WR42",
    "IFC4": r"IfcBooleanResult\.SameDim|IfcFillAreaStyle\.MaxOneColour|IfcShapeRepresentation\.CorrectContext",
}


def never_fails(release: str, rule: str) -> bool:
    return re.fullmatch(NEVER_AGREED_TO_FAIL[release if release == "IFC2X3" else "IFC4"], rule) is not None


def explain(side: str, verdict: Verdict, ours: set[Verdict]) -> str:
    """Why one side alone has `verdict`, in a file in which ifclint finds `ours`."""
    instance, rule = verdict
    if rule == "unset member" or side == PEER and any(found == "unset member" for _, found in ours):
        return "the peer drops $ from a list"
    if side == PEER and rule != "value" and any(found == "value" for _, found in ours):
        return "the rule rests on a value that is reported already"
    if side == OURS and "." in rule and (instance, "inverse") in ours:
        return "the peer tests one of a set"
    return next((reason for who, pattern, reason in KNOWN if who == side and re.fullmatch(pattern, rule)), UNEXPLAINED)
