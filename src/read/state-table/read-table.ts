/** Reads tables of state vectors, and tables of clock offsets, from CSV or JSON. */
import { quoted } from "../../errors.ts";
import { checkLimit, LIMITS } from "../../limits.ts";
import { quantile } from "../../numeric/statistics.ts";
import { frameNamed } from "../../orbit/frame-names.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { decodeText, JSON_START, withPauses } from "../bytes/text.ts";
import type { OrbitContents, OrbitReadOptions } from "../orbit/orbit-file.ts";
import { settleFrame } from "../orbit/settle-frame.ts";
import { LOWEST_RADIUS_M, StateRows } from "../orbit/state-rows.ts";
import { CLOCK_TABLE, type ClockSeries, clockOfTable } from "./clock-table.ts";
import { POSITION_ROLES, STATE_TABLE, type TableKind, VELOCITY_ROLES } from "./column-names.ts";
import { csvBatches } from "./csv-table.ts";
import { rowTimes } from "./row-times.ts";
import { type Batches, decimalMarkOf, firstBatch, numbersOf, type TextColumn, type TextTable } from "./text-table.ts";

async function batchesOf(source: ByteSource, kind: TableKind): Promise<Batches> {
  const isJson = JSON_START.test(decodeText(source.read(0, 16384)).trimStart());
  return isJson ? (await import("./json-table.ts")).jsonBatches(source, kind) : () => csvBatches(source, kind);
}

export async function readClockTable(source: ByteSource, options: OrbitReadOptions): Promise<ClockSeries> {
  return clockOfTable(source.name, await batchesOf(source, CLOCK_TABLE), options);
}

const namesOf = (columns: readonly TextColumn[]): string => columns.map(({ name }) => quoted(name)).join(", ");
const METRES = { m: 1, dm: 0.1, km: 1000 } as const;

/** Reads an orbit from a table, and works out its units and its frame. */
export async function readStateTable(source: ByteSource, options: OrbitReadOptions): Promise<OrbitContents> {
  const file = source.name;
  const batches = await batchesOf(source, STATE_TABLE);
  const first: TextTable = firstBatch(file, batches);
  const positions = POSITION_ROLES.map(
    (role) => first.only(role) ?? first.fail(`there is no ${role} column. Name the columns ${STATE_TABLE.example}.`),
  );
  const velocities = VELOCITY_ROLES.flatMap((role) => first.only(role) ?? []);
  if (velocities.length % 3 !== 0)
    first.fail(`of the velocity it has only ${namesOf(velocities)}. Give vx, vy and vz, or none of them.`);

  const notes = new Set<string>();
  const roles = [...positions, ...velocities].map(({ role }) => role);
  const mark = decimalMarkOf(batches, roles);
  const { timeScale, taiOf } = rowTimes({ first, batches, mark, options, notes });
  const rowsOf = new Map<string, StateRows>();
  let unit = sharedUnit(first, positions);
  let frameName: string | undefined;
  let rowsWithoutPosition = 0;
  for await (const table of withPauses(batches())) {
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
      checkLimit(file, "the table has too many satellites", rowsOf.set(id, rows).size, LIMITS.headerEntries);
      rows.addPosition(table.places[row], taiS[row], x[row] * metres, y[row] * metres, z[row] * metres);
      if (vx && !Number.isNaN(vx[row] + vy[row] + vz[row])) rows.addVelocity(vx[row], vy[row], vz[row]);
    }
  }
  if (rowsOf.size === 0) first.fail("no row has a whole position. Check how it was exported.");
  if (rowsWithoutPosition > 0) notes.add(`rows skipped because they have no position: ${rowsWithoutPosition}`);

  const speedUnit = sharedUnit(first, velocities);
  const satellites = [...rowsOf.values()].map((rows) =>
    rows.finish(speedUnit ? [`${speedUnit}/s`] : [], "free", notes),
  );
  const stated = positions[0].frame ?? frameNamed(frameName ?? first.stated.frame ?? "");
  const frame = settleFrame(file, satellites, { stated }, options, notes);
  return { timeScale, frame, satellites, notes: [...notes] };
}

/** Tells metres from kilometres by the size of the positions. No Earth orbit has a size that could be either. */
function unitBySize(x: Float64Array, y: Float64Array, z: Float64Array, notes: Set<string>): "m" | "km" {
  const sizes = x.map((_, row) => Math.hypot(x[row], y[row], z[row]) || Number.NaN);
  const unit = quantile(sizes, 0.5) < LOWEST_RADIUS_M ? "km" : "m";
  notes.add(`positions are in ${unit}, as their size shows`);
  return unit;
}

function sharedUnit(table: TextTable, columns: readonly TextColumn[]): TextColumn["unit"] {
  const units = new Set(columns.flatMap((column) => column.unit ?? []));
  if (units.size > 1) table.fail(`the columns ${namesOf(columns)} have different units. Use one unit for all.`);
  return [...units][0];
}
