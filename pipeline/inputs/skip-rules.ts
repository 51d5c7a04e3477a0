/** Which files and folders are left out without being read. The same rules apply to folders, globs and zip archives. */
import { basename, dirname, extname, join } from "node:path";
import { withStoredFile } from "../../src/read/bytes/file-source.ts";
import { bufferOf } from "../../src/read/bytes/text.ts";
import { FORMATS, type FormatEntry } from "../../src/write/formats.ts";
import { SCHEMA_FOLDER, STATE_FOLDER, TOP_FILES } from "../folder-layout.ts";

export type SkipReason = "a recycle bin or system folder" | "hidden" | "an unfinished download";

/** A file or folder that is skipped because of its name. It might hold data, so the user is told. */
export interface Skipped {
  readonly path: string;
  readonly reason: SkipReason;
}

/** Folders in which systems keep deleted files, snapshots and indexes. Those such as .Trash and .zfs count as hidden. */
const SYSTEM_FOLDERS = {
  windows: /\$recycle\.bin|recycle[rd]|system volume information|dfsrprivate|found\.\d{3}|@gmt-[\d.-]+/,
  synology: /#recycle|#snapshot|@eadir|@tmp|@sharebin/,
  qnap: /@recycle|@recently-snapshot|@transcode|network recycle bin( \d+)?/,
  macOS: /__macosx|network trash folder|temporary items|thevolumesettingsfolder/,
  others: /~snapshot|~snapsht|trashbox|lost\+found/,
};
const SYSTEM_FOLDER = new RegExp(
  `^(${Object.values(SYSTEM_FOLDERS)
    .map(({ source }) => source)
    .join("|")})$`,
  "i",
);
/** The endings that browsers and download tools give a file until it is complete. */
const UNFINISHED = /\.(part|partial|filepart|(cr|op)?download|incomplete|tmp|!qb|aria2|lftp-pget-status)$/i;
/** aria2 and lftp write under the final name, and keep a control file beside it until the download is complete. */
const CONTROL_FILE = /\.(aria2|lftp-pget-status)$/;

/** Returns why a file or folder of this name is skipped, or undefined if it is not. */
export function skipReasonOf(name: string): SkipReason | undefined {
  if (name.startsWith(".")) return "hidden";
  if (SYSTEM_FOLDER.test(name)) return "a recycle bin or system folder";
  return UNFINISHED.test(name) ? "an unfinished download" : undefined;
}

/** Returns the rule for a list of names or paths. It also skips the files that have a download's control file in the list. */
export function skipRuleAmong(paths: readonly string[]): (path: string, name: string) => SkipReason | undefined {
  const loading = new Set(
    paths.filter((path) => CONTROL_FILE.test(path)).map((path) => path.replace(CONTROL_FILE, "")),
  );
  return (path, name) => (loading.size > 0 && loading.has(path) ? "an unfinished download" : skipReasonOf(name));
}

const TOP_NAMES = new Set<string>([...Object.values(TOP_FILES), SCHEMA_FOLDER]);
const OUTPUTS: readonly FormatEntry[] = Object.values(FORMATS).filter(({ ending }) => ending);
/** An output has its format's mark within this many bytes. */
const MARK_WITHIN_BYTES = 1024;

/** Tells altirel's own files from inputs. A results folder may lie among the inputs, and may hold inputs too. */
export class OwnFiles {
  readonly #isResultsFolder = new Map<string, boolean>();

  /** `exists` tells whether there is a file or folder at a path, on the disk or in an archive. */
  constructor(readonly exists: (path: string) => boolean) {}

  /** Whether altirel wrote this file or folder. The answer is a promise only if the file must be opened to tell. */
  has(path: string): boolean | Promise<boolean> {
    const [folder, name] = [dirname(path), basename(path)];
    if (name === STATE_FOLDER) return true;
    if (TOP_NAMES.has(name)) return this.#isResults(folder);
    if (!/^c(\d{3,}|none)$/.test(basename(folder)) || !this.#isResults(dirname(dirname(folder)))) return false;
    const format = OUTPUTS.find(({ ending }) => ending === extname(name));
    const mark = format?.mark;
    if (!mark) return format !== undefined;
    const isMarked = withStoredFile(path, (source) => bufferOf(source.read(0, MARK_WITHIN_BYTES)).includes(mark));
    // A file that cannot be opened is treated as an input, and then fails with its cause.
    return isMarked.catch(() => false);
  }

  /** A results folder that was copied with a shell's `*` has lost its hidden folder, but still has its summaries. */
  #isResults(folder: string): boolean {
    const has = (name: string): boolean => this.exists(join(folder, name));
    const known = this.#isResultsFolder.get(folder);
    const isResults = known ?? (has(STATE_FOLDER) || (has(TOP_FILES.passes) && has(TOP_FILES.dataPackage)));
    if (known === undefined) this.#isResultsFolder.set(folder, isResults);
    return isResults;
  }
}
