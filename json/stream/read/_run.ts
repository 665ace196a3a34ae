import type { Settings } from "../../_core/settings.ts";
import { STRING, TAG_BITS } from "../../_core/tag.ts";
import { Tape, TOKEN_WORDS } from "../../document/_tape.ts";
import { kernel } from "../../kernel/_kernel.ts";
import { LINES, MEMBERS, NOT_MINE, STARVED } from "../../kernel/_protocol.ts";

/** The complete entries that the kernel found at the start of some bytes. */
export interface Run {
  readonly tape: Tape;
  /** The token of each entry's value. */
  readonly roots: number[];
  /** Where the last of them ends. */
  readonly end: number;
  /** The end of the bytes, and nothing else, stopped the kernel. */
  readonly starved: boolean;
}

/** Indexes as many whole items, members or lines as the kernel takes, if there is a kernel. */
export function indexRun(
  bytes: Uint8Array,
  mode: number,
  maxDepth: number,
  settings: Settings,
): Run | undefined {
  const engine = kernel();
  if (engine === undefined) return undefined;
  const tape = new Tape(bytes, settings);
  const status = engine.index(bytes, 0, tape, { mode, maxDepth, whole: false });

  const roots: number[] = [];
  const { words, size } = tape;
  const name = mode === MEMBERS ? TOKEN_WORDS : 0;
  for (
    let root = name;
    root < size && words[root + 1]! >>> TAG_BITS > 0;
    root = tape.next(root) + name
  ) {
    roots.push(root);
  }
  // What follows the last value may still spoil it: the `1` of `01`, or more on its line.
  const last = roots.at(-1);
  if (last !== undefined && tape.end(last) === engine.consumed) {
    if (mode === LINES || status === NOT_MINE && tape.tag(last) < STRING) {
      roots.pop();
    }
  }
  const end = roots.length > 0 ? tape.end(roots.at(-1)!) : 0;
  return { tape, roots, end, starved: status === STARVED };
}
