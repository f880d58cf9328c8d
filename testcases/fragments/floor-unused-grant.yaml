format: 1
fragment: floor-unused-grant
description: >
  The device grants the floor to `$grantee`, who does not talk, while `$next` waits. T233 starts T205 after the last
  Floor Granted, which is labelled `last_grant`.
steps:
  - use: floor-needs-queueing
  - use: talk
  - use: floor-short-t233
    with: { also: T205 / 2 }
  - use: floor-two-waiting
  - use: floor-hand-over
  - repeat: C205 - 1
    steps:
      - expect: FLOOR GRANTED
        ies: { user_id: $grantee }
        within: T205 + $response
        label: last_grant
