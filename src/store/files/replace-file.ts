// Replacing a file so that a crash, a failure or a second writer cannot leave it damaged.
//
// A writer (1) writes a temporary file, (2) deletes all the others, (3) confirms that the target is
// as it expects, and (4) renames its own over the target. Of two writers, the later to finish (1)
// either deletes the other's file, which makes that rename fail, or comes after that rename and
// sees it at (3). So no change is overwritten unseen, and there is no lock for a crash to leave
// behind. Step (2) also clears away what crashes did leave.

import { Buffer } from "node:buffer";
import { createHash, randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

/** Two writers can delete each other's files. Then both start again. */
const ATTEMPTS = 20;

/** How a rename fails on Windows while a reader, a virus scanner or an indexer has the file open. */
const IN_USE = ["EPERM", "EACCES", "EBUSY"];

/** How long to wait for a file that is in use, in milliseconds. A save blocks its thread. */
const PATIENCE = 2000;

/** In bytes. It leaves room for a label in a name of 255. */
const LONGEST_STEM = 220;

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** For steps that some systems cannot take, and without which the data is still whole. */
function ifPossible(step: () => void): void {
  try {
    step();
  } catch {
    // The save stands or falls by its other steps.
  }
}

/** Undefined if nothing is there, or if the system cannot tell, as on a Windows RAM disk. */
function realPathOf(path: string): string | undefined {
  let real: string | undefined;
  ifPossible(() => (real = fs.realpathSync.native(path)));
  // This one follows the links itself.
  ifPossible(() => (real ??= fs.realpathSync(path)));
  return real;
}

/** Where `path` leads through symbolic links, though no file may be there yet. Makes the folder. */
function prepareTarget(path: string): string {
  // It throws for a ring of links.
  const real = statOf(path) && realPathOf(path);
  if (real !== undefined) return real;
  fs.mkdirSync(dirname(path), { recursive: true });
  const folder = realPathOf(dirname(path)) ?? dirname(path);
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink
    ? prepareTarget(resolve(folder, fs.readlinkSync(path)))
    : join(folder, basename(path));
}

function withFile(descriptor: number, use: (descriptor: number) => void): void {
  try {
    use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function writeDurably(path: string, bytes: Uint8Array, model: fs.Stats | undefined): void {
  // Private until it has the old file's mode, which may be as strict.
  withFile(fs.openSync(path, "wx", model === undefined ? 0o666 : 0o600), (file) => {
    if (model !== undefined) {
      // Only root may give a file away, but any member of a group may keep that.
      ifPossible(() => fs.fchownSync(file, -1, model.gid));
      ifPossible(() => fs.fchownSync(file, model.uid, model.gid));
      ifPossible(() => fs.fchmodSync(file, model.mode & 0o7777));
    }
    fs.writeFileSync(file, bytes);
    fs.fsyncSync(file);
  });
}

function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Tries `step` again for as long as it fails with one of `codes`, up to `PATIENCE`. */
function patiently(codes: readonly string[], step: () => void): void {
  const start = performance.now();
  // The pauses are added up too, since a test's fake clock stands still.
  for (let paused = 0, wait = 5; ; paused += wait, wait = Math.min(2 * wait, 100)) {
    try {
      return step();
    } catch (error) {
      const isLate = Math.max(paused, performance.now() - start) >= PATIENCE;
      if (isLate || !codes.includes(codeOf(error) ?? "")) throw error;
    }
    pause(wait);
  }
}

/** Gives false if another writer has deleted `from`. */
function rename(from: string, to: string, confirm: () => void): boolean {
  try {
    patiently(IN_USE, () => {
      // Each time, since whoever holds the file may be changing it.
      confirm();
      fs.renameSync(from, to);
    });
    return true;
  } catch (error) {
    if (codeOf(error) === "ENOENT") return false;
    throw error;
  }
}

function statOf(path: string): fs.Stats | undefined {
  return fs.statSync(path, { throwIfNoEntry: false });
}

/** Gives false if other writers kept getting in the way. `confirm` may throw to stop it. */
export function replaceFile(path: string, bytes: Uint8Array, confirm: () => void): boolean {
  const target = prepareTarget(path);
  const old = statOf(target);
  // A rename would replace a read-only file without asking.
  if (old !== undefined) patiently(["EBUSY"], () => fs.closeSync(fs.openSync(target, "r+")));
  return putInPlace(target, bytes, old, confirm);
}

/** Copies a file, mode and all, to one beside it with `label` in its name. It replaces no earlier copy. */
export function copyBeside(path: string, label: string): void {
  const source = prepareTarget(path);
  const model = statOf(source);
  if (model === undefined) return;
  const bytes = fs.readFileSync(source);
  const letters = [...basename(source)];
  while (Buffer.byteLength(letters.join("")) > LONGEST_STEM) letters.pop();
  for (let count = 1; ;) {
    const name = `${letters.join("")}.${label}${count === 1 ? "" : `-${count}`}.bak`;
    const copy = join(dirname(source), name);
    // The next turn finds this copy, or the one that another writer made instead.
    if (statOf(copy) === undefined) putInPlace(copy, bytes, model, () => {});
    else if (bytes.equals(fs.readFileSync(copy))) return;
    else count++;
  }
}

function putInPlace(
  target: string,
  bytes: Uint8Array,
  model: fs.Stats | undefined,
  confirm: () => void,
): boolean {
  const folder = dirname(target);
  // A hash, since the target's name may already be as long as a name can be.
  const prefix = `.signified-${createHash("sha256").update(basename(target)).digest("hex").slice(0, 16)}-`;

  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    // By chance, so that two writers fall out of step.
    if (attempt > 0) pause(Math.random() * 2 * attempt);
    const own = `${prefix}${randomUUID()}.tmp`;
    try {
      writeDurably(join(folder, own), bytes, model);
      for (const name of fs.readdirSync(folder)) {
        if (name !== own && name.startsWith(prefix))
          ifPossible(() => fs.unlinkSync(join(folder, name)));
      }
      if (!rename(join(folder, own), target, confirm)) continue;
    } catch (error) {
      ifPossible(() => fs.unlinkSync(join(folder, own)));
      throw error;
    }
    // The new name survives a power cut only once the folder is on the disk.
    ifPossible(() => withFile(fs.openSync(folder, "r"), fs.fsyncSync));
    return true;
  }
  return false;
}
