// JSON Schema's patterns have no flags, and follow the syntax of the `u` flag.

/** One piece of a pattern: an escape, the opening of a named group, a class, or any other character. */
const PIECE =
  /\\(?:k<[^>]*>|[pPu]\{[^}]*\}|u[\dA-Fa-f]{4}|x[\dA-Fa-f]{2}|c[A-Za-z]|[^])|\(\?<(?![=!])[^>]*>|\[(?:\\[^]|[^\\\]])*\]|[^]/gu;
/** An escape that the older syntax allows, and that means no more than its character. */
const NEEDLESS_ESCAPE = /^\\[^\w^$\\.*+?()[\]{}|/]$/;
/** What case cannot be spelled out for: letters beyond ASCII, and references to what a group matched. */
const UNFOLDABLE = /[^\0-\x7f]|\\[pPuxk1-9]/;
const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const LINE_END = "[\\n\\r\\u2028\\u2029]";

/** A pattern that matches as `regExp` does with its flags, or `undefined` if there is none. */
export function portablePattern(regExp: RegExp): string | undefined {
  const { source, ignoreCase, dotAll, multiline, flags } = regExp;
  if (ignoreCase && (/[uv]/.test(flags) || UNFOLDABLE.test(source))) {
    return undefined;
  }
  // Classes nest under the `v` flag, so its pieces cannot be told apart here.
  if (flags.includes("v") && (dotAll || multiline || source.includes("["))) {
    return undefined;
  }
  const pattern = source.replace(PIECE, (piece) => {
    if (piece === "." && dotAll) return "[\\s\\S]";
    if (piece === "^" && multiline) return `(?<=^|${LINE_END})`;
    if (piece === "$" && multiline) return `(?=$|${LINE_END})`;
    if (NEEDLESS_ESCAPE.test(piece)) return piece.slice(1);
    if (piece[0] !== "[") {
      return ignoreCase && /^[A-Za-z]$/.test(piece)
        ? `[${piece.toUpperCase()}${piece.toLowerCase()}]`
        : piece;
    }
    const plain = piece.replace(
      /\\[^]/g,
      (escape) =>
        escape !== "\\-" && NEEDLESS_ESCAPE.test(escape) ? escape[1]! : escape,
    );
    return ignoreCase ? inEitherCase(plain) : plain;
  });
  try {
    new RegExp(pattern, "u");
    return pattern;
  } catch {
    return undefined;
  }
}

/** A class with the letters added that only ignoring case puts in it, or taken out of a negated one. */
function inEitherCase(characterClass: string): string {
  const exact = new RegExp(characterClass);
  const folded = new RegExp(characterClass, "i");
  const letters = [...LETTERS]
    .filter((letter) => exact.test(letter) !== folded.test(letter)).join("");
  // A hyphen at either end would make a range with what is added there.
  return characterClass.replace(/(?<=^\[\^?)-/, "\\-")
    .replace(/^\[\^?/, (opening) => opening + letters);
}
