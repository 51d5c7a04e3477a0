/** Unpacks the Unix `compress` format (.Z). The DORIS data centres publish orbits in it, and zlib cannot read it. */
import { cutOff, damaged } from "../../errors.ts";
import { checkLimit, LIMITS } from "../../limits.ts";

const HEADER_BYTES = 3;
const FIRST_WIDTH = 9;
const CLEAR = 256;

/** Unpacks at most `mostBytes`. The stream is measured first, so one that is over the limit takes no memory. */
export function unpackLzw(name: string, packed: Uint8Array, mostBytes = Number.POSITIVE_INFINITY): Uint8Array {
  const size = decode(name, packed, undefined, Math.min(mostBytes, LIMITS.unpackedBytes + 1));
  checkLimit(name, "the file unpacks to too many bytes", size, LIMITS.unpackedBytes);
  const out = new Uint8Array(size);
  decode(name, packed, out, size);
  return out;
}

/**
 * Decodes a stream into `out`, or only measures it if there is no `out`. Returns its unpacked size. Every entry of the
 * dictionary is a piece of the output so far, so it is stored as a start and a length.
 */
function decode(name: string, packed: Uint8Array, out: Uint8Array | undefined, stopAt: number): number {
  if (packed.length < HEADER_BYTES) throw cutOff(name, "it ends inside the .Z header");
  const mostWidth = packed[2] & 0x1f;
  const canClear = (packed[2] & 0x80) !== 0;
  if (mostWidth < FIRST_WIDTH || mostWidth > 16) throw damaged(name, `its .Z header asks for ${mostWidth}-bit codes`);
  const starts = new Uint32Array(1 << mostWidth);
  const lengths = new Uint32Array(1 << mostWidth).fill(1, 0, 256);
  const firstFree = canClear ? CLEAR + 1 : CLEAR;
  let free = firstFree;
  let width = FIRST_WIDTH;
  let bit = HEADER_BYTES * 8;
  let groupBit = bit;
  let size = 0;
  let previousLength = 0;
  // Codes are written in groups of eight. When the width of a code changes, the rest of the group is not used.
  const startGroup = (newWidth: number): void => {
    bit = groupBit + Math.ceil((bit - groupBit) / (8 * width)) * 8 * width;
    groupBit = bit;
    width = newWidth;
  };

  while (size < stopAt && bit + width <= packed.length * 8) {
    const at = Math.floor(bit / 8);
    const code = ((packed[at] | (packed[at + 1] << 8) | (packed[at + 2] << 16)) >> (bit & 7)) & ((1 << width) - 1);
    bit += width;
    if (canClear && code === CLEAR) {
      startGroup(FIRST_WIDTH);
      free = firstFree;
      previousLength = 0;
      continue;
    }
    if (previousLength > 0 && free < starts.length) {
      starts[free] = size - previousLength;
      lengths[free++] = previousLength + 1;
    }
    if (code >= free) throw damaged(name, `its .Z stream has an impossible code at byte ${at}`);
    previousLength = lengths[code];
    if (out && code < 256) out[size] = code;
    else if (out) for (let k = 0; k < previousLength; k++) out[size + k] = out[starts[code] + k];
    size += previousLength;
    if (free >= 1 << width && width < mostWidth) startGroup(width + 1);
  }
  return size;
}
