import { type Tape, TOKEN_WORDS } from "../document/_tape.ts";

/** A value on the way down to a token, with what stands for it. */
interface Ancestor<T> {
  readonly token: number;
  readonly place: T;
  /** The child that was looked at last, and its position. */
  child: number;
  index: number;
}

/**
 * Finds what stands for each of `tokens`, given `place` for their ancestor
 * `root` and a way to `enter` a child by its name or index. Each value on the
 * way is entered once, whatever the order of the tokens.
 */
export function locate<T>(
  tape: Tape,
  root: number,
  tokens: readonly number[],
  place: T,
  enter: (parent: T, key: string | number) => T,
): T[] {
  const ancestor = (token: number, place: T): Ancestor<T> => ({
    token,
    place,
    child: token + TOKEN_WORDS + (tape.isObject(token) ? TOKEN_WORDS : 0),
    index: 0,
  });
  const places = new Map<number, T>();
  const open = [ancestor(root, place)];
  for (const token of Int32Array.from(tokens).sort()) {
    while (token >= tape.next(open.at(-1)!.token)) open.pop();
    let parent = open.at(-1)!;
    while (parent.token !== token) {
      const name = tape.isObject(parent.token) ? TOKEN_WORDS : 0;
      for (; tape.next(parent.child) <= token; parent.index++) {
        parent.child = tape.next(parent.child) + name;
      }
      const key = name ? tape.string(parent.child - name) : parent.index;
      open.push(parent = ancestor(parent.child, enter(parent.place, key)));
    }
    places.set(token, parent.place);
  }
  return tokens.map((token) => places.get(token)!);
}
