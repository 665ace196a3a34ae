/** What the tests of contracts share. */
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { type FaultFacts, faultOf, utf8 } from "../_testing.ts";
import type { JsonError } from "../json_error.ts";
import type { WriteOptions } from "../writer/write_options.ts";
import { tiering } from "../_core/engine.ts";
import type { Contract } from "./contract.ts";
import type { NumberHandling, ObjectOptions } from "./contract_options.ts";
import * as t from "./t.ts";

/** Runs a test with no generated code, and again with all of it from the first call. Build contracts inside it. */
export function testBothWays(
  name: string,
  body: () => void | Promise<void>,
): void {
  for (
    const [way, hotAfter] of [["plain", Infinity], ["compiled", 0]] as const
  ) {
    test(`${name} (${way})`, async () => {
      const saved = tiering.hotAfter;
      tiering.hotAfter = hotAfter;
      try {
        await body();
      } finally {
        tiering.hotAfter = saved;
      }
    });
  }
}

/** The text of a value. It is written twice, since the first call may compile what the second runs. */
export function written<T>(
  contract: Contract<T>,
  value: T,
  options?: WriteOptions,
): string {
  const text = contract.stringify(value, options);
  assert.equal(
    new TextDecoder().decode(contract.serialize(value, options)),
    text,
  );
  return text;
}

/** The fault of writing a value that does not fit, which must be the same twice. */
export function refused(
  contract: Contract,
  value: unknown,
  options?: WriteOptions,
): FaultFacts {
  const fault = faultOf(() => contract.stringify(value, options));
  assert.deepEqual(faultOf(() => contract.serialize(value, options)), fault);
  return fault;
}

/** Asserts that `text` reads as `value`, and that `value` is written as `text`. */
export function assertBothWays<T>(
  contract: Contract<T>,
  text: string,
  value: NoInfer<T>,
): void {
  assert.deepEqual(contract.deserialize(text), value);
  assert.equal(written(contract, value), text);
}

/** Asserts the code and pointer of a fault, and part of its message. */
export function assertFault(
  fault: FaultFacts,
  code: string,
  pointer: string,
  message: RegExp,
): void {
  assert.deepEqual([fault.code, fault.pointer], [code, pointer], fault.message);
  assert.match(fault.message, message);
}

/** Each issue that `validate` finds, as its pointer and its rule. */
export function rulesBroken(
  contract: Contract,
  text: string,
  options?: Parameters<Contract["validate"]>[1],
): string[] {
  return issuesOf(contract, text, options).map(({ pointer, rule }) =>
    `${pointer} ${rule}`.trim()
  );
}

/** The issues that `validate` finds. */
export function issuesOf(
  contract: Contract,
  text: string,
  options?: Parameters<Contract["validate"]>[1],
): readonly JsonError[] {
  const result = contract.validate(text, options);
  return result.ok ? [] : result.issues;
}

/** A contract, and values that it takes. */
export interface Case {
  readonly contract: Contract;
  readonly values: fc.Arbitrary<unknown>;
}

function pair(contract: Contract, values: fc.Arbitrary<unknown>): Case {
  return { contract, values };
}

class Box {
  readonly it: unknown;
  constructor({ it }: { it?: unknown }) {
    this.it = it;
  }
}

const KEYS = [
  "a",
  "userId",
  "x_y",
  "é",
  "0",
  'q"\\',
  "",
  "a/~b",
  "toString",
  "__proto__",
  "${x}`",
];

/** Generated contracts of every kind but `t.element()`, whose values hold their place in a text. Each is built anew, so that it starts cold. */
export function cases(): fc.Arbitrary<Case> {
  const text = fc.oneof(
    fc.string(),
    fc.string({ unit: "binary" }),
    fc.constant("\ud800"),
  );
  const double = fc.double({ noNaN: true, noDefaultInfinity: true }).map((
    value,
  ) => value + 0);
  const handling = fc.constantFrom<NumberHandling | undefined>(
    undefined,
    undefined,
    { quotedNumbers: true },
    { quotedNumbers: false },
    { read: { quotedNumbers: true } },
  );
  const scalars: ((numbers: NumberHandling | undefined) => Case)[] = [
    () => pair(t.string(), text),
    () => pair(t.boolean(), fc.boolean()),
    (numbers) => pair(t.number(numbers), double),
    () =>
      pair(
        t.number({ nonFinite: "quoted" }),
        fc.constantFrom(NaN, -Infinity, 1.5),
      ),
    (numbers) => pair(t.int32(numbers), fc.integer()),
    (numbers) => pair(t.bigint(numbers), fc.bigInt()),
    (numbers) => pair(t.integer({ ...numbers, min: 0 }), fc.maxSafeNat()),
    (numbers) =>
      pair(
        t.float32(numbers),
        fc.float({ noNaN: true, noDefaultInfinity: true }).map((value) =>
          value + 0
        ),
      ),
    () =>
      pair(
        t.string({ minLength: 1, maxLength: 3 }),
        fc.string({ unit: "binary", minLength: 1, maxLength: 3 }),
      ),
    (numbers) =>
      pair(
        t.decimal(numbers),
        fc.constantFrom("19.90", "-0", "1e30", "0.1234567890123456789012"),
      ),
    () => pair(t.date(), fc.date({ noInvalidDate: true })),
    () => pair(t.bytes(), fc.uint8Array()),
    () => pair(t.enum(["a", "é", '"']), fc.constantFrom("a", "é", '"')),
    () =>
      pair(t.enum([null, true, 1.5, 7n]), fc.constantFrom(null, true, 1.5, 7n)),
    () => pair(t.raw(), fc.constantFrom("[81.0, 1]", '"\\u0041"').map(utf8)),
    () => pair(t.unknown(), fc.constantFrom<unknown>("a", [true, { b: null }])),
    () => pair(t.collection(Int16Array, t.int32()), fc.int16Array()),
    () =>
      pair(t.set(t.string()), fc.array(text).map((items) => new Set(items))),
    () =>
      pair(
        t.union([t.boolean(), t.array(t.boolean()), t.array(t.date())]),
        fc.oneof(fc.boolean(), fc.array(fc.date({ noInvalidDate: true }))),
      ),
    () =>
      pair(
        t.string().map((name) => ({ name }), ({ name }) => name),
        text.map((name) => ({ name })),
      ),
    () => pair(t.null(), fc.constant(null)),
    () =>
      pair(
        t.custom<string>({
          read: (reader) => reader.getString(),
          write: (writer, value) => writer.string(value),
        }),
        text,
      ),
  ];
  const few = (values: fc.Arbitrary<unknown>): fc.Arbitrary<unknown[]> =>
    fc.array(values, { maxLength: 3 });
  const entries = (
    keys: fc.Arbitrary<unknown>,
    values: fc.Arbitrary<unknown>,
  ) => few(fc.tuple(keys, values)) as fc.Arbitrary<[string, unknown][]>;
  const wrappers: ((inner: Case) => Case)[] = [
    ({ contract, values }) => pair(t.array(contract), few(values)),
    ({ contract, values }) =>
      pair(t.array(contract, { maxLength: 3 }), few(values)),
    ({ contract, values }) =>
      pair(
        t.configure(contract.describe("it"), { naming: (key) => `_${key}` }),
        values,
      ),
    ({ contract, values }) =>
      pair(
        t.tagged("$type", {
          none: t.object({}),
          some: t.object({ it: contract }),
        }),
        fc.oneof(fc.constant(0).map(() => ({})), values.map((it) => ({ it }))),
      ),
    ({ contract, values }) => pair(t.nullable(contract), fc.option(values)),
    ({ contract, values }) => pair(t.lazy(() => contract), values),
    ({ contract, values }) =>
      pair(contract.refine(() => true, "anything"), values),
    ({ contract, values }) =>
      pair(t.tuple([t.boolean(), contract]), fc.tuple(fc.boolean(), values)),
    ({ contract, values }) =>
      pair(
        t.record(contract),
        entries(fc.constantFrom(...KEYS), values).map(Object.fromEntries),
      ),
    ({ contract, values }) =>
      pair(
        t.map(t.bigint(), contract),
        entries(fc.bigInt(), values).map((all) => new Map(all)),
      ),
    ({ contract, values }) =>
      pair(
        t.tagged("is", [
          t.object({ is: t.literal("none") }),
          t.object({ it: contract, is: t.literal("some") }),
        ]),
        fc.oneof(
          fc.constant(0).map(() => ({ is: "none" })),
          values.map((it) => ({ it, is: "some" })),
        ),
      ),
    ({ contract, values }) =>
      pair(
        t.object({
          it: t.field(contract, { name: "@it" }),
          size: t.default(t.int32(), 7),
        }),
        fc.tuple(values, fc.nat(9)).map(([it, size]) => ({ it, size })),
      ),
    ({ contract, values }) =>
      pair(
        t.object({ more: t.rest(contract) }),
        entries(fc.constantFrom(...KEYS), values).map((all) => ({
          more: new Map(all),
        })),
      ),
    ({ contract, values }) =>
      pair(
        t.object({ it: contract }).bind(Box),
        values.map((it) => new Box({ it })),
      ),
    ({ contract, values }) =>
      pair(
        t.union([
          t.object({ it: contract, at: t.date() }),
          t.object({ it: contract }),
        ]),
        fc.tuple(values, fc.boolean()).map(([it, dated]) =>
          dated ? { it, at: new Date(0) } : { it }
        ),
      ),
  ];

  return fc.letrec<{ any: Case; object: Case }>((tie) => ({
    any: fc.oneof(
      { maxDepth: 3 },
      fc.tuple(fc.constantFrom(...scalars), handling).map(([make, numbers]) =>
        make(numbers)
      ),
      fc.tuple(fc.constantFrom(...wrappers), tie("any")).map(([wrap, inner]) =>
        wrap(inner)
      ),
      { arbitrary: tie("object"), weight: 2 },
    ),
    object: fc.tuple(
      fc.uniqueArray(
        fc.tuple(fc.constantFrom(...KEYS), tie("any"), fc.boolean()),
        {
          selector: ([key]) => key,
          maxLength: 4,
        },
      ),
      fc.constantFrom<ObjectOptions>({}, {}, { naming: "kebab" }, {
        ignoreCase: true,
      }, { unknownMembers: "reject" }),
      handling,
    ).map(([fields, options, numbers]) =>
      pair(
        t.object(
          Object.fromEntries(
            fields.map((
              [key, { contract }, optional],
            ) => [key, optional ? t.optional(contract) : contract]),
          ),
          { ...options, ...numbers },
        ),
        fc.tuple(...fields.map(([, { values }, optional]) =>
          optional ? fc.option(values, { nil: undefined }) : values
        ))
          .map((values) =>
            Object.fromEntries(
              fields.map(([key], index) => [key, values[index]]).filter((
                [, value],
              ) =>
                value !== undefined
              ),
            )
          ),
      )
    ),
  })).any;
}

/** A generated contract with a value of its own. */
export function samples(): fc.Arbitrary<[Contract, unknown]> {
  return cases().chain(({ contract, values }) =>
    values.map((value): [Contract, unknown] => [contract, value])
  );
}
