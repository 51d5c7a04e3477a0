/** Says from receipts alone, without opening a pass, whether it needs processing and why. */

import type { TaiSpan } from "../../src/orbit/states.ts";
import { selectsPass } from "../../src/pass/selection.ts";
import type { Reason } from "../events.ts";
import type { Recipe } from "../options.ts";
import { sameContent } from "../store/file-stamp.ts";
import type { OutputFolder } from "../store/folder.ts";
import type { Claim } from "../store/receipt.ts";
import { settingsOf } from "../store/settings.ts";
import type { OrbitIndex } from "./orbit-index.ts";

export type Decision = Reason | "up to date" | "still pending" | "unselected";

/** A decision that waits for the orbits to be indexed. It is small, so that a mission's worth fits in memory. */
export interface UnlessNewOrbit {
  readonly otherwise: Decision;
  readonly mission: string;
  readonly span: TaiSpan | null;
  readonly keyInUse: string | undefined;
  readonly rejectedKeys: readonly string[];
}

export function decider(
  recipe: Recipe,
  folder: OutputFolder,
  force: boolean,
): (claim: Claim) => Decision | UnlessNewOrbit {
  const settingsFor = settingsOf(recipe);
  return ({ input, previous }) => {
    if (!previous) return "new";
    if (!sameContent(previous.input, input)) return "input changed";
    const { pass, result, state, rejectedOrbits } = previous;
    if (!pass) return "failed before";
    if (!selectsPass(recipe.selection, pass.identity, pass.span)) return "unselected";
    if (force) return "forced";
    if (state === "failed") return "failed before";
    if (state === "writing") return "interrupted before";
    if (state === "unselected") return "new";
    const unlessNewOrbit = (otherwise: Decision, keyInUse?: string): UnlessNewOrbit => ({
      otherwise,
      mission: pass.identity.mission,
      span: pass.span,
      keyInUse,
      rejectedKeys: rejectedOrbits,
    });
    if (state === "pending" || !result)
      return recipe.requireOrbit ? unlessNewOrbit("still pending") : "options changed";

    const settings = settingsFor(pass);
    if (result.settings.algorithm !== settings.algorithm) return "algorithm changed";
    if (JSON.stringify(result.settings) !== JSON.stringify(settings)) return "options changed";
    if (folder.sizeOf(result.output) !== result.outputBytes) return "output missing";
    return unlessNewOrbit(
      recipe.requireOrbit && pass.span && !result.orbit ? "options changed" : "up to date",
      result.orbit?.key,
    );
  };
}

/** An orbit counts as new if it has not been tried and now comes before the one in use. One that is gone changes nothing. */
export function settle(
  { otherwise, mission, span, keyInUse, rejectedKeys }: UnlessNewOrbit,
  orbits: OrbitIndex,
): Decision {
  const first = orbits.candidates(mission, span).find(({ key }) => !rejectedKeys.includes(key));
  return first && first.key !== keyInUse ? "orbit changed" : otherwise;
}
