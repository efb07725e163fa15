// Checks a JSON list of Kubernetes objects, on standard input, against the API's schemas.
//
// The schemas' validators accept fields that they do not know, but never read them. So each object
// is watched while it is validated, and a field that was not read is reported as unknown.

const fs = require("node:fs");

function watched(value, path, unread) {
  if (value === null || typeof value !== "object") return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const [key, child] of Object.entries(value)) {
    unread.add(`${path}.${key}`);
    copy[key] = watched(child, `${path}.${key}`, unread);
  }
  return new Proxy(copy, {
    get(target, key) {
      unread.delete(`${path}.${String(key)}`);
      return target[key];
    },
  });
}

for (const object of JSON.parse(fs.readFileSync(0, "utf8"))) {
  const { kind, apiVersion } = object;
  const Model = require(`kubernetes-models/${apiVersion}/${kind}`)[kind];
  const unread = new Set();
  Model.prototype.validate.call(watched(object, kind, unread));
  if (unread.size > 0) throw new Error(`unknown fields: ${[...unread].join(", ")}`);
}
