// A B-tree that counts, and whose items know their leaves.
//
// A row is edited in place, so by the time that we hear of it, its old sort value is gone, and no
// search could find it. Here an item is taken out, and asked for its position, with no comparison.

/** A node is split in two when it grows past this. It is only removed when it is empty. */
const WIDTH = 64;

export interface TreeItem {
  /** The leaf that holds it, while it is in a tree. */
  parent: TreeNode | undefined;
}

export class TreeNode {
  parent: TreeNode | undefined = undefined;
  /** The number of items below it. */
  size: number = 0;

  constructor(
    readonly isLeaf: boolean,
    readonly children: TreeItem[],
  ) {
    for (const child of children) {
      child.parent = this;
      this.size += this.weigh(child);
    }
  }

  weigh(child: TreeItem): number {
    return this.isLeaf ? 1 : (child as TreeNode).size;
  }
}

function firstItemOf(child: TreeItem): TreeItem {
  let first = child;
  while (first instanceof TreeNode) first = first.children[0];
  return first;
}

function packed(children: TreeItem[], isLeaf: boolean): TreeNode {
  if (children.length <= WIDTH) return new TreeNode(isLeaf, children);
  const nodes: TreeNode[] = [];
  for (let at = 0; at < children.length; at += WIDTH / 2)
    nodes.push(new TreeNode(isLeaf, children.slice(at, at + WIDTH / 2)));
  return packed(nodes, false);
}

export class Tree<Item extends TreeItem> {
  private root: TreeNode;

  /** It takes the array `items` over. `compare` never finds two items equal. */
  constructor(
    private readonly compare: (a: Item, b: Item) => number,
    items: Item[] = [],
  ) {
    this.root = packed(items.sort(compare), true);
  }

  get size(): number {
    return this.root.size;
  }

  insert(item: Item): void {
    let node = this.root;
    while (!node.isLeaf)
      node = node.children[Math.max(0, this.countBefore(item, node) - 1)] as TreeNode;
    node.children.splice(this.countBefore(item, node), 0, item);
    item.parent = node;
    for (let above: TreeNode | undefined = node; above; above = above.parent) above.size++;
    while (node.children.length > WIDTH) node = this.split(node);
  }

  remove(item: Item): void {
    let gone: TreeItem | undefined = item;
    for (let node = item.parent; node !== undefined; node = node.parent) {
      if (gone !== undefined) node.children.splice(node.children.indexOf(gone), 1);
      gone = --node.size === 0 ? node : undefined;
    }
    item.parent = undefined;
    if (gone === this.root) this.root = new TreeNode(true, []);
  }

  /** -1 if it is in no tree. */
  indexOf(item: Item): number {
    let index = item.parent === undefined ? -1 : 0;
    for (let child: TreeItem = item; child.parent !== undefined; child = child.parent) {
      const node = child.parent;
      for (let at = 0; node.children[at] !== child; at++) index += node.weigh(node.children[at]);
    }
    return index;
  }

  slice(from: number, to: number): Item[] {
    const items: TreeItem[] = [];
    const collect = (node: TreeNode, start: number): void => {
      for (let at = 0, position = start; at < node.children.length && position < to; at++) {
        const child = node.children[at];
        const end = position + node.weigh(child);
        if (end > from && node.isLeaf) items.push(child);
        else if (end > from) collect(child as TreeNode, position);
        position = end;
      }
    };
    collect(this.root, 0);
    return items as Item[];
  }

  /** How many of the children of `node` start before `item`. */
  private countBefore(item: Item, { children }: TreeNode): number {
    let [low, high] = [0, children.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.compare(firstItemOf(children[middle]) as Item, item) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Gives the parent, which has one more child. */
  private split(node: TreeNode): TreeNode {
    const parent = node.parent ?? (this.root = new TreeNode(false, [node]));
    const sibling = new TreeNode(node.isLeaf, node.children.splice(WIDTH / 2));
    node.size -= sibling.size;
    sibling.parent = parent;
    parent.children.splice(parent.children.indexOf(node) + 1, 0, sibling);
    return parent;
  }
}
