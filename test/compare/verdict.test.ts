import { expect, test } from "vitest";
import { verdictOf } from "../../src/compare/verdict.ts";

test.each([
  [0.1, 0.049, 1200, "absent"],
  [0.1, 0.051, 1200, "undetermined"],
  [-0.4, 0.049, 1200, "present"],
  [-0.4, 0.051, 1200, "undetermined"],
  [0, 0.001, 1199, "undetermined"],
])("%d ± %d from %d s is %s", (beta, error, seconds, verdict) => expect(verdictOf(beta, error, seconds)).toBe(verdict));
