/** Contracts with a constraint on every field, against the fastest validators. */
import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import * as S from "sury";
import Type from "typebox";
import { Compile } from "typebox/compile";
import { z } from "zod";
import { seededRandom } from "../../_tools/testing.ts";
import { type Contract, t } from "../../json/mod.ts";
import type { Comparison, Contest } from "../comparison.ts";
import { records } from "../data.ts";

const decoder = new TextDecoder();
const encoder = new TextEncoder();

/** One model in each library. */
interface Models {
  contract: Contract;
  zod: z.ZodType;
  sury: S.Schema<unknown, unknown>;
  typebox: Type.TSchema;
}

/** Bounds and lengths, on records of about 100 bytes. */
const product = (): Models => ({
  contract: t.object({
    id: t.int32({ min: 1 }),
    name: t.string({ minLength: 1, maxLength: 80 }),
    price: t.number({ min: 0, max: 10_000 }),
    active: t.boolean(),
    tags: t.array(t.string({ minLength: 1, maxLength: 20 }), { maxLength: 5 }),
    stock: t.int32({ min: 0, below: 1000 }),
  }),
  zod: z.object({
    id: z.int32().min(1),
    name: z.string().min(1).max(80),
    price: z.number().min(0).max(10_000),
    active: z.boolean(),
    tags: z.array(z.string().min(1).max(20)).max(5),
    stock: z.int32().min(0).lt(1000),
  }),
  sury: S.schema({
    id: S.gte(S.int32, 1),
    name: S.maxLength(S.minLength(S.string, 1), 80),
    price: S.lte(S.gte(S.number, 0), 10_000),
    active: S.boolean,
    tags: S.maxLength(S.array(S.maxLength(S.minLength(S.string, 1), 20)), 5),
    stock: S.lt(S.gte(S.int32, 0), 1000),
  }),
  typebox: Type.Object({
    id: Type.Integer({ minimum: 1, maximum: 2 ** 31 - 1 }),
    name: Type.String({ minLength: 1, maxLength: 80 }),
    price: Type.Number({ minimum: 0, maximum: 10_000 }),
    active: Type.Boolean(),
    tags: Type.Array(Type.String({ minLength: 1, maxLength: 20 }), {
      maxItems: 5,
    }),
    stock: Type.Integer({ minimum: 0, exclusiveMaximum: 1000 }),
  }),
});

const HANDLE = /^[a-z0-9_]{3,24}$/;
const PLANS = ["free", "team", "business"] as const;

/** Formats and a pattern, on records of about 200 bytes. */
const account = (): Models => ({
  contract: t.object({
    id: t.string({ format: "uuid" }),
    email: t.string({ format: "email" }),
    handle: t.string({ pattern: HANDLE }),
    age: t.int32({ min: 13, max: 130 }),
    plan: t.enum(PLANS),
    joined: t.string({ format: "date-time" }),
    bio: t.optional(t.string({ maxLength: 160 })),
  }),
  zod: z.object({
    id: z.guid(),
    email: z.email(),
    handle: z.string().regex(HANDLE),
    age: z.int32().min(13).max(130),
    plan: z.enum(PLANS),
    joined: z.iso.datetime({ offset: true }),
    bio: z.string().max(160).optional(),
  }),
  sury: S.schema({
    id: S.uuid,
    email: S.email,
    handle: S.pattern(S.string, HANDLE),
    age: S.lte(S.gte(S.int32, 13), 130),
    plan: S.union([...PLANS]),
    joined: S.isoDateTime,
    bio: S.optional(S.maxLength(S.string, 160)),
  }),
  typebox: Type.Object({
    id: Type.String({ format: "uuid" }),
    email: Type.String({ format: "email" }),
    handle: Type.String({ pattern: HANDLE.source }),
    age: Type.Integer({ minimum: 13, maximum: 130 }),
    plan: Type.Enum([...PLANS]),
    joined: Type.String({ format: "date-time" }),
    bio: Type.Optional(Type.String({ maxLength: 160 })),
  }),
});

function accounts(count: number): object[] {
  const random = seededRandom(3);
  const hex = (): string => Math.floor(random() * 16).toString(16);
  return records(count).map(({ id, name, tags, stock }) => ({
    id: "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replace(/x/g, hex),
    email: `${tags.join(".")}${stock}@example.com`,
    handle: `${tags[0]}_${id}`,
    age: 13 + stock % 80,
    plan: PLANS[stock % 3],
    joined: new Date(1.6e12 + random() * 1e11).toISOString(),
    ...stock % 2 === 0 && { bio: name },
  }));
}

/** `JSON.stringify` drops the key that sury gives an absent member. */
function checkSame(result: unknown, expected: unknown): void {
  const same = isDeepStrictEqual(JSON.parse(JSON.stringify(result)), expected);
  assert.ok(same, "the result is wrong");
}

function fromBytes(models: Models, values: object[]): Contest {
  const bytes = encoder.encode(JSON.stringify(values));
  const parse = (): unknown => JSON.parse(decoder.decode(bytes));
  const contract = t.array(models.contract);
  const zod = z.compile(z.array(models.zod));
  const sury = S.parseOrThrow(S.array(models.sury));
  const typebox = Compile(Type.Array(models.typebox));
  return {
    ferrule: () => contract.deserialize(bytes),
    peers: {
      "decode, JSON.parse, compiled zod": () => zod.parse(parse()),
      "decode, JSON.parse, sury": () => sury(parse()),
      "decode, JSON.parse, TypeBox": () => {
        const value = parse();
        return typebox.Check(value) && value;
      },
    },
    check: (result) => checkSame(result, values),
  };
}

/** Each value in a call of its own, as a framework makes them. `failing` counts the calls that must give issues. */
function standard(
  { contract, zod }: Models,
  values: object[],
  failing = 0,
): Contest {
  const parsed: unknown[] = JSON.parse(JSON.stringify(values));
  const validateAll = (schema: Contract | z.ZodType) => (): unknown[] =>
    parsed.map((value) => schema["~standard"].validate(value));
  return {
    ferrule: validateAll(contract),
    peers: { zod: validateAll(zod) },
    check(result): void {
      const results = result as { value?: unknown; issues?: unknown[] }[];
      assert.equal(results.filter(({ issues }) => issues).length, failing);
      if (failing === 0) checkSame(results.map(({ value }) => value), values);
    },
  };
}

export const comparisons: Comparison[] = [
  {
    name: "constraints: read records with bounds and lengths",
    prepare: () => fromBytes(product(), records(10_000)),
  },
  {
    name: "constraints: read accounts with formats and a pattern",
    prepare: () => fromBytes(account(), accounts(5000)),
  },
  {
    name: "Standard Schema: records with bounds and lengths",
    prepare: () => standard(product(), records(2000)),
  },
  {
    name: "Standard Schema: accounts with formats and a pattern",
    prepare: () => standard(account(), accounts(2000)),
  },
  {
    name: "Standard Schema: accounts with two faults each",
    prepare: () =>
      standard(
        account(),
        accounts(500).map((each) => ({ ...each, email: "none", age: 7 })),
        500,
      ),
  },
  {
    name: "validate: 3,000 empty objects, each lacking six members",
    prepare() {
      const { contract, zod } = product();
      const bytes = encoder.encode(JSON.stringify(Array(3000).fill({})));
      const [Products, ZodProducts] = [t.array(contract), z.array(zod)];
      return {
        ferrule: () => Products.validate(bytes),
        peers: {
          "decode, JSON.parse, zod": () =>
            ZodProducts["~standard"].validate(
              JSON.parse(decoder.decode(bytes)),
            ),
        },
        check: (result) =>
          assert.equal((result as { issues: unknown[] }).issues.length, 18_000),
      };
    },
  },
];
