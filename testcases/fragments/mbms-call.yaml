format: 1
fragment: mbms-call
description: The server has a normal call on an MBMS bearer. It may have activated that earlier.
steps:
  - user: start_group_call
  - expect: GAR ACTIVATE
    optional: true
  - wait: 200ms
