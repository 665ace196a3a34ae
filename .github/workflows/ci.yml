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
    timeout-minutes: 45
    env:
      FERRULE_DATA: /tmp/ferrule-data
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
          cache-dependency-path: "**/package-lock.json"
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - id: data
        uses: actions/cache@v4
        with:
          path: ${{ env.FERRULE_DATA }}
          key: data-${{ hashFiles('_tools/public_data.ts') }}
      - name: Check out the public test data
        if: steps.data.outputs.cache-hit != 'true'
        run: npm run deno -- task data "$FERRULE_DATA"
      - run: bash .ci/run
        env:
          # The runner has it already, and Ubuntu lets it start its sandbox.
          CHROMIUM: google-chrome
      # Not in .ci/run, because it needs JSR.
      - run: npm run deno -- task test:std
