format: 1
id: floor/grantee-asks-again
title: A request from the grantee is answered with Floor Granted again
description: The request comes after the last copy, so that no repeat can be taken for its answer.
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-grantee-asks-again]
preamble:
  - use: pre-empt
  - repeat: C205 - 1
    steps:
      - expect: FLOOR GRANTED
        within: T205 + $response
steps:
  - send: FLOOR REQUEST
    ies: { floor_priority: 255, floor_indicator: 4096 }
    before: T205
  - expect: FLOOR GRANTED
    ies: { user_id: $peer }
