-- The end of every request. Before it stand `request` and the editor's function `place`, which
-- returns the reply.

-- Whoever removes the ticket decides: the editor to carry the request out, or Sonomorph to
-- withdraw it. The times guard against a Sonomorph that was killed while it waited.
local now = os.time()
if now < request.notBefore or now > request.notAfter or not os.remove(request.ticket) then
    return
end

local _, reply = pcall(place, request.files)
local file = io.open(request.reply .. ".part", "wb")
if file then
    file:write(tostring(reply))
    file:close()
    os.rename(request.reply .. ".part", request.reply)
end
