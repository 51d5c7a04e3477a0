import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, statSync, utimesSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test, vi } from "vitest";
import { uniformFrom } from "../../../data-samples/make/noise.ts";
import { sp3Text } from "../../../data-samples/make/sp3-text.ts";
import { lockFolder } from "../../../pipeline/store/lock.ts";
import { WorkerPool } from "../../../pipeline/workers/pool.ts";
import { packagePath } from "../../../src/package-files.ts";
import { builtInGravity } from "../../../src/read/config/load.ts";
import { altirel, BIN, contentsOf, folderWith, runJob, startAltirel } from "../../support/cli.ts";
import { jasonOrbit, manyPasses, tables } from "../../support/simulated.ts";

const input = folderWith({ ...manyPasses(100, 400), "o.sp3": sp3Text("L27", jasonOrbit) });
const undisturbed = contentsOf(runJob(input).out);
const passFiles = (out) => contentsOf(out, (path) => path.startsWith("jason-2"));

test("killed at 20 random moments and resumed, the folder is an undisturbed run's", async () => {
  const out = folderWith();
  const random = uniformFrom(7);
  const endings = [];
  for (let kill = 0; kill < 20; kill++) {
    let events = 1 + Math.floor(6 * random());
    const delayMs = 4 * random();
    // --force keeps work to do, and has outputs replaced as well as made.
    const ending = await startAltirel(
      ["run", input, "--out", out, "--force", "--jobs", String(1 + (kill % 2))],
      (_, child) => {
        if (--events === 0) setTimeout(() => child.kill("SIGKILL"), delayMs);
      },
    );
    endings.push(ending);
    expect(undisturbed).toMatchObject(passFiles(out));
  }
  // A run may finish before its kill arrives, but none may find the folder locked, and most kills must land.
  expect(endings.filter((ending) => ending !== "SIGKILL" && ending !== 0)).toEqual([]);
  expect(endings.filter((ending) => ending === "SIGKILL").length).toBeGreaterThan(10);
  expect(runJob(input, "--out", out).status).toBe(0);
  expect(contentsOf(out)).toEqual(undisturbed);
});

test("Ctrl-C stops cleanly, and a run that overlaps exits with 75", async () => {
  const out = folderWith();
  let overlapping = {};
  const ending = await startAltirel(["run", input, "--out", out], ({ event }, child) => {
    if (event !== "start") return;
    child.kill("SIGSTOP");
    overlapping = altirel("run", input, "--out", out);
    child.kill("SIGINT");
    child.kill("SIGCONT");
  });
  expect([ending, overlapping.status, readdirSync(join(out, ".altirel/locks"))]).toEqual([130, 75, []]);
  runJob(input, "--out", out);
  expect(contentsOf(out)).toEqual(undisturbed);
});

test("a write that fails part-way, as on a full disk, leaves no partial file", () => {
  const out = folderWith();
  const { status, stderr } = spawnSync(
    "sh",
    ["-c", 'ulimit -f 40; exec "$@"', "sh", process.execPath, BIN, "run", input, "--out", out, "--jobs", "1"],
    { encoding: "utf8" },
  );
  expect([status, passFiles(out)]).toEqual([1, {}]);
  expect(stderr).toMatch(/^altirel: cannot write .*p000.csv: .* run again\.\n$/);
  runJob(input, "--out", out);
  expect(contentsOf(out)).toEqual(undisturbed);
});

test("three shards at once do each pass once, and give the same folder", async () => {
  const out = folderWith();
  const done = [];
  const note = ({ event, input: path }) => event === "pass" && done.push(path);
  expect(
    await Promise.all([1, 2, 3].map((k) => startAltirel(["run", input, "--out", out, "--shard", `${k}/3`], note))),
  ).toEqual([0, 0, 0]);
  expect([done.length, new Set(done).size]).toEqual([100, 100]);
  altirel("summarize", out);
  expect(contentsOf(out)).toEqual(undisturbed);
});

describe("locks", () => {
  const withLock = (name, ageS = 0) => {
    const out = folderWith();
    const path = join(out, ".altirel/locks", name);
    mkdirSync(path, { recursive: true });
    utimesSync(path, Date.now() / 1000 - ageS, Date.now() / 1000 - ageS);
    return out;
  };
  const isFree = (out, scope) =>
    lockFolder(out, scope).then(
      (lock) => lock.release() ?? true,
      (error) => error.name !== "BusyError" && Promise.reject(error),
    );

  test.each([
    ["run", "run", false],
    ["run", { index: 1, count: 2 }, false],
    ["run", "report", true],
    ["shard1of2", { index: 1, count: 2 }, false],
    ["shard1of2", { index: 2, count: 2 }, true],
    ["shard1of2", { index: 2, count: 3 }, false],
    ["shard1of2", "summarize", true],
    ["shard1of2", "tidy", false],
  ])("%s on another host against %j: free is %s", async (held, wanted, free) =>
    expect(await isFree(withLock(`${held}@elsewhere@1@x@a`), wanted)).toBe(free),
  );

  test("another host's lock dies after ten silent minutes", async () =>
    expect(await isFree(withLock("run@elsewhere@1@x@a", 601), "run")).toBe(true));

  test("a lock that is dated in the future is dead, since the clock has been set back", async () =>
    expect(await isFree(withLock("run@elsewhere@1@x@a", -30 * 86400), "run")).toBe(true));

  test.runIf(process.platform === "linux")(
    "a lock of another container with this host's name goes by its heartbeat",
    async () => {
      const name = `run@${encodeURIComponent(hostname())}@4000000@0123abcd.1-5@a`;
      expect([await isFree(withLock(name), "run"), await isFree(withLock(name, 601), "run")]).toEqual([false, true]);
    },
  );

  test("a host whose clock is 15 minutes off neither clears a live lock nor lets its own look dead", async () => {
    for (const skewMs of [-900_000, 900_000]) {
      const [out, other] = [folderWith(), withLock("run@elsewhere@1@x@a")];
      const realMs = Date.now();
      vi.useFakeTimers({ now: realMs + skewMs, toFake: ["Date", "setInterval", "clearInterval"] });
      const { folder, release } = await lockFolder(out, "run");
      utimesSync(folder.access.scratch, 1, 1);
      vi.advanceTimersByTime(30_000);
      const [beatMs, free] = [statSync(folder.access.scratch).mtimeMs, await isFree(other, "run")];
      release();
      vi.useRealTimers();
      expect([Math.abs(beatMs - realMs) < 60_000, free]).toEqual([true, false]);
    }
  });

  test.runIf(process.platform === "linux")("a dead run's number in use by another process does not block", async () => {
    expect(await isFree(withLock(`run@${encodeURIComponent(hostname())}@${process.pid}@earlier@a`), "run")).toBe(true);
  });
});

test("a large orbit file leaves room for fewer workers, and the run says so", async () => {
  const { folder, release } = await lockFolder(folderWith(), "run");
  const pool = new WorkerPool(folder, 2);
  const orbitOf = (size) => [{ input: { path: "big.csv", size }, satellites: [{ id: "L27", arcs: [] }] }];
  expect([await pool.start(100, orbitOf(70e6)), pool.workers]).toEqual([[], 2]);
  expect([await pool.start(100, orbitOf(600e6)), pool.workers]).toEqual([
    [expect.stringMatching(/1 thread instead of 2.*big.csv \(600 MB\)/)],
    0,
  ]);
  release();
});

test("a crashed worker fails one pass only", async () => {
  const workerFile = join(
    folderWith({
      "worker.mjs": `import real from "${pathToFileURL(packagePath("dist/cli/worker.cjs"))}";
        export const processTasks = (tasks) => (tasks.some(({ input }) => input.path.endsWith("p007.nc")) ? process.exit(9) : real.processTasks(tasks));`,
    }),
    "worker.mjs",
  );
  const { folder, release } = await lockFolder(folderWith(), "run");
  const executor = new WorkerPool(folder, 2, workerFile);
  const tasks = Object.keys(manyPasses(30)).map((name) => ({
    reason: "new",
    input: { path: join(input, name), size: 1, modifiedMs: 1 },
  }));
  const runSettings = {
    format: "csv",
    selection: {},
    requireOrbit: false,
    tables,
    gravity: builtInGravity(),
    orbitHints: {},
  };
  await executor.start(tasks.length, []);
  const failures = [];
  for await (const { event } of executor.outcomes(tasks, {
    runSettings,
    root: folder.root,
    access: folder.access,
    oldIds: new Map(),
    outlines: [],
    orbitsRead: [],
  })) {
    if (event.status !== "ok") failures.push(event);
  }
  await executor.close();
  release();
  expect(failures).toMatchObject([
    { input: join(input, "p007.nc"), message: expect.stringContaining("its worker crashed") },
  ]);
  expect(Object.keys(passFiles(folder.root))).toHaveLength(29);
});
