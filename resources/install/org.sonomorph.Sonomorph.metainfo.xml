<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.sonomorph.Sonomorph</id>
  <name>Sonomorph</name>
  <summary>Find sounds by their shape</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <description>
    <p>
      Sonomorph scans folders of sounds and finds them by how their level, pitch and rhythm move.
      Click icons, draw a curve, hum, or give an example; then listen down the list and drag the
      right part into your editor. It works offline and never changes a sound file.
    </p>
  </description>
  <launchable type="desktop-id">org.sonomorph.Sonomorph.desktop</launchable>
  <provides>
    <binary>sonomorph</binary>
    <binary>sonomorph-cli</binary>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
