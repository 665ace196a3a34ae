/**
 * Counts the type instantiations that contracts cost the compiler, beside those
 * of the same schemas in zod. It reads the declarations in dist/, so run
 * `deno task build` first. The counts are those of `tsc --extendedDiagnostics`,
 * and are the same on every machine.
 *
 * Each program declares 100 objects of 20 fields, one nested, and derives three more from
 * each. The compiler works out only what a program asks for, so there is one
 * program for each way of getting at the types.
 */
import ts from "typescript";

const OBJECTS = 100;
const FIELDS = 20;

/** One piece of a program, in Ferrule and in zod. */
type Pair = readonly [ferrule: string, zod: string];

/** The kinds of field that the object with this index draws from. */
function kinds(index: number): Pair[] {
  const states = `["open", "paid", "state${index}"]`;
  return [
    ["t.string()", "z.string()"],
    ["t.number()", "z.number()"],
    ["t.boolean()", "z.boolean()"],
    ["t.optional(t.string())", "z.string().optional()"],
    ["t.integer({ min: 0 })", "z.int().min(0)"],
    ["t.array(t.string())", "z.array(z.string())"],
    ["t.nullable(t.number())", "z.number().nullable()"],
    ["t.date()", "z.date()"],
    [`t.enum(${states})`, `z.enum(${states})`],
    ["t.default(t.int32(), 1)", "z.int32().default(1)"],
    ['t.string({ format: "email" })', "z.email()"],
  ];
}

/** Ways to get the type of a value from the schema `S`. */
const USES: Record<string, Pair> = {
  "Infer": ["null! as Infer<typeof S>", "null! as z.infer<typeof S>"],
  "deserialize": ['S.deserialize("")', 'S.parse("")'],
  "~standard output": ["output(S)", "output(S)"],
  "~standard input": ["input(S)", "input(S)"],
};

const HEADER = `
import { type Infer, t } from "@ferrule/core/json";
import type { StandardSchemaV1 as Schema } from "@standard-schema/spec";
import { z } from "zod";
declare function input<S extends Schema>(schema: S): Schema.InferInput<S>;
declare function output<S extends Schema>(schema: S): Schema.InferOutput<S>;
`;

/** A program that reads a field of each of its schemas. `side` is an index into a pair. */
function program(use: Pair, side: 0 | 1): string {
  const lines = [HEADER];
  for (let index = 0; index < OBJECTS; index++) {
    const key = (field: number): string => `field${index}x${field}`;
    const choices = kinds(index);
    const fields = Array.from({ length: FIELDS - 1 }, (_, field) => {
      const kind = choices[(index + field * (1 + index % 7)) % choices.length];
      return `${key(field)}: ${kind[side]}`;
    });
    const inner = `{ inner${index}: ${choices[0][side]} }`;
    const picked = [key(0), key(1), key(2)];
    const [builder, mask] = side === 0
      ? ["t", JSON.stringify(picked)]
      : ["z", `{ ${picked.map((name) => `${name}: true`)} }`];
    const schemas = {
      [`Base${index}`]:
        `${builder}.object({ ${fields}, nested: ${builder}.object(${inner}) })`,
      [`More${index}`]: `Base${index}.extend({ extra: ${builder}.string() })`,
      [`Some${index}`]: `Base${index}.pick(${mask})`,
      [`Patch${index}`]: `Base${index}.partial()`,
    };
    for (const [name, schema] of Object.entries(schemas)) {
      const value = use[side].replace(/\bS\b/, name);
      lines.push(`const ${name} = ${schema};`, `(${value}).${key(0)};`);
    }
  }
  return lines.join("\n");
}

/** Checks a program as if it were a file at the root of the package, and fails if it has an error. */
function instantiations(text: string): number {
  const path = ts.sys.resolvePath("program.ts");
  const options = {
    module: ts.ModuleKind.NodeNext,
    strict: true,
    skipLibCheck: true,
    types: [],
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) =>
    name.endsWith("/program.ts") ? text : ts.sys.readFile(name);
  const compiled = ts.createProgram([path], options, host);
  const errors = ts.getPreEmitDiagnostics(compiled);
  if (errors.length > 0) throw new Error(ts.formatDiagnostic(errors[0], host));
  return compiled.getInstantiationCount();
}

for (const [name, use] of Object.entries(USES)) {
  const ferrule = instantiations(program(use, 0));
  const zod = instantiations(program(use, 1));
  const ratio = (ferrule / zod).toFixed(2);
  console.log(`${name}: Ferrule ${ferrule}, zod ${zod}, ratio ${ratio}`);
}
