import { Session } from "node:inspector/promises";
import type { HeapProfiler } from "node:inspector";

type ProfileNode = HeapProfiler.SamplingHeapProfileNode;

/** Bytes that core's functions, and the built-ins that they call, allocate during some work; by function. */
export async function allocatedByCore(work: () => void): Promise<Map<string, number>> {
  const session = new Session();
  session.connect();
  const options = {
    samplingInterval: 8,
    includeObjectsCollectedByMinorGC: true,
    includeObjectsCollectedByMajorGC: true,
  };
  await session.post("HeapProfiler.startSampling", options);
  work();
  const { profile } = await session.post("HeapProfiler.stopSampling");
  session.disconnect();

  const bytes = new Map<string, number>();
  const visit = ({ callFrame, selfSize, children }: ProfileNode, caller: string | null): void => {
    const isBuiltIn = callFrame.url === "" || callFrame.url.startsWith("node:");
    const owner = callFrame.url.includes("plugin-core") ? callFrame.functionName : isBuiltIn ? caller : null;
    if (owner !== null && selfSize > 0) bytes.set(owner, (bytes.get(owner) ?? 0) + selfSize);
    for (const child of children) visit(child, owner);
  };
  visit(profile.head, null);
  return bytes;
}
