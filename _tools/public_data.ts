/**
 * Checks out the public test data: `public_data.ts FOLDER`. Point `FERRULE_DATA`
 * at the folder afterwards. Commits are pinned, since tests count the cases.
 */
import { cpSync } from "node:fs";
import { failOn, run, scratchFolder } from "./script.ts";

/** For each repository and commit: where a file or folder goes, and its path there. */
const SOURCES: Record<string, Record<string, string>> = {
  "simdjson/simdjson@f807de973580fb22cc0db6b3b896716684b0266c": {
    "corpus/twitter.json": "jsonexamples/twitter.json",
    "corpus/amazon_cellphones.ndjson": "jsonexamples/amazon_cellphones.ndjson",
  },
  "miloyip/nativejson-benchmark@478d5727c2a4048e835a29c65adecc7d795360d5": {
    "corpus/canada.json": "data/canada.json",
    "corpus/citm_catalog.json": "data/citm_catalog.json",
  },
  "nst/JSONTestSuite@1ef36fa01286573e846ac449e8683f8833c5b26a": {
    "json-test-suite": "test_parsing",
  },
  "json-patch/json-patch-tests@2a928f9044aad35c74e2788d498bcf2c6b91adea": {
    "json-patch/spec_tests.json": "spec_tests.json",
    "json-patch/tests.json": "tests.json",
  },
  "nigeltao/parse-number-fxx-test-data@55d79b184b7d8fac2e143e89dc19b766ec4e54b8":
    {
      "numbers/freetype-2-7.txt": "data/freetype-2-7.txt",
      "numbers/lemire-fast-float.txt": "data/lemire-fast-float.txt",
      "numbers/more-test-cases.txt": "data/more-test-cases.txt",
    },
  "jsonpath-standard/jsonpath-compliance-test-suite@7be7c1fc28057c91e8eefaf197060fba7ed43acd":
    {
      "jsonpath/cts.json": "cts.json",
    },
  "cyberphone/json-canonicalization@19d51d7fe467d4706a3ff08adf8a748f29fc21e0": {
    "canonical/input/arrays.json": "testdata/input/arrays.json",
    "canonical/input/french.json": "testdata/input/french.json",
    "canonical/input/structures.json": "testdata/input/structures.json",
    "canonical/input/values.json": "testdata/input/values.json",
    "canonical/output/arrays.json": "testdata/output/arrays.json",
    "canonical/output/french.json": "testdata/output/french.json",
    "canonical/output/structures.json": "testdata/output/structures.json",
    "canonical/output/values.json": "testdata/output/values.json",
  },
  "microsoft/vscode-extension-samples@61fda64ede073136f3716f69b067d212ef0893e1":
    {
      "configs/vscode-chat.tsconfig.json": "chat-context-sample/tsconfig.json",
      "configs/vscode-configuration.settings.json":
        "configuration-sample/.vscode/settings.json",
      "configs/vscode-custom-editor.launch.json":
        "custom-editor-sample/.vscode/launch.json",
      "configs/vscode-nodefs.tsconfig.json":
        "nodefs-provider-sample/tsconfig.json",
    },
  "microsoft/terminal@20588130d8ef2ba40eb56bdae88e04cce7fc5b5d": {
    "configs/terminal.defaults.json":
      "src/cascadia/TerminalSettingsModel/defaults.json",
    "configs/terminal.tasks.json": ".vscode/tasks.json",
  },
  "cloudflare/templates@7a0bc8f9a10dc9233964bb8d834beff585d56f08": {
    "configs/cf-containers.tsconfig.json": "containers-template/tsconfig.json",
    "configs/cf-workflows.wrangler.jsonc":
      "workflows-starter-template/wrangler.jsonc",
  },
  "devcontainers/templates@c1ca13c3ecd61ece026017bfababc041ed4d0440": {
    "configs/go.devcontainer.json": "src/go/.devcontainer/devcontainer.json",
  },
  "Azure-Samples/active-directory-aspnetcore-webapp-openidconnect-v2@2224dc438fb627e98985a54a28d38b49cc96c1bd":
    {
      "configs/azure-b2c.appsettings.json":
        "1-WebApp-OIDC/1-5-B2C/appsettings.json",
    },
};

const [folder] = Deno.args;
if (folder === undefined) failOn(["Name the folder to put the data in"]);

for (const [source, paths] of Object.entries(SOURCES)) {
  const [repository, commit] = source.split("@") as [string, string];
  const cwd = scratchFolder();
  const git = (...args: string[]) => run(["git", ...args], { cwd });
  git("init", "--quiet");
  git("remote", "add", "origin", `https://github.com/${repository}`);
  // Only the files that are named get downloaded, of repositories that are large.
  git(
    ...["sparse-checkout", "set", "--no-cone"],
    ...Object.values(paths).map((path) => `/${path}`),
  );
  git("fetch", "--quiet", "--depth=1", "--filter=blob:none", "origin", commit);
  git("-c", "core.autocrlf=false", "checkout", "--quiet", commit);
  for (const [target, path] of Object.entries(paths)) {
    cpSync(`${cwd}/${path}`, `${folder}/${target}`, { recursive: true });
  }
  console.log(`Checked out ${repository}`);
}
