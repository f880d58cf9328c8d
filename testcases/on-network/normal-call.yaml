format: 1
id: on-network/normal-call
title: A normal call is a complete MCPTT INVITE with no indicator and no raised priority
profiles: [mcptt-on-network]
tags: [on-network]
requirements:
  [normal-call-plain, invite-names-call, invite-to-psi, invite-feature-tags, invite-bodies, invite-sdp-first,
   sip-well-formed, sip-acknowledges, mcpttinfo-well-formed, mcpttinfo-schema]
variations:
  - { name: prearranged, target: $group, session: prearranged }
  - { name: chat, target: $chat_group, session: chat }
steps:
  - user: start_group_call
    group: $target
  - expect: INVITE
    ies:
      session_type: $session
      mcptt_request_uri: $target
      emergency_ind: { not: true }
      alert_ind: { not: true }
      imminentperil_ind: { not: true }
      resource_priority: { one_of: [absent, $normal_priority] }
  - use: sip-grant
