/** A dry run. */
import { InputError } from "../../src/errors.ts";
import { factsOf } from "../../src/pass/pass.ts";
import { selectsPass } from "../../src/pass/selection.ts";
import type { RunEvent } from "../events.ts";
import type { RunSettings } from "../options.ts";
import type { RunContext } from "../run-context.ts";
import { read } from "../stages/read.ts";
import type { Plan } from "./make-plan.ts";
import type { Task } from "./task.ts";

export async function* describePlan({ runSettings, counts }: RunContext, { tasks }: Plan): AsyncGenerator<RunEvent> {
  for (const task of tasks) {
    if (await isSelected(task, runSettings)) yield { event: "planned", input: task.input.path, reason: task.reason };
    else counts.unselected++;
  }
}

/** Only the file itself can say whether a new pass is selected. One that cannot be read would be tried. */
async function isSelected({ input }: Task, runSettings: RunSettings): Promise<boolean> {
  if (Object.values(runSettings.selection).every((criterion) => criterion === undefined)) return true;
  try {
    const { identity, span } = factsOf(await read(input.path, runSettings), runSettings.tables.leaps);
    return selectsPass(runSettings.selection, identity, span);
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}
