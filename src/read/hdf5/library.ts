/**
 * The HDF5 library of h5wasm, kept safe from damaged files. Its usual entry point makes one instance for the life of
 * the process, and an instance that has met a damaged file leaks handles and stack. So this takes the factory beside
 * that entry point (hence the pinned version) and starts a new instance after any failure.
 */
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createContext, Script } from "node:vm";
import { NO_RESERVATION_FLAG } from "../../address-space.ts";
import { codeOf, damaged, InputError, messageOf } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import type { ByteSource } from "../bytes/byte-source.ts";

export interface Hdf5Metadata {
  readonly type: number;
  readonly size: number;
  readonly signed: boolean;
  readonly vlen: boolean;
  readonly shape: number[] | null;
  readonly maxshape: number[] | null;
}

interface FileNode {
  usedBytes: number;
  stream_ops: object;
}

/** The part of h5wasm's low-level interface that altirel uses. */
export interface Hdf5Library {
  readonly HEAPU8: Uint8Array;
  readonly FS: { create(path: string): FileNode; unlink(path: string): void };
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  UTF8ToString(pointer: number): string;
  activate_throwing_error_handler(): number;
  open(path: string, mode: number, trackOrder: boolean, low: number, high: number): bigint;
  close_file(file: bigint): number;
  get_names(file: bigint, group: string, recursive: boolean): string[];
  get_dataset_metadata(file: bigint, path: string): Hdf5Metadata;
  get_dataset_filters(file: bigint, path: string): { id: number }[];
  get_dataset_data(file: bigint, path: string, count: null, offset: null, strides: null, into: bigint): number;
  get_attribute_names(file: bigint, path: string): string[];
  get_attribute_metadata(file: bigint, path: string, name: string): Hdf5Metadata;
  get_attribute_data(file: bigint, path: string, name: string, into: bigint): number;
  reclaim_vlen_memory(file: bigint, path: string, name: string, pointer: bigint): number;
}

const MOUNT = "/input.nc";
const READ_ONLY = 0;

let instance: Promise<Hdf5Library> | undefined;

async function startLibrary(): Promise<Hdf5Library> {
  const folders = createRequire(import.meta.url).resolve.paths("h5wasm") ?? [];
  const path = folders.map((folder) => join(folder, "h5wasm/dist/esm/hdf5_util.js")).find((file) => existsSync(file));
  if (!path) throw new Error("the h5wasm package is not installed");
  const factory: { default(options: object): Promise<Hdf5Library> } = await import(pathToFileURL(path).href);
  const library = await factory.default({ noInitialRun: true, print() {}, printErr() {} });
  library.activate_throwing_error_handler();
  return library;
}

/** Makes the source a file of the library's private file system, read only where the library looks. */
function mount(library: Hdf5Library, source: ByteSource): void {
  const node = library.FS.create(MOUNT);
  node.usedBytes = source.size;
  node.stream_ops = {
    ...node.stream_ops,
    read(_stream: unknown, heap: Int8Array, offset: number, length: number, position: number): number {
      const bytes = source.read(position, length);
      heap.set(bytes, offset);
      return bytes.length;
    },
  };
}

/** A damaged file can make the library loop for ever, and only a script's timeout can stop WebAssembly. */
const watchdog = { script: new Script("work()"), context: createContext({ work: undefined }) };

function withTimeLimit<Result>(work: () => Result): Result {
  watchdog.context.work = work;
  try {
    return watchdog.script.runInContext(watchdog.context, { timeout: LIMITS.hdf5Seconds * 1000, displayErrors: false });
  } finally {
    watchdog.context.work = undefined;
  }
}

/** Opens the source in the library, which is loaded on first use. */
export async function withHdf5File<Result>(
  source: ByteSource,
  use: (library: Hdf5Library, file: bigint) => Result,
): Promise<Result> {
  instance ??= startLibrary();
  const awaited = instance;
  const library = await awaited.catch((error: unknown) => {
    instance = undefined;
    const cause = `it needs the HDF5 library, which could not start (${messageOf(error).slice(0, 120)})`;
    const advice = `raise the limit, or set NODE_OPTIONS=${NO_RESERVATION_FLAG} with Node 20.15 or later`;
    throw new InputError(source.name, `${cause}. Under \`ulimit -v\`, ${advice}.`);
  });
  if (instance !== awaited) return withHdf5File(source, use);
  let file: bigint | undefined;
  const close = (): void => {
    if (file !== undefined) library.close_file(file);
    library.FS.unlink(MOUNT);
  };
  try {
    return withTimeLimit(() => {
      mount(library, source);
      file = library.open(MOUNT, READ_ONLY, false, -1, -1);
      const result = use(library, file);
      close();
      return result;
    });
  } catch (error) {
    // If the error is our own refusal, the library did not fail and can be used again.
    if (error instanceof InputError && file !== undefined) close();
    else instance = undefined;
    if (error instanceof InputError) throw error;
    throw damaged(source.name, `the HDF5 library cannot read it (${causeOf(error)})`);
  }
}

/** The library reports a stack of calls, whose deepest entry is the cause. */
function causeOf(error: unknown): string {
  if (codeOf(error) === "ERR_SCRIPT_EXECUTION_TIMEOUT") return `no end after ${LIMITS.hdf5Seconds} s`;
  const causes = [...messageOf(error).matchAll(/\(\): (.+)/g)];
  return (causes.at(-1)?.[1] ?? messageOf(error)).slice(0, 120);
}
