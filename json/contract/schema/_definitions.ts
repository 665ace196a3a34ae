import { copyValue } from "../codec/_copy_value.ts";
import type { JsonSchema } from "../contract_options.ts";
import { rewriteSchemas } from "./_subschemas.ts";

/** A reference to a definition. The groups are the keyword, the name as a URI spells it, and the rest of the pointer. */
const INTO_DEFINITIONS = /^#\/(\$defs|definitions)\/([^/]*)(.*)$/;

/** The `$defs` of the schema that is being built. */
export class Definitions {
  readonly #schemas = new Map<string, unknown>();
  /** What stands for each custom schema that has been taken in. */
  readonly #embedded = new Map<JsonSchema, JsonSchema>();

  /** Claims a name that is like `wanted`, and safe in a reference. */
  reserve(wanted: string): string {
    const base = wanted.replace(/[^\w.-]/g, "_");
    let name = base;
    for (let n = 2; this.#schemas.has(name); n++) name = `${base}_${n}`;
    this.#schemas.set(name, {});
    return name;
  }

  define(name: string, schema: unknown): void {
    this.#schemas.set(name, schema);
  }

  /** `root` with the definitions, if there are any. */
  addTo(root: JsonSchema): JsonSchema {
    return this.#schemas.size === 0
      ? root
      : { ...root, $defs: Object.fromEntries(this.#schemas) };
  }

  /** A copy of a user's own schema that means the same as a part of this one. */
  embed(schema: JsonSchema): JsonSchema {
    let embedded = this.#embedded.get(schema);
    if (embedded === undefined) {
      this.#embedded.set(schema, embedded = this.#takeIn(schema));
    }
    return copyValue(embedded);
  }

  /** Its references start from its own root, so its definitions move here and they are pointed anew. */
  #takeIn(custom: JsonSchema): JsonSchema {
    const { $schema: _, ...schema } = copyValue(custom);
    // With an `$id`, it is a document of its own, which may occur only once.
    if (schema.$id !== undefined) {
      const name = this.reserve("custom");
      this.define(name, schema);
      return referenceTo(name);
    }

    const names = new Map<string, string>();
    const nameOf = (keyword: string, own: string): string => {
      const key = `${keyword}/${own}`;
      if (!names.has(key)) names.set(key, this.reserve(own));
      return names.get(key)!;
    };
    let rootName: string | undefined;
    const repoint = ($ref: string): string => {
      const [, keyword, name, rest] = INTO_DEFINITIONS.exec($ref) ?? [];
      if (keyword === undefined) {
        return `#/$defs/${rootName ??= this.reserve("custom")}${$ref.slice(1)}`;
      }
      const own = decodeURIComponent(name!).replaceAll("~1", "/")
        .replaceAll("~0", "~");
      return `#/$defs/${nameOf(keyword, own)}${rest}`;
    };
    const { $defs, definitions, ...root } = rewriteSchemas(
      schema,
      (each) =>
        typeof each.$ref === "string" && /^#(?:$|\/)/.test(each.$ref)
          ? { ...each, $ref: repoint(each.$ref) }
          : each,
    );
    for (const [keyword, group] of Object.entries({ $defs, definitions })) {
      for (const [own, definition] of Object.entries(Object(group))) {
        this.define(nameOf(keyword, own), definition);
      }
    }
    if (rootName === undefined) return root;
    this.define(rootName, root);
    return referenceTo(rootName);
  }
}

export function referenceTo(name: string): JsonSchema {
  return { $ref: `#/$defs/${name}` };
}
