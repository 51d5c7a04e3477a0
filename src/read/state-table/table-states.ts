/** Makes an orbit from a table of text, and works out its units and its frame. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { quoted } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { quantile } from "../../numeric/statistics.ts";
import { frameNamed } from "../../orbit/frame-names.ts";
import type { OrbitFile, OrbitReadOptions } from "../orbit/orbit-file.ts";
import { settleFrame } from "../orbit/settle-frame.ts";
import { LOWEST_RADIUS_M, StateRows } from "../orbit/state-rows.ts";
import type { VelocityUnit } from "../orbit/velocity-checks.ts";
import { POSITION_ROLES, VELOCITY_ROLES } from "./column-names.ts";
import { decimalMarkOf, numbersOf } from "./numbers.ts";
import { type Batches, type Column, firstBatch, type StateTable } from "./table.ts";
import { rowTimes } from "./times.ts";

const METRES = { m: 1, dm: 0.1, km: 1000 } as const;

export async function orbitOfTable(
  file: string,
  batches: Batches,
  format: OrbitFile["format"],
  options: OrbitReadOptions,
): Promise<OrbitFile> {
  const first: StateTable = firstBatch(file, batches);
  const positions = POSITION_ROLES.map(
    (role) =>
      first.only(role) ?? first.fail(`there is no ${role} column. Name the columns time, x, y, z, vx, vy and vz.`),
  );
  const velocities = VELOCITY_ROLES.flatMap((role) => first.only(role) ?? []);
  if (velocities.length % 3 !== 0)
    first.fail(
      `it has only ${velocities.map((column) => quoted(column.name)).join(" and ")} of the velocity. Give vx, vy and vz, or none.`,
    );

  const notes = new Set<string>();
  const roles = [...positions, ...velocities].map(({ role }) => role);
  const mark = decimalMarkOf(batches, roles);
  const { timeScale, taiOf } = rowTimes(first, batches, mark, options, notes);
  const rowsOf = new Map<string, StateRows>();
  let unit = sharedUnit(first, positions);
  let frameName: string | undefined;
  let rowsWithoutPosition = 0;
  for (const table of batches()) {
    // A large file takes a while, and timers and signals must not wait for it.
    await nextTurn();
    const taiS = taiOf(table);
    const [x, y, z, vx, vy, vz] = roles.map((role) => numbersOf(table, table.all(role)[0], mark));
    const ids = table.only("satellite")?.cells;
    frameName = table.constant("frame", frameName);
    for (let row = 0; row < taiS.length; row++) {
      if (Number.isNaN(x[row] + y[row] + z[row]) || (x[row] === 0 && y[row] === 0 && z[row] === 0)) {
        rowsWithoutPosition++;
        continue;
      }
      unit ??= unitBySize(x, y, z, notes);
      const metres = METRES[unit];
      const id = ids?.[row] || table.stated.satellite || "unnamed";
      const rows = rowsOf.get(id) ?? new StateRows(file, id, table.placeName);
      if (rowsOf.set(id, rows).size > LIMITS.headerEntries)
        throw overLimit(file, "the table has too many satellites", LIMITS.headerEntries);
      rows.addPosition(table.places[row], taiS[row], x[row] * metres, y[row] * metres, z[row] * metres);
      if (vx && !Number.isNaN(vx[row] + vy[row] + vz[row])) rows.addVelocity(vx[row], vy[row], vz[row]);
    }
  }
  if (rowsOf.size === 0) first.fail("no row has a whole position. Check how it was exported.");
  if (rowsWithoutPosition > 0) notes.add(`rows skipped because they have no position: ${rowsWithoutPosition}`);

  const velocityUnit = sharedUnit(first, velocities);
  const stated = velocityUnit && (`${velocityUnit}/s` as VelocityUnit);
  const satellites = [...rowsOf.values()].map((rows) => rows.finish({ stated, mayDiffer: false }, "free", notes));
  const statedFrame = positions[0].frame ?? frameNamed(frameName ?? first.stated.frame ?? "");
  const frame = settleFrame(file, satellites, { stated: statedFrame }, options, notes);
  return { format, timeScale, frame, satellites, notes: [...notes] };
}

/** Tells metres from kilometres by the size of the positions. No Earth orbit has a size that could be either. */
function unitBySize(x: Float64Array, y: Float64Array, z: Float64Array, notes: Set<string>): "m" | "km" {
  const sizes = x.map((_, row) => Math.hypot(x[row], y[row], z[row]) || Number.NaN);
  const unit = quantile(sizes, 0.5) < LOWEST_RADIUS_M ? "km" : "m";
  notes.add(`positions are in ${unit}, as their size shows`);
  return unit;
}

function sharedUnit(table: StateTable, columns: readonly Column[]): Column["unit"] {
  const units = new Set(columns.flatMap((column) => column.unit ?? []));
  if (units.size > 1)
    table.fail(`the columns ${columns.map((column) => quoted(column.name)).join(", ")} have different units. Use one unit for all.`);
  return [...units][0];
}
