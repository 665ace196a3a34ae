import type { Words } from "../../kernel/_prepared_values.ts";

/**
 * For each field of a contract, the index of its member in an object, or -1.
 * It is `null` for an object with a member that the contract rejects.
 */
type Layout = readonly number[] | null;

/** Where one contract's fields lie in the objects of each of the kernel's shapes. */
export class Layouts {
  readonly #names: readonly string[];
  readonly #rejectUnknown: boolean;
  readonly #byShape = new Map<number, Layout>();
  /** How often the kernel had emptied its table of shapes when those numbers were met. */
  #resets = -1;
  #lastShape = -1;
  #last: Layout = null;

  constructor(names: readonly string[], rejectUnknown: boolean) {
    this.#names = names;
    this.#rejectUnknown = rejectUnknown;
  }

  of({ shapes }: Words, shape: number): Layout {
    if (shape !== this.#lastShape || shapes.resets !== this.#resets) {
      this.#last = this.#find(shapes, shape);
      this.#lastShape = shape;
    }
    return this.#last;
  }

  #find(shapes: Words["shapes"], shape: number): Layout {
    if (shapes.resets !== this.#resets) this.#byShape.clear();
    this.#resets = shapes.resets;
    let layout = this.#byShape.get(shape);
    if (layout === undefined) {
      const found = shapes.namesOf(shape);
      const rejected = this.#rejectUnknown &&
        found.some((name) => !this.#names.includes(name));
      // Of repeated names, the last wins.
      layout = rejected
        ? null
        : this.#names.map((name) => found.lastIndexOf(name));
      this.#byShape.set(shape, layout);
    }
    return layout;
  }
}
