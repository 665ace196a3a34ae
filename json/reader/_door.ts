// All that the layers above use of `reader/`. They import no other file of it.

export { COMMENT, NO_TOKEN, type SavedCursor } from "./_cursor.ts";
export { InputBuffer } from "./_input_buffer.ts";
export { atEntry } from "./_states.ts";
export {
  badEncoding,
  badStringByte,
  tooDeep,
  tooLarge,
} from "./_syntax_faults.ts";
export { Tokenizer } from "./_tokenizer.ts";
export { checkCallback, readWhole, Utf8Chunks } from "./_utf8_chunks.ts";
export { JsonGetters } from "./json_getters.ts";
export { JsonReader, readerOver, tokenizerOf } from "./json_reader.ts";
