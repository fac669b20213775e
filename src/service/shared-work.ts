// Identical requests that are under way at once share one computation.
import { HttpProblem } from './problems.ts';
import { HUNG_UP } from './requester.ts';

export class SharedWork<Result> {
  private readonly underWay = new Map<string, Promise<Result>>();

  /** `joined` says that another request did the work. */
  async run(key: string, work: () => Promise<Result>): Promise<{ result: Result; joined: boolean }> {
    for (let earlier = this.underWay.get(key); earlier; earlier = this.underWay.get(key)) {
      try {
        return { result: await earlier, joined: true };
      } catch (error) {
        // If its caller hung up while it waited, the next one takes the work on.
        if (!(error instanceof HttpProblem) || error.status !== HUNG_UP) throw error;
      }
    }
    const own = work().finally(() => this.underWay.delete(key));
    this.underWay.set(key, own);
    return { result: await own, joined: false };
  }
}
