import { compare } from "./comparison.js";
import { walkPastLamps } from "./lamp-walk.js";
import { compareStill } from "./still-shadows.js";

const api = { compare, compareStill, walkPastLamps };
Object.assign(window, api);

export type PageApi = typeof api;
