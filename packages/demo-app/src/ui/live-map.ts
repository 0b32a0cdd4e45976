import type { Room } from "@babylon-portals/core";
import type { Robot } from "../household/robot.js";
import type { Stage } from "../stage/stage.js";
import { find } from "./dom.js";
import { MapPlan, type StoreyPaths } from "./map-plan.js";

const COLOURS = {
  wall: "#12151b",
  culled: "#2c323e",
  inPlay: "#3d5f86",
  visible: "#b08c4f",
  current: "#f5c26b",
  otherStorey: "#f5c26b",
  portal: "#8fd8e8",
  shutDoor: "#ff7a66",
  awake: "#6dffa0",
  asleep: "#8d94a3",
  camera: "#ffffff",
};
const LEGEND = {
  visible: COLOURS.visible,
  "in-play": COLOURS.inPlay,
  "shut-door": COLOURS.shutDoor,
  awake: COLOURS.awake,
  asleep: COLOURS.asleep,
};
/** In metres: how far below its storey's floor a robot's feet may be. */
const FOOT_SLACK = 0.5;
const VIEW_CONE_RADIUS = 62;

/** The camera's storey from above: its rooms, doors and robots. Visible rooms on other storeys are dashed. */
export class LiveMap {
  private readonly canvas = find<HTMLCanvasElement>("#map");
  private readonly roomName = find("#room-name");
  private readonly roomsVisible = find("#rooms-visible");
  private readonly robotsAwake = find("#robots-awake");
  private readonly plan: MapPlan;
  private shown: StoreyPaths | undefined;

  constructor(private readonly stage: Stage) {
    this.plan = new MapPlan(stage.manager, this.canvas.width, this.canvas.height);
    find("#legend").hidden = this.robotsAwake.hidden = !stage.household;
    for (const [name, colour] of Object.entries(LEGEND))
      find(`#legend .${name}`).style.setProperty("--swatch", colour);
    this.shown = this.plan.storeys.at(0);
  }

  draw(): void {
    const { manager, camera, orbitView } = this.stage;
    const current = manager.roomAt(camera.position);
    const visible = new Set(manager.active ? manager.getVisibleRooms() : manager.rooms);
    // Flying over the roof should not change the storey.
    if (orbitView) this.shown = this.plan.storeyAt(orbitView.topStorey?.floor ?? Infinity, null);
    else if (current && !this.stage.frozen) this.shown = this.plan.storeyAt(camera.position.y, current);
    this.roomName.textContent = current?.name ?? "In no room";
    this.roomsVisible.textContent = `${visible.size} of ${manager.rooms.length} rooms`;
    const robots = this.stage.household?.robots ?? [];
    const awake = robots.filter((robot) => robot.isAwake);
    this.robotsAwake.textContent = `${awake.length} of ${robots.length} robots awake`;

    const context = this.canvas.getContext("2d");
    if (!context || !this.shown) return;
    context.reset();
    this.drawRooms(context, this.shown, visible, current);
    this.drawRobots(context, this.shown, robots);
    this.drawCamera(context);
  }

  private drawRooms(
    context: CanvasRenderingContext2D,
    { rooms, portals }: StoreyPaths,
    visible: Set<Room>,
    current: Room | null,
  ): void {
    const inPlay = new Set(this.stage.manager.getRoomsInPlay());
    context.lineWidth = 6;
    context.lineJoin = "round";
    context.strokeStyle = COLOURS.wall;
    for (const [owner, path] of rooms) {
      if (visible.has(owner)) context.fillStyle = owner === current ? COLOURS.current : COLOURS.visible;
      else context.fillStyle = inPlay.has(owner) ? COLOURS.inPlay : COLOURS.culled;
      // In this order, the fill covers the lines between a room's own cells.
      context.stroke(path);
      context.fill(path);
    }
    context.lineWidth = 3;
    for (const [owner, path] of portals) {
      const inView = [owner.room, owner.linkedRoom].every((room) => room && visible.has(room));
      context.strokeStyle = !owner.active ? COLOURS.shutDoor : inView ? COLOURS.portal : COLOURS.culled;
      context.stroke(path);
    }
    context.lineWidth = 1.5;
    context.strokeStyle = COLOURS.otherStorey;
    context.setLineDash([4, 4]);
    for (const other of this.plan.storeys)
      for (const [room, path] of other.rooms) if (visible.has(room) && !rooms.has(room)) context.stroke(path);
    context.setLineDash([]);
  }

  private drawRobots(
    context: CanvasRenderingContext2D,
    { storey }: StoreyPaths,
    robots: readonly Robot[],
  ): void {
    context.lineWidth = 2;
    context.strokeStyle = COLOURS.wall;
    for (const { position, isAwake } of robots) {
      if (position.y < storey.floor - FOOT_SLACK || position.y > storey.ceiling - FOOT_SLACK) continue;
      context.fillStyle = isAwake ? COLOURS.awake : COLOURS.asleep;
      context.beginPath();
      context.arc(...this.plan.project(position), 6.5, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    }
  }

  private drawCamera(context: CanvasRenderingContext2D): void {
    const { camera, scene } = this.stage;
    const halfAngle = Math.atan(Math.tan(camera.fov / 2) * scene.getEngine().getAspectRatio(camera));
    context.translate(...this.plan.project(camera.position));
    context.rotate(camera.rotation.y - Math.PI / 2);

    const fade = context.createRadialGradient(0, 0, 0, 0, 0, VIEW_CONE_RADIUS);
    fade.addColorStop(0, COLOURS.camera);
    fade.addColorStop(1, `${COLOURS.camera}00`);
    context.fillStyle = fade;
    context.beginPath();
    context.moveTo(0, 0);
    context.arc(0, 0, VIEW_CONE_RADIUS, -halfAngle, halfAngle);
    context.fill();

    context.fillStyle = COLOURS.camera;
    context.strokeStyle = COLOURS.wall;
    context.lineWidth = 3;
    context.beginPath();
    context.arc(0, 0, 7, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
}
