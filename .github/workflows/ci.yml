name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - uses: mamba-org/setup-micromamba@v2
      # .ci/run installs packages and starts Slurm, so it runs as root, which has to trust the checkout.
      - run: sudo git config --system --add safe.directory "$GITHUB_WORKSPACE"
      - run: sudo env "PATH=$PATH" CI=true bash .ci/run
