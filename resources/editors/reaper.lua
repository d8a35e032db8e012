local project = 0 -- the one in front

-- Returns nil if REAPER cannot read the file.
local function measure(path)
    local source = reaper.PCM_Source_CreateFromFile(path)
    if not source then
        return nil
    end
    local sound = {
        seconds = reaper.GetMediaSourceLength(source),
        channels = reaper.GetMediaSourceNumChannels(source),
    }
    reaper.PCM_Source_Destroy(source)
    return sound.seconds > 0 and sound or nil
end

local function addTrack(channels)
    local index = reaper.CountTracks(project)
    reaper.InsertTrackAtIndex(index, true)
    local track = reaper.GetTrack(project, index)
    -- A track has an even number of channels.
    reaper.SetMediaTrackInfo_Value(track, "I_NCHAN", channels + channels % 2)
    return track
end

local function insert(path, track)
    local trackInHighWord = 512
    local index = math.floor(reaper.GetMediaTrackInfo_Value(track, "IP_TRACKNUMBER")) - 1
    local before = reaper.CountMediaItems(project)
    reaper.InsertMedia(path, trackInHighWord | index << 16)
    return reaper.CountMediaItems(project) > before
end

local function place(files)
    local recording = 4
    if reaper.GetPlayState() & recording ~= 0 then
        return "recording"
    end

    -- All are read first, so that a bad file leaves the timeline as it was.
    local sounds, channels = {}, 1
    for index, path in ipairs(files) do
        sounds[index] = measure(path)
        if not sounds[index] then
            return "unreadable " .. index
        end
        channels = math.max(channels, sounds[index].channels)
    end

    reaper.Undo_BeginBlock()
    local track = reaper.GetSelectedTrack(project, 0)
    if not track or reaper.GetMediaTrackInfo_Value(track, "I_NCHAN") < channels then
        track = addTrack(channels)
    end
    local cursor = reaper.GetCursorPosition()
    local position, reply = cursor, "placed"
    for index, path in ipairs(files) do
        reaper.SetEditCurPos(position, false, false)
        if not insert(path, track) then
            reply = "unreadable " .. index
            break
        end
        position = position + sounds[index].seconds
    end
    reaper.SetEditCurPos(cursor, false, false)
    reaper.Undo_EndBlock("Spot from Sonomorph", -1)
    reaper.UpdateArrange()
    return reply
end
