format: 1
id: on-network/server-ends-call
title: The server's BYE gets 200, and the user can then call again
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-accepts-release]
preamble:
  - use: sip-call
steps:
  - send: BYE
  - expect: SIP RESPONSE
    ies: { status: 200 }
  - use: sip-call
  - use: sip-leave
