import { describeJsonFault } from "./json-fault.js";
import { describeOtherFormat } from "./other-formats.js";

/** Numbers that a double would change are carried as marked strings, so that other tools' ids survive a save. */
const MARK = "\u0000number:";
/** One with 16 or more digits before any point, or too large for a double. */
const LONG_NUMBER = String.raw`-?(?:(?:[1-9]\d{15,})(?:\.\d+)?(?:[eE][+-]?\d+)?|(?:0|[1-9]\d*)(?:\.\d+)?[eE]\+?(?:[3-9]\d\d|[1-9]\d{3,}))`;
const MAY_HAVE_LONG_NUMBER = /[:,[]\s*-?(?:\d{16}|[\d.]+[eE]\+?\d{3})/;
const STRING_OR_LONG_NUMBER = new RegExp(
  String.raw`"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])${LONG_NUMBER}(?![\d.eE])`,
  "g",
);
const MARKED_NUMBER = /"\\u0000number:([-+.\deE]+)"/g;
/** V8's limit on a string, which is the lowest among the browsers. */
const MAX_TEXT_LENGTH = 2 ** 29 - 24;

/**
 * Reads JSON in UTF-8 or UTF-16, with or without a byte-order mark.
 * Its error is one sentence, which starts with `refusal` and names the cause.
 */
export function parseJsonFile(file: Uint8Array | string, refusal: string): unknown {
  let text: string | undefined;
  try {
    text = typeof file === "string" ? file.replace(/^\uFEFF/, "") : decodeText(file);
    return parseExactly(text);
  } catch (cause) {
    const start = typeof file === "string" ? file.slice(0, 64) : String.fromCharCode(...file.subarray(0, 64));
    const fault =
      describeOtherFormat(start) ??
      (text === undefined ? whyNotText(file as Uint8Array) : describeJsonFault(text));
    throw new Error(`${refusal}: ${fault}.`, { cause });
  }
}

export function stringifyExactly(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(MARKED_NUMBER, "$1");
}

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? "utf-16be" : "utf-8";
}

function isTooLong(bytes: Uint8Array): boolean {
  return bytes.length / (encodingOf(bytes) === "utf-8" ? 1 : 2) > MAX_TEXT_LENGTH;
}

/** Half a letter at the end is dropped, as the text is then cut short, and the parser can say where. So are padding zeros. */
function decodeText(bytes: Uint8Array): string {
  if (isTooLong(bytes)) throw new RangeError("The text is too long.");
  const text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes, { stream: true });
  let end = text.length;
  while (text[end - 1] === "\0") end--;
  return text.slice(0, end);
}

function whyNotText(bytes: Uint8Array): string {
  if (isTooLong(bytes))
    return "its text is too long to decode, at over 512 MiB. Export a .glb, or keep its buffers in other files";
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (!/^\s*[{[]/.test(text)) return "it is binary data of an unknown kind";
  const line = text.slice(0, text.indexOf("\uFFFD")).split("\n").length;
  return `its text is not UTF-8, from line ${line}. Save it as UTF-8`;
}

function parseExactly(text: string): unknown {
  if (!MAY_HAVE_LONG_NUMBER.test(text)) return JSON.parse(text);
  return JSON.parse(
    text.replace(STRING_OR_LONG_NUMBER, (token) => (token[0] === '"' ? token : JSON.stringify(MARK + token))),
  );
}
