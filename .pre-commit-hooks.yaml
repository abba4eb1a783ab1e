- id: ifclint
  name: ifclint
  description: Check IFC models. The hook builds ifclint on first use
  language: rust
  entry: ifclint check --force-exclude
  files: (?i)\.ifc(zip)?$
  require_serial: true

- id: ifclint-system
  name: ifclint
  description: Check IFC models with the ifclint that is installed
  language: system
  entry: ifclint check --force-exclude
  files: (?i)\.ifc(zip)?$
  require_serial: true
