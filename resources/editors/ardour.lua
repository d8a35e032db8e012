-- Copies a file into the session. Returns the region of all of it, or nil if Ardour cannot read it.
local function import(path)
    local known = {}
    for id in ARDOUR.RegionFactory.regions():iter() do
        known[id:to_s()] = true
    end
    local paths = C.StringVector()
    paths:push_back(path)
    Editor:do_import(paths, Editing.ImportDistinctFiles, Editing.ImportAsRegion,
        ARDOUR.SrcQuality.SrcBest, ARDOUR.MidiTrackNameSource.SMFTrackName,
        ARDOUR.MidiTempoMapDisposition.SMFTempoIgnore, Temporal.timepos_t(0),
        ARDOUR.PluginInfo(), ARDOUR.Track(), false)
    for id, region in ARDOUR.RegionFactory.regions():iter() do
        if not known[id:to_s()] and not region:to_audioregion():isnil() then
            return region
        end
    end
end

-- The first selected audio track of each number of channels.
local function selectedTracks()
    local tracks = {}
    for route in Editor:get_selection().tracks:routelist():iter() do
        local track = route:to_track()
        if not track:isnil() and not track:to_audio_track():isnil() then
            local channels = track:n_inputs():n_audio()
            tracks[channels] = tracks[channels] or track
        end
    end
    return tracks
end

-- Up to version 8, a route group is a plain pointer: it has no constructor, and nil stands for none.
-- From 9 on it is a shared pointer, and nil in its place crashes Ardour, which pcall cannot catch.
local function noRouteGroup()
    local hasConstructor, group = pcall(ARDOUR.RouteGroup)
    if hasConstructor and group then
        return group
    end
    if not tostring(ARDOUR.revision):find("^[78]%.") then
        error("this version cannot be given a new track; select a track that fits", 0)
    end
    return nil
end

local function addTrack(channels, name)
    local master = Session:master_out()
    local outputs = master:isnil() and channels or master:n_inputs():n_audio()
    local added = Session:new_audio_track(channels, outputs, noRouteGroup(), 1, name,
        ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true)
    assert(not added:empty(), "no track could be added")
    return added:front()
end

-- Ardour tells a copy apart by the number after the last dot, which would garble "5.1 door".
local function copyOf(region)
    local copy = ARDOUR.RegionFactory.clone_region(region, true, false)
    copy:set_name(region:name())
    return copy
end

local function place(files)
    if Session:actively_recording() then
        return "recording"
    end
    if Session:engine():freewheeling() then
        return "exporting"
    end
    local sample = Session:transport_sample()
    local tracks = selectedTracks()

    -- All are read first, so that a bad file leaves the timeline as it was.
    local regions = {}
    for index, path in ipairs(files) do
        regions[index] = import(path)
        if not regions[index] then
            return "unreadable " .. index
        end
    end
    local playlists = {}
    for _, region in ipairs(regions) do
        local channels = region:to_audioregion():n_channels()
        tracks[channels] = tracks[channels] or addTrack(channels, region:name())
        playlists[channels] = tracks[channels]:playlist()
    end

    local missing = #regions
    Session:begin_reversible_command("spot from Sonomorph")
    for _, playlist in pairs(playlists) do
        playlist:to_stateful():clear_changes()
        missing = missing + playlist:n_regions()
    end
    for _, region in ipairs(regions) do
        local playlist = playlists[region:to_audioregion():n_channels()]
        playlist:add_region(copyOf(region), Temporal.timepos_t(sample), 1, false)
        sample = sample + region:length():samples()
    end
    for _, playlist in pairs(playlists) do
        Session:add_stateful_diff_command(playlist:to_statefuldestructible())
        missing = missing - playlist:n_regions()
    end
    Session:commit_reversible_command(nil)
    return missing <= 0 and "placed" or "a track did not take its region"
end
