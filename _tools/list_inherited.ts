/**
 * Repeats what each public class inherits in an interface of the same name, at
 * the end of its file. `deno doc`, and so JSR, lists only the members that are
 * declared under a class's own name. TypeScript merges such an interface with
 * the class, where it changes no type and adds no code.
 *
 * With `--check` it only verifies that the interfaces are current.
 */
import ts from "typescript";
import { ENTRY_POINTS } from "./project.ts";
import { checker, exportsOf, membersOf, nameOf } from "./public_members.ts";
import { failOn } from "./script.ts";

const HEADING =
  "// deno-fmt-ignore -- `deno task inherited` writes this, since `deno doc` omits inherited members.";
const COMMENT = "/** The members that the class inherits. */";
const GENERATED = /\n\/\/ deno-fmt-ignore -- `deno task inherited`[^]*?\n}\n/g;
const IN_FULL = ts.TypeFormatFlags.NoTruncation |
  ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;

const print = (type: ts.Type) => checker.typeToString(type, undefined, IN_FULL);

/** The declarations of an inherited member, one for each overload. */
function signaturesOf(member: ts.Symbol, owner: ts.Type): string[] {
  const name = nameOf(member);
  // The type has the subclass's type arguments, but `owner` in the place of `this`.
  const type = checker.getTypeOfSymbol(member);
  if (member.flags & ts.SymbolFlags.Method) {
    return type.getCallSignatures().map((signature) => {
      const text = checker.signatureToString(signature, undefined, IN_FULL);
      return name + text.replaceAll(print(owner), "this");
    });
  }
  if (member.flags & ts.SymbolFlags.Accessor) {
    const setter = member.flags & ts.SymbolFlags.SetAccessor
      ? [`set ${name}(value: ${print(type)})`]
      : [];
    return [`get ${name}(): ${print(type)}`, ...setter];
  }
  const flags = ts.getCombinedModifierFlags(member.declarations![0]!);
  const modifier = flags & ts.ModifierFlags.Readonly ? "readonly " : "";
  return [`${modifier}${name}: ${print(type)}`];
}

/** A member's doc comment on one line, without the examples that run where it is declared. */
function commentOf(member: ts.Symbol): string {
  const text = ts.displayPartsToString(member.getDocumentationComment(checker));
  return text.replace(/```[^]*?```/g, "").replace(/\s+/g, " ").trim();
}

/** The interface for a class, or nothing if the class inherits nothing. */
function interfaceFor(node: ts.ClassDeclaration): string {
  const type = checker.getTypeAtLocation(node) as ts.InterfaceType;
  const own = node.members.map(({ name }) => name?.getText());
  const lines = checker.getBaseTypes(type).flatMap((base) =>
    membersOf(base).filter((member) => !own.includes(nameOf(member)))
      .flatMap((member) =>
        signaturesOf(member, base).map((signature) =>
          `  /** ${commentOf(member)} */ ${signature};\n`
        )
      )
  );
  if (lines.length === 0) return "";
  const generics = node.typeParameters?.map((item) => item.getText());
  const name = node.name!.text + (generics ? `<${generics.join(", ")}>` : "");
  return `\n${HEADING}\n${COMMENT}\nexport interface ${name} {\n${
    lines.join("")
  }}\n`;
}

const classes = new Set(
  [...ENTRY_POINTS.values()].flatMap((file) => [...exportsOf(file).values()])
    .flatMap(({ declarations }) => declarations!.filter(ts.isClassDeclaration)),
);
const stale: string[] = [];
for (
  const [file, nodes] of Map.groupBy(classes, (node) => node.getSourceFile())
) {
  const text = file.text.replace(GENERATED, "") +
    nodes.map(interfaceFor).join("");
  if (text === file.text) continue;
  if (Deno.args.includes("--check")) stale.push(file.fileName);
  else Deno.writeTextFileSync(file.fileName, text);
}
failOn(
  stale.map((path) => `${path} is out of date. Run \`deno task inherited\`.`),
);
