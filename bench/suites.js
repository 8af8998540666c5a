import { closures } from "./workloads/closures.js";
import { byHand, creation, fluent } from "./workloads/fluent.js";
import { wrapping, writing, writingMembers } from "./workloads/objects.js";

const GRAPHS = ["alien", "preact", "vue"];
const STORES = ["vue", "mobx"];

/** The comparisons with peers. A target bounds the geometric mean of ours over the fastest peer. */
export const suites = {
  fluent: {
    title: "Updating fluent chains, against one computed per operator",
    workloads: fluent,
    peers: GRAPHS,
    target: 0.5,
  },
  closures: {
    title: "Closures through `computed` and `effect`",
    workloads: closures,
    peers: GRAPHS,
    target: 1,
  },
  creation: {
    title: "Creating a chain and reading it once",
    workloads: creation,
    peers: GRAPHS,
    target: 1,
  },
  "by-hand": {
    title: "A fluent chain, against one hand-written computed",
    workloads: byHand,
    peers: GRAPHS,
  },
  wrapping: { title: "Wrapping rows", workloads: wrapping, peers: STORES, target: 1 },
  writing: {
    title: "Writing a field through a view",
    workloads: writing,
    peers: STORES,
    target: 1,
  },
  members: {
    title: "Writing a field through members",
    workloads: writingMembers,
    peers: STORES,
    target: 1,
  },
};
