/** What the project consists of. Paths start at its root, where tasks run. */
import config from "../deno.json" with { type: "json" };

/** The file of each entry point, by the specifier that users import. */
export const ENTRY_POINTS: ReadonlyMap<string, string> = new Map(
  Object.entries(config.exports).map(([subpath, file]) => [
    config.name + subpath.slice(1),
    file.slice("./".length),
  ]),
);

/** The files under `folder`, sorted, less what is installed, built or not ours to run. */
export function filesIn(folder: string): string[] {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) => {
    const path = folder === "." ? name : `${folder}/${name}`;
    const skipped = name.startsWith(".") || name === "node_modules" ||
      config.exclude.includes(path);
    return skipped ? [] : isDirectory ? filesIn(path) : [path];
  }).sort();
}

/** Every TypeScript file. */
export function sourceFiles(): string[] {
  return filesIn(".").filter((path) => path.endsWith(".ts"));
}

/** The files of the suite that every runtime runs. */
export function testFiles(): string[] {
  return sourceFiles().filter((path) =>
    path.endsWith("_test.ts") && !path.startsWith("integration/")
  );
}

/** The TypeScript files that users get. */
export function libraryFiles(): string[] {
  return sourceFiles().filter((path) =>
    /^(mod\.ts$|(_internal|binary|collections|json|memory)\/)/.test(path) &&
    !/_test(ing)?\.ts$/.test(path)
  );
}

/** Where the compiled form of a TypeScript file lies under `folder`. */
export function compiledPath(folder: string, path: string): string {
  return `${folder}/${path.replace(/\.ts$/, ".js")}`;
}

/** What users get beside the library: the README and all that it links to. */
export function manualFiles(): string[] {
  return ["LICENSE", "README.md", ...filesIn("docs"), ...filesIn("examples")]
    .filter((path) =>
      !path.endsWith("_test.ts") && !path.startsWith("integration/")
    );
}
