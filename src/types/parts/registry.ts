// A handle's members give handles, so its type is recursive. The parts of that type look the whole
// up here, and so need not import the file that is built from them.

/**
 * Filled in by `../classes.ts`. Give an entry a local alias, and do not export that: TypeScript
 * shows an imported alias in place of the type's own name, in hovers and in users' declarations.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars
export interface HandleTypes<T, Writes = false> {}
