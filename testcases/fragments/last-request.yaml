format: 1
fragment: last-request
description: The device joins a call and asks for the floor. The last request before Floor Taken is labelled `last`.
configure:
  T201: { to: 160ms + 8 * $allowance, at_least: 40ms + 8 * $allowance }
steps:
  - use: floor-join
  - use: request-floor
  - repeat: C201 - 1
    steps:
      - expect: FLOOR REQUEST
        within: T201 + $response
        label: last
