// What the layers above may use of JSONPath, beside its public files.

export { Evaluator } from "./_evaluator.ts";
export {
  ARRAYS,
  checkStreamable,
  kindBit,
  kindsReadBy,
  OBJECTS,
} from "./_streaming.ts";
export type { Segment, Selector, Test } from "./syntax/_tree.ts";
