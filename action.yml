name: pdfvet
description: Check PDF files against the base standard, PDF/A, PDF/UA, PDF/X or a house profile, and annotate the run.

inputs:
  paths:
    description: Files, folders or wildcards, one a line.
    default: .
  profiles:
    description: Profile names or files, one a line. By default those of the settings file, or pdf and what each file claims.
    default: ""
  fail-on:
    description: error, warning or never.
    default: ""
  ignore:
    description: Rules to waive, one a line.
    default: ""
  baseline:
    description: A file of known findings to waive.
    default: ""
  outputs:
    description: Reports to write, one a line. The ending tells the format, such as .sarif, .xml or .html.
    default: ""

runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v5
      with:
        python-version: "3.12"
        update-environment: false

    # Values reach the shell only as variables, so none of them can be read as a command.
    - id: install
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      run: |
        "$PYTHON" -I -m venv "$RUNNER_TEMP/pdfvet"
        python="$RUNNER_TEMP/pdfvet/bin/python"
        [ -e "$python" ] || python="$RUNNER_TEMP/pdfvet/Scripts/python.exe"
        "$python" -I -m pip install --quiet --disable-pip-version-check "$GITHUB_ACTION_PATH"
        echo "python=$python" >> "$GITHUB_OUTPUT"

    - id: check
      shell: bash
      env:
        PYTHON: ${{ steps.install.outputs.python }}
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_PROFILES: ${{ inputs.profiles }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_IGNORE: ${{ inputs.ignore }}
        INPUT_BASELINE: ${{ inputs.baseline }}
        INPUT_OUTPUTS: ${{ inputs.outputs }}
      run: |
        arguments=(--format=github --output=-)
        add() {
          while read -r line; do
            [ -z "$line" ] || arguments+=("$1$line")
          done <<< "${2//$'\r'/}"
        }
        add --profile= "$INPUT_PROFILES"
        add --fail-on= "$INPUT_FAIL_ON"
        add --ignore= "$INPUT_IGNORE"
        add --baseline= "$INPUT_BASELINE"
        add --output= "$INPUT_OUTPUTS"
        arguments+=(--)
        add "" "$INPUT_PATHS"
        "$PYTHON" -I -m validator check "${arguments[@]}"
