/**
 * What TypeScript infers from contracts, and what it refuses. `deno check` is
 * the proof: each `exactly` compiles only if its two types are the same, and
 * each `@ts-expect-error` only if the line below it is an error.
 *
 * Run it with `deno run examples/inference.ts`.
 */
import { Dictionary, ImmutableArray, List } from "@ferrule/core/collections";
import {
  type Contract,
  type Infer,
  type JsonElement,
  type ObjectContract,
  readItems,
  readLines,
  select,
  type Selected,
  serializeToStream,
  type StandardSchema,
  t,
  writeLines,
} from "@ferrule/core/json";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends
  (<T>() => T extends B ? 1 : 2) ? true : false;

/** `exactly<T>()(contract)` compiles if the contract's values have the type `T`, and no wider or narrower one. */
function exactly<Expected>(): <C>(
  contract: C & (Same<Infer<C>, Expected> extends true ? unknown : never),
) => void {
  return () => {};
}

// Objects. Only an optional member gets a question mark.
const Order = t.object({
  id: t.bigint(),
  at: t.date(),
  total: t.field(t.decimal(), { name: "total_eur" }),
  state: t.enum(["open", "paid"]),
  tags: t.default(t.array(t.string()), []),
  coupon: t.nullable(t.string()),
  note: t.optional(t.string()),
});
type Order = Infer<typeof Order>;
exactly<{
  id: bigint;
  at: Date;
  total: string;
  state: "open" | "paid";
  tags: string[];
  coupon: string | null;
  note?: string | undefined;
}>()(Order);
exactly<
  {
    a: unknown;
    b?: unknown;
    c?: number | null | undefined;
    extra: Map<string, JsonElement>;
  }
>()(t.object({
  a: t.unknown(),
  b: t.optional(t.unknown()),
  c: t.nullable(t.optional(t.int32())),
  extra: t.rest(),
}));

// Derived contracts.
const Key = Order.pick(["id", "note"]);
exactly<{ id: bigint; note?: string | undefined }>()(Key);
exactly<{ id: bigint }>()(Key.omit(["note"]).rename({ id: "ID" }));
exactly<{ id?: bigint | undefined; note?: string | undefined }>()(
  Key.partial(),
);
exactly<{ id: string; note?: string | undefined; n: number }>()(
  Key.extend({ id: t.string(), n: t.int32() }),
);

// Containers.
exactly<[string, number]>()(t.tuple([t.string(), t.number()]));
exactly<Record<string, boolean>>()(t.record(t.boolean()));
exactly<Map<bigint, Set<Date>>>()(t.map(t.bigint(), t.set(t.date())));
exactly<Float64Array<ArrayBuffer>>()(t.collection(Float64Array, t.number()));
exactly<List<string>>()(t.collection(List<string>, t.string()));
exactly<ImmutableArray<Date>>()(
  t.collection<ImmutableArray<Date>>(ImmutableArray, t.date()),
);

// Unions, classes and converters.
const Circle = t.object({ type: t.literal("circle"), radius: t.number() });
const Square = t.object({ type: t.literal("square"), side: t.number() });
const Shape = t.tagged("type", [Circle, Square]);
exactly<
  { type: "circle"; radius: number } | { type: "square"; side: number }
>()(Shape);
exactly<Infer<typeof Circle> | Uint8Array>()(
  t.tagged("type", [Circle], { fallback: t.raw() }),
);
exactly<string | 0 | null>()(t.union([t.string(), t.literal(0), t.null()]));

class Point {
  readonly x: number;
  constructor({ x }: { x: number }) {
    this.x = x;
  }
  moved(): Point {
    return new Point({ x: this.x + 1 });
  }
}
exactly<Point>()(t.object({ x: t.number() }).bind(Point));
exactly<URL>()(t.string().map((text) => new URL(text), (url) => url.href));
exactly<`#${string}`>()(
  t.string().refine(
    (text): text is `#${string}` => text.startsWith("#"),
    "a colour",
  ),
);

// What Hono and tRPC take from a client: the JSON, under its own names.
type InputOf<C extends Contract> = NonNullable<
  C["~standard"]["types"]
>["input"];
function takes<Expected>(): <C extends Contract>(
  contract: C & (Same<InputOf<C>, Expected> extends true ? unknown : never),
) => void {
  return () => {};
}
const Visit = t.object({
  pageURLPath: t.string().map((path) => path.split("/")),
  sha256Sum: t.field(t.bytes(), { name: "#" }),
  seenAt: t.default(t.array(t.date()), []),
}, { naming: "snake" }).describe("A visit");
takes<{ page_url_path: string; "#": string; seen_at?: string[] | undefined }>()(
  Visit,
);
takes<{ when?: string[] | undefined }>()(
  Visit.pick(["seenAt"]).rename({ seenAt: "when" }),
);
takes<{ PageUrlPath: string; Sha256Sum: number }>()(
  Visit.omit(["seenAt"]).extend({ sha256Sum: t.integer() }, {
    naming: "pascal",
  }),
);
takes<{ "#"?: string | undefined }>()(Visit.pick(["sha256Sum"]).partial());
takes<{ [name: string]: unknown; id: number }>()(
  t.object({ id: t.int32(), extra: t.rest() }),
);
takes<{ [name: string]: unknown; "#": string }>()(
  Visit.extend({}, { naming: (key: string) => key.toUpperCase() }),
);
takes<{ a?: unknown }>()(t.object({ a: t.unknown() }));
takes<{ type: "circle"; radius: number } | { type: "square"; side: number }>()(
  Shape,
);
const Figure = t.tagged("$type", {
  point: t.object({ x: t.number() }).bind(Point),
});
takes<{ $type: "point"; x: number }>()(Figure);
exactly<Point>()(Figure);
takes<unknown>()(t.configure(Order, { naming: "kebab" }));
exactly<{ id: bigint }>()(t.configure(Order, { naming: "kebab" }).pick(["id"]));
exactly<{ a?: string | undefined }>()(
  t.object({ a: t.optional(t.string()).describe("A") }),
);

// The input type never stands between two contracts for the same values.
const spellings = [t.string()];
spellings.push(t.int32().map(String, Number));
const objects = [t.object({ aB: t.string() })];
objects.push(t.object({ aB: t.decimal() }, { naming: "snake" }));
spellings.push(t.custom({ read: (reader) => reader.getString(), write() {} }));
exactly<("a" | "b")[]>()(
  t.array(t.union((["a", "b"] as const).map(t.literal))),
);

// Other collections.
exactly<Dictionary<string, number>>()(
  t.map(t.string(), t.int32(), { into: Dictionary<string, number> }),
);
t.object({ ids: t.array(t.int32()), byName: t.map(t.string(), t.date()) })
  .stringify({
    ids: List.from([1]),
    byName: Dictionary.from([["a", new Date()]]),
  });

t.map(t.string(), t.int32(), { into: Dictionary }).deserialize("{}").get("a")
  ?.toFixed();

// An export needs its type spelled, and that takes one word.
export interface Tree {
  name: string;
  children?: Tree[];
}
export const Tree: ObjectContract<Tree> = t.object({
  name: t.string(),
  children: t.optional(t.array(t.lazy(() => Tree))),
});
export const Names: Contract<List<string>> = t.collection(List, t.string());
export const Forest: Contract<Tree[]> = t.array(Tree);

// An annotation leaves the input unchecked, unless it spells that type too.
takes<{ $type: "tree" }>()(t.tagged("$type", { tree: Tree }));
const Dated: Contract<{ at: Date }, { at: string }> = t.object({
  at: t.date(),
});
takes<{ at: string }>()(Dated);

/** Streams give the contract's type. It is never called. */
export function streams(
  source: Blob,
  schema: StandardSchema<{ n: number }>,
): void {
  const yields = <Expected>() =>
  <Item>(
    _:
      & AsyncIterable<Item>
      & (Same<Item, Expected> extends true ? unknown : never),
  ): void => {};
  yields<Order>()(readItems(source, { at: "/orders", type: Order }));
  yields<[name: string, value: Order]>()(
    readItems(source, { members: true, type: Order }),
  );
  yields<{ n: number }>()(readLines(source, { type: schema }));
  yields<unknown>()(readLines(source));
  yields<Selected<Tree>>()(select(source, ["/*"], { type: Tree }));
  // @ts-expect-error: the helper itself refuses a type that is merely assignable.
  yields<unknown>()(readLines(source, { type: Order }));

  const orders = readItems(source, { type: Order });
  serializeToStream({ orders }, { type: t.object({ orders: t.array(Order) }) });
  writeLines(orders, { type: Order });
  // @ts-expect-error: these are not trees.
  writeLines(orders, { type: Tree });
}

/** Each of these is a mistake. It is never called. */
export function wrongUses(order: Order, shape: Infer<typeof Shape>): void {
  // @ts-expect-error: the helper itself refuses a type that is merely assignable.
  exactly<string>()(t.literal("a"));
  // @ts-expect-error: an id is a bigint.
  Order.serialize({ ...order, id: 1 });
  // @ts-expect-error: a nullable member is still required.
  Order.serialize({ ...order, coupon: undefined });
  // @ts-expect-error: an optional member is not nullable.
  Order.serialize({ ...order, note: null });
  // @ts-expect-error: there is no such state.
  Order.serialize({ ...order, state: "lost" });
  // @ts-expect-error: a note may be absent.
  order.note.length;
  // @ts-expect-error: only a circle has a radius.
  shape.radius;
  // @ts-expect-error: there is no such field.
  Order.pick(["price"]);
  // @ts-expect-error: there is no such field.
  Order.rename({ price: "p" });
  // @ts-expect-error: the default has another type.
  t.default(t.int32(), "0");
  // @ts-expect-error: a field belongs in an object.
  t.array(t.field(t.string(), { name: "a" }));
  // @ts-expect-error: the variants have no such tag.
  t.tagged("kind", [Circle, Square]);
  // @ts-expect-error: the constructor wants a number.
  t.object({ x: t.string() }).bind(Point);
  // @ts-expect-error: a Float64Array holds no strings.
  t.collection(Float64Array, t.string());
  // @ts-expect-error: the list holds strings.
  t.collection(List<string>, t.int32());
  // @ts-expect-error: the contract lacks a member of the type.
  const _: Contract<Tree> = t.object({ children: t.array(Tree) });
  // @ts-expect-error: the list holds strings.
  t.array(t.int32()).serialize(List.from(["a"]));
  // @ts-expect-error: a string is no list.
  t.array(t.string()).serialize("a");
  // @ts-expect-error: the dictionary holds numbers.
  t.map(t.date(), t.null(), { into: Dictionary<Date, number> });
  // @ts-expect-error: there is no such field.
  Order.refine(() => true, "valid", { field: "price" });
  // @ts-expect-error: there is no such option.
  t.object({}, { nameing: "snake" });
  // @ts-expect-error: there is no such format.
  t.string({ format: "phone" });
  // @ts-expect-error: there is a value only if it is ok.
  Order.validate("{}").value;
}

if (import.meta.main) {
  console.log(Order.deserialize(
    '{"id": 9007199254740993, "at": "2026-04-03", "total_eur": 19.90, "state": "paid", "coupon": null}',
  ));
}
