import { describe, expect, test } from "vitest";
import { buildProgram } from "../../pipeline/cli/program.ts";
import * as library from "../../pipeline/index.ts";
import { altirel, folderWith, SAMPLES } from "../support/cli.ts";

describe("promises to programs", () => {
  const { commands } = buildProgram();

  test("the library's names", () => expect(Object.keys(library).sort()).toMatchSnapshot());

  test("the commands and their flags", () => {
    expect(
      Object.fromEntries(
        commands.map((command) => [command.name(), command.options.map(({ flags }) => flags).join(" ")]),
      ),
    ).toMatchSnapshot();
  });

  test.each(commands.map((command) => command.name()))("%s --help has an example", (name) =>
    expect(altirel(name, "--help").stdout).toContain(`Examples:\n  altirel ${name}`),
  );

  test("the pipeline is an async iterable that can be left early", async () => {
    const out = folderWith();
    for await (const { event } of library.run({ inputs: [SAMPLES], out })) if (event === "pass") break;
    const events = [];
    for await (const event of library.run({ inputs: [SAMPLES], out })) events.push(event);
    expect(events.at(-1)).toMatchObject({
      event: "end",
      written: 5,
      upToDate: 1,
      findings: [{ verdict: "absent" }, { verdict: "absent" }],
    });
  });
});
