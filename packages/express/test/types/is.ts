type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Compiles only if the value has exactly the type: `is<string>()(value)`. */
export declare function is<Expected>(): <Actual>(
  actual: Actual,
  ...wrong: Same<Actual, Expected> extends true ? [] : [never]
) => void;
