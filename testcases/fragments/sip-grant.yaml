format: 1
fragment: sip-grant
description: Grants the INVITE or re-INVITE that is waiting. The call must then stay up.
parameters: { warning: default }
steps:
  - send: SIP RESPONSE
    ies: { status: 200, warning: $warning }
  - expect: ACK
    requirement: sip-acknowledges
  - expect: nothing
    for: 200ms
