<?xml version="1.0" encoding="utf-8"?>
<xcb header="xinput">
  <!-- All that it takes from XFIXES is the name of one kind of ID. -->
  <import remove="true">xfixes</import>
  <xidtype name="BARRIER" />

  <struct name="InputInfo"><field type="CARD8" name="len" size-in="1" /></struct>
  <struct name="InputState"><field type="CARD8" name="len" size-in="1" /></struct>
  <struct name="FeedbackState"><field type="CARD16" name="len" size-in="1" /></struct>
  <struct name="DeviceState"><field type="CARD16" name="len" size-in="1" /></struct>
  <struct name="DeviceClass"><field type="CARD16" name="len" size-in="4" /></struct>

  <!-- A bad mode has an error of its own. -->
  <request name="SetDeviceMode">
    <field type="CARD8" name="mode" altenum="ValuatorMode" />
  </request>
  <request name="ChangeDeviceDontPropagateList">
    <field type="CARD8" name="mode" altenum="PropagateMode" />
  </request>

  <!-- The handlers check it, since it may be FollowKeyboard for slaves only. -->
  <request name="SetDeviceFocus">
    <field type="CARD8" name="revert_to" altenum="InputFocus" />
  </request>
  <request name="GetDeviceFocus">
    <reply><field type="CARD8" name="revert_to" altenum="InputFocus" /></reply>
  </request>

  <!-- A feedback of an unknown class is one that the device does not have. -->
  <struct name="FeedbackCtl">
    <field type="CARD8" name="class_id" altenum="FeedbackClass" />
  </struct>
  <request name="ChangeFeedbackControl">
    <list type="BYTE" name="unknown" />
  </request>

  <!-- These booleans are checked. -->
  <request name="GrabDevice"><field type="CARD8" name="owner_events" enum="GrabOwner" /></request>
  <request name="GrabDeviceKey"><field type="CARD8" name="owner_events" enum="GrabOwner" /></request>
  <request name="GrabDeviceButton"><field type="CARD8" name="owner_events" enum="GrabOwner" /></request>

  <!-- Each event is a time, and then one value for each axis. -->
  <struct name="DeviceTimeCoord" remove="true" />
  <request name="GetDeviceMotionEvents">
    <reply><list type="CARD32" name="events" /></reply>
  </request>

  <struct name="SentEvent">
    <list type="BYTE" name="bytes"><value>32</value></list>
  </struct>
  <request name="SendExtensionEvent">
    <list type="SentEvent" name="events"><fieldref>num_events</fieldref></list>
  </request>

  <!-- Device properties are handled by the same code as those of windows. -->
  <request name="ChangeDeviceProperty">
    <field type="CARD8" name="format" />
    <list type="void" name="items" />
  </request>
  <request name="XIChangeProperty">
    <field type="CARD8" name="format" />
    <list type="void" name="items" />
  </request>
  <request name="GetDeviceProperty">
    <reply>
      <field type="CARD8" name="format" />
      <list type="void" name="items" />
    </reply>
  </request>
  <request name="XIGetProperty">
    <reply>
      <field type="CARD8" name="format" />
      <list type="void" name="items" />
    </reply>
  </request>

  <!-- Masks are lists of bytes in either byte order, though their lengths count words. -->
  <struct name="EventMask">
    <list type="CARD8" name="mask"><op op="*"><fieldref>mask_len</fieldref><value>4</value></op></list>
  </struct>
  <request name="XIGrabDevice">
    <field type="BOOL" name="owner_events" />
    <list type="CARD8" name="mask"><op op="*"><fieldref>mask_len</fieldref><value>4</value></op></list>
  </request>
  <request name="XIPassiveGrabDevice">
    <field type="BOOL" name="owner_events" />
    <list type="CARD8" name="mask"><op op="*"><fieldref>mask_len</fieldref><value>4</value></op></list>
  </request>
  <struct name="GrabModifierInfo">
    <field type="CARD8" name="status" />
  </struct>

  <!-- Before version 2.2 it ended after the mode. Now a touch ID and a window follow. -->
  <request name="XIAllowEvents" opcode="53" replace="true">
    <field type="TIMESTAMP" name="time" />
    <field type="DeviceId" name="deviceid" />
    <field type="CARD8" name="event_mode" enum="EventMode" />
    <pad bytes="1" />
    <list type="CARD32" name="touch" />
  </request>

  <!-- A removed device has the type zero. -->
  <struct name="HierarchyInfo">
    <field type="CARD8" name="type" altenum="DeviceType" />
  </struct>
</xcb>
