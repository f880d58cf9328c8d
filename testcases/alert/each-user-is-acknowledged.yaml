format: 1
id: alert/each-user-is-acknowledged
title: The first alert of each user is acknowledged, whether or not the device has one of its own
profiles: [mcptt, mcptt-priority-id]
tags: [alert]
requirements: [alert-acked]
official: { mcptt: 7.1.10/1 }
peers: [other]
variations:
  - { name: no-own-alert, own: false }
  - { name: own-alert, own: true }
preamble:
  - use: raise-alert
    when: $own
steps:
  - use: hear-alert
  - use: hear-alert
    with: { user: $other }
