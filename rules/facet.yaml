version: 1
title: Test facetation
rules:
  - name: facet/coordinate-range
    severity: error
    summary: A survey coordinate is not finite, or is absurdly large
    explanation: Such a value comes from an overflow or a marker for "no value". The point stays out of the facetation.
    help: correct the point, or take it out of the survey
    thresholds:
      largest: { default: 1.0e+12, unit: m, meaning: The largest magnitude of a coordinate }
  - name: facet/too-few-points
    severity: error
    summary: A survey has fewer than three distinct plan positions
    explanation: Three points are the least that span a triangle. This ends the facetation.
    help: export all of the survey's points
    reference: IFC4, IfcSite, Survey Points Geometry
  - name: facet/collinear
    severity: error
    summary: All points of a survey lie on one line in plan
    explanation: |
      Points within the context's precision of one line span no surface. A single cross-section looks like this, and
      so does a survey whose eastings or northings were lost. This ends the facetation.
    help: add points off the line, or check that both plan coordinates were exported
    reference: IFC4, IfcSite, Survey Points Geometry
  - name: facet/duplicate-point
    severity: warning
    summary: Two survey points are the same
    explanation: |
      Two points within the context's precision of each other add nothing, and some triangulators fail on them.
      A vertex of a line that coincides with a point is that point, and no duplicate.
    help: remove one of the two
  - name: facet/conflicting-height
    severity: error
    summary: Two survey points have the same plan position but different heights
    explanation: |
      A terrain has one height at each place. A receiver keeps either point and drops the other without notice.
      The facetation uses the lower one.
    help: keep the right height; for a wall or kerb, set top and foot a few millimetres apart in plan
    reference: IFC4, IfcSite, Survey Points Geometry
  - name: facet/breakline-crossing
    severity: error
    summary: Two breakline segments cross in plan away from any survey point
    explanation: |
      Both segments would have to be edges of triangles, which is impossible unless they meet at a point. Meeting at a
      survey point and repeating a segment are fine. One of the two is left out of the facetation. Every crossing is
      listed, unless over a hundred segments are left out. Then each is listed with some of its crossings.
    help: add a survey point where they cross and lead both through it, or end one of them earlier
    reference: IFC4, IfcSite, Survey Points Geometry
  - name: facet/breakline-height
    severity: warning
    summary: A breakline passes a survey point at another height
    explanation: |
      A segment that passes within the context's precision of a point in plan is led through it. If their heights
      differ, the terrain gets a kink that the breakline does not have.
    help: make the point a vertex of the breakline, or correct its height
    thresholds:
      difference: { default: 0.01, unit: m, meaning: The largest difference in height that is accepted }
  - name: facet/null-height
    severity: warning
    summary: A few heights are exactly 0, -999, -9999 or -99999, far from all the others
    explanation: |
      Instruments and converters write these numbers for points without a height. In a terrain each becomes a deep pit.
      Zero on a shore, within the range of the other heights, is fine. Such a point is not also reported as a spike.
    help: give the point its height, or take it out of the survey
    thresholds:
      margin: { default: 10, unit: m, meaning: How far outside the range of the other heights it must lie }
  - name: facet/spike
    severity: warning
    summary: A point lies steeply above all its neighbours, or steeply below
    explanation: |
      A mistyped height, a wrong pole length or a shot on a roof gives a needle in the terrain. It takes three or more
      neighbours in the facetation, and the point must differ from every one by both thresholds.
    help: check the point's height against the field book
    thresholds:
      height: { default: 1, unit: m, meaning: The difference in height to each neighbour }
      slope: { default: 3, meaning: Rise over run to each neighbour }
  - name: facet/outlier
    severity: warning
    summary: A point lies far from all the others in plan
    explanation: |
      One stray point stretches the terrain over all the land between. Distances are measured from the median
      position. The finding says so if the point is at the origin, or if swapping easting and northing or a unit
      factor brings it back.
    help: correct the point's position, or take it out of the survey
    thresholds:
      factor: { default: 50, meaning: How many times the upper quartile of the distances it must be away }
      points: { default: 10, meaning: The least number of points for which this is judged }
  - name: facet/flat
    severity: warning
    summary: All heights of a survey are equal
    explanation: Real ground is never exactly level. The heights were most likely lost in a 2D drawing or export.
    help: export the survey with its heights
  - name: facet/sliver
    severity: note
    summary: The facetation has needle-thin triangles away from its hull
    explanation: |
      They come from points that almost coincide, or almost lie on a breakline, and they give wild slopes and
      contours. This is reported once per survey, with the count and the sharpest.
    help: merge points that nearly coincide, and lead breaklines through the points that they nearly touch
    thresholds:
      angle: { default: 0.1, unit: degrees, meaning: The smallest angle that is accepted }
  - name: facet/unchecked
    severity: note
    summary: Part of a survey took no part in the facetation
    explanation: |
      The note counts the members of a group whose 3D position cannot be worked out: those in 2D or without a shape,
      and those positioned along an alignment or on a grid. A linear placement counts if it has a CartesianPosition.
      It also counts the elements of a site survey that could not be read.
    help: give them 3D Cartesian positions if they are part of the terrain
