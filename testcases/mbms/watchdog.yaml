format: 1
id: mbms/watchdog
title: A watchdog request is answered
profiles: [mcptt-on-network]
tags: [mbms]
requirements: [diameter-watchdog]
steps:
  - send: DWR
  - expect: DWA
    ies: { result_code: 2001 }
