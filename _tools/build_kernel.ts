/**
 * Compiles the kernel and embeds it in `json/kernel/_binary.ts`. With `--check`
 * it only verifies that the embedded kernel is the one that the source gives.
 */
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { ZERO } from "../json/_core/ascii.ts";
import { MEMORY_END } from "../json/kernel/_protocol.ts";

const SOURCE = "json/kernel/assembly";
const TARGET = "json/kernel/_binary.ts";
const FIRST_COMMON = "@".charCodeAt(0);
const FIRST_REPEAT = "(".charCodeAt(0);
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

/** A repeat is spelled in four characters, so a shorter one than this saves little and hinders gzip. */
const MIN_REPEAT = 12;
const MAX_REPEAT = 63;

/** The longest earlier copy of what starts at `at`. */
function longestRepeat(binary: Uint8Array, at: number) {
  let best = { from: 0, length: 0 };
  for (let from = 0; from < at; from++) {
    const most = Math.min(MAX_REPEAT, at - from, binary.length - at);
    let length = 0;
    while (length < most && binary[from + length] === binary[at + length]) {
      length++;
    }
    if (length > best.length) best = { from, length };
  }
  return best;
}

/** The inverse of `decodeBinary` in `json/kernel/_kernel.ts`. */
function encode(binary: Uint8Array): { common: number[]; text: string } {
  const common = [...Map.groupBy(binary, (byte) => byte)]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, "~".charCodeAt(0) - FIRST_COMMON + 1).map(([byte]) => byte);
  const codes: number[] = [];
  for (let at = 0; at < binary.length;) {
    const { from, length } = longestRepeat(binary, at);
    const byte = binary[at]!;
    if (length >= MIN_REPEAT) {
      const digits = [from >> 6 & 63, from & 63, length];
      codes.push(FIRST_REPEAT + (from >> 12), ...digits.map((n) => ZERO + n));
    } else if (common.includes(byte)) {
      codes.push(FIRST_COMMON + common.indexOf(byte));
    } else codes.push(ZERO + (byte >> 4), ZERO + (byte & 15));
    at += length >= MIN_REPEAT ? length : 1;
  }
  return { common, text: String.fromCharCode(...codes) };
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
  ${JSON.stringify(text)};

/** How many bytes that is. */
export const KERNEL_SIZE = ${binary.length};
`;

if (!Deno.args.includes("--check")) {
  Deno.writeTextFileSync(TARGET, module);
  console.log(`${TARGET}: ${binary.length} bytes of WebAssembly`);
} else if (Deno.readTextFileSync(TARGET) !== module) {
  fail(`${TARGET} does not match ${SOURCE}/. Run \`deno task kernel\`.`);
}
