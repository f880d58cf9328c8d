format: 1
fragment: floor-short-t233
description: A T233 that a case can wait for, and that outlasts `also`.
parameters:
  also: 0ms
configure:
  T233: { to: 1s, at_least: 400ms + 8 * $allowance + $also, at_most: 1min }
steps: []
