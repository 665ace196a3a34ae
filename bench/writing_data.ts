/** Values to write, of the kinds that the corpus lacks. */
import { seededRandom } from "../_tools/testing.ts";
import { decode, documents, records } from "./data.ts";

/** Many objects of a few bytes each. */
export function cells(count: number): unknown[] {
  const random = seededRandom(5);
  return Array.from({ length: count }, () => ({
    row: Math.floor(random() * 100),
    style: { bold: random() < 0.5 ? true : null },
  }));
}

/** Objects that are mostly text. */
function links(count: number): unknown[] {
  return records(count).map(({ id, name, tags }) => ({
    title: name,
    url: `https://example.com/${tags.join("/")}/${
      name.replaceAll(" ", "-")
    }/${id}`,
    state: tags[0],
  }));
}

/** One wide object, whose values have many shapes, as in a lockfile. */
function packages(count: number): unknown {
  const random = seededRandom(6);
  const sometimes = (member: object): object => random() < 0.4 ? member : {};
  return {
    version: 3,
    packages: Object.fromEntries(
      records(count).map(({ id, name, tags, stock }) => [
        `modules/${tags[0]}-${id}`,
        {
          version: `1.${stock}.0`,
          ...sometimes({ dev: true }),
          summary: name,
          ...sometimes({
            needs: Object.fromEntries(tags.map((tag) => [tag, `^${stock}`])),
          }),
          ...sometimes({ keywords: tags }),
        },
      ]),
    ),
  };
}

/** Rows as a database driver gives them, which `JSON.stringify` needs a replacer for. */
export function rowsWithBigInts(count: number): unknown[] {
  return records(count).map(({ id, name, price }) => ({
    id: 2n ** 60n + BigInt(id),
    at: new Date(1.7e12 + id * 86_413),
    name,
    price,
  }));
}

/** Plain values by name, each built when asked for. */
export function plainValues(): [name: string, load: () => unknown][] {
  const parsed = (value: unknown): unknown => JSON.parse(JSON.stringify(value));
  return [
    ["many small objects", () => parsed(cells(20_000))],
    ["links", () => parsed(links(3000))],
    ["a dictionary of mixed shapes", () => parsed(packages(3000))],
    ...documents().map(([name, load]): [string, () => unknown] => [
      name,
      () => JSON.parse(decode(load())),
    ]),
  ];
}
