// What a save writes, key by key, into a text that other writers may have changed.

import type { Dialect } from "../dialect.js";
import { type Entry, differsOnlyInLayout } from "../format/document.js";
import { StoreError, messageOf } from "../errors.js";
import { type Registration, guardFor } from "./registration.js";
import type { SizeGuard } from "../size-guard.js";
import type { Change, StoredText } from "../saving/stored-text.js";

/** A key, and what its present value is saved as. */
interface Candidate {
  readonly registration: Registration;
  readonly own: Entry;
}

const enum Outcome {
  /** The value was edited here, and nowhere else. */
  Edit,
  /** Not edited, but the storage lacks its initial value, or has it in an older form. */
  Fill,
  /** The storage has the value already. */
  Agree,
  /** Changed or removed by another writer alone. */
  Leave,
  Conflict,
}

function outcomeOf({ registration, own }: Candidate, found: Entry | undefined): Outcome {
  const isEdited = registration.isEdited(own);
  if (found === undefined) {
    return isEdited ? Outcome.Edit : registration.isNew ? Outcome.Fill : Outcome.Leave;
  }
  // Also when both wrote the same value: two writers that each add 1 have not added 2.
  if (registration.isNews(found)) return isEdited ? Outcome.Conflict : Outcome.Leave;
  if (isEdited) return Outcome.Edit;
  return differsOnlyInLayout(own, found) ? Outcome.Agree : Outcome.Fill;
}

function conflict({ key }: Registration, remedy: string, cause?: unknown): StoreError {
  const problem = `another writer has changed it at key ${JSON.stringify(key)}; ${remedy}`;
  return new StoreError("conflict", problem, { key, cause });
}

/** An initial value gives way to another writer's, as it would have if that had come first. */
function requireLoadable(registration: Registration, found: Entry): void {
  try {
    registration.valueIn(found);
  } catch (error) {
    throw conflict(registration, `its value cannot be loaded (${messageOf(error)})`, error);
  }
}

function candidateOf(registration: Registration, guard: SizeGuard): Candidate {
  registration.validate();
  return { registration, own: registration.encode(guard) };
}

/** `judge` may be asked again, if the storage changes before the write is made. */
function save(
  candidates: readonly Candidate[],
  stored: StoredText,
  evenIfUnchanged: boolean,
  judge: (candidate: Candidate, found: Entry | undefined) => Outcome,
): void {
  let outcomes: Outcome[] = [];
  stored.update((entries) => {
    outcomes = candidates.map((it) => judge(it, entries.get(it.registration.key)));
    return candidates.flatMap(({ registration: { key }, own }, at): Change[] => {
      const isEdit = outcomes[at] === Outcome.Edit;
      return isEdit || outcomes[at] === Outcome.Fill ? [{ key, entry: own, isEdit }] : [];
    });
  }, evenIfUnchanged);
  candidates.forEach(({ registration, own }, at) => {
    const found = stored.entries.get(registration.key);
    if (outcomes[at] !== Outcome.Leave) registration.markAgreed(found, own);
    else if (found !== undefined) registration.isNew = false;
  });
}

/** An autosave writes only if something has changed. "all" also writes what the storage has lost. */
export type Occasion = "autosave" | "asked" | "all";

/** Saves every key, or throws and saves none. */
export function saveAll(
  registrations: readonly Registration[],
  stored: StoredText,
  dialect: Dialect,
  occasion: Occasion,
): void {
  const guard = guardFor(registrations, dialect);
  const candidates = registrations.map((it) => candidateOf(it, guard));
  save(candidates, stored, occasion !== "autosave", (candidate, found) => {
    // As an edit, or another tab would take it for a stale copy of what was cleared.
    if (occasion === "all" && found === undefined) return Outcome.Edit;
    const { registration } = candidate;
    const outcome = outcomeOf(candidate, found);
    if (outcome === Outcome.Conflict) throw conflict(registration, "load() takes its changes");
    if (outcome === Outcome.Leave && registration.isNew) requireLoadable(registration, found!);
    return outcome;
  });
}

/** Saves the edits that a load would otherwise lose, but for those that no save would accept. */
export function saveWhatCanBe(
  registrations: readonly Registration[],
  stored: StoredText,
  dialect: Dialect,
): void {
  const candidates = registrations.flatMap((registration) => {
    try {
      return [candidateOf(registration, guardFor([registration], dialect))];
    } catch (error) {
      if (error instanceof StoreError) return [];
      throw error;
    }
  });
  save(candidates, stored, false, (candidate, found) => {
    // An edit made before a removal was known must not undo it.
    const isRemoved = found === undefined && candidate.registration.wasStored;
    const isSaved = !isRemoved && outcomeOf(candidate, found) === Outcome.Edit;
    return isSaved ? Outcome.Edit : Outcome.Leave;
  });
}
