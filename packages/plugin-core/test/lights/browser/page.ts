import { compare } from "./comparison.js";
import { walkPastLamps } from "./lamp-walk.js";

const api = { compare, walkPastLamps };
Object.assign(window, api);

export type PageApi = typeof api;
