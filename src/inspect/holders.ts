// From an edit inside an object to the handles whose value that object is.
//
// An edit touches the contents cell of its object, and of each object around that. So it is enough
// to know which nodes hold the object that a cell stands for.

import { Failure, type Producer } from "../graph/nodes.js";
import { isObject } from "../graph/values.js";
import { contentsCellOf } from "../objects/index.js";

/** Weak, since an object may outlive its handles. */
type Group = Set<WeakRef<Producer>>;

interface Membership {
  readonly ref: WeakRef<Producer>;
  group: Group | undefined;
}

export class Holders {
  private readonly byObject = new WeakMap<object, Group>();
  private readonly byCell = new WeakMap<Producer, Group>();
  private readonly memberships = new WeakMap<Producer, Membership>();
  private readonly sweeper = new FinalizationRegistry<Membership>(({ ref, group }) =>
    group?.delete(ref),
  );

  /** Files `node` under its cached value, and no longer under an earlier one. */
  file(node: Producer): void {
    const { value } = node;
    const group = isObject(value) && !(value instanceof Failure) ? this.groupOf(value) : undefined;
    if (group === this.memberships.get(node)?.group) return;
    const membership = this.membershipOf(node);
    membership.group?.delete(membership.ref);
    membership.group = group?.add(membership.ref);
  }

  /** The nodes filed under the object that `cell` stands for, if it stands for one. */
  behind(cell: Producer): Producer[] {
    return [...(this.byCell.get(cell) ?? [])].flatMap((ref) => ref.deref() ?? []);
  }

  private groupOf(raw: object): Group {
    if (!this.byObject.has(raw)) {
      const group: Group = new Set();
      this.byObject.set(raw, group);
      this.byCell.set(contentsCellOf(raw), group);
    }
    return this.byObject.get(raw)!;
  }

  private membershipOf(node: Producer): Membership {
    if (!this.memberships.has(node)) {
      const membership = { ref: new WeakRef(node), group: undefined };
      this.memberships.set(node, membership);
      this.sweeper.register(node, membership);
    }
    return this.memberships.get(node)!;
  }
}
