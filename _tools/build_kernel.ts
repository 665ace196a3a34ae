/**
 * Compiles the kernel and embeds it in `json/kernel/_binary.ts`. With `--check`
 * it only verifies that the embedded kernel is the one that the source gives.
 */
import asc from "assemblyscript/asc";
import { Buffer } from "node:buffer";
import { MEMORY_END } from "../json/kernel/_addresses.ts";

const SOURCE = "json/kernel/assembly";
const TARGET = "json/kernel/_binary.ts";
const PAGES = String(MEMORY_END / 0x10000);

let binary: Uint8Array | undefined;
const { error, stderr } = await asc.main([
  `${SOURCE}/kernel.ts`,
  ...["--outFile", "kernel.wasm", "-O3", "--noAssert", "--runtime", "stub"],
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
    binary = contents as Uint8Array;
  },
});
if (error || binary === undefined) {
  console.error(stderr.toString(), error?.message);
  Deno.exit(1);
}

const lines = Buffer.from(binary).toString("base64").match(/.{1,76}/g)!;
const module =
  `// Generated from assembly/ by \`deno task kernel\`. Do not edit.

/** The kernel's WebAssembly module, as base64 in lines. */
export const KERNEL_BASE64 = \`\n${lines.join("\n")}\`;
`;

if (!Deno.args.includes("--check")) {
  Deno.writeTextFileSync(TARGET, module);
  console.log(`${TARGET}: ${binary.length} bytes of WebAssembly`);
} else if (Deno.readTextFileSync(TARGET) !== module) {
  console.error(
    `${TARGET} does not match ${SOURCE}/. Run \`deno task kernel\`.`,
  );
  Deno.exit(1);
}
