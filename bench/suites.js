import { closures } from "./workloads/closures.js";
import { creation, fluent } from "./workloads/fluent.js";
import { wrapping, writing } from "./workloads/objects.js";

const GRAPHS = ["alien", "preact", "vue"];
const STORES = ["vue", "mobx"];

/** The comparisons with peers. Each ratio is ours over the fastest peer. */
export const suites = {
  fluent: {
    title: "Updating fluent chains, against one computed per operator",
    workloads: fluent,
    peers: GRAPHS,
  },
  closures: {
    title: "Closures through `computed` and `effect`",
    workloads: closures,
    peers: GRAPHS,
  },
  creation: {
    title: "Creating a chain and reading it once",
    workloads: creation,
    peers: GRAPHS,
  },
  wrapping: { title: "Wrapping rows", workloads: wrapping, peers: STORES },
  writing: {
    title: "Writing a field through a view",
    workloads: writing,
    peers: STORES,
  },
};
