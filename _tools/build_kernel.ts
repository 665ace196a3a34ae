/**
 * Compiles the kernel and embeds it in `json/kernel/_binary.ts`. With `--check`
 * it only verifies that the embedded kernel is the one that the source gives.
 */
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { LOWER_A, ZERO } from "../json/_core/ascii.ts";
import { MEMORY_END } from "../json/kernel/_protocol.ts";

const SOURCE = "json/kernel/assembly";
const TARGET = "json/kernel/_binary.ts";
const PAGES = String(MEMORY_END / 0x10000);

/** The optimized kernel, in WebAssembly's text format. */
async function compile(): Promise<string> {
  let text: string | undefined;
  const { error, stderr } = await asc.main([
    `${SOURCE}/kernel.ts`,
    ...["--textFile", "kernel.wat", "-O3", "--noAssert", "--runtime", "stub"],
    ...["--enable", "simd", "--use", "abort=", "--memoryBase", "16"],
    // The kernel is only ever 32 bits wide, so addresses and integers may mix.
    ...["--disableWarning", "201"],
    ...["--initialMemory", PAGES, "--maximumMemory", PAGES],
  ], {
    readFile(path: string): string | null {
      if (!path.endsWith(".ts")) return null;
      // Deno wants the extension in an import, and AssemblyScript adds its own.
      return Deno.readTextFileSync(path).replaceAll('.ts";', '";');
    },
    writeFile(_path: string, contents: Uint8Array | string): void {
      text = contents as string;
    },
  });
  if (error || text === undefined) fail(`${stderr} ${error?.message}`);
  return text;
}

/** Turns the calls of `rarely` into branch hints, which AssemblyScript cannot write. */
function withBranchHints(text: string): string {
  const hinted = text.replace(/\(import "primitives" "rarely".*/, "").replace(
    /call \S+\/rarely\s+(i32\.eqz\s+)?(?=if\b|br_if\b)/g,
    (_, negation) =>
      `${negation ?? ""}(@metadata.code.branch_hint "\\0${negation ? 1 : 0}") `,
  );
  const stray = /(.*\n){4}.*\/rarely\b(.*\n){4}/.exec(hinted);
  if (stray) fail(`A call of rarely is no branch's condition:\n${stray[0]}`);
  return hinted;
}

function assemble(text: string): Uint8Array {
  const module = binaryen.parseText(text);
  module.setFeatures(binaryen.Features.All);
  if (!module.validate()) fail("The kernel is not valid WebAssembly");
  return module.emitBinary();
}

/** The inverse of `decodeBinary` in `json/kernel/_kernel.ts`. */
function encode(binary: Uint8Array): { common: number[]; text: string } {
  const common = [...Map.groupBy(binary, (byte) => byte)]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, "~".charCodeAt(0) - LOWER_A + 1).map(([byte]) => byte);
  const spelled = Array.from(
    binary,
    (byte) =>
      common.includes(byte)
        ? String.fromCharCode(LOWER_A + common.indexOf(byte))
        : String.fromCharCode(ZERO + (byte >> 4), ZERO + (byte & 15)),
  );
  return { common, text: spelled.join("") };
}

function fail(message: string): never {
  console.error(message);
  Deno.exit(1);
}

const binary = assemble(withBranchHints(await compile()));
const { common, text } = encode(binary);
const module =
  `// Generated from assembly/ by \`deno task kernel\`. Do not edit. \`decodeBinary\`
// in \`_kernel.ts\` explains the encoding.

/** The bytes that one character stands for. */
// deno-fmt-ignore
export const COMMON_BYTES: readonly number[] = [${common.join(", ")}];

/** The kernel's WebAssembly module. */
export const KERNEL_TEXT =
  "${text}";
`;

if (!Deno.args.includes("--check")) {
  Deno.writeTextFileSync(TARGET, module);
  console.log(`${TARGET}: ${binary.length} bytes of WebAssembly`);
} else if (Deno.readTextFileSync(TARGET) !== module) {
  fail(`${TARGET} does not match ${SOURCE}/. Run \`deno task kernel\`.`);
}
