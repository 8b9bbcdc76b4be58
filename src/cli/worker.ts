/** What a thread of the pool does with a batch of inputs. */
import { type Job, type Row, rowsOf } from "./jobs.js";

export function work({ files, job }: { files: string[]; job: Job }): Row[] {
  return files.flatMap((file) => rowsOf(file, job));
}
