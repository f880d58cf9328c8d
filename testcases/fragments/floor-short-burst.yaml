format: 1
fragment: floor-short-burst
description: A talk time that a case can wait for.
configure:
  T206: { to: 1s, at_least: 500ms + 8 * $allowance, at_most: 2min }
  T207: { to: 1s, at_least: 200ms + 4 * $allowance, at_most: 1min }
steps: []
