/** Ways in which ORMs keep a record's fields, none of which a spread copies. Each gives a record with these values. */
export const RECORDS = {
  "getters over private fields": (values) => {
    class Model {
      #values = values;
      static {
        for (const key in values)
          Object.defineProperty(this.prototype, key, {
            get() {
              return this.#values[key];
            },
          });
      }
    }
    return new (class extends Model {})();
  },
  "getters over an own field": (values) => {
    const prototype = {};
    for (const key in values)
      Object.defineProperty(prototype, key, {
        get() {
          return this.dataValues[key];
        },
      });
    return Object.assign(Object.create(prototype), { dataValues: values });
  },
  "own getters that are not listed": (values) => {
    const record = {};
    for (const key in values) Object.defineProperty(record, key, { get: () => values[key] });
    return record;
  },
  "a proxy that lists no keys": (values) => new Proxy({}, { get: (_, key) => values[key] }),
};

export const withPrivateFields = RECORDS["getters over private fields"];
