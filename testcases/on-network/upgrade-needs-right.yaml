format: 1
id: on-network/upgrade-needs-right
title: A user who may not upgrade causes no request
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-needs-right]
lacks: [$right]
variations:
  - { name: emergency, kind: emergency, right: emergency-upgrade }
  - { name: peril, kind: imminent_peril, right: imminent-peril-upgrade }
preamble:
  - use: sip-call
steps:
  - user: upgrade
    call_type: $kind
  - expect: nothing
    for: 500ms
