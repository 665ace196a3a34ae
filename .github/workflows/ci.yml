name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: bash .ci/run
        env:
          # The runner has it already, and Ubuntu lets it start its sandbox.
          CHROMIUM: google-chrome
      # Not in .ci/run, because it needs JSR.
      - run: npx deno task test:std
