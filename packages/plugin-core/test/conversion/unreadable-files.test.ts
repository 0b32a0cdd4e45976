import { gzipSync } from "node:zlib";
import { parseGltfFile, writeGltfFile } from "@babylon-portals/core/gltf";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { runs } from "../support/damage.js";

const TEXT =
  '{\n  "asset": { "version": "2.0" },\n  "nodes": [{ "name": "café\\u00e9", "scale": [1e0, -1.5, 1], "extras": [true, {}] }]\n}';
const read = (content: string | Uint8Array) => () => parseGltfFile(Buffer.from(content));

test.each<[string, string | Uint8Array, RegExp]>([
  ["a Git LFS pointer", "version https://git-lfs.github.com/spec/v1\nsize 12\n", /Git LFS pointer/],
  ["gzipped", gzipSync(TEXT), /gzip/],
  ["zipped", "PK\x03\x04\x14\x00", /zip archive/],
  ["an error page", "\n<!doctype html><title>404</title>", /HTML/],
  ["a .blend", "BLENDER-v304", /\.blend file/],
  ["an OBJ", "# cube\nv 0 0 0\n", /not JSON, as it starts with "# cube/],
  ["blank", " \r\n", /is empty/],
  ["in Latin-1", Buffer.from(TEXT, "latin1"), /not UTF-8, from line 3/],
  [
    "with a trailing comma in an object",
    TEXT.replace('"2.0"', '"2.0",'),
    /trailing comma at line 2, column 30/,
  ],
  ["with one in a list", TEXT.replace("1],", "1, ],"), /trailing comma at line 3, column 59/],
  ["with a comment", TEXT.replace('  "nodes"', '  // rooms\n"nodes"'), /comment at line 3, column 3/],
  ["with no comma", TEXT.replace("},", "}"), /line 3, column 3, where a comma should be/],
  ["with NaN", TEXT.replace("-1.5", "NaN"), /"NaN" at line 3, column 52, where a value should be/],
  ["with a Windows path", TEXT.replace("café", "c:\\models"), /bad escape .* line 3, column 26/],
  ["written twice", TEXT + TEXT, /line 4, column 2, where nothing more should be/],
])("a file that is %s says so", (_, content, cause) => {
  expect(read(content)).toThrow(cause);
});

test.each(["utf8", "utf16le"] as const)(
  "a text in %s that is cut at any byte is called cut short",
  (encoding) => {
    const bytes = Buffer.from(TEXT, encoding);
    for (let length = 2; length < bytes.length; length++)
      expect(read(bytes.subarray(0, length))).toThrow(/cut short/);
  },
);

test("a text that is too long for a string is not called badly encoded", () => {
  const bytes = new Uint8Array(2 ** 29);
  bytes.set(Buffer.from(TEXT));
  expect(() => parseGltfFile(bytes)).toThrow(/too long to decode/);
});

test("any fault in the JSON is given a place", () => {
  const letter = fc.constantFrom("", ...',:"{}[]\\-.e0 \n');
  fc.assert(
    fc.property(
      fc.noBias(fc.integer({ min: 1, max: TEXT.length })),
      letter,
      fc.nat(2),
      (at, inserted, removed) => {
        const text = TEXT.slice(0, at) + inserted + TEXT.slice(at + removed);
        try {
          JSON.parse(text);
        } catch {
          expect(read(text)).toThrow(/line \d+, column \d+/);
        }
      },
    ),
    runs(2000),
  );
});

test.each(["18446744073709551615", "-9007199254740993", "9007199254740993.0", "1e400"])(
  "the number %s is written as it was read",
  (number) => {
    const written = writeGltfFile(read(TEXT.replace("true", number))());
    expect(Buffer.from(written).toString()).toContain(` ${number},`);
  },
);
