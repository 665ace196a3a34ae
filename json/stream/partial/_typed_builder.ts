// Builds the value of a contract. A container whose shape is known is followed
// entry by entry, and shown unless it will turn into something else, as under
// `map`. Any other value is passed over until it closes. Then, as each value
// closes, its contract reads it.

import type { GrowingString } from "./_fragments.ts";
import { type Builder, type LiveValue, PlainBuilder } from "./_live_value.ts";
import { plainScalar } from "../../_core/plain_values.ts";
import type { Settings } from "../../_core/settings.ts";
import { decodeString } from "../../_core/strings.ts";
import { ARRAY, END, OBJECT, STRING } from "../../_core/tag.ts";
import type { TaggedShape } from "../../contract/_shapes.ts";
import { formatFor, override } from "../../contract/codec/_number_handling.ts";
import type { Contract, ContractShape } from "../../contract/contract.ts";
import type { SavedCursor } from "../../reader/_cursor.ts";
import type { Tokenizer } from "../../reader/_tokenizer.ts";
import {
  readClosed,
  type ReadEntries,
  refuseEarly,
  type Slot,
} from "./_closed_value.ts";
import { Names } from "./_names.ts";
import {
  fieldOf,
  mayTake,
  type Outlook,
  outlookOf,
  tagsOf,
} from "./_outlook.ts";

/** What reads the next value, and whether that goes into the live value. */
interface Reader {
  readonly contract: Contract;
  readonly settings: Settings;
  readonly visible: boolean;
}

/** An open container whose entries are being followed. */
interface Level extends Outlook {
  readonly slot: Slot;
  /** Whether its value goes into the live value when it closes, even if it is not visible before. */
  readonly wanted: boolean;
  /** The settings for its entries. */
  readonly settings: Settings;
  readonly entries: ReadEntries;
  /** Under `duplicates: "first"`, the fields or names that it has had. */
  readonly seen: Set<unknown> | undefined;
}

/** An open container whose entries are not being followed. */
interface Passage {
  readonly depth: number;
  /** It is absent if nothing reads the container. */
  readonly slot: Slot | undefined;
  readonly wanted: boolean;
  /** Whether it is a `t.unknown()` that is being shown as a plain value. */
  readonly plain: boolean;
  /** If it is a tagged union whose tag is still to come: that, and the way back to its start. */
  tagged?: {
    shape: TaggedShape;
    visible: boolean;
    start: SavedCursor;
    atTag: boolean;
  } | undefined;
}

export class TypedBuilder implements Builder {
  readonly #tokenizer: Tokenizer;
  readonly #live: LiveValue;
  readonly #string: GrowingString;
  readonly #plain: PlainBuilder;
  readonly #names = new Names();
  readonly #levels: Level[] = [];
  #passage: Passage | undefined;
  /** The reader of the top-level value, and after a name, of that member. */
  #named: Reader | undefined;

  constructor(
    contract: Contract,
    tokenizer: Tokenizer,
    live: LiveValue,
    string: GrowingString,
  ) {
    this.#tokenizer = tokenizer;
    this.#live = live;
    this.#string = string;
    this.#plain = new PlainBuilder(tokenizer, live, string);
    this.#named = { contract, settings: tokenizer.settings, visible: true };
  }

  onToken(): void {
    const { tag, atName } = this.#tokenizer;
    if (this.#passage !== undefined) this.#pass(this.#passage);
    else if (atName) this.#name(this.#levels.at(-1)!);
    else if (tag === END) this.#close(this.#levels.pop()!);
    else if (tag >= ARRAY) this.#open(this.#reader());
    else this.#scalar(this.#reader());
  }

  onOpenString(): void {
    if (this.#passage === undefined) {
      if (this.#string.begun || growsString(this.#reader())) {
        this.#string.grow();
      }
    } else if (this.#passage.plain) this.#plain.onOpenString();
  }

  /** The reader of the value that the tokenizer is at, or `undefined` if it is to be ignored. */
  #reader(): Reader | undefined {
    const level = this.#levels.at(-1);
    if (level === undefined) return this.#named;
    const { shape, settings, visible } = level;
    if ("item" in shape) return { contract: shape.item, settings, visible };
    if (shape.kind !== "tuple") return this.#named;
    const { path, bytes } = this.#tokenizer;
    const index = path.keyAt(level.slot.depth + 1, bytes) as number;
    const contract = shape.items[index];
    return contract && { contract, settings, visible };
  }

  #name({ shape, slot, settings, visible, seen }: Level): void {
    const tokenizer = this.#tokenizer;
    const name = this.#names.current(tokenizer);
    let key = name;
    let identity: unknown = name;
    if (shape.kind === "object") {
      const field = fieldOf(shape, name);
      this.#named = field && {
        contract: field.rest ? valueOf(field.contract.shape) : field.contract,
        settings: override(
          settings,
          field.numbers && formatFor(field.numbers, "read"),
        ),
        visible: visible && !field.rest,
      };
      if (field?.rest === false) key = (identity = field).key;
      if (field === undefined && shape.options.unknownMembers === "reject") {
        refuseEarly(tokenizer, slot, ":0}");
      }
    } else this.#named = { contract: valueOf(shape), settings, visible };
    if (seen !== undefined && seen.size === seen.add(identity).size) {
      this.#named = undefined;
    }
    if (this.#named?.visible) this.#live.name = key;
  }

  #scalar(reader: Reader | undefined): void {
    if (reader === undefined) return;
    const slot = this.#slotFor(reader);
    const grown = this.#tokenizer.tag >= STRING && growsString(reader);
    if (grown) this.#string.finish();
    const value = grown && takesAnyString(slot.contract)
      ? this.#live.last
      : readClosed(this.#tokenizer, slot);
    this.#finish(slot, value, reader.visible && !grown);
  }

  #open(reader: Reader | undefined): void {
    const tokenizer = this.#tokenizer;
    const { tag, depth } = tokenizer;
    if (reader === undefined) {
      this.#passage = { depth, slot: undefined, wanted: false, plain: false };
      return;
    }
    const slot = this.#slotFor(reader);
    if (!mayTake(slot.contract, tag, slot.settings)) {
      refuseEarly(tokenizer, slot, tag === OBJECT ? "}" : "]");
    }
    this.#enter(
      slot,
      reader.visible,
      outlookOf(slot.contract, tag, slot.settings, reader.visible),
    );
  }

  #enter(slot: Slot, wanted: boolean, outlook: Outlook | undefined): void {
    const { shape, visible = false } = outlook ?? {};
    if (shape === undefined || !hasEntries(shape)) {
      const plain = visible && shape?.kind === "unknown";
      const tagged = shape?.kind === "tagged"
        ? { shape, visible, start: this.#tokenizer.save(), atTag: false }
        : undefined;
      this.#passage = { depth: slot.depth, slot, wanted, plain, tagged };
      if (plain) this.#plain.onToken();
      return;
    }
    const format = shape.kind === "object"
      ? formatFor(shape.options, "read")
      : undefined;
    this.#levels.push({
      shape,
      visible,
      slot,
      wanted,
      settings: override(slot.settings, format),
      entries: new Map(),
      seen: slot.settings.duplicates === "first" ? new Set() : undefined,
    });
    if (visible) this.#live.open(this.#tokenizer.tag === ARRAY);
  }

  #close({ slot, entries, visible, wanted }: Level): void {
    const value = readClosed(this.#tokenizer, slot, entries);
    this.#finish(
      slot,
      visible ? this.#live.closeAs(value) : value,
      wanted && !visible,
    );
  }

  #pass(passage: Passage): void {
    const { depth, slot, wanted, plain, tagged } = passage;
    const tokenizer = this.#tokenizer;
    if (plain) this.#plain.onToken();
    if (tokenizer.path.depth > depth) {
      if (tagged !== undefined && tokenizer.depth === depth + 1) {
        this.#seekTag(passage);
      }
      return;
    }
    this.#passage = undefined;
    if (slot === undefined) return;
    const value = readClosed(tokenizer, slot);
    this.#finish(slot, plain ? this.#live.last : value, wanted && !plain);
  }

  /** Looks at a token of a tagged object. Once the tag is known, the object is read again from its start. */
  #seekTag(passage: Passage): void {
    const tokenizer = this.#tokenizer;
    const { bytes, start, at, tag } = tokenizer;
    const tagged = passage.tagged!;
    const slot = passage.slot!;
    const tags = tagsOf(tagged.shape);
    if (!tagged.atTag) {
      tagged.atTag = tokenizer.atName &&
        tags.isTagName(decodeString(bytes, start, at, tag));
      return;
    }
    passage.tagged = undefined;
    if (tag >= ARRAY) return;
    const value = tag >= STRING
      ? decodeString(bytes, start, at, tag)
      : plainScalar(bytes, start, at, tag, "auto");
    let variant = tags.variants.get(value);
    if (variant === undefined && tag >= STRING && tags.allStrings) {
      variant = tagged.shape.fallback;
      if (variant === undefined) refuseEarly(tokenizer, slot, "}");
    }
    if (variant === undefined || !mayTake(variant, OBJECT, slot.settings)) {
      return;
    }
    this.#passage = undefined;
    tokenizer.restore(tagged.start);
    this.#enter(
      slot,
      passage.wanted,
      outlookOf(variant, OBJECT, slot.settings, tagged.visible),
    );
  }

  #slotFor({ contract, settings }: Reader): Slot {
    const { start, depth } = this.#tokenizer;
    return { contract, settings, start, depth };
  }

  /** Keeps a value for when its container closes, and with `show` adds it to the live value. */
  #finish({ start }: Slot, value: unknown, show: boolean): void {
    const level = this.#levels.at(-1);
    level?.entries.set(start - level.slot.start, value);
    // A field that reads as `undefined`, as a tag that is in JSON only does, may get no key.
    if (show && (value !== undefined || level?.shape.kind !== "object")) {
      this.#live.add(value);
    }
  }
}

/** Whether a string that `reader` reads will be just its text. */
function growsString(reader: Reader | undefined): boolean {
  const outlook = reader &&
    outlookOf(reader.contract, STRING, reader.settings, reader.visible);
  return outlook?.visible === true &&
    (outlook.shape.kind === "string" || outlook.shape.kind === "unknown");
}

/** Whether a contract is `t.string()` with no constraint, so that the text shown need not be decoded again. */
function takesAnyString({ shape }: Contract): boolean {
  return shape.kind === "string" && Object.keys(shape).length === 1;
}

function hasEntries(shape: ContractShape): boolean {
  return "item" in shape || "items" in shape || "key" in shape ||
    "fields" in shape;
}

/** The contract of the values of a record or a map. */
function valueOf(shape: ContractShape): Contract {
  return (shape as Extract<ContractShape, { key: Contract }>).value;
}
