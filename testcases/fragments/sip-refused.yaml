format: 1
fragment: sip-refused
description: The client acknowledges a refusal, and does not leave the call.
steps:
  - expect: ACK
    requirement: sip-acknowledges
  - expect: nothing
    for: 500ms
