/** Why the step that is being replayed is wrong. It never leaves the library: the replay turns it into its result. */
export class Rejection extends Error {}
