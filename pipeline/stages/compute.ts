/** Stage 3: the clock terms at every record, beside the product's own columns. */
import { comparePass, type PassTable } from "../../src/compare/pass-table.ts";
import { nominalElements, type Tables } from "../../src/config/tables.ts";
import type { Geopotential } from "../../src/orbit/geopotential.ts";
import type { Located } from "../../src/pass/locate.ts";
import type { Pass } from "../../src/pass/pass.ts";

export function compute(pass: Pass, located: Located, field: Geopotential, tables: Tables): PassTable {
  const { mission } = pass.identity;
  return comparePass(pass, located, field, {
    nominal: nominalElements(tables, mission),
    dopplerSlopeMs: tables.missions[mission].dopplerSlopeMs,
  });
}
