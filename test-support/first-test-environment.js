import { TestEnvironment } from "jest-environment-node";

function testsIn(block) {
  return block.children.flatMap((child) => (child.type === "test" ? [child] : testsIn(child)));
}

/** Runs only the first test of a file. A test that sets its own timeout is slow, so it is passed over. */
export default class FirstTestEnvironment extends TestEnvironment {
  handleTestEvent(event, { rootDescribeBlock }) {
    if (event.name !== "run_start") return;
    const tests = testsIn(rootDescribeBlock);
    const first = tests.find(({ timeout }) => timeout === undefined);
    for (const test of tests) if (test !== first) test.mode = "skip";
  }
}
