// Which object contains which, so that an edit reaches the readers of the objects around it.

import { ValueNode } from "../../graph/nodes.js";
import { graph, isJournalling } from "../../graph/state.js";
import { touch } from "../../graph/write.js";
import { contains } from "../slots.js";
import type { ListEdit, Trail } from "./trail.js";

export function createCell(): ValueNode {
  return new ValueNode(undefined, undefined, undefined);
}

/** Changes with every edit to any object. */
export const anyEdit: ValueNode = createCell();
export const UNEDITED: number = anyEdit.version;

/** What one walk of a large object found, so that code can get it raw again without another. */
export interface Survey {
  readonly root: Place;
  /** The places in it that have readers, or containers outside it. */
  readonly observed: Set<Place>;
  /** The objects that are known to lead to the root, and so reach all of it too. */
  readonly hubs: WeakSet<object>;
  /** The clock when code last had the object raw. Everything in it counts as edited then. */
  editedAt: number;
  /** How many more times it may stand in for a walk. */
  uses: number;
  /** `strangers.count` when it was made. */
  readonly strangers: number;
}

/**
 * Counts the objects outside all surveys that have gained a reader. Any of them may have come into
 * a surveyed object unseen. Until there is a survey, nothing is counted.
 */
export const strangers = { count: 0, areCounted: false };

/** With this many containers, an object looks for some to forget. */
const CROWD = 8;

/** Marks the places that one change has reached, so that cyclic data ends the walk. */
let wave = 0;

/** Where one object stands among the others, and when it was last edited inside. */
export class Place {
  readonly raw: object;
  /** Changes with anything in this object, at any depth. */
  contents: ValueNode | undefined = undefined;
  /** No index can find what is inside it, so its children learn of it as they are read. */
  hidesChildren: boolean = false;
  survey: Survey | undefined = undefined;
  /** For a list that is read edit by edit. It is dropped when an edit may have gone by unnoted. */
  trail: Trail | undefined = undefined;
  /** How often it has been searched for an edit, for want of an index. */
  searches: number = 0;
  private indexedAt: number = 0;
  /** The latest edit inside it that `contents` did not see: it had none, or no index led here. */
  private editedUnseenAt: number = UNEDITED;
  /** The container that this object last entered. */
  private parent: Place | undefined = undefined;
  /** Its other containers. Weak, or an element would keep every array that it was ever in. */
  private otherParents: Set<WeakRef<Place>> | undefined = undefined;
  private weakSelf: WeakRef<Place> | undefined = undefined;
  /** It may have left a container. Finding out costs a search, so that waits for its next change. */
  private mayBeDetached: boolean = false;
  /** It may be in `parent` more than once. */
  private mayRepeat: boolean = false;
  private hasHadReader: boolean = false;
  private reachedIn: number = 0;

  constructor(raw: object) {
    this.raw = raw;
  }

  /** Every object inside it, at any depth, knows its containers. */
  get isIndexed(): boolean {
    return this.indexedAt > (this.survey?.editedAt ?? 0);
  }

  set isIndexed(isIndexed: boolean) {
    this.indexedAt = isIndexed ? graph.clock : 0;
    if (!isIndexed) this.trail = undefined;
  }

  noteInTrail(edit: ListEdit): void {
    if (!this.trail!.add(edit)) this.trail = undefined;
  }

  /** The clock at the latest edit inside it that it knows of: all of them, once it is indexed. */
  get editedAt(): number {
    return Math.max(this.contents?.version ?? 0, this.editedUnseenAt, this.survey?.editedAt ?? 0);
  }

  /** The cell that every edit inside it touches. */
  contentsCell(): ValueNode {
    if (this.contents === undefined) this.noteReader();
    return (this.contents ??= createCell());
  }

  noteReader(): void {
    if (this.survey?.uses) this.survey.observed.add(this);
    else if (!this.hasHadReader) strangers.count++;
    this.hasHadReader = true;
  }

  /** Leaves its last survey, and keeps what that knew. */
  joinSurvey(survey: Survey): void {
    if (this.survey !== undefined) {
      if (!this.isIndexed) this.indexedAt = 0;
      this.editedUnseenAt = Math.max(this.editedUnseenAt, this.survey.editedAt);
      this.survey.uses = 0;
    }
    this.survey = survey;
  }

  /** Whether an edit to it concerns anybody who does not look at it through its survey. */
  isSeenFromOutside(): boolean {
    const parents: Place[] = [];
    this.collectParents(parents);
    return this.contents !== undefined || parents.some(({ survey }) => survey !== this.survey);
  }

  /** Wakes the readers of everything inside these objects, and inside those around them. */
  static edited(places: Place[]): void {
    Place.climb(places, Place.noteEdit, true);
    touch(anyEdit);
  }

  /** With no reader yet, the time is noted for a sentinel to find: in a cell, if it may be undone. */
  private static noteEdit(place: Place): true {
    if (place.contents === undefined && !isJournalling()) place.editedUnseenAt = ++graph.clock;
    else touch((place.contents ??= createCell()));
    if (place.otherParents !== undefined) place.shedIdleParents(place.otherParents);
    return true;
  }

  /** Tells the containers of edits that were made before this object knew them. */
  passOnEditTime(): void {
    const time = this.editedAt;
    Place.climb([this], (place) => {
      // The cell of its contents does not count here, since a rollback may take that back.
      const isNews = place.editedUnseenAt < time;
      if (isNews) place.editedUnseenAt = time;
      return isNews || place === this;
    });
  }

  /** Empties `open`, visiting its places and their containers. It goes on where `visit` gives true. */
  static climb(open: Place[], visit: (place: Place) => boolean, isEdit: boolean = false): void {
    const thisWave = ++wave;
    for (let place = open.pop(); place !== undefined; place = open.pop()) {
      if (place.reachedIn === thisWave) continue;
      place.reachedIn = thisWave;
      if (!visit(place) || !(place.parent ?? place.otherParents)) continue;
      let at = open.length;
      place.collectParents(open);
      for (; isEdit && at < open.length; at++) {
        if (open[at].trail !== undefined) open[at].noteInTrail({ element: place.raw });
      }
    }
  }

  /** Notes that `parent` holds this object. */
  enter(parent: Place): void {
    const former = this.parent;
    this.mayRepeat ||= former === parent;
    if (former === parent) return;
    this.parent = parent;
    if (this.survey !== parent.survey) this.survey?.observed.add(this);
    if (former === undefined) return;
    const others = (this.otherParents ??= new Set());
    const { size } = others;
    others.add((former.weakSelf ??= new WeakRef(former)));
    // Sweeping at each power of two keeps the cost for each container constant.
    if (others.size > size && (size & (size + 1)) === 0) {
      others.forEach((ref) => ref.deref() ?? others.delete(ref));
    }
  }

  /** Notes that one slot of `parent` no longer holds this object. */
  leave(parent: Place): void {
    const wasOnlyPlace = this.parent === parent && !this.mayRepeat && !this.otherParents;
    if (wasOnlyPlace) this.parent = undefined;
    else this.mayBeDetached = true;
  }

  /**
   * An object that outlives copy after copy of its container would climb through them all. So those
   * that nothing holds or watches lose their index, after a last report; a reader would rebuild it.
   */
  private shedIdleParents(others: Set<WeakRef<Place>>): void {
    if (others.size < CROWD || this.hidesChildren || isJournalling()) return;
    for (const ref of others) {
      const parent = ref.deref();
      if (parent === undefined || parent === this.parent || parent.contents?.subs) continue;
      if (parent.parent !== undefined || parent.otherParents?.size) continue;
      others.delete(ref);
      parent.isIndexed = false;
      Place.noteEdit(parent);
    }
  }

  private isHeldBy(parent: Place | undefined): parent is Place {
    return parent !== undefined && (!this.mayBeDetached || contains(parent.raw, this.raw));
  }

  private collectParents(into: Place[]): void {
    if (this.isHeldBy(this.parent)) into.push(this.parent);
    else this.parent = undefined;
    for (const ref of this.otherParents ?? []) {
      const parent = ref.deref();
      if (this.isHeldBy(parent)) into.push(parent);
      else this.otherParents!.delete(ref);
    }
    this.mayBeDetached = false;
  }
}
