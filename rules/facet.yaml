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
      Points on one line span no surface, even if rounding has moved them a little off it. A single cross-section looks
      like this, and so does a survey whose eastings or northings were lost. This ends the facetation.
    help: add points off the line, or check that both plan coordinates were exported
    reference: IFC4, IfcSite, Survey Points Geometry
    thresholds:
      distance: { default: 0.01, unit: m, meaning: "How near the line all points are, unless the context's precision is more" }
  - name: facet/extent
    severity: warning
    summary: A survey or terrain mesh has a size that no terrain has
    explanation: |
      It is under a metre across, far higher than wide, or wholly at heights that are nowhere on earth. Or it has twenty
      points or more, whose spacing is a thousand times too fine or too wide for the project's unit. The finding
      names the likely cause: coordinates in degrees, metres in a millimetre project or the reverse, or y up in place
      of z. Its heights are then not judged one by one.
    help: export the terrain in the project's length unit, with z up
    thresholds:
      width: { default: 1, unit: m, meaning: The least size in plan }
      ratio: { default: 4, meaning: How many times as high as wide it may be }
      finest_spacing: { default: 0.05, unit: m, meaning: "The least spacing of a terrain under ten widths across, in a project in millimetres or centimetres" }
      widest_spacing: { default: 1000, unit: m, meaning: "The largest spacing of a site survey or a mesh, in any other project" }
  - name: facet/duplicate-point
    severity: warning
    summary: Two survey points are the same
    explanation: |
      Two points at one plan position, whose heights do not conflict, are one point shot or written twice. The second
      adds nothing, and some triangulators fail on it. A vertex of a line that coincides with a point is that point,
      and no duplicate.
    help: remove one of the two
  - name: facet/conflicting-height
    severity: error
    summary: Two survey points have the same plan position but different heights
    explanation: |
      A terrain has one height at each place. A receiver keeps either point and drops the other without notice.
      The facetation uses the lower one.
    help: keep the right height; for a wall or kerb, set top and foot a few millimetres apart in plan, each on a breakline
    reference: IFC4, IfcSite, Survey Points Geometry
    thresholds:
      difference: { default: 0.01, unit: m, meaning: The largest difference in height between two shots of one point }
  - name: facet/near-points
    severity: warning
    summary: Two survey points nearly coincide in plan, at clearly different heights
    explanation: |
      One is mostly a second shot with another pole length, or the cover and the invert of a manhole. The terrain gets
      a cliff between them. Two points that are both on breaklines are the top and foot of a wall, and are fine.
    help: keep the point that is on the ground; for a wall or kerb, draw breaklines along its top and its foot
    thresholds:
      distance: { default: 0.02, unit: m, meaning: The distance in plan within which points nearly coincide }
      difference: { default: 0.1, unit: m, meaning: The largest difference in height that is accepted }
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
    summary: A height is a marker for "none", such as 0 or -9999, or is nowhere on earth
    explanation: |
      Instruments and converters write 0, a row of nines such as -999.99, or the limit of a 16-bit number such as
      -32768 for a point without a height. So is any whole number that lies 500 m below both zero and all other heights.
      In a terrain each becomes a deep pit. Zero on a shore, within the range of the real heights, is fine.
      Their share does not matter, and over a hundred are one finding. Such points take no
      part in the rules for spikes, steps and outliers. This applies to terrain meshes too.
    help: give the point its height, or take it out of the survey
    thresholds:
      margin: { default: 10, unit: m, meaning: How far outside the range of the real heights it must lie }
  - name: facet/spike
    severity: warning
    summary: A point stands out from its neighbours by more than the ground there explains
    explanation: |
      A wrong pole length, a mistyped digit, the invert of a manhole or a shot on a tree gives a needle in the terrain.
      A plane is fitted to the two dozen points around each point. Measured from that plane, a spike lies above all its
      neighbours, or below all, by more than the ground departs from it. So a slope, a ridge or a ditch is no spike,
      and rough ground is allowed more than a road. This applies to terrain meshes too.
    help: check the point's height against the field book
    thresholds:
      allowance: { default: 0.2, unit: m, meaning: What a point may stand out even from a perfect plane }
      deviations: { default: 1.25, meaning: How many standard deviations of the ground around it are added to that }
      height: { default: 0, unit: m, meaning: The least difference in height to each neighbour }
      slope: { default: 0, meaning: The least rise over run to each neighbour }
  - name: facet/step
    severity: warning
    summary: A patch of points is set off from all around it by a step that no breaklines explain
    explanation: |
      Points on another height datum, with heights in feet, or shot on a roof lie off the ground together, so that none
      is a spike. The step has to be about the same all round, and far more than the ground beside it climbs. A wall
      with points at its top and foot, a bank with a breakline along it, and a low bank that earth can hold are fine,
      unless the ground on top of it has the shape of that below, all round, as after a wrong instrument height.
      A patch is one finding, with its count and its offset. This applies to terrain meshes too.
    help: correct the heights of the patch; if the step is real, draw breaklines along its top and its foot
    thresholds:
      height: { default: 1, unit: m, meaning: The lowest step that is reported }
  - name: facet/outlier
    severity: warning
    summary: A point or a cluster lies apart from the main body of the terrain
    explanation: |
      One stray point stretches the terrain over all the land between. The gap has to be twenty times the spacing of
      the points at least. Around a small survey less than `gap` is enough, and a cluster of ten or more points, which
      may be a second field, has to be three times the main body's size away. A cluster is one finding. It says so if
      the point is at the origin, or if swapping easting and northing or a unit factor brings it back. This applies to
      terrain meshes too.
    help: correct the point's position, or take it out of the survey
    thresholds:
      gap: { default: 500, unit: m, meaning: The gap that sets a point apart from a survey of any size }
      factor: { default: 0, meaning: "The least distance from the median position, in upper quartiles of all such distances" }
      points: { default: 10, meaning: The least number of points for which this is judged }
  - name: facet/flat
    severity: warning
    summary: All heights of a survey are equal
    explanation: Real ground is never exactly level. The heights were most likely lost in a 2D drawing or export.
    help: export the survey with its heights
  - name: facet/gap
    severity: note
    summary: Much of a survey's hull was not surveyed, or the surveyed area has a hole
    explanation: |
      A receiver that triangulates the whole hull invents ground there, and takes volumes from it. The surveyed area
      is the hull without the triangles that are long for the spacing of the points around them. The note gives both
      areas and the largest gap.
    help: deliver a boundary with the survey, or write the surface with `ifclint facet --no-fill`
    thresholds:
      ratio: { default: 1.5, meaning: How many times as large as the surveyed area the hull may be }
      longest_edge: { default: 0, unit: m, meaning: "The longest edge of the surveyed area, or 0 to follow the spacing" }
  - name: facet/sliver
    severity: note
    summary: The surveyed area has needle-thin triangles
    explanation: |
      They come from points that almost coincide, or almost lie on a breakline, and they give wild slopes and
      contours. Those at the hull and between two breaklines do not count. This is reported once per survey, with the
      count and the sharpest.
    help: merge points that nearly coincide, and lead breaklines through the points that they nearly touch
    thresholds:
      angle: { default: 0.1, unit: degrees, meaning: The smallest angle that is accepted }
  - name: facet/accuracy
    severity: warning
    summary: A surface misses the check points by more than the stated root mean square
    explanation: |
      Check points are measured on their own, to accept a terrain. Name their file with `--check-points`, or
      `check_points` in the settings. Each survey and terrain mesh is compared with the points that lie on it. This
      also fires if no point lies on any surface, or if it cannot be told which of a file's columns is the easting.
    help: look for a blunder or a missing breakline near the worst point
    thresholds:
      rms: { default: 0.1, unit: m, meaning: The largest root mean square of the differences in height }
  - name: facet/unchecked
    severity: note
    summary: Part of a survey took no part in the facetation
    explanation: |
      The note counts the members of a group whose 3D position cannot be worked out, such as those in 2D or without a
      shape. It also tells of elements of a site survey that could not be read, of a site whose placement cannot be
      worked out, of breaklines so tangled that following them was given up, and of check points for a model without
      any terrain.
    help: give them 3D positions if they are part of the terrain
