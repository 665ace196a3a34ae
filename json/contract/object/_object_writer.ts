import { tiering } from "../../_core/engine.ts";
import type { Write, Writing } from "../../values/_writing.ts";
import { sortByName } from "../../writer/_names.ts";
import type { Put } from "../../writer/_structure.ts";
import { AN_OBJECT, refuse } from "../codec/_faults.ts";
import { isStruct, propertyOf, type Struct } from "../codec/_kinds.ts";
import type { FieldShape } from "../contract.ts";
import type { ObjectOptions } from "../contract_options.ts";
import { unrollWriting, type WriteMembers } from "../generated/_unroll.ts";
import { compileWriter } from "../generated/_writer.ts";
import type { Member } from "./_member.ts";
import { restEntries, type RestField, writeRestEntry } from "./_rest.ts";

/** What an object's writer is made from. */
export interface ObjectParts {
  readonly fields: readonly FieldShape[];
  readonly options: ObjectOptions;
  readonly members: readonly Member[];
  readonly rest: RestField | undefined;
  /** Whether code may be generated for it. */
  readonly compilable: boolean;
}

/** Writes the members in their declared order and then the rest, or under `sortKeys` all by name. */
export function objectWriter(
  { fields, options, members, rest, compilable }: ObjectParts,
): Write {
  const sorted = sortByName([...members], ({ name }) => name);
  let writes = 0;
  let put: Put | undefined;
  let unrolled: WriteMembers | undefined;

  /** Writes the members from `index` on, and closes the object. */
  function writeFrom(to: Writing, object: Struct, index: number): void {
    const list = to.out.settings.sortKeys ? sorted : members;
    for (; index < list.length && !to.mustPause; index++) {
      const { key, write } = list[index]!;
      write(to, compilable ? object[key] : propertyOf(object, key));
    }
    if (index < list.length || to.suspended) writeLater(to, object, index);
    else if (rest === undefined) to.out.endObject();
    else writeRest(to, object, rest);
  }

  function writeLater(to: Writing, object: Struct, index: number): void {
    to.later(() => writeFrom(to, object, index));
  }

  function writeRest(to: Writing, object: Struct, rest: RestField): void {
    to.each(
      restEntries(to.out, rest, object),
      (to, [name, value]) => writeRestEntry(to, rest, name, value),
    );
    to.close();
  }

  /** Sorts the rest in among the members. */
  function writeMerged(to: Writing, object: Struct, rest: RestField): void {
    const all: { name: string; member?: Member; value?: unknown }[] = members
      .map((member) => ({ name: member.name, member }));
    for (const [name, value] of restEntries(to.out, rest, object)) {
      all.push({ name, value });
    }
    to.entries(
      sortByName(all, ({ name }) => name),
      (to, { name, member, value }) =>
        member === undefined
          ? writeRestEntry(to, rest, name, value)
          : member.write(to, propertyOf(object, member.key)),
    );
    to.close();
  }

  return (to, value) => {
    if (writes++ === tiering.hotAfter && compilable) {
      put = compileWriter(fields, options);
      unrolled = unrollWriting(members);
    }
    if (put !== undefined && to.tryPut(put, value)) return;
    if (!isStruct(value)) refuse(to.out, value, AN_OBJECT);
    to.out.startObject();
    if (!to.out.settings.sortKeys) {
      writeFrom(to, value, unrolled?.(to, value) ?? 0);
    } else if (rest === undefined) writeFrom(to, value, 0);
    else writeMerged(to, value, rest);
  };
}
