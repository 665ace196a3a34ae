/**
 * Checks that the reference which `deno doc` gives, and JSR shows, is whole. It
 * must list every export, and on each class's own page every public member with
 * its comment, and nothing else. TypeScript says what those are.
 */
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { ENTRY_POINTS } from "./project.ts";
import {
  checker,
  exportsOf,
  isPublic,
  membersOf,
  nameOf,
} from "./public_members.ts";
import { differences, failOn, run } from "./script.ts";

/** The parts of the output of `deno doc --json` that are read here. */
interface DocSymbol {
  name: string;
  declarations: Declaration[];
}
interface Declaration {
  kind: string;
  location: object;
  def: {
    target?: object;
    elements?: DocSymbol[];
    constructors?: Member[];
    methods?: Member[];
    properties?: Member[];
  };
}
interface Member {
  name: string;
  isStatic?: boolean;
  jsDoc?: { doc?: string };
}

const modules: Record<string, { symbols: DocSymbol[] }> = JSON.parse(
  run(["deno", "doc", "--quiet", "--json", ...ENTRY_POINTS.values()]),
).nodes;

/** A symbol is described once, and elsewhere refers to the location of a declaration. */
const described = new Map(
  Object.values(modules).flatMap(({ symbols }) => symbols).flatMap((symbol) =>
    symbol.declarations.map((
      { location },
    ) => [JSON.stringify(location), symbol])
  ),
);

/** What a declaration stands for. A reference that leads nowhere has no page. */
function resolve(declaration: Declaration): Declaration[] {
  if (declaration.kind !== "reference") return [declaration];
  return described.get(JSON.stringify(declaration.def.target))
    ?.declarations.flatMap(resolve) ?? [];
}

/** The names on a symbol's page, with its own. */
function shown({ name, declarations }: DocSymbol): string[] {
  const parts = declarations.flatMap(resolve);
  if (parts.length === 0) return [];
  const members = parts.some(({ kind }) => kind === "class")
    ? parts.flatMap(({ def }) =>
      [def.constructors, def.methods, def.properties].flatMap((all) =>
        all ?? []
      )
    )
    : [];
  // Of a method's overloads, or a getter and its setter, one comment is enough.
  const labelled = Map.groupBy(
    members,
    ({ name, isStatic }) => isStatic ? `static ${name}` : name,
  );
  const inner = [...labelled].map(([label, all]) =>
    all.some(({ jsDoc }) => jsDoc?.doc) ? label : `${label}, with no comment`
  ).concat(parts.flatMap(({ def }) => def.elements?.flatMap(shown) ?? []));
  return [name, ...inner.map((label) => `${name}.${label}`)];
}

/** The names that belong on an export's page, with its own. */
function expected([name, symbol]: [string, ts.Symbol]): string[] {
  const inner: string[] = [];
  const node = symbol.valueDeclaration;
  if (node && ts.isSourceFile(node)) {
    inner.push(...[...exportsOf(symbol)].flatMap(expected));
  } else if (node && ts.isClassDeclaration(node)) {
    // A base's statics make instances of the base, so only its page has them.
    const statics = membersOf(checker.getTypeOfSymbol(symbol))
      .filter(({ valueDeclaration }) => valueDeclaration?.parent === node);
    inner.push(
      ...node.members.filter(ts.isConstructorDeclaration).filter(isPublic)
        .map(() => "constructor"),
      ...statics.map((member) => `static ${nameOf(member)}`),
      ...membersOf(checker.getDeclaredTypeOfSymbol(symbol)).map(nameOf),
    );
  }
  return [name, ...inner.map((label) => `${name}.${label}`)];
}

let count = 0;
failOn([...ENTRY_POINTS].flatMap(([specifier, file]) => {
  const names = [...exportsOf(file)].flatMap(expected);
  const { symbols } = modules[pathToFileURL(file).href]!;
  count += names.length;
  return differences([...new Set(symbols.flatMap(shown))], names)
    .map((fault) => `${fault}, in ${specifier}`);
}));
console.log(`The reference lists all ${count} exports and members`);
