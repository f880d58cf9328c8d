<?xml version="1.0" encoding="UTF-8"?>
<scenario name="Register">
  <send><![CDATA[
    REGISTER sip:example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:alice@example.org>;tag=r[pid]
    To: <sip:alice@example.org>
    Call-ID: [call_id]
    CSeq: 1 REGISTER
    Contact: [contact]
    Expires: 600
    Content-Length: 0

  ]]></send>
  <recv response="200">
    <action>
      <!-- A registrar lists the bindings that it holds. -->
      <ereg regexp="sip:alice@" search_in="hdr" header="Contact:" check_it="true" assign_to="seen"/>
    </action>
  </recv>
  <Reference variables="seen"/>
</scenario>
