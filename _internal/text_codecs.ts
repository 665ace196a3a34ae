/**
 * `TextEncoder` and `TextDecoder`, for the whole library. Jest's jsdom
 * environment hides both globals, so there they are taken from Node itself.
 */

interface Codecs {
  TextEncoder: new () => TextEncoder;
  TextDecoder: new (label?: string, options?: DecoderOptions) => TextDecoder;
}

interface DecoderOptions {
  fatal?: boolean;
  ignoreBOM?: boolean;
}

interface Host extends Partial<Codecs> {
  process?: { getBuiltinModule?(name: "node:util"): Codecs };
}

function find<Name extends keyof Codecs>(name: Name): Codecs[Name] {
  const host = globalThis as Host;
  const found = host[name] ??
    host.process?.getBuiltinModule?.("node:util")[name];
  if (found !== undefined) return found as Codecs[Name];
  throw new ReferenceError(
    `Cannot convert text: this host has no ${name}; ` +
      'under jsdom, copy it from "node:util" to globalThis',
  );
}

let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;

/** The shared encoder. It turns a lone surrogate into U+FFFD, so callers see to those first. */
export function utf8Encoder(): TextEncoder {
  return encoder ??= new (find("TextEncoder"))();
}

/** The shared decoder. It keeps a byte-order mark, and gives U+FFFD for each fault. */
export function utf8Decoder(): TextDecoder {
  return decoder ??= newDecoder("utf-8", { ignoreBOM: true });
}

/** As `new TextDecoder(label, options)`. */
export function newDecoder(
  label?: string,
  options?: DecoderOptions,
): TextDecoder {
  return new (find("TextDecoder"))(label, options);
}
