name: ifclint
description: Check IFC models, and annotate the findings
branding: { icon: check-circle, color: green }

inputs:
  paths:
    description: Files and folders to check, one to a line
    default: .
  args:
    description: Further flags for `ifclint check`, such as `--fail-on warning`
    default: ""
  sarif:
    description: A path at which to write a SARIF report as well
    default: ""
  working-directory:
    description: The folder to run in. Annotations need paths from the top of the repository
    default: .

runs:
  using: composite
  steps:
    - id: sources
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        hash=$(find Cargo.toml Cargo.lock build.rs src rules -type f | LC_ALL=C sort | git hash-object --stdin-paths | git hash-object --stdin)
        echo "hash=$hash" >>"$GITHUB_OUTPUT"

    - id: cache
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/ifclint
        key: ifclint-${{ runner.os }}-${{ runner.arch }}-${{ steps.sources.outputs.hash }}

    - if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: cargo install --locked --path "$GITHUB_ACTION_PATH" --root "$RUNNER_TEMP/ifclint"

    # Saved now, because a cache is not saved at the end of a job that fails.
    - if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/ifclint
        key: ${{ steps.cache.outputs.cache-primary-key }}

    # Inputs go through the environment, so that none of them is ever run as a script.
    - id: check
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        PATHS: ${{ inputs.paths }}
        ARGS: ${{ inputs.args }}
        SARIF: ${{ inputs.sarif }}
      run: |
        arguments=(--format github)
        [ -z "$SARIF" ] || arguments=(--format sarif --output "$SARIF" --print github)
        set -f
        arguments+=($ARGS --)
        while IFS= read -r path; do [ -z "$path" ] || arguments+=("$path"); done <<<"$PATHS"
        "$RUNNER_TEMP/ifclint/bin/ifclint" check "${arguments[@]}"
