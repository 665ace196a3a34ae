import { typeError } from "../../../_internal/argument.ts";
import type { ConfigureOptions } from "../contract_options.ts";

/** The values of the `naming` option, beside a function. The first leaves keys as they are. */
export const NAMINGS = [
  undefined,
  "camel",
  "pascal",
  "snake",
  "kebab",
  "upper-snake",
  "upper-kebab",
] as const;

/** A run of capitals is one word, so `parseXMLFile` has three. Digits stay with the word before. */
const WORD_BREAK =
  /[_\s-]+|(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u;

/** Letter for letter, as .NET's policies do it, so that `ß` does not become `SS`. */
function toUpper(text: string): string {
  return text.replace(/./gsu, (letter) => {
    const upper = letter.toUpperCase();
    return upper.length === letter.length ? upper : letter;
  });
}

/** The name that a policy gives a key. Leading underscores, as in `_id`, are kept. */
export function applyNaming(
  key: string,
  naming: ConfigureOptions["naming"],
): string {
  if (naming === undefined) return key;
  if (typeof naming === "function") {
    const name = naming(key);
    if (typeof name === "string") return name;
    throw typeError("build a contract", `naming("${key}")`, name, "a string");
  }
  const bare = key.replace(/^_+/, "");
  const prefix = key.slice(0, key.length - bare.length);
  const words = bare.split(WORD_BREAK).filter((word) => word !== "")
    .map((word) => word.toLowerCase());
  if (naming === "snake") return prefix + words.join("_");
  if (naming === "kebab") return prefix + words.join("-");
  if (naming === "upper-snake") return prefix + toUpper(words.join("_"));
  if (naming === "upper-kebab") return prefix + toUpper(words.join("-"));
  return prefix +
    words.map((word, index) =>
      index === 0 && naming === "camel"
        ? word
        : word.replace(/^./u, (first) => first.toUpperCase())
    ).join("");
}
