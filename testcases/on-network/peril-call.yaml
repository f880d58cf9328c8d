format: 1
id: on-network/peril-call
title: An imminent peril call starts with imminentperil-ind true alone and its own priority
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-originates-peril, resource-priority-raised, indicators-valid, no-needless-indicator]
variations:
  - { name: prearranged, target: $group, session: prearranged }
  - { name: chat, target: $chat_group, session: chat }
steps:
  - user: start_group_call
    group: $target
    call_type: imminent_peril
  - expect: INVITE
    ies:
      session_type: $session
      mcptt_request_uri: $target
      imminentperil_ind: true
      emergency_ind: absent
      resource_priority: $imminent_peril_priority
  - use: sip-grant
