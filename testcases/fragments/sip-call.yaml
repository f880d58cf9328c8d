format: 1
fragment: sip-call
description: The user calls a group, and the server grants the call.
parameters: { target: $group, call_type: basic }
steps:
  - user: start_group_call
    group: $target
    call_type: $call_type
  - expect: INVITE
    ies: { mcptt_request_uri: $target }
  - use: sip-grant
