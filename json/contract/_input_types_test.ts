import assert from "node:assert/strict";
import { test } from "node:test";
import type { StandardSchemaV1 } from "@standard-schema/spec";
import { type Contract, type ObjectContract, t } from "../mod.ts";

/** Asks of a schema's types what the resolver of react-hook-form does: its input must be an object. */
async function submit<Values extends object, Output>(
  schema: StandardSchemaV1<Values, Output>,
  values: NoInfer<Values>,
): Promise<Output | undefined> {
  const result = await schema["~standard"].validate(values);
  return result.issues ? undefined : result.value;
}

test("an annotated contract fits a form, whatever the names and types in its JSON", async () => {
  const Stay: ObjectContract<{ fromDay: Date }> = t.object(
    { fromDay: t.date() },
    { naming: "snake" },
  );
  const Plain: Contract<{ fromDay: Date }> = Stay;
  const values = { from_day: "1970-01-02" };
  const stay = { fromDay: new Date(86_400_000) };

  assert.equal((await submit(Plain, values))?.fromDay.getUTCDate(), 2);
  assert.deepEqual(
    await submit(Stay.pick(["fromDay"]).partial(), values),
    stay,
  );
  assert.deepEqual(
    await submit<typeof values, typeof stay>(Stay, values),
    stay,
  );
  assert.deepEqual(await submit(t.object({ stay: Stay }), { stay: values }), {
    stay,
  });
  // @ts-expect-error: an input of `unknown` is refused, as the resolver refuses it.
  assert.deepEqual(await submit(t.unknown(), values), values);
});
