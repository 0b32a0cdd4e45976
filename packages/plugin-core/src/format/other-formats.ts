/** The files that people most often have in place of the one that they meant, by how each starts. */
const OTHER_FORMATS: readonly (readonly [start: string, description: string])[] = [
  ["version https://git-lfs", 'it is a Git LFS pointer, and not the file itself. Run "git lfs pull"'],
  ["\x1f\x8b", "it is compressed with gzip. Unpack it, or serve it with Content-Encoding: gzip"],
  ["\x28\xb5\x2f\xfd", "it is compressed with Zstandard, as a .blend file may be. Unpack it, or export glTF"],
  ["PK\x03\x04", "it is a zip archive. Unpack it first"],
  ["BLENDER", "it is a .blend file. Export it as glTF"],
  ["Kaydara FBX", "it is an FBX file. Export it as glTF"],
  ["<", "it is HTML or XML, such as a server's error page"],
];

/** `start` is the first bytes of a file, one letter for each. Undefined if they are of no format in the list. */
export function describeOtherFormat(start: string): string | undefined {
  const trimmed = start.replace(/^\xef\xbb\xbf/, "").trimStart();
  return OTHER_FORMATS.find(([magic]) => trimmed.startsWith(magic))?.[1];
}
