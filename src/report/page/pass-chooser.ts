import { numberText, timeText } from "./chart.ts";
import { button, byId, element } from "./dom.ts";
import { passName, picked, rowsWhere, type UnpackedMission } from "./unpacked-mission.ts";

const known = (value: number): string => (Number.isNaN(value) ? "" : String(value));

/** Gives the first of `rows` whose value is nearest to `wanted`. */
function nearest(rows: readonly number[], values: readonly number[], wanted: number): number {
  const distance = (row: number): number => {
    const apart = Math.abs(values[row] - wanted);
    return Number.isNaN(apart) ? Number.POSITIVE_INFINITY : apart;
  };
  return rows.reduce((best, row) => (distance(row) < distance(best) ? row : best));
}

function suggest(id: string, values: readonly number[]): void {
  const distinct = [...new Set(values.filter(Number.isFinite))];
  byId(id).replaceChildren(...distinct.map((value) => element("option", { value: String(value) })));
}

/** Finds a pass by its cycle and number, steps from one to the next, and says what is known about it. */
export class PassChooser {
  readonly #cycle = byId<HTMLInputElement>("cycle");
  readonly #number = byId<HTMLInputElement>("pass");
  readonly #onChoice: (curves: number) => void;
  #mission: UnpackedMission | undefined;
  #pass = 0;

  /** `onChoice` gets the index of the pass's curves, or NaN if the report has none. */
  constructor(onChoice: (curves: number) => void) {
    this.#onChoice = onChoice;
    this.#cycle.onchange = this.#number.onchange = () => this.#find();
    byId("previous").onclick = () => this.#mission && this.choose(this.#mission, this.#pass - 1);
    byId("next").onclick = () => this.#mission && this.choose(this.#mission, this.#pass + 1);
  }

  choose(mission: UnpackedMission, pass: number, remark = ""): void {
    const { cycle, number, curves } = mission.passes;
    if (mission !== this.#mission) suggest("cycles", cycle);
    [this.#mission, this.#pass] = [mission, pass];
    suggest("passes", picked(number, this.#rowsInCycleOf(mission, pass)));
    this.#cycle.value = known(cycle[pass]);
    this.#number.value = known(number[pass]);
    byId<HTMLButtonElement>("previous").disabled = pass === 0;
    byId<HTMLButtonElement>("next").disabled = pass === cycle.length - 1;
    byId("pass-facts").replaceChildren(element("strong", {}, remark), ...this.#facts(mission, pass));
    this.#onChoice(curves[pass]);
  }

  #rowsInCycleOf({ passes }: UnpackedMission, pass: number): number[] {
    return rowsWhere(passes.cycle, (cycle) => Object.is(cycle, passes.cycle[pass]));
  }

  #find(): void {
    const mission = this.#mission;
    if (!mission) return;
    const { cycle, number } = mission.passes;
    const [wantedCycle, wantedNumber] = [this.#cycle, this.#number].map(({ value }) => Number.parseInt(value, 10));
    const inCycle = Number.isNaN(wantedCycle) ? this.#pass : nearest([...cycle.keys()], cycle, wantedCycle);
    const pass = nearest(this.#rowsInCycleOf(mission, inCycle), number, wantedNumber);
    const isOther = Math.abs(cycle[pass] - wantedCycle) > 0 || Math.abs(number[pass] - wantedNumber) > 0;
    const wanted = `cycle ${this.#cycle.value || "?"}, pass ${this.#number.value || "?"}`;
    this.choose(mission, pass, isOther ? `The folder has no ${wanted}; this is the nearest. ` : "");
  }

  #facts(mission: UnpackedMission, pass: number): (string | Node)[] {
    const { unixS, series, levelMm, residualMm, outlier, curves } = mission.passes;
    const start = timeText(unixS[pass]);
    const fit = Number.isNaN(residualMm[pass])
      ? "It is not in the mission's fit."
      : `Series: ${mission.series[series[pass]]}. Level ${numberText(levelMm[pass])} mm, mean residual ${numberText(residualMm[pass])} mm${outlier[pass] ? ": an outlier, left out of the fit" : ""}.`;
    const text = `${passName(mission, pass)}${start ? `, from ${start} UTC` : ", with no record"}. ${fit}`;
    const drawn = rowsWhere(curves, Number.isFinite);
    if (!Number.isNaN(curves[pass]) || drawn.length === 0) return [text];
    const other = nearest(drawn, [...curves.keys()], pass);
    const open = button(passName(mission, other), "Open it", () => this.choose(mission, other));
    return [`${text} Its records are not in this report. The nearest pass that is drawn: `, open];
  }
}
