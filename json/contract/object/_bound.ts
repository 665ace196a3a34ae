import { BaseContract, codecOf } from "../_base_contract.ts";
import { coreOf, type ObjectShape } from "../_shapes.ts";
import { addDistance, distanceTo, probedDistance } from "../codec/_classes.ts";
import { propertyOf, type Struct } from "../codec/_kinds.ts";
import { followedBy } from "../codec/_user_code.ts";
import type { Contract } from "../contract.ts";

/** A class, or a function that makes an instance. */
export type Target =
  | (new (fields: Struct) => Struct)
  | ((fields: Struct) => Struct);

/** The contract that `object.bind(target)` gives. */
export function bound(
  object: Contract,
  target: Target,
): Contract<Struct, never> {
  const codec = codecOf(object as Contract<Struct>, "this");
  const { prototype } = target;
  // Arrows and methods have no prototype. With `new`, any other factory still gives what it returns.
  const make = (fields: Struct): Struct =>
    prototype === undefined
      ? Reflect.apply(target, undefined, [fields])
      : Reflect.construct(target, [fields]);

  // Only `class` makes a prototype that cannot be replaced.
  const isClass =
    Object.getOwnPropertyDescriptor(target, "prototype")?.writable === false;
  const classDistance = isClass
    ? (instance: object) => distanceTo(prototype, instance)
    : probedDistance((instance: Struct) => make(fieldsIn(object, instance)));

  return new BaseContract(
    { kind: "mapped", inner: object },
    {
      ...codec,
      ...followedBy(codec, make),
      classDistance,
      write(to, value): void {
        addDistance(to, classDistance, value);
        codec.write(to, value);
      },
    },
    (change) => bound(change(object), target),
  );
}

/** What reading would hand to a factory for `instance`. It throws rather than hand it too little. */
function fieldsIn(object: Contract, instance: Struct): Struct {
  const { fields } = coreOf(object) as ObjectShape;
  return Object.fromEntries(fields.flatMap(({ key, required }) => {
    const value = propertyOf(instance, key);
    if (value !== undefined) return [[key, value]];
    if (required) throw new TypeError(`The instance has no "${key}"`);
    return [];
  }));
}
