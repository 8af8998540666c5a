// The writes to a keyed list. They are ordinary edits of the array, which the table then hears of.

import { accessOf, readOnlyError } from "../forwarding/access.js";
import { untracked } from "../graph/links.js";
import { type Handle, isHandle, isObject, reject } from "../graph/values.js";
import {
  admitWrite,
  prepare,
  replaceRange,
  runOnTrial,
  toRaw,
  trackerOf,
} from "../objects/index.js";
import { plain } from "../operators/equality.js";
import { preview } from "../variable/format.js";
import { Access, type NodeInfo, infoOf, nodeOf } from "../variable/node-info.js";
import { refuseSpread } from "../variable/spreads.js";
import { runGuarded } from "../variable/result.js";
import { isKey, missingKeyError, repeatedKeyError, requireRow } from "./keys.js";
import { Patcher } from "./patch.js";
import { type Splice, splicesBetween } from "./splices.js";
import type { RowSet } from "./stage.js";
import { MAX_SPREAD, type Table } from "./table.js";

export function accessTo({ source }: Table): Access {
  return isHandle(source) ? accessOf(nodeOf(source)) : Access.Writable;
}

/** If the list is reached through a linked signal: makes an edit that does not reset that. */
export function editOf({ source }: Table): NodeInfo["edit"] {
  return isHandle(source) ? infoOf(nodeOf(source))?.edit : undefined;
}

function writing<T>(table: Table, action: string, write: () => T): T {
  return untracked(() => {
    if (accessTo(table) !== Access.Writable) throw readOnlyError(action, nodeOf(table.source));
    const edit = editOf(table);
    return edit ? edit(write) : write();
  });
}

/** A list that is missing or frozen gives way to a new one. */
function splice(table: Table, { start, count, rows }: Splice): void {
  const { source } = table;
  const list = table.list();
  if (isHandle(source) && !Object.isExtensible(list)) {
    source.value = prepare([
      ...(list ?? []).slice(0, start),
      ...rows,
      ...(list ?? []).slice(start + count),
    ]);
  } else if (rows.length <= MAX_SPREAD) {
    (source as unknown[]).splice(start, count, ...rows);
  } else {
    admitWrite(list);
    replaceRange(trackerOf(list!), start, list!.slice(start, start + count), rows);
  }
}

/** `given` as a row, and its key. */
function rowAndKey(table: Table, what: string, given: unknown): [object, unknown] {
  const row = plain(given);
  if (!isObject(row)) reject(what, "an object", row);
  refuseSpread(row);
  const key = table.keyOf(row);
  if (!isKey(key)) throw missingKeyError(table.keyName, row);
  return [row, key];
}

/** Gives the key. */
export function addRow(table: Table, given: unknown): unknown {
  return writing(table, "add a row", () => {
    const [row, key] = rowAndKey(table, "add's argument", given);
    if (table.sync().entryOf(key) !== undefined) throw repeatedKeyError(key);
    splice(table, { start: table.size, count: 0, rows: [row] });
    return key;
  });
}

export function deleteRow(table: Table, key: unknown): boolean {
  return writing(table, "delete a row", () => {
    const entry = table.sync().entryOf(plain(key));
    if (entry !== undefined) splice(table, { start: table.indexOf(entry), count: 1, rows: [] });
    return entry !== undefined;
  });
}

/** Puts another object in the place of the row that `key` finds among `rows`. */
export function replaceRow(table: Table, rows: RowSet, key: unknown, given: unknown): void {
  writing(table, "set a row", () => {
    const entry = rows.sync().entryOf(plain(key));
    if (entry === undefined || !rows.has(entry))
      throw new TypeError(`Cannot set the row with the key ${preview(plain(key))}: there is none`);
    const [row, newKey] = rowAndKey(table, "A row", given);
    if ((table.entryOf(newKey) ?? entry) !== entry) throw repeatedKeyError(newKey);
    if (row !== entry.row) splice(table, { start: table.indexOf(entry), count: 1, rows: [row] });
  });
}

/** The given rows by their keys, in order. */
function modelsIn(table: Table, given: unknown): Map<unknown, object> {
  const rows = plain(given);
  if (!Array.isArray(rows)) reject("merge's argument", "an array", rows);
  const models = new Map<unknown, object>();
  for (let at = 0; at < rows.length; at++) {
    const row: unknown = toRaw(rows[at]);
    requireRow(row, at);
    const key = table.keyOf(row);
    if (!isKey(key)) throw missingKeyError(table.keyName, row, ` at index ${at}`);
    if (models.has(key)) throw repeatedKeyError(key);
    models.set(key, row);
  }
  return models;
}

/** How to find the list's row for a key. A whole merge also mends a list whose keys are not sound. */
function rowFinder(table: Table, keepOthers: boolean): (key: unknown) => object | undefined {
  if (keepOthers || runGuarded(() => table.sync()).ok) {
    table.sync();
    return (key) => table.entryOf(key)?.row;
  }
  const rows = new Map<unknown, object>();
  for (const row of (table.list() ?? []).filter(isObject).reverse())
    runGuarded(() => rows.set(table.keyOf(row), row));
  return (key) => rows.get(key);
}

export function mergeRows(table: Table, given: unknown, keepOthers: boolean): void {
  writing(table, "merge", () => {
    const models = modelsIn(table, given);
    const rowAt = rowFinder(table, keepOthers);
    const patcher = new Patcher([...models.values()]);
    const keys = [...models.keys()];
    const kept = keys.map((key) => {
      const row = rowAt(key);
      return row !== undefined && patcher.keeps(row, models.get(key)!) ? row : undefined;
    });
    const rows = keys.map((key, at) => kept[at] ?? patcher.copy(models.get(key)));
    const list = table.list();
    const splices = keepOthers ? upserts(table, keys, rows) : splicesBetween(list ?? [], rows);
    // A setter may throw halfway.
    runOnTrial(() => {
      patcher.finish();
      if (list === undefined) (table.source as Handle).value = [];
      for (const one of splices) splice(table, one);
    }, true);
  });
}

/** Puts each row where its key is, or else at the end. */
function upserts(table: Table, keys: unknown[], rows: unknown[]): Splice[] {
  const splices: Splice[] = [];
  const added: unknown[] = [];
  rows.forEach((row, at) => {
    const entry = table.entryOf(keys[at]);
    if (entry === undefined) added.push(row);
    else if (entry.row !== row)
      splices.push({ start: table.indexOf(entry), count: 1, rows: [row] });
  });
  return added.length === 0 ? splices : [...splices, { start: table.size, count: 0, rows: added }];
}
