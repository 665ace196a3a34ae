// The table of shapes. A shape is the sequence of an object's names. It is
// stored as its parent and one name more, so the shapes are a tree, and an
// object's names are a path from the empty shape at its root. In this file a shape
// is the address of its record, whose fields `../_protocol.ts` lists. A hash only
// says where to look: a name is always compared byte for byte.

import { COLON } from "../../_core/ascii.ts";
import {
  INNER,
  MEMBER_COUNT,
  MEMORY_END,
  NAME,
  NAME_ADDRESS,
  NAME_SIZE,
  NAMES,
  NEXT,
  PARENT,
  SHAPE_BYTES,
  SHAPE_INDEX,
  SHAPES,
  SHAPES_FULL,
} from "../_protocol.ts";
import { copyBytes, GOLDEN_RATIO, sameBytes } from "./primitives.ts";
import { report } from "./state.ts";

export const EMPTY: usize = SHAPES;
/** Stands for the shape of an object whose further names are written out, as those of a map are. */
export const LOOSE: usize = SHAPES + SHAPE_BYTES;
const FIRST_FREE: usize = LOOSE + SHAPE_BYTES;

/** An object with more members, or with a longer name, is taken for a map. */
const MAX_MEMBERS: u32 = 256;
const MAX_NAME_BYTES: usize = 128;

const SLOT_BITS = 15;
const SLOT_MASK: usize = (1 << SLOT_BITS) - 1;
/** Names that were chosen to collide cost this many probes each, and get no shape. */
const MAX_PROBES = 8;

/** The address of the next shape to be added. */
let freeShape: usize = FIRST_FREE;
let freeName: usize = NAMES;

/** Empties the table. It may be called between any two windows. */
export function forgetShapes(): void {
  memory.fill(SHAPE_INDEX, 0, FIRST_FREE - SHAPE_INDEX);
  freeShape = FIRST_FREE;
  freeName = NAMES;
  report(SHAPES_FULL, 0);
}

/** The number by which JavaScript knows a shape. */
export function numberOf(shape: usize): u32 {
  return (shape - SHAPES) / SHAPE_BYTES;
}

function shapeIn(slot: usize): usize {
  return SHAPES + <usize> load<u16>(slot) * SHAPE_BYTES;
}

/** Whether a shape ends in the name whose token is the `size` bytes at `name`. */
export function hasLastName(shape: usize, name: usize, size: usize): bool {
  return load<usize>(shape, NAME_SIZE) == size &&
    inline.always(sameBytes(name, load<usize>(shape, NAME_ADDRESS), size));
}

/** The slot that holds the shape or has room for it, or 0. */
function findSlot(parent: usize, name: usize, size: usize): usize {
  if (size > MAX_NAME_BYTES) return 0;
  let hash = <u64> parent;
  let at = name;
  for (; at + 8 < name + size; at += 8) {
    hash = rotl((hash ^ load<u64>(at)) * GOLDEN_RATIO, 29);
  }
  const tail = load<u64>(at) << 8 * <u64> (at + 8 - name - size);
  hash = rotl((hash ^ tail) * GOLDEN_RATIO, 29) * GOLDEN_RATIO;

  const home = <usize> (hash >> (64 - SLOT_BITS));
  for (let probe = 0; probe < MAX_PROBES; probe++) {
    const slot = SHAPE_INDEX + 2 * (home + probe & SLOT_MASK);
    const shape = shapeIn(slot);
    if (
      shape == EMPTY ||
      load<u32>(shape, PARENT) == numberOf(parent) &&
        inline.always(hasLastName(shape, name, size))
    ) return slot;
  }
  return 0;
}

/** The shape that is `parent` and this name, added if it is new. `EMPTY` if there is to be none. */
export function extend(parent: usize, name: usize, size: usize): usize {
  let slot = findSlot(parent, name, size);
  if (!slot) return EMPTY;
  if (load<u16>(slot)) return shapeIn(slot);
  if (load<u32>(parent, MEMBER_COUNT) == MAX_MEMBERS) return EMPTY;
  if (
    freeShape + 2 * SHAPE_BYTES > <usize> NAMES ||
    freeName + 2 * MAX_NAME_BYTES > <usize> MEMORY_END
  ) {
    report(SHAPES_FULL, 1);
    return EMPTY;
  }

  // Each name is stored once, with the shape that has it alone.
  let alone = freeShape;
  if (parent == EMPTY) {
    copyBytes(freeName, name, size);
    store<u8>(freeName + size, COLON);
    store<usize>(alone, freeName, NAME_ADDRESS);
    freeName += size + 1;
  } else {
    alone = extend(EMPTY, name, size);
    // That may have taken the slot.
    slot = findSlot(parent, name, size);
    if (alone == EMPTY || !slot) return EMPTY;
  }
  const shape = freeShape;
  freeShape += SHAPE_BYTES;
  store<usize>(shape, 0, NEXT);
  store<usize>(shape, 0, INNER);
  store<u32>(shape, numberOf(parent), PARENT);
  store<u32>(shape, numberOf(alone), NAME);
  store<usize>(shape, load<usize>(alone, NAME_ADDRESS), NAME_ADDRESS);
  store<usize>(shape, size, NAME_SIZE);
  store<u32>(shape, load<u32>(parent, MEMBER_COUNT) + 1, MEMBER_COUNT);
  store<u16>(slot, numberOf(shape));
  return shape;
}
