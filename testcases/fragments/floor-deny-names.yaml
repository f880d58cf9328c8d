format: 1
fragment: floor-deny-names
description: A user with this `id` asks the talking device for the floor, and must be denied by name.
parameters:
  id:
  ssrc:
steps:
  - send: FLOOR REQUEST
    ies: { user_id: $id, ssrc: $ssrc }
  - expect: FLOOR DENY
    ies: { user_id: $id, reject_cause: 1 }
