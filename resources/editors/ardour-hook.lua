ardour {
    ["type"] = "EditorHook",
    name = "Sonomorph",
    author = "Sonomorph",
    description = "Puts the sounds that Sonomorph sends at the playhead.",
}

function signals()
    return LuaSignal.Set():add({ [LuaSignal.LuaTimerDS] = true })
end

-- Ardour keeps a copy of this function, so it only runs the request, which brings its own code.
function factory()
    return function()
        local path = REQUEST_PATH
        local request = loadfile and loadfile(path, "t")
        if request then
            os.remove(path)
            -- Ardour drops a hook that raises an error.
            pcall(request)
        end
    end
end
