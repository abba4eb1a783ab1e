version: 1
title: Settings
rules:
  - name: settings/unused-suppression
    severity: warning
    summary: A suppression in `ifclint.yaml` silences nothing
    explanation: |
      The fault is fixed or the product is gone, and the entry would hide the fault if it came back. It is judged only
      in a run that checks every model that the suppression applies to, with the suppressed rule on.
    help: remove the suppression
