// MGreedy, AGreedy and the adaptive policy in JavaScript, speaking the protocol of
// `subknap conform`. It knows the kinds additive and coverage, with whole numbers.
//
//     subknap conform -- node examples/solver.mjs

import { createInterface } from "node:readline";

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0n);

// An additive item is one that covers an element of its own.
function readItems({ kind, items, weights = {} }) {
  if (kind !== "additive" && kind !== "coverage") throw new Error(`unknown kind ${kind}`);
  return items
    .map(({ name, size, value, covers }) => ({
      name,
      size: BigInt(size),
      covers: new Map(
        kind === "additive"
          ? [[name, BigInt(value)]]
          : covers.map((element) => [element, BigInt(weights[element] ?? 1)]),
      ),
    }))
    .filter((item) => gain(item, []) > 0n);
}

function gain(item, chosen) {
  const isNew = ([element]) => !chosen.some((other) => other.covers.has(element));
  return sum([...item.covers].filter(isNew).map(([, weight]) => weight));
}

// Each step has an item, its gain, and what the steps before it gained together.
function greedyOrder(items, packed) {
  const chosen = [...packed];
  const steps = [];
  let left = items;
  while (left.length > 0) {
    // Densities are compared by cross-multiplying: a double cannot tell them all apart.
    // Only a strictly denser item displaces an earlier one, so ties go to the first listed.
    const best = left
      .map((item) => ({ item, gain: gain(item, chosen) }))
      .reduce((a, b) => (b.gain * a.item.size > a.gain * b.item.size ? b : a));
    steps.push({ ...best, before: sum(steps.map((step) => step.gain)) });
    chosen.push(best.item);
    left = left.filter((item) => item !== best.item);
  }
  return steps;
}

// Algorithms 1 and 2 differ only in what they take the first item that missed to be worth.
function greedy(items, capacity, worth) {
  const prefix = [];
  let room = capacity;
  const candidates = items.filter((item) => item.size <= capacity);
  for (const step of greedyOrder(candidates, [])) {
    if (step.item.size > room) return step.before >= worth(step) ? prefix : [step.item];
    prefix.push(step.item);
    room -= step.item.size;
  }
  return prefix;
}

// Algorithm 3.
function startingPolicy(items) {
  const steps = greedyOrder(items, []);
  const swap = steps.findLast((step) => step.gain > step.before);
  return [swap, ...steps.filter((step) => step !== swap)].map((step) => step.item);
}

// Algorithms 4 and 5.
function policy(items, capacity) {
  const packed = [];
  let room = capacity;
  let left = items;
  while (left.length > 0) {
    const order =
      packed.length === 0
        ? startingPolicy(left)
        : greedyOrder(left, packed).map((step) => step.item);
    for (const next of order) {
      if (next.size > room) {
        left = left.filter((item) => item.size < next.size);
        break;
      }
      packed.push(next);
      room -= next.size;
      left = left.filter((item) => item !== next);
    }
  }
  return packed;
}

const algorithms = {
  policy,
  agreedy: (items, capacity) => greedy(items, capacity, (step) => step.gain),
  mgreedy: (items, capacity) => greedy(items, capacity, (step) => gain(step.item, [])),
};

for await (const line of createInterface({ input: process.stdin })) {
  const { instance, algorithm, capacity } = JSON.parse(line);
  const packed = algorithms[algorithm](readItems(instance), BigInt(capacity));
  console.log(JSON.stringify({ items: packed.map((item) => item.name) }));
}
