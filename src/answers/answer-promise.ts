/** The promise of an answer, which knows whether the handler has taken charge of its failure. */
export class AnswerPromise extends Promise<void> {
  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  #isAwaited = false;

  static following(sent: Promise<void>): AnswerPromise {
    const answer = new AnswerPromise((resolve, reject) => void sent.then(resolve, reject));
    answer.#whenFailed(() => {});
    return answer;
  }

  // oxlint-disable-next-line no-thenable -- `await` calls this, since the promise is not a native one
  override then<Done = void, Failed = never>(
    done?: ((value: void) => Done | PromiseLike<Done>) | null,
    failed?: ((reason: unknown) => Failed | PromiseLike<Failed>) | null,
  ): Promise<Done | Failed> {
    this.#isAwaited = true;
    return super.then(done, failed);
  }

  /** Waits for the answer, and fails only if nobody else has been told. */
  finished(): Promise<void> {
    return this.#whenFailed((error) => {
      if (!this.#isAwaited) throw error;
    });
  }

  #whenFailed(failed: (error: unknown) => void): Promise<void> {
    return super.then(undefined, failed);
  }
}
