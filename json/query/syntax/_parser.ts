// The grammar of RFC 9535 and its rules of type, by recursive descent.

import { shorten } from "../../json_error.ts";
import { DECIMAL, FALSE, NULL, STRING, TRUE } from "../../_core/tag.ts";
import { PathScanner } from "./_scanner.ts";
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
  toComparison,
  toScalar,
  UNORDERED,
} from "./_tree.ts";

/** Parsing and evaluating recurse for each filter, parenthesis and call, so their nesting is limited. */
const MAX_NESTING = 128;

/** What the grammar cannot tell apart until it sees what follows. */
type Term = Operand | PatternTest;

/** Parses a whole path, or throws a `SyntaxError`. */
export function parsePath(text: string): Path {
  return new PathParser(text).path();
}

class PathParser {
  readonly #scanner: PathScanner;
  #nesting = 0;
  #filtersUseRoot = false;

  constructor(text: string) {
    this.#scanner = new PathScanner(text);
  }

  path(): Path {
    const scanner = this.#scanner;
    if (!scanner.take("$")) throw scanner.expected('"$"');
    const query = this.#query(true);
    const end = scanner.at;
    if (end === scanner.text.length) {
      return { ...query, filtersUseRoot: this.#filtersUseRoot };
    }
    scanner.skipSpace();
    throw scanner.at === scanner.text.length
      ? scanner.error("remove the white space at the end", end)
      : scanner.expected('"." or "["');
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
    const scanner = this.#scanner;
    const start = scanner.at;
    scanner.skipSpace();
    const descendant = scanner.take("..");
    if (scanner.take("[")) return { descendant, selectors: this.#selectors() };
    if (!descendant && !scanner.take(".")) {
      scanner.at = start;
      return undefined;
    }
    if (scanner.take("*")) {
      return { descendant, selectors: [{ type: "wildcard" }] };
    }
    const name = scanner.name();
    if (name === undefined) throw scanner.expected('a name or "*"');
    return { descendant, selectors: [{ type: "name", name }] };
  }

  /** What follows `[`, up to and with its `]`. */
  #selectors(): Selector[] {
    const scanner = this.#scanner;
    const selectors: Selector[] = [];
    scanner.skipSpace();
    do selectors.push(this.#selector()); while (scanner.takeSpaced(","));
    if (scanner.take("]")) return selectors;
    throw scanner.expected(
      selectors.at(-1)!.type === "filter" ? 'an operator or "]"' : '"," or "]"',
    );
  }

  #selector(): Selector {
    const scanner = this.#scanner;
    if (scanner.take("*")) return { type: "wildcard" };
    if (scanner.take("?")) {
      return { type: "filter", test: this.#nested(() => this.#or()) };
    }
    const name = scanner.string();
    if (name !== undefined) return { type: "name", name };

    const start = scanner.integer();
    if (scanner.takeSpaced(":")) {
      const end = scanner.integer();
      const step = scanner.takeSpaced(":") ? scanner.integer() : undefined;
      return { type: "slice", start, end, step: step ?? 1 };
    }
    if (start !== undefined) return { type: "index", index: start };
    throw scanner.expected('a name in quotes, an index, a slice, "*" or "?"');
  }

  #nested<T>(parse: () => T): T {
    if (++this.#nesting > MAX_NESTING) {
      throw this.#scanner.error(
        `filters, parentheses and calls are nested over ${MAX_NESTING} deep`,
      );
    }
    this.#scanner.skipSpace();
    const result = parse();
    this.#nesting--;
    return result;
  }

  #or(): Test {
    const tests = [this.#and()];
    while (this.#scanner.takeSpaced("||")) tests.push(this.#and());
    return tests.length === 1 ? tests[0]! : { type: "or", tests };
  }

  #and(): Test {
    const tests = [this.#test()];
    while (this.#scanner.takeSpaced("&&")) tests.push(this.#test());
    return tests.length === 1 ? tests[0]! : { type: "and", tests };
  }

  #test(): Test {
    const scanner = this.#scanner;
    const start = scanner.at;
    const negated = scanner.takeSpaced("!");
    const bracketed = scanner.take("(");
    const test = bracketed ? this.#parenthesized() : this.#comparisonOrTerm();
    if (!negated) return test;
    if (test.type === "comparison" && !bracketed) {
      throw scanner.error("write !(…) around a comparison", start);
    }
    return { type: "not", test };
  }

  #parenthesized(): Test {
    const test = this.#nested(() => this.#or());
    if (this.#scanner.take(")")) return test;
    throw this.#scanner.expected('an operator or ")"');
  }

  #comparisonOrTerm(): Test {
    const scanner = this.#scanner;
    const start = scanner.at;
    const term = this.#term();
    const accepts = this.#operator();
    if (accepts !== undefined) {
      const left = this.#asOperand(term, start);
      return toComparison(left, this.#operand(), accepts);
    }
    if (term.type === "query" || "pattern" in term) return term;
    throw scanner.expected(
      `a comparison after ${
        term.type === "literal" ? "the literal" : `${term.type}()`
      }`,
    );
  }

  /** The outcomes that the comparison operator accepts, if one comes next. */
  #operator(): number | undefined {
    const scanner = this.#scanner;
    if (scanner.takeSpaced("==")) return EQUAL;
    if (scanner.takeSpaced("!=")) return LESS | GREATER | UNORDERED;
    if (scanner.takeSpaced("<=")) return LESS | EQUAL;
    if (scanner.takeSpaced(">=")) return GREATER | EQUAL;
    if (scanner.takeSpaced("<")) return LESS;
    return scanner.takeSpaced(">") ? GREATER : undefined;
  }

  #operand(): Operand {
    const start = this.#scanner.at;
    return this.#asOperand(this.#term(), start);
  }

  #asOperand(term: Term, start: number): Operand {
    if ("pattern" in term) {
      throw this.#scanner.error(
        `${term.type}() is a test and has no value; write it alone, or after !`,
        start,
      );
    }
    if (term.type === "query" && term.keys === undefined) {
      throw this.#scanner.error(
        "a query that may select several values cannot stand for one; " +
          "use count() or value(), or test each with a filter, as in @.list[?@ == 1]",
        start,
      );
    }
    return term;
  }

  #term(): Term {
    const scanner = this.#scanner;
    if (scanner.take("@")) return this.#query(false);
    if (scanner.take("$")) {
      this.#filtersUseRoot = true;
      return this.#query(true);
    }
    const string = scanner.string();
    if (string !== undefined) return literal(STRING, string);
    const number = scanner.number();
    if (number !== undefined) return literal(DECIMAL, number);

    const start = scanner.at;
    const word = scanner.name();
    if (word === "true") return literal(TRUE, word);
    if (word === "false") return literal(FALSE, word);
    if (word === "null") return literal(NULL, word);
    if (word !== undefined && word !== "not" && scanner.take("(")) {
      const call = this.#nested(() => this.#call(word, start));
      scanner.skipSpace();
      if (scanner.take(")")) return call;
      throw scanner.expected(`the ")" of ${word}()`);
    }
    scanner.at = start;
    throw scanner.expected('"@", "$", a literal or a function');
  }

  /** The arguments of the function `name`, whose call begins at `start`. */
  #call(name: string, start: number): Term {
    const scanner = this.#scanner;
    if (name === "length") return { type: name, operand: this.#operand() };
    if (name === "count" || name === "value") {
      const at = scanner.at;
      const query = this.#term();
      if (query.type === "query") return { type: name, query };
      throw scanner.error(`${name}() takes a query, such as @.*`, at);
    }
    if (name === "match" || name === "search") {
      const text = this.#operand();
      if (!scanner.takeSpaced(",")) throw scanner.expected('"," and a pattern');
      return { type: name, text, pattern: this.#operand() };
    }
    throw scanner.error(
      `there is no function ${shorten(name)}(), ` +
        "only length(), count(), match(), search() and value()",
      start,
    );
  }
}

function literal(tag: number, text: string): Operand {
  return { type: "literal", scalar: toScalar(tag, text) };
}
