import { expect, test } from "@jest/globals";
import { decodeKernel, encodeKernel } from "../../src/raster/buffer/kernel-text.js";

test("every byte goes through the kernel's text, which is printable ASCII", () => {
  const bytes = Uint8Array.from({ length: 256 }, (_, i) => i);
  expect(encodeKernel(bytes)).toMatch(/^[ -~]+$/);
  expect(decodeKernel(encodeKernel(bytes))).toEqual(bytes);
});
