# Georeferencing: the Validation Service's agreements, and checks of plausibility.
# docs/templates.md explains the notation.
version: 1
title: Georeferencing
rules:
  - name: georef/different-operations
    severity: error
    cause: exporter
    code: GRF001
    summary: The contexts of an IFC 4.3 model do not all have the same coordinate operation
    explanation: |
      A model has one place on the map. Either no geometric context has a coordinate operation, or each has one of the
      same kind, with the same values and the same coordinate reference system. Subcontexts take their parent's.
    help: give every context a coordinate operation with the same values, also the 2D one for plans
    reference: buildingSMART Validation Service, GRF001
  - name: georef/no-crs
    severity: warning
    code: GRF003
    summary: A model with a building or facility has no coordinate reference system
    explanation: Without one the model cannot be set on a map or combined with a survey. This applies from IFC4 on.
    help: add an IfcProjectedCRS, and an IfcMapConversion that leads to it from the model's context
    reference: buildingSMART Validation Service, GRF003
  - name: georef/scale
    severity: warning
    code: GRF005
    summary: A map conversion's scale is not the ratio of the project's and the map's length units
    explanation: |
      The scale turns the project's lengths into the map's: 0.001 for a project in millimetres on a map in metres.
      An unset scale is 1. The map's unit is that of the EPSG code in the name of the coordinate reference system, or
      else its MapUnit. A grid scale factor belongs in the factors of an IfcMapConversionScaled.
    reference: buildingSMART Validation Service, GRF005
    thresholds:
      tolerance: { default: 1.0e-9, meaning: The share by which the scale may differ from the ratio }
  - name: georef/inverted-scale
    severity: warning
    cause: exporter
    summary: A map conversion's scale is the ratio of the length units upside down
    explanation: |
      It is the map's unit divided by the project's, such as 1000 for a project in millimetres on a map in metres.
      A receiver that follows IFC draws that model a million times too large. The first version of the Validation
      Service's GRF005 asked for this value and the second rejects it, so it is a rule of its own, with the tolerance of
      `georef/scale`.
    reference: IFC4, IfcMapConversion
  - name: georef/unchecked
    severity: note
    summary: A map conversion's scale could not be checked
    explanation: The coordinate reference system has neither the EPSG code of a known map projection nor a MapUnit.
    help: name the coordinate reference system by its code, such as 'EPSG:25832', or set its MapUnit
  - name: georef/crs-name
    severity: error
    code: GRF006
    summary: A coordinate reference system of IFC 4.3 has neither an EPSG code nor the name `WKT` with its text
    explanation: |
      Receivers look a system up by its name, which starts with `EPSG:`. One without a code is named `WKT`, and an
      IfcWellKnownText defines it. A system that has such a text has no other name.
    reference: buildingSMART Validation Service, GRF006
  - name: georef/rigid-operation
    severity: error
    cause: exporter
    code: GRF008
    summary: A coordinate of a rigid operation is neither an IfcLengthMeasure nor an IfcPlaneAngleMeasure
    explanation: The type tells an offset on a map from one in longitude and latitude. Narrower types do not count.
    help: write both coordinates as IFCLENGTHMEASURE on a map, or as IFCPLANEANGLEMEASURE on the globe
    reference: buildingSMART Validation Service, GRF008
  - name: georef/implausible-offset
    severity: warning
    summary: A map conversion's eastings or northings are implausible in its unit
    explanation: |
      They are in the MapUnit, or else in the unit of the EPSG code. This fires where they lie beyond every map grid,
      as when millimetres are written for metres. It also fires where the MapUnit is a small one, such as millimetres,
      in which they lie next to the origin of the grid, while in metres they would be map-sized.
    thresholds:
      eastings: { default: 6.6e+7, unit: m, meaning: "The largest eastings, with room for a zone number in front" }
      northings: { default: 2.1e+7, unit: m, meaning: The largest northings }
      near-origin: { default: 20000, unit: m, meaning: The distance from the grid's origin within which a small MapUnit is doubted }
  - name: georef/double-offset
    severity: warning
    summary: Survey coordinates are already map-sized, and the map conversion adds a map-sized offset again
    explanation: |
      The survey then lands far from its place. Each site survey and each terrain mesh is sampled through its placements,
      and so are the survey annotations together. The median of a sample counts, so that a stray point does not.
      An offset that leads back towards the origin is not reported.
    help: set Eastings and Northings to 0, or subtract them from the coordinates
    yields_to: [georef/implausible-offset]
    thresholds:
      map-sized: { default: 100000, unit: m, meaning: The distance from the origin at which a position is taken for one on a map }

templates:
  - name: Coordinate Reference System Present
    applies_to: IfcProject
    releases: [IFC4, IFC4X3_ADD2]
    when:
      any_of:
        - instances: { IfcBuilding: { at_least: 1 } }
        - instances: { IfcFacility: { at_least: 1 } }
    rule: georef/no-crs
    message: the model has a building or facility, but no coordinate reference system
    instances: { IfcCoordinateReferenceSystem: { at_least: 1 } }

  - name: Coordinate Reference System Name
    applies_to: IfcCoordinateReferenceSystem
    releases: IFC4X3_ADD2
    rule: georef/crs-name
    all_of:
      - when: { WellKnownText: { members: some, IfcWellKnownText: { related: its definition } } }
        Name:
          message: "the coordinate reference system has a well-known text, but its name is {found}"
          help: name it 'WKT', or name it by its EPSG code and remove the text
          equals: WKT
      - when: { Name: WKT }
        WellKnownText:
          message: the coordinate reference system is named 'WKT', but no IfcWellKnownText defines it
          help: add the IfcWellKnownText, or name the system by its code, such as 'EPSG:25832'
      - when: { WellKnownText: { count: 0 } }
        unless: { Name: WKT }
        Name:
          message: "the name of the coordinate reference system is {found}, which is no EPSG code"
          help: name it by its code, such as 'EPSG:25832', or name it 'WKT' and add an IfcWellKnownText
          starts_with: "EPSG:"

  - name: Rigid Operation Measures
    applies_to: IfcRigidOperation
    releases: IFC4X3_ADD2
    rule: georef/rigid-operation
    FirstCoordinate: &measure { optional: true, IfcLengthMeasure: , IfcPlaneAngleMeasure: }
    SecondCoordinate: *measure

  - name: Terrain Geometry
    description: The meshes that `georef/double-offset` samples.
    applies_to: IfcProduct
    Representation:
      IfcProductRepresentation:
        Representations:
          others: ignore
          IfcShapeRepresentation:
            id: Terrain
            when:
              any_of:
                - is: Irregular Network Shape
                - root: { any_of: [is: IfcSite, is: IfcGeographicElement] }
                  Items: { members: some, IfcTessellatedFaceSet: , IfcMappedItem: }

  - name: Irregular Network Shape
    applies_to: IfcShapeRepresentation
    Items:
      members: some
      IfcTriangulatedIrregularNetwork:
      IfcMappedItem:
        MappingSource:
          IfcRepresentationMap:
            MappedRepresentation:
              IfcShapeRepresentation: { is: Irregular Network Shape }
