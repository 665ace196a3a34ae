/** The least and greatest value of each kind of number that has them. */
export const RANGES: Readonly<
  Record<string, readonly [least: number, most: number] | undefined>
> = {
  int32: [-2147483648, 2147483647],
  integer: [-9007199254740991, 9007199254740991],
  float32: [-3.4028235e38, 3.4028235e38],
};
