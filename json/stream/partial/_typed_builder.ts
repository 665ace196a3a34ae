// Builds the value of a `PartialJson` that has a contract. The contract's `shape`
// says what may be shown early, but the contract itself reads each value when
// that closes.
//
// A container whose `shape` is known is followed entry by entry, and is shown
// unless it will turn into something else, as under `map`. Any other container is
// passed over until it closes. A tagged object is passed over until its tag, and
// then read again from its start as the variant that the tag names.
//
// A repeated name may replace a value that does not fit, or a tag. So after either,
// the rest of the container is passed over, and the contract has the last word when
// that closes. If it fails, the container around it is treated likewise.

import { plainScalar } from "../../_core/plain_values.ts";
import type { Settings } from "../../_core/settings.ts";
import { decodeName, decodeString } from "../../_core/strings.ts";
import { ARRAY, END, OBJECT, STRING } from "../../_core/tag.ts";
import {
  formatFor,
  override,
  type TaggedShape,
} from "../../contract/_shapes.ts";
import type { Contract, ContractShape } from "../../contract/contract.ts";
import type { SavedCursor } from "../../reader/_cursor.ts";
import type { Tokenizer } from "../../reader/_tokenizer.ts";
import {
  type ClosedValue,
  type PendingValue,
  readClosed,
  type ReadEntries,
  refuseEarly,
} from "./_closed_value.ts";
import type { GrowingString } from "./_fragments.ts";
import { type Builder, type LiveValue, PlainBuilder } from "./_live_value.ts";
import {
  fieldOf,
  mayTake,
  type Outlook,
  outlookOf,
  tagsOf,
} from "./_outlook.ts";

/** The contract of the next value, and whether that value goes into the live value. */
interface Expectation {
  readonly contract: Contract;
  readonly settings: Settings;
  readonly visible: boolean;
}

/** Whether the name that the tokenizer is at repeats a tag by which a variant was chosen. */
type TagWatch = (name: string) => boolean;

/** An open container whose entries are being followed. */
interface FollowedContainer extends Outlook {
  readonly pending: PendingValue;
  /** Whether its value goes into the live value when it closes, even if it is not visible before. */
  readonly wanted: boolean;
  /** The settings for its entries. */
  readonly settings: Settings;
  readonly entries: ReadEntries;
  /** Under `duplicates: "first"`, the fields or names that it has had. */
  readonly seen: Set<unknown> | undefined;
  readonly repeatsTag: TagWatch | undefined;
}

/** An open container whose entries are not being followed. */
interface PassedContainer {
  readonly depth: number;
  /** It is absent if nothing reads the container. */
  readonly pending?: PendingValue;
  readonly wanted?: boolean;
  /** Whether it is a `t.unknown()` that is being shown as a plain value. */
  readonly plain?: boolean;
  /** Whether that plain value may differ from the contract's. */
  differs?: boolean;
  readonly repeatsTag?: TagWatch | undefined;
  /** What it was, if its first entries were followed. */
  readonly followed?: FollowedContainer;
  /** Set for a tagged union whose tag is still to come. `atTag` says that the next token is the tag's value. */
  tagged?: {
    shape: TaggedShape;
    visible: boolean;
    start: SavedCursor;
    atTag: boolean;
  } | undefined;
}

/** Builds the value that a contract does. */
export class TypedBuilder implements Builder {
  misfit: { error: unknown } | undefined;
  readonly #tokenizer: Tokenizer;
  readonly #live: LiveValue;
  readonly #string: GrowingString;
  readonly #plain: PlainBuilder;
  readonly #followed: FollowedContainer[] = [];
  #passed: PassedContainer | undefined;
  /** What is expected of the top-level value, and after a name, of that member's value. */
  #named: Expectation | undefined;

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
    if (this.#passed !== undefined) this.#pass(this.#passed);
    else if (atName) this.#name(this.#followed.at(-1)!);
    else if (tag === END) this.#close(this.#followed.pop()!);
    else if (tag >= ARRAY) this.#open(this.#expected());
    else this.#scalar(this.#expected());
  }

  onOpenString(): void {
    if (this.#passed === undefined) {
      if (this.#string.begun || growsString(this.#expected())) {
        this.#string.grow();
      }
    } else if (this.#passed.plain) this.#plain.onOpenString();
  }

  /** What is expected of the value that the tokenizer is at, or `undefined` if it is to be ignored. */
  #expected(): Expectation | undefined {
    const container = this.#followed.at(-1);
    if (container === undefined) return this.#named;
    const { shape, settings, visible } = container;
    if ("item" in shape) return { contract: shape.item, settings, visible };
    if (shape.kind !== "tuple") return this.#named;
    const { path, bytes } = this.#tokenizer;
    const index = path.keyAt(container.pending.depth + 1, bytes) as number;
    const contract = shape.items[index];
    return contract && { contract, settings, visible };
  }

  #name(container: FollowedContainer): void {
    const { shape, pending, settings, visible, seen, repeatsTag } = container;
    const tokenizer = this.#tokenizer;
    const { bytes, start, at, tag } = tokenizer;
    const name = decodeName(bytes, start, at, tag);
    if (repeatsTag?.(name)) return this.#stopFollowing();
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
        this.#refuse(pending, ":0}");
        return this.#stopFollowing();
      }
    } else this.#named = { contract: valueOf(shape), settings, visible };
    if (seen !== undefined && seen.size === seen.add(identity).size) {
      this.#named = undefined;
    }
    if (this.#named?.visible) this.#live.name = key;
  }

  #scalar(expected: Expectation | undefined): void {
    if (expected === undefined) return;
    const pending = this.#pendingFor(expected);
    const grown = this.#tokenizer.tag >= STRING && growsString(expected);
    if (grown) this.#string.finish();
    this.#finish(this.#read(pending), expected.visible && !grown);
  }

  #open(expected: Expectation | undefined): void {
    const { tag, depth } = this.#tokenizer;
    if (expected === undefined) {
      this.#passed = { depth };
      return;
    }
    const { contract, settings, visible } = expected;
    const pending = this.#pendingFor(expected);
    const fits = mayTake(contract, tag, settings);
    if (!fits) this.#refuse(pending, tag === OBJECT ? "}" : "]");
    this.#enter(
      pending,
      visible,
      fits ? outlookOf(contract, tag, settings, visible) : undefined,
    );
  }

  #enter(
    pending: PendingValue,
    wanted: boolean,
    outlook: Outlook | undefined,
    repeatsTag?: TagWatch,
  ): void {
    const { shape, visible = false, refined = false } = outlook ?? {};
    if (shape === undefined || !hasEntries(shape)) {
      const plain = visible && shape?.kind === "unknown";
      const tagged = shape?.kind === "tagged"
        ? { shape, visible, start: this.#tokenizer.save(), atTag: false }
        : undefined;
      this.#passed = {
        depth: pending.depth,
        pending,
        wanted,
        plain,
        differs: refined,
        repeatsTag,
        tagged,
      };
      if (plain) this.#plain.onToken();
      return;
    }
    const format = shape.kind === "object"
      ? formatFor(shape.options, "read")
      : undefined;
    this.#followed.push({
      shape,
      visible,
      refined,
      pending,
      wanted,
      repeatsTag,
      settings: override(pending.settings, format),
      entries: new Map(),
      seen: pending.settings.duplicates === "first" ? new Set() : undefined,
    });
    if (visible) this.#live.open(this.#tokenizer.tag === ARRAY);
  }

  /** Passes over the rest of the innermost container that is being followed, if there is one. */
  #stopFollowing(): void {
    const followed = this.#followed.pop();
    if (followed === undefined) return;
    const { pending, wanted } = followed;
    this.#passed = { depth: pending.depth, pending, wanted, followed };
  }

  #close(container: FollowedContainer): void {
    const { pending, entries, visible, wanted, refined } = container;
    const live = this.#live;
    const closed = this.#read(pending, entries);
    if (!visible) return this.#finish(closed, wanted);
    if (closed.failed) {
      live.close();
      return this.#finish(closed, false);
    }
    const shown = live.closeAs(closed.result);
    // No copy has all that a `refine` can do to an object, such as to freeze it.
    if (refined) live.replace(closed.result);
    this.#finish(refined ? closed : { ...closed, result: shown }, false);
  }

  #pass(passed: PassedContainer): void {
    const { depth, pending, wanted, plain, tagged, followed } = passed;
    const tokenizer = this.#tokenizer;
    const live = this.#live;
    if (plain) this.#plain.onToken();
    if (tokenizer.path.depth > depth) {
      if (tokenizer.depth !== depth + 1) return;
      if (tagged !== undefined) this.#seekTag(passed);
      else if (plain && tokenizer.atName && passed.repeatsTag?.(live.name)) {
        passed.differs = true;
      }
      return;
    }
    this.#passed = undefined;
    if (pending === undefined) return;
    if (followed?.visible) live.close();
    const closed = this.#read(pending, followed?.entries);
    if (closed.failed) return this.#finish(closed, false);
    this.misfit = undefined;
    if (!plain && !followed?.visible) return this.#finish(closed, wanted!);
    if (!plain || passed.differs) live.replace(closed.result);
    this.#finish({ ...closed, result: live.last }, false);
  }

  /** Looks at a token of a tagged object. Once the tag is known, the object is read again from its start. */
  #seekTag(passed: PassedContainer): void {
    const tokenizer = this.#tokenizer;
    const { bytes, start, at, tag } = tokenizer;
    const tagged = passed.tagged!;
    const pending = passed.pending!;
    const tags = tagsOf(tagged.shape);
    if (!tagged.atTag) {
      tagged.atTag = tokenizer.atName &&
        tags.isTagName(decodeString(bytes, start, at, tag));
      return;
    }
    passed.tagged = undefined;
    if (tag >= ARRAY) return;
    const value = tag >= STRING
      ? decodeString(bytes, start, at, tag)
      : plainScalar(bytes, start, at, tag, "auto");
    let variant = tags.variants.get(value);
    if (variant === undefined && tag >= STRING && tags.allStrings) {
      variant = tagged.shape.fallback;
      if (variant === undefined) this.#refuse(pending, "}");
    }
    if (variant === undefined || !mayTake(variant, OBJECT, pending.settings)) {
      return;
    }
    this.#passed = undefined;
    tokenizer.restore(tagged.start);
    this.#enter(
      pending,
      passed.wanted!,
      outlookOf(
        variant,
        OBJECT,
        pending.settings,
        tagged.visible,
        passed.differs,
      ),
      pending.settings.duplicates !== "last"
        ? undefined
        : (name) =>
          tokenizer.start > start && tags.isTagName(name) ||
          passed.repeatsTag?.(name) === true,
    );
  }

  /** Has the contract read a value that has just closed, and notes a misfit. */
  #read(pending: PendingValue, entries?: ReadEntries): ClosedValue {
    try {
      const result = readClosed(this.#tokenizer, pending, entries);
      return { pending, result, failed: false };
    } catch (error) {
      this.misfit ??= { error };
      return { pending, result: error, failed: true };
    }
  }

  /** Notes the misfit of a container that is still open. */
  #refuse(pending: PendingValue, ending: string): void {
    try {
      refuseEarly(this.#tokenizer, pending, ending);
    } catch (error) {
      this.misfit ??= { error };
    }
  }

  #pendingFor({ contract, settings }: Expectation): PendingValue {
    const { start, depth } = this.#tokenizer;
    return { contract, settings, start, depth };
  }

  /** Keeps a value for when its container closes, and with `show` adds it to the live value. */
  #finish(closed: ClosedValue, show: boolean): void {
    const { pending, result, failed } = closed;
    const container = this.#followed.at(-1);
    container?.entries.set(pending.start - container.pending.start, closed);
    if (failed) return this.#stopFollowing();
    // A field that reads as `undefined`, as a tag that is in JSON only does, may get no key.
    if (show && (result !== undefined || container?.shape.kind !== "object")) {
      this.#live.add(result);
    }
  }
}

/** Whether the expected contract will read a string as just its text. */
function growsString(expected: Expectation | undefined): boolean {
  const outlook = expected &&
    outlookOf(expected.contract, STRING, expected.settings, expected.visible);
  return outlook?.visible === true &&
    (outlook.shape.kind === "string" || outlook.shape.kind === "unknown");
}

function hasEntries(shape: ContractShape): boolean {
  return "item" in shape || "items" in shape || "key" in shape ||
    "fields" in shape;
}

/** The contract of the values of a record or a map. */
function valueOf(shape: ContractShape): Contract {
  return (shape as Extract<ContractShape, { key: Contract }>).value;
}
