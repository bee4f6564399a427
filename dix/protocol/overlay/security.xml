<?xml version="1.0" encoding="utf-8"?>
<!-- xcb-proto has no description of SECURITY. The mask of GenerateAuthorization is where libXext sends it, and each
     string is padded by itself; the specification's encoding says otherwise. -->
<xcb header="security" extension-xname="SECURITY" extension-name="Security" major-version="1" minor-version="0">
  <import>xproto</import>

  <enum name="Attribute">
    <item name="Timeout"><bit>0</bit></item>
    <item name="TrustLevel"><bit>1</bit></item>
    <item name="Group"><bit>2</bit></item>
    <item name="EventMask"><bit>3</bit></item>
  </enum>
  <enum name="TrustLevel">
    <item name="Trusted"><value>0</value></item>
    <item name="Untrusted"><value>1</value></item>
  </enum>
  <enum name="EventMask">
    <item name="AuthorizationRevoked"><bit>0</bit></item>
  </enum>

  <error name="Authorization" number="0" />
  <error name="AuthorizationProtocol" number="1" />

  <event name="AuthorizationRevoked" number="0">
    <pad bytes="1" />
    <field type="CARD32" name="authorization" />
  </event>

  <request name="QueryVersion" opcode="0">
    <field type="CARD16" name="client_major_version" />
    <field type="CARD16" name="client_minor_version" />
    <reply>
      <pad bytes="1" />
      <field type="CARD16" name="server_major_version" />
      <field type="CARD16" name="server_minor_version" />
    </reply>
  </request>

  <request name="GenerateAuthorization" opcode="1">
    <field type="CARD16" name="name_len" />
    <field type="CARD16" name="data_len" />
    <field type="CARD32" name="value_mask" mask="Attribute" />
    <list type="char" name="name"><fieldref>name_len</fieldref></list>
    <pad align="4" />
    <list type="char" name="data"><fieldref>data_len</fieldref></list>
    <pad align="4" />
    <switch name="value_list">
      <fieldref>value_mask</fieldref>
      <bitcase><enumref ref="Attribute">Timeout</enumref><field type="CARD32" name="timeout" /></bitcase>
      <bitcase>
        <enumref ref="Attribute">TrustLevel</enumref><field type="CARD32" name="trust_level" enum="TrustLevel" />
      </bitcase>
      <bitcase><enumref ref="Attribute">Group</enumref><field type="CARD32" name="group" /></bitcase>
      <bitcase>
        <enumref ref="Attribute">EventMask</enumref><field type="CARD32" name="event_mask" mask="EventMask" />
      </bitcase>
    </switch>
    <reply>
      <pad bytes="1" />
      <field type="CARD32" name="authorization" />
      <field type="CARD16" name="data_len" />
      <pad bytes="18" />
      <list type="char" name="data"><fieldref>data_len</fieldref></list>
    </reply>
  </request>

  <request name="RevokeAuthorization" opcode="2">
    <field type="CARD32" name="authorization" />
  </request>
</xcb>
