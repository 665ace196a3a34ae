// Each sample is declared in Samples.cs. Where the two libraries differ, the
// test holds what docs/dotnet.md says of it.

import assert from "node:assert/strict";
import { deserialize, stringify, t } from "../../json/mod.ts";
import { dotnetTest, exchange } from "./_exchange.ts";

dotnetTest(
  "dates keep their offset and ticks as text, or become a Date",
  async (peer) => {
    const AsText = t.object({
      withOffset: t.string({ format: "date-time" }),
      utc: t.string({ format: "date-time" }),
      unspecified: t.string(),
      unset: t.string(),
      day: t.string({ format: "date" }),
      timeOfDay: t.string(),
    });
    const texts = {
      withOffset: "2023-08-02T16:01:20.9025406+02:00",
      utc: "2024-02-29T23:59:59.12Z",
      unspecified: "2024-03-05T10:20:30",
      unset: "0001-01-01T00:00:00",
      day: "2024-03-05",
      timeOfDay: "10:20:30.5000000",
    };
    await exchange(peer, "moments", AsText, texts);

    const date = t.date();
    const AsDates = AsText.omit(["withOffset", "utc", "unspecified", "unset"])
      .extend({ withOffset: date, utc: date, unspecified: date, unset: date });
    const dates = AsDates.deserialize(await peer.ask("write", "moments"));
    assert.deepEqual(dates.withOffset, new Date("2023-08-02T14:01:20.902Z"));
    assert.deepEqual(
      deserialize(
        await peer.ask("rewrite", "moments", AsDates.stringify(dates)),
      ),
      {
        ...texts,
        withOffset: "2023-08-02T14:01:20.902+00:00",
        unspecified: "2024-03-05T10:20:30Z",
        unset: "0001-01-01T00:00:00Z",
      },
    );

    for (
      const [format, text] of [["date-time", texts.unspecified], [
        "time",
        texts.timeOfDay,
      ]] as const
    ) {
      assert.throws(
        () => t.string({ format }).deserialize(`"${text}"`),
        /with an offset/,
      );
    }
    await assert.rejects(
      peer.ask("rewrite", "moments", stringify({ ...texts, day: new Date(0) })),
      /DateOnly|\$\.day/,
    );
  },
);

dotnetTest("GUIDs are UUIDs", async (peer) => {
  await exchange(peer, "guid", t.array(t.string({ format: "uuid" })), [
    "0f8fad5b-d9cb-469f-a165-70867728950e",
    "00000000-0000-0000-0000-000000000000",
    "ffffffff-ffff-ffff-ffff-ffffffffffff",
  ]);
});

dotnetTest(
  "a TimeSpan has a form of its own, and not that of ISO 8601",
  async (peer) => {
    const TimeSpan = t.string({
      pattern: /^-?(\d+\.)?\d\d:\d\d:\d\d(\.\d{1,7})?$/,
    });
    await exchange(peer, "durations", t.array(TimeSpan), [
      "00:00:00",
      "01:30:00",
      "1.02:03:04.5000000",
      "-00:00:00.0000001",
    ]);
    assert.throws(
      () => t.string({ format: "duration" }).deserialize('"01:30:00"'),
      /such as P1DT2H30M/,
    );
    await assert.rejects(
      peer.ask("rewrite", "durations", '["PT1H30M"]'),
      /TimeSpan/,
    );
  },
);

dotnetTest("decimals keep every digit, and their scale", async (peer) => {
  await exchange(peer, "decimals", t.array(t.decimal()), [
    "1.10",
    "79228162514264337593543950335",
    "-0.0000000000000000000000000001",
  ]);
  const theirs = await peer.ask("write", "decimals");
  assert.equal(stringify(deserialize(theirs, { numbers: "exact" })), theirs);
});

dotnetTest(
  "integers of 64 and 128 bits are exact, bare or quoted",
  async (peer) => {
    const big = t.bigint();
    const Integers = t.object({
      least: big,
      most: big,
      id: big,
      wide: big,
      small: t.int32(),
    });
    const integers = {
      least: -(2n ** 63n),
      most: 2n ** 64n - 1n,
      id: 2n ** 53n + 1n,
      wide: 2n ** 127n - 1n,
      small: -7,
    };
    await exchange(peer, "integers", Integers, integers);
    assert.deepEqual(
      deserialize(await peer.ask("write", "integers")),
      integers,
    );
    await exchange(peer, "quoted", Integers, integers, { quotedNumbers: true });
    await exchange(peer, "integers", Integers, integers, {
      quotedNumbers: true,
    });
    assert.equal(
      stringify(integers, { quotedNumbers: true }),
      await peer.ask("write", "quoted"),
    );
  },
);

const Floats = t.object({
  doubles: t.array(t.number()),
  singles: t.array(t.float32()),
});

dotnetTest("doubles and singles come back bit for bit", async (peer) => {
  await exchange(peer, "floats", Floats, {
    doubles: [
      0.1,
      1e15,
      12345678901234568,
      99999999999999984,
      2 ** 60,
      1e21,
      1e-7,
      Number.MIN_VALUE,
      Number.MAX_VALUE,
    ],
    singles: [26.6, 2 ** 24, 1e-7, 1e20, 2 ** -149, 3.4028235e38].map(
      Math.fround,
    ),
  });
  const zero = t.number().deserialize(await peer.ask("write", "negative zero"));
  assert.ok(Object.is(zero, -0));
  assert.equal(
    await peer.ask("rewrite", "negative zero", t.number().stringify(zero)),
    "0",
  );
});

dotnetTest("named floats are quoted", async (peer) => {
  const floats = {
    doubles: [NaN, Infinity, 1.5],
    singles: [-Infinity, Math.fround(26.6)],
  };
  await exchange(peer, "named floats", Floats, floats, { nonFinite: "quoted" });
  await assert.rejects(
    peer.ask(
      "rewrite",
      "named floats",
      Floats.stringify(floats, { nonFinite: "bare" }),
    ),
  );
});

dotnetTest("bytes are base64", async (peer) => {
  const arrays = [[], [0xfb], [0xfb, 0xff], [0xfb, 0xef, 0xff]];
  await exchange(
    peer,
    "bytes",
    t.array(t.bytes()),
    arrays.map((bytes) => Uint8Array.from(bytes)),
  );
});

dotnetTest(
  "enums are numbers or names, and flags a sum or a list",
  async (peer) => {
    const Status = { Open: 0, InTransit: 1, Closed: 10 } as const;
    await exchange(
      peer,
      "enum numbers",
      t.object({ status: t.enum(Status), access: t.int32() }),
      { status: 1, access: 3 },
    );
    const Flags = t.string().map(
      (names) => names.split(", "),
      (names) => names.join(", "),
    );
    await exchange(
      peer,
      "enum names",
      t.object({
        status: t.enum(["Open", "InTransit", "Closed"]),
        access: Flags,
      }),
      {
        status: "InTransit",
        access: ["Read", "Write"],
      },
    );
  },
);

dotnetTest("text is the same under every kind of escaping", async (peer) => {
  for (const escape of ["minimal", "html", "ascii", "html+ascii"] as const) {
    await exchange(peer, "text", t.string(), "\"\\/\b\n\u007f\u2028é😀<'+", {
      escape,
    });
  }
  await assert.rejects(
    peer.ask("rewrite", "text", stringify("\ud800")),
    /refused/,
  );
});
