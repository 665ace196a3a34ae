/** Contracts writing bytes, against the libraries that also compile a schema. */
import assert from "node:assert/strict";
import { t as joy, type Type } from "@jsonjoy.com/json-type";
import { JsonCodegen } from "@jsonjoy.com/json-type/lib/codegen/binary/json/JsonCodegen.js";
import { JsonTextCodegen } from "@jsonjoy.com/json-type/lib/codegen/json/JsonTextCodegen.js";
import fastJsonStringify from "fast-json-stringify";
import * as S from "sury";
import { type Contract, t, toJsonSchema } from "../../json/mod.ts";
import { seededRandom } from "../../_tools/testing.ts";
import type { Comparison, Contest } from "../comparison.ts";
import { decode, records, tweets } from "../data.ts";

const encoder = new TextEncoder();

/** One schema in each library's terms. */
interface Schemas {
  ferrule: Contract;
  sury: S.Schema<unknown, unknown>;
  joy: Type;
}

const STRING = { ferrule: t.string(), sury: S.string, joy: joy.str } as Schemas;
const INTEGER = {
  ferrule: t.int32(),
  sury: S.int32,
  joy: joy.Number({ format: "i32" }),
} as Schemas;
const NUMBER = { ferrule: t.number(), sury: S.number, joy: joy.num } as Schemas;
const BOOLEAN = {
  ferrule: t.boolean(),
  sury: S.boolean,
  joy: joy.bool,
} as Schemas;

function array(item: Schemas): Schemas {
  return {
    ferrule: t.array(item.ferrule),
    sury: S.array(item.sury),
    joy: joy.Array(item.joy),
  } as Schemas;
}

function object(fields: Record<string, Schemas>): Schemas {
  const of = <K extends keyof Schemas>(
    library: K,
  ): Record<string, Schemas[K]> =>
    Object.fromEntries(
      Object.entries(fields).map(([key, field]) => [key, field[library]]),
    );
  return {
    ferrule: t.object(of("ferrule")),
    sury: S.schema(of("sury")),
    joy: joy.object(of("joy")),
  } as Schemas;
}

const RECORD = object({
  id: INTEGER,
  name: STRING,
  price: NUMBER,
  active: BOOLEAN,
  tags: array(STRING),
  stock: INTEGER,
});
const READING = object({
  at: NUMBER,
  place: object({ lat: NUMBER, lon: NUMBER }),
  levels: array(INTEGER),
});
const TWEET = object({
  id_str: STRING,
  created_at: STRING,
  text: STRING,
  retweet_count: INTEGER,
  user: object({ screen_name: STRING }),
});

function readings(count: number): unknown[] {
  const random = seededRandom(4);
  return Array.from({ length: count }, (_, index) => ({
    at: 1.7e12 + 1013 * index,
    place: { lat: 180 * random() - 90, lon: 360 * random() - 180 },
    levels: Array.from(
      { length: 8 * random() },
      () => Math.floor(5000 * random()),
    ),
  }));
}

/** Tweets with only the fields of their schema, so that every library writes the same. */
function shortTweets(): unknown[] {
  const { statuses } = JSON.parse(decode(tweets()));
  return t.array(TWEET.ferrule).deserialize(JSON.stringify(statuses));
}

/** Writes each of `values` to bytes of its own. */
function contest(schemas: Schemas, values: unknown[]): Contest {
  const each = (write: (value: unknown) => Uint8Array) => () =>
    values.map((value) => write(value));
  const sury = S.encodeOrThrow(schemas.sury, S.jsonString) as (
    value: unknown,
  ) => string;
  const { $schema: _, ...jsonSchema } = toJsonSchema(schemas.ferrule);
  const fastJson = fastJsonStringify(jsonSchema as never);
  const joyText = JsonTextCodegen.get(schemas.joy);
  const joyBytes = JsonCodegen.get(schemas.joy);
  const joyEncoder = new JsonCodegen(schemas.joy)["encoder"];
  return {
    ferrule: each((value) => schemas.ferrule.serialize(value)),
    peers: {
      "sury, encode": each((value) => encoder.encode(sury(value))),
      "json-type to text, encode": each((value) =>
        encoder.encode(joyText(value))
      ),
      "json-type to bytes, copied": each((value) => {
        joyBytes(value, joyEncoder);
        // What it gives is a view of a buffer that it shares between results.
        return joyEncoder.writer.flush().slice();
      }),
      "fast-json-stringify, encode": each((value) =>
        encoder.encode(fastJson(value))
      ),
      "JSON.stringify, encode": each((value) =>
        encoder.encode(JSON.stringify(value))
      ),
    },
    check(result): void {
      const parsed = (result as Uint8Array[]).map((bytes) =>
        JSON.parse(decode(bytes))
      );
      assert.ok(JSON.stringify(parsed) === JSON.stringify(values));
    },
  };
}

export const comparisons: Comparison[] = [
  {
    name: "typed writing: 10,000 records of 100 bytes",
    prepare: () => contest(array(RECORD), [records(10_000)]),
  },
  {
    name: "typed writing: messages of 100 bytes",
    prepare: () => contest(RECORD, records(500)),
  },
  {
    name: "typed writing: readings with long decimals",
    prepare: () => contest(array(READING), [readings(5000)]),
  },
  {
    name: "typed writing: tweets, mostly text",
    prepare: () => contest(array(TWEET), [shortTweets()]),
  },
];
