import assert from "node:assert/strict";
import { test } from "node:test";
import { factsOf } from "../_testing.ts";
import { errorAt, type Fault } from "./fault.ts";
import { issueMaker, WORDED_ISSUES } from "./issue.ts";

const PLACE = { pointer: "/a", location: { offset: 5, line: 1, column: 6 } };
const FAULT: Fault = { code: "type", detail: "wrong", remedy: "mend it" };

test("an issue is the error that would be thrown, without a stack trace", () => {
  const makeIssue = issueMaker();
  const thrown = errorAt(FAULT, PLACE);
  for (let i = 0; i <= WORDED_ISSUES; i++) {
    const issue = makeIssue(FAULT, PLACE);
    assert.deepEqual(factsOf(issue), factsOf(thrown));
    assert.equal(JSON.stringify(issue), JSON.stringify(thrown));
    assert.doesNotMatch(issue.stack ?? "", /\n/);
  }
  assert.match(new Error().stack!, /issue_test/);
});

test("the first issues survive structuredClone, and later ones are worded on demand", () => {
  const makeIssue = issueMaker();
  let wordings = 0;
  const fault: Fault = {
    code: "type",
    get detail() {
      wordings++;
      return "wrong";
    },
  };
  const issues = Array.from(
    { length: 2 * WORDED_ISSUES },
    () => makeIssue(fault, PLACE),
  );
  assert.equal(wordings, WORDED_ISSUES);
  assert.equal(structuredClone(issues[0]!).message, issues[0]!.message);

  const last = issues.at(-1)!;
  assert.equal(last.message, issues[0]!.message);
  last.message += "!";
  assert.match(last.message, /wrong!$/);
});
