import assert from "node:assert/strict";
import { test } from "node:test";
import { faultOf } from "../../_testing.ts";
import { serializeToStream } from "../../mod.ts";
import {
  assertBothWays,
  assertFault,
  refused,
  rulesBroken,
  testBothWays,
  written,
} from "../_testing.ts";
import type { Contract } from "../contract.ts";
import * as t from "../t.ts";

class Animal {
  readonly name: string;
  constructor({ name }: { name: string }) {
    this.name = name;
  }
}
class Dog extends Animal {}
class Puppy extends Dog {
  readonly #weeks: number;
  constructor(fields: { name: string; weeks: number }) {
    super(fields);
    this.#weeks = fields.weeks;
  }
  get weeks(): number {
    return this.#weeks;
  }
}
class Poodle extends Dog {}

const name = "Rex";
const Named = () => t.object({ name: t.string() });
const Young = () => Named().extend({ weeks: t.int32() });

/** The contracts of a dog and of a puppy, in each way that one can be tied to a class. */
function bindings(): [dog: Contract, puppy: Contract][] {
  return [
    [Named().bind(Dog), Young().bind(Puppy)],
    [Named().bind((it) => new Dog(it)), Young().bind((it) => new Puppy(it))],
    [
      Named().map((it) => new Dog(it), ({ name }) => ({ name })),
      Young().map(
        (it) => new Puppy(it),
        ({ name, weeks }) => ({ name, weeks }),
      ),
    ],
    [
      Named().bind(Dog).describe("a dog"),
      t.lazy(() => Young().bind(Puppy).refine(() => true, "any")),
    ],
  ];
}

testBothWays(
  "a union writes an instance with the variant bound to its most derived class",
  () => {
    for (const [dog, puppy] of bindings()) {
      for (
        const Pet of [
          t.union([dog, puppy]),
          t.union([Named(), t.nullable(t.union([t.string(), dog, puppy]))]),
        ]
      ) {
        assert.equal(
          written(Pet, new Puppy({ name, weeks: 3 })),
          '{"name":"Rex","weeks":3}',
        );
        assert.equal(written(Pet, new Poodle({ name })), '{"name":"Rex"}');
        assert.equal(written(Pet, { name, weeks: 3 }), '{"name":"Rex"}');
        // Its own variant refuses it, and no other may drop the bad field instead.
        assert.equal(
          refused(Pet, new Puppy({ name, weeks: 0.5 })).pointer,
          "/weeks",
        );
      }
    }
  },
);

test("a factory is asked for its class once, and never with a field missing", () => {
  const calls: unknown[] = [];
  const puppy = Young().bind((it) => (calls.push(it), new Puppy(it)));
  const Pets = t.array(t.union([Named().bind(Dog), puppy]));
  Pets.stringify([
    new Dog({ name }),
    ...Array(5).fill(new Puppy({ name, weeks: 3 })),
  ]);
  assert.deepEqual(calls, [{ name, weeks: 3 }]);
});

testBothWays(
  "a tag may be in JSON only, so that a hierarchy round-trips",
  () => {
    for (const [dog, puppy] of bindings()) {
      const Pets = t.array(
        t.tagged("$type", { animal: Named().bind(Animal), dog, puppy }),
      );
      const text =
        '[{"$type":"animal","name":"Rex"},{"$type":"dog","name":"Rex"},{"$type":"puppy","name":"Rex","weeks":3}]';
      assertBothWays(Pets, text, [
        new Animal({ name }),
        new Dog({ name }),
        new Puppy({ name, weeks: 3 }),
      ]);
      assert.equal(
        written(Pets, [new Poodle({ name })]),
        '[{"$type":"dog","name":"Rex"}]',
      );
      assert.deepEqual(Pets.deserialize('[{"name":"Rex","$type":"dog"}]'), [
        new Dog({ name }),
      ]);
      assert.deepEqual(
        rulesBroken(Pets, '[{}, {"$type":"cat"}, {"$type":"dog"}]'),
        ["/0/$type required", "/1/$type enum", "/2/name required"],
      );
    }
  },
);

testBothWays(
  "such a tag is no unknown member, and no naming policy changes it",
  () => {
    const Event = t.configure(
      t.tagged("eventType", {
        keyDown: t.object({ keyCode: t.int32() }),
        other: t.object({ extra: t.rest(t.int32()) }),
      }),
      { naming: "snake", unknownMembers: "reject" },
    );
    assertBothWays(Event, '{"eventType":"keyDown","key_code":1}', {
      keyCode: 1,
    });
    assertBothWays(Event, '{"eventType":"other","x":1}', {
      extra: new Map([["x", 1]]),
    });
    assert.deepEqual(
      rulesBroken(Event, '{"eventType":"keyDown","key_code":1,"x":1}'),
      ["/x unknownMember"],
    );
    assert.equal(
      refused(Event, { extra: new Map([["eventType", 1]]) }).code,
      "duplicate",
    );
  },
);

testBothWays(
  "a plain object is written by the variant that fits it best, and never by a guess",
  () => {
    const Pet = t.tagged("is", {
      dog: Named(),
      puppy: Young(),
      tag: t.object({ name: t.int32() }),
    });
    assertBothWays(Pet, '{"is":"dog","name":"Rex"}', { name });
    assertBothWays(Pet, '{"is":"puppy","name":"Rex","weeks":3}', {
      name,
      weeks: 3,
    });
    assertBothWays(Pet, '{"is":"tag","name":7}', { name: 7 });
    assertFault(
      refused(Pet, {}),
      "type",
      "",
      /variant "dog", "puppy" or "tag"/,
    );
    assertFault(
      refused(t.tagged("is", { dog: Named(), cat: Named() }), { name }),
      "type",
      "",
      /could be the variant "dog" or "cat"; bind each/,
    );
    assertFault(
      refused(t.tagged("is", { dog: Named().bind(Dog) }), new Animal({ name })),
      "type",
      "",
      /found an Animal; bind a variant/,
    );
  },
);

testBothWays("a fallback takes the base class, which has no tag", () => {
  const Pet = t.tagged("$type", { dog: Named().bind(Dog) }, {
    fallback: Named().bind(Animal),
  });
  assertBothWays(Pet, '{"name":"Rex"}', new Animal({ name }));
  assertBothWays(Pet, '{"$type":"dog","name":"Rex"}', new Dog({ name }));
  assert.deepEqual(
    Pet.deserialize('{"$type":"cat","name":"Rex"}'),
    new Animal({ name }),
  );
});

testBothWays("variants by tag may be recursive", () => {
  const Sum: Contract = t.tagged("op", {
    leaf: t.object({ n: t.int32() }),
    add: t.lazy(() => t.object({ terms: t.array(Sum) })),
  });
  assertBothWays(Sum, '{"op":"add","terms":[{"op":"leaf","n":1}]}', {
    terms: [{ n: 1 }],
  });
  assert.equal(
    faultOf(() => Sum.deserialize('{"op":"add","terms":[{}]}')).pointer,
    "/terms/0/op",
  );
});

test("variants that cannot carry a tag are refused", () => {
  assert.throws(
    () => t.tagged("name", { dog: Named() }),
    /"dog" has its own member "name"/,
  );
  assert.throws(
    () => t.tagged("k", { text: t.string() }),
    /"text" must be an object/,
  );
  assert.throws(
    () => t.tagged("k", { dog: Dog as never }),
    /"dog" is a function/,
  );
  assert.throws(() => t.tagged("k", {}), /"variants" is empty/);
});

test("a union goes by the classes of instances further in, and drops no field", async () => {
  const name = t.object({ name: t.string() });
  const dog = name.bind(Dog);
  const puppy = name.extend({ weeks: t.int32() }).map(
    (fields) => new Puppy(fields),
    ({ name, weeks }) => ({ name, weeks }),
  );
  const rex = new Puppy({ name: "Rex", weeks: 3 });
  const whole = '{"name":"Rex","weeks":3}';

  const lists = t.union([t.array(dog), t.array(puppy)]);
  assert.equal(lists.stringify([rex]), `[${whole}]`);
  assert.equal(lists.stringify([new Dog(rex)]), '[{"name":"Rex"}]');
  const stream = serializeToStream([rex], { type: lists });
  assert.equal(await new Response(stream).text(), `[${whole}]`);

  const owners = t.union([
    t.object({ pet: t.union([name.bind(Animal), dog]) }),
    t.object({ pet: puppy }),
  ]);
  for (let call = 0; call < 100; call++) {
    assert.equal(owners.stringify({ pet: rex }), `{"pet":${whole}}`);
  }
  // With no variant of its own, an instance still goes to that of a class above it.
  const others = t.union([t.array(dog), t.array(t.int32())]);
  assert.equal(others.stringify([rex]), '[{"name":"Rex"}]');
});
