// Values that are JSON already: elements, documents and nodes.

import { DisposableBase } from "../../../_internal/base_classes.ts";
import { Handle } from "../../document/_handle.ts";
import type { JsonDocument } from "../../document/json_document.ts";
import {
  type JsonElement,
  tapeOf,
  tokenOf,
} from "../../document/json_element.ts";
import { TapeCopy } from "../../writer/_copy_tokens.ts";
import type { Writing } from "./_writing.ts";

/** The element that an element, a document or a node stands for. */
export function asElement(value: object): JsonElement | undefined {
  // A test for `JsonDocument` itself would bundle its ways to read a stream.
  const held = value instanceof DisposableBase
    ? (value as JsonDocument).root
    : value;
  // A node has this method too. Its class is in a layer above.
  return held instanceof Handle
    ? (held as JsonElement)["currentElement"]()
    : undefined;
}

/** Writes an element with every token as it was spelled. */
export function writeElement(to: Writing, element: JsonElement): void {
  const copy = new TapeCopy(tapeOf(element), tokenOf(element));
  const goOn = (): void => {
    // Asking for the tape each time notices a document that was disposed meanwhile.
    if (!copy.copy(to.out, tapeOf(element), to.limit)) to.later(goOn);
  };
  goOn();
}
