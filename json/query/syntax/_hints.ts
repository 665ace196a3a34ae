// How RFC 9535 spells what people bring along from older JSONPath dialects,
// from JavaScript, from jq and from JSON Pointer.

import { shorten } from "../../json_error.ts";
import { parseIndex, parsePointer } from "../../_core/place.ts";

/** Marks the place of the fault in the text that habits are matched against. */
const HERE = "\uffff";
/** How many characters on each side of the fault are looked at. */
const REACH = 80;

/** A pattern around the fault, and its hint, in which `%1` and `%2` are the pattern's groups. */
// deno-fmt-ignore
const HABITS: readonly (readonly [RegExp, string])[] = [
  [/[[:,]\s*\uffff\(?\s*(?:[@$][\w.]*\.)?length\s*-\s*(\d+)/, "write [-%1] to count from the end, and length(@) in a filter for a length"],
  [/\.(?:length|size|count)\uffff\s*[-+*/(]/, "write length(@.name) in a filter for a length, and [-1] for the last item"],
  [/==\uffff=/, "write == for ==="],
  [/!=\uffff=/, "write != for !=="],
  [/<\uffff>/, "write != for <>"],
  [/\uffff(?:=~|!~|\/[^/]+\/[a-z]*(?:\.test|\s*[,)\]]))|\.(?:match|test|includes|startsWith|endsWith|indexOf)\uffff\(/,
    "write match(@.name, 'pattern') for the whole text, or search(@.name, 'pattern') for a part"],
  [/\uffff=(?!=)/, "write == to compare"],
  [/\uffff(?:and\b|&)/i, "write && for and"],
  [/\uffff(?:or\b|\|)/i, "write || for or, and a comma between selectors"],
  [/\uffffnot\b/i, "write !(…) for not"],
  [/\uffff(?:n?in|anyof|noneof|subsetof|contains)\b/, "compare with each value, as in @.a == 1 || @.a == 2, or test an array with @.list[?@ == 1]"],
  [/\uffffundefined\b/, "write @.name to test that a member is there, and !@.name that it is not"],
  [/\uffff(?:true|false|null|none)\b/i, "write true, false and null in lower case"],
  [/\uffff[‘’“”`]/, "write straight quotes, ' or \""],
  [/\[\s*\uffff\(/, "there are no script expressions; write a filter, as in [?@.a > 1]"],
  [/\[\s*\uffff@/, "a filter starts with ?, as in [?@.a > 1]"],
  [/\[\s*\uffff\]/, "write [*] for every item"],
  [/\.\uffff\[/, "write no dot before a bracket"],
  [/\.\uffff(\d+)(?![\w-])/, "write [%1] for an item, or ['%1'] for a member"],
  [/\.\uffff['"]/, "a name in quotes goes in brackets, as in ['name']"],
  [/\.(\w*)\uffff([-$@:#/\w]+)/, "write ['%1%2'] for a name with such characters"],
  [/\[(?:[^[\]?]*,)?\s*\uffff([A-Za-z_][\w-]*)/, "write the name in quotes, as in ['%1']"],
  [/[=<>]\s*\uffff([A-Za-z_][\w-]*)/, "write '%1' for a string, or @.%1 for a member"],
  [/\uffff([A-Za-z_]\w*)\s+\(/, "write no space between %1 and its ("],
  [/[?(!&|]\s*\uffff\.?([A-Za-z_]\w*)/, "write @.%1 for a member of the candidate"],
  [/[=<>]\s*\uffff[[{]/, "only a string, a number, true, false or null can be written as a value"],
  [/\?[^]*\uffff[-+*/%]/, "there is no arithmetic"],
  [/\uffff[~^]/, "a path selects values, not names or parents; each result has a pointer"],
];

/** What was probably meant by a path that goes wrong at `at`. */
export function hintAt(text: string, at: number): string | undefined {
  if (at === 0) return hintForStart(text);
  const around = text.slice(Math.max(0, at - REACH), at) + HERE +
    text.slice(at, at + REACH);
  for (const [habit, hint] of HABITS) {
    const found = habit.exec(around);
    if (found) return hint.replace(/%(\d)/g, (_, group) => found[group]!);
  }
  return undefined;
}

function hintForStart(text: string): string {
  if (/^#?\//.test(text) && !/~(?![01])/.test(text)) {
    const path = parsePointer(text.replace(/^#/, "")).map(segmentFor).join("");
    return `for this JSON Pointer write ${shorten(`$${path}`, 120)}`;
  }
  if (/^\s+\$/.test(text)) return "remove the white space before it";
  const rest = text.replace(/^@|^\.$/, "").replace(/^(?=[A-Za-z_*])/, ".")
    .replace(/(?<!\.)\.\[/g, "[").replaceAll("[]", "[*]");
  return /^[.[]/.test(rest)
    ? `write ${shorten(`$${rest}`, 120)}`
    : "$ stands for the whole value";
}

/** The segment for one key of a pointer, or of a pattern of `select`. */
function segmentFor(key: string): string {
  if (key === "*" || parseIndex(key) !== undefined) return `[${key}]`;
  return /^[A-Za-z_]\w*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}
