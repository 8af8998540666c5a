// Each library behind one small interface. A process loads one of them, so these calls are inlined.

const viaValue = {
  read: (node) => node.value,
  write: (node, value) => void (node.value = value),
};

/** For a library without operators: the same arithmetic, with one computed for each operator. */
function operatorsFrom({ computed, read }) {
  return {
    plus: (a, n) => computed(() => read(a) + n),
    minus: (a, n) => computed(() => read(a) - n),
    times: (a, n) => computed(() => read(a) * n),
    rem: (a, n) => computed(() => read(a) % n),
    sum: (a, b) => computed(() => read(a) + read(b)),
    product: (a, b) => computed(() => read(a) * read(b)),
    above: (a, n) => computed(() => read(a) > n),
    choose: (test, a, b) => computed(() => (read(test) ? read(a) : read(b))),
  };
}

const withOperators = (library) => ({ ...library, ...operatorsFrom(library) });

export const OURS = "signified-ts";

export const libraries = {
  async [OURS]() {
    const { signal, computed, effect, reactive } = await import("signified-ts");
    return {
      ...viaValue,
      signal,
      computed,
      effect,
      reactive,
      stop: (running) => running.dispose(),
      plus: (a, n) => a.add(n),
      minus: (a, n) => a.sub(n),
      times: (a, n) => a.mul(n),
      rem: (a, n) => a.rem(n),
      sum: (a, b) => a.add(b),
      product: (a, b) => a.mul(b),
      above: (a, n) => a.gt(n),
      choose: (test, a, b) => test.where(a, b),
    };
  },

  async alien() {
    const { signal, computed, effect } = await import("alien-signals");
    return withOperators({
      signal,
      computed,
      effect,
      read: (node) => node(),
      write: (node, value) => node(value),
      stop: (dispose) => dispose(),
    });
  },

  async preact() {
    const { signal, computed, effect } = await import("@preact/signals-core");
    return withOperators({ ...viaValue, signal, computed, effect, stop: (dispose) => dispose() });
  },

  async vue() {
    const { shallowRef, computed, effect, stop, reactive } = await import("@vue/reactivity");
    return withOperators({ ...viaValue, signal: shallowRef, computed, effect, stop, reactive });
  },

  async mobx() {
    const { autorun, configure, observable } = await import("mobx");
    configure({ enforceActions: "never" });
    return { effect: autorun, reactive: observable, stop: (dispose) => dispose() };
  },
};
