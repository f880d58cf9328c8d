format: 1
fragment: floor-short-t230
description: >
  A T230 that a case can wait for. It outlasts joining a call and pressing the button, and the wait for an answer.
configure:
  T230: { to: 3s, at_least: $response * 4/3 + 16 * $allowance + 4 * $action_time, at_most: 2min }
steps: []
