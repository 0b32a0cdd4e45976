import type { ReactElement } from "react";
import { SettingRows } from "../rows/setting-rows.js";
import type { Session } from "../session.js";

/** Where the depth limit starts when it is switched on: deep enough that little vanishes at once. */
const FIRST_DEPTH_LIMIT = 16;

export function OptionRows({ session }: { session: Session }): ReactElement {
  const { manager, editor } = session;
  return (
    <SettingRows
      session={session}
      kind="manager"
      values={manager.options}
      fallbacks={{ portalDepthLimit: FIRST_DEPTH_LIMIT }}
      onChange={(changes) => editor.setOptions(changes)}
    />
  );
}
