/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars */
/** DeviceScript declares this for TypeScript 4.9. From 5.6, `for…of` does not type-check without two more parameters. */
interface IterableIterator<T, TReturn = unknown, TNext = unknown> {}
