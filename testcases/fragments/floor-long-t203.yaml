format: 1
fragment: floor-long-t203
description: Keeps T203 from running out during a request, two user actions, and `also` more.
parameters:
  also: 0ms
configure:
  T203: { at_least: 500ms + $also + 1.25 * T201 * C201 + 3 * ($allowance + $action_time) }
steps: []
