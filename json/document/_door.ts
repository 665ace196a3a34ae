// All that the layers above use of `document/`, besides its public files.

export { Capture } from "./_capture.ts";
export { valuesEqual } from "./_equality.ts";
export { toExactJson } from "./_exact_json.ts";
export { Handle } from "./_handle.ts";
export { indexTokens, indexWhole } from "./_indexer.ts";
export { checkNames, indexUtf8, parseTape, requireAt } from "./_parse.ts";
export { takeWholeValue } from "./_take_value.ts";
export {
  type JsonKind,
  kindOfTag,
  lastAtMost,
  type Origin,
  Tape,
  TOKEN_WORDS,
} from "./_tape.ts";
export {
  needsNoIndex,
  scanValue,
  toValue,
  toValues,
  valueScan,
  wholeValue,
} from "./_values.ts";
export { JsonDocument } from "./json_document.ts";
export { elementAt, JsonElement, tapeOf, tokenOf } from "./json_element.ts";
