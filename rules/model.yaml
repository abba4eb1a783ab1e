# The Validation Service's agreements on projects, units, types and groups.
# docs/templates.md explains the notation.
version: 1
title: Projects, units, types and groups
rules:
  - name: model/project-count
    severity: warning
    cause: exporter
    code: PJS101
    summary: The model has no IfcProject, or more than one
    explanation: |
      The project holds the units and contexts of everything else, and receivers start reading there. A file that is
      only a library of types may do without.
    reference: buildingSMART Validation Service, PJS101
  - name: model/unit-name
    severity: error
    cause: exporter
    code: PJS001
    summary: A conversion-based unit of length, area, volume or angle has a name that IFC does not list
    explanation: |
      Some receivers go by a unit's name and others by its factor, so both must be those of IFC's table. This concerns
      the units that the project assigns, in every release. Case does not count. Metres and radians are an IfcSIUnit.
    reference: buildingSMART Validation Service, PJS001
  - name: model/unit-factor
    severity: error
    cause: exporter
    code: PJS001
    summary: A conversion-based unit does not have the factor that its name stands for
    explanation: |
      The factors are the exact ones that define the units, so a rounded 0.01745 for a degree or 0.0929 for a square
      foot fails. An acre and a square mile may build on the international foot or on the US survey foot.
    reference: buildingSMART Validation Service, PJS001
    thresholds:
      tolerance: { default: 1.0e-6, meaning: The share by which a factor may differ from the exact one }
  - name: model/unit-base
    severity: error
    cause: exporter
    code: PJS001
    summary: A conversion-based unit is not given in the SI unit of its kind
    explanation: A foot is so many metres, not so many inches or grams. The SI unit may have a prefix.
    reference: buildingSMART Validation Service, PJS001
  - name: model/user-defined-type
    severity: error
    code: OJT001
    summary: PredefinedType is USERDEFINED, but the type is not named
    explanation: |
      From IFC4 on, USERDEFINED means that the kind stands in another attribute: ObjectType on an occurrence that has no
      type, and ElementType, ProcessType or ResourceType on a type.
    reference: buildingSMART Validation Service, OJT001
  - name: model/repeated-predefined-type
    severity: error
    cause: exporter
    code: OJT001
    summary: An occurrence sets a PredefinedType although its type has one
    explanation: |
      From IFC4 on, an occurrence takes the PredefinedType of its type, unless that is NOTDEFINED. Its own must be unset
      even where both agree, so that they cannot come to differ.
    help: unset PredefinedType on the occurrence
    reference: buildingSMART Validation Service, OJT001
  - name: model/group-cycle
    severity: error
    code: GRP001
    summary: A group contains itself, directly or through others
    explanation: |
      A receiver that lists the members of such a group, system or zone never ends. Groups that all contain each other
      are one finding, which shows a shortest circle.
    help: take one of these groups out of the one that holds it
    reference: buildingSMART Validation Service, GRP001
  - name: model/unofficial-schema
    severity: error
    code: IFC101
    summary: The file is of a draft or interim release of IFC
    explanation: |
      IFC4X1, IFC4X2, IFC4X3 and its release candidates, TC1 and ADD1 are common in survey data, but receivers need
      not read them. Each is checked against its own schema, or against another that the model fits better. The finding
      says whether changing the header is enough, or which entities differ from the official release.

      A release for which ifclint has no table, such as IFC2X2, gets no schema checks. The others run with the layout of
      the nearest official release.
    help: export the model as IFC2X3, IFC4 or IFC4X3_ADD2
    reference: buildingSMART Validation Service, IFC101

templates:
  - name: User-Defined Occurrence
    applies_to: IfcObject
    releases: [IFC4, IFC4X3_ADD2]
    when:
      PredefinedType: USERDEFINED
      IsTypedBy: { count: 0 }
    rule: model/user-defined-type
    message: &unnamed "the PredefinedType of {name} is USERDEFINED, but its {attribute} is {found}"
    help: &name_it "name the kind in {attribute}, or choose another PredefinedType"
    ObjectType: { unlike: "" }

  - name: User-Defined Type
    applies_to: IfcTypeObject
    releases: [IFC4, IFC4X3_ADD2]
    when: { PredefinedType: USERDEFINED }
    rule: model/user-defined-type
    message: *unnamed
    help: *name_it
    all_of:
      - when: { any_of: [is: IfcElementType, is: IfcSpatialElementType] }
        ElementType: { unlike: "" }
      - when: { is: IfcTypeProcess }
        ProcessType: { unlike: "" }
      - when: { is: IfcTypeResource }
        ResourceType: { unlike: "" }

  - name: Predefined Type Stands Once
    applies_to: IfcRelDefinesByType
    releases: [IFC4, IFC4X3_ADD2]
    when:
      RelatingType:
        IfcTypeObject:
          related: its type
          PredefinedType: { none_of: NOTDEFINED }
    RelatedObjects:
      others: ignore
      IfcObject:
        PredefinedType:
          rule: model/repeated-predefined-type
          message: "{name} sets its PredefinedType to {found}, although its type has one"
          members: none
