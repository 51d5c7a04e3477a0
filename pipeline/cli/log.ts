/** How the commands report: their messages, which all go to stderr, and their exit statuses. */
import { countText } from "../../src/wording.ts";
import type { WarningEvent } from "../events.ts";

export const LOG_FORMATS = ["text", "json"] as const;

export type LogOptions = { readonly log?: (typeof LOG_FORMATS)[number]; readonly quiet?: boolean };

/** Escapes control characters, so that text from users' files cannot move the cursor or start a new line. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

const BAR_CELLS = 24;
const REDRAW_MS = 100;

/** One wrong orbit, or one deleted cycle, gives hundreds of passes the same message. Only so many are printed. */
const MOST_ALIKE = 10;

/** Takes the paths, names of files and numbers out of a message, which leaves what alike messages share. */
function kindOfMessage(message: string): string {
  return message.replace(/^(\w+: ).*?: /, "$1").replace(/\S*([\d/\\]|\.\w)\S*/g, "#");
}

class Log {
  #options: LogOptions = {};
  #barDrawnMs: number | undefined;
  readonly #alike = new Map<string, { count: number; last: string }>();

  configure(options: LogOptions): void {
    this.#options = options;
  }

  info(...lines: string[]): void {
    if (!this.#options.quiet && this.#options.log !== "json") for (const line of lines) this.#write(printable(line));
  }

  warning(message: string): void {
    this.event({ event: "warning", message }, `warning: ${message}`);
  }

  error(message: string): void {
    this.event({ event: "error", message }, `altirel: ${message}`);
  }

  /** Prints the event in a JSON log, and its `alert` in a text log. `--quiet` keeps only events that have an alert. */
  event(event: object, alert?: string): void {
    if (this.#options.log !== "json") {
      if (alert) this.#write(printable(alert));
    } else if (alert || !this.#options.quiet) this.#write(JSON.stringify({ time: new Date().toISOString(), ...event }));
  }

  /** Prints an event whose alert many inputs may give. A text log prints the first few, and `closeGroups` counts the rest. */
  grouped(event: object, alert: string): void {
    this.event(event, this.#options.log === "json" || this.#isAmongFirst(alert) ? alert : undefined);
  }

  /** Prints notes, of which many may be alike. */
  notes(lines: readonly string[]): void {
    if (!this.#options.quiet) this.info(...lines.filter((line) => this.#isAmongFirst(line)));
  }

  /** Prints one line for each kind of message that was cut short. */
  closeGroups(): void {
    for (const { count, last } of this.#alike.values()) {
      const more = count - MOST_ALIKE - 1;
      const rest = more > 0 ? ` (and ${countText(more)} more messages like this one)` : "";
      if (more >= 0 && this.#options.log !== "json") this.#write(printable(last + rest));
    }
    this.#alike.clear();
  }

  #isAmongFirst(message: string): boolean {
    const kind = kindOfMessage(message);
    const count = (this.#alike.get(kind)?.count ?? 0) + 1;
    this.#alike.set(kind, { count, last: message });
    return count <= MOST_ALIKE;
  }

  /** Draws the progress bar, on a terminal only. The next message erases it. */
  progress(done: number, total: number, elapsedMs: number): void {
    if (!process.stderr.isTTY || this.#options.quiet || this.#options.log === "json") return;
    if (elapsedMs - (this.#barDrawnMs ?? -REDRAW_MS) < REDRAW_MS && done < total) return;
    this.#barDrawnMs = elapsedMs;
    const bar = "#".repeat(Math.round((BAR_CELLS * done) / total)).padEnd(BAR_CELLS, "-");
    const line = `[${bar}] ${done}/${total} passes, ${Math.ceil((elapsedMs * (total - done)) / done / 1000)} s left`;
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  #write(line: string): void {
    process.stderr.write(`${this.#barDrawnMs === undefined ? "" : "\r\x1b[K"}${line}\n`);
    this.#barDrawnMs = undefined;
  }
}

export const log = new Log();

/** Prints a warning of a run. Warnings of steps in a mission's level are all printed, since each one matters. */
export function logWarning(event: WarningEvent): void {
  if (event.step) log.event(event, `warning: ${event.message}`);
  else log.grouped(event, `warning: ${event.message}`);
}

/** 75 is EX_TEMPFAIL of sysexits.h. A run stopped by a signal exits with 128 plus its number. */
export const EXIT = { done: 0, failed: 1, usage: 2, busy: 75 } as const;
