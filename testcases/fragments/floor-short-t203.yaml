format: 1
fragment: floor-short-t203
description: A T203 that a case can wait for.
configure:
  T203: { to: 1s, at_least: 500ms + 16 * $allowance, at_most: 2min }
steps: []
