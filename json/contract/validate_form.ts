// `validateForm`: the entries of a form or a query string, checked by a contract.
//
// A form is a flat list of names and texts, and only the contract knows that
// `age=7` is a number or that `tags=a` is an array. So a walk down the contract's
// `shape` sorts the entries into a plain value, which `validateValue` then checks.
//
// - The walk has none of the contract's rules, and calls none of the user's
//   functions. Text that it cannot convert goes on as it is, to be refused there.
// - Its own issues are for entries that have no place in a value, such as a
//   second one for a number. It leaves that value absent.
// - Names are taken apart one step at a time, since a dot may be part of a
//   field's name. They only ever become own properties of new objects.

import { tagOf, typeError } from "../../_internal/argument.ts";
import { foldCase } from "../../_internal/fold_case.ts";
import { appendPointer, parseIndex } from "../_core/place.ts";
import { setOwn } from "../_core/plain_values.ts";
import { type Fault, issueMaker } from "../json_error.ts";
import { JsonNumber } from "../json_number.ts";
import type { NumberOptions, ParseOptions } from "../options.ts";
import { checkContract } from "./_base_contract.ts";
import { tooManyIssues, withRule } from "./_faults.ts";
import {
  type ObjectShape,
  partsOf,
  type TaggedShape,
  tagOfVariant,
  WIRE_TAG_KEY,
} from "./_shapes.ts";
import { DEFAULT_MAX_ISSUES } from "./_read_input.ts";
import type { Contract, ContractShape, Validated } from "./contract.ts";
import type { IssueOptions } from "./contract_options.ts";

/** @internal What `FormData` and `URLSearchParams` share, in any realm or polyfill. */
interface Form {
  getAll(name: string): unknown[];
  forEach(visit: (value: unknown, name: string) => void): void;
}

/** @internal */
type FormOptions =
  & IssueOptions
  & NumberOptions
  & Pick<ParseOptions, "duplicates" | "numbers">;

/** An entry of a form, on its way down to the value that it belongs to. */
interface Entry {
  /** What is left of its name, such as `.lines[0].price`. */
  readonly path: string;
  /** A string or a file. */
  readonly value: unknown;
  /** Whether it has become an item by being one of a name's values, which it can do only once. */
  readonly listed?: boolean;
}

/** The entries whose names start alike and so make one value, and where that value is. */
interface Branch {
  readonly entries: readonly Entry[];
  readonly pointer: string;
  readonly depth: number;
}

/** What is wrong at a pointer. With no fault, it is for the contract to report, and only counts against a variant. */
type Problem = readonly [pointer: string, fault?: Fault | undefined];

/** What a variant makes of a branch. */
type Outcome = readonly [value: unknown, problems: readonly Problem[]];

const MAX_DEPTH = 64;
/** The most array items that the indexes of one form may skip, since each takes memory that no entry paid for. */
const MAX_SKIPPED = 1000;

/** The first step of a path: `[key]` or `.key`. Where brackets do not pair, all that is left is one key. */
const STEP = /^\.?\[([^\]]*)\](?=[.[]|$)|^\.([^.[]*)/;
/** A number as people type it. The groups are the parts that JSON's grammar has. */
const NUMBER =
  /^(?:\+|(-))?(?=\.?\d)0*([1-9]\d*)?(?:(\.\d+)|\.)?(e[+-]?\d+)?$/i;
const CHECKED = /^(on|true|yes|1)$/i;
const UNCHECKED = /^(off|false|no|0)$/i;

/**
 * Checks a `FormData` or a `URLSearchParams`, and gives what `validate` gives.
 * The contract says which texts are numbers, checkboxes and arrays, and names
 * such as `a.b` and `a[0]` nest. A file passes through `t.unknown()`.
 *
 * Several values for one scalar are an issue, unless `duplicates` chooses one.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { t, validateForm } from "@ferrule/core/json";
 *
 * const Search = t.object({ page: t.default(t.int32(), 1), tags: t.array(t.string()), exact: t.boolean() });
 * assert.deepEqual(validateForm(Search, new URLSearchParams("page=&tags=new&exact=on")), {
 *   ok: true,
 *   value: { page: 1, tags: ["new"], exact: true },
 * });
 * ```
 */
export function validateForm<T>(
  contract: Contract<T>,
  form: Form,
  options?: FormOptions,
): Validated<T> {
  checkContract(contract, "contract");
  // On some runtimes `Headers` has the same methods.
  if (
    typeof form?.getAll !== "function" || !form.forEach ||
    tagOf(form) === "Headers"
  ) {
    const expected = "a FormData or URLSearchParams";
    throw typeError("validate a form", "form", form, expected);
  }
  const entries: Entry[] = [];
  form.forEach((value, name) => {
    // An untouched file input is sent as a file with no name and no bytes.
    const file = value as File | undefined;
    if (file?.size === 0 && !file.name) value = "";
    entries.push({ path: `.${name}`, value });
  });

  const [value, problems] = toValue(contract, entries, options);
  const result = contract.validateValue(value, options);
  const faults = new Map(
    problems.filter(([, fault]) => fault) as [string, Fault][],
  );
  if (faults.size === 0) return result;

  // What the contract says of a value that was left absent would mislead.
  const others = result.ok
    ? []
    : result.issues.filter(({ pointer, rule }) =>
      !faults.has(pointer) || rule === "maxIssues"
    );
  const most = options?.maxIssues ?? DEFAULT_MAX_ISSUES;
  const makeIssue = issueMaker();
  const issues = [...faults].slice(0, most + 1)
    .map(([pointer, fault]) => makeIssue(withRule(fault), { pointer }))
    .concat(others);
  if (issues.length > most) {
    const { pointer } = issues.splice(most)[0]!;
    issues.push(makeIssue(tooManyIssues(most), { pointer }));
  }
  return { ok: false, issues };
}

/** The plain value that a form's entries make for a contract. */
function toValue(
  root: Contract,
  entries: readonly Entry[],
  options: FormOptions | undefined,
): Outcome {
  let problems: Problem[] = [];
  let trials = 0;
  let skipped = 0;
  /** What each union made of each branch. Without it, unions inside unions would take exponential time. */
  const outcomes = new Map<ContractShape, Map<string, Outcome>>();

  function refuse(
    { pointer }: Branch,
    code: Fault["code"],
    detail: string,
    reason?: string,
  ): undefined {
    problems.push([pointer, { code, detail, reason }]);
  }

  /** The value of a branch, or `undefined` if it is absent. With no contract, it is as for `t.unknown()`. */
  function convert(contract: Contract | undefined, branch: Branch): unknown {
    const { core, asText, optional, nullable, lazy } = unwrap(contract);
    const shape = core?.shape;
    if (branch.depth > MAX_DEPTH) {
      return refuse(branch, "limit", `a name has over ${MAX_DEPTH} levels`);
    }
    const filled = branch.entries.filter(({ value }) =>
      shape?.kind === "string" ? value !== "" : !isBlank(value)
    );
    if (filled.length === 0 && (optional || nullable)) {
      return optional ? undefined : null;
    }
    if (shape?.kind === "tagged") return toTagged(shape, branch);
    // A recursive contract would make values out of no entries for ever.
    if (
      lazy && branch.depth > 0 && branch.entries.length === 0 &&
      !isScalar(core) && !(shape && "item" in shape)
    ) return undefined;
    if (shape?.kind === "union") return toVariant(shape, branch);

    const own = filled.filter(isOwn);
    if (own.length > 0 && own.length < filled.length) {
      const detail = "the name has both a value and names inside it";
      return refuse(branch, "duplicate", detail);
    }
    if (asText && filled.some(({ value }) => typeof value !== "string")) {
      const detail = "a file has no JSON text; use t.unknown()";
      return refuse(branch, "type", detail, "must not be a file");
    }
    if (!shape) return toUntyped(branch, own);
    if ("item" in shape) return toArray(branch, own, [], shape.item);
    if ("items" in shape) return toArray(branch, own, shape.items);
    if ("fields" in shape) return toObject(branch, shape);
    if ("key" in shape) return toObject(branch, undefined, shape.value);
    if (own.length < filled.length) return refuseKind(branch, "a single value");
    return toSingle(core, branch, own);
  }

  /** The one value that a scalar's `own` entries, which are not blank, come to. */
  function toSingle(core: Contract, branch: Branch, own: Entry[]): unknown {
    const { shape } = core;
    const values = own.map(({ value }) => toScalar(shape, value));
    let value = values.at(options?.duplicates === "first" ? 0 : -1);
    if (values.length === 0) value = toBlank(shape, branch.entries.some(isOwn));
    else if (values.every((each) => typeof each === "boolean")) {
      // A hidden field says false beside its checkbox, before or after it.
      value = values.includes(true);
    } else if (
      values.length > 1 && (options?.duplicates ?? "reject") === "reject"
    ) {
      const detail =
        'the name has several values; use t.array, or choose with duplicates: "first" or "last"';
      return refuse(branch, "duplicate", detail);
    }
    if (trials === 0 || value === undefined) return value;
    if (!core.validateValue(value, options).ok) problems.push([branch.pointer]);
    return value;
  }

  function refuseKind(branch: Branch, expected: string): undefined {
    const detail = `the form's names do not make ${expected}`;
    return refuse(branch, "type", detail, `must be ${expected}`);
  }

  function toUntyped(branch: Branch, own: Entry[]): unknown {
    if (own.length > 0) {
      const values = own.map(({ value }) => value);
      return own.length > 1 || own[0]!.path !== "" ? values : values[0];
    }
    if (
      branch.depth > 0 && branch.entries.every(({ value }) => isBlank(value))
    ) {
      return undefined;
    }
    const object = toObject(branch)!;
    const keys = Object.keys(object);
    // Any other keys would be lost in an array.
    return keys.length > 0 && keys.every((key, index) => key === `${index}`)
      ? Object.values(object)
      : object;
  }

  /** An array of `item`, or else a tuple of `items`. Its `own` entries are those that have no index. */
  function toArray(
    branch: Branch,
    own: Entry[],
    items: readonly Contract[],
    item?: Contract,
  ): unknown[] | undefined {
    const groups = group(branch);
    let length = items.length;
    if (own.length > 0 || groups.size === 0) {
      if (own[0]?.listed) return refuseKind(branch, "an array");
      groups.clear();
      const keepsBlanks = !item || unwrap(item).nullable;
      for (
        const { value } of keepsBlanks ? branch.entries.filter(isOwn) : own
      ) {
        groups.set(`${groups.size}`, [{ path: "", value, listed: true }]);
      }
    }
    for (const key of groups.keys()) {
      const index = parseIndex(key);
      if (index === undefined) return refuseKind(branch, "an array");
      length = Math.max(length, index + 1);
    }
    const gaps = length - Math.max(groups.size, items.length);
    if (skipped + gaps > MAX_SKIPPED) {
      return refuse(branch, "limit", `indexes skip over ${MAX_SKIPPED} items`);
    }
    skipped += gaps;

    const array: unknown[] = [];
    let absent: Branch[] = [];
    for (let index = 0; index < length; index++) {
      const member = inside(branch, `${index}`, groups);
      const before = problems.length;
      const value = convert(item ?? items[index], member);
      if (value === undefined && problems.length === before) {
        absent.push(member);
        // Spare inputs that are left blank at the end do not make a list longer.
        if (item) continue;
      }
      // JSON has no absent item, so the contract would take one for null.
      for (const gap of absent) refuse(gap, "missing", "the item has no value");
      absent = [];
      array[index] = value;
    }
    if (!item && length > items.length) problems.push([branch.pointer]);
    return array;
  }

  /** An object of the given shape, or else one with any names, whose values are `others`. */
  function toObject(
    branch: Branch,
    shape?: ObjectShape,
    others?: Contract,
  ): Record<string, unknown> | undefined {
    if (branch.entries.some((entry) => isOwn(entry) && !isBlank(entry.value))) {
      return refuseKind(branch, "an object");
    }
    const fields = shape?.fields ?? [];
    const rest = fields.find(({ rest }) => rest)?.contract.shape;
    if (rest && "key" in rest) others = rest.value;
    const groups = group(branch, shape, isScalar(others));
    const object = {};
    for (const { name, contract, required } of fields) {
      if (name === undefined) continue;
      const member = inside(branch, name, groups);
      const value = convert(contract, member);
      if (value !== undefined) setOwn(object, name, value);
      else if (required) problems.push([member.pointer]);
      groups.delete(name);
    }
    // Members that this object skips go on too, since another variant may read them.
    for (const name of groups.keys()) {
      const member = inside(branch, name, groups);
      const before = problems.length;
      const value = convert(others, member);
      if (value !== undefined) setOwn(object, name, value);
      if (!shape || rest) continue;
      if (shape.options.unknownMembers !== "reject") problems.length = before;
      else if (value !== undefined) problems.push([member.pointer]);
    }
    return object;
  }

  /** Converts a branch with each scalar checked, and keeps the problems apart. */
  function attempt(contract: Contract, branch: Branch): Outcome {
    const outer = problems;
    const found: Problem[] = problems = [];
    trials++;
    const value = convert(contract, branch);
    trials--;
    problems = outer;
    if (value === undefined && found.length === 0) found.push([branch.pointer]);
    return [value, found];
  }

  /** The value for the first variant that fits, or else for the closest. */
  function toVariant(union: ContractShape, branch: Branch): unknown {
    const known = outcomes.get(union) ?? new Map<string, Outcome>();
    const paths = branch.entries.map(({ path }) => path);
    const key = JSON.stringify([branch.pointer, paths]);
    let best = known.get(key);
    let least = Infinity;
    for (const variant of best ? [] : partsOf(union)) {
      const outcome = attempt(variant, branch);
      // A variant of another kind is further off than any with faults inside.
      const distance = outcome[1].some(([pointer]) =>
          pointer === branch.pointer
        )
        ? Number.MAX_VALUE
        : outcome[1].length;
      if (distance < least) [best, least] = [outcome, distance];
      if (least === 0) break;
    }
    outcomes.set(union, known.set(key, best!));
    for (const problem of best![1]) problems.push(problem);
    return best![0];
  }

  function toTagged(shape: TaggedShape, branch: Branch): unknown {
    const key = shape.wireOnly ? WIRE_TAG_KEY : shape.tag;
    const variant = shape.variants.find((variant) => {
      const tag = tagOfVariant(variant, key);
      // A lazy variant may turn out to have no tag, for which the contract throws.
      if (tag === undefined) return false;
      const { field, options } = tag;
      const groups = group(branch, { fields: [field], options });
      // A tag that is repeated stops the search too, so that it is reported.
      return attempt(field.contract, inside(branch, field.name!, groups))[1]
        .every(([, fault]) => fault);
    }) ?? shape.fallback;
    if (variant) return convert(variant, branch);
    problems.push([branch.pointer]);
    return toObject(branch);
  }

  return [convert(root, { entries, pointer: "", depth: 0 }), problems];
}

/** A contract apart from the layers that wrap it. */
interface Unwrapped {
  /** The innermost contract, unless it takes any value. */
  readonly core?: Contract;
  /** Whether it takes any value, but as JSON text. */
  readonly asText?: boolean;
  /** Whether it is optional or has a default. */
  readonly optional?: boolean;
  readonly nullable?: boolean;
  readonly lazy?: boolean;
}

function unwrap(contract: Contract | undefined): Unwrapped {
  if (contract === undefined || contract.shape.kind === "unknown") return {};
  const { shape } = contract;
  const { kind } = shape;
  if (kind === "lazy") return { ...unwrap(shape.resolve()), lazy: true };
  if ("inner" in shape) {
    const layer = kind === "default" ? "optional" : kind;
    return { ...unwrap(shape.inner), [layer]: true };
  }
  return /element|raw|custom/.test(kind)
    ? { asText: true }
    : { core: contract };
}

/** Whether a contract has no names inside it. */
function isScalar(contract: Contract | undefined): boolean {
  const shape = unwrap(contract).core?.shape;
  return shape?.kind === "union"
    ? shape.variants.every(isScalar)
    : !!shape && partsOf(shape).length === 0;
}

/** Whether an entry's name ends here, as `a` and `a[]` do at `a`. */
function isOwn({ path }: Entry): boolean {
  return path === "" || path === "[]";
}

function isBlank(value: unknown): boolean {
  return typeof value === "string" && value.trim() === "";
}

/**
 * The entries inside a branch, by the next step of their names. The longest name of
 * a field comes first. With `flat`, any other name is one step, dots and all.
 */
function group(
  branch: Branch,
  object?: Pick<ObjectShape, "fields" | "options">,
  flat?: boolean,
): Map<string, Entry[]> {
  const fold = object?.options.ignoreCase ? foldCase : String;
  const names = new Map<string, string>();
  for (const { name } of object?.fields ?? []) {
    if (name !== undefined) names.set(fold(name), name);
  }
  const dotted = [...names.keys()].filter((name) => /[.[]/.test(name))
    .sort((a, b) => b.length - a.length);

  const groups = new Map<string, Entry[]>();
  for (const entry of branch.entries) {
    if (isOwn(entry)) continue;
    const { path, value } = entry;
    let key = dotted.find((name) =>
      fold(path.slice(0, name.length + 1)) === `.${name}` &&
      ".[".includes(path.charAt(name.length + 1))
    );
    let step = `.${key}`;
    if (key === undefined) {
      const match = STEP.exec(path) ?? [path, path];
      step = match[0]!;
      key = match[1] ?? match[2]!;
      if (flat && match[1] === undefined && !names.has(fold(key))) {
        step = path;
        key = path.slice(1);
      }
    }
    key = names.get(fold(key)) ?? key;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push({ path: path.slice(step.length), value });
  }
  return groups;
}

function inside(
  branch: Branch,
  key: string,
  groups: Map<string, Entry[]>,
): Branch {
  return {
    entries: groups.get(key) ?? [],
    pointer: appendPointer(branch.pointer, key),
    depth: branch.depth + 1,
  };
}

/** Whether a scalar's shape is that of a boolean or a number, or of an enum that has one. */
function takes(shape: ContractShape, type: RegExp): boolean {
  return shape.kind === "enum"
    ? shape.values.some((value) => type.test(typeof value))
    : type.test("numbers" in shape ? "number" : shape.kind);
}

/** What an input that is not blank means to a scalar. A number stays text, so no digit is lost. */
function toScalar(shape: ContractShape, value: unknown): unknown {
  if (
    typeof value !== "string" || shape.kind === "string" ||
    shape.kind === "enum" && shape.values.includes(value)
  ) return value;
  const text = value.trim();
  const parts = takes(shape, /number|bigint/) && NUMBER.exec(text);
  if (parts) {
    const [, sign = "", whole = "0", fraction = "", exponent = ""] = parts;
    return new JsonNumber(sign + whole + fraction + exponent);
  }
  if (takes(shape, /boolean/)) {
    if (CHECKED.test(text)) return true;
    if (UNCHECKED.test(text)) return false;
  }
  return shape.kind === "date" ? text : value;
}

/** What a required scalar is if its input is blank, or was not `sent`. */
function toBlank(shape: ContractShape, sent: boolean): unknown {
  const values = shape.kind === "enum" ? shape.values : [];
  if (sent && (shape.kind === "string" || values.includes(""))) return "";
  if (values.includes(null)) return null;
  return takes(shape, /boolean/) ? false : undefined;
}
