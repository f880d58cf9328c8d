<?xml version="1.0" encoding="UTF-8"?>
<!-- One MCPTT group call. sipp_client.py cues each request over SIPp's twin socket, and reads the log.
     A log action takes no step of its own, so the next message cannot overtake it. -->
<scenario name="Group call">
  <!-- Sending first makes SIPp the end that connects. -->
  <sendCmd><![CDATA[
    Call-ID: [call_id]
  ]]></sendCmd>
  <recvCmd>
    <action>
      <ereg regexp=".*" search_in="hdr" header="Priority:" check_it="true" assign_to="priority"/>
      <ereg regexp=".*" search_in="hdr" header="Indicators:" check_it="true" assign_to="indicators"/>
    </action>
  </recvCmd>
  <send><![CDATA[
    INVITE sip:mcptt@example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:alice@example.org>;tag=c[pid]
    To: <sip:mcptt@example.org>
    Call-ID: [call_id]
    CSeq: [cseq] INVITE
    Contact: [contact]
    Accept-Contact: *;+g.3gpp.mcptt;require;explicit
    Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
    P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Resource-Priority:[$priority]
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/sdp

    v=0
    o=alice 7 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio 41000 RTP/AVP 99
    i=speech
    a=rtpmap:99 AMR-WB/16000
    m=application 41002 udp MCPTT
    a=fmtp:MCPTT mc_queueing;mc_priority=5

    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <?xml version="1.0" encoding="UTF-8"?>
    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0">
    <mcptt-Params>
    <session-type>[session]</session-type>
    <mcptt-request-uri type="Normal"><mcpttURI>[group]</mcpttURI></mcptt-request-uri>
    [$indicators]
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:5d0c8a1e-6b7f-4e21-8c33-90aa41f2d7b6</mcpttString></mcptt-client-id>
    </mcptt-Params>
    </mcpttinfo>
    --part--
  ]]></send>

  <label id="asked"/>
  <recv response="100" optional="true"/>
  <recv response="480" optional="true" next="refused"/>
  <recv response="200" rrs="true">
    <action>
      <ereg regexp=".*;tag=.*" search_in="hdr" header="To:" check_it="true" assign_to="to"/>
      <ereg regexp="m=audio [1-9][0-9]* RTP/AVP 99" search_in="body" check_it="true" assign_to="seen"/>
    </action>
  </recv>
  <send><![CDATA[
    ACK [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:alice@example.org>;tag=c[pid]
    To:[$to]
    Call-ID: [call_id]
    CSeq: [cseq] ACK
    Content-Length: 0

  ]]><action><log message="granted"/></action></send>

  <label id="in_call"/>
  <recv request="INVITE" optional="true" next="told">
    <action>
      <ereg regexp="mcpttp[.][0-9]+" search_in="hdr" header="Resource-Priority:" check_it="true" assign_to="told_priority"/>
      <ereg regexp="(emergency|imminentperil)-ind type=.Normal.>[[:space:]]*.mcpttBoolean>(true|false)"
            search_in="body" check_it="true" assign_to="seen,told_kind,told_value"/>
      <log message="told [$told_kind] [$told_value] [$told_priority]"/>
    </action>
  </recv>
  <recv request="BYE" optional="true" next="dropped"/>
  <recvCmd test="leave" next="leave">
    <action>
      <ereg regexp="yes" search_in="hdr" header="Leave:" assign_to="leave"/>
      <ereg regexp=".*" search_in="hdr" header="Priority:" assign_to="priority"/>
      <ereg regexp=".*" search_in="hdr" header="Indicators:" assign_to="indicators"/>
    </action>
  </recvCmd>
  <send next="asked"><![CDATA[
    INVITE [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]-[cseq]
    Max-Forwards: 70
    From: <sip:alice@example.org>;tag=c[pid]
    To:[$to]
    Call-ID: [call_id]
    CSeq: [cseq] INVITE
    Contact: [contact]
    Resource-Priority:[$priority]
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/sdp

    v=0
    o=alice 7 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio 41000 RTP/AVP 99
    i=speech
    a=rtpmap:99 AMR-WB/16000
    m=application 41002 udp MCPTT
    a=fmtp:MCPTT mc_queueing;mc_priority=5

    --part
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <?xml version="1.0" encoding="UTF-8"?>
    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0">
    <mcptt-Params>
    <session-type>[session]</session-type>
    <mcptt-request-uri type="Normal"><mcpttURI>[group]</mcpttURI></mcptt-request-uri>
    [$indicators]
    <mcptt-client-id type="Normal"><mcpttString>urn:uuid:5d0c8a1e-6b7f-4e21-8c33-90aa41f2d7b6</mcpttString></mcptt-client-id>
    </mcptt-Params>
    </mcpttinfo>
    --part--
  ]]></send>

  <!-- The tester turns down the re-INVITE that a case failed on. -->
  <label id="refused"/>
  <send next="in_call"><![CDATA[
    ACK [next_url] SIP/2.0
    [last_Via:]
    Max-Forwards: 70
    [last_From:]
    [last_To:]
    Call-ID: [call_id]
    CSeq: [cseq] ACK
    Content-Length: 0

  ]]><action><log message="refused"/></action></send>

  <label id="told"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Contact: [contact]
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=alice 7 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio 41000 RTP/AVP 99
    i=speech
    a=rtpmap:99 AMR-WB/16000
    m=application 41002 udp MCPTT
    a=fmtp:MCPTT mc_queueing;mc_priority=5
  ]]></send>
  <recv request="ACK" next="in_call"><action><log message="acknowledged"/></action></recv>

  <label id="dropped"/>
  <send next="end"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0

  ]]></send>

  <label id="leave"/>
  <send><![CDATA[
    BYE [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:alice@example.org>;tag=c[pid]
    To:[$to]
    Call-ID: [call_id]
    CSeq: [cseq] BYE
    Content-Length: 0

  ]]></send>
  <recv response="200"/>

  <label id="end"/>
  <nop/>
  <Reference variables="seen"/>
</scenario>
