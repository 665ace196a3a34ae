/** The library's exports and their public members, as TypeScript sees them. */
import ts from "typescript";
import { ENTRY_POINTS } from "./project.ts";

const program = ts.createProgram([...ENTRY_POINTS.values()], {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  strict: true,
  types: [],
});

export const checker: ts.TypeChecker = program.getTypeChecker();

/** What a module exports, by name. The module is a file's path or a namespace. */
export function exportsOf(module: string | ts.Symbol): Map<string, ts.Symbol> {
  const symbol = typeof module === "string"
    ? checker.getSymbolAtLocation(program.getSourceFile(module)!)!
    : module;
  return new Map(
    checker.getExportsOfModule(symbol).map((item) => [
      item.name,
      item.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(item) : item,
    ]),
  );
}

/** Whether users are meant to reach a member or a constructor that the library declares. */
export function isPublic(node: ts.Declaration): boolean {
  const name = ts.getNameOfDeclaration(node);
  return !program.isSourceFileDefaultLibrary(node.getSourceFile()) &&
    !(name && ts.isPrivateIdentifier(name)) &&
    !(ts.getCombinedModifierFlags(node) &
      ts.ModifierFlags.NonPublicAccessibilityModifier) &&
    !ts.getJSDocTags(node).some(({ tagName }) =>
      tagName.text === "ignore" || tagName.text === "internal"
    );
}

/**
 * The public members of a type, inherited ones included. Those of the platform's
 * classes, such as `Error`, are left out. So is `[Symbol.dispose]`, which has no
 * declaration of its own, for the reason that `DisposeMethod` gives.
 */
export function membersOf(type: ts.Type): ts.Symbol[] {
  return checker.getPropertiesOfType(type).filter(({ declarations }) =>
    declarations?.some(isPublic)
  );
}

/** A member's name as it is written, such as `push` or `[Symbol.iterator]`. */
export function nameOf(member: ts.Symbol): string {
  return ts.getNameOfDeclaration(member.declarations![0])!.getText();
}
