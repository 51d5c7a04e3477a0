import { createHash } from "node:crypto";

/** The first 64 bits of SHA-256, in hex. Stored in receipts and used for file names and shards: it must never change. */
export function digestOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 16);
}
