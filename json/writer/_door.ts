// All that the layers above may use of writer/.

export { CanonicalEmitter } from "./_canonical.ts";
export {
  copyTokens,
  sortedValues,
  TapeCopy,
  writeTape,
} from "./_copy_tokens.ts";
export { checkDestination, CHUNK_BYTES, Sender } from "./_destination.ts";
export { Emitter } from "./_emitter.ts";
export { type PackedName, packName, putPackedName } from "./_packed_name.ts";
export { putBigInt, putNumber } from "./_numbers.ts";
export type { Output } from "./_output.ts";
export { Base64Pieces, TextPieces } from "./_pieces.ts";
export { checkRaw, rawBytes } from "./_raw.ts";
export { putBase64, putBoolean, putDate, putNull } from "./_scalars.ts";
export { collectBytes, emitBytes, emitText } from "./_scratch.ts";
export { flag, toWriteSettings, type WriteSettings } from "./_settings.ts";
export { sortByName, sortNames } from "./_sort.ts";
export { isLineComment } from "./_spacing.ts";
export { escapeText, putEncoded, putString } from "./_strings.ts";
export type { Mark } from "./_structure.ts";
export * from "./_expect.ts";
export {
  JsonEncodedText,
  writeEncodedName,
  writeEncodedValue,
} from "./json_encoded_text.ts";
export { JsonRaw, writeRaw } from "./json_raw.ts";
export type { ValidateOptions, WriteOptions } from "./write_options.ts";
