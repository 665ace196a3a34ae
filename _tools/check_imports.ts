/**
 * Holds the library to its layers: imports go one way, form no cycle and reach
 * every file, and nothing depends on one runtime.
 */
import { posix } from "node:path";
import ts from "typescript";
import { ENTRY_POINTS, libraryFiles } from "./project.ts";
import { failOn } from "./script.ts";

/** What lies directly below each layer. It may import those, and whatever they may. */
const BELOW: Record<string, string[]> = {
  "_internal": [],
  "memory": ["_internal"],
  "binary": ["memory"],
  "collections": ["memory"],
  // _core/, and the public error, number and option types directly in json/.
  "json": ["memory"],
  "json/reader": ["json"],
  "json/kernel": ["json"],
  "json/references": ["json"],
  "json/document": ["json/reader", "json/kernel"],
  "json/writer": ["json/document"],
  "json/values": ["json/writer"],
  "json/compat.ts": ["json/values"],
  "json/contract": ["json/values"],
  "json/node": ["json/values"],
  "json/query": ["json/node"],
  "json/stream": ["json/contract", "json/query"],
  "json/entry_points": ["json/stream"],
  "json/mod.ts": ["json/stream", "json/references"],
  "mod.ts": ["binary", "collections", "json/mod.ts"],
};

const RUNTIME_GLOBALS = ["Buffer", "Bun", "Deno", "process", "require"];

/** This looks for something of Node's, and the library works where it finds nothing. */
const MAY_LOOK_FOR_NODE = [
  "_internal/host.ts",
];

const layerOf = (path: string): string =>
  path in BELOW ? path : layerOf(posix.dirname(path));

const mayImport = (from: string, to: string): boolean =>
  from === to || BELOW[from]!.some((layer) => mayImport(layer, to));

/** Whether `node` names a global of one runtime, bare or through `globalThis`. */
function isRuntimeGlobal(node: ts.Node): boolean {
  if (!ts.isIdentifier(node) || !RUNTIME_GLOBALS.includes(node.text)) {
    return false;
  }
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent) && parent.name === node) {
    return parent.expression.getText().includes("globalThis");
  }
  return !ts.isClassElement(parent) || parent.name !== node;
}

/** The text of `node`, if it is the specifier of an import of any form. */
function specifierOf(node: ts.Node): string | undefined {
  if (!ts.isStringLiteralLike(node)) return undefined;
  const { parent } = node;
  const imports = ts.isImportDeclaration(parent) ||
    ts.isExportDeclaration(parent) ||
    ts.isImportTypeNode(parent.parent) ||
    (ts.isCallExpression(parent) &&
      parent.expression.kind === ts.SyntaxKind.ImportKeyword);
  return imports ? node.text : undefined;
}

const files = libraryFiles();
const faults: string[] = [];

/** Checks one file, and returns the library files that it imports. */
function checkFile(path: string): string[] {
  const specifiers = new Set<string>();
  const visit = (node: ts.Node): void => {
    const specifier = specifierOf(node);
    if (specifier !== undefined) specifiers.add(specifier);
    if (isRuntimeGlobal(node) && !MAY_LOOK_FOR_NODE.includes(path)) {
      faults.push(
        `${path} uses ${node.getText()}, which is not a web standard`,
      );
    }
    node.forEachChild(visit);
  };
  visit(
    ts.createSourceFile(
      path,
      Deno.readTextFileSync(path),
      ts.ScriptTarget.Latest,
      true,
    ),
  );

  return [...specifiers].flatMap((specifier) => {
    const target = posix.join(posix.dirname(path), specifier);
    if (!specifier.startsWith(".") || !files.includes(target)) {
      faults.push(
        `${path} imports "${specifier}", which is not a relative path to a library file`,
      );
      return [];
    }
    const [from, to] = [layerOf(path), layerOf(target)];
    if (!mayImport(from, to)) {
      faults.push(`${path} imports ${target}, but ${to} is not below ${from}`);
    }
    return [target];
  });
}

const reached = new Set<string>();

function walk(path: string, importers: string[]): void {
  if (importers.includes(path)) {
    faults.push(
      `Cycle: ${
        [...importers.slice(importers.indexOf(path)), path].join(" → ")
      }`,
    );
  } else if (!reached.has(path)) {
    reached.add(path);
    for (const target of checkFile(path)) walk(target, [...importers, path]);
  }
}

for (const entry of ENTRY_POINTS.values()) walk(entry, []);
for (const path of files) {
  if (!reached.has(path)) faults.push(`${path} is reached from no entry point`);
}
failOn(faults);
console.log(`${files.length} files keep to their layers`);
