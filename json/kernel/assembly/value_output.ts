// The grammar's output for plain values. It does all the work that needs no heap,
// so that JavaScript has only to allocate. Each value becomes one of the words of
// `../_protocol.ts`.
//
// Words collect in `OUTPUT`, after a word for their container's opening. When
// the container closes, they move to a block, and one word takes their place.
// What is left when the window ends belongs to containers that span windows.
//
// Objects mostly come in the shapes of their predecessors, so each name is
// first compared with a guess. A right guess saves scanning and looking it up.

import { CLOSE_BRACE, ZERO } from "../../_core/ascii.ts";
import {
  BLOCK_WORDS,
  BLOCKS,
  BRACKETS,
  CLOSE,
  INDEX_NAMES,
  INNER,
  KIND_BITS,
  LITERAL,
  LOOSE_OBJECT,
  NAME_ADDRESS,
  NAME_SIZE,
  OPEN,
  SHAPE_BITS,
  SHAPED_OBJECT,
  SMALL_INTEGER,
  WHOLE_ARRAY,
} from "../_protocol.ts";
import { emitNumber, integerValue, startNumbers } from "./numbers.ts";
import { copyBytes, rarely, sameBytes } from "./primitives.ts";
import { skipDigits } from "./scanners.ts";
import { EMPTY, extend, hasLastName, LOOSE, numberOf } from "./shapes.ts";
import {
  BOTTOM,
  CLOSER,
  FRAME_BYTES,
  OPENING,
  OUTER_GUESS,
  report,
  TOP,
} from "./state.ts";
import { emitString, reportStrings, startStrings } from "./strings.ts";
import { emit, emitUnconverted, startPayloads } from "./words.ts";

/**
 * The address of the guess at the next name: the `NEXT` field of the object's
 * shape so far, or before its first name, the `INNER` field of the member that
 * it lies in.
 */
let guess: usize = LOOSE;
let blocksEnd: usize = BLOCKS;
let brackets: u32 = 0;
let indexNames: u32 = 0;

/** The shape so far of an object whose next name has this guess. `NEXT` is the first field of a shape's record. */
function shapeAt(guess: usize): usize {
  return guess & INNER ? EMPTY : guess;
}

/** Notes an object's shape so far in its opening word, since its further names will be written out. */
function loosen(frame: usize, shape: usize): void {
  emit(load<usize>(frame, OPENING), OPEN, numberOf(shape) + 1);
}

/** The guess to go on with in a container that began in an earlier window. */
function looseGuess(frame: usize): usize {
  return load<u32>(frame, CLOSER) == CLOSE_BRACE ? LOOSE : LOOSE + INNER;
}

/**
 * Takes a name that was not the guess, or has space before its colon. It extends
 * the object's shape if it can. Otherwise the object is loose from here on, and
 * the name gets a word of its own.
 */
function emitName(
  out: usize,
  start: usize,
  size: usize,
  tag: u32,
  top: usize,
): usize {
  const isIndex = <u32> (<u32> load<u8>(start, 1) - ZERO <= 9);
  if (guess != LOOSE) {
    let shape = load<usize>(guess);
    if (!shape || !inline.always(hasLastName(shape, start, size))) {
      shape = extend(shapeAt(guess), start, size);
      indexNames += isIndex;
    }
    if (shape != EMPTY) {
      store<usize>(guess, shape);
      guess = shape;
      return out;
    }
    loosen(top, shapeAt(guess));
    guess = LOOSE;
  } else indexNames += isIndex;
  // JavaScript stores the members of a map of ids faster by number than by string.
  const digits = size - 2;
  if (
    digits - 1 < 8 && skipDigits(start + 1) == start + 1 + digits &&
    (digits == 1 || load<u8>(start, 1) != ZERO)
  ) {
    return emit(
      out,
      SMALL_INTEGER,
      <u32> integerValue(start + 1 + digits, digits),
    );
  }
  return emitString(out, start, size, tag);
}

/** Each method takes the address to write at, and returns the next. A token is `size` bytes at `start`. */
@unmanaged
export class ValueOutput {
  static start(offset: usize, rounds: bool): ValueOutput {
    startPayloads(offset);
    startNumbers(rounds);
    startStrings();
    guess = looseGuess(load<usize>(TOP));
    blocksEnd = BLOCKS;
    brackets = indexNames = 0;
    return changetype<ValueOutput>(0);
  }

  /** Scanning part of an entry twice costs less than JavaScript takes to join its parts. */
  wantsWholeEntries(): bool {
    return true;
  }

  /** Takes the name at `at` and its colon if they are the guess, and returns where that leaves the scan. */
  passKnownName(at: usize): usize {
    const shape = load<usize>(guess);
    if (rarely(!shape)) return at;
    const size = load<usize>(shape, NAME_SIZE) + 1;
    const name = load<usize>(shape, NAME_ADDRESS);
    if (rarely(!inline.always(sameBytes(at, name, size)))) return at;
    guess = shape;
    return at + size;
  }

  name(out: usize, start: usize, size: usize, tag: u32, top: usize): usize {
    return emitName(out, start, size, tag, top);
  }

  string(out: usize, start: usize, size: usize, tag: u32): usize {
    return inline.always(emitString(out, start, size, tag));
  }

  beginCutString(out: usize, _start: usize): usize {
    return out;
  }

  endCutString(out: usize, end: usize, size: usize, tag: u32): usize {
    return emitUnconverted(out, end - size, size, tag);
  }

  literal(out: usize, _start: usize, _size: usize, tag: u32): usize {
    return inline.always(emit(out, LITERAL, tag));
  }

  number(
    out: usize,
    start: usize,
    digits: usize,
    wholeEnd: usize,
    fractionEnd: usize,
    end: usize,
  ): usize {
    return inline.always(
      emitNumber(out, start, digits, wholeEnd, fractionEnd, end),
    );
  }

  open(out: usize, _start: usize, top: usize): usize {
    store<usize>(top, out, OPENING);
    store<usize>(top, guess, OUTER_GUESS);
    guess |= INNER;
    return inline.always(emit(out, OPEN, 0));
  }

  close(out: usize, _start: usize, top: usize, closer: u32): usize {
    const opening = load<usize>(top, OPENING);
    const last = guess;
    guess = load<usize>(top, OUTER_GUESS);
    if (rarely(!opening)) {
      brackets++;
      return emit(out, CLOSE, 0);
    }

    const size = out - opening;
    let header = ((size >> 2) - 1) << SHAPE_BITS;
    let kind: u32 = WHOLE_ARRAY;
    if (rarely(last == LOOSE)) {
      header |= (load<u32>(opening) >> KIND_BITS) - 1;
      kind = LOOSE_OBJECT;
    } else if (closer == CLOSE_BRACE) {
      header |= inline.always(numberOf(inline.always(shapeAt(last))));
      kind = SHAPED_OBJECT;
    }
    const block = blocksEnd;
    inline.always(copyBytes(block, opening, size));
    store<u32>(block, header);
    blocksEnd = block + size;
    return inline.always(emit(opening, kind, block >> 2));
  }

  /** Leaves no shape in the frames, so that the table may be emptied before the next window. */
  endWindow(top: usize): void {
    for (; top > BOTTOM && load<usize>(top, OPENING); top -= FRAME_BYTES) {
      if (load<u32>(top, CLOSER) == CLOSE_BRACE && guess != LOOSE) {
        loosen(top, shapeAt(guess));
      }
      brackets++;
      guess = load<usize>(top, OUTER_GUESS);
      store<usize>(top, 0, OPENING);
      store<usize>(top, looseGuess(top - FRAME_BYTES), OUTER_GUESS);
    }
    reportStrings();
    report(BLOCK_WORDS, (blocksEnd - BLOCKS) >> 2);
    report(BRACKETS, brackets);
    report(INDEX_NAMES, indexNames);
  }
}
