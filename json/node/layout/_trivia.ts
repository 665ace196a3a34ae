// Trivia is the text between tokens: blanks, line ends, comments and a comma or
// colon. It has been validated, so a slash can only start a comment.

const PIECE = /\/\/[^\r\n]*|\/\*[^]*?\*\/|\r\n?|\n|[ \t]+|[,:]/g;

/** Trivia cut into comments, line ends, runs of blanks and punctuation. */
export function piecesOf(trivia: string): string[] {
  return trivia.match(PIECE) ?? [];
}

/** Trivia cut into lines, each with its line end. The last has none, and may be empty. */
export function linesOf(trivia: string): string[][] {
  const lines: string[][] = [[]];
  for (const piece of piecesOf(trivia)) {
    lines.at(-1)!.push(piece);
    if (piece[0] === "\n" || piece[0] === "\r") lines.push([]);
  }
  return lines;
}

export function hasComment(trivia: string): boolean {
  return trivia.includes("/");
}

/** The comments in trivia, delimiters and all. */
export function commentsIn(trivia: string): string[] {
  return hasComment(trivia) ? piecesOf(trivia).filter(hasComment) : [];
}

/** The blanks that `text` starts with. */
export function indentOf(text: string): string {
  return /^[ \t]*/.exec(text)![0];
}

/** What the indentation `inner` adds to `outer`, if it starts with that. */
export function extraIndent(outer: string, inner: string): string | undefined {
  return inner.startsWith(outer) ? inner.slice(outer.length) : undefined;
}

/** The first line end in `text`. */
export function eolIn(text: string): string | undefined {
  return /\r\n?|\n/.exec(text)?.[0];
}

function isBlanks(piece: string | undefined): boolean {
  return piece?.[0] === " " || piece?.[0] === "\t";
}

/** What follows a token on its line, less the `unwanted` pieces and the blanks before each. */
export function dropBehind(
  trivia: string,
  unwanted: (piece: string) => boolean,
): string {
  return piecesOf(trivia).filter((piece, i, pieces) =>
    !unwanted(isBlanks(piece) ? pieces[i + 1] ?? piece : piece)
  ).join("");
}

/** What leads up to a token, less its comments and the blanks after each. */
export function dropLeadingComments(trivia: string): string {
  return piecesOf(trivia).filter((piece, i, pieces) =>
    !hasComment(isBlanks(piece) ? pieces[i - 1] ?? piece : piece)
  ).join("");
}

/** Whole lines, less the `unwanted` pieces and the lines that held nothing else. */
export function dropFromLines(
  trivia: string,
  unwanted: (piece: string) => boolean,
): string {
  return linesOf(trivia).map((pieces) => {
    const line = pieces.join("");
    if (!pieces.some(unwanted)) return line;
    const rest = pieces.filter((piece) => !unwanted(piece)).join("");
    return rest.trim() === "" ? "" : rest;
  }).join("");
}

/** Moves every line of `text` but the first: `indent` maps its indentation. Empty lines stay empty. */
export function reindent(
  text: string,
  eol: string,
  indent: (old: string) => string,
): string {
  return text.replace(
    /(?:\r\n?|\n)([ \t]*)(?=([\r\n])?)/g,
    (_match, old: string, empty?: string) => eol + (empty ? old : indent(old)),
  );
}
