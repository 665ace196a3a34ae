// Random edits on generated documents, beside the same edits on a plain model.
// The generator decides who owns each comment as it writes it.

import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SEEDED, seededRandom } from "../../_tools/testing.ts";
import { utf8 } from "../_testing.ts";
import { deserialize } from "../values/deserialize.ts";
import { reformat } from "../stream/write/reformat.ts";
import { applyPatch, type JsonPatchOperation } from "./apply_patch.ts";
import { JsonNode } from "./json_node.ts";

/** A value with the comments in it. A scalar has no `members`. */
interface Model {
  scalar?: unknown;
  named?: boolean;
  members?: Member[];
  loose: string[];
}

interface Member {
  name: string;
  value: Model;
  comments: string[];
}

class Generator {
  readonly #random: () => number;
  readonly #eol: string;
  #count = 0;

  constructor(seed: number) {
    this.#random = seededRandom(seed);
    this.#eol = this.pick(["\n", "\r\n", "\r"]);
  }

  below(limit: number): number {
    return Math.floor(this.#random() * limit);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }

  /** A word that is used once. */
  word(): string {
    return `<${this.#count++}>`;
  }

  /** A value and its text. */
  value(depth: number): [Model, string] {
    if (depth === 0 || depth < 3 && this.below(2) === 0) {
      const scalar = this.pick([null, true, 1.5, "// no, /* comment", ""]);
      return [{ scalar, loose: [] }, JSON.stringify(scalar)];
    }
    const named = this.below(2) === 0;
    const members: Member[] = [];
    const loose: string[] = [];
    let text = named ? "{" : "[";
    for (let left = this.below(5); left > 0; left--) {
      const [value, valueText] = this.value(depth - 1);
      const member = { name: `k${this.#count++}`, value, comments: [] };
      text += this.#gap(members.at(-1), member, loose);
      if (named) text += `"${member.name}":${this.#blocks(member.comments)}`;
      text += valueText;
      members.push(member);
    }
    text += this.#gap(members.at(-1), undefined, loose) + (named ? "}" : "]");
    return [{ named, members, loose }, text];
  }

  #gap(
    previous: Member | undefined,
    next: Member | undefined,
    loose: string[],
  ): string {
    const comma = previous && (next || this.below(3) === 0) ? "," : "";
    const behind = previous?.comments ?? loose;
    const ahead = next?.comments ?? loose;
    if (this.below(3) === 0) {
      return this.#blocks(next && !previous ? ahead : behind) + comma +
        this.#blocks(next ? ahead : behind);
    }
    const place = this.pick(["behind", "behind", "lead", "alone"]);
    const commaAt = (here: string) => here === place ? comma : "";
    let text = this.#blocks(behind) + commaAt("behind") + this.#lineEnd(behind);
    if (commaAt("alone")) text += ` ,${this.#lineEnd(loose)}`;
    if (this.below(4) === 0) {
      text += `  // ${this.#note(loose)}${this.#eol}${this.#eol}`;
    }
    if (this.below(3) === 0) text += `\t// ${this.#note(ahead)}${this.#eol}`;
    return `${text}  ${commaAt("lead")}${this.#blocks(ahead)}`;
  }

  #note(owner: string[]): string {
    owner.push(this.word());
    return owner.at(-1)!;
  }

  #blocks(owner: string[]): string {
    if (this.below(5) > 0) return this.pick(["", " "]);
    return ` /* ${this.#note(owner)},${this.pick(["", "//", this.#eol])}*/ `;
  }

  #lineEnd(owner: string[]): string {
    return (this.below(3) === 0 ? `// ${this.#note(owner)}, */` : "") +
      this.#eol;
  }
}

function plainOf({ scalar, named, members }: Model): unknown {
  if (members === undefined) return scalar;
  return named
    ? Object.fromEntries(
      members.map(({ name, value }) => [name, plainOf(value)]),
    )
    : members.map(({ value }) => plainOf(value));
}

function commentsOf({ loose, members = [] }: Model): string[] {
  return [
    ...loose,
    ...members.flatMap((
      { comments, value },
    ) => [...comments, ...commentsOf(value)]),
  ];
}

function withoutComments({ members, ...rest }: Model): Model {
  return {
    ...rest,
    loose: [],
    members: members?.map(({ name, value }) => ({
      name,
      value: withoutComments(value),
      comments: [],
    })),
  };
}

/** Every container of a model, with its pointer. */
function containersOf(model: Model, pointer = ""): [Model, string][] {
  if (model.members === undefined) return [];
  return [
    [model, pointer],
    ...model.members.flatMap(({ name, value }, i) =>
      containersOf(value, `${pointer}/${model.named ? name : i}`)
    ),
  ];
}

/** Makes one edit to both. */
function edit(random: Generator, model: Model, root: JsonNode): void {
  const insert = (member: Member, given: unknown): void => {
    const [{ named, members }, pointer] = random.pick(containersOf(model));
    const index = random.below(members!.length + 1);
    members!.splice(index, 0, member);
    root.requireAt(pointer).insert(
      index,
      given,
      named ? { name: member.name } : {},
    );
  };
  const [parsed, text] = random.value(random.below(3));
  const [value, given] = random.below(2) === 0
    ? [parsed, JsonNode.parse(text)]
    : [withoutComments(parsed), plainOf(parsed)];
  const name = random.word().replace(/<(\d+)>/, "k$1");

  const [container, pointer] = random.pick(containersOf(model));
  const members = container.members!;
  const index = random.below(members.length);
  const member = members[index];
  const action = random.pick([
    "insert",
    "insert",
    "set",
    "delete",
    "delete",
    "move",
    "rename",
    "comment",
  ]);
  if (action === "insert" || member === undefined) {
    return insert({ name, value, comments: [] }, given);
  }
  const parent = root.requireAt(pointer);
  const key = container.named ? member.name : index;
  if (action === "set") {
    member.value = value;
    parent.set(key, given);
  } else if (action === "delete") {
    members.splice(index, 1);
    parent.delete(key);
  } else if (action === "move") {
    members.splice(index, 1);
    insert(member, parent.require(key).detach());
  } else if (action === "rename" && container.named) {
    parent.rename(member.name, member.name = name);
  } else {
    const node = parent.require(key);
    const place = random.pick(["before", "after"] as const);
    member.comments.push(random.word());
    node.setComment(
      `${node.getComment(place) ?? ""}\n${member.comments.at(-1)}`,
      place,
    );
  }
}

test("random edits give the model's value, and keep exactly the comments that it keeps", () => {
  fc.assert(
    fc.property(fc.integer(), (seed) => {
      const random = new Generator(seed);
      const [model, source] = random.value(3);
      const root = JsonNode.parse(source);
      for (let i = 0; i < 12; i++) {
        edit(random, model, root);
        const text = root.toString();
        const value = deserialize(text, {
          comments: "skip",
          trailingCommas: true,
        });
        assert.equal(JSON.stringify(value), JSON.stringify(plainOf(model)));
        assert.deepEqual(
          [...text.match(/<\d+>/g) ?? []].sort(),
          commentsOf(model).sort(),
        );
      }
      const formatted = root.format();
      assert.ok(JsonNode.parse(formatted).equals(root));
      assert.deepEqual(
        formatted.match(/<\d+>/g),
        root.toString().match(/<\d+>/g),
      );
    }),
    SEEDED,
  );
});

test("a failing patch of random operations is undone exactly", () => {
  fc.assert(
    fc.property(fc.integer(), (seed) => {
      const random = new Generator(seed);
      const [model, source] = random.value(3);
      const root = JsonNode.parse(source);
      for (let round = 0; round < 4; round++) {
        const pointers = containersOf(model).map(([, pointer]) => pointer);
        const nodes = pointers.map((pointer) => root.at(pointer));
        const anywhere = () =>
          random.pick(pointers) + random.pick(["", "", "", "/0"]);
        const operations = Array.from(
          { length: 5 },
          (): JsonPatchOperation => ({
            op: random.pick([
              "add",
              "remove",
              "replace",
              "move",
              "copy",
            ]) as "add",
            path: anywhere(),
            ...{ from: anywhere() },
            value: plainOf(random.value(2)[0]),
          }),
        );
        const text = root.toString();
        assert.throws(
          () =>
            applyPatch(root, [...operations, { op: "remove", path: "/none" }]),
          { name: "JsonError" },
        );
        assert.equal(root.toString(), text);
        nodes.forEach((node, i) => assert.equal(node!.pointer, pointers[i]));
        edit(random, model, root);
        assert.deepEqual(root.toValue(), plainOf(model));
      }
    }),
    SEEDED,
  );
});

test("sorting keeps every comment, and each member's own on that member", () => {
  const ownComments = (node: JsonNode, place: "before" | "after"): string[] =>
    node.getComment(place)?.match(/<\d+>/g) ?? [];
  const check = (old: JsonNode, sorted: JsonNode): void => {
    assert.deepEqual(ownComments(sorted, "after"), ownComments(old, "after"));
    // With blank lines dropped, a container's comments may have joined these.
    const before = ownComments(sorted, "before");
    assert.ok(
      ownComments(old, "before").every((word) => before.includes(word)),
    );
    if (old.kind === "array") {
      [...old].forEach((item, i) => check(item, sorted.require(i)));
    }
    if (old.kind !== "object") return;
    const names = [...old.entries()].map(([name]) => name).sort();
    assert.deepEqual([...sorted.entries()].map(([name]) => name), names);
    for (const name of names) check(old.require(name), sorted.require(name));
  };
  fc.assert(
    fc.property(fc.integer(), (seed) => {
      const [model, source] = new Generator(seed).value(3);
      const root = JsonNode.parse(source);
      const text = root.format({ sortKeys: true, indent: 2 });
      assert.deepEqual(
        [...text.match(/<\d+>/g) ?? []].sort(),
        commentsOf(model).sort(),
      );
      check(root, JsonNode.parse(text));
    }),
    { ...SEEDED, numRuns: 100 },
  );
});

test("format and reformat give each comment the same place", async () => {
  const layout = { indent: 2, newline: "\n", comments: "keep" } as const;
  for (let seed = 0; seed < 100; seed++) {
    const [, source] = new Generator(seed).value(3);
    const stream = reformat(utf8(source), { ...layout, trailingCommas: true });
    assert.equal(
      await new Response(stream).text(),
      JsonNode.parse(source).format(layout),
    );
  }
});
