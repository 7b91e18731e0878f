/** A Boolean function of one manager: twice the index of its top node, plus one if complemented. */
export type Bdd = number & { readonly brand: 'Bdd' };

/** Variables are numbered in order of creation, wherever sifting moves them. */
export type BddVariable = number;

export const FALSE = 0 as Bdd;
export const TRUE = 1 as Bdd;
