/** What the tests of bytes share. */
import { Buffer } from "node:buffer";
import fc from "fast-check";

/** The UTF-8 of `text`. */
export function bytesOf(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text);
}

/** Views of `bytes` between the `cuts`, which wrap around and may repeat. */
export function cutAt(bytes: Uint8Array, cuts: number[]): Uint8Array[] {
  const edges = cuts.map((cut) => cut % (bytes.length + 1))
    .sort((a, b) => a - b);
  return [0, ...edges].map((start, i) => bytes.subarray(start, edges[i]));
}

/** Random places for {@linkcode cutAt}. */
export const CUTS: fc.Arbitrary<number[]> = fc.array(fc.nat());

/** A window within `total` items, from two arbitrary numbers. */
export function windowOf(
  total: number,
  [a, b]: [number, number],
): [start: number, length: number] {
  const start = a % (total + 1);
  return [start, b % (total - start + 1)];
}

/** Random numbers for {@linkcode windowOf}. */
export const WINDOW: fc.Arbitrary<[number, number]> = fc.tuple(
  fc.nat(),
  fc.nat(),
);

/** The first index of `needle` in `items`, by the plainest search. */
export function naiveIndexOf(
  items: ArrayLike<number>,
  needle: ArrayLike<number>,
  start = 0,
): number {
  const wanted = Array.from(needle);
  for (let i = start; i + wanted.length <= items.length; i++) {
    if (wanted.every((item, j) => items[i + j] === item)) return i;
  }
  return -1;
}

/** Detaches the buffer of `view`. */
export function detach(view: ArrayBufferView<ArrayBuffer>): void {
  structuredClone(view.buffer, { transfer: [view.buffer] });
}

/** Runs `check` as the runtime is, without the standard base64 and hex, and then without `Buffer` too. */
export function withAndWithoutBuiltIns(check: () => void): void {
  check();
  withoutStandardCodecs(() => {
    check();
    without([Buffer.prototype], /^hexWrite$/, check);
  });
}

/** Runs `check` as on a runtime whose `Uint8Array` has no base64 or hex. */
export function withoutStandardCodecs(check: () => void): void {
  without([Uint8Array, Uint8Array.prototype], /^(to|from)(Base64|Hex)$/, check);
}

function without(owners: object[], names: RegExp, check: () => void): void {
  const hidden = owners.flatMap((owner) =>
    Object.entries(Object.getOwnPropertyDescriptors(owner))
      .filter(([name]) => names.test(name))
      .map(([name, descriptor]) => ({ owner, name, descriptor }))
  );
  for (const { owner, name } of hidden) Reflect.deleteProperty(owner, name);
  try {
    check();
  } finally {
    for (const { owner, name, descriptor } of hidden) {
      Object.defineProperty(owner, name, descriptor);
    }
  }
}
