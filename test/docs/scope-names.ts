/** The keys of the scope, which can itself be loaded only in a browser. */
export const SCOPE_NAMES = `
  AppendSceneAsync RoomManager saveLevel Vector2 Vector3 VisibilityEnabler VisibilityNotifier
  onProgress show draw playMusic stopRain wake wave
  node hallNode kitchenNode doorNode wallNode wall guard robot skybox room from to group
  scene manager managerOfTheNewExport originalBytes options sun viewProjection`
  .trim()
  .split(/\s+/);
