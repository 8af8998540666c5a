import { Subject, of } from "rxjs";
import { expectTypeOf } from "vitest";
import {
  type ReadonlyResource,
  type Resource,
  type ResourceStatus,
  type Result,
  asyncComputed,
  combineAsync,
  debounce,
  effectOnce,
  keepAlive,
  reactive,
  resource,
  retry,
  retrySync,
  runGuardedAsync,
  signal,
  streamComputed,
  throttle,
  toAsyncIter,
  watch,
} from "../../src/index.js";

interface User {
  id: number;
  name: string;
}
declare function fetchUser(id: number, signal?: AbortSignal): Promise<User>;

const count = signal(1);
const maybeId = signal<number | undefined>(undefined);
const person = signal({ name: "Ada" });
const form = reactive({ query: "", value: 1 });

// ---- watch

watch(count, (now, before) => expectTypeOf([now, before]).toEqualTypeOf<number[]>());
watch(person.name, (now) => expectTypeOf(now).toEqualTypeOf<string>());
watch(
  () => count.gt(1),
  (now) => expectTypeOf(now).toEqualTypeOf<boolean>(),
);
watch(form, (now) => expectTypeOf(now.query).toEqualTypeOf<string>());
watch(count, (_, before) => expectTypeOf(before).toEqualTypeOf<number | undefined>(), {
  immediate: true,
});
const watcher = watch(count, () => {}, { equals: (a, b) => Math.abs(a - b) < 1 });
expectTypeOf(watcher.ignoreUpdates(() => "result")).toEqualTypeOf<string>();
// @ts-expect-error a number is not reactive
watch(count.value, () => {});
// @ts-expect-error the callback takes the wrong type
watch(count, (now: string) => now);

effectOnce((onCleanup) => onCleanup(() => {})).dispose();
keepAlive(count.add(1)).dispose();

// ---- resources

const user = resource({
  params: maybeId,
  loader: ({ params, signal, previousStatus }) => {
    expectTypeOf(params).toEqualTypeOf<number>();
    expectTypeOf(previousStatus).toEqualTypeOf<ResourceStatus>();
    return fetchUser(params, signal);
  },
  retry: { attempts: 2 },
});
expectTypeOf(user).toEqualTypeOf<Resource<User>>();
expectTypeOf(user.data.value).toEqualTypeOf<User | undefined>();
expectTypeOf(user.data.name.toUpperCase().orElse("…").value).toEqualTypeOf<string>();
expectTypeOf(user.ready()).toEqualTypeOf<Promise<User>>();
if (user.hasValue()) expectTypeOf(user.data.value).toExtend<User>();
else user.reload();

const snapshot = user.snapshot.value;
if (snapshot.status === "resolved") expectTypeOf(snapshot.data).toEqualTypeOf<User>();
if (snapshot.status === "error") expectTypeOf(snapshot.data).toEqualTypeOf<User | undefined>();

const byGetter = resource({
  params: () => (count.value > 0 ? { id: count.value } : undefined),
  loader: async ({ params }) => params.id,
});
const byMember = resource({ params: user.data.id, loader: ({ params }) => params + 1 });
const byObject = resource({ params: form, loader: async ({ params }) => params.query.length });
const once = resource({ loader: async ({ signal }) => Number(signal.aborted) });
const derived = asyncComputed(async () => count.value * 2);
expectTypeOf([byGetter, byMember, byObject, once, derived]).toEqualTypeOf<Resource<number>[]>();

// @ts-expect-error the handles are read-only
user.status.value = "idle";
// @ts-expect-error and so are their members
user.data.name.value = "Bob";
// @ts-expect-error a number is not a user
user.set(1);
// @ts-expect-error there may be no last value
user.update((last) => ({ ...last, id: last.id }));
// @ts-expect-error params must be reactive
resource({ params: 1, loader: () => 1 });
// @ts-expect-error each load has its own signal
resource({ loader: () => 1, retry: { signal: AbortSignal.abort() } });

const generated = streamComputed(async function* () {
  yield count.value;
});
expectTypeOf(generated.data.value).toEqualTypeOf<number | undefined>();
expectTypeOf(streamComputed(() => of("a")).ready()).toEqualTypeOf<Promise<string>>();
expectTypeOf(streamComputed(() => new Subject<Date>()).ready()).toEqualTypeOf<Promise<Date>>();
expectTypeOf(streamComputed(() => count).ready()).toEqualTypeOf<Promise<number>>();
const web = streamComputed(async () => new ReadableStream<string>());
expectTypeOf(web.ready()).toEqualTypeOf<Promise<string>>();
// @ts-expect-error an array is no stream
streamComputed(() => [1]);

const page = combineAsync([user, derived], (who, times) => who.name.repeat(times));
expectTypeOf(page).toEqualTypeOf<ReadonlyResource<string>>();
// @ts-expect-error a combination cannot be written
page.set("x");
// @ts-expect-error a signal is no resource
combineAsync([count], () => 1);

// ---- retry, results and time

expectTypeOf(retry(({ attempt }) => fetchUser(attempt))).toEqualTypeOf<Promise<User>>();
expectTypeOf(retrySync(() => 1)).toEqualTypeOf<number>();
// @ts-expect-error an async function needs retry
retrySync(async () => 1);
expectTypeOf(runGuardedAsync(() => fetchUser(1))).toEqualTypeOf<Promise<Result<User>>>();

const settled = debounce(person.name, 100);
expectTypeOf(settled.trim().length.value).toEqualTypeOf<number>();
expectTypeOf(throttle(() => ({ ...form }), 100).query.value).toEqualTypeOf<string>();
watch(settled, (now) => expectTypeOf(now).toEqualTypeOf<string>());
settled.dispose();
// @ts-expect-error it is read-only
settled.value = "x";
// @ts-expect-error a reactive object cannot be held back
debounce(form, 100);

for await (const now of toAsyncIter(count, { latest: true })) {
  expectTypeOf(now).toEqualTypeOf<number>();
}
