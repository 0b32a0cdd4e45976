import { compare } from "./comparison.js";
import { walkPastLamps } from "./lamp-walk.js";
import { compareStill } from "./still-shadows.js";
import { useWebGpu } from "./webgpu.js";

const api = { compare, compareStill, useWebGpu, walkPastLamps };
Object.assign(window, api);

export type PageApi = typeof api;
