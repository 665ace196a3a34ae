/** Reads a `Blob` that has no `stream` method, as jsdom's has none. */

const SLICE_BYTES = 0x100000;

/** The bytes of `blob`, a slice at a time. */
export async function* blobSlices(blob: Blob): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < blob.size; at += SLICE_BYTES) {
    yield new Uint8Array(await readBlob(blob.slice(at, at + SLICE_BYTES)));
  }
}

function readBlob(blob: Blob): Promise<ArrayBuffer> {
  if (typeof blob.arrayBuffer === "function") return blob.arrayBuffer();
  const FileReader = Reflect.get(globalThis, "FileReader") as unknown as
    | (new () => BlobReader)
    | undefined;
  if (FileReader === undefined) {
    throw new TypeError(
      'Cannot read bytes: "source" is a Blob that only a FileReader can read; ' +
        "set globalThis.FileReader to that of the Blob's window",
    );
  }
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result);
    reader.onerror = () => reject(reader.error);
    reader.readAsArrayBuffer(blob);
  });
}

/** What is used of `FileReader`, which Node's types do not declare. */
interface BlobReader {
  readonly result: ArrayBuffer;
  readonly error: unknown;
  onload(): void;
  onerror(): void;
  readAsArrayBuffer(blob: Blob): void;
}
