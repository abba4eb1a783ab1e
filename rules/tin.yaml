version: 1
title: Terrain meshes
rules:
  - name: tin/index-range
    severity: error
    cause: exporter
    summary: An index of a triangulated face set is outside its point list
    explanation: |
      Indices count from 1, and go through PnIndex where there is one. A receiver drops such a triangle, or the whole
      mesh. This applies to every IfcTriangulatedFaceSet; the other `tin` rules apply to irregular networks only.
    help: export the mesh again with all its points
    reference: IfcTriangulatedFaceSet
  - name: tin/flags
    severity: error
    cause: exporter
    summary: A network has not one flag per triangle, or a flag is outside -2 to 7
    explanation: |
      A negative flag hides a triangle, as a void (-2) or a hole (-1). Otherwise the bits 1, 2 and 4 mark the edges 1,
      2 and 3 as breaklines. Edge k runs from vertex k to the next.
    help: write one flag per triangle, and 0 for one without breaklines
    reference: IfcTriangulatedIrregularNetwork
  - name: tin/degenerate-triangle
    severity: warning
    summary: A triangle of a network has no area in plan
    explanation: |
      Its corners lie within the context's precision of one line in plan, so it is vertical or has collapsed. It has
      no slope, and takes no part in the checks of winding, overlap and breakline flags. Nor does a hidden triangle.
    help: remove the triangle, or set the top and foot of a vertical face slightly apart
  - name: tin/winding
    severity: error
    cause: exporter
    summary: A triangle of a network is clockwise seen from above
    explanation: It faces down, so that viewers hide it or shade it black, and volumes come out with the wrong sign.
    help: swap two of its indices, so that it runs counterclockwise
    reference: IfcTriangulatedIrregularNetwork
  - name: tin/overlap
    severity: error
    summary: Two triangles of a network overlap in plan
    explanation: |
      A network gives each place one height. Overlaps come from a triangle given twice, two surfaces in one mesh, or a
      fold. An overlap thinner than the context's precision does not count.
    help: triangulate the surface again, or export each layer as a network of its own
    reference: IfcTriangulatedIrregularNetwork
  - name: tin/breakline-flags
    severity: warning
    cause: exporter
    summary: An edge is a breakline in only one of its two triangles
    explanation: |
      Receivers then disagree on where the breaklines are. If the flags agree everywhere under another numbering of
      the edges, the finding says so, since the exporter is then at fault and all breaklines are on the wrong edges.
    help: flag the edge in both triangles, or in neither
    reference: IfcTriangulatedIrregularNetwork
  - name: tin/unchecked
    severity: note
    summary: Part of a network could not be checked
    explanation: |
      A triangle is left out if a corner is not three finite numbers. The search for overlaps is given up on a mesh
      in which it would take quadratic time.
    help: look at that part in a viewer
