import { callInModule, type LoopArgument, type LoopModule, NO_ROOM } from "./compiled-loops.ts";

let active: ColumnPool | undefined;

/** A column of zeros: from the pool that is in use, if there is one. */
export function newColumn(length: number): Float64Array {
  return active ? active.takeColumn(length) : new Float64Array(length);
}

/** Like `newColumn`, for row numbers. */
export function newRows(length: number): Int32Array {
  return active ? active.takeRows(length) : new Int32Array(length);
}

type Loop<Args extends LoopArgument[], Result> = (...args: Args) => Result;

/** The loop as WebAssembly while a pool that has it is in use; otherwise the loop itself. Both give the same bits. */
export function compiled<Args extends LoopArgument[], Result>(loop: Loop<Args, Result>): Loop<Args, Result> {
  return active ? active.compiledForm(loop) : loop;
}

/** Sixteen MB: the fifty columns of a pass of 40,000 records. Pages that are never used cost nothing. */
const POOL_BYTES = 1 << 24;

/**
 * Memory for the columns of one pass, used again for the next. Fresh memory for each column would cost more in page
 * faults and cache misses than the arithmetic done on it.
 */
export class ColumnPool {
  readonly #loops: LoopModule | undefined;
  readonly #buffer: ArrayBuffer;
  readonly #bytes: Uint8Array;
  readonly #startAt: number;
  readonly #forms = new Map<unknown, unknown>();
  #freeAt: number;

  /** Given the compiled loops, the pool lies in their memory. */
  constructor(loops?: LoopModule) {
    this.#loops = loops;
    this.#buffer = loops?.memory.buffer ?? new ArrayBuffer(POOL_BYTES);
    this.#bytes = new Uint8Array(this.#buffer);
    this.#startAt = ((loops?.freeAt.value ?? 0) + 7) & ~7;
    this.#freeAt = this.#startAt;
  }

  /** Columns made during `work`, which must not be asynchronous, are valid only until the next `recycle`. */
  during<Result>(work: () => Result): Result {
    const outer = active;
    active = this;
    try {
      return work();
    } finally {
      active = outer;
    }
  }

  recycle(): void {
    this.#freeAt = this.#startAt;
  }

  takeColumn(length: number): Float64Array {
    const at = this.#take(8 * length);
    return at < 0 ? new Float64Array(length) : new Float64Array(this.#buffer, at, length);
  }

  takeRows(length: number): Int32Array {
    const at = this.#take(8 * Math.ceil(length / 2));
    return at < 0 ? new Int32Array(length) : new Int32Array(this.#buffer, at, length);
  }

  compiledForm<Args extends LoopArgument[], Result>(loop: Loop<Args, Result>): Loop<Args, Result> {
    const known = this.#forms.get(loop) as Loop<Args, Result> | undefined;
    if (known) return known;
    const inModule = this.#loops?.[loop.name] as ((...words: number[]) => unknown) | undefined;
    const form = (...args: Args): Result => {
      const result = inModule ? callInModule(inModule, args, this.#bytes, this.#freeAt) : NO_ROOM;
      return result === NO_ROOM ? loop(...args) : (result as Result);
    };
    this.#forms.set(loop, form);
    return form;
  }

  /** The address of that many zero bytes, or −1 if the pool has no room. */
  #take(bytes: number): number {
    const at = this.#freeAt;
    if (at + bytes > this.#bytes.length) return -1;
    this.#freeAt += bytes;
    this.#bytes.fill(0, at, this.#freeAt);
    return at;
  }
}
