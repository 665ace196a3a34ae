// V8 doubles its young generation, up to 64 MiB, whenever the objects that have
// survived its collections add up to that generation's size. The items of the
// batch in hand always survive, and over gigabytes even they add up. So a long
// stream of small items takes small batches, which costs it 15% of its speed
// and saves a third of the process's memory.

/** Tests change this. */
export const longStream = { fromBytes: 0x800_0000 };
const FEW_ITEMS = 48;
const MIN_BYTES = 4096;

/** How much of one stream's input the kernel is to build at a time. */
export class BatchSize {
  bytes = Infinity;
  #total = 0;

  /** Notes that a batch had `count` items in `size` bytes. */
  note(count: number, size: number): void {
    this.#total += size;
    if (this.#total < longStream.fromBytes) return;
    this.bytes = Math.max(MIN_BYTES, Math.ceil(FEW_ITEMS * size / count));
  }
}
