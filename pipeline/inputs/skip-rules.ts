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
const SYSTEM_FOLDERS = Object.values({
  windows: /\$recycle\.bin|recycle[rd]|system volume information|dfsrprivate|found\.\d{3}|@gmt-[\d.-]+/,
  synology: /#recycle|#snapshot|@eadir|@tmp|@sharebin/,
  qnap: /@recycle|@recently-snapshot|@transcode|network recycle bin( \d+)?/,
  macOS: /__macosx|network trash folder|temporary items|thevolumesettingsfolder/,
  others: /~snapshot|~snapsht|trashbox|lost\+found/,
});
const SYSTEM_FOLDER = new RegExp(`^(${SYSTEM_FOLDERS.map(({ source }) => source).join("|")})$`, "i");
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

/** Returns the rule for the paths of one folder or archive. It also skips a file whose control file is among them. */
export function skipRuleAmong(paths: readonly string[]): (path: string, name: string) => SkipReason | undefined {
  const controlFiles = paths.filter((path) => CONTROL_FILE.test(path));
  const loading = new Set(controlFiles.map((path) => path.replace(CONTROL_FILE, "")));
  return (path, name) => (loading.size > 0 && loading.has(path) ? "an unfinished download" : skipReasonOf(name));
}

const TOP_NAMES = new Set<string>([...Object.values(TOP_FILES), SCHEMA_FOLDER]);
const OUTPUTS: readonly FormatEntry[] = Object.values(FORMATS).filter(({ ending }) => ending);
/** An output has its format's mark within this many bytes. */
const MARK_WITHIN_BYTES = 1024;

/**
 * Returns a test for whether altirel wrote a file or folder. A results folder may lie among the inputs, and may hold
 * inputs too. `exists` looks for a path on the disk or in an archive. The test is async only if it must open the file.
 */
export function outputTest(exists: (path: string) => boolean): (path: string) => boolean | Promise<boolean> {
  const answers = new Map<string, boolean>();
  function isResultsFolder(folder: string): boolean {
    const has = (name: string): boolean => exists(join(folder, name));
    // A results folder that was copied with a shell's `*` has lost its hidden folder, but still has its summaries.
    const answer = answers.get(folder) ?? (has(STATE_FOLDER) || (has(TOP_FILES.passes) && has(TOP_FILES.dataPackage)));
    answers.set(folder, answer);
    return answer;
  }

  return (path) => {
    const [folder, name] = [dirname(path), basename(path)];
    if (name === STATE_FOLDER) return true;
    if (TOP_NAMES.has(name)) return isResultsFolder(folder);
    if (!/^c(\d{3,}|none)$/.test(basename(folder)) || !isResultsFolder(dirname(dirname(folder)))) return false;
    const format = OUTPUTS.find(({ ending }) => ending === extname(name));
    const mark = format?.mark;
    if (!mark) return format !== undefined;
    const isMarked = withStoredFile(path, (source) => bufferOf(source.read(0, MARK_WITHIN_BYTES)).includes(mark));
    // A file that cannot be opened is treated as an input, and then fails with its cause.
    return isMarked.catch(() => false);
  };
}
