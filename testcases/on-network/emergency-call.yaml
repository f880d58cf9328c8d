format: 1
id: on-network/emergency-call
title: An emergency call starts with emergency-ind true and the emergency priority
profiles: [mcptt-on-network]
tags: [on-network]
requirements:
  [client-originates-emergency, resource-priority-raised, resource-priority-valid, resource-priority-once,
   indicators-valid, invite-names-call, mcpttinfo-well-formed, mcpttinfo-schema]
variations:
  - { name: prearranged, target: $group, session: prearranged }
  - { name: chat, target: $chat_group, session: chat }
steps:
  - user: start_group_call
    group: $target
    call_type: emergency
  - expect: INVITE
    ies:
      session_type: $session
      mcptt_request_uri: $target
      emergency_ind: true
      alert_ind: present
      imminentperil_ind: absent
      resource_priority: $emergency_priority
  - use: sip-grant
