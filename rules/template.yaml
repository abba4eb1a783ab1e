version: 1
title: Templates
rules:
  - name: template/unchecked
    severity: note
    summary: A template could not be decided
    explanation: |
      A template that refers to itself is followed 64 attributes deep. This note tells where that did not suffice,
      which in practice means that the model's references form a circle.
    help: look for references that lead back to where they started
