// All that the layers above use of `kernel/`. They import no other file of it.

export { putCompact } from "./_compact.ts";
export { IndexBuffer } from "./_index_buffer.ts";
export { IndexScan } from "./_index_scan.ts";
export { PlainScan } from "./_plain_scan.ts";
export { advanceByKernel } from "./_positions.ts";
export type { Words } from "./_prepared_values.ts";
export {
  COMPLETE,
  ITEMS,
  LINES,
  MEMBERS,
  NOT_MINE,
  ONE_VALUE,
  RECORDS,
  REST_OF_STRING,
  STARVED,
  VALUES,
} from "./_protocol.ts";
export type { Scan } from "./_scan.ts";
export { type Guide, ValueScan } from "./_value_scan.ts";
