name: Publish

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  check:
    uses: ./.github/workflows/ci.yml

  jsr:
    needs: check
    runs-on: ubuntu-latest
    permissions:
      contents: read
      # Signs in to JSR, and signs the provenance that `deno publish` attaches.
      id-token: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: Check that the tag names this version
        run: test "$GITHUB_REF_NAME" = "v$(jq -r .version deno.json)"
      - run: npm run deno -- publish
