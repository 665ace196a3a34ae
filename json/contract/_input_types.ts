// The type of the parsed JSON that a contract takes: Standard Schema's "input",
// from which Hono and tRPC type their clients. It differs from the type of the
// contract's values where a date is a string, a member has a default, or a
// naming policy changes the keys. Nothing here exists at run time.

/** @internal The input type of a contract. */
export type InputOf<C> = C extends
  { "~standard": { types?: { input: infer Input } | undefined } } ? Input
  : unknown;

/**
 * @internal `T` itself. Going through `infer` makes the compiler overlook a
 * wider or narrower input type when it compares two contracts, so that a
 * `Contract<string>` and what `t.string()` gives can stand for each other.
 */
export type Inferred<T> = [T] extends [infer Same] ? Same : never;

/** @internal One object type, in place of an intersection. */
export type Flat<T> = { [K in keyof T]: T[K] } & unknown;

/** @internal The contract of a field, which may be given bare. */
export type ContractOf<F> = F extends { contract: infer C } ? C : F;

/** @internal What `t.field` and `t.rest` tell the compiler: the member's own name, or `false` for none. */
export interface Named<Name> {
  readonly "~name"?: [Inferred<Name>];
}

/** @internal For each key of an object contract, its input type and its own name, if it has one. */
export type MembersOf<F> = {
  -readonly [K in keyof F]: [
    input: InputOf<ContractOf<F[K]>>,
    name: "~name" extends keyof F[K]
      ? NonNullable<F[K]["~name"]> extends [infer Name] ? Name : never
      : undefined,
  ];
};

/** @internal Members after `extend` or `pick`: those under `Keys`, and `Added`. */
export type Derived<Members, Keys, Added = unknown> = [Members] extends
  [infer M] ? unknown extends M ? unknown
  : Flat<Pick<M, Exclude<Keys & keyof M, keyof Added>> & Added>
  : never;

/** @internal Members after `omit`. */
export type Without<Members, Keys> = [Members] extends [infer M]
  ? unknown extends M ? unknown : Flat<Omit<M, Keys & keyof M>>
  : never;

/** @internal Members after `partial`. */
export type MadeOptional<Members> = [Members] extends [infer M]
  ? unknown extends M ? unknown
  : {
    [K in keyof M]: M[K] extends [infer Input, infer Name]
      ? [Input | undefined, Name]
      : never;
  }
  : never;

/** @internal Members after `rename`. */
export type Renamed<Members, Names> = [Members] extends [infer M]
  ? unknown extends M ? unknown
  : {
    [K in keyof M]: K extends keyof Names
      ? M[K] extends [infer Input, unknown] ? [Input, Names[K]] : never
      : M[K];
  }
  : never;

/** @internal The input type of an object contract. */
export type ObjectInput<Members, Naming> = [Members, Naming] extends
  [infer M, infer N] ? unknown extends M ? unknown
  : Flat<Known<M, N> & Others<M, N>>
  : never;

/** @internal The members whose names the compiler can work out. */
type Known<M, N> =
  & {
    [
      K in keyof M as undefined extends InputIn<M[K]> ? never
        : Literal<NameOf<K, M[K], N>>
    ]: InputIn<M[K]>;
  }
  & {
    [
      K in keyof M as undefined extends InputIn<M[K]>
        ? Literal<NameOf<K, M[K], N>>
        : never
    ]?: InputIn<M[K]>;
  };

/** @internal Any other member, if there is a rest field or a name that only a function knows. */
type Others<M, N> = string extends
  { [K in keyof M]: NameOf<K, M[K], N> }[keyof M] ? Record<string, unknown>
  : unknown;

/** @internal */
type InputIn<Member> = Member extends [infer Input, unknown] ? Input : never;
/** @internal */
type Literal<Name> = string extends Name ? never : Name & (string | number);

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
