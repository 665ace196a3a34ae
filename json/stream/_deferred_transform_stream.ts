// `class X extends TransformStream` throws as its module loads where there are
// no web streams, as under jsdom, and makes bundlers keep the class. This base
// looks for the global only when a stream is made, and inherits from it then.

class Deferred {
  constructor(...args: unknown[]) {
    if (typeof TransformStream === "undefined") {
      throw new TypeError(
        `Cannot create ${new.target.name}: this host has no TransformStream; ` +
          'under jsdom, copy it and ReadableStream from "node:stream/web" to globalThis',
      );
    }
    Object.setPrototypeOf(Deferred.prototype, TransformStream.prototype);
    return Reflect.construct(TransformStream, args, new.target);
  }
}

/**
 * `TransformStream` as a base class, for hosts that may lack it.
 */
export const /** @internal */ DeferredTransformStream: typeof TransformStream =
  Deferred as unknown as typeof TransformStream;
