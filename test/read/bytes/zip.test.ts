import { join, posix, win32 } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../src/errors.ts";
import { memorySource } from "../../../src/read/bytes/byte-source.ts";
import { withFile } from "../../../src/read/bytes/file-source.ts";
import { enclosingFile, memberName, memberPath } from "../../../src/read/bytes/system-path.ts";
import { wholeText } from "../../../src/read/bytes/text.ts";
import { isZip, listZip, memberSource } from "../../../src/read/bytes/zip.ts";
import { folderWith } from "../../support/cli.ts";
import { zipOf } from "../../support/zip.ts";

const FILES = { "a.txt": "the first member", "d/b.txt": "the second member" };
const ZIP = zipOf(FILES);
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));

/** Changes two bytes of the end record. */
function withEndField(zip, offset, value) {
  const copy = Buffer.from(zip);
  copy.writeUInt16LE(value, zip.length - 22 + offset);
  return copy;
}

async function contentsOf(bytes) {
  const archive = memorySource("x.zip", bytes);
  const members = [...(await listZip(archive)).values()];
  return Object.fromEntries(members.map((one) => [one.name, wholeText(memberSource(archive, one, one.name))]));
}

test.each([
  ["padding to a block", joined(ZIP, Buffer.alloc(10240))],
  ["padding longer than any comment", joined(ZIP, Buffer.alloc(1 << 20))],
  ["a line break after it", joined(ZIP, "\r\n")],
  ["a program before it", joined("#!/bin/sh\nexec unzip $0\n", ZIP)],
  ["a comment that looks like an end record", joined(withEndField(ZIP, 20, 30), "PK\x05\x06".padEnd(30, "x"))],
])("an archive with %s is read", async (_, bytes) =>
  expect([isZip(memorySource("x", bytes)), await contentsOf(bytes)]).toEqual([true, FILES]),
);

const crowd = (count) => zipOf(Array(count).fill(["a", ""]), { stored: true });

test.each([
  [/split zip archive/, withEndField(ZIP, 4, 2)],
  [/split zip archive/, joined("PK\x07\x08", ZIP.subarray(0, 60))],
  [/several archives joined/, joined(ZIP, ZIP)],
  [/may be cut off/, zipOf({ "in.zip": ZIP, more: "x".repeat(99) }, { stored: true }).subarray(0, ZIP.length + 90)],
  [/no directory at its end/, joined(ZIP.subarray(0, 60), Buffer.alloc(500))],
  [/more members than it counts/, withEndField(ZIP, 10, 1)],
])("refused: %s", (cause, bytes) => expect(contentsOf(bytes)).rejects.toThrow(cause));

test("a count of members that wrapped around is over the limit, and hides no member", async () => {
  const one = crowd(1);
  const [entry, end] = [one.subarray(31, -22), Buffer.from(one.subarray(-22))];
  end.writeUInt32LE(entry.length * 65537, 12);
  const bytes = joined(one.subarray(0, 31), Buffer.alloc(entry.length * 65537, entry), end);
  await expect(contentsOf(bytes)).rejects.toThrow(/too many members/);
});

test("an archive over 4 GiB without zip64 is named", async () => {
  const gap = 2 ** 32;
  // The first 4 GiB are zeros, which take no memory here.
  const read = (at, length) =>
    joined(
      Buffer.alloc(Math.max(0, Math.min(length, gap - at))),
      ZIP.subarray(Math.max(0, at - gap), Math.max(0, at + length - gap)),
    );
  await expect(listZip({ name: "x.zip", size: gap + ZIP.length, read })).rejects.toThrow(/over 4 GiB/);
});

test("a name without the UTF-8 flag is UTF-8 if it can be, and otherwise code page 437", async () => {
  const names = [Buffer.from("été.nc"), Buffer.from("\x8aa.nc", "latin1")];
  const bytes = zipOf(
    names.map((name) => [name, "x"]),
    { flags: 0 },
  );
  expect(Object.keys(await contentsOf(bytes))).toEqual(["été.nc", "èa.nc"]);
});

test("a damaged archive is read rightly or refused", () => {
  const damage = fc.asyncProperty(fc.noBias(fc.nat(ZIP.length - 1)), fc.nat(255), async (at, byte) => {
    const contents = await contentsOf(Buffer.from(ZIP).fill(byte, at, at + 1)).catch((error) => error);
    if (contents instanceof Error) expect(contents).toBeInstanceOf(InputError);
    else for (const text of Object.values(contents)) expect(Object.values(FILES)).toContain(text);
  });
  return fc.assert(damage, { seed: 21, numRuns: 500 });
});

test("a member's checksum is checked, though only its first bytes are read", async () => {
  const bytes = zipOf({ a: Buffer.alloc(300_000, 1) }, { stored: true }).fill(2, 200_000, 200_001);
  const path = join(folderWith({ "x.zip": bytes }), "x.zip", "a");
  await expect(withFile(path, (source) => source.read(0, 8))).rejects.toThrow(/checksum/);
});

describe.each([
  [posix, "/data/c.zip", "/data/c.zip/d/in.zip/b.nc"],
  [win32, "C:\\data\\c.zip", "C:\\data\\c.zip\\d\\in.zip\\b.nc"],
  [win32, "\\\\server\\share\\c.zip", "\\\\server\\share\\c.zip\\d\\in.zip\\b.nc"],
])("member paths: %#", (platform, archive, path) => {
  const stat = (at) => (platform.resolve(at) === archive ? { isFile: () => true } : new Error("ENOENT"));

  test("a path is the one that resolving it gives, so a path given back is the same input", () => {
    expect([memberPath(archive, "d/in.zip/b.nc", platform), platform.resolve(path)]).toEqual([path, path]);
  });

  test("the archive and the member are found again, with either separator", () => {
    for (const given of [path, `${archive}/d/in.zip/b.nc`]) {
      const found = enclosingFile(given, platform, stat).path;
      expect([found, memberName(found, given, platform)]).toEqual([archive, "d/in.zip/b.nc"]);
    }
    expect(enclosingFile(path.replace("c.zip", "other"), platform, stat)).toBeUndefined();
  });
});
