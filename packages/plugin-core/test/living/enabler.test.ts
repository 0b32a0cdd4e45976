import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import "@babylonjs/core/Physics/joinedPhysicsEngineComponent.js";
import { PhysicsMotionType, PhysicsShapeType } from "@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js";
import { PhysicsAggregate } from "@babylonjs/core/Physics/v2/physicsAggregate.js";
import "@babylonjs/core/Physics/v2/physicsEngineComponent.js";
import { HavokPlugin } from "@babylonjs/core/Physics/v2/Plugins/havokPlugin.js";
import HavokPhysics from "@babylonjs/havok";
import { VisibilityEnabler, type VisibilityEnablerOptions } from "@babylon-portals/core";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { convertLevel } from "../support/converted.js";
import { eastFrom, middleOf, zigzag } from "../support/levels/corridor.js";
import { crate } from "../support/levels/room-kit.js";
import { slide, spray } from "../support/props.js";

const [NEAR, FAR] = [0, 5];

function robotInFirstRoom(options?: VisibilityEnablerOptions) {
  const { stage, manager } = convertLevel(zigzag(6));
  manager.rooms.forEach((room) => manager.pvs.getVisibleFrom(room));
  const robot = stage.add("level", crate("robot", middleOf(0), { children: [crate("arm", [0, 0.5, 0])] }));
  const stayIn = (index: number, frames = 4) => {
    for (let frame = 0; frame < frames; frame++) stage.look(...eastFrom(index)).drawn();
  };
  const enabler = new VisibilityEnabler(manager, robot, options);
  return { stage, manager, robot, arm: stage.mesh("arm"), enabler, stayIn };
}

describe("an animation group", () => {
  test("stands still out of play, and goes on from where it was", () => {
    const { arm, enabler, stayIn } = robotInFirstRoom();
    slide([arm], "z", 1).play(true);
    stayIn(NEAR, 10);
    stayIn(FAR, 1);
    const paused = arm.position.z;
    stayIn(FAR, 20);
    expect([enabler.isPaused, arm.position.z]).toEqual([true, paused]);
    stayIn(NEAR);
    expect(enabler.isPaused).toBe(false);
    expect(arm.position.z).toBeGreaterThan(paused);
    expect(arm.position.z).toBeLessThan(paused + 0.1);
  });

  test("that the user paused, stopped, disposed or never started is not resumed", () => {
    const { arm, stayIn } = robotInFirstRoom();
    const groups = Array.from({ length: 5 }, () => slide([arm], "z", 1));
    const [, paused, stopped, disposed] = groups;
    for (const group of groups.slice(0, 4)) group.play(true);
    stayIn(NEAR);
    paused.pause();
    stayIn(FAR);
    stopped.stop();
    disposed.dispose();
    stayIn(NEAR);
    expect(groups.map(({ isPlaying }) => Boolean(isPlaying))).toEqual([true, false, false, false, false]);
  });

  test("that also moves something else plays on", () => {
    const { stage, arm, enabler, stayIn } = robotInFirstRoom();
    const shared = slide([arm, stage.node("crate 5")], "z", 1).play(true);
    stayIn(FAR);
    expect([enabler.isPaused, shared.isPlaying]).toEqual([true, true]);
  });

  test.each(["disposing the enabler", "clearing the level"])("is resumed by %s", (how) => {
    const { manager, arm, enabler, stayIn } = robotInFirstRoom();
    const group = slide([arm], "z", 1).play(true);
    stayIn(FAR);
    expect(group.isPlaying).toBe(false);
    if (how === "clearing the level") manager.clear();
    else enabler.dispose();
    stayIn(FAR);
    expect(group.isPlaying).toBe(true);
  });
});

describe("a particle system", () => {
  test("keeps its particles where they are out of play, while others go on", () => {
    const { stage, arm, stayIn } = robotInFirstRoom();
    const [own, other] = [spray(stage.scene, arm), spray(stage.scene, stage.mesh("crate 0"))];
    own.updateSpeed = 0.02;
    const places = () => own.particles.map(({ position }) => position.asArray());
    stayIn(NEAR);
    stayIn(FAR, 1);
    const [paused, otherCount] = [places(), other.getActiveCount()];
    stayIn(FAR);
    expect(paused.length).toBeGreaterThan(0);
    expect(places()).toEqual(paused);
    expect(other.getActiveCount()).toBeGreaterThan(otherCount);
    stayIn(NEAR);
    expect(own.getActiveCount()).toBeGreaterThan(paused.length);
    expect(own.updateSpeed).toBe(0.02);
  });

  test("keeps a speed that the user gave it meanwhile", () => {
    const { stage, arm, stayIn } = robotInFirstRoom();
    const system = spray(stage.scene, arm);
    stayIn(FAR);
    system.updateSpeed = 0.5;
    stayIn(NEAR);
    expect(system.updateSpeed).toBe(0.5);
  });
});

test("kinds that are switched off are left running", () => {
  const { stage, arm, enabler, stayIn } = robotInFirstRoom({
    animationGroups: false,
    particleSystems: false,
  });
  const [group, system] = [slide([arm], "z", 1).play(true), spray(stage.scene, arm)];
  stayIn(FAR);
  expect([enabler.isPaused, group.isPlaying, system.updateSpeed > 0]).toEqual([true, true, true]);
});

describe("a Havok body", () => {
  let havok: unknown;
  beforeAll(async () => {
    const file = createRequire(import.meta.url).resolve("@babylonjs/havok/lib/esm/HavokPhysics.wasm");
    havok = await HavokPhysics({ wasmBinary: new Uint8Array(readFileSync(file)).buffer });
  });

  function driftingRobot(options?: VisibilityEnablerOptions) {
    const game = robotInFirstRoom(options);
    game.stage.scene.useConstantAnimationDeltaTime = true;
    game.stage.scene.enablePhysics(new Vector3(0, -0.5, 0), new HavokPlugin(false, havok));
    const { body } = new PhysicsAggregate(game.robot, PhysicsShapeType.BOX, { mass: 3 }, game.stage.scene);
    body.setLinearVelocity(new Vector3(0, 0, 1));
    body.setAngularVelocity(new Vector3(0, 2, 0));
    game.stayIn(NEAR);
    return { ...game, body };
  }

  test("hangs still out of play, and comes back with its velocities and mass", () => {
    const { robot, body, stayIn } = driftingRobot();
    const state = () => [...body.getLinearVelocity().asArray(), ...body.getAngularVelocity().asArray()];
    stayIn(FAR, 1);
    const held = robot.position.clone();
    expect(held.z).toBeGreaterThan(3);
    stayIn(FAR, 30);
    expect(Vector3.Distance(robot.position, held)).toBeLessThan(1e-5);
    stayIn(NEAR, 1);
    expect(state()).toEqual([0, -0.04, 1, 0, 2, 0].map((value) => expect.closeTo(value, 1)));
    stayIn(NEAR, 10);
    expect(robot.position.z).toBeGreaterThan(held.z + 0.1);
    expect(body.getLinearVelocity().y).toBeLessThan(-0.08);
    expect(body.getMassProperties().mass).toBeCloseTo(3);
  });

  test.each([PhysicsMotionType.STATIC, PhysicsMotionType.ANIMATED])("of motion type %i keeps it", (type) => {
    const { body, stayIn } = driftingRobot();
    body.setMotionType(type);
    const types = [FAR, NEAR].map((index) => (stayIn(index), body.getMotionType()));
    expect(types).toEqual([type, type]);
  });

  test("that the user took over meanwhile is left alone", () => {
    const { body, stayIn } = driftingRobot();
    stayIn(FAR);
    body.setMotionType(PhysicsMotionType.ANIMATED);
    stayIn(NEAR);
    expect(body.getMotionType()).toBe(PhysicsMotionType.ANIMATED);
  });

  test.each(["body", "robot"] as const)("does no harm if the %s is disposed while it is held", (what) => {
    const game = driftingRobot();
    game.stayIn(FAR);
    game[what].dispose();
    game.stayIn(NEAR);
    expect(game.enabler.isPaused).toBe(false);
  });

  test("drifts on if bodies are switched off", () => {
    const { robot, stayIn } = driftingRobot({ physicsBodies: false });
    stayIn(FAR, 30);
    expect(robot.position.z).toBeGreaterThan(3.4);
  });

  test("roams by itself, so it is drawn on the frame that it drifts into view", () => {
    const { stage, manager } = driftingRobot();
    const parcel = stage.mesh("crate 1");
    const { body } = new PhysicsAggregate(parcel, PhysicsShapeType.BOX, { mass: 1 }, stage.scene);
    manager.convert();
    body.setLinearVelocity(new Vector3(-15, 3, 0));
    const losses = Array.from({ length: 16 }, () => stage.lost()).flat();
    expect(stage.visible()).toContain("crate 1");
    expect([losses, manager.diagnostics]).toEqual([[], []]);
  });
});
