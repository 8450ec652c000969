// A run of the model in which the user picks each move.
import { isUnknownName, type Move, type Requester, type Step } from "../server/protocol";

export class Simulation {
  /** The moves from the last step, as of the last `update`. */
  moves: Move[] = [];
  private readonly startLength: number;

  /** `steps` lead to the state to start from; with none, that is the initial state. */
  constructor(
    private readonly server: Requester,
    private readonly model: { uri: string; root?: string },
    readonly steps: Step[] = [],
  ) {
    this.startLength = Math.max(steps.length, 1);
  }

  /** Fetches the moves. If an edit has removed the present state, it goes back to one that is left. */
  async update(): Promise<void> {
    for (;;) {
      const last = this.steps.at(-1);
      try {
        const { from, moves } = await this.server.request("gradus/moves", {
          ...this.model,
          state: last?.state,
        });
        if (last !== this.steps.at(-1)) continue;
        if (!last) this.steps.push({ ...from, offset: "0", part: 0 });
        this.moves = moves;
        return;
      } catch (error) {
        if (!last || !isUnknownName(error)) throw error;
        this.steps.pop();
      }
    }
  }

  take(index: number): void {
    const move = this.moves[index];
    const last = this.steps.at(-1);
    if (!move || !last) return;
    const offset = String(BigInt(last.offset) + 1n);
    this.steps.push({ ...move.target, transition: move.transition, offset, part: 0 });
    this.moves = [];
  }

  back(): void {
    this.keep(Math.max(this.steps.length - 1, 1));
  }

  restart(): void {
    this.keep(this.startLength);
  }

  private keep(length: number): void {
    this.steps.splice(length);
    this.moves = [];
  }
}
