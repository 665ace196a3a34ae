// The state of one call that writes values, which the walker of `serialize` and
// the codecs of contracts both take.
//
// Values are written by plain recursion, which is fastest. There is one way to
// suspend in the middle, for a full chunk, a source that must be awaited, or a
// deep call stack: a function passes what it has left to do to `later`, and
// returns. Each caller in turn sees `mustPause`, and does the same. `resume` then
// runs those tasks, innermost first, from the bottom of the call stack.
//
// So after writing a value that may be a container, never write straight on.
// Use the loops here, or test `mustPause` or `suspended` first. A user's code
// cannot be suspended, so what it writes to a `JsonWriter` behind an unfinished
// value waits in a buffer of its own: see `Streaming.sequel`.
//
// Hot methods make their tasks with `bind`, since a closure would move their
// variables to the heap even when nothing is left for later.
//
// `attempt` writes a value or nothing, so no caller has anything to take back.

import type { JsonSink } from "../document/_handle.ts";
import type { Tape } from "../document/_tape.ts";
import type { Fault } from "../json_error.ts";
import { TapeCopy } from "../writer/_copy_tokens.ts";
import type { Emitter } from "../writer/_emitter.ts";
import { CHUNK_BYTES } from "../writer/_output.ts";
import type { WriteSettings } from "../writer/_settings.ts";
import type { Mark, Put } from "../writer/_structure.ts";
import { isAsyncSource, isIterable, isSized } from "./_to_json.ts";

/** Writes a value, or a whole entry of the open container. */
export type Write<T = unknown> = (to: Writing, value: T) => void;

/** What only a stream can do. It is passed in, so that a program with no stream does not bundle it. */
export interface Streaming {
  /** Writes an array from a sync or async iterable, which can perhaps be read only once. */
  items(to: Writing, source: object, write: Write): void;
  /** Writes what a promise gives. */
  promised(to: Writing, promise: PromiseLike<unknown>, write: Write): void;
  /** Writes a long string, or many bytes as base64. */
  long(to: Writing, value: string | Uint8Array): void;
  /**
   * For code that cannot be suspended: somewhere to write what follows the value
   * at `mark`, which `suspended` has not finished. It is joined to `first` in turn.
   * What never suspends need not have it.
   */
  sequel?(first: Writing, suspended: Writing, mark: Mark): Writing;
}

/** A value that is being written, with those around it. If one comes again, it is a cycle. */
export interface Visit {
  readonly value: unknown;
  readonly write: Write;
  /** How many containers are open around it. */
  readonly depth: number;
  readonly outer: Visit | undefined;
}

/** Closes a source that will not be read to its end. It may return a promise. */
type Close = (reason: unknown) => unknown;

/** Work that was left for later, with the settings that it was left under. */
interface Task {
  run: (answer?: unknown) => void;
  readonly close: Close | undefined;
  readonly settings: WriteSettings;
  readonly streaming: Streaming | undefined;
  /** Gives what must be awaited before the task can run. */
  ask: (() => unknown) | undefined;
}

/** A string or byte array this long is written in pieces by a stream. */
export const LONG_VALUE = 16_384;

/** Limits for generated code that are as good as none. It passes integers on faster than it would `Infinity`. */
const WHOLE_ROOM = 0x1000_0000;
const MAX_PUT_LEVELS = 1000;

/** The state of one call that writes values. */
export class Writing implements JsonSink {
  readonly out: Emitter;
  /** The variant that each union of a contract chose for each value, while an outer union is trying its own. */
  choices: Map<object, Map<unknown, unknown>> | undefined = undefined;
  /** While a union is trying a variant: how far, in all, its instances are from the classes that their contracts are bound to. */
  classDistance = 0;
  /** How much of the call stack contracts are using, by their own count. */
  stackUsed = 0;
  /** The innermost value that a contract which may be recursive is writing. */
  visit: Visit | undefined = undefined;
  #streaming: Streaming | undefined;
  /** The length of output at which to suspend. */
  #limit: number;
  /** `#limit`, or 0 while suspending, so that one comparison tests both. */
  #pauseAt: number;
  /** The tasks that were left since the last one started, innermost first. */
  readonly #left: Task[] = [];
  /** The older tasks, with the next one last. */
  readonly #tasks: Task[] = [];

  constructor(out: Emitter, streaming?: Streaming, limit = Infinity) {
    this.out = out;
    this.#streaming = streaming;
    this.#pauseAt = this.#limit = limit;
  }

  /** Set where the output is a stream that can take sources. */
  get streaming(): Streaming | undefined {
    return this.#streaming;
  }

  /** Whether something is unfinished, so that nothing may be written before it. */
  get suspended(): boolean {
    return this.#left.length > 0;
  }

  /** Whether a container must leave its next entry for later. */
  get mustPause(): boolean {
    return this.out.output.at >= this.#pauseAt;
  }

  /** The length of output at which a chunk is full, or `Infinity`. */
  get limit(): number {
    return this.#limit;
  }

  /** Suspends, and leaves `run` until all that was left before it is done. If that never happens, `close` is called. */
  later(run: () => void, close?: Close): void {
    this.after(undefined, run, close);
  }

  /** As `later`, but first calls `ask` and awaits the result. Only a stream can. */
  after(
    ask: (() => unknown) | undefined,
    run: (answer: unknown) => void,
    close?: Close,
  ): void {
    const { settings } = this.out;
    const streaming = this.#streaming;
    this.#left.push({ run, close, settings, streaming, ask });
    this.#pauseAt = 0;
  }

  /** Goes on until all is written, which gives true, or a chunk is full, or there is a `question`. */
  resume(): boolean {
    return this.#runDownTo(0);
  }

  /** If the next task waits for a source, the function that asks it. Pass what that resolves to to `answer`. */
  get question(): (() => unknown) | undefined {
    return this.#tasks.at(-1)?.ask;
  }

  answer(answer: unknown): void {
    // There is none if the stream was cancelled meanwhile.
    const task = this.#tasks.at(-1);
    if (task === undefined) return;
    const { run } = task;
    task.ask = undefined;
    task.run = () => run(answer);
  }

  /** Drops all tasks, and closes their sources, innermost first. Returns what those answer. */
  abandon(reason: unknown, floor = 0): unknown[] {
    this.#stackLeft();
    return this.#tasks.splice(floor).reverse().map(({ close }) => {
      try {
        return close?.(reason);
      } catch {
        // As on leaving a loop, the first error is the one to report.
        return undefined;
      }
    });
  }

  /**
   * Writes a value or, if that throws, nothing. It is suspended only to wait for
   * a source, or when it alone has filled `room` bytes. Pass `streaming` as
   * `null` to refuse sources, or as something else that stands for them.
   */
  attempt<T>(
    write: Write<T>,
    value: T,
    room = Infinity,
    streaming: Streaming | null | undefined = this.#streaming,
  ): void {
    const mark = this.out.mark();
    const floor = this.#tasks.length;
    const outerLimit = this.#limit;
    const outerStreaming = this.#streaming;
    this.#pauseAt = this.#limit = Math.max(outerLimit, mark.length + room);
    this.#streaming = streaming ?? undefined;
    try {
      write(this, value);
      if (this.suspended && !this.#runDownTo(floor)) {
        while (this.#tasks.length > floor) this.#left.push(this.#tasks.pop()!);
      }
    } catch (error) {
      // Nobody is left to hear of a source that fails to close.
      Promise.allSettled(this.abandon(error, floor));
      this.out.rewind(mark);
      throw error;
    } finally {
      this.#streaming = outerStreaming;
      this.#limit = outerLimit;
      this.#pauseAt = this.suspended ? 0 : outerLimit;
    }
  }

  #runDownTo(floor: number): boolean {
    const tasks = this.#tasks;
    const outer = this.#streaming;
    try {
      for (;;) {
        this.#stackLeft();
        if (tasks.length === floor) return true;
        if (this.mustPause || this.question !== undefined) return false;
        const { run, settings, streaming } = tasks.pop()!;
        this.#streaming = streaming;
        this.out.withSettings(settings, run, undefined, undefined);
      }
    } finally {
      this.#streaming = outer;
    }
  }

  #stackLeft(): void {
    while (this.#left.length > 0) this.#tasks.push(this.#left.pop()!);
    this.#pauseAt = this.#limit;
  }

  /** Offers a value to generated code. In a stream, one that is larger than a chunk is left to code that can suspend. */
  tryPut(put: Put, value: unknown): boolean {
    const room = this.#limit === Infinity ? WHOLE_ROOM : CHUNK_BYTES;
    return this.out.tryCompact(put, value, MAX_PUT_LEVELS, room);
  }

  /** Ends the innermost container, once all of it is written. */
  close(): void {
    if (this.suspended) this.later(this.close.bind(this));
    else this.out.close();
  }

  /** Writes the entries of a list from `index` on. */
  entries<T>(list: ArrayLike<T>, write: Write<T>, index = 0): void {
    for (const { length } = list; index < length; index++) {
      if (this.mustPause) {
        return this.later(this.entries.bind(this, list, write as Write, index));
      }
      write(this, list[index]!);
    }
  }

  /** Writes the entries of an iterator, which is closed unless it ends or throws. */
  each<T>(iterator: Iterator<T>, write: Write<T>): void {
    let open = true;
    try {
      while (!this.mustPause) {
        open = false;
        const { done, value } = iterator.next();
        if (done) return;
        open = true;
        write(this, value);
      }
    } finally {
      if (open) this.#eachLater(iterator, write);
    }
  }

  #eachLater<T>(iterator: Iterator<T>, write: Write<T>): void {
    this.later(
      () => this.each(iterator, write),
      (reason) => iterator.return?.(reason),
    );
  }

  /** Whether `value` is a sync or async iterable, and this is a stream. */
  takesAsArray(value: unknown): value is object {
    return this.#streaming !== undefined && typeof value === "object" &&
      value !== null && (isIterable(value) || isAsyncSource(value));
  }

  /** Writes an array from any iterable, or in a stream from an async one. */
  items(source: object, write: Write): void {
    if (this.#streaming !== undefined && !isSized(source)) {
      return this.#streaming.items(this, source, write);
    }
    if (!isIterable(source)) {
      throw this.out.errorAtNext(needsStream("an async iterable"));
    }
    this.out.startArray();
    this.each(source[Symbol.iterator](), write);
    this.close();
  }

  string(text: string): void {
    if (text.length < LONG_VALUE || this.#streaming === undefined) {
      this.out.string(text);
    } else this.#streaming.long(this, text);
  }

  /** Writes bytes as base64. */
  bytes(bytes: Uint8Array): void {
    if (bytes.length < LONG_VALUE || this.#streaming === undefined) {
      this.out.base64(bytes);
    } else this.#streaming.long(this, bytes);
  }

  raw(json: Uint8Array): void {
    this.out.raw(json);
  }

  encodedString(content: Uint8Array, met: number): void {
    this.out.encodedString(content, met);
  }

  /** Writes a value of a tape, with every token as it was spelled. */
  tokens(tape: () => Tape, token: number): void {
    const copy = new TapeCopy(tape(), token);
    const goOn = (): void => {
      // Asking for the tape each time notices a document that was disposed meanwhile.
      if (!copy.copy(this.out, tape(), this.#limit)) this.later(goOn);
    };
    goOn();
  }
}

/** Writes one whole value to an emitter that is no stream's. */
export function writeWhole<T>(out: Emitter, write: Write<T>, value: T): void {
  const to = new Writing(out);
  try {
    write(to, value);
    if (to.suspended) to.resume();
  } catch (error) {
    to.abandon(error);
    throw error;
  }
}

/** The `ferruleBrand` of a `JsonWriter`. */
export const JSON_WRITER: symbol = /* @__PURE__ */ Symbol("JsonWriter");

/** Whether `value` is a `JsonWriter`. Unlike `instanceof`, this does not bundle the class. */
export function isJsonWriter(value: unknown): boolean {
  return (value as { ferruleBrand?: symbol })?.ferruleBrand === JSON_WRITER;
}

/** What a contract passes to `JsonWriter.value`, to write by rules of its own. */
export class TypedValue<T = unknown> {
  readonly write: Write<T>;
  readonly value: T;

  constructor(write: Write<T>, value: T) {
    this.write = write;
    this.value = value;
  }
}

/** The fault of a promise or an async iterable outside a stream. */
export function needsStream(what: string): Fault {
  const detail =
    `${what} cannot be written at once; await it first, or use serializeToStream`;
  return { code: "type", detail };
}
