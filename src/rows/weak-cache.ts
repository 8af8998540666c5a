import { isObjectOrFunction } from "../graph/values.js";

/** Gives the same object for a key for as long as anybody holds that object. */
export class WeakCache<Value extends object> {
  private readonly byPrimitive: Map<unknown, WeakRef<Value>> = new Map();
  /** A key that is an object may lead back to its value, and must not be held. */
  private readonly byObject: WeakMap<object, WeakRef<Value>> = new WeakMap();
  private readonly sweeper: FinalizationRegistry<unknown> = new FinalizationRegistry((key) => {
    if (this.byPrimitive.get(key)?.deref() === undefined) this.byPrimitive.delete(key);
  });

  constructor(private readonly create: (key: unknown) => Value) {}

  get(key: unknown): Value {
    const isObject = isObjectOrFunction(key);
    let value = (isObject ? this.byObject.get(key) : this.byPrimitive.get(key))?.deref();
    if (value !== undefined) return value;
    value = this.create(key);
    if (isObject) {
      this.byObject.set(key, new WeakRef(value));
    } else {
      this.byPrimitive.set(key, new WeakRef(value));
      this.sweeper.register(value, key);
    }
    return value;
  }
}
