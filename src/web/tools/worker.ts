/** Runs the further views' jobs off the page's thread. The page cancels one by ending this worker. */
import { messageOf } from "../../network/errors.js";
import { jobsWith, type Reply, type Request } from "./jobs.js";

function reply(message: Reply): void {
  postMessage(message);
}

addEventListener("message", ({ data: { job, inputs } }: MessageEvent<Request>) => {
  try {
    reply({ result: Reflect.apply(jobsWith((step) => reply({ step }))[job], undefined, inputs) });
  } catch (error) {
    reply({ error: messageOf(error) });
  }
});
