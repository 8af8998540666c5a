// JSON Pointers (RFC 6901), which name the places that type notes and references speak of.

/** In a note's pointer, the step that stands for every element of an array. */
export const EVERY = "*";

/** The part of a pointer that leads to `key`. */
export function stepTo(key: string | number): string {
  if (typeof key === "number" || !/[~/]/.test(key)) return `/${key}`;
  return `/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`;
}

export function isPointer(text: string): boolean {
  return text.startsWith("/") && !/~(?![01])/.test(text);
}

export function stepsOf(pointer: string): string[] {
  const steps = pointer.split("/").slice(1);
  return steps.map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
}
