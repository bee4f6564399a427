<?xml version="1.0" encoding="utf-8"?>
<xcb header="randr">
  <!-- The description has one event with a union. These are the kinds of it that are sent. -->
  <event name="Notify" remove="true" />
  <event name="CrtcChangeNotify" number="1" details="0">
    <field type="CARD8" name="subCode" enum="Notify" />
    <field type="CrtcChange" name="change" />
  </event>
  <event name="OutputChangeNotify" number="1" details="1">
    <field type="CARD8" name="subCode" enum="Notify" />
    <field type="OutputChange" name="change" />
  </event>
  <!-- Also for the properties of a provider. -->
  <event name="PropertyChangeNotify" number="1" details="2 4">
    <field type="CARD8" name="subCode" enum="Notify" />
    <field type="OutputProperty" name="change" />
  </event>
  <event name="ProviderChangeNotify" number="1" details="3">
    <field type="CARD8" name="subCode" enum="Notify" />
    <field type="ProviderChange" name="change" />
  </event>
  <event name="LeaseChangeNotify" number="1" details="6">
    <field type="CARD8" name="subCode" enum="Notify" />
    <field type="LeaseNotify" name="change" />
  </event>
  <event name="ResourceChangeNotify" number="1">
    <field type="CARD8" name="subCode" enum="Notify" />
    <field type="ResourceChange" name="change" />
  </event>

  <!-- Each size has one list of rates. The description's length holds only if every size has one rate. -->
  <request name="GetScreenInfo">
    <reply><list type="RefreshRates" name="rates"><fieldref>nSizes</fieldref></list></reply>
  </request>

  <!-- Version 1.0 has no rate. -->
  <request name="OldSetScreenConfig" opcode="2" variant="true">
    <field type="DRAWABLE" name="window" />
    <field type="TIMESTAMP" name="timestamp" />
    <field type="TIMESTAMP" name="config_timestamp" />
    <field type="CARD16" name="sizeID" />
    <field type="CARD16" name="rotation" mask="Rotation" />
  </request>

  <!-- The data follows as a payload. -->
  <request name="GetOutputProperty">
    <reply><list type="BYTE" name="data" /></reply>
  </request>
  <request name="GetProviderProperty">
    <reply><list type="BYTE" name="data" /></reply>
  </request>

  <!-- The property requests of outputs and providers differ only in the resource that they name. -->
  <request name="ChangeProviderProperty" opcode="39" replace="true">
    <field type="PROVIDER" name="provider" />
    <field type="ATOM" name="property" />
    <field type="ATOM" name="type" />
    <field type="CARD8" name="format" />
    <field type="CARD8" name="mode" enum="PropMode" />
    <pad bytes="2" />
    <field type="CARD32" name="num_units" />
    <list type="void" name="data" />
  </request>
</xcb>
