format: 1
id: call-type/upgrader-needs-no-right
title: A user who may not end others' emergencies can end their own
profiles: [mcptt, mcvideo]
tags: [call-type]
requirements: [emergency-end-sent]
lacks: [end-others-emergency]
preamble:
  - use: join-call
  - user: upgrade
    call_type: emergency
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, last_change_time: any, last_change_user: $device }
steps:
  - user: downgrade
  - expect: GROUP CALL EMERGENCY END
    ies: { last_change_time: current }
