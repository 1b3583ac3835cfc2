import type { Reply, Request } from "../protocol.js";
import { Session } from "./session.js";

/** A worker's global, which the Node types that this folder is checked with do not have. */
declare function addEventListener(
  type: "message",
  listener: (event: { data: Request; ports: { postMessage(reply: Reply): void }[] }) => void,
): void;

const session = new Session();

/** Loading is asynchronous, and the calls that follow it must see its data. */
let queue = Promise.resolve();

addEventListener("message", ({ data, ports: [port] }) => {
  queue = queue.then(async () => port.postMessage(await session.answer(data)));
});
