import { countUpTo } from "../numeric/arrays.ts";
import { type Arc, canInterpolate, type Seals } from "./arcs.ts";
import { GAP_FACTOR } from "./gaps.ts";
import { FEWEST_EPOCHS, interpolateArc, WINDOW_EPOCHS } from "./interpolation.ts";
import {
  distanceM,
  type EarthFixedStates,
  joinStates,
  STATE_COMPONENTS,
  sliceStates,
  spanOf,
  type TaiSpan,
  unknownStates,
} from "./states.ts";
import { hasUnevenSteps, interpolateUnevenArc } from "./uneven-steps.ts";

/** The part of an arc that a trajectory uses. */
interface Piece {
  readonly arc: Arc;
  readonly fromS: number;
  toS: number;
  /** True for a piece that only spans the step between two files, and has no epochs of its own. */
  readonly bridge: boolean;
}

/** The facts that decide whether two arcs join. A run is planned with these, before the states are loaded. */
export interface ArcOutline extends Seals {
  readonly span: TaiSpan;
  readonly stepS: number;
}

export function outlineOf(arc: Arc): ArcOutline {
  const span = spanOf(arc);
  return {
    span,
    stepS: (span[1] - span[0]) / (arc.taiS.length - 1),
    ...(arc.sealedStart && { sealedStart: true }),
    ...(arc.sealedEnd && { sealedEnd: true }),
  };
}

/** Whether `later` starts one step after `earlier` ends, as daily files do, with no manoeuvre between. */
function followsDirectly(earlier: ArcOutline, later: ArcOutline): boolean {
  if (earlier.sealedEnd || later.sealedStart) return false;
  const gapS = later.span[0] - earlier.span[1];
  const stepS = Math.max(earlier.stepS, later.stepS);
  return gapS > 0.1 * stepS && gapS <= GAP_FACTOR * stepS;
}

/** Sorts arcs by their start, and drops those that lie inside another. Of two with the same span, the first stays. */
function inSequence<Item>(arcs: readonly Item[], span: (arc: Item) => TaiSpan): Item[] {
  const sequence: Item[] = [];
  for (const arc of arcs.toSorted((a, b) => span(a)[0] - span(b)[0] || span(b)[1] - span(a)[1])) {
    if (sequence.length === 0 || span(arc)[1] > span(sequence[sequence.length - 1])[1]) sequence.push(arc);
  }
  return sequence;
}

/** Finds arcs that together cover a span without a gap. Returns undefined if there are none. */
export function coveringArcs<Outline extends ArcOutline>(
  arcs: readonly Outline[],
  [startS, endS]: TaiSpan,
): Outline[] | undefined {
  const sequence = inSequence(arcs, (arc) => arc.span);
  const first = sequence.findLastIndex((arc) => arc.span[0] <= startS);
  for (let i = first; i >= 0 && i < sequence.length; i++) {
    if (sequence[i].span[1] >= endS) return sequence.slice(first, i + 1);
    const next = sequence[i + 1];
    if (next && next.span[0] > sequence[i].span[1] && !followsDirectly(sequence[i], next)) break;
  }
  return undefined;
}

/**
 * One satellite's motion, from arcs of any number of files. Where two arcs overlap, the later takes over half-way,
 * so no polynomial mixes two orbit solutions. It never extrapolates, and never interpolates over a gap or a
 * manoeuvre.
 *
 * @example
 * ```js
 * import { readOrbitFile, Trajectory } from "altirel";
 *
 * const { satellites } = await readOrbitFile("data-samples/jason-2/simulated-jason-2.sp3");
 * const trajectory = new Trajectory(satellites[0].arcs);
 * console.log(trajectory.statesAt(Float64Array.of(trajectory.epochs().taiS[0] + 90)).xM);
 * ```
 */
export class Trajectory {
  readonly #pieces: Piece[] = [];

  constructor(arcs: readonly Arc[]) {
    const isLong = (arc: Arc): boolean => arc.taiS.length >= FEWEST_EPOCHS;
    for (const arc of inSequence(arcs, spanOf)) {
      const [startS, toS] = spanOf(arc);
      const previous = this.#pieces.at(-1);
      let fromS = startS;
      if (previous && startS <= previous.toS) {
        fromS = Math.max(previous.fromS, (startS + previous.toS) / 2);
        previous.toS = fromS;
      } else if (
        previous &&
        isLong(previous.arc) &&
        isLong(arc) &&
        followsDirectly(outlineOf(previous.arc), outlineOf(arc))
      ) {
        this.#pieces.push({ arc: bridgeBetween(previous.arc, arc), fromS: previous.toS, toS: startS, bridge: true });
      }
      this.#pieces.push({ arc, fromS, toS, bridge: false });
    }
  }

  /** Returns the states that the files give, with each instant only once. */
  epochs(): EarthFixedStates {
    let lastS = Number.NEGATIVE_INFINITY;
    const parts = this.#pieces
      .filter((piece) => !piece.bridge)
      .map(({ arc, toS }) => {
        const part = sliceStates(arc, countUpTo(arc.taiS, lastS), countUpTo(arc.taiS, toS));
        lastS = toS;
        return part;
      });
    return joinStates(parts);
  }

  /** Interpolates the states at times in ascending order. They are NaN at a time that no arc covers. */
  statesAt(taiS: Float64Array): EarthFixedStates {
    const states = unknownStates(taiS);
    let row = 0;
    for (const { arc, fromS, toS } of this.#pieces) {
      while (row < taiS.length && taiS[row] < fromS) row++;
      const end = Math.max(row, countUpTo(taiS, toS));
      const source = arc.padded ?? arc;
      const interpolate = !canInterpolate(arc) ? copyEpochs : source.uneven ? interpolateUnevenArc : interpolateArc;
      if (end > row) interpolate(source, states, row, end);
      row = end;
    }
    return states;
  }
}

function bridgeBetween(earlier: Arc, later: Arc): Arc {
  // Where the steps differ, most of the closer epochs will be skipped, so many are taken.
  const epochs = 50 * WINDOW_EPOCHS;
  const joined = joinStates([sliceStates(earlier, -epochs), sliceStates(later, 0, epochs)]);
  return { ...joined, uneven: hasUnevenSteps(joined.taiS) };
}

/** How far apart two files put a satellite at a time that both cover. It is NaN if there is no such time. */
export function disagreementM(these: readonly Arc[], those: readonly Arc[]): number {
  for (const arc of these) {
    for (const other of those) {
      const row = countUpTo(arc.taiS, spanOf(other)[1]) - 1;
      if (row < 0 || arc.taiS[row] < other.taiS[0]) continue;
      const distance = distanceM(arc, row, new Trajectory([other]).statesAt(arc.taiS.subarray(row, row + 1)), 0);
      if (!Number.isNaN(distance)) return distance;
    }
  }
  return Number.NaN;
}

function copyEpochs(arc: EarthFixedStates, target: EarthFixedStates, start: number, end: number): void {
  for (let row = start; row < end; row++) {
    const epoch = arc.taiS.indexOf(target.taiS[row]);
    if (epoch >= 0) for (const key of STATE_COMPONENTS) target[key][row] = arc[key][epoch];
  }
}
