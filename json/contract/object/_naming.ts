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
  if (naming === "upper-snake") return prefix + words.join("_").toUpperCase();
  if (naming === "upper-kebab") return prefix + words.join("-").toUpperCase();
  return prefix +
    words.map((word, index) =>
      index === 0 && naming === "camel"
        ? word
        : word.replace(/^./u, (first) => first.toUpperCase())
    ).join("");
}
