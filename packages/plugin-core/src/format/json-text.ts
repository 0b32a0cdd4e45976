/** Integers too long for a double are carried as marked strings, so that other tools' ids survive a save. */
const MARK = "\u0000integer:";
const STRING_OR_LONG_INTEGER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])/g;

/** Text in UTF-8 or UTF-16, with or without a byte-order mark. It throws for any other. */
export function decodeText(bytes: Uint8Array): string {
  const isLittle = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0);
  const isBig = (bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0);
  return new TextDecoder(isLittle ? "utf-16le" : isBig ? "utf-16be" : "utf-8", { fatal: true }).decode(bytes);
}

export function parseExactly(text: string): unknown {
  if (!/[:,[]\s*-?\d{16}/.test(text)) return JSON.parse(text);
  return JSON.parse(
    text.replace(STRING_OR_LONG_INTEGER, (token) =>
      token[0] === '"' ? token : JSON.stringify(MARK + token),
    ),
  );
}

export function stringifyExactly(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(/"\\u0000integer:(-?\d+)"/g, "$1");
}
