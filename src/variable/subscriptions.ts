import { EffectNode } from "../graph/effect.js";
import type { Producer } from "../graph/nodes.js";
import { currentOwner, runOwnedBy, stoppable } from "../graph/owner.js";
import { reportRejection } from "../graph/rejections.js";
import { type AnyFunction, isFunction, isHandle, isObject, reject } from "../graph/values.js";
import type { Subscription } from "./observers.js";
import { readValue } from "./node-info.js";
import { runGuarded } from "./result.js";

interface AnyObserver {
  update?: () => void;
  next?: (value: unknown) => void;
  error?: (error: unknown) => void;
}

const subscriptions = new WeakMap<Producer, Map<Subscription, unknown>>();

function subscriptionsOf(node: Producer, observer: unknown): Subscription[] {
  return [...(subscriptions.get(node) ?? [])].flatMap(([found, its]) =>
    its === observer ? found : [],
  );
}

/** Made apart from the observer, so that a subscription that has ended does not keep that. */
function subscriptionTo(effect: EffectNode): Subscription {
  const stop = (): void => effect.dispose();
  return Object.assign(() => stop(), { unsubscribe: stop }, stoppable(stop));
}

/** `onEnd` hears of the end of the subscription, also when its owner ends it. */
export function subscribe(node: Producer, given: unknown, onEnd?: () => void): Subscription {
  if (isHandle(given)) throw new TypeError("A handle is no observer; use observer.observe(source)");
  const observer = (isFunction(given) ? { next: given } : given) as AnyObserver;
  if (!isObject(observer) || !(observer.next ?? observer.update ?? observer.error)) {
    reject("An observer", "a function, or have update() or next()", given);
  }
  const wantsValues = observer.next !== undefined || observer.update === undefined;
  const [existing] = wantsValues ? [] : subscriptionsOf(node, given);
  if (existing !== undefined) return existing;

  // What an observer makes outlives the call: RxJS subscribes to inner streams from `next`.
  const owner = currentOwner();
  let isFirst = true;
  const effect: EffectNode = new EffectNode((onCleanup) => {
    onCleanup(() => effect.disposed && end());
    const outcome = runGuarded(() => readValue(node));
    const isChange = !isFirst;
    isFirst = false;
    const tell = (callback: AnyFunction | undefined, ...args: unknown[]): void => {
      const result = callback && runOwnedBy(owner, () => callback.apply(observer, args));
      if (result !== undefined) reportRejection(effect, callback!, result);
    };
    if (!wantsValues) tell(isChange ? observer.update : undefined);
    else if (outcome.ok) tell(observer.next, outcome.value);
    else if (observer.error === undefined) throw outcome.error;
    else tell(observer.error, outcome.error);
  });
  const subscription = subscriptionTo(effect);
  const all = subscriptions.get(node) ?? new Map<Subscription, unknown>();
  const end = (): void => {
    all.delete(subscription);
    onEnd?.();
  };
  subscriptions.set(node, all.set(subscription, given));
  effect.start();
  return subscription;
}

export function unsubscribe(node: Producer, observer: unknown): void {
  subscriptionsOf(node, observer).forEach((subscription) => subscription.unsubscribe());
}
