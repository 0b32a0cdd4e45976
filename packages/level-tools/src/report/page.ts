import type { RoomManager } from "@babylon-portals/core";
import type { AuditReport, Leak, Picture } from "@babylon-portals/core/audit";
import { PNG } from "pngjs";
import { counted } from "../terminal.js";
import { markup, pageStart, type Markup } from "./markup.js";
import { Plan } from "./plan.js";
import { describePose } from "./words.js";

const WORST_ROOMS = 10;

const STYLE = markup`
  body { font: 15px/1.5 system-ui, sans-serif; max-width: 860px; margin: 2em auto; padding: 0 1em; color: #1d2430; background: #fff; overflow-wrap: anywhere }
  h1 { margin-bottom: 0 } h3 { margin: 1.6em 0 0.2em } p { margin: 0.4em 0 } small { color: #5b6575 }
  .pair { display: grid; grid-template-columns: 1fr 1fr; gap: 12px }
  img, svg { width: 100%; border-radius: 6px; background: #f1f3f6 }
  polygon, polyline { vector-effect: non-scaling-stroke; stroke-linejoin: round }
  .room { fill: #8fa3bf30; stroke: #8793a5 } .room.involved { fill: #f5b94266 }
  .portal { fill: none; stroke: #14984a; stroke-width: 2.5 } .portal.involved { stroke: #b03ad8; stroke-width: 4 }
  .sight { stroke: #d92d20; stroke-width: 2 } .eye { fill: #1d63d8 } .fault { fill: #d92d20 }
  table { border-collapse: collapse; width: 100% } th, td { text-align: left; padding: 0.25em 1em 0.25em 0; border-bottom: 1px solid #dde1e8; vertical-align: top }
  td:not(:last-child), th { overflow-wrap: break-word }
`;

export function reportPage(title: string, manager: RoomManager, report: AuditReport): string {
  const { leaks, rooms, borrowedMeshes, skippedRooms, viewpointCount } = report;
  const plan = new Plan(manager);
  return markup`${pageStart("Audit", title, STYLE)}
<p>${counted(leaks.length, "leak")} in ${counted(manager.rooms.length, "room")}, from ${counted(viewpointCount, "viewpoint")}.</p>
${plan.whole(leaks)}
<p><small>From above, in glTF's axes: +x is to the right and +z is down. Portals are green, faults red and cameras blue. In a picture, what is red is visible but culled.</small></p>
${leaks.map((leak, i) => leakSection(leak, i + 1, plan))}
${table(
  "Diagnostics",
  ["Severity", "Code", "Message"],
  manager.diagnostics.map(({ severity, code, message }) => [severity, code, message]),
)}
${table(
  "Rooms that cull worst",
  ["Room", "Meshes drawn in a view", "Visible"],
  rooms
    .slice(0, WORST_ROOMS)
    .map(({ room, drawn, visible }) => [room.node.name, drawn.toFixed(1), visible.toFixed(1)]),
)}
${table(
  "Meshes that show in another room by no portal, and are drawn there too",
  ["Mesh", "Of", "Seen in"],
  borrowedMeshes.map(({ mesh, owner, seenIn }) => [mesh.name, owner.node.name, seenIn.node.name]),
)}
${table(
  "Rooms with no free space to look from",
  ["Room"],
  skippedRooms.map(({ node }) => [node.name]),
)}
</html>
`.source;
}

function leakSection(leak: Leak, number: number, plan: Plan): Markup {
  return markup`<section id="leak-${number}">
<h3>${number}. ${leak.cause}</h3>
<p>${leak.message}</p>
<p><small>${describePose(leak.pose)} It was seen to lose ${counted(leak.meshCount, "mesh", "meshes")}.</small></p>
<div class="pair"><img alt="The view, with what is lost in red" src="${dataUrlOf(leak.picture!)}">${plan.around(leak)}</div>
</section>
`;
}

function table(title: string, header: string[], rows: string[][]): Markup | string {
  if (rows.length === 0) return "";
  return markup`<h2>${title}</h2>
<table><tr>${header.map((cell) => markup`<th>${cell}</th>`)}</tr>
${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`)}</table>`;
}

function dataUrlOf({ width, height, data }: Picture): string {
  const image = Object.assign(new PNG({ width, height }), { data: Buffer.from(data.buffer) });
  return `data:image/png;base64,${PNG.sync.write(image, { colorType: 2 }).toString("base64")}`;
}
