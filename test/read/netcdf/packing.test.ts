import { describe, expect, test } from "vitest";
import { unpack } from "../../../src/read/netcdf/packing.ts";

const N = Number.NaN;
const typed = (type, ...values) => ({
  type,
  values: Float64Array.from(type === "float32" ? Float32Array.from(values) : values),
});
const double = (...values) => typed("float64", ...values);

function unpacked(type, stored, attributes) {
  const notes = new Set();
  const read = () => typed(type, ...stored).values;
  const variable = { path: "v", type, shape: [stored.length], attribute: (name) => attributes[name], read };
  return { values: [...unpack("file", variable, 1, notes)], notes: [...notes] };
}

describe("a valid range", () => {
  const half = { scale_factor: double(0.5) };

  test.each([
    ["as a pair", "float64", [-10, 3, 10, 99], { valid_range: double(-10, 10) }, [-10, 3, 10, N]],
    ["as text", "float64", [-10, 3, 10, 99], { valid_range: "-10, 10" }, [-10, 3, 10, N]],
    ["with a minimum alone", "float64", [-99, 3, 99], { valid_min: double(0) }, [N, 3, 99]],
    ["with a maximum alone", "float64", [-99, 3, 99], { valid_max: double(3) }, [-99, 3, N]],
    ["in packed units", "int32", [10, 20, 30], { ...half, valid_max: typed("int32", 20) }, [5, 10, N]],
    ["in packed units, as doubles", "int32", [10, 20, 30], { ...half, valid_max: double(20) }, [5, 10, N]],
    ["in unpacked units", "int32", [30, 40, 50], { ...half, valid_max: double(20) }, [15, 20, N]],
    ["in unpacked units, as integers", "int32", [30, 40, 50], { ...half, valid_max: typed("int32", 20) }, [15, 20, N]],
    [
      "in unpacked units, with an offset",
      "int16",
      [-4, 0, 4],
      { add_offset: double(100), valid_range: double(96, 103) },
      [96, 100, N],
    ],
    ["of doubles on floats", "float32", [0, 0.1, 1], { valid_max: double(0.1) }, [0, Math.fround(0.1), N]],
    [
      "of an unsigned variable",
      "int8",
      [1, -6, -5],
      { _Unsigned: "true", valid_range: typed("int8", 0, -6) },
      [1, 250, N],
    ],
  ])("%s", (_, type, stored, attributes, values) =>
    expect(unpacked(type, stored, attributes)).toEqual({ values, notes: [] }),
  );

  test.each([
    [
      [30, 30, 10],
      [N, N, 5],
    ],
    [
      [30, 30, 30],
      [N, N, N],
    ],
  ])("holds in packed units even where most of %j is a stand-in, with a note", (stored, values) =>
    expect(unpacked("int32", stored, { ...half, valid_max: typed("int32", 20) })).toEqual({
      values,
      notes: [expect.stringMatching(/most values of v are outside its valid range/)],
    }),
  );

  test("that could be packed is believed, even if every value is outside it", () =>
    expect(
      unpacked("int32", [-9e6, -9e6 + 50], { scale_factor: double(1e-4), valid_range: typed("int32", -1e5, 1e5) }),
    ).toEqual({
      values: [N, N],
      notes: [expect.stringMatching(/outside its valid range/)],
    }));

  test("that could be packed, but is too narrow for the values, is taken as unpacked, with a note", () =>
    expect(
      unpacked("int32", [4e6, 8e6], { ...half, valid_range: typed("int32", 19e5, 39e5), add_offset: double(-5e4) }),
    ).toEqual({
      values: [195e4, N],
      notes: [expect.stringMatching(/taken to be in unpacked units/)],
    }));

  test("left in packed units on an unpacked variable is ignored, with a note", () =>
    expect(unpacked("float64", [1.33e6, 1.34e6], { valid_range: typed("int32", 2e8, 7e8) })).toEqual({
      values: [1.33e6, 1.34e6],
      notes: [expect.stringMatching(/valid range of v is ignored/)],
    }));
});

test.each([{ _Unsigned: "true" }, { _Unsigned: "True" }, { _Unsigned: "TRUE " }, { _unsigned: "true" }])(
  "%j makes a signed type unsigned, its fill value too",
  (attributes) => {
    for (const _FillValue of [typed("int16", -1), typed("int32", 65535)])
      expect(unpacked("int16", [1, -2, -1], { ...attributes, _FillValue }).values).toEqual([1, 65534, N]);
  },
);

test("_Unsigned = false makes an unsigned type signed", () =>
  expect(unpacked("uint8", [1, 254], { _Unsigned: "false" }).values).toEqual([1, -2]));

test.each([630806464, 1336000.125])("a single-precision offset of %d is taken exactly", (offset) =>
  expect(unpacked("int16", [0], { add_offset: typed("float32", offset) }).values).toEqual([offset]),
);

test("a single-precision scale of 1e-4 is the decimal", () =>
  expect(unpacked("int32", [5e8], { scale_factor: typed("float32", 1e-4) }).values).toEqual([5e4]));
