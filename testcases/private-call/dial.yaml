format: 1
id: private-call/dial
title: The user's call sends SETUP REQUEST in the chosen mode
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-setup-sent, sdp-own-address]
official: { mcptt: 7.2.1/1, mcvideo: 7.2.1/1 }
variations:
  - { name: automatic, mode: automatic }
  - { name: manual, mode: manual }
steps:
  - use: dial
    with: { mode: $mode }
