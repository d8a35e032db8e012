#!/usr/bin/env lua5.4
-- Stands in for REAPER's program: runs a script against the few functions that it may call.
-- In the folder MOCK_REAPER, `project.lua` sets the scene, and `timeline` gets what is inserted.
-- A sound file holds its seconds and channels as text.
assert(#arg == 3 and arg[1] == "-nonewinst" and arg[2] == "-noactivate")
local folder = os.getenv("MOCK_REAPER")
tracks, selected, cursor, playState = {}, nil, 0, 0
local items = 0

local function read(path)
    local file <close> = io.open(path, "rb")
    local seconds, channels = file:read("n", "n")
    return seconds and { seconds = seconds, channels = channels }
end

local function nothing() end

reaper = {
    PCM_Source_CreateFromFile = read,
    PCM_Source_Destroy = nothing,
    GetMediaSourceLength = function(source) return source.seconds, false end,
    GetMediaSourceNumChannels = function(source) return source.channels end,
    GetPlayState = function() return playState end,
    GetCursorPosition = function() return cursor end,
    SetEditCurPos = function(seconds) cursor = seconds end,
    CountTracks = function() return #tracks end,
    CountMediaItems = function() return items end,
    GetTrack = function(_, index) return index + 1 end,
    GetSelectedTrack = function() return selected end,
    InsertTrackAtIndex = function(index) table.insert(tracks, index + 1, 2) end,
    GetMediaTrackInfo_Value = function(track, name)
        return ({ I_NCHAN = tracks[track], IP_TRACKNUMBER = track })[name] + 0.0
    end,
    SetMediaTrackInfo_Value = function(track, name, value)
        assert(name == "I_NCHAN" and value % 2 == 0)
        tracks[track] = value
    end,
    InsertMedia = function(path, mode)
        assert(mode & 0xFFFF == 512)
        local track = (mode >> 16) + 1
        local timeline <close> = io.open(folder .. "/timeline", "ab")
        timeline:write(("track %d of %d channels at %g: "):format(track, tracks[track], cursor), path, "\n")
        items = items + 1
        return 1
    end,
    Undo_BeginBlock = nothing,
    Undo_EndBlock = nothing,
    UpdateArrange = nothing,
}

dofile(folder .. "/project.lua")
dofile(arg[3])
