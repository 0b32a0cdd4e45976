import { crc32, deflateSync } from "node:zlib";
import type { Texture } from "../modelling/textures.js";

const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
const [GREYSCALE, TRUE_COLOUR, NO_FILTER] = [0, 2, 0];

export function encodePng({ size, grey, paint }: Texture): Uint8Array {
  const rows: number[] = [];
  for (let y = 0; y < size; y++) {
    rows.push(NO_FILTER);
    for (let x = 0; x < size; x++) {
      const value = paint(x, y);
      if (grey) rows.push(Math.round(255 * value));
      else rows.push(value >> 16, (value >> 8) & 255, value & 255);
    }
  }
  const header = Buffer.concat([
    word(size),
    word(size),
    Buffer.from([8, grey ? GREYSCALE : TRUE_COLOUR, 0, 0, 0]),
  ]);
  // Stored, not compressed: zlib's output differs between builds of Node, and the level should not.
  const pixels = deflateSync(Buffer.from(rows), { level: 0, chunkSize: 1 << 20 });
  return Buffer.concat([
    SIGNATURE,
    chunk("IHDR", header),
    chunk("IDAT", pixels),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([word(data.length), body, word(crc32(body))]);
}
