/**
 * The name itself if it is free, and otherwise `name_2`, `name_3` and so on. The result is added to
 * `taken`. A numbered name that is in `reserved` is skipped.
 */
export function uniqueName(
  name: string,
  taken: Set<string>,
  reserved?: ReadonlySet<string>,
): string {
  let unique = name;
  for (let count = 2; taken.has(unique) || (unique !== name && reserved?.has(unique)); count++)
    unique = `${name}_${count}`;
  taken.add(unique);
  return unique;
}
