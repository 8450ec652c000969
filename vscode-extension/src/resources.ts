interface Disposable {
  dispose(): unknown;
}

/** A base for objects that hold listeners, views or decorations until they are disposed. */
export class Resources {
  private readonly owned: Disposable[] = [];

  protected own<T extends Disposable>(resource: T): T {
    this.owned.push(resource);
    return resource;
  }

  dispose(): void {
    for (const resource of this.owned.splice(0).reverse()) resource.dispose();
  }
}
