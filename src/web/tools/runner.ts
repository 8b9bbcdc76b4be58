/** Starts, follows and cancels one view's jobs, and keeps each job's last answer. */
import { make } from "../dom.js";
import type { Jobs, Reply, Request } from "./jobs.js";

export type Answer<T> = { result: T } | { error: string } | "working" | "cancelled";

const DOING: Record<keyof Jobs, string> = {
  info: "Checking the data",
  rank: "Fitting each model in each form",
  crosstalk: "Sweeping",
  leastCrosstalk: "Looking for the least crosstalk",
  meetTargets: "Looking for values that meet the targets",
  learn: "Fitting all cases with one circuit",
  tune: "Working out the cell",
};

const NO_WORKER = "The work could not start. Serve this page over HTTP, and reload it.";

export class Runner {
  private readonly status = make("span", { role: "status" });
  private readonly bar = make("progress", { ariaLabel: "Working" });
  private readonly action = make("button", { type: "button" });
  readonly element = make("div", { className: "tool-progress", hidden: true }, this.bar, this.action, this.status);
  private readonly answers = new Map<keyof Jobs, { key: string; answer: Answer<unknown> }>();
  /** Data is told apart by which array it is, since it may be too long to compare. */
  private readonly arrays = new WeakMap<Float64Array, number>();
  private arraysSeen = 0;
  private readonly onAnswer: () => void;
  private worker?: Worker;
  private running?: keyof Jobs;

  constructor(onAnswer: () => void) {
    this.onAnswer = onAnswer;
  }

  /** Starts the job, unless it has been started with these inputs. */
  ask<Job extends keyof Jobs>(job: Job, inputs: Parameters<Jobs[Job]>): Answer<ReturnType<Jobs[Job]>> {
    const key = JSON.stringify(inputs, (_, value) => (value instanceof Float64Array ? this.numberOf(value) : value));
    if (this.answers.get(job)?.key !== key) this.start({ job, inputs }, key);
    const answer = this.answers.get(job)?.answer;
    if (answer === "cancelled") this.offerAgain(job);
    return answer as Answer<ReturnType<Jobs[Job]>>;
  }

  /** Ends the job whose answer nobody waits for any more. */
  stop(): void {
    this.element.hidden = true;
    if (!this.running) return;
    this.worker?.terminate();
    this.answers.delete(this.running);
    this.worker = this.running = undefined;
  }

  private numberOf(array: Float64Array): number | undefined {
    if (!this.arrays.has(array)) this.arrays.set(array, this.arraysSeen++);
    return this.arrays.get(array);
  }

  private start(request: Request, key: string): void {
    const { job } = request;
    const settle = (answer: Answer<unknown>): void => {
      this.running = undefined;
      this.element.hidden = answer !== "cancelled";
      this.answers.set(job, { key, answer });
      this.onAnswer();
    };
    const abandon = (answer: Answer<unknown>): void => {
      this.stop();
      settle(answer);
    };
    this.stop();
    this.running = job;
    this.answers.set(job, { key, answer: "working" });
    this.worker ??= new Worker("tools-worker.js");
    this.worker.onerror = () => abandon({ error: NO_WORKER });
    this.worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
      if ("step" in reply) this.status.textContent = `${DOING[job]}. ${reply.step}`;
      else settle(reply);
    };
    this.worker.postMessage(request);
    this.show(`${DOING[job]}…`, "Cancel", () => abandon("cancelled"));
  }

  private offerAgain(job: keyof Jobs): void {
    this.stop();
    this.show("Cancelled.", "Start again", () => {
      this.answers.delete(job);
      this.onAnswer();
    });
  }

  private show(status: string, label: string, action: () => void): void {
    this.element.hidden = false;
    this.bar.hidden = !this.running;
    this.status.textContent = status;
    Object.assign(this.action, { textContent: label, onclick: action });
  }
}
