// Parses the text of a JSONPath, in three parts. `PathParser` first follows the
// grammar of RFC 9535 and its rules of type, by recursive descent. Its later
// methods read the words for that: white space, names, strings and numbers.
// When a path is wrong, `hintAt` looks for a habit from an older JSONPath
// dialect, JavaScript, jq or JSON Pointer, and the error then says how RFC 9535
// spells that.

import { parseIndex, parsePointer } from "../_core/place.ts";
import { DECIMAL, FALSE, NULL, STRING, TRUE } from "../_core/tag.ts";
import { shorten } from "../json_error.ts";
import {
  EQUAL,
  GREATER,
  LESS,
  type Operand,
  type Path,
  type PatternTest,
  type Query,
  type Segment,
  type Selector,
  soleKey,
  type Test,
  toScalar,
  UNORDERED,
} from "./_syntax_tree.ts";

/** Parsing and evaluating recurse for each filter, parenthesis and call, so their nesting is limited. */
const MAX_NESTING = 128;

const SPACE = /[ \t\n\r]*/y;
/** A name that needs no quotes. */
const NAME =
  /[A-Za-z_\x80-\ud7ff\ue000-\u{10ffff}][\w\x80-\ud7ff\ue000-\u{10ffff}]*/uy;
const DIGITS = /-?\d+/y;
/** A JSON number. */
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
/** What stands for itself in a string, but for quotes. */
const PLAIN_TEXT = /[ !#-&(-[\]-\ud7ff\ue000-\u{10ffff}]+/uy;
/** JSON's escapes but for `\"`, with a surrogate only as half of a pair. */
const ESCAPE =
  /\\(?:[bfnrt/\\]|u(?![dD][89a-fA-F])[\da-fA-F]{4}|u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2})/y;

/** How many characters of the path a message shows on each side of a fault. */
const EXCERPT = 40;

/** What the grammar cannot tell apart until it sees what follows. */
type Term = Operand | PatternTest;

/** Parses a whole path, or throws a `SyntaxError`. */
export function parsePath(text: string): Path {
  return new PathParser(text).path();
}

class PathParser {
  readonly #text: string;
  /** The place in the text, which moves forward as words are taken. */
  #at = 0;
  #nesting = 0;
  #filtersUseRoot = false;
  /** Where the latest pattern of `match` or `search` starts. */
  #patternAt = -1;

  constructor(text: string) {
    this.#text = text;
  }

  path(): Path {
    if (!this.#take("$")) throw this.#expected('"$"');
    const query = this.#query(true);
    const end = this.#at;
    if (end === this.#text.length) {
      return { ...query, filtersUseRoot: this.#filtersUseRoot };
    }
    this.#skipSpace();
    throw this.#at === this.#text.length
      ? this.#error("remove the white space at the end", end)
      : this.#expected('"." or "["');
  }

  /** The segments after `$` or `@`. */
  #query(absolute: boolean): Query {
    const segments: Segment[] = [];
    for (let segment; (segment = this.#segment());) segments.push(segment);
    const keys = segments.map(soleKey);
    return {
      type: "query",
      absolute,
      segments,
      keys: keys.every((key) => key !== undefined) ? keys : undefined,
    };
  }

  #segment(): Segment | undefined {
    const start = this.#at;
    this.#skipSpace();
    const descendant = this.#take("..");
    if (this.#take("[")) return { descendant, selectors: this.#selectors() };
    if (!descendant && !this.#take(".")) {
      this.#at = start;
      return undefined;
    }
    if (this.#take("*")) {
      return { descendant, selectors: [{ type: "wildcard" }] };
    }
    const name = this.#match(NAME);
    if (name === undefined) throw this.#expected('a name or "*"');
    return { descendant, selectors: [{ type: "name", name }] };
  }

  /** What follows `[`, up to and with its `]`. */
  #selectors(): Selector[] {
    const selectors: Selector[] = [];
    this.#skipSpace();
    do selectors.push(this.#selector()); while (this.#takeSpaced(","));
    if (this.#take("]")) return selectors;
    throw this.#expected(
      selectors.at(-1)!.type === "filter" ? 'an operator or "]"' : '"," or "]"',
    );
  }

  #selector(): Selector {
    if (this.#take("*")) return { type: "wildcard" };
    if (this.#take("?")) {
      return { type: "filter", test: this.#nested(() => this.#or()) };
    }
    const name = this.#string();
    if (name !== undefined) return { type: "name", name };

    const start = this.#integer();
    if (this.#takeSpaced(":")) {
      const end = this.#integer();
      const step = this.#takeSpaced(":") ? this.#integer() : undefined;
      return { type: "slice", start, end, step: step ?? 1 };
    }
    if (start !== undefined) return { type: "index", index: start };
    throw this.#expected('a name in quotes, an index, a slice, "*" or "?"');
  }

  #nested<T>(parse: () => T): T {
    if (++this.#nesting > MAX_NESTING) {
      throw this.#error(
        `filters, parentheses and calls are nested over ${MAX_NESTING} deep`,
      );
    }
    this.#skipSpace();
    const result = parse();
    this.#nesting--;
    return result;
  }

  #or(): Test {
    const tests = [this.#and()];
    while (this.#takeSpaced("||")) tests.push(this.#and());
    return tests.length === 1 ? tests[0]! : { type: "or", tests };
  }

  #and(): Test {
    const tests = [this.#test()];
    while (this.#takeSpaced("&&")) tests.push(this.#test());
    return tests.length === 1 ? tests[0]! : { type: "and", tests };
  }

  #test(): Test {
    const start = this.#at;
    const negated = this.#takeSpaced("!");
    const bracketed = this.#take("(");
    const test = bracketed ? this.#parenthesized() : this.#comparisonOrTerm();
    if (!negated) return test;
    if (test.type === "comparison" && !bracketed) {
      throw this.#error("write !(…) around a comparison", start);
    }
    return { type: "not", test };
  }

  #parenthesized(): Test {
    const test = this.#nested(() => this.#or());
    if (this.#take(")")) return test;
    throw this.#expected('an operator or ")"');
  }

  #comparisonOrTerm(): Test {
    const start = this.#at;
    const term = this.#term();
    const accepts = this.#operator();
    if (accepts !== undefined) {
      const left = this.#asOperand(term, start);
      const right = this.#operand();
      return { type: "comparison", left, right, accepts };
    }
    if (term.type === "query" || "pattern" in term) return term;
    throw this.#expected(
      `a comparison after ${
        term.type === "literal" ? "the literal" : `${term.type}()`
      }`,
    );
  }

  /** The outcomes that the comparison operator accepts, if one comes next. */
  #operator(): number | undefined {
    if (this.#takeSpaced("==")) return EQUAL;
    if (this.#takeSpaced("!=")) return LESS | GREATER | UNORDERED;
    if (this.#takeSpaced("<=")) return LESS | EQUAL;
    if (this.#takeSpaced(">=")) return GREATER | EQUAL;
    if (this.#takeSpaced("<")) return LESS;
    return this.#takeSpaced(">") ? GREATER : undefined;
  }

  #operand(): Operand {
    const start = this.#at;
    return this.#asOperand(this.#term(), start);
  }

  #asOperand(term: Term, start: number): Operand {
    if ("pattern" in term) {
      throw this.#error(
        `${term.type}() is a test and has no value; write it alone, or after !`,
        start,
      );
    }
    if (term.type === "query" && term.keys === undefined) {
      throw this.#error(
        "a query that may select several values cannot stand for one; " +
          "use count() or value(), or test each with a filter, as in @.list[?@ == 1]",
        start,
      );
    }
    return term;
  }

  #term(): Term {
    if (this.#take("@")) return this.#query(false);
    if (this.#take("$")) {
      this.#filtersUseRoot = true;
      return this.#query(true);
    }
    const string = this.#string();
    if (string !== undefined) return literal(STRING, string);
    const number = this.#match(NUMBER);
    if (number !== undefined) return literal(DECIMAL, number);

    const start = this.#at;
    const word = this.#match(NAME);
    if (word === "true") return literal(TRUE, word);
    if (word === "false") return literal(FALSE, word);
    if (word === "null") return literal(NULL, word);
    if (word !== undefined && word !== "not" && this.#take("(")) {
      const call = this.#nested(() => this.#call(word, start));
      this.#skipSpace();
      if (this.#take(")")) return call;
      throw this.#expected(`the ")" of ${word}()`);
    }
    this.#at = start;
    throw this.#expected('"@", "$", a literal or a function');
  }

  /** The arguments of the function `name`, whose call begins at `start`. */
  #call(name: string, start: number): Term {
    if (name === "length") return { type: name, operand: this.#operand() };
    if (name === "count" || name === "value") {
      const at = this.#at;
      const query = this.#term();
      if (query.type === "query") return { type: name, query };
      throw this.#error(`${name}() takes a query, such as @.*`, at);
    }
    if (name === "match" || name === "search") {
      const text = this.#operand();
      if (!this.#takeSpaced(",")) throw this.#expected('"," and a pattern');
      this.#patternAt = this.#at;
      return { type: name, text, pattern: this.#operand() };
    }
    throw this.#error(
      `there is no function ${shorten(name)}(), ` +
        "only length(), count(), match(), search() and value()",
      start,
    );
  }

  /** Whether `word` comes next. */
  #sees(word: string): boolean {
    return this.#text.startsWith(word, this.#at);
  }

  /** Moves past `word`, if that comes next. */
  #take(word: string): boolean {
    if (!this.#sees(word)) return false;
    this.#at += word.length;
    return true;
  }

  /** Moves past white space, then past `word` and more white space if that comes next. */
  #takeSpaced(word: string): boolean {
    this.#skipSpace();
    if (!this.#take(word)) return false;
    this.#skipSpace();
    return true;
  }

  #skipSpace(): void {
    this.#match(SPACE);
  }

  /** An index, or a bound or step of a slice, if one comes next. */
  #integer(): number | undefined {
    const start = this.#at;
    const digits = this.#match(DIGITS);
    if (digits === undefined) return undefined;
    const value = Number(digits);
    if (!Number.isSafeInteger(value)) {
      throw this.#error("an index must lie within ±(2 ** 53 - 1)", start);
    }
    if (String(value) !== digits) {
      throw this.#error(`the index ${digits} must be written ${value}`, start);
    }
    return value;
  }

  /** The content of a string in either kind of quotes, if one comes next. */
  #string(): string | undefined {
    const start = this.#at;
    const quote = this.#text[start];
    if (quote !== '"' && quote !== "'") return undefined;
    const otherQuote = quote === '"' ? "'" : '"';
    let content = "";
    for (this.#at++; !this.#take(quote);) {
      if (this.#take(otherQuote)) content += otherQuote;
      else if (this.#take(`\\${quote}`)) content += quote;
      else if (this.#sees("\\")) content += this.#escape(start);
      else if (this.#at < this.#text.length) content += this.#plainText();
      else throw this.#error(`the string has no closing ${quote}`, start);
    }
    return content;
  }

  /** The error for something other than `what` at this place, with a hint if the habit is a known one. */
  #expected(what: string): SyntaxError {
    const [character] = this.#text.slice(this.#at, this.#at + 2);
    const found = character === undefined
      ? "the path ends"
      : `found ${JSON.stringify(character)}`;
    const hint = hintAt(this.#text, this.#at);
    return this.#error(
      `expected ${what} but ${found}${hint === undefined ? "" : `; ${hint}`}`,
    );
  }

  /** The error for a fault at `at`. Its column counts code points from 1, as that of a `JsonError` does. */
  #error(detail: string, at = this.#at): SyntaxError {
    const text = this.#text;
    const column = [...text.slice(0, at)].length + 1;
    const excerpt = (at > EXCERPT ? "…" : "") +
      text.slice(Math.max(0, at - EXCERPT), at + EXCERPT) +
      (at + EXCERPT < text.length ? "…" : "");
    const message =
      `Cannot parse JSONPath at column ${column} of \`${excerpt}\`: ${detail}`;
    return Object.assign(new SyntaxError(message), { column });
  }

  /** An escape in the string that opens at `start`. */
  #escape(start: number): string {
    const escape = this.#match(ESCAPE);
    if (escape !== undefined) return JSON.parse(`"${escape}"`);
    // kubectl escapes the dots of a name, even in quotes.
    const unescaped = start !== this.#patternAt && this.#sees("\\.") &&
      /^(['"]).*?\1/.exec(this.#text.slice(start))?.[0].replaceAll("\\.", ".");
    throw this.#error(
      unescaped
        ? `a dot in quotes needs no escape; write ${shorten(unescaped, 120)}`
        : this.#sees("\\u")
        ? "\\u needs four hex digits, and a surrogate needs its other half"
        : "this is no escape; write a backslash as \\\\, in a pattern too",
    );
  }

  #plainText(): string {
    const text = this.#match(PLAIN_TEXT);
    if (text !== undefined) return text;
    throw this.#error(
      this.#text[this.#at]! < " "
        ? "a control character in a string must be escaped, as in \\n"
        : "a string cannot hold half of a surrogate pair",
    );
  }

  /** Moves past what a sticky pattern matches here, and returns it. */
  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const text = pattern.exec(this.#text)?.[0];
    if (text !== undefined) this.#at += text.length;
    return text;
  }
}

function literal(tag: number, text: string): Operand {
  return { type: "literal", scalar: toScalar(tag, text) };
}

/** Marks the place of the fault in the text that habits are matched against. */
const HERE = "\uffff";
/** How many characters on each side of the fault are looked at. */
const REACH = 80;

/** A pattern around the fault, and its hint, in which `%1` is the pattern's first group, or a function of its groups. */
// deno-fmt-ignore
const HABITS: readonly (readonly [RegExp, string | typeof hintForName])[] = [
  [/@\uffffproperty\s*===?\s*('[^']*'|"[^"]*"|\d+)/, "a filter cannot see names; write [%1] in place of the filter"],
  [/@\uffff(?:property|parentProperty|parent|path)\b/, "a filter cannot see names or parents; select with [*], and test each result's pointer"],
  [/@\uffffroot\b/, "write $ for @root"],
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
  [/\.\uffff(\d+)((?:\.\d+)+)(?![\w-])/, "write [%1] for an item, or ['%1'] or ['%1%2'] for a member"],
  [/\.\uffff(\d+)(?![\w-])/, "write [%1] for an item, or ['%1'] for a member"],
  [/\.\uffff['"]/, "a name in quotes goes in brackets, as in ['name']"],
  [/\?.*\.(\w+)\uffff([-/]\d+)(?![\w-])/, "there is no arithmetic; write ['%1%2'] if that is a name"],
  [/((?:\.[\w\x80-\ufffe]*)+)\uffff((?:[-$@:#/\w]|\\\.)[^\s[\]()'"=!<>&|,*]*)/, hintForName],
  [/\[(?:[^[\]?]*,)?\s*\uffff([A-Za-z_][^\s[\]()'",\\]*)/, "write the name in quotes, as in ['%1']"],
  [/[=<>]\s*\uffff([A-Za-z_][^\s[\]()'",\\&|]*)/, "write '%1' for a string, or @.%1 for a member"],
  [/\uffff([A-Za-z_]\w*)\s+\(/, "write no space between %1 and its ("],
  [/(?:[?(!&|]\s*|@)\uffff\.?([A-Za-z_]\w*)/, "write @.%1 for a member of the candidate"],
  [/[=<>]\s*\uffff[[{]/, "only a string, a number, true, false or null can be written as a value"],
  [/\?[^]*\uffff[-+*/%]/, "there is no arithmetic"],
  [/\uffff[~^]/, "a path selects values, not names or parents; each result has a pointer"],
];

/** What was probably meant by a path that goes wrong at `at`. */
function hintAt(text: string, at: number): string | undefined {
  if (at === 0) return hintForStart(text);
  const around = text.slice(Math.max(0, at - REACH), at) + HERE +
    text.slice(at, at + REACH);
  for (const [habit, hint] of HABITS) {
    const found = habit.exec(around);
    if (found === null) continue;
    return typeof hint === "string"
      ? hint.replace(/%(\d)/g, (_, group) => found[group]!)
      : hint(found[1]!, found[2]!);
  }
  return undefined;
}

/**
 * The hint for a name that needs quotes, from the dotted text on each side of the
 * fault. A dot there may belong to the name. A path that cuts the name wrongly is
 * valid and finds nothing, so the hint gives each likely reading.
 */
function hintForName(before: string, after: string): string {
  const steps = before.split("..").at(-1)!.replace(/^\./, "").split(".");
  // The name ends at the first dot that kubectl has not escaped.
  const [end, ...later] = after.replace(/\.+$|\.\..*/, "").split(/(?<!\\)\./);
  const name = steps.pop() + end!.replaceAll("\\.", ".");
  const readings = [`['${name}']${later.map((step) => `.${step}`).join("")}`];
  if (!end!.includes("\\")) {
    if (later.length > 0) readings.push(`['${[name, ...later].join(".")}']`);
    // A slash mostly follows a domain, as in app.example.io/tier.
    for (let i = steps.length - 1; i >= 0 && name.includes("/"); i--) {
      readings.push(`['${[...steps.slice(i), name, ...later].join(".")}']`);
    }
  }
  return `write ${readings.join(" or ")} for a name with such characters${
    readings.length > 1 ? ", whichever has the whole name in its quotes" : ""
  }`;
}

function hintForStart(text: string): string {
  if (/^#?\//.test(text) && !/~(?![01])/.test(text)) {
    const path = parsePointer(text.replace(/^#/, "")).map(segmentFor).join("");
    const caveat = /\[\d/.test(path)
      ? ", with quotes around a number that names a member"
      : "";
    return `for this JSON Pointer write ${shorten(`$${path}`, 120)}${caveat}`;
  }
  if (/^\s+\$/.test(text)) return "remove the white space before it";
  const rest = text.replace(/^@(?!\w)|^\.$/, "").replace(
    /^(?=[A-Za-z_*@])/,
    ".",
  )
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
