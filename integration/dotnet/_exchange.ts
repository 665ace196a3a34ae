/** What the tests of this folder share: one run of the C# program, and the exchange with it. */
import assert from "node:assert/strict";
import { test } from "node:test";
import type { Contract, ParseOptions, WriteOptions } from "../../json/mod.ts";
import { type Peer, startPeer, whyNoDotnet } from "./peer.ts";

const whyNot = whyNoDotnet();
if (whyNot) console.log(`Skipped the exchange with .NET: ${whyNot}`);

/** Declares a test that has the C# program to itself, or that is skipped without the SDK. */
export function dotnetTest(
  name: string,
  body: (peer: Peer) => Promise<void>,
): void {
  test(name, { skip: whyNot }, async () => {
    const peer = startPeer();
    try {
      await body(peer);
    } finally {
      await peer.close();
    }
  });
}

/**
 * Asserts that a contract reads what .NET writes for a sample as `value`, and
 * that .NET reads what the contract writes for `value` as the sample.
 */
export async function exchange<T>(
  { ask }: Peer,
  sample: string,
  contract: Contract<T>,
  value: T,
  options?: ParseOptions & WriteOptions,
): Promise<void> {
  const theirs = await ask("write", sample);
  assert.deepEqual(contract.deserialize(theirs, options), value);
  assert.equal(
    await ask("rewrite", sample, contract.stringify(value, options)),
    theirs,
  );
}
