-- Stands in for Ardour: runs the request `arg[2]` against the few functions that it may call.
-- In the folder `arg[1]`, `project.lua` sets the scene, and `timeline` gets what is placed.
-- A sound file holds its seconds and channels as text.
local folder, request = arg[1], arg[2]
revision, hasGroupConstructor, hasMaster, selected = "7.3.0", false, true, {}
dofile(folder .. "/project.lua")

-- Where Ardour would follow a null pointer. Like a real crash, it is out of pcall's reach.
local function crashIf(isNull, what)
    if isNull then
        io.stderr:write("crash: ", what, "\n")
        os.exit(139)
    end
end

local function nothing() end

local function constant(value)
    return function() return value end
end

-- A shared pointer. Without members it is empty, and only isnil may be called.
local function shared(class, members)
    local pointer = members or {}
    pointer.class, pointer.isnil = class, constant(not members)
    return setmetatable(pointer, {
        __index = function(_, name) crashIf(not members, name .. " of an empty " .. class) end,
    })
end

local function checkShared(pointer, class)
    crashIf(pointer == nil, "nil for a shared " .. class)
    assert(pointer.class == class, class .. " expected")
end

local function class(name)
    return setmetatable({}, { __call = function() return shared(name) end })
end

local function list(items)
    return {
        empty = function() return #items == 0 end,
        front = function() return items[1] end,
        push_back = function(_, item) items[#items + 1] = item end,
        iter = function()
            local index = 0
            return function()
                index = index + 1
                return items[index]
            end
        end,
    }
end

local function audioChannels(count)
    return constant({ n_audio = constant(count) })
end

local regions = {}

local function newRegion(name, seconds, channels)
    local region = shared("Region", {
        name = constant(name),
        set_name = nothing,
        length = constant({ samples = constant(seconds) }),
        n_channels = constant(channels),
    })
    region.to_audioregion = constant(region)
    regions[{ to_s = constant(tostring(region)) }] = region
    return region
end

local function newTrack(name, channels)
    local count = 0
    local playlist = shared("Playlist", {
        to_stateful = constant(shared("Stateful", { clear_changes = nothing })),
        to_statefuldestructible = constant(shared("StatefulDestructible", {})),
        n_regions = function() return count end,
        add_region = function(_, region, position)
            checkShared(region, "Region")
            local timeline <close> = io.open(folder .. "/timeline", "ab")
            timeline:write(("%s of %d at %d: %s\n"):format(name, channels, position, region:name()))
            count = count + 1
        end,
    })
    local track = shared("Track", { n_inputs = audioChannels(channels), playlist = constant(playlist) })
    track.to_track, track.to_audio_track = constant(track), constant(track)
    return track
end

local routes = {
    bus = shared("Route", { to_track = constant(shared("Track")) }),
    midi = shared("Route", {
        to_track = constant(shared("Track", { to_audio_track = constant(shared("AudioTrack")) })),
    }),
    stereo = newTrack("stereo", 2),
}

local anyConstant = setmetatable({}, { __index = constant(0) })
Editing = anyConstant
C = { StringVector = function() return list({}) end }
Temporal = { timepos_t = function(sample) return sample end }

ARDOUR = {
    revision = revision,
    SrcQuality = anyConstant,
    MidiTrackNameSource = anyConstant,
    MidiTempoMapDisposition = anyConstant,
    PresentationInfo = anyConstant,
    TrackMode = anyConstant,
    PluginInfo = class("PluginInfo"),
    Track = class("Track"),
    RouteGroup = hasGroupConstructor and class("RouteGroup") or {},
    RegionFactory = {
        regions = constant({ iter = function() return pairs(regions) end }),
        clone_region = function(region)
            checkShared(region, "Region")
            return newRegion(region:name(), region:length():samples(), region:n_channels())
        end,
    },
}

Editor = {
    do_import = function(_, paths, _, _, _, _, _, _, instrument, track)
        checkShared(instrument, "PluginInfo")
        checkShared(track, "Track")
        local file <close> = io.open(paths:front(), "rb")
        local seconds, channels = file:read("n", "n")
        if seconds then
            newRegion(paths:front():match("([^/]*)%.spot$"), seconds, channels)
        end
    end,
    get_selection = function()
        local chosen = list({})
        for _, name in ipairs(selected) do
            chosen:push_back(routes[name])
        end
        return { tracks = { routelist = constant(chosen) } }
    end,
}

Session = {
    actively_recording = constant(false),
    engine = constant({ freewheeling = constant(false) }),
    transport_sample = constant(10),
    master_out = constant(shared("Route", hasMaster and { n_inputs = audioChannels(2) } or nil)),
    new_audio_track = function(_, channels, _, group, _, name)
        if tonumber(revision:match("%d+")) >= 9 then
            checkShared(group, "RouteGroup")
        else
            assert(group == nil, "a plain pointer expected")
        end
        return list({ newTrack(name, channels) })
    end,
    begin_reversible_command = nothing,
    add_stateful_diff_command = function(_, object) checkShared(object, "StatefulDestructible") end,
    commit_reversible_command = nothing,
}

dofile(request)
