#include "core/media/spotting/Reaper.h"

#include "core/base/system/Launch.h"
#include "core/media/spotting/Request.h"

namespace sonomorph::spotting {
namespace {

constexpr std::string_view reaperCode =
#include "editors/reaper.lua.inc"
    ;

/// Long enough for a REAPER that was closed to start.
constexpr std::chrono::seconds reaperPatience{20};

} // namespace

std::optional<Failure> spotToReaper(const std::filesystem::path& program,
                                    std::span<const std::filesystem::path> files,
                                    const std::stop_token& stop) {
    Request request(Editor::Reaper, stop);
    if (!request.hasTurn()) {
        return cancelled();
    }
    request.post(reaperCode, files, reaperPatience);
    const std::array<std::string, 3> arguments{"-nonewinst", "-noactivate",
                                               Request::scriptPath(Editor::Reaper).string()};
    if (const auto failure = system::launch(program.empty() ? "reaper" : program, arguments)) {
        return Failure{failure->reason + "; say where REAPER's program is"};
    }
    if (request.awaitAcceptance()) {
        return request.awaitReply(files, [] { return true; });
    }
    if (stop.stop_requested()) {
        return cancelled();
    }
    return Failure{
        "REAPER does not answer; open a project in it, close its dialogs, and spot again"};
}

} // namespace sonomorph::spotting
