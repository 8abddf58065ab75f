name: Test and bundle

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The Linux bundle needs a glibc as new as its builder's, so that runner is the oldest that is supported.
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
        with:
          # The public API is compared with the released commit's.
          fetch-depth: 0
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - if: runner.os == 'Linux'
        run: .ci/run
      - if: runner.os != 'Linux'
        shell: bash
        run: |
          python run.py test
          python run.py bundle
          .venv/${{ runner.os == 'Windows' && 'Scripts' || 'bin' }}/python .ci/bundled.py
      - uses: actions/upload-artifact@v7
        with:
          name: pvplanner-${{ runner.os }}
          path: dist/pvplanner-*
