// The type of the parsed JSON that a contract takes: Standard Schema's "input",
// from which Hono and tRPC type their clients. It differs from the type of the
// contract's values where a date is a string, a member has a default, or a
// naming policy changes the keys. Nothing here exists at run time.
//
// A program that exports a contract with no annotation has the compiler spell its
// type, which fails for a name that the package does not export. It writes out a
// type that is local to this file instead. So each type here is local, and is
// exported by way of `Local`, which leaves no name on it.

/** @internal */
interface Local<T> {
  is: T;
}

/** @internal The input type of a contract. */
export type InputOf<C> = Local<Input<C>>["is"];
/** @internal `T`, in a form that the compiler overlooks when it compares two contracts. */
export type Overlooked<T> = Local<Hidden<T>>["is"];
/** @internal One object type, in place of an intersection. */
export type Flat<T> = Local<Merged<T>>["is"];
/** @internal The contract of a field, which may be given bare. */
export type ContractOf<F> = Local<Unwrapped<F>>["is"];
/** @internal For each key of an object contract, its input type and its own name, if it has one. */
export type MembersOf<F> = Local<Members<F>>["is"];
/**
 * @internal `T` without `Keys`, and with `Added`. The condition always holds. It
 * keeps the compiler from going through the keys of `T` before `Keys` is known.
 */
export type Extended<T, Keys extends PropertyKey, Added> = Local<
  [Keys] extends [unknown] ? Merged<Omit<T, Keys> & Added> : never
>["is"];
/** @internal Members after `pick` or `omit`. */
export type Picked<M, Keys> = Local<
  unknown extends M ? M : Merged<Pick<M, Keys & keyof M>>
>["is"];
/** @internal Members after `partial`. */
export type MadeOptional<M> = Local<
  unknown extends M ? M : {
    [K in keyof M]: M[K] extends [infer I, infer Name] ? [I | undefined, Name]
      : never;
  }
>["is"];
/** @internal Members after `rename`. */
export type Renamed<M, Names> = Local<
  unknown extends M ? M : {
    [K in keyof M]: K extends keyof Names ? [InputIn<M[K]>, Names[K]] : M[K];
  }
>["is"];
/** @internal The input type of an object contract. */
export type ObjectInput<M, Naming> = Local<
  unknown extends M ? M
    : M extends unknown ? ByName<M, Naming, WithPresence<M>, keyof M>
    : never
>["is"];

/** @internal */
type Input<C> = C extends
  { "~standard": { types?: { input: infer I } | undefined } } ? I : unknown;

/**
 * @internal Any two contracts for the same values can stand for each other,
 * whatever their JSON. The compiler decides that by trying sample types for `T`. The
 * second item keeps this from resolving for those, and both items are alike for all.
 */
type Hidden<T> = [Unused<T>, T extends unknown ? 0 : 0] extends
  [Unused<infer Same>, unknown] ? Same : never;
/** @internal */
interface Unused<_T> {
  unused: true;
}

/** @internal */
type Merged<T> = { [K in keyof T]: T[K] } & unknown;
/** @internal */
type Unwrapped<F> = F extends { contract: infer C } ? C : F;

/** @internal */
type Members<F> = { -readonly [K in keyof F]: MemberOf<F[K]> };
/** @internal It has a name of its own so that the compiler works it out once for fields that are alike. */
type MemberOf<F> = [
  input: Input<Unwrapped<F>>,
  name: "~name" extends keyof F
    ? NonNullable<F["~name"]> extends [infer Name] ? Name : never
    : undefined,
];

/**
 * @internal Members under their names in JSON, optional as they are in `P`. A
 * rest field, or a name that only a function knows, allows any other member.
 *
 * Every use of an object contract makes this type, and few look inside it. The
 * compiler puts off a mapped type over `Keys` until one does, but would work out a
 * `Merged` intersection at once. `bench/types.ts` counts the cost.
 */
type ByName<M extends Record<Keys, unknown>, N, P, Keys extends keyof P> =
  & {
    [K in Keys as M[K] extends NamedByKey<N> ? K : NameOf<K, M[K], N>]:
      string extends NameOf<K, M[K], N> ? unknown : InputIn<P[K]>;
  }
  & unknown;

/** @internal A member whose name is its key, which is quicker to tell than `NameOf`. */
type NamedByKey<N> = [N] extends [undefined] ? [unknown, undefined] : never;

/** @internal Members, each optional if it may be absent. */
type WithPresence<M> =
  & Partial<M>
  & {
    [K in keyof M as [input: undefined, name: never] extends M[K] ? never : K]:
      unknown;
  };

/** @internal */
type InputIn<Member> = Member extends [infer I, unknown] ? I : never;

/** @internal A member's name in JSON, or `string` if that is not known. */
type NameOf<Key, Member, N> = Member extends [unknown, infer Own]
  ? [Own] extends [undefined] ? [N] extends [undefined] ? Key
    : Applied<`${Key & (string | number)}`, N>
  : [Own] extends [string] ? Own
  : string
  : never;

/** @internal A key under a naming policy, as `applyNaming` spells it. */
type Applied<Key extends string, N> = Key extends `_${infer Rest}`
  ? Applied<Rest, N> extends infer Name extends string
    ? string extends Name ? string : `_${Name}`
  : never
  : [N] extends ["snake"] ? Joined<Words<Key>, "_">
  : [N] extends ["kebab"] ? Joined<Words<Key>, "-">
  : [N] extends ["upper-snake"] ? Uppercase<Joined<Words<Key>, "_">>
  : [N] extends ["upper-kebab"] ? Uppercase<Joined<Words<Key>, "-">>
  : [N] extends ["pascal"] ? Pascal<Words<Key>>
  : [N] extends ["camel"] ? Uncapitalize<Pascal<Words<Key>>>
  : string;

/** @internal The words of a key, in lower case. */
type Words<
  Rest extends string,
  Word extends string = "",
  Done extends string[] = [],
> = Rest extends `${infer Next}${infer After}`
  ? Next extends "_" | "-" | " " ? Words<After, "", Ended<Done, Word>>
  : StartsWord<Word, Next, After> extends true
    ? Words<After, Next, Ended<Done, Word>>
  : Words<After, `${Word}${Next}`, Done>
  : Ended<Done, Word>;

/** @internal */
type Ended<Done extends string[], Word extends string> = Word extends "" ? Done
  : [...Done, Lowercase<Word>];

/** @internal A capital starts a word after a small letter or a digit, and before a small letter. */
type StartsWord<Word extends string, Next extends string, After> = Next extends
  Lowercase<Next> ? false
  : Word extends `${string}${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}` ? true
  : Word extends Lowercase<Word> & Uppercase<Word> ? false
  : Word extends Uppercase<Word>
    ? After extends `${infer Letter}${string}`
      ? Letter extends Uppercase<Letter> ? false : true
    : false
  : true;

/** @internal */
type Joined<W, Gap extends string> = W extends
  [infer First extends string, ...infer Rest]
  ? Rest extends [] ? First : `${First}${Gap}${Joined<Rest, Gap>}`
  : "";

/** @internal */
type Pascal<W> = W extends [infer First extends string, ...infer Rest]
  ? `${Capitalize<First>}${Pascal<Rest>}`
  : "";
