version: 1
title: Parameter ranges and placements
rules:
  - name: geometry/point-on-surface-range
    severity: error
    summary: An IfcPointOnSurface lies outside the parameter range of its basis
    explanation: |
      Outside its range a surface has no points, so a receiver fails or makes one up. Bounds are inclusive, and angles
      are in the project's plane angle unit.

      | Basis | Range |
      | --- | --- |
      | Plane, cylinder | Unbounded |
      | Sphere | u 0 to 360 degrees, v -90 to 90 |
      | Torus | u and v 0 to 360 degrees |
      | Linear extrusion | u that of the swept curve, v unbounded |
      | Revolution | u 0 to 360 degrees, v that of the swept curve |
      | Rectangular trimmed surface | From 0 to the span of the trims, not from one trim to the other. A closed direction wraps by its sense |
      | B-spline | From knot *degree* to knot *number of control points*, counted from 0 with multiplicities |
      | Curve-bounded plane or surface | Inside or on the outer boundary, and not inside a hole |
    help: bring the parameter within the range, or extend the basis
    reference: IfcPointOnSurface, informal propositions
    thresholds:
      rounding: { default: 5.0e-6, meaning: The part of the range by which a value may pass a bound }
  - name: geometry/point-on-curve-range
    severity: error
    summary: An IfcPointOnCurve lies outside the parameter range of its basis
    explanation: |
      Outside its range a curve has no points, so a receiver fails or makes one up. Bounds are inclusive, and angles
      are in the project's plane angle unit.

      | Basis | Range |
      | --- | --- |
      | Line, spiral, polynomial curve | Unbounded |
      | Polyline | 0 to the number of segments |
      | Circle, ellipse | 0 to 360 degrees |
      | Trimmed curve | 0 to the trimmed span, which wraps on a closed basis. Trims may be points |
      | Composite curve | 0 to the sum of the parametric lengths of its segments |
      | B-spline | From knot *degree* to knot *number of control points*, counted from 0 with multiplicities |
      | Offset curve, curve on a surface | That of the curve it follows |
    help: bring the parameter within the range, or extend the basis
    reference: IfcPointOnCurve, informal propositions
    thresholds:
      rounding: { default: 5.0e-6, meaning: The part of the range by which a value may pass a bound }
  - name: geometry/range-unchecked
    severity: note
    summary: The parameter range of a point's basis cannot be determined
    explanation: |
      The note says why: the basis is of a kind without a defined range, such as an indexed curve, its values are
      faulty, or a boundary is not closed.
    help: check the point's position in a viewer
  - name: geometry/placement-cycle
    severity: error
    summary: Placements are relative to each other in a circle
    explanation: |
      A chain of placements must end at one that is relative to the world. In a circle nothing has a position, and
      many receivers hang or crash.
    help: make one of them relative to the placement of its spatial container, or to nothing
    reference: IfcLocalPlacement
