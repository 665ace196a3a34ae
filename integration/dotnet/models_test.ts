// Each sample is declared in Samples.cs. Where the two libraries differ, the
// test holds what docs/dotnet.md says of it.

import assert from "node:assert/strict";
import {
  deserialize,
  JsonNode,
  JsonWriter,
  preserveReferences,
  resolveReferences,
  stringify,
  t,
} from "../../json/mod.ts";
import { dotnetTest, exchange } from "./_exchange.ts";

const POLICIES = [
  ["CamelCase", "camel"],
  ["SnakeCaseLower", "snake"],
  ["SnakeCaseUpper", "upper-snake"],
  ["KebabCaseLower", "kebab"],
  ["KebabCaseUpper", "upper-kebab"],
] as const;

const AWKWARD_NAMES = (
  "URLValue sha512Hash Sha512Hash IPv6Address ID UserID IsURL URLs XMLHttpRequest parseXMLFile " +
  "HTML5Parser Utf8 MD5 A1B2 AB1c base64url Line1Total IOStream iOS _id x ÄpfelÜber Größe 名前Kana"
).split(" ");

/** .NET's `CamelCase`, as docs/dotnet.md gives it. */
const dotnetCamel = (key: string) =>
  key.replace(/^\p{Lu}(\p{Lu}(?=\p{Lu}|$))*/u, (start) => start.toLowerCase());

function nameFor(
  key: string,
  naming: typeof POLICIES[number][1] | typeof dotnetCamel,
) {
  return t.object({ [key]: t.null() }, { naming }).shape.fields[0]!.name!;
}

dotnetTest(
  "the Web defaults are camel case, any case and quoted numbers",
  async (peer) => {
    const Order = t.configure(
      t.object({
        Id: t.bigint(),
        CustomerName: t.string(),
        Status: t.field(t.enum([0, 1, 10]), { quotedNumbers: false }),
        Total: t.decimal(),
        Note: t.nullable(t.string()),
        Lines: t.array(t.object({ Sku: t.string(), Count: t.int32() })),
        LabelsByShelf: t.map(t.int32(), t.string()),
      }, { read: { quotedNumbers: true } }),
      { naming: "camel", ignoreCase: true },
    );
    const order = {
      Id: 9007199254740993n,
      CustomerName: "Zoë <&> 😀",
      Status: 10 as const,
      Total: "19.90",
      Note: null,
      Lines: [{ Sku: "a+b", Count: 2 }],
      LabelsByShelf: new Map([[7, "top"]]),
    };
    await exchange(peer, "order", Order, order);

    // .NET takes any number in quotes but an enum's.
    const quoted = { quotedNumbers: true };
    await exchange(peer, "order", Order, order, quoted);
    await assert.rejects(
      peer.ask("rewrite", "order", stringify(order, quoted)),
      /\$\.Status/,
    );

    const lenient = stringify({ ...order, Id: `${order.Id}` });
    assert.deepEqual(Order.deserialize(lenient), order);
    assert.equal(
      await peer.ask("rewrite", "order", lenient),
      await peer.ask("write", "order"),
    );
  },
);

dotnetTest(
  "the snake and kebab policies cut names into the same words",
  async (peer) => {
    for (const [policy, naming] of POLICIES.slice(1)) {
      for (const key of AWKWARD_NAMES) {
        assert.equal(nameFor(key, naming), await peer.ask("name", policy, key));
      }
    }
    assert.equal(
      await peer.ask("name", "KebabCaseLower", "First_Name"),
      "first_name",
    );
    assert.equal(nameFor("First_Name", "kebab"), "first-name");
  },
);

dotnetTest(
  "camel case differs only in the case of some letters",
  async (peer) => {
    const differing = [];
    for (const key of AWKWARD_NAMES) {
      const theirs = await peer.ask("name", "CamelCase", key);
      assert.equal(nameFor(key, dotnetCamel), theirs);
      assert.equal(nameFor(key, "camel").toLowerCase(), theirs.toLowerCase());
      if (nameFor(key, "camel") !== theirs) differing.push(theirs);
    }
    assert.deepEqual(differing, [
      "userID",
      "isURL",
      "parseXMLFile",
      "htmL5Parser",
      "mD5",
      "aB1c",
      "iOS",
      "名前Kana",
    ]);
  },
);

dotnetTest(
  "an object with awkward names goes both ways under each policy",
  async (peer) => {
    const text = t.string();
    const fields = {
      URLValue: text,
      sha512Hash: text,
      IPv6Address: text,
      ID: text,
    };
    const value = {
      URLValue: "u",
      sha512Hash: "s",
      IPv6Address: "ip",
      ID: "id",
    };
    for (const [policy, naming] of POLICIES) {
      await exchange(peer, policy, t.object(fields, { naming }), value);
    }
  },
);

dotnetTest("a class hierarchy goes both ways with $type", async (peer) => {
  class Animal {
    name = "";
  }
  class Dog extends Animal {
    barks = false;
  }
  class Puppy extends Dog {
    weeks = 0;
  }
  class Cat extends Animal {
    lives = 0;
  }
  const make = <T extends object>(Class: new () => T, fields: T) =>
    Object.assign(new Class(), fields);
  const animal = t.object({ name: t.string() });
  const dog = animal.extend({ barks: t.boolean() });
  const Animals = t.array(t.tagged("$type", {
    dog: dog.bind((fields) => make(Dog, fields)),
    puppy: dog.extend({ weeks: t.int32() }).bind((fields) =>
      make(Puppy, fields)
    ),
    cat: animal.extend({ lives: t.int32() }).bind((fields) =>
      make(Cat, fields)
    ),
  }, { fallback: animal.bind((fields) => make(Animal, fields)) }));

  const tom = make(Cat, { name: "Tom", lives: 9 });
  const animals = [
    make(Dog, { name: "Rex", barks: true }),
    make(Puppy, { name: "Pip", barks: false, weeks: 9 }),
    tom,
  ];
  await exchange(peer, "animals", Animals, animals);
  await exchange(peer, "animals", Animals, animals, { sortKeys: true });
  await exchange(peer, "base animal", Animals, [
    make(Animal, { name: "Generic" }),
    tom,
  ]);
});

dotnetTest(
  "a tag that is a number is a field, which .NET needs first",
  async (peer) => {
    const circle = { kind: t.literal(1), radius: t.number() };
    const Square = t.object({ kind: t.literal(2), side: t.number() });
    const shapes = [{ kind: 1, radius: 1.5 }, { kind: 2, side: 2 }] as const;
    await exchange(
      peer,
      "shapes",
      t.array(t.tagged("kind", [t.object(circle), Square])),
      [...shapes],
    );
    await assert.rejects(
      peer.ask("rewrite", "shapes", '[{"radius":1.5,"kind":1}]'),
      /discriminator/,
    );
  },
);

dotnetTest("a graph goes both ways with $id and $ref", async ({ ask }) => {
  const theirs = await ask("write", "staff");
  const staff = resolveReferences(deserialize(theirs));
  const [ada, bo] = staff as {
    reports: unknown[];
    boss: unknown;
    mentorsByYear: Record<number, unknown>;
  }[];
  assert.ok(
    ada!.reports[0] === bo && bo!.boss === ada &&
      bo!.mentorsByYear[2024] === ada,
  );

  const ours = stringify(preserveReferences(staff));
  assert.equal(ours, theirs);
  assert.equal(await ask("rewrite", "staff", ours), theirs);

  const lines = resolveReferences(
    deserialize(await ask("write", "array of lines")),
  );
  assert.deepEqual(lines, [{ sku: "a", count: 1 }]);
  await assert.rejects(
    ask("rewrite", "array of lines", stringify(preserveReferences(lines))),
    /refused/,
  );
});

dotnetTest("comments go both ways", async ({ ask }) => {
  const theirs = await ask("write-comments");
  assert.deepEqual(deserialize(theirs, { comments: "skip" }), {
    port: 80,
    hosts: ["a"],
  });
  const root = JsonNode.parse(theirs);
  assert.equal(root.require("port").getComment(), "before port");
  root.set("debug", true).setComment("two\u2028lines").setComment(
    "a */ b",
    "after",
  );
  for (const text of [root.toString(), root.format({ indent: 0 })]) {
    assert.deepEqual(deserialize(await ask("read-comments", text)), {
      value: { port: 80, hosts: ["a"], debug: true },
      comments: [
        "head",
        "before port",
        "before hosts",
        "after the colon",
        "last",
        "two",
        "lines",
        "a */ b",
        "tail",
      ],
    });
  }

  const writer = new JsonWriter().comment("a").startObject().name("x").comment(
    "b */",
  ).number(1).endObject();
  assert.deepEqual(
    deserialize(
      await ask("read-comments", new TextDecoder().decode(writer.toBytes())),
    ),
    {
      value: { x: 1 },
      comments: ["a", "b * /"],
    },
  );
  await assert.rejects(
    ask("read-comments", '{"x" /* before the colon */ : 1}'),
    /refused/,
  );
});

dotnetTest("the default limit on depth is 64 in .NET", async ({ ask }) => {
  const nest = (depth: number) =>
    stringify(deserialize("[".repeat(depth) + "]".repeat(depth)));
  assert.equal(await ask("rewrite", "anything", nest(64)), nest(64));
  await assert.rejects(ask("rewrite", "anything", nest(65)), /depth/);
});
