import type { FindRoomsReport, FoundRoom, RoomManager } from "@babylon-portals/core";
import { markup, pageStart, type Markup } from "./markup.js";
import { describeGaps, describeStorey } from "./room-words.js";
import { StoreyPlans } from "./storey-plan.js";
import { storeysOf } from "./storeys.js";

const STYLE = markup`
  body { font: 15px/1.5 system-ui, sans-serif; max-width: 1112px; margin: 2em auto; padding: 0 1em; color: #1d2430; background: #fff; overflow-wrap: anywhere }
  h1 { margin-bottom: 0 } h2 { margin: 0.8em 0 0.3em; font-size: 1.2em } p { margin: 0.4em 0 } small { color: #5b6575; font-weight: normal }
  main { display: flex; flex-wrap: wrap; gap: 0 24px } section { max-width: 100% }
  section svg { display: block; width: 100%; border-radius: 6px; background: #f6f7f9 }
  .key { display: flex; flex-wrap: wrap; gap: 0 1.2em; font-size: 13px } .key svg { width: 24px; height: 14px; margin-right: 5px; vertical-align: -2px }
  path { stroke-linejoin: round } .wall { fill: none; stroke: #39434f; stroke-width: 3 } .floor { fill: currentColor; stroke: currentColor; stroke-width: 0.7 }
  .closed { color: #d9efdf } .open { color: #fdeecb } .other { color: #e3e6eb } .other .wall { stroke: #98a2b0 } .room:hover { color: #cfe2ff }
  .door, .window, .hatch { fill: none; stroke: #14984a; stroke-width: 4 } .window { stroke: #1d7fe0 } .hatch { stroke: #8b4fd0; stroke-width: 2; stroke-dasharray: 5 3 }
  .gap { fill: #d92d20; fill-opacity: 0.75 } .gap.wide { fill: none; stroke: #d92d20; stroke-opacity: 0.6; stroke-dasharray: 3 3 }
  text { fill: #1d2430; pointer-events: none } .name { text-anchor: middle; dominant-baseline: central } .metres { font-size: 12px } .bar { fill: none; stroke: #1d2430 }
  summary { margin: 0.4em 0; cursor: pointer; color: #5b6575 }
  table { border-collapse: collapse; width: 100%; font-size: 13px } th, td { text-align: left; padding: 0.25em 1em 0.25em 0; border-bottom: 1px solid #dde1e8; vertical-align: top }
  td:not(:last-child), th { overflow-wrap: break-word }
`;

const BOX = "M2,2h20v10h-20z";
const roomSample = (kind: string): Markup =>
  markup`<g class="${kind}"><path class="wall" d="${BOX}"/><path class="floor" d="${BOX}"/></g>`;
const KEY: [meaning: string, sample: Markup][] = [
  ["Proven closed", roomSample("closed")],
  ["Has gaps", roomSample("open")],
  ["Of another storey, or the author's", roomSample("other")],
  ["Door", markup`<path class="door" d="M2,7h20"/>`],
  ["Window or glass", markup`<path class="window" d="M2,7h20"/>`],
  ["Opening in a floor", markup`<path class="hatch" d="${BOX}"/>`],
  ["Gap", markup`<path class="gap" d="M1,4h6v6h-6z"/><path class="gap wide" d="M11,1h12v12h-12z"/>`],
];
/** In pixels: a plan that is narrower still needs this for its heading and table. */
const NARROWEST_SECTION = 300;

export function roomsPage(
  title: string,
  manager: RoomManager,
  found: FindRoomsReport,
  scale: string,
): string {
  return markup`${pageStart("Rooms", title, STYLE)}
<p>${found.message} ${scale}</p>
${plansOf(manager, found)}
</html>
`.source;
}

function plansOf(manager: RoomManager, found: FindRoomsReport): Markup | string {
  const { unitsPerMetre } = found;
  const storeys = storeysOf(manager, found);
  if (storeys.length === 0) return "";
  const plans = new StoreyPlans(storeys, unitsPerMetre);
  const row = (each: FoundRoom, index: number): Markup =>
    markup`<tr><td>${index + 1}</td><td>${each.room.name}</td><td>${each.floorArea!.toFixed(1)}</td><td>${each.isClosed ? "closed" : describeGaps(each, unitsPerMetre)}</td></tr>\n`;
  const sections = storeys.map(
    (storey) => markup`<section style="width: ${Math.max(plans.width, NARROWEST_SECTION)}px">
<h2>Storey ${storey.number} <small>${describeStorey(storey.rooms)}</small></h2>
${plans.draw(storey)}
<details><summary>List of rooms</summary>
<table><tr><th>No.</th><th>Room</th><th>m²</th><th>Proof</th></tr>
${storey.rooms.map(row)}</table></details>
</section>
`,
  );
  return markup`<p class="key">${KEY.map(([meaning, sample]) => markup`<span><svg viewBox="0 0 24 14" aria-hidden="true">${sample}</svg>${meaning}</span>`)}</p>
<main>${sections}</main>
<p><small>From above, in glTF's axes: +x is to the right and +z is down. A room that is too small for its name shows its number in the list. Point at anything to see what it is.</small></p>`;
}
